//! Giving points and channels new values. A sample whose value stays keeps its bits.

use super::encode::{NewChannel, is_same, point_column};
use crate::data::{Pick, Storage};
use crate::{C3d, Result, Rounding};

impl C3d<'_> {
    /// Replaces a point's positions; see [`add_point`](Self::add_point). Frames whose position
    /// does not change keep their residual and cameras.
    pub fn overwrite_point(
        &mut self,
        point: impl Into<Pick>,
        positions: &[[f32; 3]],
    ) -> Result<Rounding> {
        self.attempt(|c3d| {
            let labels = c3d.point_labels();
            let index = point.into().among("point", labels.iter().map(String::as_str))?;
            let old = c3d.select().points([index]).without_analog().without_rotations().read()?;
            let samples = positions.iter().enumerate().map(|(frame, &new)| {
                let old = old.points().positions().get(frame);
                (!old.is_some_and(|&old| is_same_position(old, new))).then_some((new, 0))
            });
            let ([stored, _], mut rounding) =
                (c3d.stored_columns(&[index], &[])?, Rounding::default());
            let column =
                point_column(&c3d.layout(), &labels[index], samples, &stored[0], &mut rounding)?;
            c3d.change_columns(|columns| columns.points[index] = column)?;
            Ok(rounding)
        })
    }

    /// Replaces a channel's physical values. Its calibration stays if that can hold them.
    pub fn overwrite_channel(
        &mut self,
        channel: impl Into<Pick>,
        values: &[f32],
    ) -> Result<Rounding> {
        self.attempt(|c3d| {
            let labels = c3d.channel_labels();
            let index = channel.into().among("channel", labels.iter().map(String::as_str))?;
            let old = c3d.select().channels([index]).without_points().without_rotations().read()?;
            let [_, stored] = c3d.stored_columns(&[], &[index])?;
            let old = Some((old.analog().values(), &stored[0][..]));
            let mut rounding = Rounding::default();
            c3d.put_channel(
                &NewChannel { index, label: &labels[index], values, old },
                &mut rounding,
            )?;
            Ok(rounding)
        })
    }

    fn put_channel(&mut self, channel: &NewChannel<'_>, rounding: &mut Rounding) -> Result<()> {
        let (layout, mut calibration) = (self.layout(), self.calibration());
        let before = (calibration.scales[channel.index], calibration.offsets[channel.index]);
        let column = channel.encode(&layout, &mut calibration, rounding)?;
        if before != (calibration.scales[channel.index], calibration.offsets[channel.index]) {
            self.write_calibration(&calibration)?;
            if layout.storage == Storage::Integer {
                self.write_full_resolution()?;
            }
        }
        self.change_columns(|columns| columns.channels[channel.index] = column)
    }
}

/// Equal, or both gaps.
fn is_same_position(old: [f32; 3], new: [f32; 3]) -> bool {
    let is_gap = |position: [f32; 3]| !position.iter().all(|coordinate| coordinate.is_finite());
    is_gap(old) && is_gap(new) || old.into_iter().zip(new).all(|(old, new)| is_same(old, new))
}

//! Giving points, channels and rotations new values. A sample whose value stays keeps its bits.

use super::encode::{NewChannel, NewPoint, is_same, point_column};
use crate::data::{Pick, ROTATION_FLOATS, Samples, Span, Storage, codec};
use crate::report::error;
use crate::{Arrays, C3d, Result, Rounding};

impl C3d<'_> {
    /// Replaces all the points, all the channels or all the rotations: those that `arrays` has,
    /// in the file's own shape. Only the samples that differ change in the file. A position that
    /// differs loses its residual and cameras, unless `arrays` gives them.
    pub fn overwrite<'b>(&mut self, arrays: impl Into<Arrays<'b>>) -> Result<Rounding> {
        let (arrays, layout) = (arrays.into(), self.layout());
        self.attempt(|c3d| {
            for (what, given, per_frame) in [
                ("positions", arrays.positions.len(), layout.points),
                ("analog values", arrays.analog.len(), layout.analog_values()),
                ("rotations", arrays.rotations.len(), layout.matrices()),
            ] {
                if given != 0 && given != layout.frames * per_frame {
                    return Err(error!(
                        Invalid,
                        "{given} {what} were given for {} frames of {per_frame}", layout.frames
                    ));
                }
            }
            arrays.check_fourth_words(&layout)?;
            let (old, mut rounding) = (c3d.read()?, Rounding::default());
            let points = differing_columns(arrays.positions.len(), layout.points, |index| {
                new_point(&arrays, &old, index).is_some()
            });
            let channels = differing_columns(arrays.analog.len(), layout.channels, |index| {
                !is_same(old.analog().values()[index], arrays.analog[index])
            });
            let [stored_points, stored_channels] = c3d.stored_columns(&points, &channels)?;

            for (index, stored) in points.into_iter().zip(stored_points) {
                let samples = (0..layout.frames)
                    .map(|frame| new_point(&arrays, &old, frame * layout.points + index));
                let label = old.points().info()[index].label();
                let column = point_column(&layout, label, samples, &stored, &mut rounding)?;
                c3d.change_columns(|columns| columns.points[index] = column)?;
            }
            for (index, stored) in channels.into_iter().zip(stored_channels) {
                let [values, before]: [Vec<_>; 2] = [arrays.analog, old.analog().values()]
                    .map(|all| all.iter().copied().skip(index).step_by(layout.channels).collect());
                let label = old.analog().info()[index].label();
                let channel =
                    NewChannel { index, label, values: &values, old: Some((&before, &stored)) };
                c3d.put_channel(&channel, &mut rounding)?;
            }
            c3d.put_rotations(old.rotations().matrices(), arrays.rotations)?;
            Ok(rounding)
        })
    }

    fn put_rotations(&mut self, old: &[Matrix], new: &[Matrix]) -> Result<()> {
        let differs = |index: &usize| {
            let cells = old[*index].as_flattened().iter().zip(new[*index].as_flattened());
            !cells.into_iter().all(|(&old, &new)| is_same(old, new))
        };
        let mut changed = (0..new.len()).filter(differs).peekable();
        if changed.peek().is_none() {
            return Ok(());
        }
        let (processor, mut bytes) = (self.layout().processor, self.body().rotations.to_vec()?);
        let records = bytes.as_chunks_mut::<4>().0.as_chunks_mut::<ROTATION_FLOATS>().0;
        for index in changed {
            let (matrix, record) = (&new[index], &mut records[index]);
            if matrix.as_flattened().iter().any(|cell| cell.is_nan()) {
                record[16] = processor.encode_nearest(-1.0)?;
                continue;
            }
            for (cell, stored) in record[..16].iter_mut().enumerate() {
                *stored = processor.encode_nearest(matrix[cell % 4][cell / 4])?;
            }
            // What was a gap is now seen; any other reliability stays.
            if processor.decode_float(record[16]) < 0.0 {
                record[16] = processor.encode_nearest(0.0)?;
            }
        }
        self.replace_samples(self.body().frames.clone(), Span::in_memory(bytes))
    }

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

type Matrix = [[f32; 4]; 4];

/// The columns of a flat array in which any item differs.
fn differing_columns(length: usize, columns: usize, differs: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut found = vec![false; columns];
    for (index, column) in (0..length).zip((0..columns).cycle()) {
        found[column] = found[column] || differs(index);
    }
    (0..columns).filter(|&column| found[column]).collect()
}

fn new_point(arrays: &Arrays<'_>, old: &Samples, index: usize) -> NewPoint {
    let (position, old_word) = (arrays.positions[index], old.points().words[index]);
    let word = arrays.has_fourth_words().then(|| {
        let steps = arrays.residual(index) / old.layout().scale;
        codec::pack_word(arrays.camera_mask(index), steps.into())
    });
    let stays = is_same_position(old.points().positions()[index], position)
        && (old_word < 0 || word.is_none_or(|word| word == old_word));
    (!stays).then_some((position, word.unwrap_or(0)))
}

/// Equal, or both gaps.
fn is_same_position(old: [f32; 3], new: [f32; 3]) -> bool {
    let is_gap = |position: [f32; 3]| !position.iter().all(|coordinate| coordinate.is_finite());
    is_gap(old) && is_gap(new) || old.into_iter().zip(new).all(|(old, new)| is_same(old, new))
}

//! From given values to the stored bytes of one point or channel.

use crate::data::{Calibration, Layout, Storage, codec};
use crate::file::{Column, FULL_SCALE};
use crate::report::error;
use crate::{Error, Result, Rounding};

/// A position with its fourth word, or `None` to keep the bits that are stored.
pub(super) type NewPoint = Option<([f32; 3], i16)>;

pub(super) fn point_column(
    layout: &Layout,
    label: &str,
    samples: impl ExactSizeIterator<Item = NewPoint>,
    stored: &[u8],
    rounding: &mut Rounding,
) -> Result<Column> {
    if samples.len() != layout.frames {
        let cause =
            error!(Invalid, "{} positions were given for {} frames", samples.len(), layout.frames);
        return Err(cause.at(format_args!("point {label}")));
    }
    let (mut bytes, size) = (Vec::new(), 4 * layout.storage.size());
    for (number, sample) in layout.frame_numbers().zip(samples) {
        let Some((position, word)) = sample else {
            bytes.extend_from_slice(&stored[bytes.len()..][..size]);
            continue;
        };
        let place = |error: Error| error.at(format_args!("frame {number}, point {label}"));
        for (axis, value) in codec::float_point(position, word).into_iter().enumerate() {
            if layout.storage == Storage::Float {
                bytes.extend(layout.processor.encode_nearest(value).map_err(place)?);
                continue;
            }
            let step = if axis < 3 { layout.scale } else { 1.0 };
            let steps = num_traits::cast::<_, i16>((f64::from(value) / f64::from(step)).round());
            let steps = steps.ok_or_else(|| place(beyond_integers(value, step)))?;
            rounding.positions = rounding.positions.max((f32::from(steps) * step - value).abs());
            bytes.extend(layout.processor.encode_word(steps as u16));
        }
    }
    Ok(Column::Given(bytes.into()))
}

fn beyond_integers(value: f32, step: f32) -> Error {
    let reach = step * 32767.0;
    error!(
        Limit,
        "{value} is beyond the {reach} that integers reach at this file's scale; convert it to \
         float storage first"
    )
}

/// Equal, with NaN equal to NaN.
pub(super) fn is_same(a: f32, b: f32) -> bool {
    a == b || a.is_nan() && b.is_nan()
}

/// One channel's new physical values.
pub(super) struct NewChannel<'a> {
    pub(super) index: usize,
    pub(super) label: &'a str,
    pub(super) values: &'a [f32],
    /// The values and the stored bytes that it had, unless it is new.
    pub(super) old: Option<(&'a [f32], &'a [u8])>,
}

impl NewChannel<'_> {
    /// Recalibrates the channel if its values need that. Otherwise unchanged samples keep their
    /// bits.
    pub(super) fn encode(
        &self,
        layout: &Layout,
        calibration: &mut Calibration,
        rounding: &mut Rounding,
    ) -> Result<Column> {
        let Self { index, label, values, .. } = *self;
        if values.len() != layout.frames * layout.analog_per_frame {
            let cause = error!(
                Invalid,
                "{} values were given for {} frames of {} samples",
                values.len(),
                layout.frames,
                layout.analog_per_frame
            );
            return Err(cause.at(format_args!("channel {label}")));
        }
        let stored = |calibration: &Calibration, value: f32| {
            f64::from(value) / calibration.gain(index) + calibration.offsets[index]
        };
        let range = if calibration.unsigned { 0.0..=65535.0 } else { -32768.0..=32767.0 };
        let (is_float, size) = (layout.storage == Storage::Float, layout.storage.size());
        let all_fit =
            || values.iter().all(|&value| range.contains(&stored(calibration, value).round()));
        let calibration_holds =
            calibration.gain(index).is_normal() && (is_float || self.old.is_some() && all_fit());
        if !calibration_holds {
            let finite = values.iter().filter(|value| value.is_finite());
            let reach = finite.fold(0f32, |reach, value| reach.max(value.abs()));
            let gain = if is_float || reach == 0.0 { 1.0 } else { f64::from(reach) / FULL_SCALE };
            calibration.scales[index] = ((gain / calibration.general_scale) as f32).into();
            calibration.offsets[index] =
                if calibration.unsigned && !is_float { 32768.0 } else { 0.0 };
        }

        let (mut bytes, mut largest_error) = (Vec::new(), 0f64);
        for (sample, &value) in values.iter().enumerate() {
            let place = |error: Error| {
                let number = layout.first_frame as usize + sample / layout.analog_per_frame;
                error.at(format_args!("frame {number}, channel {label}"))
            };
            let stored = stored(calibration, value);
            if let Some((_, old)) =
                self.old.filter(|(old, _)| calibration_holds && is_same(old[sample], value))
            {
                bytes.extend_from_slice(&old[sample * size..][..size]);
            } else if is_float {
                bytes.extend(layout.processor.encode_nearest(stored as f32).map_err(place)?);
            } else if range.contains(&stored.round()) {
                largest_error =
                    largest_error.max(((stored - stored.round()) * calibration.gain(index)).abs());
                bytes.extend(layout.processor.encode_word(stored.round() as i32 as u16));
            } else {
                return Err(place(error!(Limit, "integer storage cannot hold {value}")));
            }
        }
        if !is_float {
            rounding.channels.resize(calibration.offsets.len(), 0.0);
            rounding.channels[index] = largest_error as f32;
        }
        Ok(Column::Given(bytes.into()))
    }
}

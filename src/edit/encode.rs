//! Encodes new values for one point or one channel as stored bytes.
//!
//! In an integer file that takes two steps. `why_not_integers` tells whether integers can hold the
//! values precisely enough, and if not, the caller converts the file to floats. Then `encode` makes
//! the bytes.

use crate::build::Precision;
use crate::data::{Calibration, Layout, PointInfo, Storage, codec};
use crate::file::{Column, FULL_SCALE};
use crate::report::{error, finding};
use crate::{C3d, Error, Result, Rounding};

impl C3d<'_> {
    /// Converts the file to floats, with a warning, if there is a `reason` why integers will not
    /// do.
    pub(super) fn make_float_if_needed(&mut self, reason: Option<String>) -> Result<()> {
        if let Some(reason) = reason {
            self.change_format(self.layout().processor, Storage::Float)?;
            self.warn(finding!(NowFloat, "{reason}, so the samples are now floats"));
        }
        Ok(())
    }
}

/// Whether two values are equal, counting NaN as equal to NaN.
pub(super) fn is_same(a: f32, b: f32) -> bool {
    a == b || a.is_nan() && b.is_nan()
}

fn largest_magnitude(values: impl Iterator<Item = f32>) -> f64 {
    values.filter(|value| value.is_finite()).fold(0.0, |most, value| most.max(value.abs().into()))
}

/// The new value of one point in one frame.
#[derive(Clone, Copy)]
pub(super) struct NewSample {
    pub(super) position: [f32; 3],
    /// The fourth word, which holds the cameras and the residual. `None` means that the sample is
    /// unchanged, and keeps its stored bytes.
    pub(super) word: Option<i16>,
}

impl NewSample {
    /// A position that was calculated and not measured. C3D marks that with a residual of 0.
    pub(super) fn computed(position: [f32; 3]) -> Self {
        Self { position, word: Some(0) }
    }
}

/// One point's new samples.
pub(super) struct NewPoint<'a> {
    pub(super) point: &'a PointInfo,
    pub(super) samples: &'a [NewSample],
}

impl NewPoint<'_> {
    /// Why an integer file cannot hold these positions: they are out of range, or would be rounded
    /// too much. `None` if it can, or if the file has floats.
    pub(super) fn why_not_integers(&self, layout: &Layout, precision: Precision) -> Option<String> {
        if layout.storage == Storage::Float {
            return None;
        }
        let label = self.point.label();
        let step = f64::from(layout.scale);
        let largest = largest_magnitude(self.samples.iter().flat_map(|sample| sample.position));
        let changed = self
            .samples
            .iter()
            .filter(|sample| sample.word.is_some() && codec::is_seen(sample.position));
        for value in changed.flat_map(|sample| sample.position).map(f64::from) {
            let steps = (value / step).round();
            if !(-32768.0..=32767.0).contains(&steps) {
                return Some(format!("{label} reaches {value}, beyond this file's integers"));
            } else if !precision.allows(steps * step - value, value, largest) {
                return Some(format!("steps of {} are too coarse for {label}", layout.scale));
            }
        }
        None
    }

    /// Encodes the samples, and records the largest error in `rounding`. Unchanged samples are
    /// copied from `stored`, the point's old bytes.
    pub(super) fn encode(
        &self,
        layout: &Layout,
        stored: &[u8],
        rounding: &mut Rounding,
    ) -> Result<Column> {
        let Self { point, samples } = *self;
        let label = point.label();
        if samples.len() != layout.frames {
            let cause = error!(
                Invalid,
                "{} positions were given for {} frames",
                samples.len(),
                layout.frames
            );
            return Err(cause.at(format_args!("point {label}")));
        }
        let size = 4 * layout.storage.size();
        let mut largest_error = 0f32;
        let mut bytes = Vec::with_capacity(size * samples.len());
        for (number, sample) in layout.frame_numbers().zip(samples) {
            let Some(word) = sample.word else {
                bytes.extend_from_slice(&stored[bytes.len()..][..size]);
                continue;
            };
            let place = |error: Error| error.at(format_args!("frame {number}, point {label}"));
            for (axis, value) in codec::float_point(sample.position, word).into_iter().enumerate() {
                if layout.storage == Storage::Float {
                    bytes.extend(codec::encode_sample(layout.processor, value).map_err(place)?);
                    continue;
                }
                let step = if axis < 3 { layout.scale } else { 1.0 };
                let steps = (f64::from(value) / f64::from(step)).round() as i16;
                largest_error = largest_error.max((f32::from(steps) * step - value).abs());
                bytes.extend(layout.processor.encode_word(steps as u16));
            }
        }
        rounding.add_point_error(point.kind(), largest_error);
        Ok(Column::Given(bytes.into()))
    }
}

/// One channel's new physical values.
pub(super) struct NewChannel<'a> {
    pub(super) index: usize,
    pub(super) label: &'a str,
    pub(super) values: &'a [f32],
    /// The channel's physical values before the edit; empty if the channel is being added.
    pub(super) old_values: &'a [f32],
    pub(super) precision: Precision,
}

impl NewChannel<'_> {
    /// Why an integer file cannot hold these values. `None` if it can, or if the file has floats.
    pub(super) fn why_not_integers(
        &self,
        layout: &Layout,
        calibration: &Calibration,
    ) -> Option<String> {
        let Self { label, precision, .. } = *self;
        if layout.storage == Storage::Float {
            return None;
        } else if let Some(value) = self.values.iter().find(|value| !value.is_finite()) {
            return Some(format!("{label} has the value {value}, which no integer can hold"));
        } else if !self.keeps_calibration(layout, calibration) {
            // The channel will get a new scale that suits its values. That is always precise enough
            // for `Precision::Close`, but is not exact.
            return (precision == Precision::Exact)
                .then(|| format!("{label} exceeds the range of integers at its scale"));
        }
        let largest = largest_magnitude(self.values.iter().copied());
        let gain = calibration.gain(self.index);
        let is_precise = |sample: usize| {
            let value = self.values[sample];
            let stored = self.stored_value(calibration, value);
            self.is_unchanged(sample)
                || precision.allows((stored - stored.round()) * gain, value.into(), largest)
        };
        (!(0..self.values.len()).all(is_precise))
            .then(|| format!("steps of {} are too coarse for {label}", gain.abs() as f32))
    }

    /// Encodes the values, and records the largest error in `rounding`. If they do not fit the
    /// channel's scale and offset, `calibration` gets new ones. Otherwise unchanged samples are
    /// copied from `stored`, the channel's old bytes.
    pub(super) fn encode(
        &self,
        layout: &Layout,
        stored: &[u8],
        calibration: &mut Calibration,
        rounding: &mut Rounding,
    ) -> Result<Column> {
        self.require_length(layout)?;
        let keeps_calibration = self.keeps_calibration(layout, calibration);
        if !keeps_calibration {
            self.recalibrate(layout, calibration);
        }
        let size = layout.storage.size();
        let mut bytes = Vec::with_capacity(size * self.values.len());
        let mut largest_error = 0f64;
        for (sample, &value) in self.values.iter().enumerate() {
            let number = self.stored_value(calibration, value);
            if keeps_calibration && self.is_unchanged(sample) {
                bytes.extend_from_slice(&stored[sample * size..][..size]);
            } else if layout.storage == Storage::Float {
                let place = |error: Error| {
                    let frame = layout.first_frame as usize + sample / layout.analog_per_frame;
                    error.at(format_args!("frame {frame}, channel {}", self.label))
                };
                bytes.extend(codec::encode_sample(layout.processor, number as f32).map_err(place)?);
            } else {
                let word = number.round().clamp(-32768.0, 65535.0);
                largest_error =
                    largest_error.max(((number - word) * calibration.gain(self.index)).abs());
                bytes.extend(layout.processor.encode_word(word as i32 as u16));
            }
        }
        if layout.storage == Storage::Integer {
            rounding.channels.resize(calibration.offsets.len(), 0.0);
            rounding.channels[self.index] = largest_error as f32;
        }
        Ok(Column::Given(bytes.into()))
    }

    fn require_length(&self, layout: &Layout) -> Result<()> {
        if self.values.len() == layout.frames * layout.analog_per_frame {
            return Ok(());
        }
        let cause = error!(
            Invalid,
            "{} values were given for {} frames of {} samples",
            self.values.len(),
            layout.frames,
            layout.analog_per_frame
        );
        Err(cause.at(format_args!("channel {}", self.label)))
    }

    fn is_unchanged(&self, sample: usize) -> bool {
        self.old_values.get(sample).is_some_and(|&old| is_same(old, self.values[sample]))
    }

    /// The number to store for a physical `value`, before any rounding.
    fn stored_value(&self, calibration: &Calibration, value: f32) -> f64 {
        f64::from(value) / calibration.gain(self.index) + calibration.offsets[self.index]
    }

    /// Whether the channel's present scale and offset can store the values. A channel that is added
    /// to an integer file always gets a scale of its own.
    fn keeps_calibration(&self, layout: &Layout, calibration: &Calibration) -> bool {
        if layout.storage == Storage::Float {
            return calibration.gain(self.index).is_normal()
                && !self.offset_costs_precision(calibration);
        }
        let range = calibration.word_range();
        !self.old_values.is_empty()
            && calibration.gain(self.index).is_normal()
            && self
                .values
                .iter()
                .all(|&value| range.contains(&self.stored_value(calibration, value).round()))
    }

    /// Whether the offset is so large that the values would lose digits when it is added to them in
    /// a 32-bit float.
    fn offset_costs_precision(&self, calibration: &Calibration) -> bool {
        let offset = calibration.offsets[self.index] * calibration.gain(self.index);
        let error = offset.abs() * f64::from(f32::EPSILON) / 2.0;
        let largest = largest_magnitude(self.values.iter().copied());
        largest > 0.0 && !self.precision.allows(error, largest, largest)
    }

    /// Gives the channel a new scale and a neutral offset. Floats store the physical values as they
    /// are, and integers spread them over nearly their whole range.
    fn recalibrate(&self, layout: &Layout, calibration: &mut Calibration) {
        let is_float = layout.storage == Storage::Float;
        let largest = largest_magnitude(self.values.iter().copied());
        let gain = if is_float || largest == 0.0 { 1.0 } else { largest / FULL_SCALE };
        let scale = (gain / calibration.general_scale) as f32;
        calibration.scales[self.index] = scale.abs().max(f32::MIN_POSITIVE).copysign(scale).into();
        calibration.offsets[self.index] =
            if calibration.unsigned && !is_float { 32768.0 } else { 0.0 };
    }
}

//! From floats to 16-bit integers: choosing scales at which nothing overflows.

use super::survey::{ON_GRID, Survey, larger};
use crate::data::codec::{self, GAP, nearest_word};
use crate::data::{Calibration, Layout};
use crate::report::error;
use crate::{C3d, Result};

/// The largest step count used when a scale is chosen; rounding the scale to a float cannot push
/// it past 32767.
pub(crate) const FULL_SCALE: f64 = 32000.0;

/// BTK, and so Mokka, reads the residual's byte as signed, and hides a marker if it is negative.
pub(super) const LARGEST_RESIDUAL: u8 = 127;

/// A channel's new stored value is (old - shift) x factor, to the nearest integer.
pub(crate) struct Quantiser {
    pub(super) from: Layout,
    pub(crate) scale: f32,
    pub(crate) calibration: Calibration,
    /// One for each analog value of a frame, so that a frame is one flat loop.
    pub(super) shifts: Vec<f64>,
    pub(super) factors: Vec<f64>,
    /// The new low byte of the fourth word, for each old one.
    residuals: [u8; 256],
    pub(super) residual_error: f32,
    pub(super) clamps_residuals: bool,
    /// The largest error of a coordinate in steps, if the old scale stays.
    pub(super) off_grid: Option<f64>,
    /// For each point, the largest size of any of its coordinates.
    pub(super) peaks: Vec<f32>,
    /// For each channel, whether its samples are all alike or are kept exactly.
    pub(super) is_steady: Vec<bool>,
}

impl Quantiser {
    pub(crate) fn fit(c3d: &C3d<'_>) -> Result<Self> {
        let from = c3d.layout();
        let mut calibration = c3d.calibration();
        let survey = Survey::of(c3d, &from)?;
        let peaks = survey.peaks();
        let old_scale = f64::from(from.scale);
        let largest = f64::from(peaks.iter().copied().fold(0.0, larger));
        let residuals_seen =
            || (0..=255u8).filter(|&steps| survey.residuals_seen[usize::from(steps)]);
        let off_grid =
            Some(survey.off_grid).filter(|&off| off < ON_GRID && largest / old_scale < 32767.4);
        let scale =
            off_grid.map_or(((largest / FULL_SCALE) as f32).max(f32::MIN_POSITIVE), |_| from.scale);
        let unclamped =
            |steps: u8| codec::pack_word(0, f64::from(steps) * old_scale / f64::from(scale)) as u8;
        let residuals: [u8; 256] =
            std::array::from_fn(|steps| unclamped(steps as u8).min(LARGEST_RESIDUAL));
        let clamps_residuals = residuals_seen().any(|steps| unclamped(steps) > LARGEST_RESIDUAL);
        let error = |steps: u8| {
            (f32::from(steps) * from.scale - f32::from(residuals[usize::from(steps)]) * scale).abs()
        };
        let residual_error = residuals_seen().map(error).fold(0.0, larger);

        let mut shifts = Vec::new();
        let mut factors = Vec::new();
        let mut is_steady = Vec::new();
        for channel in 0..from.channels {
            let of_channel = |tiled: &[f32]| {
                tiled
                    .iter()
                    .skip(channel)
                    .step_by(from.channels)
                    .map(|&value| f64::from(value))
                    .collect::<Vec<_>>()
            };
            let fraction: f64 = of_channel(&survey.fraction).iter().sum();
            if fraction.is_nan() {
                return Err(not_finite(c3d, channel)?);
            }
            let least = of_channel(&survey.least).into_iter().reduce(f64::min).unwrap_or(0.0);
            let most = of_channel(&survey.most).into_iter().reduce(f64::max).unwrap_or(0.0);
            let (shift, factor) =
                fit_channel(&mut calibration, channel, [least, most], fraction == 0.0);
            shifts.push(shift);
            factors.push(factor);
            is_steady.push(least == most || factor == 0.0 || factor == 1.0 && fraction == 0.0);
        }
        calibration.unsigned = false;
        let samples = if from.frames > 0 { from.analog_per_frame } else { 0 };
        Ok(Self {
            from,
            scale,
            calibration,
            shifts: shifts.repeat(samples),
            factors: factors.repeat(samples),
            residuals,
            residual_error,
            clamps_residuals,
            off_grid,
            peaks,
            is_steady,
        })
    }

    pub(super) fn rescales_channels(&self) -> bool {
        self.factors.iter().any(|&factor| factor != 1.0)
    }

    pub(crate) fn frame(&self, old: &[u8], new: &mut [u8]) {
        let (old_points, old_analog) = old.split_at(self.from.point_bytes());
        let (new_points, new_analog) = new.split_at_mut(old_points.len() / 2);
        let steps_per_unit = 1.0 / f64::from(self.scale);
        let mut words = [0; 128];
        for (old, new) in old_points
            .as_chunks()
            .0
            .chunks(words.len())
            .zip(new_points.as_chunks_mut().0.chunks_mut(words.len()))
        {
            codec::fourth_words(old, &mut words);
            for ((old, new), word) in old.iter().zip(new).zip(words) {
                let [x, y, z, _] = codec::floats(old)
                    .map(|coordinate| nearest_word(f64::from(coordinate) * steps_per_unit));
                let fourth = word & !0xff | i16::from(self.residuals[usize::from(word as u8)]);
                codec::store_words(
                    if word == GAP { [0, 0, 0, GAP] } else { [x, y, z, fourth] },
                    new,
                );
            }
        }
        let values = old_analog.as_chunks().0.iter().zip(new_analog.as_chunks_mut().0);
        for ((&old, new), (shift, factor)) in values.zip(self.shifts.iter().zip(&self.factors)) {
            *new =
                nearest_word((f64::from(f32::from_le_bytes(old)) - shift) * factor).to_le_bytes();
        }
    }
}

/// Recalibrates a channel if it must be, and gives its shift and factor. Whole numbers that fit
/// are a converter's own counts, and are kept exactly.
fn fit_channel(
    calibration: &mut Calibration,
    channel: usize,
    [least, most]: [f64; 2],
    is_whole: bool,
) -> (f64, f64) {
    let offset = calibration.offsets[channel];
    let fits = |shift: f64| {
        is_whole
            && [least, most, offset]
                .iter()
                .all(|value| (-32768.0..=32767.0).contains(&(value - shift)))
    };
    if let Some(shift) =
        [0.0, offset, 32768.0].into_iter().find(|&shift| shift.fract() == 0.0 && fits(shift))
    {
        calibration.offsets[channel] -= shift;
        return (shift, 1.0);
    }
    let old_scale = calibration.scales[channel];
    let reach = (least - offset).abs().max((most - offset).abs());
    let new_scale = f64::from((old_scale * reach / FULL_SCALE) as f32);
    calibration.offsets[channel] = 0.0;
    if !(new_scale as f32).is_normal() {
        // The physical values are all zero, or too small for any float scale to tell from it.
        return (offset, 0.0);
    }
    calibration.scales[channel] = new_scale;
    (offset, old_scale / new_scale)
}

/// The error for the first value of `channel` that no integer can stand for.
fn not_finite(c3d: &C3d<'_>, channel: usize) -> Result<crate::Error> {
    let label = c3d.channels().swap_remove(channel);
    let mut stream = c3d
        .select()
        .without_points()
        .without_rotations()
        .channels([channel])
        .stored_analog()
        .stream()?;
    while let Some(frame) = stream.next_frame()? {
        if let Some(value) = frame.analog().iter().find(|value| !value.is_finite()) {
            let place = format!("frame {}, channel #{channel} {}", frame.number(), label.label());
            return Ok(error!(Limit, "integer storage cannot hold {value}").at(place));
        }
    }
    Ok(error!(Damaged, "the file changed while it was being read"))
}

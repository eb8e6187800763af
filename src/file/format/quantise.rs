//! From floats to 16-bit integers: choosing scales at which nothing overflows, and measuring the loss.

use super::survey::{ON_GRID, Survey, larger, off_step, scan};
use crate::data::codec::{self, GAP, nearest_word};
use crate::data::{Calibration, Layout};
use crate::report::error;
use crate::{C3d, Result};

/// The largest step count used when a scale is chosen; rounding the scale to a float cannot push
/// it past 32767.
pub(crate) const FULL_SCALE: f64 = 32000.0;

/// The largest differences between the values given and the values stored as integers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rounding {
    pub(crate) positions: f32,
    pub(crate) residuals: f32,
    pub(crate) channels: Vec<f32>,
}

impl Rounding {
    /// The largest error of any coordinate, in the points' units.
    pub fn positions(&self) -> f32 {
        self.positions
    }

    /// The largest error of any residual.
    pub fn residuals(&self) -> f32 {
        self.residuals
    }

    /// The largest error of each analog channel, in its unit; empty if none was rounded.
    pub fn channels(&self) -> &[f32] {
        &self.channels
    }
}

/// A channel's new stored value is (old - shift) x factor, to the nearest integer.
pub(crate) struct Quantiser {
    from: Layout,
    pub(crate) scale: f32,
    pub(crate) calibration: Calibration,
    /// One for each analog value of a frame, so that a frame is one flat loop.
    shifts: Vec<f64>,
    factors: Vec<f64>,
    /// The new low byte of the fourth word, for each old one.
    residuals: [u8; 256],
    residual_error: f32,
}

impl Quantiser {
    pub(crate) fn fit(c3d: &C3d<'_>) -> Result<Self> {
        let (from, mut calibration) = (c3d.layout(), c3d.calibration());
        let survey = Survey::of(c3d, &from)?;
        let (old_scale, largest) = (f64::from(from.scale), f64::from(survey.largest_coordinate));
        let residuals_seen =
            || (0..=255u8).filter(|&steps| survey.residuals_seen[usize::from(steps)]);
        let largest_residual = f64::from(residuals_seen().max().unwrap_or(0)) * old_scale;
        let scale = match survey.off_grid < ON_GRID && largest / old_scale < 32767.4 {
            true => from.scale,
            false => ((largest / FULL_SCALE).max(largest_residual / 255.0) as f32)
                .clamp(f32::MIN_POSITIVE, f32::MAX),
        };
        let residuals: [u8; 256] = std::array::from_fn(|steps| {
            codec::pack_word(0, steps as f64 * old_scale / f64::from(scale)) as u8
        });
        let error = |steps: u8| {
            (f32::from(steps) * from.scale - f32::from(residuals[usize::from(steps)]) * scale).abs()
        };
        let residual_error = residuals_seen().map(error).fold(0.0, larger);

        let (mut shifts, mut factors) = (Vec::new(), Vec::new());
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
        })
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

    pub(crate) fn rounding(&self, c3d: &C3d<'_>) -> Result<Rounding> {
        let steps_per_unit = 1.0 / f64::from(self.scale);
        let parts = scan(
            c3d,
            &([0f64; 4], vec![0f64; self.shifts.len()]),
            |(positions, analog), frame| {
                *positions = frame.seen().fold(*positions, |most, point| {
                    std::array::from_fn(|axis| {
                        larger(most[axis], off_step(f64::from(point[axis]) * steps_per_unit))
                    })
                });
                for ((&value, most), (shift, factor)) in
                    frame.analog.iter().zip(analog).zip(self.shifts.iter().zip(&self.factors))
                {
                    *most = larger(
                        *most,
                        off_step((f64::from(f32::from_le_bytes(value)) - shift) * factor),
                    );
                }
            },
        )?;
        let position_steps =
            parts.iter().flat_map(|(positions, _)| &positions[..3]).copied().fold(0.0, larger);
        let analog_steps: Vec<_> = parts.into_iter().flat_map(|(_, analog)| analog).collect();
        let of_channel = |channel| {
            let steps = analog_steps
                .iter()
                .copied()
                .skip(channel)
                .step_by(self.from.channels)
                .fold(0.0, larger);
            (steps * self.calibration.gain(channel).abs()) as f32
        };
        Ok(Rounding {
            positions: position_steps as f32 * self.scale,
            residuals: self.residual_error,
            channels: (0..self.from.channels).map(of_channel).collect(),
        })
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
    let (old_scale, reach) =
        (calibration.scales[channel], (least - offset).abs().max((most - offset).abs()));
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

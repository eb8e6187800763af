//! From floats to 16-bit integers: choosing scales at which nothing overflows.

use super::survey::{ON_GRID, Survey, larger};
use crate::data::codec::{self, GAP, nearest_word};
use crate::data::{Calibration, Layout};
use crate::report::error;
use crate::{C3d, Result};

/// The integer that a column's largest value gets when a scale is chosen. It is a little below
/// 32767, so that rounding the scale to a float cannot cause an overflow.
pub(crate) const FULL_SCALE: f64 = 32000.0;

/// The largest residual written, in steps. The byte could hold 255, but the BTK library, and so the
/// Mokka viewer, reads it as signed and hides a marker whose residual is negative.
pub(super) const LARGEST_RESIDUAL: u8 = 127;

/// Converts float frames to integer frames. A coordinate becomes the nearest multiple of `scale`.
/// An analog sample becomes (old - shift) x factor, rounded to the nearest integer.
pub(crate) struct Quantiser {
    /// The layout of the float file.
    pub(super) from: Layout,
    /// The point scale of the integer file.
    pub(crate) scale: f32,
    /// The calibration of the integer file.
    pub(crate) calibration: Calibration,
    /// The channels' shifts and factors, repeated for each sample of a frame, so that a frame is
    /// converted in one flat loop.
    pub(super) shifts: Vec<f64>,
    pub(super) factors: Vec<f64>,
    /// For each old residual, in steps of the old scale, the residual in steps of the new.
    residuals: [u8; 256],
    pub(super) residual_error: f32,
    pub(super) clamps_residuals: bool,
    /// `Some` if the coordinates already lie on multiples of the old scale, which is then kept. The
    /// value is their largest distance from such a multiple, in steps.
    pub(super) off_grid: Option<f64>,
    /// For each point, the largest absolute value of any of its coordinates.
    pub(super) peaks: Vec<f32>,
    /// For each channel, whether its rounding error is the same in every sample, because the
    /// channel is constant or is stored exactly.
    pub(super) has_constant_error: Vec<bool>,
}

impl Quantiser {
    /// Reads every sample of the float file `c3d`, and chooses scales that suit them.
    pub(crate) fn fit(c3d: &C3d<'_>) -> Result<Self> {
        let from = c3d.layout();
        let mut calibration = c3d.calibration();
        let survey = Survey::of(c3d, &from)?;
        let peaks = survey.peaks();
        let old_scale = f64::from(from.scale);
        let largest = f64::from(peaks.iter().copied().fold(0.0, larger));
        let residuals_seen =
            || (0..=255u8).filter(|&steps| survey.residuals_seen[usize::from(steps)]);
        // A file that was converted from integers keeps its scale, and so gets those integers back.
        let off_grid =
            Some(survey.off_grid).filter(|&off| off < ON_GRID && largest / old_scale < 32767.4);
        let scale = match off_grid {
            Some(_) => from.scale,
            None => ((largest / FULL_SCALE) as f32).max(f32::MIN_POSITIVE),
        };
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
        let mut has_constant_error = Vec::new();
        for channel in 0..from.channels {
            let of_channel = |per_sample: &[f32]| {
                per_sample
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
            has_constant_error
                .push(least == most || factor == 0.0 || factor == 1.0 && fraction == 0.0);
        }
        calibration.unsigned = false;
        Ok(Self {
            from,
            scale,
            calibration,
            shifts: from.repeat_per_sample(&shifts),
            factors: from.repeat_per_sample(&factors),
            residuals,
            residual_error,
            clamps_residuals,
            off_grid,
            peaks,
            has_constant_error,
        })
    }

    pub(super) fn rescales_channels(&self) -> bool {
        self.factors.iter().any(|&factor| factor != 1.0)
    }

    /// Converts one frame. Both `old` and `new` are in Intel's number format.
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

/// Chooses a channel's shift and factor, and changes `calibration` so that its physical values stay
/// the same.
///
/// Samples that are all whole numbers are the raw counts of an analog-to-digital converter. If they
/// fit 16 bits, perhaps after a shift, they are kept exactly. Any other channel is scaled so that
/// its largest value becomes `FULL_SCALE`.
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
        // The physical values are all zero, or so small that no float scale can represent them.
        return (offset, 0.0);
    }
    calibration.scales[channel] = new_scale;
    (offset, old_scale / new_scale)
}

/// Finds the first NaN or infinity in `channel`, and returns the error that names its frame.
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

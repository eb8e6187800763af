//! Measuring and reporting what going to integers loses.

use super::quantise::{LARGEST_RESIDUAL, Quantiser};
use super::survey::{FloatFrame, larger, off_step, scan};
use crate::data::Span;
use crate::data::codec::{self, GAP};
use crate::report::finding;
use crate::{C3d, Diagnostic, Result, trial};

/// Rounding errs by half a step at most. Once errors this close to that have been seen, half a
/// step is reported, and the rest of a large file need not be read.
const NEARLY_HALF: f64 = 0.499;
/// Markers are measured to about this many millimetres.
const TOLERABLE_MOVE: f64 = 1.0;

/// The largest differences between the values given and the values stored as integers.
///
/// An integer file that gets new values stays one if they fit, and no column's error is above 0.1%
/// of its largest value. A channel that leaves its range gets a new scale. Otherwise the file
/// becomes a float file, with the warning `now-float`, and nothing is rounded.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// use nom_c3d::{Processor, Storage};
///
/// let rounding = c3d.convert(Processor::Intel, Storage::Integer)?;
/// assert!(rounding.positions() < 0.05);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rounding {
    pub(crate) positions: f32,
    pub(crate) residuals: f32,
    pub(crate) channels: Vec<f32>,
    /// The largest error of a true marker, in millimetres.
    pub(crate) markers: f64,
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

/// The largest errors so far, in steps: of each point, and of each analog value of a frame.
#[derive(Clone)]
struct Errors {
    points: Vec<f64>,
    analog: Vec<f64>,
}

impl Quantiser {
    pub(super) fn rounding(&self, c3d: &C3d<'_>) -> Result<Rounding> {
        let from = &self.from;
        let unit = trial::length_unit(c3d.parameters()).0;
        let millimetres: Vec<_> = (c3d.points().iter())
            .map(|point| point.length_unit(unit).map_or(0.0, |own| own.metres() * 1000.0))
            .collect();
        let of_channel = |errors: &Errors, channel| {
            errors.analog.iter().copied().skip(channel).step_by(from.channels).fold(0.0, larger)
        };
        let of_markers = |errors: &Errors| {
            errors
                .points
                .iter()
                .zip(&millimetres)
                .map(|(steps, size)| steps * size)
                .fold(0.0, larger)
        };
        let largest_unit = millimetres.iter().copied().fold(0.0, larger);

        let mut errors = Errors {
            points: vec![self.off_grid.unwrap_or(0.0); from.points],
            analog: vec![0.0; self.shifts.len()],
        };
        let step = 8 * Span::frames_per_block(from.frame_bytes());
        for first in (0..from.frames).step_by(step) {
            let frames = c3d.body().frames.frames(&(first..first + step), from.frame_bytes());
            errors = scan(from, &frames, &errors, |errors, frame| self.see(errors, &frame))?
                .into_iter()
                .fold(errors, Errors::joined);
            let points_are_known = self.off_grid.is_some()
                || from.points == 0
                || errors.points.iter().any(|&steps| steps >= NEARLY_HALF)
                    && of_markers(&errors) >= NEARLY_HALF * largest_unit;
            let is_known = |channel: usize| {
                self.is_steady[channel] || of_channel(&errors, channel) >= NEARLY_HALF
            };
            if first + step < from.frames && points_are_known && (0..from.channels).all(is_known) {
                for steps in errors
                    .points
                    .iter_mut()
                    .chain(&mut errors.analog)
                    .filter(|steps| **steps >= NEARLY_HALF)
                {
                    *steps = 0.5;
                }
                break;
            }
        }
        let physical =
            |channel| (of_channel(&errors, channel) * self.calibration.gain(channel).abs()) as f32;
        Ok(Rounding {
            positions: errors.points.iter().copied().fold(0.0, larger) as f32 * self.scale,
            residuals: self.residual_error,
            channels: (0..from.channels).map(physical).collect(),
            markers: of_markers(&errors) * f64::from(self.scale),
        })
    }

    fn see(&self, errors: &mut Errors, frame: &FloatFrame<'_>) {
        let steps_per_unit = 1.0 / f64::from(self.scale);
        for ((point, &word), most) in frame.points.iter().zip(frame.words).zip(&mut errors.points) {
            let [x, y, z, _] = codec::floats(point)
                .map(|coordinate| off_step(f64::from(coordinate) * steps_per_unit));
            if word != GAP {
                *most = [x, y, z].into_iter().fold(*most, larger);
            }
        }
        let conversions = self.shifts.iter().zip(&self.factors);
        for ((&value, most), (shift, factor)) in
            frame.analog.iter().zip(&mut errors.analog).zip(conversions)
        {
            *most =
                larger(*most, off_step((f64::from(f32::from_le_bytes(value)) - shift) * factor));
        }
    }

    pub(super) fn warnings(&self, c3d: &C3d<'_>, rounding: &Rounding) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        if self.clamps_residuals {
            let largest = f32::from(LARGEST_RESIDUAL) * self.scale;
            warnings.push(finding!(
                ResidualClamped,
                "residuals above {largest} are clamped to that, {LARGEST_RESIDUAL} steps"
            ));
        }
        if rounding.markers > TOLERABLE_MOVE {
            let point = c3d.points().swap_remove(self.farthest_point);
            let place = format!("point #{} {}", self.farthest_point, point.label());
            warnings.push(
                finding!(
                    MarkersMoved,
                    "this {} sets the integer scale, at which markers move by up to {:.1} mm",
                    point.kind(),
                    rounding.markers
                )
                .at(place),
            );
        }
        warnings
    }
}

impl Errors {
    fn joined(mut self, other: Self) -> Self {
        let ours = self.points.iter_mut().chain(&mut self.analog);
        for (ours, theirs) in ours.zip(other.points.into_iter().chain(other.analog)) {
            *ours = larger(*ours, theirs);
        }
        self
    }
}

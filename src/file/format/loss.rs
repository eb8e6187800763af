//! Measuring what a conversion to integers loses, and warning where that matters.

use std::collections::HashSet;

use super::quantise::{LARGEST_RESIDUAL, Quantiser};
use super::rounding::{Rounding, TOLERABLE_SHARE};
use super::survey::{FloatFrame, larger, off_step, scan};
use crate::data::codec::{self, GAP};
use crate::data::{PointInfo, PointKind, Span};
use crate::geometry::LengthUnit;
use crate::report::finding;
use crate::{C3d, Diagnostic, Result, text, trial};

/// Measuring a long file can stop early. Once an error is this close to the largest possible one,
/// the largest possible is reported, and the remaining frames could not change it.
const NEARLY_ALL: f64 = 0.998;
/// Rounding errs by half a step at most.
const HALF_STEP: f64 = 0.5;
/// Markers are measured to about this many millimetres, so a smaller move gets no warning.
const TOLERABLE_MOVE: f64 = 1.0;

/// The largest errors, in steps: of each point, and of each analog value of a frame.
#[derive(Clone)]
struct Errors {
    points: Vec<f64>,
    analog: Vec<f64>,
}

impl Errors {
    fn joined(mut self, other: Self) -> Self {
        let ours = self.points.iter_mut().chain(&mut self.analog);
        for (ours, theirs) in ours.zip(other.points.into_iter().chain(other.analog)) {
            *ours = larger(*ours, theirs);
        }
        self
    }

    fn of_channel(&self, channel: usize, channels: usize) -> f64 {
        self.analog.iter().copied().skip(channel).step_by(channels).fold(0.0, larger)
    }
}

/// What rounding does to one point. The numbers are in the point's own unit.
struct PointLoss {
    index: usize,
    point: PointInfo,
    error: f64,
    /// The largest absolute value of any of its coordinates.
    peak: f64,
}

impl PointLoss {
    /// The error as a fraction of the point's largest value.
    fn share(&self) -> f64 {
        self.error / self.peak
    }
}

impl Quantiser {
    /// Reads the samples to find the rounding errors, and gives them with their warnings.
    pub(super) fn loss(&self, c3d: &C3d<'_>) -> Result<(Rounding, Vec<Diagnostic>)> {
        let points = c3d.points();
        let errors = self.measure(c3d, &points)?;

        let mut rounding = Rounding::default();
        rounding.residuals = self.residual_error;
        for channel in 0..self.from.channels {
            let steps = errors.of_channel(channel, self.from.channels);
            rounding.channels.push((steps * self.calibration.gain(channel).abs()) as f32);
        }
        let mut losses = Vec::new();
        for (index, point) in points.into_iter().enumerate() {
            let error = errors.points[index] * f64::from(self.scale);
            rounding.add_point_error(point.kind(), error as f32);
            losses.push(PointLoss { index, point, error, peak: self.peaks[index].into() });
        }

        let mut warnings = Vec::new();
        if self.clamps_residuals {
            let largest = f32::from(LARGEST_RESIDUAL) * self.scale;
            warnings.push(finding!(
                ResidualClamped,
                "residuals above {largest} are clamped to that, {LARGEST_RESIDUAL} steps"
            ));
        }
        warnings.extend(moved_markers(&losses, trial::length_unit(c3d.parameters()).0));
        warnings.extend(coarsely_rounded_points(&losses));
        Ok((rounding, warnings))
    }

    fn measure(&self, c3d: &C3d<'_>, points: &[PointInfo]) -> Result<Errors> {
        let from = &self.from;
        let mut errors =
            Errors { points: vec![0.0; from.points], analog: vec![0.0; self.shifts.len()] };
        let step = 8 * Span::frames_per_block(from.frame_bytes());
        for first in (0..from.frames).step_by(step) {
            let frames = c3d.body().frames.frames(&(first..first + step), from.frame_bytes());
            errors = scan(from, &frames, &errors, |errors, frame| self.add_frame(errors, &frame))?
                .into_iter()
                .fold(errors, Errors::joined);
            if first + step < from.frames && self.has_seen_enough(&errors, points) {
                errors.points = (0..from.points).map(|point| self.worst_case(point)).collect();
                for steps in errors.analog.iter_mut().filter(|steps| is_nearly_half(**steps)) {
                    *steps = HALF_STEP;
                }
                break;
            }
        }
        Ok(errors)
    }

    fn add_frame(&self, errors: &mut Errors, frame: &FloatFrame<'_>) {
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

    /// Whether measuring can stop, because the remaining frames can change neither the reported
    /// errors nor any warning.
    fn has_seen_enough(&self, errors: &Errors, points: &[PointInfo]) -> bool {
        let mut kinds_at_half_a_step = HashSet::new();
        for (point, &steps) in points.iter().zip(&errors.points) {
            if is_nearly_half(steps) {
                kinds_at_half_a_step.insert((point.kind(), point.unit()));
            }
        }
        let point_is_known = |index: usize| {
            let point = &points[index];
            let worst_case = self.worst_case(index);
            let is_harmless = worst_case <= TOLERABLE_SHARE * self.peak_in_steps(index);
            let kind_is_known = self.off_grid.is_some()
                || kinds_at_half_a_step.contains(&(point.kind(), point.unit()));
            errors.points[index] >= NEARLY_ALL * worst_case || is_harmless && kind_is_known
        };
        let channels = self.from.channels;
        let channel_is_known = |channel: usize| {
            self.has_constant_error[channel] || is_nearly_half(errors.of_channel(channel, channels))
        };
        (0..points.len()).all(point_is_known) && (0..channels).all(channel_is_known)
    }

    /// The largest error that a point can have, in steps. A point that never reaches half a step
    /// is rounded to 0, and so errs by its own size.
    fn worst_case(&self, point: usize) -> f64 {
        self.off_grid.unwrap_or(HALF_STEP).min(self.peak_in_steps(point))
    }

    fn peak_in_steps(&self, point: usize) -> f64 {
        f64::from(self.peaks[point]) / f64::from(self.scale)
    }
}

fn is_nearly_half(steps: f64) -> bool {
    steps >= NEARLY_ALL * HALF_STEP
}

/// Warns if rounding moves a marker by more than `TOLERABLE_MOVE`. The warning names the point with
/// the largest coordinate, because that point forced the coarse scale.
fn moved_markers(losses: &[PointLoss], file_unit: LengthUnit) -> Option<Diagnostic> {
    let mut millimetres = 0.0;
    for loss in losses {
        if let Some(unit) = loss.point.length_unit(file_unit) {
            millimetres = larger(millimetres, loss.error * unit.metres() * 1000.0);
        }
    }
    if millimetres <= TOLERABLE_MOVE {
        return None;
    }
    let farthest = losses.iter().max_by(|a, b| a.peak.total_cmp(&b.peak))?;
    let warning = finding!(
        MarkersMoved,
        "this {} sets the integer scale, at which markers move by up to {millimetres:.1} mm",
        farthest.point.kind()
    );
    Some(warning.at(format!("point #{} {}", farthest.index, farthest.point.label())))
}

/// All points share one scale, so a step that is fine for markers in millimetres can be coarse for
/// powers in watts per kilogram. The warning gives the worst point of each kind.
fn coarsely_rounded_points(losses: &[PointLoss]) -> Option<Diagnostic> {
    let mut coarse: Vec<_> =
        losses.iter().filter(|loss| loss.error > TOLERABLE_SHARE * loss.peak).collect();
    coarse.sort_by(|a, b| b.share().total_cmp(&a.share()));
    let count = text::counted(coarse.len(), "point");

    let mut kinds: Vec<PointKind> = Vec::new();
    let mut worst_of_kinds = Vec::new();
    for loss in coarse {
        let kind = loss.point.kind();
        if !kinds.contains(&kind) {
            kinds.push(kind);
            let percent = two_digits(100.0 * loss.share());
            worst_of_kinds.push(format!("{kind}s by up to {percent}% ({})", loss.point.label()));
        }
    }
    (!kinds.is_empty()).then(|| {
        finding!(
            PointsRounded,
            "rounding to integers changes {count} by more than 0.1% of the point's largest value: {}",
            worst_of_kinds.join(", ")
        )
    })
}

/// A percentage from 0.1 to 100, rounded to two significant digits.
fn two_digits(percent: f64) -> f64 {
    let factor = if percent < 1.0 {
        100.0
    } else if percent < 10.0 {
        10.0
    } else {
        1.0
    };
    (percent * factor).round() / factor
}

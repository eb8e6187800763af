//! Comparing the samples of two files, a frame at a time.

use super::{Difference, DifferenceKind};
use crate::data::Frame;
use crate::parameters::{Items, match_labels};
use crate::{C3d, Result};

/// Columns of the two files that stand for the same thing.
#[derive(Default)]
struct Matched {
    old: Vec<usize>,
    new: Vec<usize>,
    labels: Vec<String>,
}

impl Matched {
    /// By label; columns whose labels changed are matched by index, if the counts are equal.
    fn new(old: &[String], new: &[String], comparable: bool) -> Self {
        let partners = match_labels(old, new);
        let mut taken = vec![false; new.len()];
        for &partner in partners.iter().flatten() {
            taken[partner] = true;
        }
        let mut matched = Self::default();
        for (index, partner) in partners.into_iter().enumerate().filter(|_| comparable) {
            if let Some(partner) =
                partner.or((old.len() == new.len() && !taken[index]).then_some(index))
            {
                matched.old.push(index);
                matched.new.push(partner);
                matched.labels.push(old[index].clone());
            }
        }
        matched
    }
}

/// The differences of one kind of value.
#[derive(Default)]
struct Tally {
    beyond_tolerance: u64,
    /// Its size, frame and column.
    largest: Option<(f32, u32, usize)>,
    one_sided: u64,
    first_one_sided: (u32, usize),
}

impl Tally {
    /// Compares two samples of a column, each of one or more numbers.
    fn compare(&mut self, old: &[f32], new: &[f32], tolerance: f32, frame: u32, column: usize) {
        let pairs = || old.iter().zip(new).filter(|(old, new)| old != new);
        let difference = pairs().map(|(old, new)| (old - new).abs()).fold(0.0, f32::max);
        if pairs().any(|(old, new)| old.is_nan() != new.is_nan()) {
            if self.one_sided == 0 {
                self.first_one_sided = (frame, column);
            }
            self.one_sided += 1;
        } else if difference > tolerance {
            self.beyond_tolerance += 1;
            if self.largest.is_none_or(|(largest, ..)| difference > largest) {
                self.largest = Some((difference, frame, column));
            }
        }
    }

    fn report(&self, what: &str, labels: &[String], found: &mut Vec<Difference>) {
        let at = |frame: u32, column: usize| format!("frame {frame}, {:?}", labels[column]);
        if let Some((largest, frame, column)) = self.largest {
            let message = format!(
                "the largest difference is {largest}, at {}; {} samples differ",
                at(frame, column),
                self.beyond_tolerance
            );
            found.push(Difference::new(DifferenceKind::Samples, what, message));
        }
        if self.one_sided > 0 {
            let message = format!(
                "{} samples are gaps in one file only, the first at {}",
                self.one_sided,
                at(self.first_one_sided.0, self.first_one_sided.1)
            );
            found.push(Difference::new(DifferenceKind::Samples, what, message));
        }
    }
}

pub(super) fn differences(old: &C3d<'_>, new: &C3d<'_>, tolerance: f32) -> Result<Vec<Difference>> {
    let a = old.layout();
    let b = new.layout();
    let frames =
        a.first_frame.max(b.first_frame)..=*a.frame_numbers().end().min(b.frame_numbers().end());
    if frames.is_empty() || a.frames == 0 || b.frames == 0 {
        return Ok(Vec::new());
    }
    let matched =
        |items, comparable| Matched::new(&old.labels(items), &new.labels(items), comparable);
    let points = matched(Items::Points, true);
    let channels = matched(Items::Channels, a.analog_per_frame == b.analog_per_frame);
    let segments = matched(Items::Rotations, a.rotations_per_frame == b.rotations_per_frame);
    let old = old.select().frames(frames.clone());
    let new = new.select().frames(frames);
    let mut old = old.points(points.old).channels(channels.old).rotations(segments.old).stream()?;
    let mut new = new.points(points.new).channels(channels.new).rotations(segments.new).stream()?;

    let [mut positions, mut residuals, mut cameras, mut analog, mut rotations] =
        std::array::from_fn(|_| Tally::default());
    while let (Some(old), Some(new)) = (old.next_frame()?, new.next_frame()?) {
        let frame = old.number();
        for (point, (a, b)) in old.positions().iter().zip(new.positions()).enumerate() {
            positions.compare(a, b, tolerance, frame, point);
            let quality = |side: &Frame<'_>| side.residual(point).zip(side.cameras(point));
            if let Some((a, b)) = quality(&old).zip(quality(&new)) {
                residuals.compare(&[a.0], &[b.0], tolerance, frame, point);
                cameras.compare(&[a.1.into()], &[b.1.into()], 0.0, frame, point);
            }
        }
        for (index, (a, b)) in old.analog().iter().zip(new.analog()).enumerate() {
            analog.compare(&[*a], &[*b], tolerance, frame, index % channels.labels.len());
        }
        for (index, (a, b)) in old.rotations().iter().zip(new.rotations()).enumerate() {
            rotations.compare(
                a.as_flattened(),
                b.as_flattened(),
                tolerance,
                frame,
                index % segments.labels.len(),
            );
        }
    }
    let mut found = Vec::new();
    positions.report("point positions", &points.labels, &mut found);
    residuals.report("point residuals", &points.labels, &mut found);
    cameras.report("camera masks", &points.labels, &mut found);
    analog.report("analog channels", &channels.labels, &mut found);
    rotations.report("rotations", &segments.labels, &mut found);
    Ok(found)
}

//! Compares the samples of two files, one frame at a time.

use super::{Difference, DifferenceKind};
use crate::parameters::{Items, match_labels};
use crate::{C3d, Result};

/// The columns to compare: column `old[i]` of the first file with column `new[i]` of the second.
#[derive(Default)]
struct MatchedColumns {
    old: Vec<usize>,
    new: Vec<usize>,
    labels: Vec<String>,
}

impl MatchedColumns {
    /// Matches columns by label. If the files have equally many, a column without a match is taken
    /// to be renamed, and is matched with the unmatched column at the same index.
    fn new(old: &[String], new: &[String]) -> Self {
        let partners = match_labels(old, new);
        let mut taken = vec![false; new.len()];
        for &partner in partners.iter().flatten() {
            taken[partner] = true;
        }
        let mut matched = Self::default();
        for (index, partner) in partners.into_iter().enumerate() {
            let may_be_renamed = old.len() == new.len() && !taken[index];
            if let Some(partner) = partner.or(may_be_renamed.then_some(index)) {
                matched.old.push(index);
                matched.new.push(partner);
                matched.labels.push(old[index].clone());
            }
        }
        matched
    }
}

/// Counts the differences in one kind of value, such as positions or residuals.
#[derive(Default)]
struct Tally {
    beyond_tolerance: u64,
    largest: f32,
    largest_at: Place,
    /// The number of samples that are a gap in one file and have a value in the other.
    lone_gaps: u64,
    first_lone_gap: Place,
}

/// Where a sample is: its frame number, and its index among the matched columns.
#[derive(Clone, Copy, Default)]
struct Place {
    frame: u32,
    column: usize,
}

impl Tally {
    /// Compares one sample of each file. A sample is one number, or several for a position or a
    /// rotation.
    fn compare(&mut self, old: &[f32], new: &[f32], tolerance: f32, place: Place) {
        let pairs = || old.iter().zip(new).filter(|(old, new)| old != new);
        let difference = pairs().map(|(old, new)| (old - new).abs()).fold(0.0, f32::max);
        if pairs().any(|(old, new)| old.is_nan() != new.is_nan()) {
            if self.lone_gaps == 0 {
                self.first_lone_gap = place;
            }
            self.lone_gaps += 1;
        } else if difference > tolerance {
            if self.beyond_tolerance == 0 || difference > self.largest {
                self.largest = difference;
                self.largest_at = place;
            }
            self.beyond_tolerance += 1;
        }
    }

    fn report(&self, what: &str, labels: &[String], found: &mut Vec<Difference>) {
        let at = |place: Place| format!("frame {}, {:?}", place.frame, labels[place.column]);
        if self.beyond_tolerance > 0 {
            let message = format!(
                "the largest difference is {}, at {}; {} samples differ",
                self.largest,
                at(self.largest_at),
                self.beyond_tolerance
            );
            found.push(Difference::new(DifferenceKind::Samples, what, message));
        }
        if self.lone_gaps > 0 {
            let message = format!(
                "{} samples are gaps in one file only, the first at {}",
                self.lone_gaps,
                at(self.first_lone_gap)
            );
            found.push(Difference::new(DifferenceKind::Samples, what, message));
        }
    }
}

/// Compares the frames and the columns that both files have.
pub(super) fn differences(old: &C3d<'_>, new: &C3d<'_>, tolerance: f32) -> Result<Vec<Difference>> {
    let a = old.layout();
    let b = new.layout();
    let frames =
        a.first_frame.max(b.first_frame)..=*a.frame_numbers().end().min(b.frame_numbers().end());
    if frames.is_empty() || a.frames == 0 || b.frames == 0 {
        return Ok(Vec::new());
    }
    // Columns that have different numbers of samples in a frame cannot be compared.
    let matched = |items, is_comparable| {
        if is_comparable {
            MatchedColumns::new(&old.labels(items), &new.labels(items))
        } else {
            MatchedColumns::default()
        }
    };
    let points = matched(Items::Points, true);
    let channels = matched(Items::Channels, a.analog_per_frame == b.analog_per_frame);
    let segments = matched(Items::Rotations, a.rotations_per_frame == b.rotations_per_frame);
    let old = old.select().frames(frames.clone());
    let new = new.select().frames(frames);
    let mut old = old.points(points.old).channels(channels.old).rotations(segments.old).stream()?;
    let mut new = new.points(points.new).channels(channels.new).rotations(segments.new).stream()?;

    let mut positions = Tally::default();
    let mut residuals = Tally::default();
    let mut cameras = Tally::default();
    let mut analog = Tally::default();
    let mut rotations = Tally::default();
    while let (Some(old), Some(new)) = (old.next_frame()?, new.next_frame()?) {
        let frame = old.number();
        let at = |column| Place { frame, column };
        for (point, (a, b)) in old.positions().iter().zip(new.positions()).enumerate() {
            positions.compare(a, b, tolerance, at(point));
            if let (Some(a), Some(b)) = (old.residual(point), new.residual(point)) {
                residuals.compare(&[a], &[b], tolerance, at(point));
            }
            if let (Some(a), Some(b)) = (old.cameras(point), new.cameras(point)) {
                cameras.compare(&[a.into()], &[b.into()], 0.0, at(point));
            }
        }
        for (index, (a, b)) in old.analog().iter().zip(new.analog()).enumerate() {
            analog.compare(&[*a], &[*b], tolerance, at(index % channels.labels.len()));
        }
        for (index, (a, b)) in old.rotations().iter().zip(new.rotations()).enumerate() {
            let place = at(index % segments.labels.len());
            rotations.compare(a.as_flattened(), b.as_flattened(), tolerance, place);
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

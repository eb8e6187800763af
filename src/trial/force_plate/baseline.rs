//! Removes a plate's baseline: the values that its channels have while it is unloaded.

use std::ops::RangeInclusive;

use super::ForcePlate;
use crate::Result;
use crate::data::{Layout, Selection};
use crate::parameters::keys;
use crate::report::finding;
use crate::trial::contacts::PlantedMarkers;
use crate::trial::thresholds::{HEAVY_LOAD, LEAST_FOOT_LOAD, ON_PLATE};
use crate::trial::{Feet, Side};

/// The frame numbers that `FORCE_PLATFORM:ZERO` refers to. Programs that crop a trial leave it at 1
/// to 10, even if the trial now starts at frame 500. Such a range is counted from the file's first
/// frame.
pub(crate) fn baseline_within(zero: &RangeInclusive<u32>, layout: &Layout) -> RangeInclusive<u32> {
    let (first, last) = layout.frame_numbers().into_inner();
    let skipped = if *zero.end() < first { first - 1 } else { 0 };
    zero.start().saturating_add(skipped).max(first)..=zero.end().saturating_add(skipped).min(last)
}

impl ForcePlate {
    /// Returns the plate with each channel's mean over the frames of `FORCE_PLATFORM:ZERO`
    /// subtracted. Pass [`C3d::select`](crate::C3d::select) as `file`. If there are no such frames,
    /// or the plate is loaded in them, nothing is subtracted and a diagnostic says so.
    ///
    /// # Errors
    /// The file cannot be read, or has changed since it was opened.
    pub fn without_baseline(mut self, file: Selection<'_>) -> Result<Self> {
        let frames =
            self.baseline_frames.as_ref().map(|zero| baseline_within(zero, &file.file_layout()));
        let Some(frames) = frames.filter(|frames| !frames.is_empty()) else {
            self.diagnostics.push(
                finding!(PlateBaseline, "names no frame of this file, so no baseline is removed")
                    .at(keys::PLATE_ZERO),
            );
            return Ok(self);
        };
        let means = self.channel_means(file.clone().frames(frames.clone()))?;
        self.baseline.fill(0.0);
        let push = self.push_from(|channel| means[channel]);
        let has_a_foot = push.abs() > LEAST_FOOT_LOAD
            && self.has_foot_on_it(file.clone().frames(frames.clone()))?;
        if has_a_foot || self.is_a_load(push, file.frames(..))? {
            let (first, last) = frames.into_inner();
            let finding = finding!(
                PlateBaseline,
                "plate {} is loaded with {push:.0} N in frames {first} to {last}, so no baseline \
                 is removed",
                self.number
            );
            self.diagnostics.push(finding.at(keys::PLATE_ZERO));
            return Ok(self);
        }
        self.baseline = means;
        // Type 1 stores the centre of pressure, which means nothing on an unloaded plate.
        for &channel in self.kind.positions {
            self.baseline[channel] = 0.0;
        }
        Ok(self)
    }

    /// Whether a heel or toe is planted on the plate in any of the `frames`.
    fn has_foot_on_it(&self, frames: Selection<'_>) -> Result<bool> {
        let mut stream = frames.without_analog().without_rotations().zeros_as_gaps().stream()?;
        let feet = Feet::by_name(stream.columns().points().info());
        let mut planted = PlantedMarkers::new(&feet, &stream.layout(), self.length_unit());
        while let Some(frame) = stream.next_frame()? {
            planted.see(frame.positions());
            let mut markers =
                Side::BOTH.into_iter().flat_map(|side| planted.on_the_floor(side, self));
            if markers.any(|(marker, _)| self.distance_outside(marker) < -ON_PLATE) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn channel_means(&self, frames: Selection<'_>) -> Result<Vec<f64>> {
        let mut totals = vec![(0.0, 0.0); self.channels.len()];
        self.for_each_sample(frames, |sample| {
            for ((sum, count), &value) in
                totals.iter_mut().zip(sample).filter(|(_, value)| value.is_finite())
            {
                *sum += f64::from(value);
                *count += 1.0;
            }
        })?;
        Ok(totals.into_iter().map(|(sum, count)| sum / f64::max(count, 1.0)).collect())
    }

    /// The force along the normal. `value_of` gives the value of each of the plate's own channels.
    pub(super) fn push_from(&self, value_of: impl Fn(usize) -> f64) -> f64 {
        self.push(&self.reaction_from(value_of))
    }

    /// Whether a reading of `push` newtons comes from someone on the plate, rather than from drift.
    ///
    /// It is a load if the plate reads much less at other times, as when the person steps off. It
    /// is also a load if it is large and no step adds to it. It is drift if the steps have the
    /// opposite sign, since people can only push on a plate.
    fn is_a_load(&self, push: f64, file: Selection<'_>) -> Result<bool> {
        let mut samples = 0;
        let mut lower = 0;
        let mut higher = 0;
        let mut opposite = 0;
        self.for_each_sample(file, |sample| {
            let change = (self.push_from(|channel| sample[channel].into()) - push) * push.signum();
            samples += 1;
            lower += u64::from(change < -0.5 * push.abs());
            higher += u64::from(change > 2.0 * push.abs());
            opposite += u64::from(change < -push.abs() - HEAVY_LOAD);
        })?;
        // An impact makes a plate vibrate, so a few samples prove nothing.
        let is_often = |count: u64| count > samples / 50;
        if is_often(opposite) {
            return Ok(false);
        }
        Ok(push.abs() > HEAVY_LOAD / 3.0 && is_often(lower)
            || push.abs() > HEAVY_LOAD && !is_often(higher))
    }
}

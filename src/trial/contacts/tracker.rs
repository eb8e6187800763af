//! Follows one plate through the samples, to find where its contacts start and end, and whether it
//! reads zero at rest.

use super::pressure::{Load, are_feet_far_from};
use super::scene::Scene;
use super::step::{OpenStep, Step};
use super::survey::Survey;
use crate::trial::force_plate::{ForcePlate, LoadCheck};
use crate::trial::thresholds::{
    CLEAR_LOAD, HEAVY_LOAD, LEAST_NEGATIVE_OFFSET, LONGEST_RISE, MOST_OFFSET,
};

pub(super) struct PlateTracker {
    check: LoadCheck,
    open: Option<OpenStep>,
    has_contacts: bool,
    /// How many samples in a row were above the threshold with no foot near.
    resting: usize,
    /// The greatest force so far among the samples that `resting` has counted.
    resting_force: f64,
    /// The plate reads more than the threshold at rest.
    has_offset: bool,
    negative_offset: NegativeOffset,
    missing_forces: usize,
    /// The force of the latest sample was not a number.
    is_missing: bool,
    /// Whether both feet are far from the plate in the current frame, once that has been computed.
    are_feet_far: Option<bool>,
}

/// The samples in which a plate reads well below zero, with no foot near.
#[derive(Default)]
struct NegativeOffset {
    /// The number of such samples in a row, and the sum of their sizes in newtons.
    samples: usize,
    sum: f64,
    /// The offset's mean size. It is set only once the negative reading has lasted longer than
    /// `LONGEST_RISE`, because a plate that vibrates after an impact also dips below zero.
    newtons: Option<f64>,
}

impl NegativeOffset {
    fn see(&mut self, pull: f64, scene: &Scene) {
        self.samples += 1;
        self.sum += pull;
        if scene.seconds(self.samples) > LONGEST_RISE {
            self.newtons = Some(self.sum / self.samples as f64);
        }
    }

    fn end_row(&mut self) {
        self.samples = 0;
        self.sum = 0.0;
    }
}

impl PlateTracker {
    pub(super) fn new(plate: ForcePlate) -> Self {
        Self {
            check: LoadCheck::new(plate),
            open: None,
            has_contacts: false,
            resting: 0,
            resting_force: 0.0,
            has_offset: false,
            negative_offset: NegativeOffset::default(),
            missing_forces: 0,
            is_missing: false,
            are_feet_far: None,
        }
    }

    /// Takes the `analog` values of a frame whose first sample has the index `first`. A contact that
    /// ends in the frame is added to `steps`.
    pub(super) fn see_frame(
        &mut self,
        analog: &[f32],
        first: usize,
        scene: &Scene,
        steps: &mut Vec<Step>,
    ) {
        self.are_feet_far = None;
        let samples = analog.chunks_exact(scene.layout.channels.max(1));
        if let Some(open) = &mut self.open {
            open.start_frame(scene);
        } else if self.check.is_below(scene.threshold.min(LEAST_NEGATIVE_OFFSET), samples.clone()) {
            // In most frames nothing is on the plate. One call with a force of zero then has the
            // same effect as a call for each sample.
            self.see_push(0.0, scene);
            return;
        }
        for (index, sample) in (first..).zip(samples) {
            let push = self.check.see_push(sample);
            // The frame's markers belong to its first sample. Only that sample is compared with
            // them, so the others need no centre of pressure, which is slow to compute.
            let starts_frame = index == first;
            let mut centre = None;
            if starts_frame && push.abs() >= scene.threshold.min(HEAVY_LOAD) {
                centre = self.check.see_centre(sample, &scene.positions);
            }
            let follows_a_gap = self.is_missing;
            if !self.see_push(push, scene) {
                if self.open.is_some() {
                    self.close(index, scene, steps);
                }
                continue;
            }

            let plate = self.check.plate();
            let open = self.open.get_or_insert_with(|| OpenStep::new(index, follows_a_gap));
            open.see_sample(index, push, || plate.point_and_torque(&plate.reaction(sample)).0);
            if starts_frame {
                let offset = if self.has_offset { self.resting_force } else { 0.0 };
                let load = Load { push, centre, is_clear: push >= CLEAR_LOAD + offset };
                open.see_feet(index, load, plate, scene);
            }
        }
    }

    /// Takes the force of one sample, and returns whether the sample belongs to a contact. A force
    /// that is below the threshold, is missing, or is only the plate's zero offset does not.
    fn see_push(&mut self, push: f64, scene: &Scene) -> bool {
        self.is_missing = !push.is_finite();
        self.missing_forces += usize::from(self.is_missing);
        if -push >= LEAST_NEGATIVE_OFFSET && self.are_feet_far(scene) {
            self.negative_offset.see(-push, scene);
        } else {
            self.negative_offset.end_row();
        }

        let is_loaded = !self.is_missing && push >= scene.threshold;
        if is_loaded && push < MOST_OFFSET && self.are_feet_far(scene) {
            self.resting += 1;
            self.resting_force = self.resting_force.max(push);
            self.has_offset |= scene.seconds(self.resting) > LONGEST_RISE;
            return false;
        }
        self.resting = 0;
        is_loaded
    }

    fn are_feet_far(&mut self, scene: &Scene) -> bool {
        let compute = || are_feet_far_from(self.check.plate(), &scene.feet, &scene.positions);
        *self.are_feet_far.get_or_insert_with(compute)
    }

    /// Ends the open contact, if there is one, before the sample `end`.
    fn close(&mut self, end: usize, scene: &Scene, steps: &mut Vec<Step>) {
        let plate = self.check.plate();
        let step = self.open.take().and_then(|open| open.close(end, self.is_missing, plate, scene));
        if let Some(step) = step {
            self.has_contacts = true;
            self.has_offset |= step.has_offset;
            steps.push(step);
        }
    }

    /// Ends the trial before the sample `end`.
    pub(super) fn finish(
        mut self,
        end: usize,
        scene: &Scene,
        steps: &mut Vec<Step>,
        survey: &mut Survey,
    ) {
        self.close(end, scene, steps);
        survey.plate_faults.extend(self.check.warning());
        survey.missing_forces += self.missing_forces;
        if let Some(newtons) = self.negative_offset.newtons.filter(|_| self.has_contacts) {
            survey.negative_offsets.insert(self.check.plate().number(), newtons);
        }
        if self.has_offset && self.has_contacts {
            // If the feet were always near the plate, the offset was never measured, and only a
            // slowly rising force showed it.
            let force = if self.resting_force > 0.0 { self.resting_force } else { CLEAR_LOAD };
            survey.offsets.insert(self.check.plate().number(), force);
        }
    }
}

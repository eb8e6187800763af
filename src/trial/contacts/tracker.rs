//! Follows one plate through the samples, to find where its contacts start and end, and whether it
//! reads zero at rest.

use super::pressure::{Load, are_feet_far_from};
use super::scene::Scene;
use super::step::{OpenStep, Step};
use super::survey::Survey;
use crate::trial::force_plate::{ForcePlate, LoadCheck};
use crate::trial::thresholds::{LEAST_NEGATIVE_OFFSET, LEAST_PEAK, LONGEST_RISE, MOST_OFFSET};

pub(super) struct PlateTracker {
    check: LoadCheck,
    open: Option<OpenStep>,
    has_contacts: bool,
    /// How many samples in a row were above the threshold with no foot near.
    resting: usize,
    /// The greatest force in any such sample.
    resting_force: f64,
    /// The plate reads more than the threshold at rest.
    has_offset: bool,
    negative_offset: NegativeOffset,
    missing_forces: usize,
    /// The force of the latest sample was not a number.
    is_missing: bool,
}

/// The samples in which a plate reads well below zero, with no foot near.
#[derive(Default)]
struct NegativeOffset {
    /// The number of such samples in a row, and the sum of their sizes in newtons.
    samples: usize,
    sum: f64,
    /// The offset's mean size. It is only set once the samples have lasted too long to be the plate
    /// vibrating after an impact.
    newtons: Option<f64>,
}

impl NegativeOffset {
    fn see(&mut self, pull: f64, plate: &ForcePlate, scene: &Scene) {
        if pull >= LEAST_NEGATIVE_OFFSET && are_feet_far_from(plate, &scene.feet, &scene.positions)
        {
            self.samples += 1;
            self.sum += pull;
            if scene.seconds(self.samples) > LONGEST_RISE {
                self.newtons = Some(self.sum / self.samples as f64);
            }
        } else {
            self.samples = 0;
            self.sum = 0.0;
        }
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
        }
    }

    pub(super) fn start_frame(&mut self, scene: &Scene) {
        if let Some(open) = &mut self.open {
            open.start_frame(scene);
        }
    }

    /// Takes the analog sample at `index`. A contact that ends there is added to `steps`.
    pub(super) fn see(
        &mut self,
        sample: &[f32],
        index: usize,
        starts_a_frame: bool,
        scene: &Scene,
        steps: &mut Vec<Step>,
    ) {
        let least = scene.threshold.min(LEAST_NEGATIVE_OFFSET);
        let reaction = self.check.see_sample(sample, &scene.positions, least);
        let plate = self.check.plate();
        let push = reaction.map_or(0.0, |reaction| plate.push(&reaction));
        self.negative_offset.see(-push, plate, scene);
        let follows_a_gap = std::mem::replace(&mut self.is_missing, !push.is_finite());
        self.missing_forces += usize::from(self.is_missing);
        let Some(reaction) = reaction.filter(|_| !self.is_missing && push >= scene.threshold)
        else {
            self.resting = 0;
            return self.close(index, scene, steps);
        };
        if push < MOST_OFFSET && are_feet_far_from(plate, &scene.feet, &scene.positions) {
            self.resting += 1;
            self.resting_force = self.resting_force.max(push);
            self.has_offset |= scene.seconds(self.resting) > LONGEST_RISE;
            return self.close(index, scene, steps);
        }

        self.resting = 0;
        let open = self.open.get_or_insert_with(|| OpenStep::new(index, follows_a_gap));
        let centre = reaction.centre_of_pressure();
        open.see_sample(index, push, centre.unwrap_or(plate.centre()));
        if starts_a_frame {
            let offset = if self.has_offset { self.resting_force } else { 0.0 };
            let load = Load { push, centre, is_clear: push >= LEAST_PEAK + offset };
            open.see_feet(index, load, plate, scene);
        }
    }

    /// Ends the open contact, if there is one, before the sample `end`.
    fn close(&mut self, end: usize, scene: &Scene, steps: &mut Vec<Step>) {
        if self.open.is_none() {
            return;
        }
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
            let force = if self.resting_force > 0.0 { self.resting_force } else { LEAST_PEAK };
            survey.offsets.insert(self.check.plate().number(), force);
        }
    }
}

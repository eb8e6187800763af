//! Finds the contacts: when each plate is loaded, by which foot, and whether the step was clean.
//!
//! Read the files in this order:
//!
//! - `contact.rs` has the result that users get.
//! - `tracker.rs` follows one plate through the samples, and finds where each contact starts and
//!   ends.
//! - `step.rs` gathers the evidence during a contact: where the foot stood (`footprint.rs`,
//!   `planted.rs`), when it landed and lifted (`departure.rs`), and where the load acted
//!   (`pressure.rs`).
//! - `verdict.rs` judges the steps. It runs after the last frame, because one foot may have stood
//!   on several plates at once.
//!
//! In this folder, `push` is the force with which a plate pushes along its normal, in newtons. A
//! load is *clear* while the push is at least `CLEAR_LOAD`, and so well above the plate's noise. A
//! *step* is one contact together with the evidence for its verdict. The limits, such as
//! `CLEAR_LOAD`, are in `../thresholds.rs`.

mod contact;
mod departure;
mod footprint;
mod planted;
mod pressure;
mod scene;
mod step;
mod survey;
mod tracker;
mod unchecked;
mod verdict;

pub use contact::{Contact, Foot};
pub(super) use planted::PlantedMarkers;
use scene::Scene;
use step::Step;
pub(crate) use survey::Survey;
use survey::pressure_fault;
use tracker::PlateTracker;

use super::{Feet, ForcePlate};
use crate::data::{Frame, Layout};

/// Takes a trial frame by frame, and finds its contacts and the faults of its plates. It keeps no
/// samples.
pub(crate) struct ContactFinder {
    scene: Scene,
    trackers: Vec<PlateTracker>,
    samples_seen: usize,
    steps: Vec<Step>,
    /// The number of `steps`, from the start of the list, whose lift has been fully measured. Later
    /// frames are shown only to the steps after them.
    lifted_steps: usize,
}

impl ContactFinder {
    /// A plate counts as loaded at this force in newtons or more, unless the user sets another.
    pub(crate) const DEFAULT_THRESHOLD: f64 = 20.0;

    /// A plate counts as loaded while it pushes with at least `threshold` newtons.
    pub(crate) fn new(layout: Layout, plates: &[ForcePlate], feet: &Feet, threshold: f64) -> Self {
        let scene = Scene::new(layout, plates, feet, threshold);
        let trackers = plates.iter().cloned().map(PlateTracker::new).collect();
        Self { scene, trackers, samples_seen: 0, steps: Vec::new(), lifted_steps: 0 }
    }

    /// Takes the next frame, which must have all the file's points and channels.
    pub(crate) fn see(&mut self, frame: &Frame<'_>) {
        if self.trackers.is_empty() {
            return;
        }
        self.scene.see(frame.positions());
        for step in &mut self.steps[self.lifted_steps..] {
            step.lift.see(self.scene.recent_soles.latest());
        }
        while self.steps.get(self.lifted_steps).is_some_and(|step| step.lift.is_finished()) {
            self.lifted_steps += 1;
        }
        for tracker in &mut self.trackers {
            tracker.see_frame(frame.analog(), self.samples_seen, &self.scene, &mut self.steps);
        }
        self.samples_seen += self.scene.layout.analog_per_frame;
    }

    pub(crate) fn finish(mut self) -> Survey {
        let mut survey = Survey::default();
        for tracker in self.trackers {
            tracker.finish(self.samples_seen, &self.scene, &mut self.steps, &mut survey);
        }
        verdict::judge(self.steps, &self.scene, &mut survey);
        for plate in &self.scene.plates {
            survey.plate_faults.extend(pressure_fault(plate, &survey.contacts));
        }
        survey
    }
}

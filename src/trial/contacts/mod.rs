//! When each plate is loaded, by which foot, and whether that was a clean step.
//!
//! A `Watch` follows each plate through the samples, and gathers a `Step` of evidence for each
//! contact. When the trial has ended, `verdict` judges the steps, since a foot may have been on
//! several plates at once.

mod contact;
mod departure;
mod footprint;
mod placing;
mod planted;
mod scene;
mod step;
mod survey;
mod unchecked;
mod verdict;
mod watch;

pub use contact::{Contact, Foot};
pub(super) use planted::Planted;
use scene::Scene;
use step::Step;
pub(crate) use survey::Survey;
use survey::pressure_fault;
use watch::Watch;

use super::{Feet, ForcePlate};
use crate::data::{Frame, Layout};

/// Finds the contacts, and the faults of the plates, as the frames go by. It computes each
/// reaction at most once, and keeps no samples.
pub(crate) struct ContactFinder {
    scene: Scene,
    watches: Vec<Watch>,
    samples_seen: usize,
    steps: Vec<Step>,
    /// The steps before this index do not wait for their foot to lift any more.
    settled: usize,
}

impl ContactFinder {
    /// The force in newtons from which a plate is loaded, unless the user gives another.
    pub(crate) const DEFAULT_THRESHOLD: f64 = 20.0;

    /// A plate is loaded while it pushes with `threshold` newtons.
    pub(crate) fn new(layout: Layout, plates: &[ForcePlate], feet: &Feet, threshold: f64) -> Self {
        let scene = Scene::new(layout, plates, feet, threshold);
        let watches = plates.iter().cloned().map(Watch::new).collect();
        Self { scene, watches, samples_seen: 0, steps: Vec::new(), settled: 0 }
    }

    /// Takes the next frame, which must have all the file's points and channels.
    pub(crate) fn see(&mut self, frame: &Frame<'_>) {
        if self.watches.is_empty() {
            return;
        }
        self.scene.see(frame.positions());
        for step in &mut self.steps[self.settled..] {
            step.lift.see(self.scene.trail.latest());
        }
        while self.steps.get(self.settled).is_some_and(|step| step.lift.is_settled()) {
            self.settled += 1;
        }
        let Layout { channels, analog_per_frame, .. } = self.scene.layout;
        for watch in &mut self.watches {
            watch.start_frame(&self.scene);
            for (within, sample) in frame.analog().chunks_exact(channels.max(1)).enumerate() {
                // Markers are known at a frame's first sample.
                watch.see(
                    sample,
                    self.samples_seen + within,
                    within == 0,
                    &self.scene,
                    &mut self.steps,
                );
            }
        }
        self.samples_seen += analog_per_frame;
    }

    pub(crate) fn finish(mut self) -> Survey {
        let mut survey = Survey::default();
        for watch in self.watches {
            watch.finish(self.samples_seen, &self.scene, &mut self.steps, &mut survey);
        }
        verdict::judge(self.steps, &self.scene, &mut survey);
        for plate in &self.scene.plates {
            survey.plate_faults.extend(pressure_fault(plate, &survey.contacts));
        }
        survey
    }
}

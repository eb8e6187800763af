//! Noticing loads that physics rules out: a plate that pulls, or a force that acts beside both the
//! plate and the feet.

use super::{ForcePlate, Reaction};
use crate::Diagnostic;
use crate::geometry::{Vector, cross, dot, length, sub, unit};
use crate::report::finding;
use crate::trial::thresholds::{CLEAR_LOAD, FOOT_REACH, HIGHEST_STEP};

pub(crate) struct LoadCheck {
    plate: ForcePlate,
    /// For a plate whose push is a weighted sum of its channels.
    sum: Option<PushSum>,
    push: f64,
    pull: f64,
    loaded: u64,
    beside: u64,
}

/// A quick way to the push alone, which is all that an unloaded plate needs.
struct PushSum {
    at_zero: f64,
    /// By the channel's index in the file.
    weights: Vec<(usize, f64)>,
}

impl PushSum {
    fn of(plate: &ForcePlate) -> Self {
        let at_zero = plate.push(|_| 0.0);
        let mut weights = Vec::new();
        for (own, &channel) in plate.channels.iter().enumerate() {
            let weight = plate.push(|other| f64::from(other == own)) - at_zero;
            if weight != 0.0 {
                weights.push((channel, weight));
            }
        }
        Self { at_zero, weights }
    }

    fn push(&self, sample: &[f32]) -> f64 {
        let terms =
            self.weights.iter().map(|&(channel, weight)| weight * f64::from(sample[channel]));
        self.at_zero + terms.sum::<f64>()
    }
}

impl LoadCheck {
    pub(crate) fn new(plate: ForcePlate) -> Self {
        let sum = plate.kind.is_built_in.then(|| PushSum::of(&plate));
        Self { plate, sum, push: 0.0, pull: 0.0, loaded: 0, beside: 0 }
    }

    pub(crate) fn plate(&self) -> &ForcePlate {
        &self.plate
    }

    /// Takes an analog sample that has all the file's channels, and gives its reaction. Where a
    /// quick sum shows that the plate pushes or pulls with less than `least` newtons, the reaction
    /// is not computed.
    pub(crate) fn see_sample(
        &mut self,
        sample: &[f32],
        markers: &[[f32; 3]],
        least: f64,
    ) -> Option<Reaction> {
        if let Some(push) = self.sum.as_ref().map(|sum| sum.push(sample))
            && push.abs() < least.min(CLEAR_LOAD)
        {
            self.see_push(push);
            return None;
        }
        let reaction = self.plate.reaction(sample);
        self.see(&reaction, markers);
        Some(reaction)
    }

    fn see_push(&mut self, push: f64) {
        if push > self.push {
            self.push = push;
        } else if -push > self.pull {
            self.pull = -push;
        }
    }

    fn see(&mut self, reaction: &Reaction, markers: &[[f32; 3]]) {
        let push = dot(reaction.force, self.plate.normal());
        self.see_push(push);
        let plate = &self.plate;
        if let Some(centre) = reaction.centre_of_pressure().filter(|_| push.abs() > CLEAR_LOAD) {
            self.loaded += 1;
            self.beside += u64::from(
                !plate.covers(centre) && !passes_a_foot(plate, centre, reaction.force, markers),
            );
        }
    }

    pub(crate) fn verdict(&self) -> Option<Diagnostic> {
        let finding = if self.pull > CLEAR_LOAD.max(2.0 * self.push) {
            finding!(
                PlateConvention,
                "it pulls with up to {:.0} N; if the file holds the force on the plate, reverse \
                 the forces",
                self.pull
            )
        } else if 2 * self.beside > self.loaded {
            finding!(
                PlateConvention,
                "its centre of pressure lies mostly off the plate and away from the feet; the \
                 offsets or scales of its channels are probably wrong"
            )
        } else {
            return None;
        };
        Some(finding.at(format!("force plate {}", self.plate.number())))
    }
}

/// A stair or a ramp on a plate takes the foot beyond the plate's edge, and above it.
fn passes_a_foot(plate: &ForcePlate, centre: Vector, force: Vector, markers: &[[f32; 3]]) -> bool {
    let metres = plate.length_unit().metres();
    let direction = unit(force);
    markers.iter().filter(|marker| **marker != [0.0; 3]).any(|marker| {
        let offset = sub(marker.map(f64::from), centre);
        length(cross(offset, direction)) * metres < FOOT_REACH
            && dot(offset, plate.normal()).abs() * metres < HIGHEST_STEP
    })
}

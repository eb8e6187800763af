//! Detects loads that are physically impossible: a plate that pulls on the subject, or a force that
//! acts away from both the plate and the feet.

use super::{ForcePlate, Reaction};
use crate::Diagnostic;
use crate::geometry::{Vector, cross, dot, length, sub, unit};
use crate::report::finding;
use crate::trial::thresholds::{CLEAR_LOAD, FOOT_REACH, HIGHEST_STEP};

pub(crate) struct LoadCheck {
    plate: ForcePlate,
    /// `None` for a user's plate type, whose formula may not be linear.
    weights: Option<PushWeights>,
    /// The greatest force so far in each direction along the plate's normal.
    greatest_push: f64,
    greatest_pull: f64,
    loaded_samples: u64,
    /// The loaded samples whose centre of pressure is off the plate and away from the feet.
    stray_samples: u64,
}

/// The force along the normal, as a weighted sum of the channels. That is much faster than the
/// whole reaction, and enough to see that a plate is unloaded.
struct PushWeights {
    at_zero: f64,
    /// Each channel's index in the file, and its weight.
    weights: Vec<(usize, f64)>,
}

impl PushWeights {
    fn of(plate: &ForcePlate) -> Self {
        let at_zero = plate.push_from(|_| 0.0);
        let mut weights = Vec::new();
        for (own, &channel) in plate.channels.iter().enumerate() {
            let weight = plate.push_from(|other| f64::from(other == own)) - at_zero;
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
        let weights = plate.kind.is_built_in.then(|| PushWeights::of(&plate));
        Self {
            plate,
            weights,
            greatest_push: 0.0,
            greatest_pull: 0.0,
            loaded_samples: 0,
            stray_samples: 0,
        }
    }

    pub(crate) fn plate(&self) -> &ForcePlate {
        &self.plate
    }

    /// Takes an analog sample that has all the file's channels, and returns its reaction. Returns
    /// `None`, to save time, if the weights show a force of less than `least` newtons.
    pub(crate) fn see_sample(
        &mut self,
        sample: &[f32],
        markers: &[[f32; 3]],
        least: f64,
    ) -> Option<Reaction> {
        if let Some(push) = self.weights.as_ref().map(|weights| weights.push(sample))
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
        if push > self.greatest_push {
            self.greatest_push = push;
        } else if -push > self.greatest_pull {
            self.greatest_pull = -push;
        }
    }

    fn see(&mut self, reaction: &Reaction, markers: &[[f32; 3]]) {
        let push = self.plate.push(reaction);
        self.see_push(push);
        let plate = &self.plate;
        if let Some(centre) = reaction.centre_of_pressure().filter(|_| push.abs() > CLEAR_LOAD) {
            self.loaded_samples += 1;
            self.stray_samples += u64::from(
                !plate.covers(centre)
                    && !points_at_a_marker(plate, centre, reaction.force, markers),
            );
        }
    }

    pub(crate) fn warning(&self) -> Option<Diagnostic> {
        let finding = if self.greatest_pull > CLEAR_LOAD.max(2.0 * self.greatest_push) {
            finding!(
                PlateConvention,
                "it pulls with up to {:.0} N; if the file holds the force on the plate, reverse \
                 the forces",
                self.greatest_pull
            )
        } else if 2 * self.stray_samples > self.loaded_samples {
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

/// Whether the line of the force passes near a marker. If a stair or a ramp stands on the plate, a
/// true centre of pressure can lie beyond the plate's edge.
fn points_at_a_marker(
    plate: &ForcePlate,
    centre: Vector,
    force: Vector,
    markers: &[[f32; 3]],
) -> bool {
    let metres = plate.length_unit().metres();
    let direction = unit(force);
    markers.iter().filter(|marker| **marker != [0.0; 3]).any(|marker| {
        let offset = sub(marker.map(f64::from), centre);
        length(cross(offset, direction)) * metres < FOOT_REACH
            && dot(offset, plate.normal()).abs() * metres < HIGHEST_STEP
    })
}

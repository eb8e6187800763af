//! Noticing loads that physics rules out: a plate that pulls, or a force that acts beside both the
//! plate and the feet.

use super::{ForcePlate, Reaction};
use crate::Diagnostic;
use crate::geometry::{Vector, cross, dot, length, sub, unit};
use crate::report::finding;
use crate::trial::thresholds::{CLEAR_LOAD, FOOT_REACH, HIGHEST_STEP};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LoadCheck {
    push: f64,
    pull: f64,
    loaded: u64,
    beside: u64,
}

impl LoadCheck {
    pub(crate) fn see(&mut self, plate: &ForcePlate, reaction: &Reaction, markers: &[[f32; 3]]) {
        let push = dot(reaction.force, plate.normal());
        self.push = self.push.max(push);
        self.pull = self.pull.max(-push);
        if let Some(centre) = reaction.centre_of_pressure().filter(|_| push.abs() > CLEAR_LOAD) {
            self.loaded += 1;
            self.beside += u64::from(
                !plate.covers(centre) && !passes_a_foot(plate, centre, reaction.force, markers),
            );
        }
    }

    pub(crate) fn verdict(&self, plate: &ForcePlate) -> Option<Diagnostic> {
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
                "under load its centre of pressure lies mostly off the plate, and at no foot; its \
                 offsets or scales are likely wrong"
            )
        } else {
            return None;
        };
        Some(finding.at(format!("force plate {}", plate.number())))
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

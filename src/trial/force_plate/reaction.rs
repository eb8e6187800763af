//! What a plate measures in one sample, and whether the samples together are plausible.

use super::ForcePlate;
use crate::Diagnostic;
use crate::geometry::{Vector, dot};
use crate::report::finding;

/// The ground's action on the subject in one analog sample, in lab axes and in the units of
/// [`ForcePlate::length_unit`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reaction {
    pub(super) force: Vector,
    pub(super) moment: Vector,
    /// The centre of pressure and the free moment.
    pub(super) contact: Option<(Vector, Vector)>,
}

impl Reaction {
    /// The ground reaction force.
    pub fn force(&self) -> [f64; 3] {
        self.force
    }

    /// The moment about the centre of the plate's surface.
    pub fn moment(&self) -> [f64; 3] {
        self.moment
    }

    /// The point of the surface at which the force acts; `None` below the plate's threshold.
    pub fn centre_of_pressure(&self) -> Option<[f64; 3]> {
        self.contact.map(|(centre, _)| centre)
    }

    /// The moment about the centre of pressure, which is at right angles to the plate; `None`
    /// when there is no such centre.
    pub fn free_moment(&self) -> Option<[f64; 3]> {
        self.contact.map(|(_, moment)| moment)
    }
}

/// Notices loads that physics rules out: a plate that pulls, or a foot that stands beside it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LoadCheck {
    push: f64,
    pull: f64,
    loaded: u64,
    beside: u64,
}

/// Well above noise and drift, and below the weight of a child.
const CLEAR_LOAD: f64 = 150.0;

impl LoadCheck {
    pub(crate) fn see(&mut self, plate: &ForcePlate, reaction: &Reaction) {
        let push = dot(reaction.force, plate.normal());
        (self.push, self.pull) = (self.push.max(push), self.pull.max(-push));
        if let Some(centre) = reaction.centre_of_pressure().filter(|_| push.abs() > CLEAR_LOAD) {
            self.loaded += 1;
            self.beside += u64::from(!plate.covers(centre));
        }
    }

    pub(crate) fn verdict(&self, plate: &ForcePlate) -> Option<Diagnostic> {
        let finding = if self.pull > CLEAR_LOAD.max(2.0 * self.push) {
            finding!(
                PlateConvention,
                "it pulls with up to {:.0} N; if the file holds the force on the plate, reverse \
                 it (--reverse-forces)",
                self.pull
            )
        } else if 2 * self.beside > self.loaded {
            finding!(
                PlateConvention,
                "under load its centre of pressure lies mostly off the plate; its offsets or \
                 scales are likely wrong"
            )
        } else {
            return None;
        };
        Some(finding.at(format!("force plate {}", plate.number())))
    }
}

//! Plates that lie in the same place. Some treadmills declare each belt several times: as measured,
//! and again as a plate that software has computed.

use super::ForcePlate;
use crate::geometry::{Vector, length, sub};
use crate::report::finding;
use crate::trial::thresholds::{SAME_LEVEL, SAME_PLACE};
use crate::{Diagnostic, Remedy, text};

impl ForcePlate {
    /// Whether the centre of either plate lies on the other. The steps of a stair overlap when
    /// seen from above, but they are not at one level.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        let lies_on = |plate: &Self, point| {
            plate.distance_outside(point) < 0.0 && plate.height_of(point).abs() < SAME_LEVEL
        };
        self.number != other.number
            && (lies_on(self, other.centre) || lies_on(other, self.centre))
            && !self.is_shifted_copy_of(other)
    }

    /// Whether the plates have the same size, but different centres. A belt that is declared twice
    /// has either the same place or another size. So a shifted copy is taken for a second plate of
    /// the same model, with wrong corners but a load of its own.
    fn is_shifted_copy_of(&self, other: &Self) -> bool {
        let metres = |from: Vector, to: Vector| length(sub(to, from)) * self.length_unit.metres();
        let diagonal = |plate: &Self| metres(plate.corners[0], plate.corners[2]);
        (diagonal(self) - diagonal(other)).abs() < SAME_PLACE
            && metres(self.centre, other.centre) > SAME_PLACE
    }
}

/// The warning for overlapping plates; `None` if none overlap. `consequence` is a clause such as
/// "so they may measure the same load".
pub(crate) fn overlapping_plates(plates: &[ForcePlate], consequence: &str) -> Option<Diagnostic> {
    let overlapping =
        plates.iter().filter(|plate| plates.iter().any(|other| plate.overlaps(other)));
    let numbers = text::listed(overlapping.map(ForcePlate::number));
    let finding = finding!(
        PlatesOverlap,
        "the force plates {numbers} overlap, {consequence}; choose the plates to use"
    );
    (!numbers.is_empty()).then(|| finding.with_remedy(Remedy::Plates))
}

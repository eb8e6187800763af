//! Plates that lie in the same place. Some treadmills declare each belt several times: as measured,
//! and again as a plate that software has computed.

use super::ForcePlate;
use crate::report::finding;
use crate::trial::thresholds::SAME_LEVEL;
use crate::{Diagnostic, Remedy, text};

impl ForcePlate {
    /// Whether the centre of either plate lies on the other. The steps of a stair overlap when
    /// seen from above, but they are not at one level.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        let lies_on = |plate: &Self, point| {
            plate.distance_outside(point) < 0.0 && plate.height_of(point).abs() < SAME_LEVEL
        };
        self.number != other.number && (lies_on(self, other.centre) || lies_on(other, self.centre))
    }
}

/// The warning, if any of the `plates` overlap. `consequence` ends its sentence.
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

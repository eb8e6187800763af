//! The result of a search for contacts. Plates are given by their numbers.

use std::collections::{BTreeMap, BTreeSet};

use super::contact::Contact;
use crate::parameters::keys;
use crate::report::finding;
use crate::trial::ForcePlate;
use crate::{Code, Diagnostic, text};

#[derive(Default)]
pub(crate) struct Survey {
    /// In order of time.
    pub(crate) contacts: Vec<Contact>,
    /// The warnings about plates whose loads are physically impossible, or contradict the markers.
    pub(crate) plate_faults: Vec<Diagnostic>,
    /// The plates with contacts that were left out, because an overlapping plate has them too.
    pub(crate) repeating_plates: BTreeSet<usize>,
    /// For each plate that reads more than the threshold at rest, its greatest such reading in
    /// newtons. If a foot was always too near for that to be measured, it is `CLEAR_LOAD`.
    pub(crate) offsets: BTreeMap<usize, f64>,
    /// For each plate that rests well below zero, the mean size of that offset in newtons.
    pub(crate) negative_offsets: BTreeMap<usize, f64>,
    /// The number of samples, summed over all plates, whose force was NaN or infinite.
    pub(crate) missing_forces: usize,
}

/// The warning for a plate whose centre of pressure was beside the foot in any of the `contacts`.
pub(super) fn pressure_fault(plate: &ForcePlate, contacts: &[Contact]) -> Option<Diagnostic> {
    let own = contacts.iter().filter(|contact| contact.plate == plate.number());
    let distances: Vec<_> = own.filter_map(|contact| contact.pressure_beside).collect();
    let millimetres = 1000.0 * distances.iter().copied().reduce(f64::max)?;
    let is_corrected = plate.diagnostics().iter().any(|found| found.code() == Code::PlateOrigin);
    let finding = finding!(
        PressureBesideFoot,
        "in {} the centre of pressure is beside the foot, up to {millimetres:.0} mm from the \
         foot's markers; {}{} or {} may be wrong, or something else stood on the plate",
        text::counted(distances.len(), "contact"),
        keys::PLATE_ORIGIN,
        if is_corrected { ", whose sign was corrected," } else { "" },
        keys::PLATE_CORNERS
    );
    Some(finding.at(format!("force plate {}", plate.number())))
}

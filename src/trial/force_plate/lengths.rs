//! Finds the plates' channels and calibration values that must be scaled when the unit of length
//! changes.

use std::collections::BTreeSet;

use super::parameters::Calibrations;
use super::{PlateType, StoredPlate};
use crate::Result;
use crate::parameters::{Parameters, keys};
use crate::report::error;

#[derive(Default)]
pub(crate) struct PlateLengths {
    /// The indexes of the channels that hold a moment or a position.
    pub(crate) channels: BTreeSet<usize>,
    /// The indexes of the elements of CAL_MATRIX that give a moment.
    pub(crate) matrix_cells: Vec<usize>,
    /// The numbers of the plates whose type or calibration matrix is unknown.
    pub(crate) unknown: Vec<usize>,
}

impl PlateLengths {
    /// Fails for a user's plate type that does not say which channels hold lengths, since its
    /// reactions would be wrong in the new unit.
    pub(crate) fn of(parameters: &Parameters) -> Result<Self> {
        let mut found = Self::default();
        for plate in StoredPlate::all(parameters) {
            let Some(kind) =
                plate.type_number.and_then(|number| PlateType::find(parameters, number))
            else {
                found.unknown.push(plate.number);
                continue;
            };
            let Some(signals) = kind.lengths else {
                let cause = error!(
                    Unsupported,
                    "the declared type {} does not say which channels hold lengths, so the unit \
                     cannot change; declare it `with_lengths`",
                    kind.number
                );
                return Err(cause.at(format_args!("force plate {}", plate.number)));
            };
            let Some(rows) = kind.calibrated else {
                let channel = |&signal: &usize| *plate.channels.get(signal)?;
                found.channels.extend(signals.iter().filter_map(channel));
                continue;
            };
            let matrices: Option<Calibrations> = parameters.readable(keys::PLATE_CAL_MATRIX);
            match matrices.and_then(|all| all.cells(plate.number - 1, rows, kind.channels)) {
                Some(cells) => {
                    let row = |&signal: &usize| cells.chunks(kind.channels.max(1)).nth(signal);
                    found.matrix_cells.extend(signals.iter().filter_map(row).flatten());
                }
                None => found.unknown.push(plate.number),
            }
        }
        Ok(found)
    }
}

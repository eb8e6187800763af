//! Which of the plates' numbers change with the unit of length.

use std::collections::BTreeSet;

use super::PlateType;
use super::parameters::{Calibrations, Channels};
use crate::parameters::Parameters;

#[derive(Default)]
pub(crate) struct PlateLengths {
    /// The indexes of the channels that hold a moment or a position.
    pub(crate) channels: BTreeSet<usize>,
    /// The indexes of the elements of CAL_MATRIX that give a moment.
    pub(crate) matrix_cells: Vec<usize>,
    /// The numbers of the plates for which neither is known.
    pub(crate) unknown: Vec<usize>,
}

impl PlateLengths {
    pub(crate) fn of(parameters: &Parameters, own_types: &[PlateType]) -> Self {
        let plates = parameters.get::<u8>("FORCE_PLATFORM:USED").map_or(0, usize::from);
        let types: Vec<i32> = parameters.get("FORCE_PLATFORM:TYPE").unwrap_or_default();
        let channels = parameters.get::<Channels>("FORCE_PLATFORM:CHANNEL").ok();
        let matrices = parameters.get::<Calibrations>("FORCE_PLATFORM:CAL_MATRIX").ok();
        let mut found = Self::default();
        let mut add = |plate: usize| {
            let kind = PlateType::find(*types.get(plate)?, own_types)?;
            let signals = kind.lengths?;
            if let Some(rows) = kind.calibrated {
                let cells = matrices.as_ref()?.cells(plate, rows, kind.channels)?;
                found.matrix_cells.extend(
                    signals.iter().flat_map(|row| &cells[row * kind.channels..][..kind.channels]),
                );
            } else {
                let numbers = channels.as_ref()?.of(plate, plates);
                found.channels.extend(
                    signals.iter().filter_map(|&signal| numbers.get(signal)?.checked_sub(1)),
                );
            }
            Some(())
        };
        let unknown = (1..=plates).filter(|number| add(number - 1).is_none()).collect();
        Self { unknown, ..found }
    }
}

//! How an export reads each force plate.

use crate::trial::ForcePlate;
use crate::{C3d, Result};

#[derive(Clone, Copy, Debug)]
pub(super) struct PlateOptions {
    pub(super) threshold: f64,
    pub(super) remove_baseline: bool,
    pub(super) reverse_forces: bool,
}

impl PlateOptions {
    pub(super) fn with_threshold(newtons: f64) -> Self {
        Self { threshold: newtons, remove_baseline: false, reverse_forces: false }
    }

    /// `plate` is one of the plates of `c3d`.
    pub(super) fn applied_to(self, plate: ForcePlate, c3d: &C3d<'_>) -> Result<ForcePlate> {
        let plate = plate.with_threshold(self.threshold);
        let plate = if self.reverse_forces { plate.reversed() } else { plate };
        if self.remove_baseline { plate.without_baseline(c3d.select()) } else { Ok(plate) }
    }
}

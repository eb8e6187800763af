//! The change of units and axes that markers, segments and plates all go through.

use super::{Axis, Export};
use crate::trial::{self, LengthUnit};
use crate::{C3d, Diagnostic};

#[derive(Clone, Copy)]
pub(super) struct Space {
    vertical: Axis,
    factor: f64,
    pub(super) unit: LengthUnit,
}

impl Space {
    /// To `unit` if one is given. The diagnostic says if the file's own unit had to be assumed.
    pub(super) fn new(export: &Export<'_>, unit: Option<LengthUnit>) -> (Self, Option<Diagnostic>) {
        let (own, assumption) = trial::length_unit(export.c3d.parameters());
        let unit = unit.unwrap_or(own);
        (
            Self {
                vertical: export.vertical.unwrap_or(Axis::Y),
                factor: own.metres() / unit.metres(),
                unit,
            },
            assumption,
        )
    }

    /// For a force, or an axis of a segment.
    pub(super) fn direction(&self, vector: [f64; 3]) -> [f32; 3] {
        self.vertical.to_y(vector).map(|component| component as f32)
    }

    /// For a position or a moment.
    pub(super) fn length(&self, vector: [f64; 3]) -> [f32; 3] {
        self.direction(vector.map(|component| component * self.factor))
    }
}

impl Axis {
    /// The lab's upward axis, as the first usable force plate shows it, or else `POINT:Y_SCREEN`.
    pub fn vertical_in(c3d: &C3d<'_>) -> Option<Self> {
        let of_plate = c3d.force_plates().into_iter().flatten().find_map(|plate| {
            Self::ALL.into_iter().find(|axis| axis.to_y(plate.normal())[1] > 0.9)
        });
        of_plate.or_else(|| c3d.parameters().string("POINT:Y_SCREEN").parse().ok())
    }
}

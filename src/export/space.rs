//! The change of units and axes that markers, segments and plates all go through.

use super::{Axis, Export};
use crate::geometry::Turn;
use crate::trial::{self, LengthUnit};
use crate::{C3d, Diagnostic};

#[derive(Clone, Copy)]
pub(super) struct Space {
    turn: Turn,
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
                turn: export.turn().unwrap_or(Turn::NONE),
                factor: own.metres() / unit.metres(),
                unit,
            },
            assumption,
        )
    }

    /// The same for a marker that has a unit of its own.
    pub(super) fn for_unit(self, own: LengthUnit) -> Self {
        Self { factor: own.metres() / self.unit.metres(), ..self }
    }

    pub(super) fn changes_nothing(&self) -> bool {
        self.turn == Turn::NONE && self.factor == 1.0
    }

    /// For a force, or an axis of a segment.
    pub(super) fn direction(&self, vector: [f64; 3]) -> [f32; 3] {
        self.turn.apply(vector).map(|component| component as f32)
    }

    /// For a position or a moment.
    pub(super) fn length(&self, vector: [f64; 3]) -> [f32; 3] {
        self.direction(vector.map(|component| component * self.factor))
    }
}

impl Axis {
    /// The lab's upward axis, if anything shows it. [`C3d::vertical`] also says what does, and
    /// whether there is doubt.
    pub fn vertical_in(c3d: &C3d<'_>) -> Option<Self> {
        c3d.vertical().ok().map(|vertical| vertical.axis())
    }
}

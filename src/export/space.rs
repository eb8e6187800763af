//! Converts markers, segments and force plates to an export's unit of length and axes.

use super::{Axis, Export};
use crate::geometry::Turn;
use crate::trial::{self, LengthUnit};
use crate::{C3d, Diagnostic};

/// A rotation of the lab's axes, together with a change of the unit of length.
#[derive(Clone, Copy)]
pub(super) struct SpaceChange {
    turn: Turn,
    /// Converts a length in the file's unit to `unit`.
    factor: f64,
    pub(super) unit: LengthUnit,
}

impl SpaceChange {
    /// Converts to `unit`, or keeps the file's unit if that is `None`. Also returns a warning if
    /// the file's unit had to be assumed.
    pub(super) fn new(export: &Export<'_>, unit: Option<LengthUnit>) -> (Self, Option<Diagnostic>) {
        let (own, assumption) = trial::length_unit(export.c3d.parameters());
        let unit = unit.unwrap_or(own);
        let turn = export.turn().unwrap_or(Turn::NONE);
        (Self { turn, factor: own.metres() / unit.metres(), unit }, assumption)
    }

    /// The conversion for a marker that is stored in the unit `own`, which may not be the file's.
    pub(super) fn for_unit(self, own: LengthUnit) -> Self {
        Self { factor: own.metres() / self.unit.metres(), ..self }
    }

    pub(super) fn changes_nothing(&self) -> bool {
        self.turn == Turn::NONE && self.factor == 1.0
    }

    /// Rotates a vector whose size does not depend on the unit of length: a force, or a segment's
    /// axis.
    pub(super) fn direction(&self, vector: [f64; 3]) -> [f32; 3] {
        self.turn.apply(vector).map(|component| component as f32)
    }

    /// Rotates and scales a vector whose unit contains a length: a position or a moment.
    pub(super) fn length(&self, vector: [f64; 3]) -> [f32; 3] {
        self.direction(vector.map(|component| component * self.factor))
    }
}

impl Axis {
    /// Returns the lab's upward axis, or `None` if the file does not show it. [`C3d::vertical`]
    /// also gives the evidence, and says whether the result is doubtful.
    pub fn vertical_in(c3d: &C3d<'_>) -> Option<Self> {
        c3d.vertical().ok().map(|vertical| vertical.axis())
    }
}

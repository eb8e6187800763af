//! The change of units and axes that markers, segments and plates all go through.

use std::str::FromStr;

use super::Export;
use crate::error::error;
use crate::trial::{self, LengthUnit};
use crate::{C3d, Diagnostic, Error};

/// A direction along one of the lab's axes. It parses from `z`, `+Z`, `-y` and the like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    /// +X
    X,
    /// +Y
    Y,
    /// +Z
    Z,
    /// -X
    NegativeX,
    /// -Y
    NegativeY,
    /// -Z
    NegativeZ,
}

impl Axis {
    const ALL: [Self; 6] =
        [Self::X, Self::Y, Self::Z, Self::NegativeX, Self::NegativeY, Self::NegativeZ];

    /// The lab's upward axis, as the first usable force plate shows it, or else `POINT:Y_SCREEN`.
    pub fn vertical_in(c3d: &C3d<'_>) -> Option<Self> {
        let of_plate = c3d.force_plates().into_iter().flatten().find_map(|plate| {
            Self::ALL.into_iter().find(|axis| axis.to_y(plate.normal())[1] > 0.9)
        });
        of_plate.or_else(|| c3d.parameters().string("POINT:Y_SCREEN").parse().ok())
    }

    /// The shortest turn that takes this direction to +Y. It only moves and negates, so it is exact.
    fn to_y(self, [x, y, z]: [f64; 3]) -> [f64; 3] {
        let minus = |value: f64| 0.0 - value;
        match self {
            Self::X => [minus(y), x, z],
            Self::Y => [x, y, z],
            Self::Z => [x, z, minus(y)],
            Self::NegativeX => [y, minus(x), z],
            Self::NegativeY => [x, minus(y), minus(z)],
            Self::NegativeZ => [x, minus(z), y],
        }
    }
}

impl FromStr for Axis {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.trim().trim_start_matches('+').to_lowercase();
        let index = ["x", "y", "z", "-x", "-y", "-z"].iter().position(|known| *known == name);
        index
            .map(|index| Self::ALL[index])
            .ok_or_else(|| error!(Invalid, "{text:?} is no axis (x, y, z, -x, -y, -z)"))
    }
}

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

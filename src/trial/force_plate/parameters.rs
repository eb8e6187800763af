//! The FORCE_PLATFORM group as parameter types. These use only the public traits, just as a type
//! in another crate would.

use std::ops::RangeInclusive;

use crate::Result;
use crate::geometry::Vector;
use crate::parameters::{Array, FromParameter, Parameter, Parameters, keys};

/// `N` numbers for each plate, in whatever dimensions the writer declared them.
pub(super) struct PerPlate<const N: usize>(Vec<f64>);

impl<const N: usize> FromParameter for PerPlate<N> {
    fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
        parameter.read().map(Self)
    }
}

impl<const N: usize> PerPlate<N> {
    pub(super) fn of(&self, plate: usize) -> Option<[f64; N]> {
        self.0.as_chunks().0.get(plate).copied()
    }
}

/// Four corners for each plate, in the quadrants +x+y, -x+y, -x-y and +x-y of its own axes.
pub(super) struct Corners(PerPlate<12>);

impl FromParameter for Corners {
    fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
        parameter.read().map(Self)
    }
}

impl Corners {
    pub(super) fn of(&self, plate: usize) -> Option<[Vector; 4]> {
        self.0.of(plate)?.as_chunks().0.try_into().ok()
    }
}

/// A column of channel numbers for each plate. They count from 1, and 0 is unused.
pub(super) struct Channels(Array<usize>);

impl FromParameter for Channels {
    fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
        parameter.read().map(Self)
    }
}

impl Channels {
    pub(super) fn of(&self, plate: usize, plates: usize) -> &[usize] {
        let rows = match self.0.dimensions() {
            [rows, _, ..] => *rows,
            _ => self.0.elements().len() / plates.max(1),
        };
        self.0.elements().chunks(rows.max(1)).nth(plate).unwrap_or_default()
    }
}

/// A calibration matrix for each plate, stored column after column. All are padded to the size of
/// the largest.
pub(super) struct Calibrations(Array<f64>);

impl FromParameter for Calibrations {
    fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
        parameter.read().map(Self)
    }
}

impl Calibrations {
    /// The index among the stored elements of each cell of a plate's matrix, row after row.
    pub(super) fn cells(&self, plate: usize, rows: usize, columns: usize) -> Option<Vec<usize>> {
        let (stored_rows, stored_columns) = match *self.0.dimensions() {
            [tall, wide, ..] if (rows..=rows.max(12)).contains(&tall) && wide >= columns => {
                (tall, wide)
            }
            [_] => (rows, columns),
            [cells, _] if cells == rows * columns => (rows, columns),
            _ => return None,
        };
        let start = plate * stored_rows * stored_columns;
        let cells =
            (0..rows * columns).map(|cell| start + cell / columns + stored_rows * (cell % columns));
        (start + stored_rows * stored_columns <= self.0.elements().len()).then(|| cells.collect())
    }

    /// A plate's matrix, row after row.
    pub(super) fn of(&self, plate: usize, rows: usize, columns: usize) -> Option<Vec<f64>> {
        Some(
            self.cells(plate, rows, columns)?
                .into_iter()
                .map(|cell| self.0.elements()[cell])
                .collect(),
        )
    }
}

/// The frames in which the plates are unloaded. 0, 0 and a backward range mean none.
struct BaselineFrames(Option<RangeInclusive<u32>>);

impl FromParameter for BaselineFrames {
    fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
        match parameter.read::<Vec<u32>>()?[..] {
            [first, last, ..] => {
                Ok(Self(Some(first.max(1)..=last).filter(|frames| !frames.is_empty())))
            }
            _ => Err(parameter.mismatch("two frame numbers")),
        }
    }
}

pub(crate) fn baseline_frames(parameters: &Parameters) -> Option<RangeInclusive<u32>> {
    parameters.get::<BaselineFrames>(keys::PLATE_ZERO).ok()?.0
}

//! A type of force plate. Declared types are kept in the schema, so that they are copied along with
//! the parameters.

use crate::geometry::Vector;

/// Computes the force and the moment from a plate's signals and its `FORCE_PLATFORM:ORIGIN`.
type Formula = fn(&[f64], Vector) -> [Vector; 2];

/// How one type of force plate turns its channels into a load.
///
/// Give your own to [`C3d::declare_plate_type`](crate::C3d::declare_plate_type); the page on
/// [adding a parameter type](crate::guide::adding_a_parameter_type) has an example.
#[derive(Clone, Copy, Debug)]
pub struct PlateType {
    pub(crate) number: i32,
    pub(crate) channels: usize,
    pub(crate) formula: Formula,
    /// If the channels are first multiplied by CAL_MATRIX, the number of rows of that matrix.
    pub(crate) calibrated: Option<usize>,
    pub(crate) origin: Origin,
    /// The indexes of the channels that hold a position and not a load. No baseline is subtracted
    /// from them.
    pub(crate) positions: &'static [usize],
    /// The indexes of the signals that change with the unit of length, or `None` if they are not
    /// known.
    pub(crate) lengths: Option<&'static [usize]>,
    /// The force of a built-in type is known to be a weighted sum of its channels. Nothing is known
    /// about a user's formula.
    pub(crate) is_built_in: bool,
}

/// What the three numbers of ORIGIN mean, which decides how a wrong sign is corrected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The meaning is unknown, so ORIGIN is used as stored. A missing ORIGIN counts as zeros.
    Unchecked,
    /// The vector from the sensors' origin to the centre of the plate's surface.
    ToSurface,
    /// The sensors' distances from the plate's two horizontal axes, and their depth below the
    /// surface.
    Distances,
}

impl PlateType {
    /// Defines the plate type that has this `number` in `FORCE_PLATFORM:TYPE`.
    ///
    /// `formula` gets the physical values of the plate's `channels` and its `ORIGIN`. It returns
    /// the force, and the moment about the centre of the surface, both in the plate's own axes,
    /// whose z points into the floor.
    pub const fn new(
        number: i32,
        channels: usize,
        formula: fn(&[f64], [f64; 3]) -> [[f64; 3]; 2],
    ) -> Self {
        Self {
            number,
            channels,
            formula,
            calibrated: None,
            origin: Origin::Unchecked,
            positions: &[],
            lengths: None,
            is_built_in: false,
        }
    }

    /// Multiplies the channels by `CAL_MATRIX` before they reach the formula. The matrix has `rows`
    /// rows and one column per channel, so the formula gets `rows` values.
    #[must_use]
    pub const fn calibrated(self, rows: usize) -> Self {
        Self { calibrated: Some(rows), ..self }
    }

    /// Says which of the formula's input values hold a moment or a position, and so change with the
    /// unit of length. Without this call, a file with such a plate cannot be converted to another
    /// unit. Pass an empty list if there are no such values.
    #[must_use]
    pub const fn with_lengths(self, indexes: &'static [usize]) -> Self {
        Self { lengths: Some(indexes), ..self }
    }

    /// The number in `FORCE_PLATFORM:TYPE`.
    pub fn number(&self) -> i32 {
        self.number
    }

    /// The number of analog channels of one plate.
    pub fn channels(&self) -> usize {
        self.channels
    }
}

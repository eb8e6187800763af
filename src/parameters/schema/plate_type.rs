//! A type of force plate. It is part of the schema, so that it goes wherever the parameters go.

use crate::geometry::Vector;

/// From a plate's signals and its `FORCE_PLATFORM:ORIGIN` to a force and a moment.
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
    /// The number of signals that CAL_MATRIX makes of the channels, if it applies.
    pub(crate) calibrated: Option<usize>,
    pub(crate) origin: Origin,
    /// The channels that hold a position, not a load, so that they have no baseline.
    pub(crate) positions: &'static [usize],
    /// The signals that change with the unit of length; `None` if that is not known.
    pub(crate) lengths: Option<&'static [usize]>,
    /// Its force is then known to be a weighted sum of its channels.
    pub(crate) is_built_in: bool,
}

/// What the three numbers of ORIGIN mean, which decides how a wrong sign is corrected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// As stored, and zeros if it is missing.
    Unchecked,
    /// From the sensors' origin to the centre of the surface.
    ToSurface,
    /// The sensors' distances from the two axes, and their depth.
    Distances,
}

impl PlateType {
    /// The type with this number in `FORCE_PLATFORM:TYPE`.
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

    /// The same with the channels first multiplied by `CAL_MATRIX`, which has `rows` rows and a
    /// column for each channel. The formula then gets that many values.
    #[must_use]
    pub const fn calibrated(self, rows: usize) -> Self {
        Self { calibrated: Some(rows), ..self }
    }

    /// The same with the indexes of the formula's values that hold a moment or a position, and so
    /// change with the unit of length. Until a type has these, even if there are none, a file with
    /// such a plate cannot be converted to another unit.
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

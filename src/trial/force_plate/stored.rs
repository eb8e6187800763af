//! A plate just as the FORCE_PLATFORM group has it, whether or not it can be used.

use super::PlateType;
use super::parameters::{Calibrations, Channels, Corners, PerPlate};
use super::setup::plate_count;
use crate::geometry::Vector;
use crate::parameters::{Parameters, keys};

/// A value that the group lacks for this plate is `None` or empty.
#[derive(Clone, Debug)]
pub(crate) struct StoredPlate {
    /// The plate's number, counted from 1.
    pub(crate) number: usize,
    pub(crate) type_number: Option<i32>,
    /// The index of each of the plate's channels; `None` where `CHANNEL` has a 0.
    pub(crate) channels: Vec<Option<usize>>,
    pub(crate) corners: Option<[Vector; 4]>,
    pub(crate) origin: Option<Vector>,
    /// CAL_MATRIX, if the type uses it.
    pub(crate) matrix: Vec<f64>,
    pub(crate) polynomial: [f64; 12],
}

impl StoredPlate {
    pub(crate) fn all(parameters: &Parameters) -> Vec<Self> {
        let count = plate_count(parameters).unwrap_or(0);
        if count == 0 {
            return Vec::new();
        }
        let types: Vec<i32> = parameters.get(keys::PLATE_TYPE).unwrap_or_default();
        let channels: Option<Channels> = parameters.readable(keys::PLATE_CHANNEL);
        let corners: Option<Corners> = parameters.readable(keys::PLATE_CORNERS);
        let origins: Option<PerPlate<3>> = parameters.readable(keys::PLATE_ORIGIN);
        let matrices: Option<Calibrations> = parameters.readable(keys::PLATE_CAL_MATRIX);
        let polynomials: Option<PerPlate<12>> = parameters.readable(keys::PLATE_FPCOPPOLY);
        let plate = |index: usize| {
            let type_number = types.get(index).copied();
            let kind = type_number.and_then(|number| PlateType::find(parameters, number));
            let numbers = channels.as_ref().map(|all| all.of(index, count)).unwrap_or_default();
            let used = numbers.iter().take(kind.map_or(usize::MAX, |kind| kind.channels));
            let matrix = || matrices.as_ref()?.of(index, kind?.calibrated?, kind?.channels);
            Self {
                number: index + 1,
                type_number,
                channels: used.map(|number| number.checked_sub(1)).collect(),
                corners: corners.as_ref().and_then(|all| all.of(index)),
                origin: origins.as_ref().and_then(|all| all.of(index)),
                matrix: matrix().unwrap_or_default(),
                polynomial: polynomials.as_ref().and_then(|all| all.of(index)).unwrap_or_default(),
            }
        };
        (0..count).map(plate).collect()
    }

    pub(crate) fn used_channels(&self) -> impl Iterator<Item = usize> {
        self.channels.iter().flatten().copied()
    }
}

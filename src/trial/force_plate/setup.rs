//! Makes the plates from the `FORCE_PLATFORM` group. Each plate has a `Result` of its own, so that
//! one damaged plate leaves the others usable.

use std::collections::BTreeSet;

use super::corners::axes_of;
use super::parameters::{Calibrations, Channels, Corners, PerPlate, baseline_frames};
use super::{ForcePlate, PlateType};
use crate::geometry::{Vector, add, scaled};
use crate::parameters::plate_type::Origin;
use crate::parameters::{Parameters, keys};
use crate::report::{error, finding};
use crate::trial::length_unit;
use crate::{Diagnostic, Error, ErrorKind, Result};

/// A parameter's dimension is one byte, so the group cannot describe more plates.
const MOST_PLATES: usize = 255;

impl ForcePlate {
    pub(crate) fn all(parameters: &Parameters, channels: usize) -> Vec<Result<Self>> {
        let plates = match plate_count(parameters) {
            Ok(plates) => plates,
            Err(error) => return vec![Err(error)],
        };
        let numbered = |index: usize| {
            Self::one(parameters, index, plates, channels).map_err(|error| {
                let key = error.place().map(|key| format!("{key}: ")).unwrap_or_default();
                Error::new(error.kind(), format!("{key}{}", error.message()))
                    .at(format_args!("force plate {}", index + 1))
            })
        };
        (0..plates).map(numbered).collect()
    }

    fn one(
        parameters: &Parameters,
        index: usize,
        plates: usize,
        channels_in_file: usize,
    ) -> Result<Self> {
        let kind = plate_type(parameters, index)?;
        let numbers = parameters.get::<Channels>(keys::PLATE_CHANNEL)?;
        let channels = channel_indexes(numbers.of(index, plates), &kind, channels_in_file)
            .map_err(|error| error.at(keys::PLATE_CHANNEL))?;
        let corners =
            parameters.get::<Corners>(keys::PLATE_CORNERS)?.of(index).ok_or_else(|| {
                error!(Damaged, "has no corners for this plate").at(keys::PLATE_CORNERS)
            })?;
        let axes = axes_of(corners).ok_or_else(|| {
            error!(Damaged, "its corners are not those of a rectangle").at(keys::PLATE_CORNERS)
        })?;
        let (length_unit, assumption) = length_unit(parameters);
        let matrix = kind
            .calibrated
            .map(|rows| matrix(parameters, index, rows, kind.channels))
            .transpose()?;
        let mut diagnostics = Vec::from_iter(assumption);
        let origin = origin(parameters, index, kind.origin, &mut diagnostics)?;
        let polynomial =
            parameters.find(keys::PLATE_FPCOPPOLY).filter(|_| kind.origin == Origin::Distances);
        let polynomial = polynomial.map(|list| list.read::<PerPlate<12>>()).transpose()?;
        Ok(Self {
            number: index + 1,
            kind,
            corners,
            centre: scaled(corners.into_iter().fold([0.0; 3], add), 0.25),
            axes,
            channels,
            origin,
            matrix,
            polynomial: polynomial.and_then(|list| list.of(index)),
            length_unit,
            baseline_frames: baseline_frames(parameters),
            baseline: vec![0.0; kind.channels],
            sign: 1.0,
            threshold: Self::DEFAULT_THRESHOLD,
            diagnostics,
        })
    }
}

pub(super) fn plate_count(parameters: &Parameters) -> Result<usize> {
    let counts: Option<Vec<usize>> = parameters.get(keys::PLATE_USED)?;
    let plates = counts.unwrap_or_default().first().copied().unwrap_or(0);
    if plates > MOST_PLATES {
        let cause =
            error!(Limit, "{plates} plates, but the format can describe at most {MOST_PLATES}");
        return Err(cause.at(keys::PLATE_USED));
    }
    Ok(plates)
}

fn plate_type(parameters: &Parameters, plate: usize) -> Result<PlateType> {
    let numbers: Vec<i32> = parameters.get(keys::PLATE_TYPE)?;
    let Some(&number) = numbers.get(plate) else {
        return Err(error!(Damaged, "has no type for this plate").at(keys::PLATE_TYPE));
    };
    PlateType::find(parameters, number).ok_or_else(|| {
        let known: BTreeSet<_> = PlateType::of(parameters).map(PlateType::number).collect();
        let known: Vec<_> = known.iter().map(i32::to_string).collect();
        error!(Unsupported, "type {number} is not supported; types {} are", known.join(", "))
            .at(keys::PLATE_TYPE)
    })
}

/// Turns a plate's channel numbers, which count from 1, into indexes.
fn channel_indexes(numbers: &[usize], kind: &PlateType, in_file: usize) -> Result<Vec<usize>> {
    let Some(numbers) = numbers.get(..kind.channels) else {
        return Err(error!(
            Damaged,
            "lacks the {} channels of a type {} plate", kind.channels, kind.number
        ));
    };
    if let Some(number) = numbers.iter().find(|number| !(1..=in_file).contains(number)) {
        return Err(error!(Damaged, "names channel {number}, but the file has {in_file} channels"));
    }
    Ok(numbers.iter().map(|number| number - 1).collect())
}

fn matrix(parameters: &Parameters, plate: usize, rows: usize, columns: usize) -> Result<Vec<f64>> {
    let is_usable = |cells: &Vec<f64>| {
        cells.iter().all(|cell| cell.is_finite()) && cells.iter().any(|&cell| cell != 0.0)
    };
    let matrix = parameters
        .get::<Calibrations>(keys::PLATE_CAL_MATRIX)?
        .of(plate, rows, columns)
        .filter(is_usable);
    matrix.ok_or_else(|| {
        error!(Damaged, "has no {rows}x{columns} matrix for this plate").at(keys::PLATE_CAL_MATRIX)
    })
}

/// A plate's ORIGIN, with the signs that its formula expects.
fn origin(
    parameters: &Parameters,
    plate: usize,
    meaning: Origin,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vector> {
    let stored = parameters.get::<PerPlate<3>>(keys::PLATE_ORIGIN).and_then(|origins| {
        let origin =
            origins.of(plate).filter(|origin| origin.iter().all(|number| number.is_finite()));
        origin.ok_or_else(|| {
            error!(Damaged, "lacks the three numbers of this plate").at(keys::PLATE_ORIGIN)
        })
    });
    let number = plate + 1;
    // Every plate gets the same words, so that a file's notes can be merged into one.
    let sign_note =
        finding!(PlateOrigin, "has the wrong sign, as many labs store it; the sign is corrected")
            .at(keys::PLATE_ORIGIN);
    match (meaning, stored) {
        (Origin::Unchecked, stored) => Ok(stored.unwrap_or_default()),
        (Origin::ToSurface, Ok(stored)) if stored[2] > 0.0 => {
            // Old AMTI sheets give the vector from the surface to the sensors, and labs copied it.
            diagnostics.push(sign_note);
            Ok(scaled(stored, -1.0))
        }
        (Origin::Distances, Ok([a, b, depth])) => {
            // Only the sizes are used. Reversing a and b along with the depth would mirror the
            // centre of pressure.
            if depth > 0.0 || a < 0.0 || b < 0.0 {
                diagnostics.push(sign_note);
            }
            if a == 0.0 || b == 0.0 {
                diagnostics.push(
                    finding!(
                        PlateUnusable,
                        "plate {number} has no sensor distances, so only its force is known"
                    )
                    .at(keys::PLATE_ORIGIN),
                );
                return Ok([f64::NAN, f64::NAN, depth.abs()]);
            }
            Ok([a, b, depth].map(f64::abs))
        }
        (_, stored) => stored,
    }
}

/// The diagnostic for a plate that cannot be used.
pub(crate) fn unusable_plate(error: &crate::Error) -> Diagnostic {
    match error.kind() {
        ErrorKind::Unsupported => finding!(PlateType, "{}", error.message()),
        _ => finding!(PlateUnusable, "{}", error.message()),
    }
    .at(error.place().unwrap_or(keys::FORCE_PLATFORM))
}

//! Making plates from the FORCE_PLATFORM group, each with its own error.

use super::parameters::{Calibrations, Channels, Corners, PerPlate, baseline_frames};
use super::plate_type::Origin;
use super::{ForcePlate, PlateType};
use crate::geometry::{Vector, add, cross, length, scaled, sub, unit};
use crate::parameters::Parameters;
use crate::report::{error, finding};
use crate::trial::length_unit;
use crate::{Diagnostic, Error, ErrorKind, Result};

/// No dimension can count more plates.
const MOST_PLATES: usize = 255;

impl ForcePlate {
    pub(crate) fn all(
        parameters: &Parameters,
        own_types: &[PlateType],
        channels: usize,
    ) -> Vec<Result<Self>> {
        let count = parameters
            .find("FORCE_PLATFORM:USED")
            .map_or(Ok(Vec::new()), |used| used.read::<Vec<usize>>());
        let plates = match count.map(|count| count.first().copied().unwrap_or(0)) {
            Ok(plates @ 0..=MOST_PLATES) => plates,
            Ok(plates) => {
                return vec![Err(error!(
                    Limit,
                    "{plates} plates, but the format can describe at most {MOST_PLATES}"
                )
                .at("FORCE_PLATFORM:USED"))];
            }
            Err(error) => return vec![Err(error)],
        };
        let named = |index: usize, error: Error| {
            let key = error.place().map(|key| format!("{key}: ")).unwrap_or_default();
            Error::new(error.kind(), format!("{key}{}", error.message()))
                .at(format_args!("force plate {}", index + 1))
        };
        (0..plates)
            .map(|index| {
                Self::one(parameters, own_types, index, plates, channels)
                    .map_err(|error| named(index, error))
            })
            .collect()
    }

    fn one(
        parameters: &Parameters,
        own_types: &[PlateType],
        index: usize,
        plates: usize,
        channels_in_file: usize,
    ) -> Result<Self> {
        const TYPE: &str = "FORCE_PLATFORM:TYPE";
        const CHANNEL: &str = "FORCE_PLATFORM:CHANNEL";
        const CORNERS: &str = "FORCE_PLATFORM:CORNERS";
        let type_number = *parameters
            .get::<Vec<i32>>(TYPE)?
            .get(index)
            .ok_or_else(|| error!(Damaged, "has no type for it").at(TYPE))?;
        let kind = PlateType::find(type_number, own_types).ok_or_else(|| {
            let known: Vec<_> = PlateType::all()
                .iter()
                .chain(own_types)
                .map(|kind| kind.number.to_string())
                .collect();
            error!(
                Unsupported,
                "type {type_number} is not supported; types {} are",
                known.join(", ")
            )
            .at(TYPE)
        })?;

        let numbers = parameters.get::<Channels>(CHANNEL)?;
        let numbers = numbers.of(index, plates).get(..kind.channels);
        let numbers = numbers.ok_or_else(|| {
            error!(Damaged, "lacks the {} channels of a type {type_number} plate", kind.channels)
                .at(CHANNEL)
        })?;
        if let Some(number) = numbers.iter().find(|number| !(1..=channels_in_file).contains(number))
        {
            return Err(error!(
                Damaged,
                "names channel {number}, but the file has {channels_in_file} channels"
            )
            .at(CHANNEL));
        }

        let corners = parameters
            .get::<Corners>(CORNERS)?
            .of(index)
            .ok_or_else(|| error!(Damaged, "has no corners for it").at(CORNERS))?;
        let axes = axes_of(corners).ok_or_else(|| {
            error!(Damaged, "its corners are not those of a rectangle").at(CORNERS)
        })?;
        let (length_unit, assumption) = length_unit(parameters);
        let matrix = kind
            .calibrated
            .map(|rows| matrix(parameters, index, rows, kind.channels))
            .transpose()?;
        let mut diagnostics = Vec::from_iter(assumption);
        let origin = origin(parameters, index, kind.origin, &mut diagnostics)?;
        let polynomial = parameters
            .find("FORCE_PLATFORM:FPCOPPOLY")
            .filter(|_| kind.origin == Origin::Distances);
        let polynomial = polynomial.map(|list| list.read::<PerPlate<12>>()).transpose()?;
        Ok(Self {
            number: index + 1,
            kind,
            corners,
            centre: scaled(corners.into_iter().fold([0.0; 3], add), 0.25),
            axes,
            channels: numbers.iter().map(|number| number - 1).collect(),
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

fn matrix(parameters: &Parameters, plate: usize, rows: usize, columns: usize) -> Result<Vec<f64>> {
    const KEY: &str = "FORCE_PLATFORM:CAL_MATRIX";
    let is_usable = |cells: &Vec<f64>| {
        cells.iter().all(|cell| cell.is_finite()) && cells.iter().any(|&cell| cell != 0.0)
    };
    let matrix = parameters.get::<Calibrations>(KEY)?.of(plate, rows, columns).filter(is_usable);
    matrix.ok_or_else(|| error!(Damaged, "has no {rows}x{columns} matrix for it").at(KEY))
}

/// A plate's ORIGIN, with the signs that its formula expects.
fn origin(
    parameters: &Parameters,
    plate: usize,
    meaning: Origin,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vector> {
    const KEY: &str = "FORCE_PLATFORM:ORIGIN";
    let stored = parameters.get::<PerPlate<3>>(KEY).and_then(|origins| {
        let origin =
            origins.of(plate).filter(|origin| origin.iter().all(|number| number.is_finite()));
        origin.ok_or_else(|| error!(Damaged, "has no three numbers for it").at(KEY))
    });
    let number = plate + 1;
    let mut note = |correction| {
        diagnostics.push(
            finding!(PlateOrigin, "plate {number}'s origin has the wrong sign; {correction}")
                .at(KEY),
        )
    };
    match (meaning, stored) {
        (Origin::Unchecked, stored) => Ok(stored.unwrap_or_default()),
        (Origin::ToSurface, Ok(stored)) if stored[2] > 0.0 => {
            // Old AMTI sheets give the vector from the surface to the sensors, and labs copied it.
            note("the whole vector is reversed");
            Ok(scaled(stored, -1.0))
        }
        (Origin::Distances, Ok([a, b, depth])) => {
            // Reversing the distances with the depth would mirror the centre of pressure.
            if depth > 0.0 || a < 0.0 || b < 0.0 {
                note("the sensor distances are taken as positive and the depth as negative");
            }
            if a == 0.0 || b == 0.0 {
                diagnostics.push(
                    finding!(
                        PlateUnusable,
                        "plate {number} has no sensor distances, so only its force is known"
                    )
                    .at(KEY),
                );
                return Ok([f64::NAN, f64::NAN, depth.abs()]);
            }
            Ok([a, b, depth].map(f64::abs))
        }
        (_, stored) => stored,
    }
}

/// The corners of each plate that has a rectangle of them, whatever its type and channels.
pub(crate) fn plate_corners(parameters: &Parameters) -> Vec<[Vector; 4]> {
    let plates = parameters.count("FORCE_PLATFORM:USED").unwrap_or(0) as usize;
    let Ok(corners) = parameters.get::<Corners>("FORCE_PLATFORM:CORNERS") else {
        return Vec::new();
    };
    (0..plates)
        .map_while(|plate| corners.of(plate))
        .filter(|&corners| axes_of(corners).is_some())
        .collect()
}

/// Measured corners are never quite square, so x follows one edge and the others follow from it.
fn axes_of([first, second, third, fourth]: [Vector; 4]) -> Option<[Vector; 3]> {
    let (along_x, along_y) = (sub(first, second), sub(first, fourth));
    let (x, normal) = (unit(along_x), cross(unit(along_x), unit(along_y)));
    let misfit = length(sub(add(first, third), add(second, fourth)));
    let is_rectangle = length(normal) > 0.9 && misfit < 0.5 * length(along_x).min(length(along_y));
    is_rectangle.then(|| [x, cross(unit(normal), x), unit(normal)])
}

/// Each plate's number with the index of each channel that it uses.
pub(crate) fn plate_channels(
    parameters: &Parameters,
    own_types: &[PlateType],
) -> Vec<(usize, usize)> {
    let plates = parameters.get::<u16>("FORCE_PLATFORM:USED").map_or(0, usize::from);
    let Ok(channels) = parameters.get::<Channels>("FORCE_PLATFORM:CHANNEL") else {
        return Vec::new();
    };
    let types: Vec<i32> = parameters.get("FORCE_PLATFORM:TYPE").unwrap_or_default();
    let used = |plate: usize| {
        let count = types
            .get(plate)
            .and_then(|&number| PlateType::find(number, own_types))
            .map_or(usize::MAX, |kind| kind.channels);
        channels
            .of(plate, plates)
            .iter()
            .take(count)
            .filter_map(move |number| Some((plate + 1, number.checked_sub(1)?)))
    };
    (0..plates).flat_map(used).collect()
}

/// The diagnostic for a plate that cannot be used.
pub(crate) fn unusable_plate(error: &crate::Error) -> Diagnostic {
    match error.kind() {
        ErrorKind::Unsupported => finding!(PlateType, "{}", error.message()),
        _ => finding!(PlateUnusable, "{}", error.message()),
    }
    .at(error.place().unwrap_or("FORCE_PLATFORM"))
}

//! Making plates from the FORCE_PLATFORM group, each with its own error.

use super::ForcePlate;
use super::parameters::{Channels, Corners, baseline_frames};
use super::types::{self, MOST_CHANNELS, Setup};
use crate::geometry::{Vector, add, cross, length, scaled, sub, unit};
use crate::parameters::Parameters;
use crate::report::{error, finding};
use crate::trial::length_unit;
use crate::{Diagnostic, Error, ErrorKind, Result};

/// No dimension can count more plates.
const MOST_PLATES: usize = 255;

impl ForcePlate {
    pub(crate) fn all(parameters: &Parameters, channels: usize) -> Vec<Result<Self>> {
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
                Self::one(parameters, index, plates, channels).map_err(|error| named(index, error))
            })
            .collect()
    }

    fn one(
        parameters: &Parameters,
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
        let kind = types::find(type_number).ok_or_else(|| {
            error!(Unsupported, "type {type_number} is not supported; types 1 to 4 are").at(TYPE)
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
        let mut setup = Setup {
            parameters,
            index,
            diagnostics: assumption.into_iter().collect(),
            polynomial: None,
            positions: &[],
        };
        let sensor = (kind.sensor)(&mut setup)?;
        Ok(Self {
            number: index + 1,
            type_number,
            corners,
            centre: scaled(corners.into_iter().fold([0.0; 3], add), 0.25),
            axes,
            channels: numbers.iter().map(|number| number - 1).collect(),
            sensor,
            polynomial: setup.polynomial,
            position_channels: setup.positions,
            length_unit,
            baseline_frames: baseline_frames(parameters),
            baseline: [0.0; MOST_CHANNELS],
            sign: 1.0,
            threshold: Self::DEFAULT_THRESHOLD,
            diagnostics: setup.diagnostics,
        })
    }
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
pub(crate) fn plate_channels(parameters: &Parameters) -> Vec<(usize, usize)> {
    let plates = parameters.get::<u16>("FORCE_PLATFORM:USED").map_or(0, usize::from);
    let Ok(channels) = parameters.get::<Channels>("FORCE_PLATFORM:CHANNEL") else {
        return Vec::new();
    };
    let types: Vec<i32> = parameters.get("FORCE_PLATFORM:TYPE").unwrap_or_default();
    let used = |plate: usize| {
        let count = types
            .get(plate)
            .and_then(|&number| types::find(number))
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

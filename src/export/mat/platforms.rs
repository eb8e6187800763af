//! `platforms`: each force plate's geometry, and its reaction in each analog sample.

use super::level5::Array;
use crate::data::{Layout, Samples};
use crate::export::plate_options::PlateOptions;
use crate::geometry::{LengthUnit, Vector, scaled};
use crate::parameters::{self, keys};
use crate::trial::{
    ContactFinder, Feet, ForcePlate, Reaction, StoredPlate, length_unit, unusable_plate,
};
use crate::{C3d, Diagnostic, Result};

const FIELDS: [&str; 10] = [
    "unit_force",
    "unit_moment",
    "unit_position",
    "cal_matrix",
    "corners",
    "origin",
    "force",
    "moment",
    "center_of_pressure",
    "Tz",
];
const UNKNOWN: Vector = [f64::NAN; 3];

pub(super) struct Platforms {
    unit: LengthUnit,
    calibrations: Option<parameters::Array<f64>>,
    stored: Vec<StoredPlate>,
    /// A plate that cannot be used keeps its place, since scripts choose plates by number.
    plates: Vec<Result<ForcePlate>>,
}

impl Platforms {
    pub(super) fn of(c3d: &C3d<'_>, options: PlateOptions) -> Result<Self> {
        let parameters = c3d.parameters();
        let mut plates = Vec::new();
        for plate in c3d.force_plates() {
            plates.push(match plate {
                Ok(plate) => Ok(options.applied_to(plate, c3d)?),
                unusable => unusable,
            });
        }
        Ok(Self {
            unit: length_unit(parameters).0,
            calibrations: parameters.readable(keys::PLATE_CAL_MATRIX),
            stored: StoredPlate::all(parameters),
            plates,
        })
    }

    /// How many numbers each frame adds to [`structures`](Self::structures).
    pub(super) fn numbers_per_frame(&self, layout: &Layout) -> u64 {
        let per_sample = 4 * 3 * self.stored.len() as u64;
        if layout.channels == 0 { 0 } else { per_sample * layout.analog_per_frame as u64 }
    }

    /// What was corrected or assumed for the plates, and warnings of implausible loads, such as a
    /// plate that pulls on the subject.
    pub(super) fn diagnostics(&self, samples: &Samples) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        for plate in &self.plates {
            match plate {
                Ok(plate) => {
                    for note in plate.diagnostics() {
                        if !diagnostics.contains(note) {
                            diagnostics.push(note.clone());
                        }
                    }
                }
                Err(error) => diagnostics.push(unusable_plate(error)),
            }
        }
        let usable: Vec<_> = self.plates.iter().flatten().cloned().collect();
        let feet = Feet::by_name(samples.points().info());
        let threshold = ContactFinder::DEFAULT_THRESHOLD;
        let mut finder = ContactFinder::new(*samples.layout(), &usable, &feet, threshold);
        for frame in samples.frames() {
            finder.see(&frame);
        }
        diagnostics.extend(finder.finish().plate_faults);
        diagnostics
    }

    pub(super) fn structures<'a>(&'a self, samples: &'a Samples) -> Array<'a> {
        let mut structs = Vec::new();
        for (stored, plate) in self.stored.iter().zip(&self.plates) {
            let plate = plate.as_ref().ok();
            let corners = stored.corners.unwrap_or([UNKNOWN; 4]);
            structs.push([
                Array::text("N"),
                Array::text(&format!("N{}", self.unit)),
                Array::text(&self.unit.to_string()),
                self.calibration(stored),
                Array::doubles(&[3, 4], corners.into_iter().flatten()),
                Array::doubles(&[3], origin(stored)),
                vectors(plate, samples, |reaction| Some(reaction.force())),
                vectors(plate, samples, |reaction| Some(reaction.moment())),
                vectors(plate, samples, Reaction::centre_of_pressure),
                vectors(plate, samples, Reaction::free_moment),
            ]);
        }
        Array::structures(FIELDS, structs)
    }

    /// The plate's matrix in `CAL_MATRIX`, even if the plate's type does not use one. If the file
    /// has no matrix for the plate, this is 6 x 6 zeros.
    fn calibration(&self, stored: &StoredPlate) -> Array<'_> {
        if let Some(all) = &self.calibrations
            && let [rows, columns, ..] = *all.dimensions()
            && let Some(cells) =
                all.elements().chunks((rows * columns).max(1)).nth(stored.number - 1)
        {
            return Array::doubles(&[rows, columns], cells.iter().copied());
        }
        Array::doubles(&[6, 6], [0.0; 36])
    }
}

/// The stored origin as ezc3d shows it: if its z is positive, all three coordinates are negated.
fn origin(stored: &StoredPlate) -> Vector {
    let origin = stored.origin.unwrap_or(UNKNOWN);
    if origin[2] > 0.0 { scaled(origin, -1.0) } else { origin }
}

/// A 3 x samples array with one vector of the plate's reaction, such as its force. It is NaN where
/// that vector is not defined, and throughout if there is no usable `plate`.
fn vectors<'a>(
    plate: Option<&'a ForcePlate>,
    samples: &'a Samples,
    vector_of: fn(&Reaction) -> Option<Vector>,
) -> Array<'a> {
    let analog = samples.analog().samples();
    let dimensions = [3, analog.len()];
    let in_sample =
        move |sample| plate.and_then(|plate| vector_of(&plate.reaction(sample))).unwrap_or(UNKNOWN);
    Array::doubles(&dimensions, analog.flat_map(in_sample))
}

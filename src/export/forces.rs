//! The force plates as the columns of a table.

use super::names::load_column_stems;
use super::rows::{Columns, Heading, RowSource};
use super::space::SpaceChange;
use super::{Export, Format};
use crate::data::Frame;
use crate::report::{error, finding};
use crate::trial::{ContactFinder, Feet, ForcePlate, LengthUnit, Reaction, unusable_plate};
use crate::{Diagnostic, Result};

struct ForceRows {
    /// In NPY a plate is found by its index, so an unusable plate keeps its place as `None`.
    plates: Vec<Option<ForcePlate>>,
    /// Compares the loads with physics and with the feet.
    finder: ContactFinder,
    channels: usize,
    space: SpaceChange,
    format: Format,
    /// How many forces were not a number, and were written to MOT as zero.
    zeroed: u64,
}

pub(super) fn columns(export: &Export<'_>, format: Format) -> Result<Columns> {
    let unit = match (format, export.length_unit) {
        (Format::Mot, None | Some(LengthUnit::Metres)) => Some(LengthUnit::Metres),
        (Format::Mot, Some(unit)) => {
            return Err(error!(
                Invalid,
                "OpenSim reads MOT in metres, so it cannot be written in {unit}"
            ));
        }
        (_, unit) => unit,
    };
    let (space, _) = SpaceChange::new(export, unit);
    let mut plates = Vec::new();
    let mut headings = Vec::new();
    let mut diagnostics = Vec::new();
    for plate in chosen_plates(export)? {
        match plate {
            Ok(plate) => {
                let plate = export.plates.applied_to(plate, export.c3d)?;
                for note in plate.diagnostics() {
                    if !diagnostics.contains(note) {
                        diagnostics.push(note.clone());
                    }
                }
                headings.extend(plate_headings(plate.number(), format, space.unit));
                plates.push(Some(plate));
            }
            Err(error) => {
                diagnostics.push(unusable_plate(&error));
                if format == Format::Npy {
                    plates.push(None);
                }
            }
        }
    }
    let layout = export.c3d.layout();
    let shape = vec![plates.len(), 9];
    let usable: Vec<_> = plates.iter().flatten().cloned().collect();
    let feet = Feet::by_name(&export.c3d.points());
    let finder = ContactFinder::new(layout, &usable, &feet, ContactFinder::DEFAULT_THRESHOLD);
    let rows = ForceRows { plates, finder, channels: layout.channels, space, format, zeroed: 0 };
    Ok(Columns {
        headings,
        shape,
        rows_per_frame: layout.analog_per_frame,
        rows: Box::new(rows),
        diagnostics,
    })
}

/// The plates that the user chose, or else all. Fails unless at least one is usable.
fn chosen_plates(export: &Export<'_>) -> Result<Vec<Result<ForcePlate>>> {
    let mut plates = export.c3d.force_plates();
    if let Some(picks) = &export.labels {
        let numbers: Vec<_> = (1..=plates.len()).map(|number| number.to_string()).collect();
        let indexes =
            picks.iter().map(|pick| pick.among("force plate", numbers.iter().map(String::as_str)));
        plates.clear();
        for index in indexes {
            // A plate that was chosen by its number must be usable.
            let plate = export.c3d.force_plates().swap_remove(index?)?;
            plates.push(Ok(plate));
        }
    }
    if plates.iter().any(Result::is_ok) {
        return Ok(plates);
    }
    Err(plates
        .into_iter()
        .find_map(Result::err)
        .unwrap_or_else(|| error!(NotFound, "there are no force plates to export")))
}

fn plate_headings(plate: usize, format: Format, length: LengthUnit) -> Vec<Heading> {
    let moment = format!("N{length}");
    let (vectors, axes) = match format {
        Format::Mot => (load_column_stems(plate).to_vec(), ["x", "y", "z"]),
        _ => (
            ["force", "cop", "free_moment", "moment"]
                .map(|what| format!("plate{plate}_{what}_"))
                .to_vec(),
            ["X", "Y", "Z"],
        ),
    };
    let units = ["N".into(), length.to_string(), moment.clone(), moment];
    vectors
        .iter()
        .zip(units)
        .flat_map(|(stem, unit)| {
            axes.map(|axis| Heading { name: format!("{stem}{axis}"), unit: unit.clone() })
        })
        .collect()
}

impl RowSource for ForceRows {
    fn fill(&mut self, frame: &Frame<'_>, sample: usize, row: &mut Vec<f32>) {
        if sample == 0 {
            self.finder.see(frame);
        }
        let sample = &frame.analog()[sample * self.channels..][..self.channels];
        let space = &self.space;
        for plate in &self.plates {
            let Some(plate) = plate else {
                row.extend([f32::NAN; 9]);
                continue;
            };
            let reaction = plate.reaction(sample);
            if self.format == Format::Mot {
                self.zeroed += u64::from(!is_finite(&space.direction(reaction.force())));
                row.extend(external_load(plate, &reaction, space).as_flattened());
                continue;
            }
            let or_nan =
                |vector: Option<_>| vector.map_or([f32::NAN; 3], |vector| space.length(vector));
            row.extend(
                [
                    space.direction(reaction.force()),
                    or_nan(reaction.centre_of_pressure()),
                    or_nan(reaction.free_moment()),
                ]
                .as_flattened(),
            );
            if self.format == Format::Csv {
                row.extend(space.length(reaction.moment()));
            }
        }
    }

    fn diagnostics(self: Box<Self>) -> Vec<Diagnostic> {
        let implausible = self.finder.finish().plate_faults.into_iter();
        let zeroed = finding!(
            SamplesMissing,
            "{} plate samples are not numbers; they are written as no load",
            self.zeroed
        );
        implausible.chain((self.zeroed > 0).then_some(zeroed)).collect()
    }
}

fn is_finite(vector: &[f32; 3]) -> bool {
    vector.iter().all(|component| component.is_finite())
}

/// The force, its point and the torque for a row of MOT, which cannot hold NaN.
fn external_load(plate: &ForcePlate, reaction: &Reaction, space: &SpaceChange) -> [[f32; 3]; 3] {
    let (point, torque) = plate.point_and_torque(reaction);
    let or = |vector: [f32; 3], fallback| Some(vector).filter(is_finite).unwrap_or(fallback);
    [
        or(space.direction(reaction.force()), [0.0; 3]),
        or(space.length(point), space.length(plate.centre())),
        or(space.length(torque), [0.0; 3]),
    ]
}

//! The methods of `File` that export tables, MAT-files, OpenSim's files and the plot.

use std::ops::Range;
use std::path::PathBuf;

use nom_c3d::export::{Content, Export, Format, OpenSim, Plot};
use nom_c3d::trial::Contact;
use nom_c3d::{C3d, Result};
use pyo3::prelude::*;

use crate::file::{Choice, File, Frames, bounds};
use crate::report::{parse_variant, warn_of_unusable_plate};

/// The options that all the exports share.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Options {
    y_up: Option<String>,
    forward: Option<(String, String)>,
    /// The numbers of the plates on which contacts are found.
    plates: Option<Vec<usize>>,
    threshold: Option<f64>,
    remove_baseline: bool,
    reverse_forces: bool,
    zeros_as_gaps: bool,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Target {
    path: PathBuf,
    format: Option<String>,
    bom: bool,
}

/// Applies `Options` to an `Export` or an `OpenSim`. It is a macro because the two have methods of
/// the same names, but no common trait.
macro_rules! with_options {
    ($export:expr, $options:expr) => {{
        let mut export = $export;
        let options = $options;
        if let Some(newtons) = options.threshold {
            export = export.force_threshold(newtons);
        }
        if options.remove_baseline {
            export = export.remove_baseline();
        }
        if options.reverse_forces {
            export = export.reverse_forces();
        }
        if options.zeros_as_gaps { export.zeros_as_gaps() } else { export }
    }};
}

type Times = (f64, f64);
/// The fields of Python's class `Contact`, in their order.
type ContactFields = (usize, Times, String, Option<bool>, Option<Times>, Option<Times>);

fn opensim<'a>(
    c3d: &'a C3d<'a>,
    [left, right]: [Vec<Choice>; 2],
    options: &Options,
) -> Result<OpenSim<'a>> {
    // Only `save` uses the vertical, and `export_opensim` always passes it.
    let vertical = options.y_up.as_deref().unwrap_or("z").parse()?;
    let mut export = OpenSim::new(c3d, vertical).feet(left, right);
    if let Some((_, forward)) = &options.forward {
        export = export.forward(forward.parse()?);
    }
    if let Some(numbers) = &options.plates {
        export = export.plates(numbers.iter().copied());
    }
    Ok(with_options!(export, options))
}

#[pymethods]
impl File {
    fn export(
        &self,
        py: Python<'_>,
        target: Target,
        content: &str,
        part: (Frames, Option<Vec<Choice>>),
        units: Option<&str>,
        options: Options,
    ) -> PyResult<()> {
        use Content::{Analog, Events, Forces, Points, Rotations, Trial};
        let warnings = self.query_samples(py, |c3d| {
            let content =
                parse_variant(&[Points, Analog, Rotations, Events, Forces, Trial], content)?;
            let (frames, labels) = part;
            self.refuse_to_overwrite(&target.path)?;
            let mut export = Export::new(c3d, content).frames(bounds(frames));
            if let Some(labels) = labels {
                export = export.labels(labels);
            }
            if target.bom {
                export = export.byte_order_mark();
            }
            if let Some(unit) = units {
                export = export.length_unit(unit.parse()?);
            }
            if let Some(vertical) = &options.y_up {
                export = export.y_up(vertical.parse()?);
            }
            if let Some((vertical, forward)) = &options.forward {
                export = export.forward(vertical.parse()?, forward.parse()?);
            }
            let export = with_options!(export, &options);
            match &target.format {
                Some(name) => {
                    let formats = [Format::Csv, Format::Npy, Format::Trc, Format::Mot, Format::Mat];
                    export.save_as(parse_variant(&formats, name)?, &target.path)
                }
                None => export.save(&target.path),
            }
        })?;
        self.warn(py, &warnings)
    }

    fn export_opensim(
        &self,
        py: Python<'_>,
        place: (PathBuf, String),
        feet: [Vec<Choice>; 2],
        bodies: [String; 2],
        options: Options,
    ) -> PyResult<Vec<PathBuf>> {
        let [left_body, right_body] = bodies;
        let (folder, name) = place;
        let files = self.query_samples(py, |c3d| {
            opensim(c3d, feet, &options)?.bodies(left_body, right_body).save(folder, &name)
        })?;
        self.warn(py, files.diagnostics())?;
        Ok(files.paths().into())
    }

    fn contacts(
        &self,
        py: Python<'_>,
        feet: [Vec<Choice>; 2],
        options: Options,
    ) -> PyResult<Vec<ContactFields>> {
        let contacts = self.query_samples(py, |c3d| opensim(c3d, feet, &options)?.contacts())?;
        if options.plates.is_none() {
            for plate in self.query(py, |c3d| Ok(c3d.force_plates()))? {
                if let Err(error) = plate {
                    warn_of_unusable_plate(py, &error)?;
                }
            }
        }
        let ends = |times: Range<f64>| (times.start, times.end);
        let fields = |contact: &Contact| {
            let foot = format!("{:?}", contact.foot()).to_lowercase();
            (
                contact.plate(),
                ends(contact.times()),
                foot,
                contact.is_clean(),
                contact.off_plate().map(ends),
                contact.second_foot().map(ends),
            )
        };
        Ok(contacts.iter().map(fields).collect())
    }

    fn plot(
        &self,
        py: Python<'_>,
        path: PathBuf,
        frames: Frames,
        labels: Vec<String>,
        feet: [Vec<Choice>; 2],
        options: Options,
    ) -> PyResult<()> {
        let warnings = self.query_samples(py, |c3d| {
            self.refuse_to_overwrite(&path)?;
            let plot = Plot::new(c3d).frames(bounds(frames)).labels(labels);
            let plot = plot.contacts_as(&opensim(c3d, feet, &options)?);
            if options.zeros_as_gaps { plot.zeros_as_gaps().save(path) } else { plot.save(path) }
        })?;
        self.warn(py, &warnings)
    }
}

//! Tables, the plot and OpenSim's files.

use std::path::PathBuf;

use nom_c3d::export::{Content, Export, OpenSim, Plot};
use pyo3::prelude::*;

use crate::file::{Choice, File, Frames, bounds};
use crate::report::named;

/// What tables and OpenSim's files share.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Options {
    y_up: Option<String>,
    forward: Option<(String, String)>,
    threshold: Option<f64>,
    remove_baseline: bool,
    reverse_forces: bool,
    zeros_as_gaps: bool,
}

/// Sets the options that `Export` and `OpenSim` spell alike.
macro_rules! with_switches {
    ($export:expr, $options:expr) => {{
        let (mut export, options) = ($export, $options);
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

#[pymethods]
impl File {
    fn export(
        &self,
        py: Python<'_>,
        path: PathBuf,
        content: &str,
        part: (Frames, Option<Vec<Choice>>),
        units: Option<&str>,
        options: Options,
    ) -> PyResult<()> {
        use Content::{Analog, Events, Forces, Points, Rotations};
        let warnings = self.look(py, |c3d| {
            let content = named(&[Points, Analog, Rotations, Events, Forces], content)?;
            let (frames, labels) = part;
            let mut export = labels
                .into_iter()
                .fold(Export::new(c3d, content).frames(bounds(frames)), Export::labels);
            if let Some(unit) = units {
                export = export.length_unit(unit.parse()?);
            }
            if let Some(vertical) = &options.y_up {
                export = export.y_up(vertical.parse()?);
            }
            if let Some((vertical, forward)) = &options.forward {
                export = export.forward(vertical.parse()?, forward.parse()?);
            }
            with_switches!(export, &options).save(path)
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
        let files = self.look(py, |c3d| {
            let ([left, right], [left_body, right_body]) = (feet, bodies);
            let vertical = options.y_up.as_deref().unwrap_or_default().parse()?;
            let mut export =
                OpenSim::new(c3d, vertical).feet(left, right).bodies(left_body, right_body);
            if let Some((_, forward)) = &options.forward {
                export = export.forward(forward.parse()?);
            }
            with_switches!(export, &options).save(place.0, &place.1)
        })?;
        self.warn(py, files.diagnostics())?;
        Ok(files.paths().into())
    }

    fn plot(
        &self,
        py: Python<'_>,
        path: PathBuf,
        frames: Frames,
        labels: Option<Vec<String>>,
    ) -> PyResult<()> {
        let warnings = self.look(py, |c3d| {
            labels.into_iter().fold(Plot::new(c3d).frames(bounds(frames)), Plot::labels).save(path)
        })?;
        self.warn(py, &warnings)
    }
}

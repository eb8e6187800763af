//! What changes a trial.

use std::collections::BTreeMap;

use nom_c3d::trial::Event;
use nom_c3d::{C3d, ErrorKind, Processor, Result, Rounding, Storage, Transform};
use pyo3::prelude::*;

use crate::create::{Column, Given, channel_info, copied, point_info};
use crate::file::{Choice, File, Frames, bounds};
use crate::report::named;

/// The largest change to a position, to a residual, to each channel, and to each kind of point.
type Rounded = (f32, f32, Vec<f32>, BTreeMap<String, f32>);

fn rounded(rounding: Rounding, c3d: &C3d<'_>) -> Rounded {
    let mut kinds = BTreeMap::new();
    for point in c3d.points() {
        kinds.insert(point.kind().to_string(), rounding.of_kind(point.kind()));
    }
    (rounding.positions(), rounding.residuals(), rounding.channels().into(), kinds)
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Changes {
    units: Option<String>,
    y_up: Option<String>,
    forward: Option<(String, String)>,
    first_frame: Option<u32>,
    shift_events: f64,
    subject: Option<String>,
    strip_prefix: bool,
    prefix: Option<String>,
    rename: BTreeMap<String, String>,
}

impl Changes {
    fn apply_to(self, c3d: &mut C3d<'_>) -> Result<()> {
        // Without their prefixes, two subjects' points can have the same label.
        let may_clash = self.strip_prefix && self.subject.is_none();
        c3d.transform(&self.transform()?).map_err(|error| match error.kind() {
            ErrorKind::Ambiguous if may_clash => error.followed_by(" (subject=)"),
            _ => error,
        })
    }

    fn transform(self) -> Result<Transform> {
        let mut all = Transform::new().shift_events(self.shift_events).rename(self.rename);
        if let Some(unit) = self.units {
            all = all.length_unit(unit.parse()?);
        }
        if let Some(vertical) = self.y_up {
            all = all.y_up(vertical.parse()?);
        }
        if let Some((vertical, forward)) = self.forward {
            all = all.forward(vertical.parse()?, forward.parse()?);
        }
        if let Some(number) = self.first_frame {
            all = all.first_frame(number);
        }
        if let Some(subject) = self.subject {
            all = all.subject(subject);
        }
        if let Some(prefix) = self.prefix {
            all = all.add_prefix(prefix);
        }
        Ok(if self.strip_prefix { all.strip_prefixes() } else { all })
    }
}

#[pymethods]
impl File {
    fn overwrite(
        &self,
        py: Python<'_>,
        given: Given,
        force: bool,
        exact: bool,
    ) -> PyResult<Rounded> {
        let arrays = if exact { given.arrays().exact() } else { given.arrays() };
        self.change(py, force, |c3d| Ok(rounded(c3d.overwrite(arrays)?, c3d)))
    }

    fn add_column(
        &self,
        py: Python<'_>,
        is_point: bool,
        column: Column,
        #[pyo3(from_py_with = copied)] values: Vec<f32>,
        force: bool,
    ) -> PyResult<Rounded> {
        self.change(py, force, |c3d| {
            let rounding = match is_point {
                true => c3d.add_point(point_info(column)?, values.as_chunks().0)?,
                false => c3d.add_channel(channel_info(column), &values)?,
            };
            Ok(rounded(rounding, c3d))
        })
    }

    fn rename_column(
        &self,
        py: Python<'_>,
        is_point: bool,
        old: Choice,
        new: &str,
        force: bool,
    ) -> PyResult<()> {
        self.change(py, force, |c3d| {
            if is_point { c3d.rename_point(old, new) } else { c3d.rename_channel(old, new) }
        })
    }

    fn remove_columns(
        &self,
        py: Python<'_>,
        is_point: bool,
        chosen: Vec<Choice>,
        force: bool,
    ) -> PyResult<()> {
        self.change(py, force, |c3d| {
            if is_point { c3d.remove_points(chosen) } else { c3d.remove_channels(chosen) }
        })
    }

    fn add_event(
        &self,
        py: Python<'_>,
        time: f64,
        texts: [String; 4],
        force: bool,
    ) -> PyResult<()> {
        let [label, context, subject, description] = texts;
        let event = Event::new(time, label)
            .with_context(context)
            .with_subject(subject)
            .with_description(description);
        self.change(py, force, |c3d| c3d.add_event(&event))
    }

    /// `indexes` count in the order of `events`.
    fn remove_events(&self, py: Python<'_>, indexes: Vec<usize>, force: bool) -> PyResult<usize> {
        self.change(py, force, |c3d| {
            let all = c3d.events();
            let unwanted: Vec<_> = indexes.iter().filter_map(|&index| all.get(index)).collect();
            c3d.remove_events(|event| unwanted.contains(&event))
        })
    }

    fn crop(&self, py: Python<'_>, frames: Frames, force: bool) -> PyResult<()> {
        // What it returns is among the file's warnings too.
        self.change(py, force, |c3d| c3d.crop(bounds(frames)).map(drop))
    }

    fn convert(&self, py: Python<'_>, processor: &str, storage: &str) -> PyResult<Rounded> {
        self.change(py, false, |c3d| {
            let storage = named(&[Storage::Integer, Storage::Float], storage)?;
            let rounding = c3d.convert(named(&Processor::ALL, processor)?, storage)?;
            Ok(rounded(rounding, c3d))
        })
    }

    fn transform(&self, py: Python<'_>, changes: Changes, force: bool) -> PyResult<()> {
        self.change(py, force, |c3d| changes.apply_to(c3d))
    }

    /// A copy with one subject, without prefixes or turned. It is only read, so its locks do not
    /// count, and neither do the warnings about what was left out.
    fn view(&self, py: Python<'_>, changes: Changes) -> PyResult<Self> {
        let mut warnings = Vec::new();
        let view = Self::new(py, self.path().cloned(), || {
            let mut c3d = self.snapshot()?;
            c3d.with_force(|c3d| changes.apply_to(c3d))?;
            warnings = c3d.take_warnings();
            Ok(c3d)
        })?;
        warnings.retain(|warning| warning.code() == nom_c3d::Code::PrefixUnknown);
        self.warn(py, &warnings)?;
        Ok(view)
    }

    fn merge(&self, py: Python<'_>, other: &Self, append: bool, force: bool) -> PyResult<()> {
        // Taken first, since `other` may be this very file.
        let other = other.look(py, |c3d| Ok(c3d.clone()))?;
        self.change(py, force, |c3d| {
            let joined = if append { c3d.append(&other) } else { c3d.merge(&other) };
            joined.map_err(|error| match error.kind() {
                ErrorKind::Ambiguous => error.followed_by(" (prefix= of transform)"),
                _ => error,
            })
        })
    }

    fn repair(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.change(py, false, |c3d| c3d.repair())
    }
}

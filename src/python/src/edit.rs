//! The methods of `File` that edit a trial's samples, columns, events and frames.

use std::collections::BTreeMap;

use nom_c3d::trial::Event;
use nom_c3d::{C3d, ErrorKind, Processor, Result, Rounding, Storage, Transform};
use pyo3::prelude::*;

use crate::create::{Column, FlatArrays, channel_info, copied, point_info};
use crate::file::{Choice, File, Frames, bounds};
use crate::report::parse_variant;

/// The largest change to a position, to a residual, to each channel, and to each kind of point.
type RoundingFields = (f32, f32, Vec<f32>, BTreeMap<String, f32>);

fn rounding_fields(rounding: Rounding, c3d: &C3d<'_>) -> RoundingFields {
    let mut kinds = BTreeMap::new();
    for point in c3d.points() {
        kinds.insert(point.kind().to_string(), rounding.of_kind(point.kind()));
    }
    (rounding.positions(), rounding.residuals(), rounding.channels().into(), kinds)
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct TransformOptions {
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

impl TransformOptions {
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
    /// With `exact`, an integer file becomes a float file rather than round any value.
    fn overwrite(
        &self,
        py: Python<'_>,
        arrays: FlatArrays,
        force: bool,
        exact: bool,
    ) -> PyResult<RoundingFields> {
        let arrays = if exact { arrays.as_arrays().exact() } else { arrays.as_arrays() };
        self.change(py, force, |c3d| Ok(rounding_fields(c3d.overwrite(arrays)?, c3d)))
    }

    fn add_column(
        &self,
        py: Python<'_>,
        is_point: bool,
        column: Column,
        #[pyo3(from_py_with = copied)] values: Vec<f32>,
        force: bool,
    ) -> PyResult<RoundingFields> {
        self.change(py, force, |c3d| {
            let rounding = match is_point {
                true => c3d.add_point(point_info(column)?, values.as_chunks().0)?,
                false => c3d.add_channel(channel_info(column), &values)?,
            };
            Ok(rounding_fields(rounding, c3d))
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

    /// `indexes` refer to the list that `events` returns.
    fn remove_events(&self, py: Python<'_>, indexes: Vec<usize>, force: bool) -> PyResult<usize> {
        self.change(py, force, |c3d| {
            let all = c3d.events();
            let unwanted: Vec<_> = indexes.iter().filter_map(|&index| all.get(index)).collect();
            c3d.remove_events(|event| unwanted.contains(&event))
        })
    }

    fn crop(&self, py: Python<'_>, frames: Frames, force: bool) -> PyResult<()> {
        // `crop` returns its diagnostics, but they are also in the warnings that `change` reports.
        self.change(py, force, |c3d| c3d.crop(bounds(frames)).map(drop))
    }

    fn convert(&self, py: Python<'_>, processor: &str, storage: &str) -> PyResult<RoundingFields> {
        self.change(py, false, |c3d| {
            let storage = parse_variant(&[Storage::Integer, Storage::Float], storage)?;
            let rounding = c3d.convert(parse_variant(&Processor::ALL, processor)?, storage)?;
            Ok(rounding_fields(rounding, c3d))
        })
    }

    fn transform(&self, py: Python<'_>, changes: TransformOptions, force: bool) -> PyResult<()> {
        self.change(py, force, |c3d| changes.apply_to(c3d))
    }

    /// A transformed copy for an export, such as one with a single subject. The copy is never saved,
    /// so locks are ignored, and the only warning given is that there was no prefix to strip.
    fn transformed_copy(&self, py: Python<'_>, changes: TransformOptions) -> PyResult<Self> {
        let mut warnings = Vec::new();
        let copy = Self::new(py, self.path().cloned(), || {
            let mut c3d = self.snapshot()?;
            c3d.with_force(|c3d| changes.apply_to(c3d))?;
            warnings = c3d.take_warnings();
            Ok(c3d)
        })?;
        warnings.retain(|warning| warning.code() == nom_c3d::Code::PrefixUnknown);
        self.warn(py, &warnings)?;
        Ok(copy)
    }

    fn merge(&self, py: Python<'_>, other: &Self, append: bool, force: bool) -> PyResult<()> {
        // Copied before `change` takes the lock, because `other` may be this same file.
        let other = other.query(py, |c3d| Ok(c3d.clone()))?;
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

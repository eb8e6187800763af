//! Reading and editing groups and parameters.

use std::collections::BTreeSet;
use std::path::PathBuf;

use nom_c3d::Result;
use nom_c3d::grammar::ElementType;
use nom_c3d::parameters::{Array, Data, Element, Known, Parameter, Settings, ToParameter};
use pyo3::prelude::*;

use crate::file::{Choice, File};
use crate::report::{invalid, parse_variant};

/// The elements of a value, the first dimension varying fastest.
#[derive(FromPyObject, IntoPyObject)]
enum Elements {
    Strings(Vec<String>),
    Integers(Vec<i64>),
    Floats(Vec<f64>),
}

/// Key, type, lock, description, dimensions without the length of a string, and elements.
type Record = (String, i8, bool, String, Vec<usize>, Elements);
/// Name, lock, description and parameters.
type Group = (String, bool, String, Vec<Record>);

const TYPES: [ElementType; 4] =
    [ElementType::Char, ElementType::Byte, ElementType::Int, ElementType::Float];

/// A description with its trailing spaces, as ezc3d shows it. If the stored bytes are not UTF-8,
/// the library's decoded and `trimmed` text is used instead.
fn untrimmed(stored: &[u8], trimmed: &str) -> String {
    std::str::from_utf8(stored).map_or(trimmed, |text| text.trim_end_matches('\0')).into()
}

fn record(parameter: Parameter<'_>, key: String) -> Result<Record> {
    fn parts<T: Element + Clone>(
        parameter: Parameter<'_>,
        wrap: fn(Vec<T>) -> Elements,
    ) -> Result<(Vec<usize>, Elements)> {
        // A record that is cut short has fewer elements than its dimensions say.
        match parameter.read::<Array<T>>() {
            Ok(array) => Ok((array.dimensions().into(), wrap(array.elements().into()))),
            Err(_) => parameter.read().map(|list: Vec<T>| (vec![list.len()], wrap(list))),
        }
    }
    let kind = parameter.element_type();
    let (dimensions, elements) = match kind {
        ElementType::Char => parts(parameter, Elements::Strings),
        ElementType::Float => parts(parameter, Elements::Floats),
        _ => parts(parameter, Elements::Integers),
    }?;
    let description = untrimmed(parameter.record().description().bytes(), &parameter.description());
    Ok((key, kind as i8, parameter.is_locked(), description, dimensions, elements))
}

fn data(dimensions: &[usize], elements: Elements) -> Result<Data> {
    fn shaped<T: Element + ToParameter>(dimensions: &[usize], list: Vec<T>) -> Result<Data> {
        match (dimensions, &list[..]) {
            ([], [one]) => one.to_parameter(),
            ([_], _) => list.to_parameter(),
            // An array must fit one record. A list of rows can continue in others, as EVENT:TIMES
            // does in TIMES2.
            (&[width, rows], _) if width > 0 && rows > 255 => {
                list.chunks(width).collect::<Vec<_>>().to_parameter()
            }
            _ => Array::new(dimensions, list)?.to_parameter(),
        }
    }
    match elements {
        Elements::Strings(list) => shaped(dimensions, list),
        Elements::Integers(list) => shaped(dimensions, list),
        Elements::Floats(list) => shaped(dimensions, list),
    }
}

#[pymethods]
impl File {
    fn keys(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.query(py, |c3d| Ok(c3d.parameters().iter().map(|parameter| parameter.key()).collect()))
    }

    /// A parameter, joined with its continuations: `POINT:LABELS` includes `LABELS2`.
    fn parameter(&self, py: Python<'_>, key: &str) -> PyResult<Record> {
        self.query(py, |c3d| {
            c3d.parameters().parameter(key).and_then(|found| record(found, found.key()))
        })
    }

    /// Every group as ezc3d shows it: `LABELS2` is a parameter of its own, and a group without a
    /// name is added if the group IDs have a gap or some parameters have no group.
    fn groups(&self, py: Python<'_>) -> PyResult<Vec<Group>> {
        self.query(py, |c3d| {
            let fields = |group: nom_c3d::parameters::Group<'_>| {
                let records =
                    group.parameters().map(|found| record(found.alone(), found.name().into()));
                let description =
                    untrimmed(group.record().description().bytes(), &group.description());
                Ok((
                    group.name().into(),
                    group.is_locked(),
                    description,
                    records.collect::<Result<_>>()?,
                ))
            };
            let parameters = c3d.parameters();
            let mut groups = parameters.groups().map(fields).collect::<Result<Vec<_>>>()?;
            let orphans = parameters
                .orphans()
                .map(|found| record(found.alone(), found.name().into()))
                .collect::<Result<Vec<_>>>()?;
            let ids: BTreeSet<_> =
                parameters.groups().map(|group| usize::from(group.id())).collect();
            if !orphans.is_empty() || ids.last().is_some_and(|&last| last > ids.len()) {
                groups.push((String::new(), false, String::new(), orphans));
            }
            Ok(groups)
        })
    }

    /// `value` is the dimensions, the elements, and whether a new name keeps its letter case.
    fn set(
        &self,
        py: Python<'_>,
        key: &str,
        value: (Vec<usize>, Elements, bool),
        kind: Option<&str>,
        item: Option<Choice>,
        force: bool,
    ) -> PyResult<()> {
        self.change(py, force, |c3d| {
            let (dimensions, elements, keep_case) = value;
            // An empty list arrives as text, which is right only for a parameter of text.
            let is_text = kind.map_or_else(
                || {
                    c3d.parameters()
                        .find(key)
                        .is_none_or(|old| old.element_type() == ElementType::Char)
                },
                |kind| kind.eq_ignore_ascii_case("char"),
            );
            let data = match elements {
                Elements::Strings(list) if list.is_empty() && !is_text => {
                    data(&dimensions, Elements::Floats(Vec::new()))
                }
                elements => data(&dimensions, elements),
            }?;
            let data = match kind {
                Some(kind) => data.with_type(parse_variant(&TYPES, kind)?),
                None => data,
            };
            let mut editor = if keep_case { c3d.edit().keep_case() } else { c3d.edit() };
            match item {
                Some(item) => editor.set_item(key, item, data).map(drop),
                None => editor.set(key, data),
            }
        })
    }

    /// Stores numbers with one dimension, where `set` would give them the parameter's usual shape.
    fn set_flat(
        &self,
        py: Python<'_>,
        key: &str,
        numbers: Vec<f64>,
        kind: Option<&str>,
    ) -> PyResult<()> {
        self.change(py, true, |c3d| {
            let mut data = numbers.to_parameter()?.with_dimensions(&[numbers.len()]);
            if let Some(kind) = kind {
                data = data.with_type(parse_variant(&TYPES, kind)?);
            }
            c3d.edit().keep_case().set(key, data)
        })
    }

    /// Runs the edit called `action` on a group or a parameter. `text` is the new name or
    /// description, and is ignored by the actions that need neither.
    fn edit_record(
        &self,
        py: Python<'_>,
        action: &str,
        key: &str,
        text: &str,
        force: bool,
    ) -> PyResult<()> {
        self.change(py, force, |c3d| match action {
            "add_group" => c3d.edit().keep_case().add_group(key, text),
            "remove" => c3d.edit().remove(key),
            "rename" => c3d.edit().rename(key, text),
            "describe" => c3d.edit().describe(key, text),
            "lock" => c3d.edit().lock(key),
            "unlock" => c3d.edit().unlock(key),
            _ => Err(invalid(format!("no edit is called {action}"))),
        })
    }

    fn dump(&self, py: Python<'_>, only: Vec<String>) -> PyResult<String> {
        let settings =
            self.query(py, |c3d| limited_to(Settings::from_parameters(c3d.parameters()), only))?;
        self.warn(py, settings.diagnostics())?;
        Ok(settings.to_toml())
    }

    fn apply(
        &self,
        py: Python<'_>,
        source: PathBuf,
        only: Vec<String>,
        force: bool,
    ) -> PyResult<Vec<String>> {
        let settings = self.query(py, |_| limited_to(Settings::open(source)?, only))?;
        self.warn(py, settings.diagnostics())?;
        self.change(py, force, |c3d| c3d.apply(&settings))
    }
}

fn limited_to(settings: Settings, only: Vec<String>) -> Result<Settings> {
    if only.is_empty() { Ok(settings) } else { settings.only(only) }
}

/// The type that the schema requires of the parameter `key`, if it requires one.
#[pyfunction]
pub fn required_type(key: &str) -> Option<i8> {
    let row = Known::find(key)?;
    row.has_fixed_type().then_some(row.element_type() as i8)
}

/// Whether the parameter `key` is a list with an item for each point, channel or segment.
#[pyfunction]
pub fn is_per_column(key: &str) -> bool {
    Known::find(key).is_some_and(|row| row.is_per_column())
}

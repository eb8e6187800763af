//! Parameter values apart from any file, as `dump` writes them and `apply` takes them.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use super::{Data, Parameter, Parameters, ToParameter};
use crate::grammar::Name;
use crate::report::error;
use crate::{Diagnostic, Result, text};

/// Values for some parameters, read once and then [applied](crate::C3d::apply) to any number of
/// files.
///
/// ```
/// use nom_c3d::parameters::Settings;
///
/// # let good = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// # let mut trial = good.clone();
/// # trial.edit().set("FORCE_PLATFORM:ORIGIN", [0, 0, 0])?;
/// let plates = Settings::from_parameters(good.parameters()).only(["FORCE_PLATFORM"])?;
/// assert_eq!(trial.apply(&plates)?, ["FORCE_PLATFORM:ORIGIN"]);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub(crate) groups: Vec<GroupSettings>,
    pub(crate) path: Option<PathBuf>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct GroupSettings {
    /// `#ID` stands for parameters without a group.
    pub(crate) name: String,
    /// New names are stored as they are spelt, not in upper case.
    pub(crate) verbatim: bool,
    pub(crate) notes: Notes,
    pub(crate) members: Vec<Setting>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Setting {
    pub(crate) name: String,
    /// How many parameters of this name come before it.
    pub(crate) repeat: usize,
    pub(crate) data: Option<Data>,
    /// The type is only that of the source, so an equal value of another type may stay.
    pub(crate) is_copy: bool,
    pub(crate) notes: Notes,
}

/// What a record has besides its value. What is `None` stays as it is.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    /// For the record and then for its continuations; the last goes for all that follow.
    pub(crate) descriptions: Vec<String>,
    pub(crate) locked: Option<bool>,
    /// The line and column in a TOML file.
    pub(crate) position: Option<(usize, usize)>,
}

impl Settings {
    /// Every parameter of a file or a template.
    pub fn from_parameters(parameters: &Parameters) -> Self {
        let mut groups: Vec<GroupSettings> = Vec::new();
        let mut by_name = HashMap::new();
        let mut table = |name: &str, notes: Notes, groups: &mut Vec<GroupSettings>| {
            *by_name.entry(name.to_ascii_uppercase()).or_insert_with(|| {
                groups.push(GroupSettings { name: name.into(), notes, ..GroupSettings::default() });
                groups.len() - 1
            })
        };
        for group in parameters.groups() {
            let notes = Notes {
                descriptions: vec![group.description().into()],
                locked: Some(group.is_locked()),
                position: None,
            };
            let index = table(&group.name(), notes, &mut groups);
            groups[index].verbatim |= !group.record().name().is_standard();
        }

        let continued: Vec<_> = parameters.iter().map(regular_parts).collect();
        let continuations: HashSet<_> =
            continued.iter().flat_map(|parts| &parts[1..]).map(Parameter::index).collect();
        let mut seen = HashMap::new();
        for parts in continued {
            let (first, record) = (parts[0], parts[0].record());
            let index =
                table(&parameters.group_label(record.id().get()), Notes::default(), &mut groups);
            let earlier = seen.entry((index, first.name().to_ascii_uppercase())).or_insert(0);
            let repeat = std::mem::replace(earlier, *earlier + 1);
            groups[index].verbatim |= !Name::is_standard(record.name());
            if !continuations.contains(&first.index()) {
                groups[index].members.push(Setting::of(&parts, repeat));
            }
        }
        Self { groups, path: parameters.path().map(Into::into), diagnostics: Vec::new() }
    }

    /// Only these groups and `GROUP:NAME`s, each of which must be there.
    pub fn only(mut self, keys: impl IntoIterator<Item: AsRef<str>>) -> Result<Self> {
        let keys: Vec<_> = keys.into_iter().collect();
        let is_same = |a: &str, b: &str| {
            a.eq_ignore_ascii_case(b)
                || !a.starts_with('#')
                    && text::significant(a.as_bytes()).eq(text::significant(b.as_bytes()))
        };
        let names_member = |key: &str, group: &str, member: &Setting| {
            key.split_once(':')
                .is_some_and(|(own, name)| is_same(own, group) && is_same(name, &member.name))
        };
        let names_group = |key: &str, group: &str| !key.contains(':') && is_same(key, group);
        for key in keys.iter().map(AsRef::as_ref) {
            let is_named = |group: &GroupSettings| {
                names_group(key, &group.name)
                    || group.members.iter().any(|member| names_member(key, &group.name, member))
            };
            if !self.groups.iter().any(is_named) {
                let all = self.groups.iter().flat_map(|group| {
                    group
                        .members
                        .iter()
                        .map(|member| format!("{}:{}", group.name, member.name))
                        .chain([group.name.clone()])
                });
                let cause =
                    error!(NotFound, "no such group or parameter{}", text::suggestion(key, all));
                return Err(cause.at(key).in_source(self.path.as_deref()));
            }
        }
        self.groups.retain_mut(|GroupSettings { name, members, notes, .. }| {
            if keys.iter().any(|key| names_group(key.as_ref(), name)) {
                return true;
            }
            members
                .retain(|member| keys.iter().any(|key| names_member(key.as_ref(), name, member)));
            notes.locked = None;
            !members.is_empty()
        });
        Ok(self)
    }

    /// What reading the source had to assume.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

/// A parameter with its continuations, if they are as `set` would write them; or else alone.
fn regular_parts(first: Parameter<'_>) -> Vec<Parameter<'_>> {
    let parts = first.parts();
    let is_alike = |part: &Parameter<'_>| {
        part.record().value().is_whole()
            && part.alone().item_count() > 0
            && (part.element_type(), part.is_locked(), part.item_dimensions())
                == (first.element_type(), first.is_locked(), first.item_dimensions())
    };
    let is_split_when_full =
        parts[..parts.len() - 1].iter().all(|part| part.alone().item_count() == 255);
    let is_regular = parts.len() > 1
        && is_split_when_full
        && parts.iter().all(is_alike)
        && first.is_found_by_its_key();
    if is_regular { parts } else { vec![first.alone()] }
}

impl Setting {
    fn of(parts: &[Parameter<'_>], repeat: usize) -> Self {
        let mut descriptions: Vec<String> =
            parts.iter().map(|part| part.description().into()).collect();
        while matches!(&descriptions[..], [.., before, last] if before == last) {
            descriptions.pop();
        }
        let notes = Notes { descriptions, locked: Some(parts[0].is_locked()), position: None };
        Self {
            name: parts[0].name().into(),
            repeat,
            data: parts[0].to_parameter().ok(),
            is_copy: true,
            notes,
        }
    }
}

impl Notes {
    pub(crate) fn description_of(&self, part: usize) -> Option<&str> {
        self.descriptions.get(part).or(self.descriptions.last()).map(String::as_str)
    }
}

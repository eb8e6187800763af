//! A set of parameter values that belongs to no file. `dump` writes such a set as TOML, and `apply`
//! stores it in a file.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use super::parameter::LARGEST_EXTENT;
use super::{Data, Parameter, Parameters, ToParameter};
use crate::grammar::Name;
use crate::report::error;
use crate::{Diagnostic, Error, Result, text};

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
    /// All the parameters of the source, if that is a trial.
    pub(crate) trial: Option<Parameters>,
    /// The keys that were passed to [`only`](Self::only). Empty if it was not called.
    pub(crate) named: Vec<String>,
}

/// The settings for one group: a index_of_group in TOML.
#[derive(Clone, Debug, Default)]
pub(crate) struct GroupSettings {
    /// `#ID` stands for parameters without a group.
    pub(crate) name: String,
    /// New names are stored as they are spelt, not in upper case.
    pub(crate) verbatim: bool,
    pub(crate) attributes: Attributes,
    pub(crate) members: Vec<Setting>,
}

/// The setting for one parameter.
#[derive(Clone, Debug, Default)]
pub(crate) struct Setting {
    pub(crate) name: String,
    /// Normally 0. If the group has several parameters with this name, the number that come before
    /// this one.
    pub(crate) repeat: usize,
    /// `None` leaves the value as it is.
    pub(crate) data: Option<Data>,
    /// The value was copied from a file, so nobody chose its type. If the target already has an
    /// equal value in another type, that value stays.
    pub(crate) is_copy: bool,
    pub(crate) attributes: Attributes,
}

/// A record's description and lock flag, and where they were given. An attribute that is empty or
/// `None` is left unchanged in the target.
#[derive(Clone, Debug, Default)]
pub(crate) struct Attributes {
    /// The descriptions of the record and its continuations, in order. The last one also applies to
    /// any further continuations.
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
        let mut index_of_group =
            |name: &str, attributes: Attributes, groups: &mut Vec<GroupSettings>| {
                *by_name.entry(name.to_ascii_uppercase()).or_insert_with(|| {
                    groups.push(GroupSettings {
                        name: name.into(),
                        attributes,
                        ..GroupSettings::default()
                    });
                    groups.len() - 1
                })
            };
        for group in parameters.groups() {
            let attributes = Attributes {
                descriptions: vec![group.description().into()],
                locked: Some(group.is_locked()),
                position: None,
            };
            let index = index_of_group(&group.name(), attributes, &mut groups);
            groups[index].verbatim |= !group.record().name().is_standard();
        }

        let continued: Vec<_> = parameters.iter().map(regular_parts).collect();
        let continuations: HashSet<_> =
            continued.iter().flat_map(|parts| &parts[1..]).map(Parameter::index).collect();
        let mut seen = HashMap::new();
        for parts in continued {
            let first = parts[0];
            let record = first.record();
            let index = index_of_group(
                &parameters.group_label(record.id().get()),
                Attributes::default(),
                &mut groups,
            );
            let count = seen.entry((index, first.name().to_ascii_uppercase())).or_insert(0);
            let repeat = *count;
            *count += 1;
            groups[index].verbatim |= !Name::is_standard(record.name());
            if !continuations.contains(&first.index()) {
                groups[index].members.push(Setting::of(&parts, repeat));
            }
        }
        Self {
            groups,
            path: parameters.path().map(Into::into),
            trial: parameters.trial().map(|_| parameters.clone()),
            ..Self::default()
        }
    }

    /// Keeps only these groups and `GROUP:NAME`s. It is an error if the source lacks one of them.
    pub fn only(mut self, keys: impl IntoIterator<Item: AsRef<str>>) -> Result<Self> {
        self.named = keys.into_iter().map(|key| key.as_ref().into()).collect();
        for key in &self.named {
            if !self.groups.iter().any(|group| group.has(key)) {
                let hint = text::suggestion(key, self.groups.iter().flat_map(GroupSettings::keys));
                let error = error!(NotFound, "no such group or parameter{hint}").at(key);
                return Err(match &self.path {
                    Some(path) => error.in_file(path),
                    None => error,
                });
            }
        }
        self.groups.retain_mut(|group| {
            if self.named.iter().any(|key| names_group(key, &group.name)) {
                return true;
            }
            let is_named = |member: &Setting| {
                self.named.iter().any(|key| names_member(key, &group.name, member))
            };
            group.members.retain(is_named);
            group.attributes.locked = None;
            !group.members.is_empty()
        });
        Ok(self)
    }

    /// Warnings from reading the TOML, such as a code page that had to be assumed.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl Settings {
    /// Adds the setting's line and column in the TOML file to an error, if the setting came from
    /// TOML.
    pub(super) fn add_position(&self, error: Error, attributes: &Attributes) -> Error {
        let Some((line, column)) = attributes.position else { return error };
        let file = self.path.as_ref().map(|path| format!("{}, ", path.display()));
        error.followed_by(format_args!(
            " ({}line {line}, column {column})",
            file.unwrap_or_default()
        ))
    }

    /// Whether `key` is among the settings.
    pub(crate) fn has(&self, key: &str) -> bool {
        self.groups.iter().any(|group| group.has(key))
    }

    /// Updates these settings after their source was edited, for example converted to another unit.
    /// `old` is the source that they were made from, and `new` is the edited source.
    pub(crate) fn update_from(&mut self, old: &Parameters, new: &Parameters) {
        let records = |parameter: &Parameter<'_>| -> Vec<_> {
            parameter.parts().iter().map(|part| part.record().clone()).collect()
        };
        for group in &mut self.groups {
            group.members.retain_mut(|member| {
                let key = format!("{}:{}", group.name, member.name);
                let Some(was) = old.find(&key).filter(|_| member.repeat == 0) else { return true };
                let Some(now) = new.find(&key) else { return false };
                if records(&was) == records(&now) {
                    return true;
                }
                *member = Setting::of(&regular_parts(now), 0);
                // Drop a separate setting for LABELS2, since that of LABELS includes it.
                now.known().is_none_or(|row| text::is_same_name(row.key(), &key))
            });
        }
    }

    /// Removes the settings for which `unwanted(group, key)` is true. Returns the keys of those
    /// that would have changed `target`, so that the caller can warn about them.
    pub(crate) fn leave_out(
        &mut self,
        target: &Parameters,
        unwanted: impl Fn(&str, &str) -> bool,
    ) -> Vec<String> {
        let mut differing = Vec::new();
        self.groups.retain_mut(|group| {
            let was_empty = group.members.is_empty();
            group.members.retain(|member| {
                let key = format!("{}:{}", group.name, member.name);
                if !unwanted(&group.name, &key) {
                    return true;
                }
                let is_held =
                    |own: Parameter<'_>| member.is_held_by(&own) || member.is_held_by(&own.alone());
                if member.repeat == 0 && !target.find(&key).is_some_and(is_held) {
                    differing.push(key);
                }
                false
            });
            was_empty || !group.members.is_empty()
        });
        differing
    }
}

impl GroupSettings {
    pub(super) fn key_of(&self, member: &Setting) -> String {
        format!("{}:{}", self.name, member.name)
    }

    /// The keys of the members, and then the group's name.
    fn keys(&self) -> impl Iterator<Item = String> {
        self.members.iter().map(|member| self.key_of(member)).chain([self.name.clone()])
    }

    fn has(&self, key: &str) -> bool {
        names_group(key, &self.name)
            || self.members.iter().any(|member| names_member(key, &self.name, member))
    }
}

fn is_spelling_of(typed: &str, name: &str) -> bool {
    typed.eq_ignore_ascii_case(name) || !typed.starts_with('#') && text::is_same_name(typed, name)
}

fn names_group(key: &str, group: &str) -> bool {
    !key.contains(':') && is_spelling_of(key, group)
}

fn names_member(key: &str, group: &str, member: &Setting) -> bool {
    key.split_once(':')
        .is_some_and(|(own, name)| is_spelling_of(own, group) && is_spelling_of(name, &member.name))
}

/// The records that make up one setting. A list and its continuations are one setting only if `set`
/// would split the list in the same way. Otherwise each record is its own setting, so that applying
/// a dump reproduces the records exactly.
fn regular_parts(first: Parameter<'_>) -> Vec<Parameter<'_>> {
    let parts = first.parts();
    let is_alike = |part: &Parameter<'_>| {
        part.record().value().is_whole()
            && part.alone().item_count() > 0
            && (part.element_type(), part.is_locked(), part.item_dimensions())
                == (first.element_type(), first.is_locked(), first.item_dimensions())
    };
    let is_split_when_full =
        parts[..parts.len() - 1].iter().all(|part| part.alone().item_count() == LARGEST_EXTENT);
    let is_regular = parts.len() > 1
        && is_split_when_full
        && parts.iter().all(is_alike)
        && first.is_found_by_its_key();
    if is_regular { parts } else { vec![first.alone()] }
}

impl Setting {
    /// Whether `stored` already has this setting's value.
    pub(super) fn is_held_by(&self, stored: &Parameter<'_>) -> bool {
        match &self.data {
            Some(data) if self.is_copy => {
                stored.holds(&Data { element_type: None, ..data.clone() })
            }
            Some(data) => stored.holds(data),
            None => true,
        }
    }

    fn of(parts: &[Parameter<'_>], repeat: usize) -> Self {
        let mut descriptions: Vec<String> =
            parts.iter().map(|part| part.description().into()).collect();
        while matches!(&descriptions[..], [.., before, last] if before == last) {
            descriptions.pop();
        }
        let attributes =
            Attributes { descriptions, locked: Some(parts[0].is_locked()), position: None };
        Self {
            name: parts[0].name().into(),
            repeat,
            data: parts[0].to_parameter().ok(),
            is_copy: true,
            attributes,
        }
    }
}

impl Attributes {
    /// The description for record number `part` of a list, counted from 0.
    pub(crate) fn description_of(&self, part: usize) -> Option<&str> {
        self.descriptions.get(part).or(self.descriptions.last()).map(String::as_str)
    }
}

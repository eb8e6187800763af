//! The parameters of one file, and how a key finds one.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use super::index::Index;
use super::{FromParameter, Group, Parameter};
use crate::grammar::{Entry, GroupId, GroupRecord, Record, Section, record_name};
use crate::report::error;
use crate::{Error, Processor, Result, text};

/// The groups and parameters of a file or a template, with every stored byte kept.
#[derive(Clone, Debug)]
pub struct Parameters {
    section: Section<'static>,
    index: Index,
    is_edited: bool,
    /// Where the section starts in its file.
    start: u64,
    path: Option<Arc<Path>>,
}

/// A set of group IDs.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ids(u128);

impl Ids {
    pub(crate) fn has(self, id: GroupId) -> bool {
        self.0 >> id.get() & 1 == 1
    }

    fn iter(mut self) -> impl Iterator<Item = u8> {
        std::iter::from_fn(move || {
            let lowest = self.0.trailing_zeros();
            self.0 &= self.0.checked_sub(1)?;
            Some(lowest as u8)
        })
    }
}

impl FromIterator<GroupId> for Ids {
    fn from_iter<T: IntoIterator<Item = GroupId>>(ids: T) -> Self {
        Self(ids.into_iter().fold(0, |set, id| set | 1 << id.get()))
    }
}

impl Parameters {
    /// No groups and no parameters.
    pub fn new(processor: Processor) -> Self {
        Section::empty(processor).into()
    }

    /// The number format in which values are stored.
    pub fn processor(&self) -> Processor {
        self.section.processor()
    }

    /// The records behind this view.
    pub fn section(&self) -> &Section<'static> {
        &self.section
    }

    /// Reads a parameter as `T`, after checking what is stored.
    pub fn get<T: FromParameter>(&self, key: &str) -> Result<T> {
        self.parameter(key)?.read()
    }

    /// The parameter of that key. The error for a missing one suggests the nearest name.
    pub fn parameter(&self, key: &str) -> Result<Parameter<'_>> {
        self.find(key).ok_or_else(|| {
            let error = match key.contains(':') {
                true => error!(
                    NotFound,
                    "no such parameter{}",
                    text::suggestion(key, self.iter().map(|p| p.key()))
                ),
                false => error!(Invalid, "a parameter is named as GROUP:NAME"),
            };
            self.locate(error.at(key))
        })
    }

    /// The parameter of that key, if there is one.
    ///
    /// Every group of that name is searched. A match in the exact letter case wins; otherwise the
    /// first in the file does.
    pub fn find(&self, key: &str) -> Option<Parameter<'_>> {
        // Real names can hold a colon themselves, so each one is tried as the separator.
        key.match_indices(':').find_map(|(colon, _)| {
            let (group, name) = (&key[..colon], &key[colon + 1..]);
            let matches =
                self.in_groups_named(group).filter(|p| is_named(p.record().name().bytes(), name));
            matches.min_by_key(|p| {
                let group_differs =
                    p.group().is_some_and(|own| own.record().name().bytes() != group.as_bytes());
                (p.record().name().bytes() != name.as_bytes(), group_differs, p.index())
            })
        })
    }

    /// The first group of that name, preferring the exact letter case; or group `#ID`.
    pub fn group(&self, name: &str) -> Result<Group<'_>> {
        self.groups_named(name).min_by_key(|group| group.name() != name).ok_or_else(|| {
            let hint = text::suggestion(name, self.groups().map(|group| group.name()));
            self.locate(error!(NotFound, "no such group{hint}").at(name))
        })
    }

    /// Every parameter, in file order.
    pub fn iter(&self) -> impl Iterator<Item = Parameter<'_>> {
        (0..self.section.entries().len()).filter_map(|index| self.parameter_at(index))
    }

    /// Every group, in file order.
    pub fn groups(&self) -> impl Iterator<Item = Group<'_>> {
        self.index.groups.iter().filter_map(|&index| self.group_at(index))
    }

    /// The parameters whose ID belongs to no group.
    pub fn orphans(&self) -> impl Iterator<Item = Parameter<'_>> {
        self.iter().filter(|parameter| parameter.group().is_none())
    }
}

impl From<Section<'_>> for Parameters {
    fn from(section: Section<'_>) -> Self {
        Self {
            index: Index::of(&section),
            is_edited: false,
            section: section.into_owned(),
            start: 0,
            path: None,
        }
    }
}

impl Parameters {
    /// Says where the section lies, for errors.
    pub(crate) fn place_in_file(&mut self, path: Option<Arc<Path>>, start: u64) {
        (self.path, self.start) = (path, start);
    }

    /// Replaces what follows the last record, once the file has shown where the section ends.
    pub(crate) fn set_tail(&mut self, tail: Vec<u8>) {
        self.section.set_tail(tail);
    }

    pub(crate) fn is_edited(&self) -> bool {
        self.is_edited
    }

    pub(crate) fn start(&self) -> u64 {
        self.start
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub(crate) fn locate(&self, error: Error) -> Error {
        error.in_source(self.path())
    }

    pub(crate) fn change_section<T>(
        &mut self,
        change: impl FnOnce(&mut Section<'static>) -> T,
    ) -> T {
        let outcome = change(&mut self.section);
        (self.index, self.is_edited) = (Index::of(&self.section), true);
        outcome
    }

    fn group_at(&self, index: usize) -> Option<Group<'_>> {
        match self.section.entries()[index].record()? {
            Record::Group(record) => Some(Group::new(self, index, record)),
            Record::Parameter(_) => None,
        }
    }

    fn parameter_at(&self, index: usize) -> Option<Parameter<'_>> {
        match self.section.entries()[index].record()? {
            Record::Parameter(record) => Some(Parameter::new(self, index, record)),
            Record::Group(_) => None,
        }
    }

    pub(crate) fn group_with_id(&self, id: u8) -> Option<Group<'_>> {
        self.group_at(self.index.group(id)?)
    }

    pub(crate) fn with_id(&self, id: u8) -> impl Iterator<Item = Parameter<'_>> {
        self.index.members(id).iter().filter_map(|&index| self.parameter_at(index))
    }

    pub(crate) fn groups_named<'a>(&'a self, name: &str) -> impl Iterator<Item = Group<'a>> {
        let id = id_in(name);
        let wanted = move |record: &GroupRecord<'_>| {
            Some(record.id()) == id || is_named(record.name().bytes(), name)
        };
        self.groups().filter(move |group| wanted(group.record()))
    }

    /// The parameters of every group of that name, a group at a time.
    pub(crate) fn in_groups_named<'a>(
        &'a self,
        group: &str,
    ) -> impl Iterator<Item = Parameter<'a>> + use<'a> {
        let ids: Ids = self
            .groups_named(group)
            .filter(Group::owns_its_id)
            .map(|group| group.record().id())
            .chain(id_in(group))
            .collect();
        ids.iter().flat_map(|id| self.with_id(id))
    }

    pub(crate) fn group_label(&self, id: u8) -> Cow<'_, str> {
        self.group_with_id(id).map_or_else(|| format!("#{id}").into(), |group| group.name())
    }

    /// The key of the entry at `index`, as far as it can be read.
    pub(crate) fn key_at(&self, index: usize) -> String {
        match &self.section.entries()[index] {
            Entry::Record(Record::Group(group), _) => group.name().text().into(),
            Entry::Record(Record::Parameter(record), _) => {
                Parameter::new(self, index, record).key()
            }
            Entry::Unreadable(bytes, _) => self.key_of_damaged(bytes),
        }
    }

    pub(crate) fn key_of_damaged(&self, bytes: &[u8]) -> String {
        match record_name(bytes) {
            Some((id @ 1..=127, name)) => format!("{}:{}", self.group_label(id), name.text()),
            Some((_, name)) => name.text().into(),
            None => "a record without a name".into(),
        }
    }

    pub(crate) fn offset_at(&self, index: usize) -> u64 {
        self.start + self.section.offsets().nth(index).unwrap_or_default() as u64
    }

    /// The first number of a parameter, whatever its numeric type.
    pub(crate) fn number(&self, key: &str) -> Option<f64> {
        self.find(key)?.own_numbers().next()
    }

    /// The first number of a parameter, if that can be a count.
    pub(crate) fn count(&self, key: &str) -> Option<u32> {
        self.number(key).filter(|n| n.fract() == 0.0).and_then(num_traits::cast)
    }

    /// A list of numbers; empty if it is missing or text.
    pub(crate) fn numbers(&self, key: &str) -> Vec<f64> {
        self.find(key).map(|parameter| parameter.all_numbers()).unwrap_or_default()
    }

    /// A list of strings; empty if it is missing or numbers.
    pub(crate) fn strings(&self, key: &str) -> Vec<String> {
        self.find(key).map(|parameter| parameter.all_strings()).unwrap_or_default()
    }

    /// The first string of a parameter; empty if there is none.
    pub(crate) fn string(&self, key: &str) -> String {
        let first =
            self.find(key).and_then(|parameter| parameter.record().value().strings().next());
        text::trimmed(first.unwrap_or_default()).into()
    }
}

fn is_named(stored: &[u8], name: &str) -> bool {
    stored.eq_ignore_ascii_case(name.as_bytes())
        || !name.is_ascii() && text::decode(stored).to_lowercase() == name.to_lowercase()
}

pub(crate) fn id_in(group: &str) -> Option<GroupId> {
    GroupId::new(group.strip_prefix('#')?.parse().ok()?).ok()
}

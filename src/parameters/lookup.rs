//! The parameters of one file, and how a key finds one.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use super::index::Index;
use super::schema::Declared;
use super::{FromParameter, Group, Items, Parameter};
use crate::grammar::{Entry, GroupId, Record, Section, Writer, name, name_length};
use crate::report::error;
use crate::{Diagnostic, Error, Processor, Result, text};

/// The groups and parameters of a file or a template, with every stored byte kept.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let parameters = c3d.parameters();
/// assert_eq!(parameters.get::<u32>("POINT:USED")?, 7);
/// assert!(parameters.find("POINT:NONE").is_none());
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Parameters {
    /// Shared, so that a copy costs nothing until it is edited.
    section: Arc<Section<'static>>,
    index: Arc<Index>,
    is_edited: bool,
    /// Where the section starts in its file.
    start: u64,
    path: Option<Arc<Path>>,
    pub(super) declared: Declared,
    /// `None` if the parameters describe no samples, as in a template.
    trial: Option<TrialShape>,
    /// Warnings about side effects of edits. They collect here until `take_warnings` is called.
    warnings: Vec<Diagnostic>,
}

/// The trial's true counts. They are kept here because `POINT:USED` and the like can be wrong or
/// missing, and a copy of the parameters has no header to compare them with.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TrialShape {
    pub(crate) points: usize,
    pub(crate) channels: usize,
    pub(crate) segments: usize,
    pub(crate) analog_per_frame: usize,
    pub(crate) rotations_per_frame: usize,
    pub(crate) is_float: bool,
    /// The frame numbers are too large for the header.
    pub(crate) is_long: bool,
    pub(crate) first_frame: u32,
    pub(crate) header_events: usize,
}

impl TrialShape {
    /// The number of points, channels or segments.
    pub(crate) fn count(&self, items: Items) -> usize {
        match items {
            Items::Points => self.points,
            Items::Channels => self.channels,
            _ => self.segments,
        }
    }
}

/// A set of group IDs, one bit each, so that a lookup allocates nothing.
#[derive(Clone, Copy, Default)]
struct IdSet(u128);

impl IdSet {
    fn iter(mut self) -> impl Iterator<Item = u8> {
        std::iter::from_fn(move || {
            let lowest = self.0.trailing_zeros();
            // Clears the lowest bit, or ends the iteration if no bit is left.
            self.0 &= self.0.checked_sub(1)?;
            Some(lowest as u8)
        })
    }
}

impl FromIterator<GroupId> for IdSet {
    fn from_iter<T: IntoIterator<Item = GroupId>>(ids: T) -> Self {
        Self(ids.into_iter().fold(0, |set, id| set | 1 << id.get()))
    }
}

impl Parameters {
    /// An empty set of parameters, with no groups.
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

    /// Reads a parameter as `T`, after checking what is stored. A missing parameter is an error,
    /// unless `T` is an `Option`.
    pub fn get<T: FromParameter>(&self, key: &str) -> Result<T> {
        if let Some(parameter) = self.find(key) {
            return parameter.read();
        }
        T::if_missing().filter(|_| key.contains(':')).ok_or_else(|| self.not_found(key))
    }

    /// The parameter with this key. If there is none, the error suggests the nearest name.
    pub fn parameter(&self, key: &str) -> Result<Parameter<'_>> {
        self.find(key).ok_or_else(|| self.not_found(key))
    }

    /// The parameter with this key, if there is one.
    ///
    /// If several groups have the name, all are searched. An exact match is preferred, then a match
    /// in another letter case, and then one that ignores punctuation. Of equally good matches, the
    /// first in the file is returned.
    pub fn find(&self, key: &str) -> Option<Parameter<'_>> {
        // In some files a group or parameter name contains a colon, so each colon in the key is
        // tried as the separator.
        key.match_indices(':').find_map(|(colon, _)| {
            let group = &key[..colon];
            let name = &key[colon + 1..];
            let fingerprint = text::fingerprint(name.as_bytes());
            let places = self.ids_named(group).iter().flat_map(|id| self.index.members(id));
            let ranked =
                places.filter(|place| place.fingerprint == fingerprint).filter_map(|place| {
                    let found = self.parameter_at(place.entry)?;
                    let of_name = found.record().name().matches(name)?;
                    let of_group = found.group().and_then(|own| own.record().name().matches(group));
                    Some(((of_name, of_group, found.index()), found))
                });
            ranked.min_by_key(|(rank, _)| *rank).map(|(_, found)| found)
        })
    }

    /// The group with this name, or with the ID in a name such as `#5`. If several match, the exact
    /// letter case is preferred, and then the first in the file.
    pub fn group(&self, name: &str) -> Result<Group<'_>> {
        let rank = |group: &Group<'_>| group.record().name().matches(name);
        self.groups_named(name).min_by_key(rank).ok_or_else(|| {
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
        self.index.groups.iter().filter_map(|place| self.group_at(place.entry))
    }

    /// The parameters whose ID belongs to no group.
    pub fn orphans(&self) -> impl Iterator<Item = Parameter<'_>> {
        self.iter().filter(|parameter| parameter.group().is_none())
    }

    /// Returns and clears the warnings from the edits so far. They report side effects, such as a
    /// list that was left too short.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }
}

impl From<Section<'_>> for Parameters {
    fn from(section: Section<'_>) -> Self {
        Self {
            index: Index::of(&section).into(),
            is_edited: false,
            section: section.into_owned().into(),
            start: 0,
            path: None,
            declared: Declared::default(),
            trial: None,
            warnings: Vec::new(),
        }
    }
}

impl Parameters {
    /// Records the file and the offset of the section, so that errors can name them.
    pub(crate) fn place_in_file(&mut self, path: Option<Arc<Path>>, start: u64) {
        self.path = path;
        self.start = start;
    }

    pub(crate) fn trial(&self) -> Option<TrialShape> {
        self.trial
    }

    pub(crate) fn set_trial(&mut self, trial: TrialShape) {
        self.trial = Some(trial);
    }

    /// Replaces the bytes after the last record. The reader calls this once it knows where the
    /// samples start, and so where the section really ends.
    pub(crate) fn set_tail(&mut self, tail: Vec<u8>) -> Result<()> {
        Arc::make_mut(&mut self.section).set_tail(tail)
    }

    pub(crate) fn warn(&mut self, warning: Diagnostic) {
        if self.warnings.last() != Some(&warning) {
            self.warnings.push(warning);
        }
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

    /// Adds the file's path to an error.
    pub(crate) fn locate(&self, error: Error) -> Error {
        match self.path() {
            Some(path) => error.in_file(path),
            None => error,
        }
    }

    /// The error for a `key` that matches no parameter.
    pub(super) fn not_found(&self, key: &str) -> Error {
        let error = if key.contains(':') {
            let hint = text::suggestion(key, self.iter().map(|parameter| parameter.key()));
            error!(NotFound, "no such parameter{hint}")
        } else {
            error!(Invalid, "a parameter is named as GROUP:NAME")
        };
        self.locate(error.at(key))
    }

    /// Changes the records, and rebuilds the index.
    pub(crate) fn change_section<T>(
        &mut self,
        change: impl FnOnce(&mut Section<'static>) -> T,
    ) -> T {
        let outcome = change(Arc::make_mut(&mut self.section));
        self.index = Index::of(&self.section).into();
        self.is_edited = true;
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
        self.index.members(id).iter().filter_map(|place| self.parameter_at(place.entry))
    }

    pub(crate) fn groups_named<'a>(&'a self, name: &str) -> impl Iterator<Item = Group<'a>> {
        let id = id_in(name);
        let fingerprint = text::fingerprint(name.as_bytes());
        let places = self
            .index
            .groups
            .iter()
            .filter(move |place| id.is_some() || place.fingerprint == fingerprint);
        places.filter_map(|place| self.group_at(place.entry)).filter(move |group| {
            let stored = group.record().name();
            match id {
                Some(id) => group.record().id() == id || stored.bytes() == name.as_bytes(),
                None => stored.matches(name).is_some(),
            }
        })
    }

    /// The IDs of the groups with this name. `#5` gives 5 even if no group has that ID.
    fn ids_named(&self, group: &str) -> IdSet {
        let owners = self.groups_named(group).filter(Group::owns_its_id);
        owners.map(|group| group.record().id()).chain(id_in(group)).collect()
    }

    /// The parameters of every group of that name, a group at a time.
    pub(crate) fn in_groups_named<'a>(
        &'a self,
        group: &str,
    ) -> impl Iterator<Item = Parameter<'a>> + use<'a> {
        self.ids_named(group).iter().flat_map(|id| self.with_id(id))
    }

    /// The name of the group with this ID, or `#ID` if there is no such group.
    pub(crate) fn group_label(&self, id: u8) -> Cow<'_, str> {
        self.group_with_id(id).map_or_else(|| format!("#{id}").into(), |group| group.name())
    }

    /// The key of the entry at `index`, as far as it can be read.
    pub(crate) fn key_at(&self, index: usize) -> String {
        let entry = &self.section.entries()[index];
        match entry.record() {
            Some(Record::Group(group)) => group.name().text().into(),
            Some(Record::Parameter(record)) => Parameter::new(self, index, record).key(),
            None => self.key_of_damaged(&bytes_of(entry)),
        }
    }

    /// The key of a record that does not parse. Its name is often still readable.
    pub(crate) fn key_of_damaged(&self, bytes: &[u8]) -> String {
        if let Ok(([id, after_id @ ..], length)) = name_length(bytes)
            && let Ok((_, name)) = name(length)(after_id)
        {
            return match GroupId::new(*id) {
                Ok(group) => format!("{}:{name}", self.group_label(group.get())),
                Err(_) => name.to_string(),
            };
        }
        "a record without a name".into()
    }

    /// The offset in the file of each entry of the section.
    pub(crate) fn offsets(&self) -> impl Iterator<Item = u64> {
        self.section.entries_with_ranges().map(|(range, _)| self.start + range.start as u64)
    }

    pub(crate) fn offset_at(&self, index: usize) -> u64 {
        self.offsets().nth(index).unwrap_or(self.start)
    }

    /// The value, if the parameter is there and reads as `T`.
    pub(crate) fn readable<T: FromParameter>(&self, key: &str) -> Option<T> {
        T::from_parameter(&self.find(key)?).ok()
    }

    /// The first number of a parameter, whatever its numeric type.
    pub(crate) fn number(&self, key: &str) -> Option<f64> {
        self.find(key)?.own_numbers().next()
    }

    /// The first number of a parameter, if it is whole and not negative.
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

    /// Exactly `count` labels. If the stored list is too short, the rest are empty.
    pub(crate) fn labels(&self, items: Items, count: usize) -> Vec<String> {
        let mut labels = self.strings(items.labels_key());
        labels.resize(count, String::new());
        labels
    }

    /// The first string of a parameter; empty if there is none.
    pub(crate) fn string(&self, key: &str) -> String {
        let first = self.find(key).and_then(|parameter| parameter.own_strings().next());
        text::trimmed(first.unwrap_or_default()).into()
    }
}

/// The stored bytes of an entry.
pub(super) fn bytes_of(entry: &Entry<'_>) -> Vec<u8> {
    let mut out = Writer::new();
    entry.write(&mut out);
    out.into_bytes()
}

/// The ID in a group name of the form `#5`.
pub(crate) fn id_in(group: &str) -> Option<GroupId> {
    GroupId::new(group.strip_prefix('#')?.parse().ok()?).ok()
}

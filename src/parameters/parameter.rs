//! A view of one parameter, together with the records that continue it.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use super::data::product;
use super::{FromParameter, Group, Known, Parameters};
use crate::grammar::{Dimensions, ElementType, ParameterRecord};
use crate::parameters::keys;
use crate::report::error;
use crate::{Error, Result, text};

/// The items that one record of a list can hold.
pub(crate) const FULL: usize = 255;
/// Enough records for 65535 items, the most that a count can announce.
pub(crate) const MOST_PARTS: usize = 257;

/// The name of a list's record number `part`, from 0: `LABELS`, `LABELS2`, `LABELS3`.
pub(super) fn name_of_part(name: &str, part: usize) -> String {
    if part == 0 { name.to_owned() } else { format!("{name}{}", part + 1) }
}

/// A parameter, borrowed from its [`Parameters`].
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let corners = c3d.parameters().parameter("FORCE_PLATFORM:CORNERS")?;
/// assert_eq!(corners.dimensions().extents(), [3, 4, 1]);
/// assert_eq!(corners.read::<Vec<f32>>()?.len(), 12);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Parameter<'a> {
    owner: &'a Parameters,
    index: usize,
    record: &'a ParameterRecord<'static>,
    unsigned: Option<bool>,
    continued: bool,
    /// In a view of one item of a list: its first string or number, and how many dimensions it has.
    item: Option<(usize, usize)>,
}

impl<'a> Parameter<'a> {
    pub(crate) fn new(
        owner: &'a Parameters,
        index: usize,
        record: &'a ParameterRecord<'static>,
    ) -> Self {
        Self { owner, index, record, unsigned: None, continued: true, item: None }
    }

    /// Reads the value as `T`, after checking what is stored.
    ///
    /// Lists take in their continuations, `LABELS2`, `LABELS3` and so on. Integers are signed,
    /// except for known counts such as `POINT:FRAMES`, and for `ANALOG:OFFSET` where
    /// `ANALOG:FORMAT` says so.
    ///
    /// # Errors
    /// The value is no `T`.
    pub fn read<T: FromParameter>(&self) -> Result<T> {
        T::from_parameter(self).map_err(|error| self.locate(error))
    }

    /// A view in which integers and bytes read as unsigned: `FF FF` is 65535.
    #[must_use]
    pub fn unsigned(self) -> Self {
        Self { unsigned: Some(true), ..self }
    }

    /// A view in which integers and bytes read as signed: `FF FF` is -1.
    #[must_use]
    pub fn signed(self) -> Self {
        Self { unsigned: Some(false), ..self }
    }

    /// A view of this record alone, without its continuations.
    #[must_use]
    pub fn alone(self) -> Self {
        Self { continued: false, ..self }
    }

    /// The name within the group, in its stored letter case.
    pub fn name(&self) -> Cow<'a, str> {
        self.record.name().text()
    }

    /// `GROUP:NAME`, or `#ID:NAME` for a parameter without a group.
    pub fn key(&self) -> String {
        [&self.owner.group_label(self.record.id().get()), ":", &self.name()].concat()
    }

    /// The group, unless the file has no record of it.
    pub fn group(&self) -> Option<Group<'a>> {
        self.owner.group_with_id(self.record.id().get())
    }

    /// Whether the lock flag is set.
    pub fn is_locked(&self) -> bool {
        self.record.is_locked()
    }

    /// The stored type.
    pub fn element_type(&self) -> ElementType {
        self.record.value().element_type()
    }

    /// The stored dimensions of this record. For text, the first is the length of each string.
    pub fn dimensions(&self) -> Dimensions {
        let stored = self.record.value().dimensions();
        self.item
            .map_or(stored, |(_, rank)| Dimensions::new(&stored.to_vec()[..rank]).unwrap_or(stored))
    }

    /// The description.
    pub fn description(&self) -> Cow<'a, str> {
        self.record.description().text()
    }

    /// The stored record.
    pub fn record(&self) -> &'a ParameterRecord<'static> {
        self.record
    }

    /// An error that says what is stored, and that `wanted` was expected instead.
    pub fn mismatch(&self, wanted: impl fmt::Display) -> Error {
        error!(
            Mismatch,
            "is stored as {}{}, not as {wanted}",
            self.element_type(),
            self.dimensions()
        )
    }
}

impl<'a> Parameter<'a> {
    pub(crate) fn index(&self) -> usize {
        self.index
    }

    /// False for a repeat, which lookup never gives.
    pub(crate) fn is_found_by_its_key(&self) -> bool {
        self.owner.find(&self.key()).is_some_and(|found| found.index == self.index)
    }

    pub(crate) fn is_text(&self) -> bool {
        self.element_type() == ElementType::Char
    }

    pub(crate) fn known(&self) -> Option<Known> {
        self.owner.known(&self.key())
    }

    pub(crate) fn locate(&self, error: Error) -> Error {
        self.owner.locate(error.at(self.key()).at_byte(self.owner.offset_at(self.index)))
    }

    /// This record and those that continue it, in order.
    ///
    /// `NAME2` continues `NAME` if that is a known list or is full; otherwise it is just a name.
    pub(crate) fn parts(&self) -> Vec<Self> {
        let mut parts = vec![*self];
        let is_full = |part: &Self| {
            part.dimensions().extents().last() == Some(&(FULL as u8)) && part.has_items()
        };
        let key = self.key();
        let is_first_part = |known: Known| text::is_same_name(known.key(), &key);
        // A vendor's NAME2 may be a list of its own.
        let known_list = self
            .owner
            .known(&key)
            .is_some_and(|known| known.is_list() && !known.varies && is_first_part(known));
        if !self.continued || !(known_list || is_full(self)) {
            return parts;
        }

        let mut numbered = BTreeMap::new();
        for other in self.owner.in_groups_named(&self.owner.group_label(self.record.id().get())) {
            if let Some(number) = self.continuation_number(&other) {
                numbered.entry(number).or_insert(Self { unsigned: self.unsigned, ..other });
            }
        }
        while let Some(next) = numbered.remove(&(parts.len() + 1))
            && (known_list || parts.last().is_some_and(is_full))
        {
            parts.push(next);
        }
        parts
    }

    /// Whether the last dimension counts items, and not the characters of one string.
    fn has_items(&self) -> bool {
        self.dimensions().extents().len() > usize::from(self.is_text())
    }

    fn continuation_number(&self, other: &Self) -> Option<usize> {
        let mut theirs = text::significant(other.record.name().bytes());
        let has_stem =
            text::significant(self.record.name().bytes()).all(|byte| theirs.next() == Some(byte));
        if !has_stem || other.is_text() != self.is_text() {
            return None;
        }
        let digits: String = theirs.map(char::from).collect();
        digits
            .parse()
            .ok()
            .filter(|number| (2..=MOST_PARTS).contains(number) && !digits.starts_with('0'))
    }

    /// The numbers of this record alone.
    pub(crate) fn own_numbers(&self) -> impl Iterator<Item = f64> + use<'a> {
        // The schema is asked only if the sign makes a difference, which it seldom does.
        let unsigned = || {
            self.record.value().numbers().any(|n| n < 0.0)
                && self.unsigned.unwrap_or_else(|| self.owner.is_unsigned(&self.key()))
        };
        let range = match self.element_type() {
            ElementType::Byte if unsigned() => 256.0,
            ElementType::Int if unsigned() => 65536.0,
            _ => 0.0,
        };
        self.own_part(self.record.value().numbers())
            .map(move |n| if n < 0.0 { n + range } else { n })
    }

    pub(crate) fn all_numbers(&self) -> Vec<f64> {
        self.parts().iter().flat_map(Self::own_numbers).collect()
    }

    /// Whether it is known to be text, but a writer declared its characters as bytes.
    pub(crate) fn is_text_in_bytes(&self) -> bool {
        let is_text = |known: Known| known.element_type() == ElementType::Char && !known.varies;
        self.element_type() == ElementType::Byte && self.known().is_some_and(is_text)
    }

    /// The padded strings of this record alone.
    pub(crate) fn own_strings(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let value = self.record.value();
        let width = value.dimensions().extents().first().map_or(1, |&width| width.max(1));
        let in_bytes = if self.is_text_in_bytes() { value.bytes() } else { &[] };
        self.own_part(value.strings().chain(in_bytes.chunks(width.into())))
    }

    /// Of the record's strings or numbers, those of this view.
    fn own_part<I: Iterator>(&self, all: I) -> impl Iterator<Item = I::Item> + use<I> {
        let (first, count) =
            self.item.map_or((0, usize::MAX), |(first, _)| (first, product(&self.own_shape())));
        all.skip(first).take(count)
    }

    /// The dimensions of this record alone, without the length of a string.
    fn own_shape(&self) -> Vec<usize> {
        self.dimensions().to_vec().into_iter().skip(self.is_text().into()).collect()
    }

    /// The dimensions with the continuations, and without the length of a string. Elements that do
    /// not fill their dimensions are a flat list.
    pub(crate) fn shape(&self) -> Vec<usize> {
        let count =
            if self.is_text() { self.padded_strings().count() } else { self.all_numbers().len() };
        let mut shape = self.own_shape();
        if let Some(last) = shape.last_mut() {
            *last = self.item_count();
        }
        if product(&shape) == count { shape } else { vec![count] }
    }

    /// A view of each item along the last dimension; of the whole, if it is one value.
    pub(super) fn split_into_items(&self) -> Vec<Self> {
        let of_part = |part: Self| {
            let first = part.item.map_or(0, |(first, _)| first);
            let mut shape = part.own_shape();
            let count = shape.pop();
            let rank = part.dimensions().extents().len();
            let view = move |index: usize| {
                count.map_or(part, |_| Self {
                    continued: false,
                    item: Some((first + index * product(&shape), rank - 1)),
                    ..part
                })
            };
            (0..count.unwrap_or(1)).map(view)
        };
        self.parts().into_iter().flat_map(of_part).collect()
    }

    pub(crate) fn padded_strings(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        self.parts().into_iter().flat_map(|part| part.own_strings())
    }

    /// The number of items along the last dimension, with the continuations; 0 for one value.
    pub(crate) fn item_count(&self) -> usize {
        let of_part = |part: &Self| {
            part.dimensions()
                .extents()
                .last()
                .filter(|_| part.has_items())
                .map_or(0, |&last| usize::from(last))
        };
        self.parts().iter().map(of_part).sum()
    }

    /// The dimensions of one item of a list, without the length of a string.
    pub(crate) fn item_dimensions(&self) -> Vec<usize> {
        let mut extents = self.dimensions().to_vec();
        extents.pop();
        extents.split_off(extents.len().min(self.is_text().into()))
    }

    pub(crate) fn all_strings(&self) -> Vec<String> {
        self.padded_strings().map(|string| text::trimmed(string).into_owned()).collect()
    }
}

impl Parameters {
    /// Whether the integers of `key` are unsigned when nobody says otherwise.
    pub(crate) fn is_unsigned(&self, key: &str) -> bool {
        self.known(key).is_some_and(|known| match known.key() {
            keys::ANALOG_OFFSET => {
                self.string(keys::ANALOG_FORMAT).eq_ignore_ascii_case("UNSIGNED")
            }
            _ => known.unsigned,
        })
    }
}

impl fmt::Debug for Parameter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Parameter({} {}{})", self.key(), self.element_type(), self.dimensions())
    }
}

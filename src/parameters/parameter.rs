//! A view of one parameter, together with the records that continue it.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use super::convert::{ListItem, StoredValue};
use super::data::product;
use super::{FromParameter, Group, Known, Parameters};
use crate::grammar::{Dimensions, ElementType, ParameterRecord};
use crate::parameters::keys;
use crate::report::error;
use crate::{Error, Result, text};

/// The largest size of a dimension, which is stored in one byte. It limits both the length of a
/// string and the number of items in one record of a list.
pub(crate) const LARGEST_EXTENT: usize = 255;
/// The most records that a list can have. They hold 65535 items, the largest 16-bit count.
pub(crate) const MOST_PARTS: usize = 257;

/// The name of a list's record number `part`, counted from 0: `LABELS`, `LABELS2`, `LABELS3`.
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
    /// Whether to read bytes and ints as unsigned. `None` leaves that to the schema.
    unsigned: Option<bool>,
    /// Whether the view includes the records that continue this one.
    continued: bool,
    /// If set, the view shows only this item of the list. This lets a `FromParameter` type read an
    /// item in the same way as a whole parameter.
    item: Option<&'a ListItem<'a>>,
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
    /// A list includes its continuations, `LABELS2`, `LABELS3` and so on.
    ///
    /// An unsigned `T` reads the bits of a byte or an int as unsigned. Any other `T` reads them as
    /// signed, except in known counts such as `POINT:FRAMES`, and in `ANALOG:OFFSET` if
    /// `ANALOG:FORMAT` is `UNSIGNED`.
    pub fn read<T: FromParameter>(&self) -> Result<T> {
        T::from_parameter(self).map_err(|error| self.locate(error))
    }

    /// A view in which integers and bytes read as unsigned: `FF FF` is 65535.
    #[must_use]
    pub fn unsigned(self) -> Self {
        Self { unsigned: Some(true), ..self }
    }

    /// A view in which integers and bytes read as signed: `FF FF` is -1, which an unsigned type
    /// then refuses.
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
        let Some(item) = self.item else { return stored };
        let width = stored.to_vec().into_iter().take(self.is_text().into());
        let extents: Vec<_> =
            width.chain(item.shape.iter().map(|&extent| extent.min(LARGEST_EXTENT))).collect();
        Dimensions::new(&extents).unwrap_or(stored)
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
        let element_type = self.element_type();
        let stored = self.record.value().dimensions();
        let read_as = self.dimensions();
        if read_as == stored {
            return error!(Mismatch, "is stored as {element_type}{stored}, not as {wanted}");
        }
        error!(
            Mismatch,
            "is stored as {element_type}{stored}, so an item of the list reads as \
             {element_type}{read_as}, not as {wanted}"
        )
    }
}

impl<'a> Parameter<'a> {
    pub(crate) fn index(&self) -> usize {
        self.index
    }

    /// False if looking up this parameter's key finds another record, because the name occurs
    /// twice.
    pub(crate) fn is_found_by_its_key(&self) -> bool {
        self.owner.find(&self.key()).is_some_and(|found| found.index == self.index)
    }

    pub(crate) fn is_text(&self) -> bool {
        self.element_type() == ElementType::Char
    }

    pub(crate) fn known(&self) -> Option<Known> {
        self.owner.known(&self.key())
    }

    /// Adds the file, the key and the byte offset of this parameter to an error.
    pub(crate) fn locate(&self, error: Error) -> Error {
        self.owner.locate(error.at(self.key()).at_byte(self.owner.offset_at(self.index)))
    }

    /// This record and those that continue it, in order.
    ///
    /// `NAME2` continues `NAME` if the schema says that `NAME` is a list, or if `NAME` has the full
    /// 255 items. Otherwise `NAME2` is an unrelated parameter.
    pub(crate) fn parts(&self) -> Vec<Self> {
        let mut parts = vec![*self];
        if !self.continued {
            return parts;
        }
        let is_full = |part: &Self| {
            part.dimensions().extents().last() == Some(&(LARGEST_EXTENT as u8)) && part.has_items()
        };
        let key = self.key();
        let is_first_part = |known: Known| text::is_same_name(known.key(), &key);
        // A vendor-specific list is continued only if it is full, because the vendor may use NAME2
        // for a separate list.
        let known_list = self
            .owner
            .known(&key)
            .is_some_and(|known| known.is_list() && !known.varies && is_first_part(known));
        if !(known_list || is_full(self)) {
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

    /// 3 if this parameter is `LABELS` and `other` is `LABELS3`. `None` if `other` cannot be a
    /// continuation, because of its name or because only one of the two holds text.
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

    /// The view that an unsigned Rust type reads.
    pub(super) fn for_unsigned_type(self) -> Self {
        Self { unsigned: self.unsigned.or(Some(true)), ..self }
    }

    pub(super) fn view_of_item<'i>(&self, item: &'i ListItem<'i>) -> Parameter<'i>
    where
        'a: 'i,
    {
        Parameter { continued: false, item: Some(item), ..*self }
    }

    pub(super) fn list_item(&self) -> Option<&'a ListItem<'a>> {
        self.item
    }

    /// The strings or numbers of this view, with those of its continuations.
    pub(super) fn stored_values(&self) -> Cow<'a, [StoredValue<'a>]> {
        if let Some(item) = self.item {
            return item.values.into();
        }
        let mut values = Vec::new();
        for part in self.parts() {
            let value = part.record.value();
            let element_type = value.element_type();
            values.extend(value.strings().map(StoredValue::Text));
            values.extend(value.numbers().map(|number| StoredValue::Number(element_type, number)));
        }
        values.into()
    }

    /// Returns a function that takes a stored number, read as signed, and reinterprets it as
    /// unsigned if this view or the schema asks for that.
    pub(super) fn number_reader(self) -> impl FnMut(ElementType, f64) -> f64 + use<'a> {
        let mut is_unsigned = self.unsigned;
        move |element_type, signed| {
            let unsigned = element_type.as_unsigned(signed);
            // The schema is asked only if the sign makes a difference, which it seldom does.
            let ask_schema = || self.owner.is_unsigned(&self.key());
            if unsigned > signed && *is_unsigned.get_or_insert_with(ask_schema) {
                unsigned
            } else {
                signed
            }
        }
    }

    /// The numbers of this record alone.
    pub(crate) fn own_numbers(&self) -> impl Iterator<Item = f64> + use<'a> {
        let value = self.record.value();
        let mut read = self.number_reader();
        value.numbers().map(move |signed| read(value.element_type(), signed))
    }

    /// The numbers of this record and its continuations.
    pub(crate) fn all_numbers(&self) -> Vec<f64> {
        let mut read = self.number_reader();
        let mut numbers = Vec::new();
        for value in self.stored_values().iter() {
            if let StoredValue::Number(element_type, signed) = *value {
                numbers.push(read(element_type, signed));
            }
        }
        numbers
    }

    /// Whether the schema says that this is text, but the file stores it with the type byte.
    pub(crate) fn is_text_in_bytes(&self) -> bool {
        let is_text = |known: Known| known.element_type() == ElementType::Char && !known.varies;
        self.element_type() == ElementType::Byte && self.known().is_some_and(is_text)
    }

    /// The padded strings of this record alone.
    pub(crate) fn own_strings(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let value = self.record.value();
        let width = value.dimensions().extents().first().map_or(1, |&width| width.max(1));
        let in_bytes = if self.is_text_in_bytes() { value.bytes() } else { &[] };
        value.strings().chain(in_bytes.chunks(width.into()))
    }

    /// The dimensions of the whole value, including its continuations and leaving out the length of
    /// a string. If the number of values does not match those dimensions, the shape is a flat list.
    pub(crate) fn shape(&self) -> Vec<usize> {
        if let Some(item) = self.item {
            return item.shape.into();
        }
        let count = self.stored_values().len();
        let extents = self.dimensions().to_vec();
        let mut shape: Vec<_> = extents.into_iter().skip(self.is_text().into()).collect();
        if let Some(last) = shape.last_mut() {
            *last = self.item_count();
        }
        if product(&shape) == count { shape } else { vec![count] }
    }

    /// The strings of this record and its continuations, with their padding.
    pub(crate) fn padded_strings(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let mut strings = Vec::new();
        match self.item {
            None => strings.extend(self.parts().iter().flat_map(Self::own_strings)),
            Some(item) => {
                for value in item.values {
                    if let StoredValue::Text(string) = value {
                        strings.push(*string);
                    }
                }
            }
        }
        strings.into_iter()
    }

    /// The size of the last dimension, summed over the continuations. It is 0 for a single value.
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

    /// The strings of this record and its continuations, decoded and without padding.
    pub(crate) fn all_strings(&self) -> Vec<String> {
        self.padded_strings().map(|string| text::trimmed(string).into_owned()).collect()
    }
}

impl Parameters {
    /// Whether the bytes or ints of `key` are read as unsigned by default.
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

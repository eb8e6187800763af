//! Deserialises one parameter. The values are handed to serde in stored order, and each list that
//! the type asks for must fit the stored dimensions, as `convert/lists.rs` describes.

use std::borrow::Cow;
use std::marker::PhantomData;

use serde::de::{
    DeserializeOwned, DeserializeSeed, Deserializer, IntoDeserializer, SeqAccess, Visitor,
};

use crate::grammar::ElementType;
use crate::parameters::Parameter;
use crate::parameters::convert::{
    StoredValue, count_empty_lists, flag_of, integer_of, is_list_size,
};
use crate::parameters::data::product;
use crate::report::error;
use crate::{Error, Result, text};

impl Parameter<'_> {
    /// Reads the value, with its continuations, as any type that implements `Deserialize`. The
    /// innermost list is the first dimension, so `FORCE_PLATFORM:CORNERS`, a `float[3,4,n]`, reads
    /// as `Vec<[[f32; 3]; 4]>`. Needs the `serde` feature.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T> {
        match read(self, PhantomData, Blanks::AreText) {
            Err(error) if is_blank(self) => {
                read(self, PhantomData, Blanks::AreNone).map_err(|_| error)
            }
            outcome => outcome,
        }
    }
}

/// How an `Option` reads a parameter that holds a string of length 0.
///
/// An `Option<String>` should be `Some("")`, but an `Option<Axis>` should be `None`, since "" is
/// not an axis. serde does not say which type is inside the `Option`. So the caller reads with
/// `AreText` first, and reads again with `AreNone` if that fails.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Blanks {
    AreText,
    AreNone,
}

/// Whether the parameter takes no bytes, as `char[0]` does.
pub(super) fn is_blank(parameter: &Parameter<'_>) -> bool {
    parameter.dimensions().count() == 0
}

pub(super) fn read<'de, S: DeserializeSeed<'de>>(
    parameter: &Parameter<'_>,
    seed: S,
    blanks: Blanks,
) -> Result<S::Value> {
    let values = parameter.stored_values();
    let shape = parameter.shape();
    let mut cursor =
        Cursor { parameter: *parameter, values: &values, shape, blanks, taken: 0, depth: 0 };
    let value = seed.deserialize(&mut cursor).and_then(|value| {
        if cursor.taken < values.len() {
            let taken = cursor.taken;
            return Err(error!(
                Mismatch,
                "it has {} values, and the type takes {taken}",
                values.len()
            ));
        }
        Ok(value)
    });
    value.map_err(|error| {
        let stored_as = format!("{}{}", parameter.element_type(), parameter.dimensions());
        parameter.locate(error!(Mismatch, "is stored as {stored_as}: {}", error.message()))
    })
}

/// The next value of a parameter, decoded.
enum Next<'a> {
    Text(Cow<'a, str>),
    Number(f64),
}

/// The deserialiser: a position within a parameter's values.
struct Cursor<'a> {
    parameter: Parameter<'a>,
    values: &'a [StoredValue<'a>],
    shape: Vec<usize>,
    blanks: Blanks,
    /// The number of values that have been read.
    taken: usize,
    /// How deeply nested the list being read is: 0 outside any list, 1 in the outermost.
    depth: usize,
}

impl<'a> Cursor<'a> {
    /// Takes the next value. `view` decides the sign of a byte or an int.
    fn next(&mut self, view: Parameter<'a>) -> Result<Next<'a>> {
        let value = self.values.get(self.taken).ok_or_else(|| {
            error!(Mismatch, "it has {} values, and the type takes more", self.values.len())
        })?;
        self.taken += 1;
        Ok(match *value {
            StoredValue::Text(padded) => Next::Text(text::trimmed(padded)),
            StoredValue::Number(element_type, signed) => {
                Next::Number(view.number_reader()(element_type, signed))
            }
        })
    }

    fn float_or_text<'de, V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        match self.next(self.parameter)? {
            Next::Text(text) => visitor.visit_str(&text),
            Next::Number(number) => visitor.visit_f32(number as f32),
        }
    }

    fn signed<'de, V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        self.integer(self.parameter, visitor)
    }

    fn unsigned<'de, V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        self.integer(self.parameter.for_unsigned_type(), visitor)
    }

    /// Offers the next value as an integer. The visitor refuses one that is outside its range.
    fn integer<'de, V: Visitor<'de>>(
        &mut self,
        view: Parameter<'a>,
        visitor: V,
    ) -> Result<V::Value> {
        let number = match self.next(view)? {
            Next::Text(text) => return visitor.visit_str(&text),
            Next::Number(number) => number,
        };
        if let Some(integer) = integer_of(number) {
            visitor.visit_i64(integer)
        } else if let Some(integer) = integer_of(number) {
            visitor.visit_u64(integer)
        } else if let Some(integer) = integer_of(number) {
            visitor.visit_i128(integer)
        } else if let Some(integer) = integer_of(number) {
            visitor.visit_u128(integer)
        } else {
            visitor.visit_f32(number as f32)
        }
    }

    /// The dimensions of the item being read. For `[3,4,2]` that is `[3,4]` at depth 1, and `[3]`
    /// at depth 2.
    fn inner_shape(&self) -> &[usize] {
        &self.shape[..self.shape.len().saturating_sub(self.depth)]
    }

    /// Reads a list whose type does not know its length, such as a `Vec`.
    fn list_of_stored_length<'de, V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        let length = if self.values.is_empty() {
            Length::EmptyLists(count_empty_lists(self.inner_shape()))
        } else {
            Length::UpToValue(self.taken + product(self.inner_shape()))
        };
        self.list(length, visitor)
    }

    fn list<'de, V: Visitor<'de>>(&mut self, length: Length, visitor: V) -> Result<V::Value> {
        let start = self.taken;
        self.depth += 1;
        let value = visitor.visit_seq(ListAccess { cursor: self, left: length });
        self.depth -= 1;
        let value = value?;
        let size = self.taken - start;
        if !is_list_size(&self.shape, size) {
            return Err(error!(Mismatch, "a list of {size} values does not fit those dimensions"));
        }
        Ok(value)
    }
}

/// Where a list ends.
enum Length {
    /// After this many more items.
    Items(usize),
    /// When the values before this index have been taken.
    UpToValue(usize),
    /// The parameter has no values, but its dimensions declare this many more empty lists.
    EmptyLists(usize),
}

struct ListAccess<'c, 'a> {
    cursor: &'c mut Cursor<'a>,
    left: Length,
}

impl<'de> SeqAccess<'de> for ListAccess<'_, '_> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let start = self.cursor.taken;
        match &mut self.left {
            Length::Items(0) | Length::EmptyLists(0) => Ok(None),
            Length::Items(left) => {
                *left -= 1;
                seed.deserialize(&mut *self.cursor).map(Some)
            }
            Length::EmptyLists(left) => {
                *left -= 1;
                // An item such as `f32` cannot be read from no values. The list then ends here, as
                // an empty list.
                Ok(seed.deserialize(&mut *self.cursor).ok())
            }
            Length::UpToValue(end) if start >= *end => Ok(None),
            Length::UpToValue(_) => {
                let item = seed.deserialize(&mut *self.cursor)?;
                if self.cursor.taken == start {
                    return Err(error!(Mismatch, "the items of the list take no values"));
                }
                Ok(Some(item))
            }
        }
    }
}

macro_rules! forward {
    ($target:ident: $($method:ident)+) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.$target(visitor)
        }
    )+};
}

impl<'de> Deserializer<'de> for &mut Cursor<'_> {
    type Error = Error;

    forward!(signed: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128);
    forward!(unsigned: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128);
    forward!(float_or_text: deserialize_f32 deserialize_f64 deserialize_char deserialize_identifier);
    forward!(list_of_stored_length: deserialize_seq);
    forward!(deserialize_str: deserialize_string);

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if !self.inner_shape().is_empty() {
            self.list_of_stored_length(visitor)
        } else if self.parameter.element_type() == ElementType::Float {
            self.float_or_text(visitor)
        } else {
            self.signed(visitor)
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.next(self.parameter)? {
            Next::Number(number) => visitor.visit_bool(flag_of(number)?),
            Next::Text(text) => visitor.visit_str(&text),
        }
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        // A text parameter without any strings reads as "". An item of a list does not, or an empty
        // list would read as a list of empty strings.
        if self.values.is_empty() && self.parameter.is_text() && self.depth == 0 {
            return visitor.visit_str("");
        }
        self.float_or_text(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.values.is_empty() || self.blanks == Blanks::AreNone {
            self.taken += product(self.inner_shape());
            return visitor.visit_none();
        }
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        self.list(Length::Items(length), visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.list(Length::Items(length), visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.list(Length::Items(fields.len()), visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        match self.next(self.parameter)? {
            Next::Text(text) => {
                let text = &*text;
                let matching = variants.iter().filter(|variant| variant.eq_ignore_ascii_case(text));
                let variant = matching
                    .min_by_key(|variant| **variant != text)
                    .map_or(text, |variant| variant);
                visitor.visit_enum(variant.into_deserializer())
            }
            Next::Number(number) => visitor.visit_f32(number as f32),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.depth > 0 {
            return self.deserialize_any(visitor);
        }
        self.taken = self.values.len();
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any!(bytes byte_buf unit unit_struct map);
}

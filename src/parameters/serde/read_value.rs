//! A parameter as any value. The elements are taken in stored order, and each list that the type
//! asks for must end where a stored dimension does.

use std::marker::PhantomData;

use serde::de::{
    DeserializeOwned, DeserializeSeed, Deserializer, IntoDeserializer, SeqAccess, Visitor,
};

use super::{can_hold_list, wrap_of};
use crate::grammar::ElementType;
use crate::parameters::Parameter;
use crate::parameters::data::product;
use crate::report::error;
use crate::{Error, Result};

impl Parameter<'_> {
    /// Reads the value as any type that serde can, with its continuations. The innermost list is
    /// the first dimension, so `Vec<[[f32; 3]; 4]>` is `CORNERS`. Needs the `serde` feature.
    ///
    /// # Errors
    /// The value is no `T`.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T> {
        read(self, PhantomData)
    }
}

pub(super) fn read<'de, S: DeserializeSeed<'de>>(
    parameter: &Parameter<'_>,
    seed: S,
) -> Result<S::Value> {
    let elements: Vec<_> = if parameter.is_text() {
        parameter.all_strings().into_iter().map(Element::Text).collect()
    } else {
        parameter.all_numbers().into_iter().map(Element::Number).collect()
    };
    let element_type = parameter.element_type();
    let mut cursor =
        Cursor { elements: &elements, shape: parameter.shape(), element_type, taken: 0, depth: 0 };
    let value = seed.deserialize(&mut cursor).and_then(|value| match elements.get(cursor.taken) {
        None => Ok(value),
        Some(_) => Err(error!(
            Mismatch,
            "it has {} values, and the type takes {}",
            elements.len(),
            cursor.taken
        )),
    });
    value.map_err(|error| {
        parameter.locate(error!(
            Mismatch,
            "is stored as {element_type}{}: {}",
            parameter.dimensions(),
            error.message()
        ))
    })
}

enum Element {
    Text(String),
    Number(f64),
}

/// The kind of number that a field is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Signed,
    Unsigned,
    Any,
}

struct Cursor<'a> {
    elements: &'a [Element],
    shape: Vec<usize>,
    element_type: ElementType,
    taken: usize,
    /// The number of lists that are open.
    depth: usize,
}

impl Cursor<'_> {
    fn next(&mut self) -> Result<&Element> {
        let element = self.elements.get(self.taken);
        self.taken += 1;
        element.ok_or_else(|| {
            error!(Mismatch, "it has {} values, and the type takes more", self.elements.len())
        })
    }

    fn scalar<'de, V: Visitor<'de>>(&mut self, visitor: V, wanted: Wanted) -> Result<V::Value> {
        let wrap = wrap_of(self.element_type).filter(|_| wanted == Wanted::Unsigned);
        let number = match self.next()? {
            Element::Text(text) => return visitor.visit_str(text),
            Element::Number(number) => *number,
        };
        if wanted == Wanted::Any || number.fract() != 0.0 || number.abs() >= 9e18 {
            return visitor.visit_f32(number as f32);
        }
        match wrap {
            Some(wrap) if number < 0.0 => visitor.visit_i64((number + wrap) as i64),
            _ => visitor.visit_i64(number as i64),
        }
    }

    /// A list of `length` items, or else of as many as its stored dimension has.
    fn list<'de, V: Visitor<'de>>(
        &mut self,
        length: Option<usize>,
        visitor: V,
    ) -> Result<V::Value> {
        let start = self.taken;
        let rank = self.shape.len().saturating_sub(self.depth);
        let end = if self.depth == 0 {
            self.elements.len()
        } else {
            start + product(&self.shape[..rank])
        };
        self.depth += 1;
        let value = visitor.visit_seq(Items { cursor: self, left: length, end })?;
        self.depth -= 1;
        let size = self.taken - start;
        if can_hold_list(&self.shape, size) {
            Ok(value)
        } else {
            Err(error!(Mismatch, "a list of {size} values does not fit those dimensions"))
        }
    }
}

struct Items<'c, 'a> {
    cursor: &'c mut Cursor<'a>,
    left: Option<usize>,
    end: usize,
}

impl<'de> SeqAccess<'de> for Items<'_, '_> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let start = self.cursor.taken;
        match &mut self.left {
            Some(0) => return Ok(None),
            None if start >= self.end => return Ok(None),
            Some(left) => *left -= 1,
            None => {}
        }
        let item = seed.deserialize(&mut *self.cursor)?;
        if self.left.is_none() && self.cursor.taken == start {
            return Err(error!(Mismatch, "the items of the list take no values"));
        }
        Ok(Some(item))
    }
}

macro_rules! scalars {
    ($wanted:ident: $($method:ident)+) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.scalar(visitor, Wanted::$wanted)
        }
    )+};
}

impl<'de> Deserializer<'de> for &mut Cursor<'_> {
    type Error = Error;

    scalars!(Signed: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128);
    scalars!(Unsigned: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128);
    scalars!(Any: deserialize_f32 deserialize_f64 deserialize_char deserialize_identifier);

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let wanted =
            if self.element_type == ElementType::Float { Wanted::Any } else { Wanted::Signed };
        if self.depth < self.shape.len() {
            self.list(None, visitor)
        } else {
            self.scalar(visitor, wanted)
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.next()? {
            Element::Number(flag @ (0.0 | 1.0)) => visitor.visit_bool(*flag == 1.0),
            Element::Number(other) => {
                Err(error!(Mismatch, "a flag is 0 or 1, not {}", *other as f32))
            }
            Element::Text(text) => visitor.visit_str(text),
        }
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let has_no_string = self.elements.is_empty() && self.element_type == ElementType::Char;
        if has_no_string && self.depth == 0 {
            visitor.visit_str("")
        } else {
            self.scalar(visitor, Wanted::Any)
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.elements.is_empty() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.list(None, visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        self.list(Some(length), visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.list(Some(length), visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.list(Some(fields.len()), visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        match self.next()? {
            Element::Text(text) => {
                let matching = variants.iter().filter(|variant| variant.eq_ignore_ascii_case(text));
                let variant = matching
                    .min_by_key(|variant| **variant != text)
                    .map_or(text.as_str(), |variant| variant);
                visitor.visit_enum(variant.into_deserializer())
            }
            &Element::Number(number) => visitor.visit_f32(number as f32),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.depth > 0 {
            return self.deserialize_any(visitor);
        }
        self.taken = self.elements.len();
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any!(bytes byte_buf unit unit_struct map);
}

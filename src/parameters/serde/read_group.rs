//! A group as a struct or a map.

use std::collections::HashSet;

use serde::de::{
    DeserializeOwned, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, Visitor,
};
use serde::forward_to_deserialize_any;

use super::read_value::read;
use crate::parameters::{Group, Parameter};
use crate::report::error;
use crate::{Error, Result};

impl Group<'_> {
    /// Reads the group as a struct, with a field for each parameter that you want, or as a map.
    /// Names match in any letter case. Needs the `serde` feature.
    ///
    /// # Errors
    /// A field's parameter is missing or does not fit it. A type that hides its fields' names, as
    /// `#[serde(flatten)]` does, is refused.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T> {
        T::deserialize(Members(*self)).map_err(|error| self.owner().locate(error.at(self.name())))
    }
}

struct Members<'a>(Group<'a>);

impl<'a> Members<'a> {
    /// Each parameter under its own name, without the continuations and the repeats.
    fn all(&self) -> Vec<Field<'a>> {
        let members: Vec<_> = self.0.owner().in_groups_named(&self.0.name()).collect();
        let continuations: HashSet<_> = members
            .iter()
            .flat_map(|member| member.parts().split_off(1))
            .map(|part| part.index())
            .collect();
        let firsts = members.into_iter().filter(|member| {
            !continuations.contains(&member.index()) && member.is_found_by_its_key()
        });
        firsts.map(|parameter| Field { name: parameter.name().into(), parameter }).collect()
    }
}

impl<'de> Deserializer<'de> for Members<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_map(Fields { left: self.all().into_iter(), next: None, are_matched: false })
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let mut fields = Vec::new();
        let mut taken = HashSet::new();
        for &name in names {
            // A name and its alias may find the same parameter.
            if let Some(parameter) = self.0.owner().find(&format!("{}:{name}", self.0.name()))
                && taken.insert(parameter.index())
            {
                fields.push(Field { name: name.into(), parameter });
            }
        }
        // The struct passes over the others, unless it denies unknown fields.
        fields.extend(
            self.all().into_iter().filter(|field| !taken.contains(&field.parameter.index())),
        );
        visitor.visit_map(Fields { left: fields.into_iter(), next: None, are_matched: true })
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit unit_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

struct Field<'a> {
    name: String,
    parameter: Parameter<'a>,
}

struct Fields<'a> {
    left: std::vec::IntoIter<Field<'a>>,
    next: Option<Parameter<'a>>,
    /// The names are spelt as the type's own fields are.
    are_matched: bool,
}

impl<'de> MapAccess<'de> for Fields<'_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        let Some(Field { name, parameter }) = self.left.next() else { return Ok(None) };
        self.next = Some(parameter);
        if self.are_matched {
            seed.deserialize(name.into_deserializer()).map(Some)
        } else {
            seed.deserialize(StoredName(name)).map(Some)
        }
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        let parameter =
            self.next.take().ok_or_else(|| error!(Invalid, "a value was read before its name"))?;
        read(&parameter, seed)
    }
}

/// A map takes a name as text. Anything else compares it with names of its own, in their exact
/// letter case: it would miss the parameter, and writing it back would delete that.
struct StoredName(String);

impl<'de> Deserializer<'de> for StoredName {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
        Err(error!(
            Unsupported,
            "a type with `flatten`, `tag` or `untagged` hides its fields' names, so they cannot be \
             matched; read the group once for each struct"
        ))
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_string(self.0)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_string(self.0)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_enum(self.0.into_deserializer())
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char bytes byte_buf option unit
        unit_struct seq tuple tuple_struct map struct identifier
    }
}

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
    /// Reads the group as a struct, with a field for each parameter that you want. Names match in
    /// any letter case. Needs the `serde` feature.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T> {
        T::deserialize(Members(*self)).map_err(|error| self.owner().locate(error.at(self.name())))
    }
}

struct Members<'a>(Group<'a>);

impl<'de> Deserializer<'de> for Members<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let members: Vec<_> = self.0.owner().in_groups_named(&self.0.name()).collect();
        let continuations: HashSet<_> = members
            .iter()
            .flat_map(|member| member.parts().split_off(1))
            .map(|part| part.index())
            .collect();
        let firsts = members.into_iter().filter(|member| {
            !continuations.contains(&member.index()) && member.is_found_by_its_key()
        });
        visitor.visit_map(Fields {
            left: firsts.map(|member| (member.name().into_owned(), member)),
            next: None,
        })
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let found = |field: &&str| {
            Some(((*field).to_owned(), self.0.owner().find(&format!("{}:{field}", self.0.name()))?))
        };
        visitor.visit_map(Fields { left: fields.iter().filter_map(found), next: None })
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

struct Fields<'a, I> {
    left: I,
    next: Option<Parameter<'a>>,
}

impl<'de, 'a, I: Iterator<Item = (String, Parameter<'a>)>> MapAccess<'de> for Fields<'a, I> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        let Some((name, parameter)) = self.left.next() else { return Ok(None) };
        self.next = Some(parameter);
        seed.deserialize(name.into_deserializer()).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        let parameter =
            self.next.take().ok_or_else(|| error!(Invalid, "a value was read before its name"))?;
        read(&parameter, seed)
    }
}

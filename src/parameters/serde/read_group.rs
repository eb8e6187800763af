//! Deserialises a group as a struct or a map.

use std::collections::HashSet;

use serde::de::{
    self, DeserializeOwned, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, Visitor,
};
use serde::forward_to_deserialize_any;

use super::read_value::{Blanks, is_blank, read};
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
        let mut hints = RetryHints::default();
        loop {
            let known_before = hints.len();
            let outcome = T::deserialize(Members { group: *self, hints: &mut hints });
            if outcome.is_ok() || hints.len() == known_before {
                return outcome.map_err(|error| self.owner().locate(error.at(self.name())));
            }
        }
    }
}

/// What earlier, failed attempts have revealed about the type that is being read.
///
/// serde does not tell a deserialiser which names are aliases of the same field, or which type is
/// inside an `Option`. Both can be worked out from its errors. So after an error that adds a hint,
/// the group is read again from the start.
#[derive(Default)]
struct RetryHints {
    /// The main names of fields that the group holds under an alias too. These are passed to serde
    /// first, so that it is the alias that gets reported as a duplicate.
    main_names: HashSet<&'static str>,
    /// The indexes of the parameters that were reported as duplicates. They are skipped.
    aliases: HashSet<usize>,
    /// The indexes of empty parameters that failed to read as "", and are read as `None` instead.
    blanks_as_none: HashSet<usize>,
}

impl RetryHints {
    fn len(&self) -> usize {
        self.main_names.len() + self.aliases.len() + self.blanks_as_none.len()
    }
}

/// The parameters of a group, for serde to read.
struct Members<'a> {
    group: Group<'a>,
    hints: &'a mut RetryHints,
}

impl<'a> Members<'a> {
    fn find(&self, name: &str) -> Option<Parameter<'a>> {
        self.group.owner().find(&format!("{}:{name}", self.group.name()))
    }

    /// The group's parameters under their stored names, leaving out continuations and later
    /// parameters with a repeated name.
    fn all(&self) -> Vec<Field<'a>> {
        let members: Vec<_> = self.group.owner().in_groups_named(&self.group.name()).collect();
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
        let left = self.all().into_iter();
        visitor.visit_map(Fields { left, current: None, has_field_names: false, hints: self.hints })
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let mut in_order = names.to_vec();
        in_order.sort_by_key(|name| !self.hints.main_names.contains(name));
        let mut fields = Vec::new();
        let mut taken = self.hints.aliases.clone();
        for name in in_order {
            // A name and its alias may find the same parameter.
            if let Some(parameter) = self.find(name)
                && taken.insert(parameter.index())
            {
                fields.push(Field { name: name.into(), parameter });
            }
        }
        // Pass the remaining parameters too, so that `#[serde(deny_unknown_fields)]` can refuse
        // them.
        fields.extend(
            self.all().into_iter().filter(|field| !taken.contains(&field.parameter.index())),
        );
        let present: Vec<_> = names.iter().filter(|name| self.find(name).is_some()).collect();

        let left = fields.into_iter();
        let mut fields = Fields { left, current: None, has_field_names: true, hints: self.hints };
        let outcome = visitor.visit_map(&mut fields);
        // If the group has a field under both its main name and an alias, the main name must win:
        // `serialize` writes only the main name, so the alias may be out of date. The first
        // duplicate error reveals the main name, and on the next attempt it reveals the alias.
        if let Err(error) = &outcome
            && let Some(main_name) = present.into_iter().find(|name| is_duplicate(error, name))
        {
            let was_known = !fields.hints.main_names.insert(main_name);
            if was_known && let Some(alias) = fields.current {
                fields.hints.aliases.insert(alias.index());
            }
        }
        outcome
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

/// Whether a derived struct gave `error` because it got the field `name` twice.
fn is_duplicate(error: &Error, name: &'static str) -> bool {
    error.message() == <Error as de::Error>::duplicate_field(name).message()
}

struct Field<'a> {
    name: String,
    parameter: Parameter<'a>,
}

struct Fields<'a> {
    left: std::vec::IntoIter<Field<'a>>,
    /// The parameter whose name serde got last, and whose value it asks for next.
    current: Option<Parameter<'a>>,
    /// True for a struct, which gets each name as its field is spelt. False for a map, which gets
    /// the stored names.
    has_field_names: bool,
    hints: &'a mut RetryHints,
}

impl<'de> MapAccess<'de> for Fields<'_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        let Some(Field { name, parameter }) = self.left.next() else { return Ok(None) };
        self.current = Some(parameter);
        if self.has_field_names {
            seed.deserialize(name.into_deserializer()).map(Some)
        } else {
            seed.deserialize(StoredName(name)).map(Some)
        }
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        let parameter =
            self.current.ok_or_else(|| error!(Invalid, "a value was read before its name"))?;
        if self.hints.blanks_as_none.contains(&parameter.index()) {
            return read(&parameter, seed, Blanks::AreNone);
        }
        let outcome = read(&parameter, seed, Blanks::AreText);
        if outcome.is_err() && is_blank(&parameter) {
            self.hints.blanks_as_none.insert(parameter.index());
        }
        outcome
    }
}

/// A parameter's name as it is stored, for the key of a map.
///
/// A type with `flatten`, `tag` or `untagged` asks for its keys this way too, and compares them with
/// its fields in exact letter case. It would miss `MASS` for the field `mass`, and writing the value
/// back would then delete that parameter. So such a type is refused.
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

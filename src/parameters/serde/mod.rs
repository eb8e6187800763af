//! Parameters as any type that serde derives. A group is a struct, a parameter one of its fields,
//! and the innermost list is the first dimension.
//!
//! `read_group.rs` and `read_value.rs` read. To write, `tree.rs` turns a value into a tree of lists,
//! and `write.rs` stores that tree. The rules for numbers and lists are those of `convert/`.

mod read_group;
mod read_value;
mod tree;
mod write;

use serde::de::{self, Deserialize, Deserializer};
use serde::ser::{Serialize, Serializer};

use crate::geometry::{Axis, LengthUnit};

/// These types are written as a newtype with their own name. `tree.rs` recognises that name, and so
/// keeps a stored `Z` that would otherwise be rewritten as `+Z`.
macro_rules! spelt_as_text {
    ($($name:ident)+) => {$(
        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_newtype_struct(stringify!($name), &self.to_string())
            }
        }
    )+};
}

spelt_as_text!(Axis LengthUnit);

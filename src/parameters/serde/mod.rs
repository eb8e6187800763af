//! Reads and writes parameters as any type that implements serde's traits. A group is a struct, and
//! each parameter is a field. In nested lists, the innermost list is the first dimension.
//!
//! Start with `read_group.rs`, which reads a struct and calls `read_value.rs` for each field. To
//! write, `tree.rs` turns a value into a tree of lists, and `write.rs` stores that tree. The rules
//! for numbers and lists are those of `convert/`.

mod read_group;
mod read_value;
mod tree;
mod write;

use serde::de::{self, Deserialize, Deserializer};
use serde::ser::{Serialize, Serializer};

use crate::geometry::{Axis, LengthUnit};

/// Implements serde's traits for types that are stored as text.
///
/// Each is serialised as a newtype struct, so that `tree.rs` sees the type's name and can compare
/// values by meaning. A file that stores the axis `Z` is then left alone, although `Axis::Z` prints
/// as `+Z`.
macro_rules! stored_as_text {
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

stored_as_text!(Axis LengthUnit);

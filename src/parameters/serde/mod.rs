//! Parameters as any type that serde derives. A group is a struct, a parameter one of its fields,
//! and the innermost list is the first dimension.

mod read_group;
mod read_value;
mod tree;
mod write;

use serde::de::{self, Deserialize, Deserializer};
use serde::ser::{Serialize, Serializer};

use super::data::product;
use crate::geometry::{Axis, LengthUnit};
use crate::grammar::ElementType;

/// What an unsigned number is more than the negative one that has its bits.
fn wrap_of(element_type: ElementType) -> Option<f64> {
    match element_type {
        ElementType::Byte => Some(256.0),
        ElementType::Int => Some(65536.0),
        ElementType::Char | ElementType::Float => None,
    }
}

/// Whether a list of `size` values ends where a dimension does. A flat shape holds any.
fn can_hold_list(shape: &[usize], size: usize) -> bool {
    let is_flat = shape.iter().filter(|&&extent| extent != 1).count() <= 1;
    is_flat || (0..=shape.len()).any(|rank| product(&shape[..rank]) == size)
}

/// The type's name goes along, so that `Z` is not rewritten as `+Z`.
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

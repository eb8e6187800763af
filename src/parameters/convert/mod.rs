//! Converting between stored values and Rust types. Read `traits.rs` first.
//!
//! The two traits and serde share the rules here. `numbers.rs` decides when a byte or an int is
//! unsigned and which numbers fit a stored type, and `lists.rs` decides how a parameter's values
//! divide into the items of a list. `other_types.rs` implements the traits for text, options and
//! copies, and `array.rs` has [`Array`], which keeps a value's dimensions.

mod array;
mod lists;
mod numbers;
mod other_types;
mod traits;

pub use array::Array;
pub(super) use lists::{ListItem, StoredValue, UNTYPED_LIST};
#[cfg(feature = "serde")]
pub(super) use lists::{count_empty_lists, is_list_size};
pub(super) use numbers::{Number, Sign};
#[cfg(feature = "serde")]
pub(super) use numbers::{flag_of, integer_of};
pub use traits::{Element, FromParameter, ToParameter};

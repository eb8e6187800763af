//! Changing a section or the file header.
//!
//! Read `splice.rs` first: it replaces, removes and appends records, and leaves every other byte as
//! it is. `rebuild.rs` writes all records anew, for another processor or without their damage. Both
//! use `tail.rs` to update the padding and the block count. `new_value.rs` encodes the numbers or
//! strings for a new value, and `header.rs` changes the file header.

mod header;
mod new_value;
mod rebuild;
mod splice;
mod tail;

pub use splice::Splice;

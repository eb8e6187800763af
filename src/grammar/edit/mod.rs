//! Changing a section. `splice.rs` replaces, removes and appends records while every other byte
//! stays; read it first. `rebuild.rs` writes all records anew, for another processor or without
//! their damage. Both use `tail.rs` to keep the end of the section right. `new_value.rs` encodes
//! the numbers or strings for a new value, and `header.rs` changes the file header.

mod header;
mod new_value;
mod rebuild;
mod splice;
mod tail;

pub use splice::Splice;

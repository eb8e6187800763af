//! Opening a file. The header and the parameters are parsed, and the samples are only located.
//!
//! Read `open.rs` first. It gets the bytes from `open_file.rs` or `input.rs` and calls `head.rs`,
//! which asks `sniff.rs` what kind of file they are and then parses the header and the parameters.

pub(crate) mod head;
pub(crate) mod input;
mod open;
pub(super) mod open_file;
pub(crate) mod sniff;

//! Opening: from bytes to a header, parameters and the places of the data.

pub(crate) mod head;
pub(crate) mod input;
mod open;
pub(super) mod open_file;
pub(crate) mod sniff;

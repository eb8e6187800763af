//! An open file. Its fields are private to this folder, whose few operations keep the header, the
//! parameters and the data in step; edits elsewhere go through those.

mod change;
mod columns;
mod format;
mod parts;
mod point_lists;
mod required;
mod upkeep;
pub(crate) mod write;

// In the order in which the page of `C3d` shows their methods.
pub(crate) mod read;

mod c3d;

pub use c3d::C3d;
pub(crate) use columns::Column;
pub use format::Rounding;
pub(crate) use format::{FULL_SCALE, TOLERABLE_SHARE};
pub(crate) use write::write_atomically;

//! An open file. Its fields are private to this folder, whose few operations keep the header, the
//! parameters and the data in step; edits elsewhere go through those.

mod c3d;
mod change;
mod columns;
mod format;
mod parts;
mod point_lists;
pub(crate) mod read;
mod required;
mod upkeep;
pub(crate) mod write;

pub use c3d::C3d;
pub(crate) use columns::Column;
pub(crate) use format::FULL_SCALE;
pub use format::Rounding;
pub(crate) use write::write_atomically;

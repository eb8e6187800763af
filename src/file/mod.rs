//! An open file: the type [`C3d`], and how it is opened (`read/`), converted (`format/`) and saved
//! (`write/`).
//!
//! The fields of `C3d` are private to this folder. The rest of the crate changes a file only
//! through the operations here, which keep the header, the parameters and the data consistent.
//! Read `c3d.rs` first, then `change.rs`, which every change goes through.

mod c3d;
mod change;
mod column_plan;
mod columns;
mod editing;
mod format;
mod parts;
mod point_lists;
pub(crate) mod read;
mod required;
mod upkeep;
pub(crate) mod write;

pub use c3d::C3d;
pub(crate) use column_plan::Column;
pub use format::Rounding;
pub(crate) use format::{FULL_SCALE, TOLERABLE_SHARE};
pub(crate) use write::write_atomically;

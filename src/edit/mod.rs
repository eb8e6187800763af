//! The operations that change a trial. Each is a method of [`C3d`](crate::C3d).
//!
//! Every operation runs inside `C3d::attempt`, or `C3d::reshape` if it changes the number of frames
//! or columns. Those work on a copy, so that a failed operation changes nothing, and they warn if
//! the trial's meaning changed in a way that the operation did not declare with `intend`.
//!
//! Read `points.rs` first: it is short, and shows that pattern. `encode.rs` and `labels.rs` are
//! helpers for the files that edit points and channels. Every other file or folder is named after
//! its operation.

mod anonymise;
mod apply;
mod channels;
mod convert;
mod crop;
mod encode;
mod events;
mod labels;
mod merge;
mod overwrite;
mod points;
mod transform;

pub use anonymise::{Anonymised, Anonymiser, Kept, RenamedPath};
pub use transform::Transform;

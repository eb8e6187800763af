//! Tools for looking into a file that may be faulty.
//!
//! - `check/` lists a file's departures from the C3D user guide. Read it first.
//! - `repair/` corrects those that can be corrected without guessing.
//! - `diff/` compares two files.
//! - `explain.rs` prints a hex dump in which every field is labelled.

mod check;
mod diff;
mod explain;
mod repair;

pub use diff::{Difference, DifferenceKind};
pub use explain::Explanation;

//! Finding what is wrong with a file, mending it, comparing two, and explaining one's bytes.

mod check;
mod diff;
mod explain;
mod repair;

pub use diff::{Difference, DifferenceKind};
pub use explain::Explanation;

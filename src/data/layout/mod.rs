//! Which of a file's counts hold, where its header, its parameters and its length disagree.

mod candidates;
mod disagreement;
mod resolve;
mod shape;
pub(crate) mod stated;

pub(crate) use disagreement::disagreements;
pub(crate) use resolve::{Placement, block_offset, resolve};
pub(crate) use shape::ROTATION_FLOATS;
pub use shape::{Layout, Storage};

//! Works out a file's [`Layout`]: how many frames, points and channels it has, and how they are
//! stored.
//!
//! C3D states most of these twice, in the header and in the parameters. In real files the two often
//! disagree with each other, or with the length of the file. Read `shape.rs` first, for the result.
//! Then `stated.rs` reads single fields, `candidates.rs` lists the values that they suggest,
//! `resolve.rs` picks the combination that fits the file, and `disagreement.rs` reports the fields
//! that were overruled.

mod candidates;
mod disagreement;
mod resolve;
mod shape;
pub(crate) mod stated;

pub(crate) use disagreement::disagreements;
pub(crate) use resolve::{BLOCK_BYTES, Placement, block_offset, resolve};
pub(crate) use shape::ROTATION_FLOATS;
pub use shape::{Layout, Storage};

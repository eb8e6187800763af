//! Converting a file to another processor (Intel, DEC or MIPS) or storage (integer or float).
//!
//! Read `change.rs` first. `transcode.rs` converts the frames as they are read. Only the step from
//! floats to integers loses precision, and it has the other files: `survey.rs` finds the range of
//! each column, `quantise.rs` chooses scales and rounds, and `loss.rs` measures the error that is
//! returned as a [`Rounding`].

mod change;
mod loss;
mod quantise;
mod rounding;
mod survey;
mod transcode;

pub(crate) use quantise::FULL_SCALE;
pub use rounding::Rounding;
pub(crate) use rounding::TOLERABLE_SHARE;

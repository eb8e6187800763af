//! The same samples for another processor or storage.

mod change;
mod loss;
mod quantise;
mod rounding;
mod survey;
mod transcode;

pub(crate) use quantise::FULL_SCALE;
pub use rounding::Rounding;
pub(crate) use rounding::TOLERABLE_SHARE;

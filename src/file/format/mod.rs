//! The same samples for another processor or storage.

mod change;
mod quantise;
mod survey;
mod transcode;

pub(crate) use quantise::FULL_SCALE;
pub use quantise::Rounding;

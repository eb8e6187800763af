//! Force plates: from the FORCE_PLATFORM group and the analog channels to reactions in the lab.

pub(super) mod parameters;
mod plate;
mod reaction;
mod setup;
mod types;

pub(crate) use parameters::baseline_frames;
pub use plate::ForcePlate;
pub(crate) use reaction::LoadCheck;
pub use reaction::Reaction;
pub(crate) use setup::{plate_channels, unusable_plate};

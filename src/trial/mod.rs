//! What the parameters say about the recording: its events and its force plates.

mod events;
mod force_plate;
mod plate_parameters;
mod plate_types;
mod reaction;
mod units;
mod vector;

pub use events::Event;
pub use force_plate::ForcePlate;
pub use reaction::Reaction;
pub use units::LengthUnit;

pub(crate) use events::{add_event, events, listed_events, remove_events, shift_events};
pub(crate) use plate_parameters::{baseline_frames, plate_channels};
pub(crate) use reaction::LoadWatch;
pub(crate) use units::length_unit;

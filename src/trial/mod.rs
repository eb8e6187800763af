//! What the parameters say about the recording: its events and its force plates.

mod events;
mod force_plate;
mod units;

pub use events::Event;
pub(crate) use events::{add_event, events, listed_events, remove_events, shift_events};
pub use force_plate::{ForcePlate, Reaction};
pub(crate) use force_plate::{LoadCheck, baseline_frames, plate_channels, unusable_plate};
pub(crate) use units::length_unit;

pub use crate::geometry::LengthUnit;

//! What a file says about the recording: its events, its force plates, its units and which way
//! is up.

mod events;
mod force_plate;
mod poses;
mod units;
mod vertical;

pub use events::Event;
pub(crate) use events::{EventTables, events, events_outside, header_times, listed_events};
pub use force_plate::{ForcePlate, PlateType, Reaction};
pub(crate) use force_plate::{
    LoadCheck, baseline_frames, baseline_within, plate_channels, unusable_plate,
};
pub(crate) use units::{implausible_size, length_unit};
pub use vertical::Vertical;
pub(crate) use vertical::vertical;

pub use crate::geometry::LengthUnit;

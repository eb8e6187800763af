//! What a file says about the recording: its events, its force plates, its units and which way
//! is up.

mod contacts;
mod events;
mod feet;
mod force_plate;
mod forward;
mod poses;
pub(crate) mod subjects;
mod units;
mod vertical;

pub(crate) use contacts::contacts;
pub use contacts::{Contact, Foot};
pub use events::Event;
pub(crate) use events::{EventTables, events, events_outside, header_times, listed_events};
pub(crate) use feet::Feet;
pub use force_plate::{ForcePlate, PlateType, Reaction};
pub(crate) use force_plate::{
    LoadCheck, PlateLengths, baseline_frames, baseline_within, plate_channels, unusable_plate,
};
pub(crate) use forward::forward;
pub(crate) use units::{implausible_size, length_unit};
pub use vertical::Vertical;
pub(crate) use vertical::vertical;

pub use crate::geometry::LengthUnit;

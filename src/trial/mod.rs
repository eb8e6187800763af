//! What a file says about the recording: its events, its force plates, its units and which way
//! is up.

mod columns;
mod contacts;
mod events;
mod feet;
mod fitting;
mod force_plate;
mod forward;
mod lengths;
mod meaning;
mod plate_lists;
mod poses;
pub(crate) mod subjects;
mod thresholds;
mod units;
mod vertical;

pub(crate) use columns::{
    channel_places_for_plates, label_lists, rearrange_columns, renumber_plate_channels,
    vendors_label_lists,
};
pub use contacts::{Contact, Foot};
pub(crate) use contacts::{ContactFinder, Survey};
pub use events::Event;
pub(crate) use events::{EventTables, events, events_outside, group_event_times, header_events};
pub(crate) use feet::{Feet, Side, Sides};
pub use force_plate::{ForcePlate, PlateType, Reaction};
pub(crate) use force_plate::{
    PlateLengths, StoredPlate, baseline_frames, baseline_within, overlapping_plates, unusable_plate,
};
pub(crate) use forward::forward;
pub(crate) use lengths::convert_parameters;
pub(crate) use meaning::{Guard, Intent, Meaning};
pub(crate) use plate_lists::{PlateList, remove_plates};
pub(crate) use units::{implausible_size, length_unit};
pub use vertical::Vertical;
pub(crate) use vertical::vertical;

pub use crate::geometry::{Axis, LengthUnit};

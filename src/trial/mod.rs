//! What a file says about the recording: its events, its force plates and the steps on them, its
//! unit of length, and which way is up.
//!
//! Start with [`Event`] or [`ForcePlate`]. [`C3d::events`](crate::C3d::events) and
//! [`C3d::force_plates`](crate::C3d::force_plates) read them from a file.

// For a reader of the source, the files fall into three sets. `events/` is the easiest start.
//
// - Reading what the parameters state: `events/`, `force_plate/`, `subjects.rs` and `units.rs`.
// - Inferring from the samples: `vertical.rs`, `forward.rs`, `feet.rs` and `contacts/`, with
//   `poses.rs` and `thresholds.rs`.
// - Keeping the parameters right during an edit: `columns.rs`, `plate_lists.rs`, `lengths.rs` and
//   `fitting.rs`. The guard in `meaning/` checks the outcome.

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
    channel_places_for_plates, label_lists, rearrange_columns, vendor_label_lists,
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

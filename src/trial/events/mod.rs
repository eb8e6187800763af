//! Events, such as heel strikes.
//!
//! A C3D file can store events in two places: a table of at most 18 in the header, and the `EVENT`
//! group of parameters. This folder presents both as one list, with all times on the clock of the
//! frames.
//!
//! Read `event.rs` first, for the [`Event`] type. `read.rs` builds the list, and `write.rs` adds,
//! removes and moves events.

mod event;
mod read;
mod write;

pub use event::Event;
pub(crate) use read::{events, events_outside, group_event_times, header_events};
pub(crate) use write::EventTables;

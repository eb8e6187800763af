//! One list of events over the header's table and the EVENT group.

mod event;
mod read;
mod write;

pub use event::Event;
pub(crate) use read::{events, events_outside, group_event_times, header_events};
pub(crate) use write::EventTables;

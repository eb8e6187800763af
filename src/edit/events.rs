//! Adding and removing events.

use crate::trial::{Event, Intent};
use crate::{C3d, Result};

impl C3d<'_> {
    /// Adds an event to the `EVENT` group, and its context to `EVENT_CONTEXT` if that is new.
    /// Locked lists need [`with_force`](Self::with_force).
    pub fn add_event(&mut self, event: &Event) -> Result<()> {
        self.attempt(|c3d| {
            c3d.intend(Intent::AddingEvents);
            c3d.change_events().add(event)
        })
    }

    /// Removes the events for which `unwanted` is true, and says how many those were. Locked lists
    /// need [`with_force`](Self::with_force).
    pub fn remove_events(&mut self, unwanted: impl FnMut(&Event) -> bool) -> Result<usize> {
        self.attempt(|c3d| {
            c3d.intend(Intent::RemovingEvents);
            c3d.change_events().remove(unwanted)
        })
    }
}

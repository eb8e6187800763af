//! Adding and removing events.

use crate::trial::{Event, Intent};
use crate::{C3d, Result};

/// # Edit the events
impl C3d<'_> {
    /// Adds an event to the `EVENT` group, and its context to `EVENT_CONTEXT` if that is new.
    /// Locked lists need [`with_force`](Self::with_force).
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.add_event(&nom_c3d::Event::new(1.5, "Cue").with_context("Left"))?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The time is not finite, a text is too long, or the event lists are locked.
    pub fn add_event(&mut self, event: &Event) -> Result<()> {
        self.attempt(|c3d| {
            c3d.intend(Intent::AddingEvents);
            c3d.change_events().add(event)
        })
    }

    /// Removes the events for which `unwanted` is true, and returns how many there were.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// let removed = c3d.remove_events(|event| event.context() == "Left")?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// A parameter that must change is locked; see [`with_force`](Self::with_force).
    pub fn remove_events(&mut self, unwanted: impl FnMut(&Event) -> bool) -> Result<usize> {
        self.attempt(|c3d| {
            c3d.intend(Intent::RemovingEvents);
            c3d.change_events().remove(unwanted)
        })
    }
}

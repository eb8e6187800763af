//! What an operation can declare to the guard.

/// A kind of change that an operation makes on purpose, so that the guard does not warn of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Intent {
    /// Points, channels or segments are renamed.
    Labels,
    /// The stored samples are rewritten to suit new scales and offsets.
    Calibration,
    /// The unit of length or the axes change, and the samples and plates are converted to match.
    Space,
    /// All samples are replaced, so the frame rate may change too.
    Rate,
    AddingEvents,
    RemovingEvents,
    /// Subjects are added, removed or renamed.
    Subjects,
    /// The labels, contexts or subjects of events are rewritten, as when a file is anonymised.
    EventText,
}

//! The [`Event`] type.

use crate::data::Layout;

/// A moment in the recording, such as a heel strike.
///
/// ```
/// let strike = nom_c3d::Event::new(1.25, "Foot Strike").with_context("Left");
/// assert_eq!(strike.time(), 1.25);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Event {
    time: f64,
    pub(super) frame: Option<u32>,
    label: String,
    context: String,
    subject: String,
    description: String,
}

impl Event {
    /// An event at `time` seconds, counted as [`Layout::frame_time`] counts them. So in a file that
    /// starts with frame 101 at 100 Hz, an event on the first frame has the time 1.
    pub fn new(time: f64, label: impl Into<String>) -> Self {
        Self { time, label: label.into(), ..Self::default() }
    }

    /// Sets the context, such as `Left`, `Right` or `General`.
    #[must_use]
    pub fn with_context(self, context: impl Into<String>) -> Self {
        Self { context: context.into(), ..self }
    }

    /// Sets the name of the subject to whom the event belongs.
    #[must_use]
    pub fn with_subject(self, subject: impl Into<String>) -> Self {
        Self { subject: subject.into(), ..self }
    }

    /// Sets the description.
    #[must_use]
    pub fn with_description(self, description: impl Into<String>) -> Self {
        Self { description: description.into(), ..self }
    }

    /// The time in seconds.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The number of the nearest frame. `None` if the event lies before frame 0, or was not read
    /// from a file.
    pub fn frame(&self) -> Option<u32> {
        self.frame
    }

    /// What happened, such as `Foot Strike`.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The context, such as `Left`. It is empty if there is none, as for every event in the header.
    pub fn context(&self) -> &str {
        &self.context
    }

    /// The name of the subject, or an empty string.
    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// The description, or an empty string.
    pub fn description(&self) -> &str {
        &self.description
    }

    pub(crate) fn is_within(&self, layout: &Layout) -> bool {
        self.frame.is_some_and(|frame| layout.frame_numbers().contains(&frame))
    }

    /// The event as a message names it: `Left Foot Strike at 0.2 s`.
    pub(crate) fn summary(&self) -> String {
        format!("{} {} at {} s", self.context, self.label, self.time as f32).trim_start().into()
    }
}

//! What a trial means, in small, and the guard that compares it before and after every change.
//!
//! It is made from the header and the parameters, without reading a sample. An operation tells the
//! guard what it intends. Any other difference is the warning `meaning-changed`.

mod columns;
mod events;
mod plates;

use columns::Columns;
use events::Events;
use plates::Plates;

use super::fitting::fitted;
use crate::data::Layout;
use crate::parameters::{Arrangement, Interpreter, Items, Metadata, Parameters, Settings, keys};
use crate::report::finding;
use crate::{Diagnostic, Result, text};

/// A part of the meaning that an operation is there to change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Intent {
    /// Columns get other labels.
    Labels,
    /// The stored samples are rewritten to suit new scales and offsets.
    Calibration,
    /// The lab gets another unit or other axes, and the samples and plates go with it.
    Space,
    /// The samples are new, and so may their rate be.
    Rate,
    AddingEvents,
    RemovingEvents,
    /// Subjects come or go.
    Subjects,
    /// Names are replaced in the text of events.
    EventText,
}

#[derive(Clone, Debug)]
pub(crate) struct Meaning {
    rate: f32,
    columns: Columns,
    plates: Plates,
    events: Events,
    subjects: Vec<String>,
}

impl Meaning {
    pub(crate) fn of(file: Metadata<'_>, layout: &Layout) -> Self {
        let layout = layout.with_rate_and_scale(file.header, file.parameters);
        let mut subjects = file.parameters.strings(keys::SUBJECTS_NAMES);
        subjects.retain(|name| !name.is_empty());
        Self {
            rate: layout.rate,
            columns: Columns::of(file.parameters, &layout),
            plates: Plates::of(file.parameters, &layout),
            events: Events::of(file, &layout),
            subjects,
        }
    }
}

/// What a trial must mean once the change that is under way is done.
#[derive(Clone, Debug)]
pub(crate) struct Guard {
    expected: Meaning,
    intents: Vec<Intent>,
}

impl Guard {
    pub(crate) fn new(before: Meaning) -> Self {
        Self { expected: before, intents: Vec::new() }
    }

    pub(crate) fn intend(&mut self, intent: Intent) {
        if !self.allows(intent) {
            self.intents.push(intent);
        }
    }

    fn allows(&self, intent: Intent) -> bool {
        self.intents.contains(&intent)
    }

    /// Each column must mean in its new place what it meant in its old one.
    pub(crate) fn expect_arranged(&mut self, arrangement: &Arrangement<'_>) {
        self.expected.columns.arrange(arrangement);
        if arrangement.items == Items::Channels {
            self.expected.plates.renumber(&arrangement.own_places());
        }
    }

    /// The last columns and plates must mean what they meant in `other`.
    pub(crate) fn expect_joined(&mut self, other: Meaning) {
        let own_channels = self.expected.columns.channel_count() - other.columns.channel_count();
        self.expected.plates.join(other.plates, own_channels);
        self.expected.columns.end_with(other.columns);
    }

    /// The plates that are not `removed` must mean what they meant.
    pub(crate) fn expect_plates_removed(&mut self, removed: &[bool]) {
        self.expected.plates.remove(removed);
    }

    /// The frames are ones that were recorded at `rate`, so any other rate changes their times.
    pub(crate) fn expect_rate(&mut self, rate: f32) {
        self.expected.rate = rate;
    }

    /// The events must come this much later after the first frame.
    pub(crate) fn expect_events_later(&mut self, seconds: f64) {
        self.expected.events.shift(seconds);
    }

    /// A warning for each way in which `found` is not as expected.
    pub(crate) fn unexpected_changes(&self, found: &Meaning) -> Vec<Diagnostic> {
        let expected = &self.expected;
        let mut changes = expected.columns.changes_to(&found.columns, self);

        let has_new_rate = !is_close(expected.rate.into(), found.rate.into());
        if has_new_rate && !self.allows(Intent::Rate) {
            let mut change =
                format!("the frame rate is now {} Hz, not {}", found.rate, expected.rate);
            if let count @ 1.. = found.events.count() {
                let events = text::counted(count, "event");
                change += &format!(", so the old times of {events} fall on other frames");
            }
            changes.push(change);
        }
        changes.extend(expected.events.changes_to(&found.events, has_new_rate, self));
        // Naming those who had no name changes nothing that was known.
        if expected.subjects != found.subjects
            && !expected.subjects.is_empty()
            && !self.allows(Intent::Subjects)
        {
            let now = if found.subjects.is_empty() {
                "unnamed".into()
            } else {
                text::listed(&found.subjects)
            };
            changes.push(format!(
                "the subjects are now {now}, not {}",
                text::listed(&expected.subjects)
            ));
        }
        let warning = |change| finding!(MeaningChanged, "{change}");
        let mut warnings: Vec<_> = changes.into_iter().map(warning).collect();
        for change in expected.plates.changes_to(&found.plates, &found.columns, self) {
            warnings.push(warning(change).at(keys::FORCE_PLATFORM));
        }
        warnings
    }
}

/// Equal as far as a stored float can tell.
fn is_close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-5 * a.abs().min(b.abs()) || a.is_nan() && b.is_nan()
}

/// A number with the few digits that a person wants.
fn brief(number: f64) -> f32 {
    format!("{number:.3e}").parse().unwrap_or(f32::NAN)
}

/// An edit of parameters intends nothing but the parameters, so every change is told.
impl Interpreter for Layout {
    fn changes(&self, before: Metadata<'_>, after: Metadata<'_>) -> Vec<Diagnostic> {
        Guard::new(Meaning::of(before, self)).unexpected_changes(&Meaning::of(after, self))
    }

    fn fitted(&self, settings: &Settings, own: &Parameters) -> Result<(Settings, Vec<Diagnostic>)> {
        fitted(settings, own, self)
    }
}

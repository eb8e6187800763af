//! The guard, which warns when a change to a file alters what its data means.
//!
//! An edit can change the meaning of samples without touching them. Setting `ANALOG:SCALE` makes
//! the forces larger, and reordering `POINT:LABELS` gives each marker another's name. To catch
//! that, every change compares a [`Meaning`] from before with one from after. A `Meaning` is a
//! small summary, made from the header and the parameters without reading a sample.
//!
//! An operation tells the [`Guard`] which changes it intends. Any other difference becomes the
//! warning `meaning-changed`.
//!
//! Read this file first. `columns.rs`, `plates.rs` and `events.rs` each summarise and compare one
//! part of the trial.

mod columns;
mod events;
mod intent;
mod numbers;
mod plates;

use columns::Columns;
use events::Events;
pub(crate) use intent::Intent;
use numbers::is_close;
use plates::Plates;

use super::fitting::fitted;
use crate::data::Layout;
use crate::parameters::{Arrangement, Interpreter, Items, Metadata, Parameters, Settings, keys};
use crate::report::finding;
use crate::{Diagnostic, Result, text};

/// A summary of how a trial's samples are to be understood.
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

/// Watches one change. It starts with the meaning from before the change, which the operation
/// adjusts through the `expect_` methods, and compares that with the result.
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

    /// Expects columns to be added, removed or reordered, and each kept column to keep its meaning.
    pub(crate) fn expect_arranged(&mut self, arrangement: &Arrangement<'_>) {
        self.expected.columns.arrange(arrangement);
        if arrangement.items == Items::Channels {
            self.expected.plates.renumber(&arrangement.own_places());
        }
    }

    /// Expects the columns and plates of a merged file, `other`, to follow this file's own.
    pub(crate) fn expect_joined(&mut self, other: Meaning) {
        let own_channels = self.expected.columns.channel_count() - other.columns.channel_count();
        self.expected.plates.join(other.plates, own_channels);
        self.expected.columns.end_with(other.columns);
    }

    /// Expects the plates that are marked in `removed` to be gone, and the others to be unchanged.
    pub(crate) fn expect_plates_removed(&mut self, removed: &[bool]) {
        self.expected.plates.remove(removed);
    }

    /// Expects this frame rate, at which the frames were recorded. Any other would alter their
    /// times.
    pub(crate) fn expect_rate(&mut self, rate: f32) {
        self.expected.rate = rate;
    }

    /// Expects every event to be `seconds` later than before, measured from the first frame.
    /// Cropping 0.5 s off the start makes that -0.5.
    pub(crate) fn expect_events_later(&mut self, seconds: f64) {
        self.expected.events.shift(seconds);
    }

    /// A warning for each way in which `found` differs from the expected meaning.
    pub(crate) fn unexpected_changes(&self, found: &Meaning) -> Vec<Diagnostic> {
        let expected = &self.expected;
        let mut changes = expected.columns.changes_to(&found.columns, &self.intents);

        let has_new_rate = !is_close(expected.rate.into(), found.rate.into());
        if has_new_rate && !self.allows(Intent::Rate) {
            let mut change =
                format!("the frame rate is now {} Hz, not {}", found.rate, expected.rate);
            if found.events.count() > 0 {
                let events = text::counted(found.events.count(), "event");
                change += &format!(", so the old times of {events} fall on other frames");
            }
            changes.push(change);
        }
        changes.extend(expected.events.changes_to(&found.events, has_new_rate, &self.intents));
        // Giving names to subjects who had none contradicts nothing, so it gets no warning.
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
        let columns = [&expected.columns, &found.columns];
        for change in expected.plates.changes_to(&found.plates, columns, &self.intents) {
            warnings.push(warning(change).at(keys::FORCE_PLATFORM));
        }
        warnings
    }
}

/// Connects the parameter editor to the guard. A direct edit of parameters declares no [`Intent`],
/// so every change of meaning gets a warning.
impl Interpreter for Layout {
    fn changes(&self, before: Metadata<'_>, after: Metadata<'_>) -> Vec<Diagnostic> {
        Guard::new(Meaning::of(before, self)).unexpected_changes(&Meaning::of(after, self))
    }

    fn fitted(&self, settings: &Settings, own: &Parameters) -> Result<(Settings, Vec<Diagnostic>)> {
        fitted(settings, own, self)
    }
}

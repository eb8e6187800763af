//! Every operation that changes a [`C3d`] runs within `attempt`, which gives two guarantees. A
//! change that fails leaves the file as it was. A change that alters what the trial means (a label,
//! a unit, a plate's channels, an event's time) without having declared so gets a warning. The
//! comparison is made by the `Guard` of `trial/meaning/`.

use std::sync::Arc;

use super::C3d;
use crate::Result;
use crate::data::Storage;
use crate::parameters::{Arrangement, Metadata, TrialShape};
use crate::report::error;
use crate::trial::{self, Guard, Intent, Meaning};

impl C3d<'_> {
    /// Runs `change` on a clone, and keeps the clone only if it succeeds. The clone is cheap, since
    /// it shares the records and the samples.
    ///
    /// Calls may be nested. The outermost call compares the trial's meaning before and after, and
    /// warns of each difference that was not declared through [`intend`](Self::intend) or
    /// [`tell_guard`](Self::tell_guard).
    pub(crate) fn attempt<T>(&mut self, change: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mut changed = self.clone();
        let is_outermost = self.guard.is_none();
        if is_outermost {
            changed.guard = Some(Guard::new(self.meaning()).into());
        }
        let outcome = change(&mut changed).map_err(|error| self.parameters.locate(error))?;
        if is_outermost
            && let Some(guard) = changed.guard.take()
            && !changed.is_template
        {
            for warning in guard.unexpected_changes(&changed.meaning()) {
                changed.warn(warning);
            }
            changed.store_trial_shape();
        }
        *self = changed;
        Ok(outcome)
    }

    /// As `attempt`, for a change to the samples. Afterwards the counts, frame numbers and pointers
    /// in the header and the parameters are updated to match.
    pub(crate) fn reshape<T>(&mut self, change: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.attempt(|c3d| {
            if c3d.is_template {
                return Err(error!(
                    Invalid,
                    "is a parameter template, so it has no data to change"
                ));
            }
            let old_numbers = c3d.placement.layout.frame_numbers();
            let outcome = change(c3d)?;
            let layout = &c3d.placement.layout;
            if layout.frame_numbers() != old_numbers || layout.is_long() {
                c3d.write_trial_fields()?;
            }
            c3d.write_counts_except_trial()?;
            Ok(outcome)
        })
    }

    /// Declares a kind of difference that the current change makes on purpose, so that the guard
    /// does not warn of it.
    pub(crate) fn intend(&mut self, intent: Intent) {
        self.tell_guard(|guard| guard.intend(intent));
    }

    /// Lets `tell` describe to the guard exactly what to expect, such as events that move by a
    /// given time.
    pub(crate) fn tell_guard(&mut self, tell: impl FnOnce(&mut Guard)) {
        self.assert_guarded();
        if let Some(guard) = &mut self.guard {
            tell(Arc::make_mut(guard));
        }
    }

    /// Catches an operation that forgot to use `attempt`, as soon as any test runs it.
    pub(super) fn assert_guarded(&self) {
        debug_assert!(self.guard.is_some(), "a change must be made within `attempt`");
    }

    /// Updates the parameters for columns that are added, removed or reordered: labels, units, the
    /// plates' channel numbers and so on. The caller moves the samples.
    pub(crate) fn arrange(&mut self, arrangement: &Arrangement<'_>) -> Result<()> {
        self.tell_guard(|guard| guard.expect_arranged(arrangement));
        trial::rearrange_columns(&mut self.parameters, arrangement)
    }

    pub(crate) fn meaning(&self) -> Meaning {
        let metadata = Metadata { header: &self.header, parameters: &self.parameters };
        Meaning::of(metadata, &self.placement.layout)
    }

    /// Stores the true counts with the parameters, so that a clone of them still knows the counts.
    pub(super) fn store_trial_shape(&mut self) {
        self.parameters.set_trial(self.trial_shape());
    }

    /// The layout in the form that `parameters/` can use, since that layer lies below `Layout`.
    pub(super) fn trial_shape(&self) -> TrialShape {
        let layout = &self.placement.layout;
        TrialShape {
            points: layout.points,
            channels: layout.channels,
            segments: layout.rotations,
            analog_per_frame: layout.analog_per_frame,
            rotations_per_frame: layout.rotations_per_frame,
            is_float: layout.storage == Storage::Float,
            is_long: layout.is_long(),
            first_frame: layout.first_frame,
            header_events: self.header.events().count(),
        }
    }
}

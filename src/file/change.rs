//! The one way in which a file is changed: in full or not at all, and under the guard of its
//! meaning.

use std::sync::Arc;

use super::C3d;
use crate::Result;
use crate::data::Storage;
use crate::parameters::{Arrangement, Metadata, TrialShape};
use crate::report::error;
use crate::trial::{self, Guard, Intent, Meaning};

impl C3d<'_> {
    /// Makes a change, which may have others within it. It ends with a warning for each way in
    /// which the trial means something else than the change [intended](Self::intend).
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
            changed.note_shape();
        }
        *self = changed;
        Ok(outcome)
    }

    /// As `attempt`, for a change to the data, after which the fields that describe it follow.
    pub(crate) fn reshape<T>(&mut self, change: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.attempt(|c3d| {
            if c3d.is_template {
                return Err(error!(
                    Invalid,
                    "is a parameter template, so it has no data to change"
                ));
            }
            let numbers = c3d.placement.layout.frame_numbers();
            let outcome = change(c3d)?;
            let layout = &c3d.placement.layout;
            if layout.frame_numbers() != numbers || layout.is_long() {
                c3d.write_trial_fields()?;
            }
            c3d.write_shape()?;
            Ok(outcome)
        })
    }

    /// Tells the guard what the change under way is there to do.
    pub(crate) fn intend(&mut self, intent: Intent) {
        self.tell_guard(|guard| guard.intend(intent));
    }

    pub(crate) fn tell_guard(&mut self, tell: impl FnOnce(&mut Guard)) {
        self.assert_guarded();
        if let Some(guard) = &mut self.guard {
            tell(Arc::make_mut(guard));
        }
    }

    /// Any test of an operation that forgets `attempt` fails here.
    pub(super) fn assert_guarded(&self) {
        debug_assert!(self.guard.is_some(), "a change must be made within `attempt`");
    }

    /// Makes the parameters follow columns that come, go or move. The caller moves the samples.
    pub(crate) fn arrange(&mut self, arrangement: &Arrangement<'_>) -> Result<()> {
        self.tell_guard(|guard| guard.expect_arranged(arrangement));
        trial::rearrange_columns(&mut self.parameters, arrangement)
    }

    pub(crate) fn meaning(&self) -> Meaning {
        let metadata = Metadata { header: &self.header, parameters: &self.parameters };
        Meaning::of(metadata, &self.placement.layout)
    }

    /// Stores the true counts with the parameters, so that a clone of them still knows the counts.
    pub(super) fn note_shape(&mut self) {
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

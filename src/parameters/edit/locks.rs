//! Decides whether an edit is allowed. A lock can be overridden by force, but the parameters that
//! describe the sample layout cannot be edited at all.

use crate::parameters::schema::Lock;
use crate::parameters::{Items, Parameter, Parameters, TrialShape, keys};
use crate::report::{error, finding};
use crate::{Diagnostic, Result};

/// Who makes the edit. This decides which rules apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Authority {
    /// A user, who is stopped by locks.
    User,
    /// A user who has asked to override the locks.
    Forced,
    /// The library itself, when it keeps the parameters in step with the samples.
    Unchecked,
}

/// The part of a parameter that an edit changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    Description,
    Value,
    /// The parameter is added, removed or renamed.
    Existence,
}

pub(super) struct Locks<'a> {
    pub(super) parameters: &'a Parameters,
    /// `None` for a template.
    pub(super) trial: Option<TrialShape>,
    pub(super) authority: Authority,
}

impl Locks<'_> {
    pub(super) fn permit_parameter(&self, parameter: &Parameter<'_>, change: Change) -> Result<()> {
        self.permit(&parameter.key(), parameter.is_locked(), change)
    }

    /// Fails if `change` is not allowed for `key`. `has_lock_flag` is the flag of the stored
    /// record.
    pub(super) fn permit(&self, key: &str, has_lock_flag: bool, change: Change) -> Result<()> {
        let known = self.parameters.known(key);
        let lock = known.as_ref().map_or(Lock::None, |known| known.lock);
        if let Some(trial) = self.trial
            && let Some(known) = known
            && change != Change::Description
        {
            // The sign of POINT:SCALE says whether the samples are floats, so the parameter must
            // exist. `rates.rs` checks that a new value keeps the sign.
            let loses_storage = known.key() == keys::POINT_SCALE && change == Change::Existence;
            if lock == Lock::Shape || lock == Lock::ShapeIfLong && trial.is_long || loses_storage {
                return Err(structural_error(known.key()).at(key));
            }
        }
        if self.authority != Authority::User {
            return Ok(());
        }
        if has_lock_flag {
            return Err(locked_error(key));
        }
        let is_in_use = self.trial.is_some() || self.parameters.find(key).is_some();
        if matches!(lock, Lock::Always | Lock::Shape) && is_in_use {
            let cause =
                "counts as locked, since the samples depend on it; force the edit to change it";
            return Err(error!(Locked, "{cause}").at(key));
        }
        Ok(())
    }

    /// If `key` is a list with one item per point, channel, plate and so on: that kind of item, and
    /// how many of them the file has.
    pub(super) fn items_of(&self, key: &str) -> Option<(Items, usize)> {
        let known = self.parameters.known(key)?;
        let trial = self.trial?;
        let stored = || self.parameters.find(key).map_or(0, |list| list.item_count());
        let items = match known.key() {
            keys::POINT_UNITS if self.parameters.has_unit_per_point(trial.points) => Items::Points,
            _ => known.items()?,
        };
        let count = match items {
            Items::Points | Items::Channels | Items::Rotations => trial.count(items),
            _ => self.parameters.count(items.count_key())?.min(65535) as usize,
        };
        (!known.varies || stored() >= count).then_some((items, count))
    }

    /// Checks a list that goes from `old` to `new` items. If it ends up with too few for the file's
    /// points, channels or the like, the result is a warning. If an unforced edit also shortened
    /// it, the result is an error.
    pub(super) fn permit_length(
        &self,
        key: &str,
        old: usize,
        new: usize,
    ) -> Result<Option<Diagnostic>> {
        let Some((items, count)) = self.items_of(key).filter(|&(_, count)| new < count) else {
            return Ok(None);
        };
        let noun = items.noun();
        if new < old && self.authority == Authority::User {
            return Err(error!(
                Locked,
                "needs an item for each of {count} {noun}s, and would keep only {new}; change one \
                 item, or force the edit"
            ));
        }
        Ok(Some(finding!(ListShort, "has items for only {new} of {count} {noun}s").at(key)))
    }
}

pub(super) fn locked_error(key: &str) -> crate::Error {
    error!(Locked, "is locked; force the edit to change it").at(key)
}

/// The error for an edit to a parameter that describes the sample layout. It says what to do
/// instead.
pub(super) fn structural_error(key: &str) -> crate::Error {
    let instead = match key {
        keys::POINT_USED => "add or drop points instead, as `c3dtool drop-points` does",
        keys::ANALOG_USED => "add or drop channels instead, as `c3dtool drop-channels` does",
        keys::POINT_SCALE => {
            "its sign says whether samples are floats, so convert the file instead"
        }
        keys::POINT_DATA_START | keys::ROTATION_DATA_START => {
            "saving updates it when the data moves"
        }
        keys::ROTATION_USED | keys::ROTATION_RATIO => "build a new file instead",
        _ => "crop the file instead",
    };
    error!(
        Structural,
        "fixes the shape of the data, so it cannot be changed even by force; {instead}. If the \
         value is wrong, repair the file"
    )
}

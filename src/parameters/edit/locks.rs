//! Which edits a lock stops, and which nothing allows.

use crate::parameters::schema::Lock;
use crate::parameters::{Items, Parameter, Parameters, TrialShape, keys};
use crate::report::{error, finding};
use crate::{Diagnostic, Result};

/// Who edits, which decides the rules that apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Authority {
    User,
    Forced,
    /// The crate itself, as it keeps the parameters in step with the data.
    Unchecked,
}

/// What an edit changes of a parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    Description,
    Value,
    /// It is added, removed or renamed.
    Existence,
}

pub(super) struct Locks<'a> {
    pub(super) parameters: &'a Parameters,
    /// `None` for a template.
    pub(super) data: Option<TrialShape>,
    pub(super) authority: Authority,
}

impl Locks<'_> {
    pub(super) fn permit_parameter(&self, parameter: &Parameter<'_>, change: Change) -> Result<()> {
        self.permit(&parameter.key(), parameter.is_locked(), change)
    }

    pub(super) fn permit(&self, key: &str, flagged: bool, change: Change) -> Result<()> {
        let known = self.parameters.known(key);
        let lock = known.as_ref().map_or(Lock::None, |known| known.lock);
        if let Some(data) = self.data
            && let Some(known) = known
            && change != Change::Description
        {
            let holds_the_sign = known.key() == keys::POINT_SCALE && change == Change::Existence;
            if lock == Lock::Shape || lock == Lock::ShapeIfLong && data.is_long || holds_the_sign {
                return Err(fixes_shape(known.key()).at(key));
            }
        }
        if self.authority != Authority::User {
            return Ok(());
        }
        if flagged {
            return Err(is_locked(key));
        }
        let is_in_use = self.data.is_some() || self.parameters.find(key).is_some();
        if matches!(lock, Lock::Always | Lock::Shape) && is_in_use {
            let cause =
                "counts as locked, since the samples depend on it; force the edit to change it";
            return Err(error!(Locked, "{cause}").at(key));
        }
        Ok(())
    }

    /// What the list `key` has an item for each of, and how many of those the file has.
    pub(super) fn items_of(&self, key: &str) -> Option<(Items, usize)> {
        let known = self.parameters.known(key)?;
        let data = self.data?;
        let stored = || self.parameters.find(key).map_or(0, |list| list.item_count());
        let items = match known.key() {
            keys::POINT_UNITS if self.parameters.has_unit_per_point(data.points) => Items::Points,
            _ => known.items()?,
        };
        let count = match items {
            Items::Points => data.points,
            Items::Channels => data.channels,
            Items::Rotations => data.segments,
            _ => self.parameters.count(items.count_key())?.min(65535) as usize,
        };
        (!known.varies || stored() >= count).then_some((items, count))
    }

    /// Refuses to take items from a list that the file needs them in, unless forced. `old` and
    /// `new` count the items.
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

pub(super) fn is_locked(key: &str) -> crate::Error {
    error!(Locked, "is locked; force the edit to change it").at(key)
}

pub(super) fn fixes_shape(key: &str) -> crate::Error {
    let instead = match key {
        keys::POINT_USED => "it follows add-point and drop-points operations",
        keys::ANALOG_USED => "it follows add-channel and drop-channels operations",
        keys::POINT_SCALE => "its sign is the storage, so convert the file instead",
        keys::POINT_DATA_START | keys::ROTATION_DATA_START => "saving moves it when the data moves",
        keys::ROTATION_USED | keys::ROTATION_RATIO => "build a new file instead",
        _ => "crop the file instead",
    };
    error!(
        Structural,
        "fixes the shape of the data, so it cannot be changed even by force; {instead}, and a \
         repair mends a wrong value"
    )
}

//! Which edits a lock stops, and which nothing allows.

use crate::Result;
use crate::parameters::schema::Guard;
use crate::parameters::{Known, Parameter, Parameters};
use crate::report::error;

/// What the lock rules must know about the samples that the parameters describe.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DataShape {
    pub(crate) analog_per_frame: usize,
    pub(crate) rotations_per_frame: usize,
    pub(crate) is_float: bool,
    /// The frame numbers are too large for the header.
    pub(crate) is_long: bool,
}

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
    pub(super) data: Option<DataShape>,
    pub(super) authority: Authority,
}

impl Locks<'_> {
    pub(super) fn permit_parameter(&self, parameter: &Parameter<'_>, change: Change) -> Result<()> {
        self.permit(&parameter.key(), parameter.is_locked(), change)
    }

    pub(super) fn permit(&self, key: &str, flagged: bool, change: Change) -> Result<()> {
        let known = Known::find(key);
        let guard = known.map_or(Guard::None, |known| known.guard);
        if let Some((link, known)) =
            self.data.as_ref().zip(known).filter(|_| change != Change::Description)
        {
            let holds_the_sign = known.key() == "POINT:SCALE" && change == Change::Existence;
            if guard == Guard::Shape
                || guard == Guard::ShapeIfLong && link.is_long
                || holds_the_sign
            {
                return Err(fixes_shape(known.key()).at(key));
            }
        }
        let critical = matches!(guard, Guard::Always | Guard::Shape)
            && (self.data.is_some() || self.parameters.find(key).is_some());
        match (self.authority, flagged, critical) {
            (Authority::User, true, _) => {
                Err(error!(Locked, "is locked; force the edit (--force) to change it").at(key))
            }
            (Authority::User, _, true) => Err(error!(
                Locked,
                "counts as locked, since the samples depend on it; force the edit (--force) to \
                 change it"
            )
            .at(key)),
            _ => Ok(()),
        }
    }
}

pub(super) fn fixes_shape(key: &str) -> crate::Error {
    let instead = match key {
        "POINT:USED" => "add or drop points instead (c3dtool drop-points)",
        "ANALOG:USED" => "add or drop channels instead (c3dtool drop-channels)",
        "POINT:SCALE" => {
            "its sign is the storage, so convert the file instead (c3dtool convert --storage)"
        }
        "POINT:DATA_START" | "ROTATION:DATA_START" => "saving moves it when the data moves",
        "ROTATION:USED" | "ROTATION:RATIO" => "build a new file instead",
        _ => "crop the file instead (c3dtool crop)",
    };
    error!(
        Structural,
        "fixes the shape of the data, so it cannot be changed even by force; {instead}, and \
         c3dtool repair mends a wrong value"
    )
}

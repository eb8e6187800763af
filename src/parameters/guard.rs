//! Which edits a lock stops, and which nothing allows.

use super::catalogue::Guard;
use super::editor::Authority;
use super::{Editor, Known, Parameter};
use crate::Result;
use crate::error::error;

/// How an edit touches a parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Touch {
    Description,
    Value,
    /// It comes to be, or ceases to be, under this key.
    Existence,
}

impl Editor<'_> {
    pub(super) fn permit_parameter(&self, parameter: &Parameter<'_>, touch: Touch) -> Result<()> {
        self.permit(&parameter.key(), parameter.is_locked(), touch)
    }

    pub(super) fn permit(&self, key: &str, flagged: bool, touch: Touch) -> Result<()> {
        let known = Known::find(key);
        let guard = known.map_or(Guard::None, |known| known.guard);
        if let Some((link, known)) =
            self.link.as_ref().zip(known).filter(|_| touch != Touch::Description)
        {
            let holds_the_sign = known.key() == "POINT:SCALE" && touch == Touch::Existence;
            if guard == Guard::Shape
                || guard == Guard::ShapeIfLong && link.is_long
                || holds_the_sign
            {
                return Err(fixes_shape(known.key()).at(key));
            }
        }
        let critical = matches!(guard, Guard::Always | Guard::Shape)
            && (self.link.is_some() || self.parameters.find(key).is_some());
        match (self.authority, flagged, critical) {
            (Authority::User, true, _) => Err(error!(Locked, "is locked; force the edit (--force) to change it").at(key)),
            (Authority::User, _, true) => {
                Err(error!(Locked, "counts as locked, since the samples depend on it; force the edit (--force) to change it").at(key))
            }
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
        "fixes the shape of the data, so it cannot be changed even by force; {instead}, and c3dtool repair mends a wrong value"
    )
}

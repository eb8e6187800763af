//! What the table of known parameters asks of a file.

use super::C3d;
use crate::Result;
use crate::data::stated;
use crate::grammar::ElementType;
use crate::parameters::{Data, Items, Known, Need, Shape};

impl C3d<'_> {
    /// How many of `items` the file has.
    pub(crate) fn count_of(&self, items: Items) -> usize {
        let (layout, stated) =
            (&self.placement.layout, |key| stated::small_count(&self.parameters, key).unwrap_or(0));
        match items {
            Items::Points => layout.points,
            Items::Channels => layout.channels,
            Items::Rotations => layout.rotations,
            Items::Plates => stated("FORCE_PLATFORM:USED"),
            Items::Events => stated("EVENT:USED"),
            Items::Contexts => stated("EVENT_CONTEXT:USED"),
        }
    }

    pub(crate) fn requires(&self, known: &Known) -> bool {
        match known.need {
            Need::Optional => false,
            Need::With(items) => self.count_of(items) > 0,
            Need::Always => true,
        }
    }

    /// Whether `key` is a list of calibration that would need continuations. Readers that know
    /// none refuse such a list, while they take a missing one as neutral, as this crate does.
    pub(crate) fn may_stay_missing(&self, key: &str) -> bool {
        matches!(key, "ANALOG:SCALE" | "ANALOG:OFFSET")
            && self.placement.layout.channels > 255
            && self.parameters.find(key).is_none()
    }

    /// Sets the lock flag of the known parameters that should have it.
    pub(crate) fn lock_critical(&mut self) -> Result<()> {
        for key in self.parameters.schema().iter().filter(|known| known.is_locked()).map(Known::key)
        {
            if self.parameters.find(key).is_some_and(|parameter| !parameter.is_locked()) {
                self.edit_unchecked().lock(key)?;
            }
        }
        Ok(())
    }

    /// Adds the required parameters that are missing, with blank or neutral values. A plate's
    /// parameters have none, so those are left out.
    pub(crate) fn add_required(&mut self) -> Result<()> {
        for known in Known::all().iter().filter(|known| known.need != Need::With(Items::Plates)) {
            if self.requires(known)
                && !self.may_stay_missing(known.key())
                && self.parameters.find(known.key()).is_none()
            {
                match known.shape {
                    Shape::Per(items, _) => {
                        let blanks =
                            vec![self.parameters.blank_item(known.key()); self.count_of(items)];
                        self.edit_unchecked().put_list(known.key(), blanks)?;
                    }
                    _ if known.element_type() == ElementType::Char => {
                        self.edit_unchecked().put(known.key(), Data::blank())?
                    }
                    _ => self.edit_unchecked().put_number(known.key(), known.fill)?,
                }
            }
        }
        Ok(())
    }
}

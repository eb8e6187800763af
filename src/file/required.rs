//! Adding and locking the parameters that the schema requires.

use super::C3d;
use crate::Result;
use crate::data::stated;
use crate::grammar::ElementType;
use crate::parameters::{Data, Items, Known, Need, Shape, keys};

impl C3d<'_> {
    /// The number of points, channels, segments, plates or other `items` that the file has.
    pub(crate) fn count_of(&self, items: Items) -> usize {
        if Items::COLUMNS.contains(&items) {
            return self.placement.layout.count(items);
        }
        stated::small_count(&self.parameters, items.count_key()).unwrap_or(0)
    }

    /// Whether this file must have the parameter. Some are only required with points, channels or
    /// plates.
    pub(crate) fn requires(&self, known: &Known) -> bool {
        match known.need {
            Need::Optional => false,
            Need::With(items) => self.count_of(items) > 0,
            Need::Always => true,
        }
    }

    /// Whether a missing ANALOG:SCALE or ANALOG:OFFSET is better left missing.
    ///
    /// With more than 255 channels the list would continue in SCALE2 or OFFSET2. A reader that does
    /// not know such continuations refuses the file because the list is too short. If the list is
    /// missing, that reader assumes a scale of 1 and an offset of 0, as this crate does.
    pub(crate) fn may_stay_missing(&self, key: &str) -> bool {
        matches!(key, keys::ANALOG_SCALE | keys::ANALOG_OFFSET)
            && self.placement.layout.channels > 255
            && self.parameters.find(key).is_none()
    }

    /// A file without channels may hold placeholders of any type, such as an int for
    /// `ANALOG:SCALE`. This gives them their standard form, before the real values are written.
    pub(crate) fn prepare_for_first_channel(&mut self) -> Result<()> {
        if self.placement.layout.channels > 0 {
            return Ok(());
        }
        for row in self.parameters.rows(|row| row.critical && row.group() == keys::ANALOG) {
            let Some(stored) = self.parameters.find(row.key()) else { continue };
            let has_its_shape = row.is_list() || stored.all_numbers().len() == 1;
            if stored.element_type() != row.element_type() || !has_its_shape {
                let dimensions: &[usize] = if row.is_list() { &[0] } else { &[] };
                let blank = Data::blank().with_dimensions(dimensions).with_type(row.element_type());
                self.edit_unchecked().write_value(row.key(), blank)?;
            }
        }
        Ok(())
    }

    /// Sets the lock flag of the known parameters that should have it.
    pub(crate) fn lock_critical(&mut self) -> Result<()> {
        for row in self.parameters.rows(Known::is_locked) {
            if self.parameters.find(row.key()).is_some_and(|parameter| !parameter.is_locked()) {
                self.edit_unchecked().lock(row.key())?;
            }
        }
        Ok(())
    }

    /// Adds the required parameters that are missing, with blank or neutral values. The force
    /// plates' parameters are left out, since there is no neutral value for a plate's corners or
    /// channels.
    pub(crate) fn add_required(&mut self) -> Result<()> {
        for known in
            self.parameters.rows(|row| row.is_required() && row.need != Need::With(Items::Plates))
        {
            let key = known.key();
            if !self.requires(&known)
                || self.may_stay_missing(key)
                || self.parameters.find(key).is_some()
            {
                continue;
            }
            let is_text = known.element_type() == ElementType::Char;
            match known.shape {
                Shape::Per(items, _) => {
                    let blanks = vec![self.parameters.blank_item(key); self.count_of(items)];
                    self.edit_unchecked().write_list(key, blanks)?;
                }
                Shape::Fixed(dimensions) => {
                    let width: &[usize] = if is_text { &[1] } else { &[] };
                    let blank = Data::blank().with_dimensions(&[width, dimensions].concat());
                    self.edit_unchecked().write_value(key, blank)?;
                }
                _ if is_text => self.edit_unchecked().write_value(key, Data::blank())?,
                _ => self.edit_unchecked().write_number(key, known.fill)?,
            }
        }
        Ok(())
    }
}

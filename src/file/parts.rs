//! The crate's own view of an open file: its stored parts to read, and its records to change.

use super::C3d;
use crate::Diagnostic;
use crate::data::{Body, Placement, Span};
use crate::grammar::Header;
use crate::parameters::{Editor, Parameters};
use crate::trial::{EventTables, PlateType};

impl<'a> C3d<'a> {
    pub(crate) fn is_template(&self) -> bool {
        self.is_template
    }

    /// The number of zero bytes before the header.
    pub(crate) fn leading_zeros(&self) -> u64 {
        self.leading_zeros
    }

    pub(crate) fn drop_leading_zeros(&mut self) {
        self.leading_zeros = 0;
    }

    /// The header; a blank one for a template.
    pub(crate) fn stored_header(&self) -> &Header {
        &self.header
    }

    /// The unused bytes before and after the parameter section.
    pub(crate) fn around_section(&self) -> [&Span<'a>; 2] {
        [&self.before_section, &self.after_section]
    }

    pub(crate) fn placement(&self) -> &Placement {
        &self.placement
    }

    pub(crate) fn body(&self) -> &Body<'a> {
        &self.body
    }

    /// An editor that no lock stops. If the section grows, saving moves the data.
    pub(crate) fn edit_unchecked(&mut self) -> Editor<'_> {
        self.parameters.edit_unchecked()
    }

    /// An editor for what the user asked to change: it obeys the lock flags, unless forced.
    pub(crate) fn edit_as_asked(&mut self) -> Editor<'_> {
        self.parameters.edit_forced_if(self.is_forced)
    }

    pub(crate) fn warn(&mut self, warning: Diagnostic) {
        self.parameters.warn(warning);
    }

    /// Notes that the data now also comes from the files of `other`, which a save may replace.
    pub(crate) fn share_sources(&mut self, other: &Self) {
        self.sources.extend(other.sources.iter().cloned());
    }

    pub(crate) fn plate_types(&self) -> &[PlateType] {
        &self.plate_types
    }

    /// For changes to the records themselves, which no editor offers.
    pub(crate) fn change_records<T>(&mut self, change: impl FnOnce(&mut Parameters) -> T) -> T {
        change(&mut self.parameters)
    }

    /// For changes to the events, which stand both in the header and in the parameters.
    pub(crate) fn change_events(&mut self) -> EventTables<'_> {
        let (layout, is_forced) = (self.layout(), self.is_forced);
        EventTables {
            header: &mut self.header,
            parameters: &mut self.parameters,
            layout,
            is_forced,
        }
    }
}

//! How the rest of the crate reaches the private fields of [`C3d`].

use super::C3d;
use crate::data::{Body, Pick, Placement, Span, codec};
use crate::grammar::Header;
use crate::parameters::{Editor, Items, Parameters};
use crate::report::finding;
use crate::trial::EventTables;
use crate::{Diagnostic, Result, text};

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

    /// An editor that ignores all locks, for the crate's own bookkeeping. If the parameter section
    /// grows, saving moves the data.
    pub(crate) fn edit_unchecked(&mut self) -> Editor<'_> {
        self.parameters.edit_unchecked()
    }

    /// An editor for a change that the user asked for. It obeys the lock flags, except within
    /// `with_force`.
    pub(crate) fn edit_as_asked(&mut self) -> Editor<'_> {
        self.assert_guarded();
        self.parameters.edit_forced_if(self.is_forced)
    }

    pub(crate) fn warn(&mut self, warning: Diagnostic) {
        self.parameters.warn(warning);
    }

    pub(crate) fn warn_all(&mut self, warnings: impl IntoIterator<Item = Diagnostic>) {
        for warning in warnings {
            self.warn(warning);
        }
    }

    /// Makes errors name `path`, for a trial that was imported from that file.
    #[cfg(feature = "import")]
    pub(crate) fn name_after(&mut self, path: &std::path::Path) {
        self.parameters.place_in_file(Some(path.into()), self.parameters.start());
    }

    /// Records that this trial now also reads from the files behind `other`. A save that replaces
    /// one of those files may have to close it first.
    pub(crate) fn share_sources(&mut self, other: &Self) {
        self.sources.extend(other.sources.iter().cloned());
    }

    /// The label of each point, channel or segment.
    pub(crate) fn labels(&self, items: Items) -> Vec<String> {
        self.parameters.labels(items, self.count_of(items))
    }

    pub(crate) fn index_of(&self, items: Items, column: impl Into<Pick>) -> Result<usize> {
        column.into().among(items.noun(), self.labels(items).iter().map(String::as_str))
    }

    /// Warns of positions such as `[1.0, NaN, 3.0]`. The format can only store a whole position or
    /// a gap, so the finite coordinates are lost.
    pub(crate) fn warn_of_partial_gaps(&mut self, positions: &[[f32; 3]]) {
        let is_partial = |&&[x, y, z]: &&[f32; 3]| {
            !codec::is_seen([x, y, z]) & (x.is_finite() | y.is_finite() | z.is_finite())
        };
        if let count @ 1.. = positions.iter().filter(is_partial).count() {
            self.warn(finding!(
                GapPartial,
                "{} with NaN in only some coordinates: each is a gap, and the other coordinates are not stored",
                text::counted(count, "position")
            ));
        }
    }

    /// Gives direct access to the parameters, for changes that an `Editor` does not offer.
    pub(crate) fn change_records<T>(&mut self, change: impl FnOnce(&mut Parameters) -> T) -> T {
        self.assert_guarded();
        change(&mut self.parameters)
    }

    /// Gives access to the events, which are stored both in the header and in the parameters.
    pub(crate) fn change_events(&mut self) -> EventTables<'_> {
        self.assert_guarded();
        EventTables {
            layout: self.layout(),
            is_forced: self.is_forced,
            header: &mut self.header,
            parameters: &mut self.parameters,
        }
    }
}

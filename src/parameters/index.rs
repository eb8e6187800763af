//! Where each group's records are, so that a lookup does not walk the whole section.

use super::Known;
use crate::grammar::{Record, Section};
use crate::text;

/// Indexes of the section's entries, each list in file order.
#[derive(Clone, Debug)]
pub(super) struct Index {
    pub(super) groups: Vec<usize>,
    /// If so, a lookup need not try names without their punctuation, or in a code page.
    pub(super) has_plain_names: bool,
    /// By ID: the group that owns it, and the parameters that have it. Of groups with one ID, the
    /// first standard one owns it, or else the first.
    by_id: Vec<(Option<usize>, Vec<usize>)>,
}

impl Index {
    pub(super) fn of(section: &Section<'_>) -> Self {
        let has_plain_names = section.records().all(|record| text::is_plain(record.name().bytes()));
        let mut index =
            Self { groups: Vec::with_capacity(16), has_plain_names, by_id: Vec::with_capacity(16) };
        for (position, entry) in section.entries().iter().enumerate() {
            let ids = entry.record().map_or(0, |record| usize::from(record.id().get()) + 1);
            if ids > index.by_id.len() {
                index.by_id.resize_with(ids, || (None, Vec::with_capacity(16)));
            }
            match entry.record() {
                Some(Record::Group(group)) => {
                    index.groups.push(position);
                    let owner = &mut index.by_id[usize::from(group.id().get())].0;
                    if owner.is_none_or(|first| {
                        is_standard(section, position) && !is_standard(section, first)
                    }) {
                        *owner = Some(position);
                    }
                }
                Some(Record::Parameter(parameter)) => {
                    index.by_id[usize::from(parameter.id().get())].1.push(position)
                }
                None => {}
            }
        }
        index
    }

    pub(super) fn group(&self, id: u8) -> Option<usize> {
        self.by_id.get(usize::from(id))?.0
    }

    pub(super) fn members(&self, id: u8) -> &[usize] {
        self.by_id.get(usize::from(id)).map_or(&[], |(_, members)| members)
    }
}

fn is_standard(section: &Section<'_>, position: usize) -> bool {
    let name =
        section.entries()[position].record().map(|group| group.name().bytes()).unwrap_or_default();
    Known::group_names().any(|standard| standard.as_bytes().eq_ignore_ascii_case(name))
}

//! Where each group's records are, so that a lookup does not walk the whole section.

use super::Known;
use crate::grammar::{Record, Section};
use crate::text;

/// Indexes of the section's entries, each list in file order.
#[derive(Clone, Debug)]
pub(super) struct Index {
    pub(super) groups: Vec<usize>,
    /// Whether any name has punctuation, without which a lookup need not look past it.
    pub(super) has_punctuation: bool,
    /// By ID: the group that owns it, and the parameters that have it. Of groups with one ID, the
    /// first standard one owns it, or else the first.
    by_id: Vec<(Option<usize>, Vec<usize>)>,
}

impl Index {
    pub(super) fn of(section: &Section<'_>) -> Self {
        let mut names = section.records().flat_map(|record| record.name().bytes());
        let has_punctuation = names.any(|&byte| text::is_punctuation(byte));
        let mut index =
            Self { groups: Vec::new(), has_punctuation, by_id: vec![Default::default(); 128] };
        for (position, entry) in section.entries().iter().enumerate() {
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
        &self.by_id[usize::from(id)].1
    }
}

fn is_standard(section: &Section<'_>, position: usize) -> bool {
    let name =
        section.entries()[position].record().map(|group| group.name().bytes()).unwrap_or_default();
    Known::group_names().any(|standard| standard.as_bytes().eq_ignore_ascii_case(name))
}

//! What each record is called and belongs to, so that a lookup need not read the records.

use super::Known;
use crate::grammar::{Record, Section};
use crate::text;

/// A record's place among the section's entries, with the fingerprint of its name.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) entry: usize,
    pub(super) fingerprint: u16,
}

/// Each list is in file order.
#[derive(Clone, Debug)]
pub(super) struct Index {
    pub(super) groups: Vec<Place>,
    /// By ID: the group that owns it, and the parameters that have it. Of groups with one ID, the
    /// first standard one owns it, or else the first.
    by_id: Vec<(Option<usize>, Vec<Place>)>,
}

impl Index {
    pub(super) fn of(section: &Section<'_>) -> Self {
        let mut index = Self { groups: Vec::with_capacity(16), by_id: Vec::with_capacity(16) };
        for (entry, stored) in section.entries().iter().enumerate() {
            let Some(record) = stored.record() else { continue };
            let id = usize::from(record.id().get());
            if id >= index.by_id.len() {
                index.by_id.resize_with(id + 1, Default::default);
            }
            let (owner, members) = &mut index.by_id[id];
            let place = Place { entry, fingerprint: text::fingerprint(record.name().bytes()) };
            if let Record::Group(_) = record {
                index.groups.push(place);
                if owner
                    .is_none_or(|first| is_standard(section, entry) && !is_standard(section, first))
                {
                    *owner = Some(entry);
                }
            } else {
                members.reserve(if members.is_empty() { 32 } else { 1 });
                members.push(place);
            }
        }
        index
    }

    pub(super) fn group(&self, id: u8) -> Option<usize> {
        self.by_id.get(usize::from(id))?.0
    }

    pub(super) fn members(&self, id: u8) -> &[Place] {
        self.by_id.get(usize::from(id)).map_or(&[], |(_, members)| members)
    }
}

fn is_standard(section: &Section<'_>, entry: usize) -> bool {
    let name =
        section.entries()[entry].record().map(|group| group.name().bytes()).unwrap_or_default();
    Known::group_names().any(|standard| standard.as_bytes().eq_ignore_ascii_case(name))
}

//! An index of the records by name and group ID, so that a lookup need not scan the whole section.

use super::Known;
use crate::grammar::{Record, Section};
use crate::text;

/// A record's position among the section's entries, and the fingerprint of its name.
#[derive(Clone, Copy, Debug)]
pub(super) struct IndexedRecord {
    pub(super) entry: usize,
    pub(super) fingerprint: u16,
}

/// The records that have one group ID.
#[derive(Clone, Debug, Default)]
struct WithId {
    /// The entry of the group that the parameters belong to. If a damaged file has several groups
    /// with this ID, it is the first with a standard name, or else simply the first.
    owner: Option<usize>,
    members: Vec<IndexedRecord>,
}

/// Each list of records is in file order.
#[derive(Clone, Debug)]
pub(super) struct Index {
    pub(super) groups: Vec<IndexedRecord>,
    by_id: Vec<WithId>,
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
            let WithId { owner, members } = &mut index.by_id[id];
            let indexed =
                IndexedRecord { entry, fingerprint: text::fingerprint(record.name().bytes()) };
            if let Record::Group(_) = record {
                index.groups.push(indexed);
                if owner
                    .is_none_or(|first| is_standard(section, entry) && !is_standard(section, first))
                {
                    *owner = Some(entry);
                }
            } else {
                // Room for a typical group at once saves reallocations when a file is opened.
                members.reserve(if members.is_empty() { 32 } else { 1 });
                members.push(indexed);
            }
        }
        index
    }

    pub(super) fn group(&self, id: u8) -> Option<usize> {
        self.by_id.get(usize::from(id))?.owner
    }

    pub(super) fn members(&self, id: u8) -> &[IndexedRecord] {
        self.by_id.get(usize::from(id)).map_or(&[], |records| &records.members)
    }
}

fn is_standard(section: &Section<'_>, entry: usize) -> bool {
    let name =
        section.entries()[entry].record().map(|group| group.name().bytes()).unwrap_or_default();
    Known::group_names().any(|standard| standard.as_bytes().eq_ignore_ascii_case(name))
}

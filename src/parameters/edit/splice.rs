//! Changing a section's records while every other byte stays as it was.

use std::collections::BTreeMap;

use crate::grammar::{BLOCK, Ending, Entry, Fit, Record, Section, SectionHeader};
use crate::report::error;
use crate::{Processor, Result};

pub(super) const MOST_BLOCKS: usize = 255;
/// A name length and an ID of 0: readers differ in which of the two they test.
pub(super) const TERMINATOR: usize = 2;

/// Changes that are made together or not at all. Indexes are those of the entries before it.
#[derive(Debug, Default)]
pub(crate) struct Splice {
    /// `None` removes the entry.
    changed: BTreeMap<usize, Option<Entry<'static>>>,
    appended: Vec<Entry<'static>>,
}

impl Splice {
    /// Puts `record` in the place of the entry at `index`. If its body is as long as before, the
    /// pointer and any damage stay; otherwise the record is written whole.
    pub(crate) fn replace(
        &mut self,
        section: &Section<'static>,
        index: usize,
        record: Record<'static>,
    ) -> Result<()> {
        let entry = match &section.entries[index] {
            Entry::Record(old, fit) if has_same_size(old, &record, fit) => {
                Entry::Record(record, fit.clone())
            }
            _ => Entry::Record(record.rebuilt(section.processor())?, Fit::Exact),
        };
        self.changed.insert(index, Some(entry));
        Ok(())
    }

    pub(crate) fn remove(&mut self, index: usize) {
        self.changed.insert(index, None);
    }

    pub(crate) fn append(&mut self, record: Record<'static>) {
        self.appended.push(Entry::Record(record, Fit::Exact));
    }

    /// Every record that goes or comes.
    pub(super) fn touched<'a>(
        &'a self,
        section: &'a Section<'static>,
    ) -> impl Iterator<Item = &'a Record<'static>> {
        let going = self.changed.keys().map(|&index| &section.entries[index]);
        going.chain(self.changed.values().flatten()).chain(&self.appended).filter_map(Entry::record)
    }

    pub(crate) fn appended(&self) -> impl Iterator<Item = &Record<'static>> {
        self.appended.iter().filter_map(Entry::record)
    }
}

fn has_same_size(old: &Record<'_>, new: &Record<'_>, fit: &Fit) -> bool {
    let same_shape = match (old, new) {
        (Record::Parameter(old), Record::Parameter(new)) => {
            old.value.is_whole() == new.value.is_whole()
        }
        _ => true,
    };
    let cut = matches!(fit, Fit::CutValue(_) | Fit::CutDescription(_));
    same_shape
        && old.body_size() == new.body_size()
        && (!cut || old.description() == new.description())
}

impl Section<'static> {
    /// A section of the given records, padded to whole blocks, in which the last pointer is 0.
    /// Refuses more than 255 blocks, and a value that `processor` cannot hold.
    ///
    /// # Errors
    /// The records do not fit a section.
    pub fn new<'a>(
        processor: Processor,
        records: impl IntoIterator<Item = Record<'a>>,
    ) -> Result<Self> {
        let mut splice = Splice::default();
        for record in records {
            splice.append(record.into_owned().rebuilt(processor)?);
        }
        let mut section = Self::empty(processor);
        section.apply(splice)?;
        Ok(section)
    }

    pub(crate) fn empty(processor: Processor) -> Self {
        Self {
            header: SectionHeader::new(processor, 1),
            entries: Vec::new(),
            used: Self::HEADER_SIZE,
            ending: Ending::ZeroNameLength,
            tail: vec![0; BLOCK - Self::HEADER_SIZE].into(),
        }
    }

    pub(crate) fn apply(&mut self, splice: Splice) -> Result<()> {
        let Splice { mut changed, appended } = splice;
        let before = self.used();
        let leaving: usize = changed.keys().map(|&index| self.entries[index].size()).sum();
        let arriving: usize = changed.values().flatten().chain(&appended).map(Entry::size).sum();
        let after = before - leaving + arriving;
        let moved = after != before || !appended.is_empty();
        let blocks = (after + TERMINATOR + self.broken_tail().len()).div_ceil(BLOCK);
        if moved && blocks > MOST_BLOCKS.max(self.size().div_ceil(BLOCK)) {
            return Err(too_many_blocks(blocks));
        }

        let ends_with_zero_pointer = self.ending == Ending::ZeroPointer || self.entries.is_empty();
        let old = std::mem::take(&mut self.entries).into_iter().enumerate();
        self.entries = old
            .filter_map(|(index, entry)| changed.remove(&index).unwrap_or(Some(entry)))
            .collect();
        if moved {
            self.mend_pointers(!appended.is_empty());
            self.entries.extend(appended);
            self.used = after;
            self.resize_tail(before, after);
        }
        if ends_with_zero_pointer {
            self.zero_last_pointer();
        }
        Ok(())
    }

    /// A stray pointer could come to lead somewhere once the records or the data move, and no other
    /// program would find new records behind a zero or swapped one.
    pub(crate) fn mend_pointers(&mut self, appending: bool) {
        for entry in &mut self.entries {
            let Entry::Record(record, fit) = entry else { continue };
            let hides_the_rest = *fit == Fit::Swapped || record.pointer().distance() == 0;
            if (*fit == Fit::Stray || appending && hides_the_rest)
                && let Ok(distance) = u16::try_from(record.true_distance())
            {
                record.set_distance(distance);
                *fit = Fit::Exact;
            }
        }
    }

    pub(super) fn zero_last_pointer(&mut self) {
        if let Some(Entry::Record(record, Fit::Exact)) = self.entries.last_mut() {
            record.set_distance(0);
            self.ending = Ending::ZeroPointer;
        }
    }

    fn broken_tail(&self) -> &[u8] {
        if matches!(self.ending, Ending::Broken(_)) { &self.tail } else { &[] }
    }

    /// The records ended at `before` and now end at `after`. Old bytes in the padding stay where
    /// they are until records cover them; a broken record moves behind the terminator.
    pub(super) fn resize_tail(&mut self, before: usize, after: usize) {
        let room = before + self.tail.len();
        let mut tail = vec![0; TERMINATOR];
        if self.broken_tail().is_empty() {
            tail.resize(TERMINATOR.max(before.saturating_sub(after)), 0);
            tail.extend_from_slice(
                self.tail.get(after + tail.len() - before..).unwrap_or_default(),
            );
        } else {
            tail.extend_from_slice(&self.tail);
        }
        let needed = after + tail.len();
        let size = if needed <= room { room } else { needed.next_multiple_of(BLOCK) };
        tail.resize(size - after, 0);
        if size > room {
            self.header.blocks = (size / BLOCK).min(MOST_BLOCKS) as u8;
        }
        self.tail = tail.into();
        self.ending = Ending::ZeroNameLength;
    }
}

pub(super) fn too_many_blocks(blocks: usize) -> crate::Error {
    error!(
        Limit,
        "the parameters would take {blocks} blocks, but the format allows at most {MOST_BLOCKS} \
         blocks"
    )
}

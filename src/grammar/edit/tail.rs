//! The end of a section: the mark after the last record, the padding, and the block count.

use crate::entry::{Content, PointerFit};
use crate::error::error;
use crate::{BLOCK, Ending, Entry, Error, Result, Section};

const MAX_BLOCKS: usize = 255;

/// The terminator is two zero bytes after the last record, where the next record would have its name
/// length and its ID. Some programs stop at a name length of 0, and others at an ID of 0.
const TERMINATOR_SIZE: usize = 2;

impl Section<'_> {
    /// Replaces the [tail](Self::tail), for example with zeros to wipe what deleted records left
    /// there.
    ///
    /// # Errors
    /// The tail would be read as another record: it does not start with 0, and the last record's
    /// pointer is not 0 either.
    pub fn set_tail(&mut self, tail: Vec<u8>) -> Result<()> {
        if self.ending != Ending::ZeroPointer {
            self.ending = match tail.first() {
                None => Ending::Unmarked,
                Some(0) => Ending::ZeroNameLength,
                Some(_) => return Err(error!(Invalid, "the tail must start with 0")),
            };
        }
        self.tail = tail.into();
        Ok(())
    }

    /// Sets the [block count](crate::SectionHeader::blocks) in the section's header to the true size.
    ///
    /// # Errors
    /// The records take more than 255 blocks.
    pub fn correct_block_count(&mut self) -> Result<()> {
        let needed = self.records_end.div_ceil(BLOCK);
        if needed > MAX_BLOCKS {
            return Err(too_many_blocks(needed));
        }
        self.declare_blocks_for(self.size());
        Ok(())
    }

    /// Checks that the section would fit into 255 blocks if its records ended at the offset
    /// `records_end`. A section that already has more blocks than that may fill them, but may not
    /// grow.
    pub(super) fn require_room(&self, records_end: usize) -> Result<()> {
        let broken_record = if self.ends_with_broken_record() { self.tail.len() } else { 0 };
        let blocks = (records_end + TERMINATOR_SIZE + broken_record).div_ceil(BLOCK);
        if blocks > MAX_BLOCKS.max(self.size().div_ceil(BLOCK)) {
            return Err(too_many_blocks(blocks));
        }
        Ok(())
    }

    /// Rebuilds the tail after an edit has moved the end of the records to `new_end`. The new tail
    /// starts with the terminator. If the records no longer fit, the section grows by whole blocks.
    pub(super) fn move_records_end(&mut self, new_end: usize) {
        let old_end = self.records_end;
        let old_size = self.size();

        let mut tail = vec![0; TERMINATOR_SIZE];
        if self.ends_with_broken_record() {
            // Keep the bytes of the broken record, after the terminator.
            tail.extend_from_slice(&self.tail);
        } else {
            // If the records have shrunk, the freed bytes become zeros. The old padding stays at its
            // offset in the file, except where the records or the terminator now overwrite it.
            let padding_start = old_end.max(new_end + TERMINATOR_SIZE);
            tail.resize(padding_start - new_end, 0);
            tail.extend_from_slice(self.tail.get(padding_start - old_end..).unwrap_or_default());
        }

        let needed = new_end + tail.len();
        let declared = usize::from(self.header.blocks) * BLOCK;
        let mut size = old_size;
        if needed > old_size {
            size = needed.next_multiple_of(BLOCK);
            self.declare_blocks_for(size);
        } else if (old_end..new_end).contains(&declared) {
            // The records grew into unused blocks between the section and the samples.
            self.declare_blocks_for(new_end + TERMINATOR_SIZE);
        }
        tail.resize(size - new_end, 0);
        self.tail = tail.into();
        self.records_end = new_end;
        self.ending = Ending::ZeroNameLength;
    }

    /// Sets the last record's pointer to 0, unless that record is damaged.
    pub(super) fn zero_last_pointer(&mut self) {
        if let Some(Entry(Content::Record(record, PointerFit::Exact))) = self.entries.last_mut() {
            record.set_distance(0);
            self.ending = Ending::ZeroPointer;
        }
    }

    fn declare_blocks_for(&mut self, size: usize) {
        self.header.blocks = size.div_ceil(BLOCK).min(MAX_BLOCKS) as u8;
    }

    fn ends_with_broken_record(&self) -> bool {
        matches!(self.ending, Ending::Broken(_))
    }
}

fn too_many_blocks(blocks: usize) -> Error {
    error!(
        Limit,
        "the parameters would take {blocks} blocks, but the format allows at most {MAX_BLOCKS} \
         blocks"
    )
}

//! Writing records and sections anew: for another processor, or without their damage.

use super::splice::{MOST_BLOCKS, TERMINATOR, too_many_blocks};
use crate::grammar::{
    BLOCK, Dimensions, ElementType, Ending, Entry, Fit, Pointer, Record, Section, SectionHeader,
    Value,
};
use crate::report::error;
use crate::{Processor, Result};

impl Section<'static> {
    /// The section for `processor`, with every record whole and every pointer right. `place`
    /// names the entry at an index, for errors.
    pub(crate) fn rebuilt(
        &self,
        processor: Processor,
        place: impl Fn(usize) -> String,
    ) -> Result<Self> {
        let mut section = self.clone();
        section.header = self.header.with_processor(processor);
        for (index, entry) in section.entries.iter_mut().enumerate() {
            let rebuilt = match entry {
                Entry::Record(record, _) => record.clone().rebuilt(processor),
                Entry::Unreadable(_, fault) => {
                    Err(error!(Damaged, "{fault}; repair the file first"))
                }
            };
            *entry = Entry::Record(rebuilt.map_err(|error| error.at(place(index)))?, Fit::Exact);
        }
        section.measure();
        if section.used() != self.used() || !self.ending.is_marked() {
            section.resize_tail(self.used(), section.used());
        }
        if self.ending == Ending::ZeroPointer {
            section.zero_last_pointer();
        }
        Ok(section)
    }

    /// Makes the header declare the blocks that the section takes.
    pub(crate) fn declare_true_size(&mut self) -> Result<()> {
        let blocks = self.size().div_ceil(BLOCK);
        let needed = self.used().div_ceil(BLOCK);
        if needed > MOST_BLOCKS {
            return Err(too_many_blocks(needed));
        }
        self.header.blocks = blocks.min(MOST_BLOCKS) as u8;
        Ok(())
    }

    /// Makes a whole section fit to start a new file: the usual first bytes, a last pointer of 0,
    /// and no more than the zeros that fill its last block.
    pub(crate) fn standardise(&mut self) -> Result<()> {
        self.header = SectionHeader::new(self.processor(), 0);
        self.tail =
            vec![0; (self.used() + TERMINATOR).next_multiple_of(BLOCK) - self.used()].into();
        self.zero_last_pointer();
        self.declare_true_size()
    }

    /// Drops what is no record: unreadable entries, and the tail's old bytes.
    pub(crate) fn drop_unreadable(&mut self) {
        let size = self.size();
        self.entries.retain(|entry| entry.record().is_some());
        self.measure();
        if !self.ending.is_marked() {
            self.ending = Ending::Unmarked;
            self.tail.to_mut().fill(0);
        }
        let missing = size - self.size();
        self.tail.to_mut().splice(0..0, vec![0; missing]);
    }
}

impl Record<'_> {
    /// The record for `processor`, whole, with a pointer that leads to the byte after it.
    pub(crate) fn rebuilt(mut self, processor: Processor) -> Result<Self> {
        if let Self::Parameter(parameter) = &mut self {
            parameter.value = parameter.value.redeclared()?;
            if parameter.value.processor != processor {
                parameter.value = parameter.value.converted(processor)?;
            }
        }
        let pointer = Pointer::over(processor, self.body_size())?;
        self.set_pointer(pointer);
        Ok(self)
    }
}

impl Value<'_> {
    /// The same elements for another processor.
    pub(crate) fn converted(&self, to: Processor) -> Result<Value<'static>> {
        let from = self.processor;
        let mut bytes = self.bytes.to_vec();
        match self.element_type {
            ElementType::Char | ElementType::Byte => {}
            ElementType::Int => {
                for word in bytes.as_chunks_mut().0 {
                    *word = to.encode_word(from.decode_word(*word));
                }
            }
            ElementType::Float => {
                for float in bytes.as_chunks_mut().0 {
                    *float = to.encode_nearest(from.decode_float(*float))?;
                }
            }
        }
        Ok(Value { processor: to, bytes: bytes.into(), ..*self })
    }

    /// A value that was cut short, with dimensions that declare just the elements it has.
    pub(crate) fn redeclared(&self) -> Result<Value<'static>> {
        let mut extents = self.dimensions.to_vec();
        let mut bytes = self.bytes.to_vec();
        if self.is_whole() {
            return Ok(self.clone().into_owned());
        }
        let size = self.element_type.size();
        // The slowest dimensions shrink until the last row that was begun is the last row.
        let mut stride = self.dimensions.count();
        for extent in extents.iter_mut().rev() {
            stride /= *extent as u64;
            *extent = ((bytes.len() / size) as u64).div_ceil(stride) as usize;
            if *extent != 1 {
                break;
            }
        }
        let dimensions = Dimensions::new(if extents.is_empty() { &[0] } else { &extents })?;
        let blank = if self.element_type == ElementType::Char { b' ' } else { 0 };
        bytes.resize(dimensions.count() as usize * size, blank);
        Value::new(self.processor, self.element_type, dimensions, bytes)
    }
}

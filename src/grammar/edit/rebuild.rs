//! Writing every record anew: for a new section, for another processor, or to repair damage.

use crate::entry::Content;
use crate::error::error;
use crate::{
    BLOCK, Dimensions, ElementType, Ending, Entry, Pointer, Processor, Record, Result, Section,
    SectionHeader, Splice, Value,
};

impl Section<'static> {
    /// A section of the given records, padded to whole blocks, in which the last pointer is 0.
    ///
    /// This is for new sections. To change one that exists, use its [edits](#editing), which keep
    /// its reserved bytes and its padding.
    ///
    /// # Errors
    /// The records take more than 255 blocks, or `processor` cannot hold one of their values.
    pub fn new<'a>(
        processor: Processor,
        records: impl IntoIterator<Item = Record<'a>>,
    ) -> Result<Self> {
        let mut splice = Splice::new();
        for record in records {
            splice.append(record.into_owned());
        }
        let mut section = Self::empty(processor);
        section.apply(splice)?;
        Ok(section)
    }

    /// A section of one block, without records.
    pub fn empty(processor: Processor) -> Self {
        Self {
            header: SectionHeader::new(processor, 1),
            entries: Vec::new(),
            records_end: SectionHeader::SIZE,
            ending: Ending::ZeroNameLength,
            tail: vec![0; BLOCK - SectionHeader::SIZE].into(),
        }
    }
}

impl Section<'_> {
    /// The same section for another processor. The reserved bytes and the padding stay.
    ///
    /// Every record comes out whole and with a correct pointer. A value that was cut short gets
    /// dimensions that declare only the elements it has. In DEC, a float that is too small to be
    /// stored becomes 0.
    ///
    /// A file has one processor throughout, so you must also convert its
    /// [header](crate::Header::converted) and its samples. The samples are floats if the header's
    /// [`scale`](crate::Header::scale) is negative, and otherwise 16-bit words. [`Processor`] decodes
    /// and encodes both.
    ///
    /// # Errors
    /// The section has an [unreadable](crate::Damage::Unreadable) entry, or `processor` cannot hold
    /// one of the values. DEC has no NaN, for example.
    pub fn converted(&self, processor: Processor) -> Result<Self> {
        let mut entries = Vec::with_capacity(self.entries.len());
        for (index, Entry(content)) in self.entries.iter().enumerate() {
            match content {
                Content::Record(record, _) => {
                    let rebuilt = record.clone().rebuilt(processor);
                    entries.push(Entry::exact(rebuilt.map_err(|e| e.at(self.key_of(record)))?));
                }
                Content::Unreadable { fault, .. } => {
                    return Err(error!(Damaged, "{fault}").at(format_args!("entry {index}")));
                }
            }
        }
        let records_end = SectionHeader::SIZE + entries.iter().map(Entry::size).sum::<usize>();
        let mut section = Self {
            header: self.header.with_processor(processor),
            entries,
            records_end: self.records_end,
            ending: self.ending.clone(),
            tail: self.tail.clone(),
        };
        if records_end != self.records_end || !self.ending.is_marked() {
            section.move_records_end(records_end);
        }
        if self.ending == Ending::ZeroPointer {
            section.zero_last_pointer();
        }
        Ok(section)
    }

    /// The same section without its [damage](Self::damage). Unreadable entries and a broken last
    /// record are dropped. All other records come out as in [`converted`](Self::converted).
    ///
    /// # Errors
    /// A record is longer than the 65535 bytes that a pointer can span.
    pub fn repaired(&self) -> Result<Self> {
        let mut readable = self.clone();
        if !self.ending.is_marked() {
            readable.set_tail(vec![0; self.tail.len()])?;
        }
        let mut splice = Splice::new();
        for (index, entry) in self.entries.iter().enumerate() {
            if entry.record().is_none() {
                splice.remove(index);
            }
        }
        readable.apply(splice)?;
        let mut repaired = readable.converted(self.processor())?;
        if !self.ending.is_marked() {
            // The old tail may be shorter than the two zero bytes that end the records. This call
            // moves nothing, but writes both of those bytes.
            repaired.move_records_end(repaired.records_end);
        }
        Ok(repaired)
    }
}

impl Record<'_> {
    /// Converts the record to `processor`, mends a value that was cut short, and sets the pointer
    /// to the byte after the record.
    pub(super) fn rebuilt(mut self, processor: Processor) -> Result<Self> {
        if let Self::Parameter(parameter) = &mut self {
            parameter.value.make_whole()?;
        }
        let mut record = self.converted(processor)?;
        record.set_pointer(Pointer::for_body(processor, record.body_size())?);
        Ok(record)
    }

    /// The record with its value and its pointer in the format of `processor`.
    pub(super) fn converted(mut self, processor: Processor) -> Result<Self> {
        if let Self::Parameter(parameter) = &mut self {
            parameter.value.convert(processor)?;
        }
        self.set_pointer(Pointer::new(processor, self.pointer().distance()));
        Ok(self)
    }
}

impl Value<'_> {
    /// Stores the same elements in the format of another processor.
    pub(crate) fn convert(&mut self, to: Processor) -> Result<()> {
        let from = self.processor;
        if from == to {
            return Ok(());
        }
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
                    *float = to.encode_float(to.flush_to_zero(from.decode_float(*float)))?;
                }
            }
        }
        self.processor = to;
        self.bytes = bytes.into();
        Ok(())
    }

    /// Mends a value that was cut short. The dimensions shrink, the last one first, until they just
    /// cover the elements that are present, and the last row is filled up with blanks or zeros. So a
    /// `[3,4,2]` that has only 5 elements becomes a `[3,2,1]`, whose sixth element is 0.
    fn make_whole(&mut self) -> Result<()> {
        if self.is_whole() {
            return Ok(());
        }
        let element_size = self.element_type.size();
        let present = (self.bytes.len() / element_size) as u64;
        let mut extents = self.dimensions.to_vec();
        if extents.is_empty() {
            // A scalar that lost its element becomes an empty list.
            extents.push(1);
        }
        let mut elements_per_step = self.dimensions.count();
        for extent in extents.iter_mut().rev() {
            elements_per_step /= *extent as u64;
            *extent = present.div_ceil(elements_per_step) as usize;
            if *extent != 1 {
                break;
            }
        }
        self.dimensions = Dimensions::new(&extents)?;

        let blank = if self.element_type == ElementType::Char { b' ' } else { 0 };
        let mut bytes = self.bytes.to_vec();
        bytes.resize(self.dimensions.count() as usize * element_size, blank);
        self.bytes = bytes.into();
        Ok(())
    }
}

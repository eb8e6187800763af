//! The parameter section: its header, its records, and whatever follows them.

use std::borrow::Cow;
use std::ops::Range;

use crate::entry::write_damaged;
use crate::walk::walk;
use crate::{
    Damage, Ending, Entry, Parsed, Processor, Record, SectionHeader, Writer, section_header,
};

/// `section = section-header record* tail`
///
/// Give this parser the bytes from the start of the section to the start of the samples, as
/// [`find_section`](crate::find_section) finds them. It consumes all of those bytes.
///
/// Only a bad section header makes it fail. Damaged records are kept, are listed by
/// [`Section::damage`], and are written back as they were.
///
/// ```
/// use nom_c3d_grammar::{Writer, section};
///
/// let bytes = [
///     1, 0x50, 1, 84,               // section header: one block, Intel
///     1, 0xff, b'A', 3, 0, 0,       // group A
///     1, 1, b'B', 0, 0, 1, 0, 7, 0, // parameter A:B, the byte 7; its pointer of 0 ends the list
///     0, 0,                         // tail
/// ];
/// let (_, parsed) = section(&bytes)?;
/// assert_eq!(parsed.records().count(), 2);
///
/// let mut out = Writer::new();
/// parsed.write(&mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
pub fn section(input: &[u8]) -> Parsed<'_, Section<'_>> {
    let (input, header) = section_header(input)?;
    let (entries, ending, tail) = walk(header.processor(), input);
    let records_end = SectionHeader::SIZE + input.len() - tail.len();
    Ok((&[], Section { header, entries, records_end, ending, tail: tail.into() }))
}

/// A parameter section, as stored. You can [find](#finding-records) its records, [edit](#editing)
/// them, and [write](Self::write) it back.
///
/// Its parser, [`section()`], has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Section<'a> {
    pub(crate) header: SectionHeader,
    pub(crate) entries: Vec<Entry<'a>>,
    pub(crate) records_end: usize,
    pub(crate) ending: Ending,
    pub(crate) tail: Cow<'a, [u8]>,
}

impl<'a> Section<'a> {
    /// Writes the section.
    pub fn write(&self, out: &mut Writer) {
        self.header.write(out);
        for entry in &self.entries {
            entry.write(out);
        }
        self.write_tail(out);
    }

    /// Writes only the [tail](Self::tail).
    pub fn write_tail(&self, out: &mut Writer) {
        match (&self.ending, self.tail()) {
            (Ending::Broken(_), record) => write_damaged(self.processor(), record, out),
            (Ending::ZeroNameLength, [0, padding @ ..]) => {
                out.field("name length", &[0], "0: no more records");
                out.filler("padding", padding);
            }
            (_, padding) => out.filler("padding", padding),
        }
    }

    /// The section's four-byte header.
    pub fn header(&self) -> SectionHeader {
        self.header
    }

    /// The number format of the section, and of the whole file.
    pub fn processor(&self) -> Processor {
        self.header.processor()
    }

    /// The records that could be read, in file order.
    pub fn records(&self) -> impl Iterator<Item = &Record<'a>> {
        self.entries.iter().filter_map(Entry::record)
    }

    /// All entries in file order, including those that could not be read as records. The index of
    /// a record is its position in this slice.
    pub fn entries(&self) -> &[Entry<'a>] {
        &self.entries
    }

    /// The entries, each with the range of its bytes, counted from the start of the section.
    pub fn entries_with_ranges(&self) -> impl Iterator<Item = (Range<usize>, &Entry<'a>)> {
        let mut end = SectionHeader::SIZE;
        self.entries.iter().map(move |entry| {
            let start = end;
            end += entry.size();
            (start..end, entry)
        })
    }

    /// The records that could be read, each with the range of its bytes. The range includes any
    /// bytes that a [long pointer](Damage::LongPointer) skips.
    pub fn records_with_ranges(&self) -> impl Iterator<Item = (Range<usize>, &Record<'a>)> {
        self.entries_with_ranges().filter_map(|(range, entry)| Some((range, entry.record()?)))
    }

    /// What is wrong with each damaged entry, in file order, with the range of the entry's bytes.
    pub fn damage(&self) -> impl Iterator<Item = (Range<usize>, Damage)> {
        self.entries_with_ranges().filter_map(|(range, entry)| Some((range, entry.damage()?)))
    }

    /// How the records end.
    pub fn ending(&self) -> &Ending {
        &self.ending
    }

    /// The offset at which the last entry ends and the tail starts.
    pub fn records_end(&self) -> usize {
        self.records_end
    }

    /// The bytes after the last record. They are usually zeros, but may hold what is left of deleted
    /// records, or a [broken](Ending::Broken) last record.
    pub fn tail(&self) -> &[u8] {
        &self.tail
    }

    /// The number of bytes that [`write`](Self::write) gives.
    pub fn size(&self) -> usize {
        self.records_end + self.tail.len()
    }

    /// The section with its own copy of what it borrowed.
    pub fn into_owned(self) -> Section<'static> {
        Section {
            header: self.header,
            entries: self.entries.into_iter().map(Entry::into_owned).collect(),
            records_end: self.records_end,
            ending: self.ending,
            tail: self.tail.into_owned().into(),
        }
    }
}

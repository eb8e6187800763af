//! The parameter section: its header, its records, and whatever follows them.

use std::borrow::Cow;
use std::ops::Range;

use super::walk::walk;
use super::{Damage, Ending, Entry, Parsed, Record, SectionHeader, Writer, section_header};
use crate::Processor;

/// `section = section-header record* tail`
///
/// Give it the bytes from the start of the section to the start of the data; it takes them all.
/// It fails only on the section header: damaged records are kept, and written back as they were.
///
/// ```
/// use nom_c3d::grammar::{Writer, section};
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
/// # Ok::<(), nom_c3d::Error>(())
/// ```
pub fn section(input: &[u8]) -> Parsed<'_, Section<'_>> {
    let (input, header) = section_header(input)?;
    let (entries, ending, tail) = walk(header.processor(), input);
    let used = Section::HEADER_SIZE + input.len() - tail.len();
    Ok((&[], Section { header, entries, used, ending, tail: tail.into() }))
}

/// A parameter section, as stored.
///
/// Its parser, [`section()`], has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Section<'a> {
    pub(crate) header: SectionHeader,
    pub(crate) entries: Vec<Entry<'a>>,
    /// The bytes up to the end of the last entry.
    pub(crate) used: usize,
    pub(crate) ending: Ending,
    pub(crate) tail: Cow<'a, [u8]>,
}

impl<'a> Section<'a> {
    pub(crate) const HEADER_SIZE: usize = 4;

    /// Writes the section.
    pub fn write(&self, out: &mut Writer) {
        self.header.write(out);
        for entry in &self.entries {
            entry.write(self.processor(), out);
        }
        self.ending.write(self.processor(), &self.tail, out);
    }

    /// The section's four-byte header.
    pub fn header(&self) -> SectionHeader {
        self.header
    }

    /// The records that could be read, in file order.
    pub fn records(&self) -> impl Iterator<Item = &Record<'a>> {
        self.entries.iter().filter_map(Entry::record)
    }

    /// The same records, each with its bytes counted from the start of the section. The bytes that
    /// a long pointer skips count with their record.
    pub fn records_with_ranges(&self) -> impl Iterator<Item = (Range<usize>, &Record<'a>)> {
        self.ranges().filter_map(|(range, entry)| Some((range, entry.record()?)))
    }

    /// The damaged records, in file order, each with its bytes.
    pub fn damage(&self) -> impl Iterator<Item = (Range<usize>, Damage)> {
        self.ranges().filter_map(|(range, entry)| Some((range, entry.damage()?)))
    }

    /// How the records end.
    pub fn ending(&self) -> &Ending {
        &self.ending
    }

    /// The bytes after the last record: a terminator, padding, or a broken record.
    pub fn tail(&self) -> &[u8] {
        &self.tail
    }

    /// The section with its own copy of what it borrowed.
    pub fn into_owned(self) -> Section<'static> {
        Section {
            header: self.header,
            entries: self.entries.into_iter().map(Entry::into_owned).collect(),
            used: self.used,
            ending: self.ending,
            tail: self.tail.into_owned().into(),
        }
    }

    pub(crate) fn processor(&self) -> Processor {
        self.header.processor()
    }

    pub(crate) fn entries(&self) -> &[Entry<'a>] {
        &self.entries
    }

    fn ranges(&self) -> impl Iterator<Item = (Range<usize>, &Entry<'a>)> {
        self.offsets().zip(&self.entries).map(|(start, entry)| (start..start + entry.size(), entry))
    }

    /// Where each entry starts, counted from the start of the section.
    pub(crate) fn offsets(&self) -> impl Iterator<Item = usize> {
        self.entries.iter().scan(Self::HEADER_SIZE, |next, entry| {
            Some(std::mem::replace(next, *next + entry.size()))
        })
    }

    pub(crate) fn used(&self) -> usize {
        self.used
    }

    /// To be called after the entries change.
    pub(crate) fn measure(&mut self) {
        self.used = Self::HEADER_SIZE + self.entries.iter().map(Entry::size).sum::<usize>();
    }

    pub(crate) fn size(&self) -> usize {
        self.used() + self.tail.len()
    }

    pub(crate) fn set_tail(&mut self, tail: Vec<u8>) {
        self.tail = tail.into();
    }
}

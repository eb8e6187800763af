//! The items of a section. An entry is a record together with any damage that it has, so that a
//! damaged section can be written back byte for byte.

use crate::{
    Fault, Processor, Record, SignedId, Writer, dimensions, element_type, name, name_length,
    pointer, signed_id,
};

/// One item of a [`Section`](crate::Section): a record, or damaged bytes that stand in the place of
/// a record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry<'a>(pub(crate) Content<'a>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Content<'a> {
    Record(Record<'a>, PointerFit),
    /// Bytes that do not parse as a record, but have a pointer that leads to the next record.
    Unreadable {
        processor: Processor,
        bytes: Box<[u8]>,
        fault: Fault,
    },
}

/// How well a record's pointer fits the size of the record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum PointerFit {
    /// The pointer leads to the byte after the record, or is 0.
    Exact,
    /// The pointer would be exact if its two bytes were swapped.
    Swapped,
    /// The pointer leads out of the section or into its own two bytes. It was ignored, and the next
    /// record was read from the byte after this one.
    Stray,
    /// The pointer is too long. Holds the bytes that it skips after the record.
    Padded(Box<[u8]>),
    /// The pointer ends the record inside its description. Holds the stored length byte, which
    /// counts more text than there is.
    CutDescription(u8),
    /// The pointer ends the record before its description. Holds the bytes after the last whole
    /// element, such as the first half of a float.
    CutValue(Box<[u8]>),
}

/// How the records of a [`Section`](crate::Section) end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The last record's pointer is 0, as the C3D user guide specifies.
    ZeroPointer,
    /// A name length of 0 follows the last record, as in most files.
    ZeroNameLength,
    /// The last record ends where the input does.
    Unmarked,
    /// The bytes after the last record start another record, which is damaged or cut short.
    Broken(Fault),
}

/// What is wrong with a record of a [`Section`](crate::Section).
///
/// ```
/// use nom_c3d_grammar::{Damage, section};
///
/// let bytes = [
///     1, 0x50, 1, 84,         // section header: Intel
///     1, 0xff, b'A', 0, 3, 0, // group A, with its pointer in the byte order of MIPS
/// ];
/// let (_, section) = section(&bytes)?;
/// assert!(section.damage().eq([(4..10, Damage::SwappedPointer)]));
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Damage {
    /// The pointer is stored in the wrong byte order. The record itself is whole.
    SwappedPointer,
    /// The pointer leads out of the section or into its own two bytes. It was ignored, and the next
    /// record was read from the byte after this one.
    StrayPointer,
    /// The pointer skips bytes after the record.
    LongPointer,
    /// The pointer leads into the record itself, and so cuts off the end of its value or description.
    ShortPointer,
    /// The bytes do not parse as a record. Their pointer was followed to the next record.
    Unreadable(Fault),
}

impl<'a> Entry<'a> {
    /// The record, unless the entry is [unreadable](Damage::Unreadable).
    #[inline]
    pub fn record(&self) -> Option<&Record<'a>> {
        match &self.0 {
            Content::Record(record, _) => Some(record),
            Content::Unreadable { .. } => None,
        }
    }

    /// What is wrong with the entry, if anything.
    #[inline]
    pub fn damage(&self) -> Option<Damage> {
        match &self.0 {
            Content::Record(_, PointerFit::Exact) => None,
            Content::Record(_, PointerFit::Swapped) => Some(Damage::SwappedPointer),
            Content::Record(_, PointerFit::Stray) => Some(Damage::StrayPointer),
            Content::Record(_, PointerFit::Padded(_)) => Some(Damage::LongPointer),
            Content::Record(_, PointerFit::CutDescription(_) | PointerFit::CutValue(_)) => {
                Some(Damage::ShortPointer)
            }
            Content::Unreadable { fault, .. } => Some(Damage::Unreadable(fault.clone())),
        }
    }

    /// The number of bytes from the start of this entry to the start of the next.
    #[inline]
    pub fn size(&self) -> usize {
        match &self.0 {
            Content::Record(record, PointerFit::Padded(padding)) => record.size() + padding.len(),
            Content::Record(record, PointerFit::CutValue(part)) => {
                record.size() - record.description().size() + part.len()
            }
            Content::Record(record, _) => record.size(),
            Content::Unreadable { bytes, .. } => bytes.len(),
        }
    }

    /// Writes the entry as it was found, with its damage.
    pub fn write(&self, out: &mut Writer) {
        match &self.0 {
            Content::Record(
                record,
                PointerFit::Exact | PointerFit::Swapped | PointerFit::Stray,
            ) => record.write(out),
            Content::Record(record, PointerFit::Padded(padding)) => {
                record.write(out);
                out.filler("padding", padding);
            }
            Content::Record(record, PointerFit::CutDescription(declared)) => {
                record.write_up_to_description(out);
                record.description().write_declaring(*declared, out);
            }
            Content::Record(record, PointerFit::CutValue(part)) => {
                record.write_up_to_description(out);
                out.filler("part of an element", part);
            }
            Content::Unreadable { processor, bytes, .. } => write_damaged(*processor, bytes, out),
        }
    }

    /// An entry without damage.
    #[inline]
    pub(crate) fn exact(record: Record<'a>) -> Self {
        Self(Content::Record(record, PointerFit::Exact))
    }

    #[inline]
    pub(crate) fn into_owned(self) -> Entry<'static> {
        Entry(match self.0 {
            Content::Record(record, fit) => Content::Record(record.into_owned(), fit),
            Content::Unreadable { processor, bytes, fault } => {
                Content::Unreadable { processor, bytes, fault }
            }
        })
    }
}

impl Ending {
    /// Whether the end of the records is marked, by a pointer of 0 or by a name length of 0.
    pub fn is_marked(&self) -> bool {
        matches!(self, Self::ZeroPointer | Self::ZeroNameLength)
    }
}

/// Writes the bytes of a damaged record. The fields before the damage get their usual labels.
pub(crate) fn write_damaged(processor: Processor, bytes: &[u8], out: &mut Writer) {
    let start = out.bytes().len();
    write_readable_fields(processor, bytes, out);
    let written = out.bytes().len() - start;
    out.field("unreadable", &bytes[written..], "kept as found");
}

/// Parses and writes one field after another, and stops at the first that does not parse.
fn write_readable_fields(processor: Processor, input: &[u8], out: &mut Writer) {
    let Ok((input, length)) = name_length(input) else { return };
    length.write(out);
    let Ok((input, id)) = signed_id(input) else { return };
    id.write(out);
    let Ok((input, name)) = name(length)(input) else { return };
    name.write(out);
    let Ok((input, pointer)) = pointer(processor)(input) else { return };
    pointer.write(out);
    if let SignedId::Group(_) = id {
        return;
    }
    let Ok((input, element_type)) = element_type(input) else { return };
    element_type.write(out);
    let Ok((_, dimensions)) = dimensions(input) else { return };
    dimensions.write(out);
}

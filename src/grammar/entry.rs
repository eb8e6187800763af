//! What the walk finds between the section header and the tail, damage included, and its writer.

use super::{
    Fault, Record, SignedId, Writer, dimensions, element_type, name, name_length, pointer,
    signed_id,
};
use crate::Processor;

/// One step of the walk.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Entry<'a> {
    Record(Record<'a>, Fit),
    /// Bytes that are no record, but whose pointer led on to the next.
    Unreadable(Box<[u8]>, Fault),
}

/// How a record and its pointer agree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    /// The pointer leads to the next byte, or is 0.
    Exact,
    /// The pointer is right in the other byte order.
    Swapped,
    /// The pointer leads out of the section or into itself, so the walk went on after the record.
    Stray,
    /// These bytes lie between the record and the next.
    Padded(Box<[u8]>),
    /// The next record starts inside the description, whose length byte says this.
    CutDescription(u8),
    /// The next record starts before the description; these bytes are part of an element.
    CutValue(Box<[u8]>),
}

/// How the records of a [`Section`](super::Section) end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The last record's pointer is 0, as the user guide has it.
    ZeroPointer,
    /// A name length of 0 follows the last record, as in most files.
    ZeroNameLength,
    /// The last record ends where the input does.
    Unmarked,
    /// What follows the last record is no whole record.
    Broken(Fault),
}

/// What is wrong with a record of a [`Section`](super::Section).
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let section = c3d.parameters().section();
/// assert_eq!(section.damage().count(), 0);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Damage {
    /// The pointer is right in the other byte order.
    SwappedPointer,
    /// The pointer leads out of the section or into itself. The next record follows this one.
    StrayPointer,
    /// The pointer skips bytes after the record.
    LongPointer,
    /// The pointer ends the record early.
    ShortPointer,
    /// The bytes are no record, and were skipped by their pointer.
    Unreadable(Fault),
}

impl<'a> Entry<'a> {
    pub(crate) fn record(&self) -> Option<&Record<'a>> {
        match self {
            Self::Record(record, _) => Some(record),
            Self::Unreadable(..) => None,
        }
    }

    pub(super) fn damage(&self) -> Option<Damage> {
        match self {
            Self::Record(_, Fit::Exact) => None,
            Self::Record(_, Fit::Swapped) => Some(Damage::SwappedPointer),
            Self::Record(_, Fit::Stray) => Some(Damage::StrayPointer),
            Self::Record(_, Fit::Padded(_)) => Some(Damage::LongPointer),
            Self::Record(_, Fit::CutDescription(_) | Fit::CutValue(_)) => {
                Some(Damage::ShortPointer)
            }
            Self::Unreadable(_, fault) => Some(Damage::Unreadable(fault.clone())),
        }
    }

    pub(crate) fn size(&self) -> usize {
        let (record, fit) = match self {
            Self::Record(record, fit) => (record, fit),
            Self::Unreadable(bytes, _) => return bytes.len(),
        };
        let length_and_id = 2;
        let whole = length_and_id + record.name().bytes().len() + record.true_distance();
        match fit {
            Fit::Padded(padding) => whole + padding.len(),
            Fit::CutValue(part) => whole - record.description().size() + part.len(),
            _ => whole,
        }
    }

    pub(crate) fn write(&self, processor: Processor, out: &mut Writer) {
        match self {
            Self::Record(record, Fit::Exact | Fit::Swapped | Fit::Stray) => record.write(out),
            Self::Record(record, Fit::Padded(padding)) => {
                record.write(out);
                out.filler("padding", padding);
            }
            Self::Record(record, Fit::CutDescription(declared)) => {
                record.write_up_to_description(out);
                record.description().write_declaring(*declared, out);
            }
            Self::Record(record, Fit::CutValue(part)) => {
                record.write_up_to_description(out);
                out.filler("part of an element", part);
            }
            Self::Unreadable(bytes, _) => write_damaged(processor, bytes, out),
        }
    }

    #[inline]
    pub(super) fn into_owned(self) -> Entry<'static> {
        match self {
            Self::Record(record, fit) => Entry::Record(record.into_owned(), fit),
            Self::Unreadable(bytes, fault) => Entry::Unreadable(bytes, fault),
        }
    }
}

impl Ending {
    pub(crate) fn is_marked(&self) -> bool {
        matches!(self, Self::ZeroPointer | Self::ZeroNameLength)
    }

    pub(crate) fn write(&self, processor: Processor, tail: &[u8], out: &mut Writer) {
        match (self, tail) {
            (Self::Broken(_), _) => write_damaged(processor, tail, out),
            (Self::ZeroNameLength, [0, padding @ ..]) => {
                out.field("name length", &[0], "0: no more records");
                out.filler("padding", padding);
            }
            _ => out.filler("padding", tail),
        }
    }
}

/// Writes damaged bytes through the productions for as long as those accept them.
fn write_damaged(processor: Processor, bytes: &[u8], out: &mut Writer) {
    let start = out.bytes().len();
    let mut readable_fields = || {
        let (input, length) = name_length(bytes).ok()?;
        length.write(out);
        let (input, id) = signed_id(input).ok()?;
        id.write(out);
        let (input, name) = name(length)(input).ok()?;
        name.write(out);
        let (input, pointer) = pointer(processor)(input).ok()?;
        pointer.write(out);
        let (input, kind) =
            element_type(input).ok().filter(|_| matches!(id, SignedId::Parameter(_)))?;
        kind.write(out);
        dimensions(input).ok().map(|(_, dimensions)| dimensions.write(out))
    };
    readable_fields();
    let written = out.bytes().len() - start;
    out.field("unreadable", &bytes[written..], "kept as found");
}

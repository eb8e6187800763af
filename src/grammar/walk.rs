//! The walk from record to record. All recovery from damage is here, and none in the productions.

use nom::Offset;
use nom::combinator::rest;
use nom::number::complete::u8;
use nom::sequence::{pair, tuple};

use super::bytes::Bytes;
use super::{
    Description, Fault, GroupRecord, Name, ParameterRecord, Parsed, Pointer, Record, SignedId,
    Value, Writer, dimensions, element_type, name, name_length, pointer, record, signed_id,
};
use crate::Processor;

/// One step of the walk.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Entry<'a> {
    Record(Record<'a>, Fit<'a>),
    /// Bytes that are no record, but whose pointer led on to the next.
    Unreadable(Bytes<'a>, Fault),
}

/// How a record and its pointer agree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fit<'a> {
    /// The pointer leads to the next byte, or is 0.
    Exact,
    /// The pointer is right in the other byte order.
    Swapped,
    /// The pointer leads out of the section or into itself, so the walk went on after the record.
    Stray,
    /// These bytes lie between the record and the next.
    Padded(Bytes<'a>),
    /// The next record starts inside the description, whose length byte says this.
    CutDescription(u8),
    /// The next record starts before the description; these bytes are part of an element.
    CutValue(Bytes<'a>),
}

/// Why the walk stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    ZeroPointer,
    ZeroNameLength,
    /// The last record ends where the input does.
    Unmarked,
    /// The tail starts with something that is no whole record.
    Broken(Fault),
}

pub(super) fn walk(processor: Processor, mut input: &[u8]) -> (Vec<Entry<'_>>, Ending, &[u8]) {
    let mut entries = Vec::new();
    let ending = loop {
        match input {
            [] => break Ending::Unmarked,
            [0, ..] => break Ending::ZeroNameLength,
            _ => {}
        }
        match entry(processor, input) {
            Ok((after, entry)) => {
                let last = entry.record().is_some_and(|record| record.pointer().distance() == 0);
                entries.push(entry);
                input = after;
                if last {
                    break Ending::ZeroPointer;
                }
            }
            Err(error) => break Ending::Broken(Fault::of(error)),
        }
    };
    (entries, ending, input)
}

#[inline]
fn entry(processor: Processor, input: &[u8]) -> Parsed<'_, Entry<'_>> {
    match record(processor)(input) {
        Ok((after, record))
            if usize::from(record.pointer().distance()) == record.true_distance() =>
        {
            Ok((after, Entry::Record(record, Fit::Exact)))
        }
        parsed => recover(processor, input, parsed),
    }
}

/// The record did not parse, or its pointer does not lead to the byte after it.
#[cold]
fn recover<'a>(
    processor: Processor,
    input: &'a [u8],
    parsed: Parsed<'a, Record<'a>>,
) -> Parsed<'a, Entry<'a>> {
    let (body, (_, pointer)) = head(processor, input)?;
    // Where the pointer says that the record ends, if that is a place where it could.
    let bound = (usize::from(pointer.distance()).checked_sub(Pointer::SIZE))
        .filter(|&size| size <= body.len())
        .map(|size| input.offset(body) + size);
    let cut_at = |bound| Ok((&input[bound..], salvage(processor, &input[..bound])));

    let (after, record) = match parsed {
        Ok(whole) => whole,
        Err(error) => return bound.map_or(Err(error), cut_at),
    };
    let size = input.offset(after);
    let (after, fit) = match bound {
        _ if pointer.distance() == 0 => (after, Fit::Exact),
        _ if usize::from(pointer.distance().swap_bytes()) == record.true_distance() => {
            (after, Fit::Swapped)
        }
        None => (after, Fit::Stray),
        Some(bound) if bound > size => (&input[bound..], Fit::Padded(input[size..bound].into())),
        Some(bound) => return cut_at(bound),
    };
    Ok((after, Entry::Record(record, fit)))
}

/// What both kinds of record start with, whatever the ID says.
fn head(processor: Processor, input: &[u8]) -> Parsed<'_, (Name<'_>, Pointer)> {
    let (input, (length, _id)) = pair(name_length, nom::error::context("ID", u8))(input)?;
    pair(name(length), pointer(processor))(input)
}

/// The ID byte and the name of a damaged record, for messages.
pub(crate) fn record_name(bytes: &[u8]) -> Option<(u8, Name<'_>)> {
    let (input, (length, id)) = pair(name_length, u8)(bytes).ok()?;
    Some((id, name(length)(input).ok()?.1))
}

/// Keeps what there is of a record that its pointer cuts short.
fn salvage(processor: Processor, bytes: &[u8]) -> Entry<'_> {
    match cut_record(processor, bytes) {
        Ok((_, entry)) => entry,
        Err(error) => Entry::Unreadable(bytes.into(), Fault::of(error)),
    }
}

fn cut_record(processor: Processor, input: &[u8]) -> Parsed<'_, Entry<'_>> {
    let (input, (length, id)) = pair(name_length, signed_id)(input)?;
    let (input, (name, pointer)) = pair(name(length), pointer(processor))(input)?;
    let locked = length.is_locked();
    let entry = match id {
        SignedId::Group(id) => {
            let (description, fit) = cut_description(input);
            Entry::Record(
                Record::Group(GroupRecord { locked, id, name, pointer, description }),
                fit,
            )
        }
        SignedId::Parameter(id) => {
            let (_, (element_type, dimensions, rest)) =
                tuple((element_type, dimensions, rest))(input)?;
            let count = dimensions.count().min((rest.len() / element_type.size()) as u64);
            let (bytes, rest) = rest.split_at(count as usize * element_type.size());
            let value = Value { processor, element_type, dimensions, bytes: bytes.into() };
            let (description, fit) = match value.is_whole() {
                true => cut_description(rest),
                false => (Description::default(), Fit::CutValue(rest.into())),
            };
            let record = ParameterRecord { locked, id, name, pointer, value, description };
            Entry::Record(Record::Parameter(record), fit)
        }
    };
    Ok((&[], entry))
}

fn cut_description(bytes: &[u8]) -> (Description<'_>, Fit<'_>) {
    match bytes {
        [declared, text @ ..] => (Description(text.into()), Fit::CutDescription(*declared)),
        [] => (Description::default(), Fit::CutValue(Bytes::default())),
    }
}

impl<'a> Entry<'a> {
    pub(crate) fn record(&self) -> Option<&Record<'a>> {
        match self {
            Self::Record(record, _) => Some(record),
            Self::Unreadable(..) => None,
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
            Self::Unreadable(bytes, fault) => Entry::Unreadable(bytes.into_owned(), fault),
            Self::Record(record, fit) => {
                let fit = match fit {
                    Fit::Exact => Fit::Exact,
                    Fit::Swapped => Fit::Swapped,
                    Fit::Stray => Fit::Stray,
                    Fit::Padded(padding) => Fit::Padded(padding.into_owned()),
                    Fit::CutDescription(declared) => Fit::CutDescription(declared),
                    Fit::CutValue(part) => Fit::CutValue(part.into_owned()),
                };
                Entry::Record(record.into_owned(), fit)
            }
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

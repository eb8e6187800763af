//! The walk from record to record. All recovery from damage is here, and none in the productions.

use nom::Offset;
use nom::combinator::rest;
use nom::number::complete::u8;
use nom::sequence::{pair, tuple};

use super::entry::{Ending, Entry, Fit};
use super::fault::field;
use super::{
    Description, Fault, GroupRecord, Name, ParameterRecord, Parsed, Pointer, Record, SignedId,
    Value, dimensions, element_type, name, name_length, pointer, record, signed_id,
};
use crate::Processor;

pub(super) fn walk(processor: Processor, mut input: &[u8]) -> (Vec<Entry<'_>>, Ending, &[u8]) {
    // A record has about 64 bytes, and few sections have more than 256 of them.
    let mut entries = Vec::with_capacity((input.len() / 64).min(256));
    let ending = loop {
        match input {
            [] => break Ending::Unmarked,
            [0, ..] => break Ending::ZeroNameLength,
            _ => {}
        }
        match record(processor)(input) {
            Ok((after, record)) if is_exact(&record) => {
                entries.push(Entry::Record(record, Fit::Exact));
                input = after;
            }
            parsed => match recover(processor, input, parsed) {
                Ok((after, entry)) => {
                    let pointer = entry.record().map(|record| record.pointer().distance());
                    entries.push(entry);
                    input = after;
                    if pointer == Some(0) {
                        break Ending::ZeroPointer;
                    }
                }
                Err(error) => break Ending::Broken(Fault::of(error)),
            },
        }
    };
    (entries, ending, input)
}

/// Whether the pointer leads to the byte after the record.
fn is_exact(record: &Record<'_>) -> bool {
    usize::from(record.pointer().distance()) == record.true_distance()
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
    let (input, (length, _id)) = pair(name_length, field("ID", u8))(input)?;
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

fn cut_description(bytes: &[u8]) -> (Description<'_>, Fit) {
    match bytes {
        [declared, text @ ..] => (Description(text.into()), Fit::CutDescription(*declared)),
        [] => (Description::default(), Fit::CutValue(Box::default())),
    }
}

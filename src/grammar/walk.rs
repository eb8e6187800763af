//! Reads a section's records one after another, which this crate calls the walk.
//!
//! A record's end is stated twice: by the sizes of its fields, and by its pointer. If the two
//! disagree, or the record does not parse, `recover` decides where the next record starts. All
//! recovery from damage is in this file, so that the productions can stay strict and short.

use nom::Offset;
use nom::number::complete::u8;

use crate::entry::{Content, Ending, Entry, PointerFit};
use crate::fault::field;
use crate::{
    Description, Fault, GroupRecord, ParameterRecord, Parsed, Pointer, Processor, Record, SignedId,
    Value, dimensions, element_type, name, name_length, pointer, record, signed_id,
};

/// The initial capacity of the list of entries. Few sections have more.
const USUAL_ENTRIES: usize = 256;

/// Reads the records that follow the section header. Returns the entries, the way in which the list
/// ends, and the bytes after the last entry.
pub(crate) fn walk(processor: Processor, mut input: &[u8]) -> (Vec<Entry<'_>>, Ending, &[u8]) {
    let mut entries = Vec::with_capacity(USUAL_ENTRIES);
    let ending = loop {
        match input {
            [] => break Ending::Unmarked,
            [0, ..] => break Ending::ZeroNameLength,
            _ => {}
        }
        match record(processor)(input) {
            Ok((after, record)) if is_exact(&record) => {
                entries.push(Entry::exact(record));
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
                Err(error) => break Ending::Broken(Fault::from_nom(error)),
            },
        }
    };
    (entries, ending, input)
}

/// Whether the pointer leads to the byte after the record.
fn is_exact(record: &Record<'_>) -> bool {
    usize::from(record.pointer().distance()) == record.true_distance()
}

/// Makes an entry of a record that did not parse, or whose pointer does not lead to the byte after
/// the record. An undamaged last record comes here too, because its pointer is 0. Fails if the
/// record did not parse and its pointer does not lead to a next record either.
#[cold]
fn recover<'a>(
    processor: Processor,
    input: &'a [u8],
    parsed: Parsed<'a, Record<'a>>,
) -> Parsed<'a, Entry<'a>> {
    let (body, pointer) = skip_to_pointer(processor, input)?;
    // Where the record ends according to its pointer, unless that is inside the pointer itself or
    // outside the section.
    let pointer_end = (usize::from(pointer.distance()).checked_sub(Pointer::SIZE))
        .filter(|&size| size <= body.len())
        .map(|size| input.offset(body) + size);
    let cut_at = |pointer_end| {
        Ok((&input[pointer_end..], shortened_entry(processor, &input[..pointer_end])))
    };

    let (after, record) = match parsed {
        Ok(whole) => whole,
        Err(error) => return pointer_end.map_or(Err(error), cut_at),
    };
    let size = input.offset(after);
    let (after, fit) = match pointer_end {
        _ if pointer.distance() == 0 => (after, PointerFit::Exact),
        _ if usize::from(pointer.distance().swap_bytes()) == record.true_distance() => {
            (after, PointerFit::Swapped)
        }
        None => (after, PointerFit::Stray),
        Some(pointer_end) => match input.get(size..pointer_end) {
            Some(padding) => (&input[pointer_end..], PointerFit::Padded(padding.into())),
            None => return cut_at(pointer_end),
        },
    };
    Ok((after, Entry(Content::Record(record, fit))))
}

/// Reads a record's pointer. The ID is skipped unchecked, since it may be the damaged part.
fn skip_to_pointer(processor: Processor, input: &[u8]) -> Parsed<'_, Pointer> {
    let (input, length) = name_length(input)?;
    let (input, _id) = field("ID", u8)(input)?;
    let (input, _name) = name(length)(input)?;
    pointer(processor)(input)
}

/// Reads as much as possible of a record from `bytes`, which end where its pointer says. If even the
/// fields before the value do not parse, the entry is unreadable.
fn shortened_entry(processor: Processor, bytes: &[u8]) -> Entry<'_> {
    Entry(match shortened_record(processor, bytes) {
        Ok((_, content)) => content,
        Err(error) => {
            Content::Unreadable { processor, bytes: bytes.into(), fault: Fault::from_nom(error) }
        }
    })
}

/// Parses like [`record`], but the input may end anywhere in the value or the description.
fn shortened_record(processor: Processor, input: &[u8]) -> Parsed<'_, Content<'_>> {
    let (input, length) = name_length(input)?;
    let (input, id) = signed_id(input)?;
    let (input, name) = name(length)(input)?;
    let (input, pointer) = pointer(processor)(input)?;
    let locked = length.is_locked();
    let content = match id {
        SignedId::Group(id) => {
            let (description, fit) = shortened_description(input);
            let group = GroupRecord { locked, id, name, pointer, description };
            Content::Record(group.into(), fit)
        }
        SignedId::Parameter(id) => {
            let (input, element_type) = element_type(input)?;
            let (input, dimensions) = dimensions(input)?;
            let elements = dimensions.count().min((input.len() / element_type.size()) as u64);
            let (bytes, input) = input.split_at(elements as usize * element_type.size());
            let value = Value { processor, element_type, dimensions, bytes: bytes.into() };
            let (description, fit) = if value.is_whole() {
                shortened_description(input)
            } else {
                (Description::default(), PointerFit::CutValue(input.into()))
            };
            let parameter = ParameterRecord { locked, id, name, pointer, value, description };
            Content::Record(parameter.into(), fit)
        }
    };
    Ok((&[], content))
}

fn shortened_description(bytes: &[u8]) -> (Description<'_>, PointerFit) {
    match bytes {
        [declared, text @ ..] => (Description(text.into()), PointerFit::CutDescription(*declared)),
        [] => (Description::default(), PointerFit::CutValue(Box::default())),
    }
}

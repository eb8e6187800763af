//! The walk from record to record. All recovery from damage is here, and none in the productions.

use nom::Offset;
use nom::number::complete::u8;

use crate::entry::{Content, Ending, Entry, Fit};
use crate::fault::field;
use crate::{
    Description, Fault, GroupRecord, ParameterRecord, Parsed, Pointer, Processor, Record, SignedId,
    Value, dimensions, element_type, name, name_length, pointer, record, signed_id,
};

/// Few sections have more entries than this.
const USUAL_ENTRIES: usize = 256;

/// Reads the records that follow the section header. Gives them, how they end, and the tail.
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

/// Makes an entry of a record that did not parse, or whose pointer does not lead to the byte after
/// the record. Fails if the start of the next record cannot be found either.
#[cold]
fn recover<'a>(
    processor: Processor,
    input: &'a [u8],
    parsed: Parsed<'a, Record<'a>>,
) -> Parsed<'a, Entry<'a>> {
    let (body, pointer) = skip_to_pointer(processor, input)?;
    // Where the record ends according to its pointer, unless that is inside the pointer itself or
    // outside the section.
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
        Some(bound) => match input.get(size..bound) {
            Some(padding) => (&input[bound..], Fit::Padded(padding.into())),
            None => return cut_at(bound),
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

/// Keeps as much as can be read of a record that its pointer cuts short.
fn salvage(processor: Processor, bytes: &[u8]) -> Entry<'_> {
    Entry(match cut_record(processor, bytes) {
        Ok((_, content)) => content,
        Err(error) => {
            Content::Unreadable { processor, bytes: bytes.into(), fault: Fault::of(error) }
        }
    })
}

/// As [`record`], but the input may end anywhere in the value or the description.
fn cut_record(processor: Processor, input: &[u8]) -> Parsed<'_, Content<'_>> {
    let (input, length) = name_length(input)?;
    let (input, id) = signed_id(input)?;
    let (input, name) = name(length)(input)?;
    let (input, pointer) = pointer(processor)(input)?;
    let locked = length.is_locked();
    let content = match id {
        SignedId::Group(id) => {
            let (description, fit) = cut_description(input);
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
                cut_description(input)
            } else {
                (Description::default(), Fit::CutValue(input.into()))
            };
            let parameter = ParameterRecord { locked, id, name, pointer, value, description };
            Content::Record(parameter.into(), fit)
        }
    };
    Ok((&[], content))
}

fn cut_description(bytes: &[u8]) -> (Description<'_>, Fit) {
    match bytes {
        [declared, text @ ..] => (Description(text.into()), Fit::CutDescription(*declared)),
        [] => (Description::default(), Fit::CutValue(Box::default())),
    }
}

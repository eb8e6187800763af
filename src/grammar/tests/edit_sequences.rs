//! Any sequence of edits gives a section that parses to the expected records.
//!
//! The expected records come from a model: a plain list, edited without the crate's help.

use nom_c3d_grammar::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::strategies::{damaged_sections, ids, names, processors, records, sections, values};
use crate::{bytes_of, config, written};

/// What a record says, without its pointer and whatever its processor.
#[derive(Clone, Debug, PartialEq)]
struct Model {
    locked: bool,
    id: GroupId,
    name: Vec<u8>,
    description: Vec<u8>,
    /// `None` for a group.
    value: Option<ModelValue>,
}

#[derive(Clone, Debug, PartialEq)]
struct ModelValue {
    element_type: ElementType,
    dimensions: Dimensions,
    strings: Vec<Vec<u8>>,
    /// As text, so that a NaN equals itself.
    numbers: Vec<String>,
}

fn model_of(record: &Record<'_>) -> Model {
    let value = match record {
        Record::Group(_) => None,
        Record::Parameter(parameter) => Some(model_of_value(parameter.value())),
    };
    Model {
        locked: record.is_locked(),
        id: record.id(),
        name: record.name().bytes().into(),
        description: record.description().bytes().into(),
        value,
    }
}

fn model_of_value(value: &Value<'_>) -> ModelValue {
    // DEC has neither a negative zero nor the smallest floats, so those all count as 0.
    let comparable = |number: f64| if number.abs() < 1e-37 { 0.0 } else { number };
    ModelValue {
        element_type: value.element_type(),
        dimensions: value.dimensions(),
        strings: value.strings().map(Vec::from).collect(),
        numbers: value.numbers().map(|number| comparable(number).to_string()).collect(),
    }
}

/// An item for each entry; `None` for one that is unreadable.
fn models_of(section: &Section<'_>) -> Vec<Option<Model>> {
    section.entries().iter().map(|entry| entry.record().map(model_of)).collect()
}

#[derive(Clone, Debug)]
enum Change {
    Value(Value<'static>),
    Name(Name<'static>),
    Description(String),
    Lock(bool),
    Id(GroupId),
    Record(Record<'static>),
    Remove,
}

#[derive(Clone, Debug)]
enum Edit {
    Splice { changes: Vec<(Index, Change)>, appended: Vec<Record<'static>> },
    Convert(Processor),
}

fn edits() -> impl Strategy<Value = Edit> {
    let any_record = || processors().prop_flat_map(records);
    let change = prop_oneof![
        processors().prop_flat_map(values).prop_map(Change::Value),
        names().prop_map(Change::Name),
        "\\PC{0,4}|\\PC{0,60}".prop_map(Change::Description),
        any::<bool>().prop_map(Change::Lock),
        ids().prop_map(Change::Id),
        any_record().prop_map(Change::Record),
        Just(Change::Remove),
    ];
    let appended = prop_oneof![2 => Just(Vec::new()), 1 => vec(any_record(), 1..3)];
    let splice = (vec((any::<Index>(), change), 0..3), appended)
        .prop_map(|(changes, appended)| Edit::Splice { changes, appended });
    prop_oneof![6 => splice, 1 => processors().prop_map(Edit::Convert)]
}

/// Sections with any reserved bytes, with old bytes in their padding, and with damage.
fn starts() -> impl Strategy<Value = Vec<u8>> {
    let whole = sections().prop_map(|section| bytes_of(&section));
    (prop_oneof![whole, damaged_sections()], any::<[u8; 2]>(), vec(any::<u8>(), 0..9)).prop_map(
        |(mut bytes, reserved, old_bytes)| {
            bytes[..2].copy_from_slice(&reserved);
            bytes.extend(old_bytes);
            bytes
        },
    )
}

/// The changed record, and what it should say.
fn changed(old: &Record<'static>, change: Change) -> Result<Option<(Record<'static>, Model)>> {
    let mut model = model_of(old);
    let record = match (change, old.clone()) {
        (Change::Remove, _) => return Ok(None),
        (Change::Value(_), group @ Record::Group(_)) => group,
        (Change::Value(value), Record::Parameter(parameter)) => {
            model.value = Some(model_of_value(&value));
            parameter.with_value(value)?.into()
        }
        (Change::Name(name), record) => {
            model.name = name.bytes().into();
            record.with_name(name)
        }
        (Change::Description(text), record) => {
            model.description = text.as_bytes().into();
            record.with_description(Description::new(&text)?.into_owned())?
        }
        (Change::Lock(locked), record) => {
            model.locked = locked;
            record.with_lock(locked)
        }
        (Change::Id(id), record) => {
            model.id = id;
            record.with_id(id)
        }
        (Change::Record(record), _) => {
            model = model_of(&record);
            record
        }
    };
    Ok(Some((record, model)))
}

/// Makes the edit, and gives the records that the section should have afterwards.
fn make(section: &mut Section<'static>, edit: Edit) -> Result<Vec<Option<Model>>> {
    let mut models = models_of(section);
    match edit {
        Edit::Convert(processor) => *section = section.converted(processor)?,
        Edit::Splice { changes, appended } => {
            let mut splice = Splice::new();
            let mut is_kept = vec![true; models.len()];
            for (position, change) in changes {
                if models.is_empty() {
                    break;
                }
                let index = position.index(models.len());
                let Some(old) = section.entries()[index].record() else { continue };
                let new = changed(old, change)?;
                is_kept[index] = new.is_some();
                match new {
                    Some((record, model)) => {
                        splice.replace(index, record);
                        models[index] = Some(model);
                    }
                    None => splice.remove(index),
                }
            }
            let mut is_kept = is_kept.into_iter();
            models.retain(|_| is_kept.next() == Some(true));
            for record in appended {
                models.push(Some(model_of(&record)));
                splice.append(record);
            }
            section.apply(splice)?;
        }
    }
    Ok(models)
}

/// A value that was cut short may be made whole by an edit, which the model does not imitate.
fn is_cut_short(model: &Option<Model>) -> bool {
    let Some(Model { value: Some(value), .. }) = model else { return false };
    let elements = value.numbers.len() + value.strings.concat().len();
    (elements as u64) < value.dimensions.count()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn edits_give_the_expected_records(start in starts(), edits in vec(edits(), 1..6)) {
        let mut edited = section(&start).unwrap().1.into_owned();
        for edit in edits {
            let before = edited.clone();
            let expected = match make(&mut edited, edit) {
                Ok(expected) => expected,
                Err(error) => {
                    // DEC refused a float, or a conversion met an unreadable entry.
                    prop_assert!(
                        error.message().contains("DEC") || error.kind() == ErrorKind::Damaged,
                        "{}", error
                    );
                    prop_assert_eq!(&edited, &before);
                    continue;
                }
            };
            let bytes = bytes_of(&edited);
            let (_, parsed) = section(&bytes).unwrap();
            let found = models_of(&parsed);
            prop_assert_eq!(found.len(), expected.len());
            for (found, expected) in found.iter().zip(&expected) {
                if !is_cut_short(expected) {
                    prop_assert_eq!(found, expected);
                }
            }
            prop_assert_eq!(&parsed, &edited);
            prop_assert_eq!(&bytes[..2], &start[..2]);
            let grew_by_blocks = bytes.len() > before.size() && bytes.len().is_multiple_of(BLOCK);
            prop_assert!(bytes.len() == before.size() || grew_by_blocks);
        }
    }

    #[test]
    fn an_edit_keeps_the_bytes_of_every_other_entry(
        start in starts(),
        position: Index,
        name in names(),
    ) {
        let (_, before) = section(&start).unwrap();
        prop_assume!(!before.entries().is_empty());
        let index = position.index(before.entries().len());
        let Some(record) = before.entries()[index].record() else { return Ok(()) };
        let mut after = before.clone();
        after.replace(index, record.clone().with_name(name)).unwrap();

        for (other, (old, new)) in before.entries().iter().zip(after.entries()).enumerate() {
            // A stray pointer is the exception: once records move, it could lead into one.
            if other != index && old.damage() != Some(Damage::StrayPointer) {
                prop_assert_eq!(written(|out| old.write(out)), written(|out| new.write(out)));
            }
        }
    }

    #[test]
    fn a_repaired_section_has_the_same_records_and_no_damage(start in starts()) {
        let (_, damaged) = section(&start).unwrap();
        let bytes = bytes_of(&damaged.repaired().unwrap());
        let (_, repaired) = section(&bytes).unwrap();
        prop_assert_eq!(repaired.damage().count(), 0);
        prop_assert!(repaired.ending().is_marked());
        prop_assert!(repaired.records().map(Record::name).eq(damaged.records().map(Record::name)));
    }
}

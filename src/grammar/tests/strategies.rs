//! Random records and sections, for the properties.

use nom_c3d_grammar::*;
use proptest::collection::vec;
use proptest::prelude::*;

pub fn processors() -> impl Strategy<Value = Processor> {
    prop::sample::select(Processor::ALL.to_vec())
}

pub fn ids() -> impl Strategy<Value = GroupId> {
    (1..=127u8).prop_map(|id| GroupId::new(id).unwrap())
}

pub fn names() -> impl Strategy<Value = Name<'static>> {
    prop_oneof![9 => "[a-zA-Z][A-Z0-9_]{0,12}", 1 => "[A-Z]{127}"]
        .prop_map(|name| Name::new(&name).unwrap())
}

pub fn element_types() -> impl Strategy<Value = ElementType> {
    prop::sample::select(vec![
        ElementType::Char,
        ElementType::Byte,
        ElementType::Int,
        ElementType::Float,
    ])
}

pub fn values(processor: Processor) -> impl Strategy<Value = Value<'static>> {
    (element_types(), prop_oneof![vec(0..3usize, 0..=7), vec(0..=255usize, 1)]).prop_flat_map(
        move |(element_type, extents)| {
            let dimensions = Dimensions::new(&extents).unwrap();
            let bytes = vec(any::<u8>(), dimensions.count() as usize * element_type.size());
            bytes.prop_map(move |bytes| {
                Value::new(processor, element_type, dimensions, bytes).unwrap()
            })
        },
    )
}

pub fn records(processor: Processor) -> impl Strategy<Value = Record<'static>> {
    let value = prop::option::weighted(0.8, values(processor));
    (any::<bool>(), ids(), names(), value, "\\PC{0,60}").prop_map(
        move |(locked, id, name, value, text)| {
            let description = Description::new(&text).unwrap();
            match value {
                None => Record::Group(
                    GroupRecord::new(processor, id, name, description).with_lock(locked),
                ),
                Some(value) => Record::Parameter(
                    ParameterRecord::new(id, name, value, description).unwrap().with_lock(locked),
                ),
            }
            .into_owned()
        },
    )
}

pub fn sections() -> impl Strategy<Value = Section<'static>> {
    processors().prop_flat_map(|processor| {
        vec(records(processor), 0..10)
            .prop_map(move |records| Section::new(processor, records).unwrap())
    })
}

/// A section with a few bytes of its records overwritten, and perhaps cut short.
pub fn damaged_sections() -> impl Strategy<Value = Vec<u8>> {
    let damage =
        vec((any::<prop::sample::Index>(), 0..24usize, prop_oneof![0..9u8, any::<u8>()]), 0..5);
    (sections(), damage, prop::option::weighted(0.2, any::<prop::sample::Index>())).prop_map(
        |(section, damage, cut)| {
            let mut out = Writer::labelling();
            section.write(&mut out);
            let mut bytes = out.bytes().to_vec();
            let starts: Vec<_> = out
                .fields()
                .iter()
                .filter(|field| field.label() == "name length")
                .map(|field| field.range().start)
                .collect();
            for (record, within, byte) in damage {
                let at = (record.get(&starts) + within).min(bytes.len() - 1);
                bytes[at] = byte;
            }
            bytes.truncate(cut.map_or(bytes.len(), |cut| 4 + cut.index(bytes.len())));
            bytes
        },
    )
}

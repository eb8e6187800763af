//! Groups and parameters through serde.

use nom_c3d::ErrorKind::{Limit, Locked, Mismatch, NotFound, Unsupported};
use nom_c3d::Processor;
use nom_c3d::export::Axis;
use nom_c3d::parameters::{Data, Parameters};
use nom_c3d::trial::LengthUnit;
use proptest::prelude::*;
use serde::{Deserialize, Serialize};

use crate::assert_refused;
use crate::support::{SAMPLE, sample};

#[derive(Debug, PartialEq, Deserialize, Serialize)]
struct Plates {
    used: bool,
    corners: Vec<[[f32; 3]; 4]>,
    origin: Vec<(f64, f64, i16)>,
    channel: Vec<Vec<u8>>,
    cal_matrix: Option<Vec<f32>>,
}

#[test]
fn a_group_reads_into_a_struct_and_goes_back_unchanged() {
    let mut c3d = sample();
    let mut plates: Plates =
        c3d.parameters().group("force_platform").unwrap().deserialize().unwrap();
    assert_eq!(
        (plates.corners[0][1], plates.origin[0].2, plates.channel[0].len()),
        ([-200.0, -300.0, 0.0], -40, 6)
    );
    c3d.edit().serialize("FORCE_PLATFORM", &plates).unwrap();
    assert!(c3d.to_bytes().unwrap() == SAMPLE);

    plates.origin[0].2 = -41;
    c3d.edit().serialize("FORCE_PLATFORM", &plates).unwrap();
    assert_eq!(
        c3d.to_bytes().unwrap().iter().zip(SAMPLE).filter(|(new, old)| new != old).count(),
        1
    );
}

#[test]
fn a_refused_field_stores_none() {
    let mut c3d = sample();
    let mut plates: Plates =
        c3d.parameters().group("FORCE_PLATFORM").unwrap().deserialize().unwrap();
    c3d.edit().lock("FORCE_PLATFORM:ORIGIN").unwrap();
    let before = c3d.to_bytes().unwrap();
    (plates.corners[0][0][0], plates.origin[0].0) = (1.0, 1.0);
    assert_refused(
        c3d.edit().serialize("FORCE_PLATFORM", &plates),
        Locked,
        "FORCE_PLATFORM:ORIGIN",
    );
    assert!(c3d.to_bytes().unwrap() == before);
}

#[test]
fn an_error_names_the_key_the_form_and_the_value() {
    let c3d = sample();
    let parameter = |key| c3d.parameters().parameter(key).unwrap();
    assert_refused(
        parameter("FORCE_PLATFORM:ORIGIN").deserialize::<Vec<u8>>(),
        Mismatch,
        "ORIGIN: is stored as float[3,1]: invalid value: integer `-40`",
    );
    assert_refused(
        parameter("FORCE_PLATFORM:CORNERS").deserialize::<Vec<[[f32; 4]; 3]>>(),
        Mismatch,
        "a list of 4 values",
    );
    assert_refused(
        parameter("FORCE_PLATFORM:ZERO").deserialize::<u8>(),
        Mismatch,
        "it has 2 values",
    );
    assert_refused(parameter("POINT:UNITS").deserialize::<Axis>(), Mismatch, "\"mm\" is no axis");
    assert_refused(
        c3d.parameters().group("POINT").unwrap().deserialize::<Plates>(),
        Mismatch,
        "0 or 1, not 7",
    );
    let mut empty = Parameters::new(Processor::Intel);
    empty.edit().add_group("G", "").unwrap();
    assert_refused(
        empty.group("G").unwrap().deserialize::<Plates>(),
        NotFound,
        "G: has no parameter USED",
    );
}

#[derive(Debug, PartialEq, Deserialize, Serialize)]
enum Side {
    Left,
    Right,
}

#[derive(Debug, PartialEq, Deserialize, Serialize)]
struct Lab {
    sides: Vec<Side>,
    up: Axis,
    unit: LengthUnit,
    names: Vec<String>,
    grid: Vec<[f64; 2]>,
    note: Option<String>,
}

proptest! {
    #![proptest_config(crate::properties::config("proptest-regressions/derived.txt"))]

    #[test]
    fn reading_a_group_and_writing_it_back_changes_no_byte(
        processor in crate::properties::processors(),
        sides in prop::collection::vec("LEFT|left|Right", 0..4),
        (up, unit) in ("[+-]?[xyzZ]", "mm|Meters|inch"),
        names in prop::collection::vec(" ?[a-zå]{0,5} {0,2}", 0..300),
        grid in prop::collection::vec(-99..99i16, 0..6),
        note in prop::option::of("[a-z]{0,4}"),
    ) {
        let mut parameters = Parameters::new(processor);
        let mut editor = parameters.edit().keep_case();
        editor.set("Lab:Sides", &sides).unwrap();
        editor.set("Lab:Up", up).unwrap();
        editor.set("Lab:Unknown", 1).unwrap();
        editor.set("Lab:Unit", unit).unwrap();
        editor.set("Lab:Names", &names).unwrap();
        editor.set("Lab:Grid", Data::numbers(grid.repeat(2))).unwrap();
        editor.set("Lab:Note", note).unwrap();

        let before = parameters.section().clone();
        let lab: Lab = parameters.group("LAB").unwrap().deserialize().unwrap();
        prop_assert_eq!((lab.names.len(), lab.grid.len()), (names.len(), grid.len()));
        parameters.edit().serialize("LAB", &lab).unwrap();
        prop_assert_eq!(parameters.section(), &before);

        let mut fresh = Parameters::new(processor);
        fresh.edit().serialize("LAB", &lab).unwrap();
        prop_assert_eq!(fresh.group("LAB").unwrap().deserialize::<Lab>().unwrap(), lab);
    }
}

#[test]
fn a_type_that_hides_its_fields_is_refused() {
    #[derive(Deserialize)]
    struct Body {
        #[expect(dead_code)]
        mass: Option<f32>,
    }
    #[derive(Deserialize)]
    struct Flattened {
        #[serde(flatten)]
        _body: Body,
    }
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Untagged {
        Body(#[expect(dead_code)] Body),
    }
    let c3d = sample();
    let subject = c3d.parameters().group("SUBJECT").unwrap();
    assert_refused(subject.deserialize::<Flattened>(), Unsupported, "flatten");
    assert_refused(subject.deserialize::<Untagged>(), Unsupported, "untagged");
}

#[test]
fn unknown_fields_can_be_denied() {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Strict {
        #[serde(alias = "mass")]
        weight: f32,
    }
    let mut c3d = sample();
    assert_eq!(
        c3d.parameters().group("SUBJECT").unwrap().deserialize::<Strict>().unwrap().weight,
        70.0
    );
    c3d.edit().set("SUBJECT:SHOE", 42).unwrap();
    assert_refused(
        c3d.parameters().group("SUBJECT").unwrap().deserialize::<Strict>(),
        Mismatch,
        "SHOE",
    );
}

#[test]
fn numbers_and_shapes_are_never_bent() {
    let mut parameters = Parameters::new(Processor::Intel);
    parameters.edit().set("A:MASS", 71.5).unwrap();
    assert_refused(parameters.parameter("A:MASS").unwrap().deserialize::<i32>(), Mismatch, "71.5");

    parameters.edit().serialize("A:GRID", &vec![vec![1, 2]]).unwrap();
    parameters.edit().serialize("A:GRID", &vec![vec![7], vec![8]]).unwrap();
    let grid: Vec<Vec<u8>> = parameters.parameter("A:GRID").unwrap().deserialize().unwrap();
    assert_eq!(grid, [[7], [8]]);
    parameters.edit().serialize("A:GRID", &vec![[0; 0]; 2]).unwrap();
    assert_eq!(parameters.parameter("A:GRID").unwrap().dimensions().extents(), [0, 2]);

    parameters.edit().serialize("A:COUNT", &30_000u16).unwrap();
    parameters.edit().serialize("A:COUNT", &40_000u16).unwrap();
    assert_eq!(
        parameters.parameter("A:COUNT").unwrap().record().value().bytes(),
        40_000u16.to_le_bytes()
    );
    assert_refused(parameters.edit().serialize("A:COUNT", &40_001i32), Limit, "when signed");
}

#[test]
fn a_map_has_a_long_list_once() {
    let mut parameters = Parameters::new(Processor::Intel);
    parameters.edit().set("A:LIST", vec![1; 300]).unwrap();
    let map: std::collections::BTreeMap<String, Vec<u8>> =
        parameters.group("A").unwrap().deserialize().unwrap();
    assert_eq!(Vec::from_iter(map), [("LIST".to_owned(), vec![1; 300])]);
}

#[test]
fn an_empty_list_takes_text_or_numbers_later() {
    let mut parameters = Parameters::new(Processor::Intel);
    parameters.edit().serialize("A:NOTES", &Vec::<String>::new()).unwrap();
    assert!(parameters.get::<Vec<String>>("A:NOTES").unwrap().is_empty());
    assert!(parameters.get::<Vec<f32>>("A:NOTES").unwrap().is_empty());
    parameters.edit().serialize("A:NOTES", &["late"]).unwrap();
    assert_eq!(parameters.get::<Vec<String>>("A:NOTES").unwrap(), ["late"]);
    assert_refused(parameters.edit().serialize("A:NOTES", &[1]), Mismatch, "holds text");

    parameters.edit().set("A:AXES", Vec::<Axis>::new()).unwrap();
    parameters.edit().set("A:AXES", [Axis::Z]).unwrap();
    assert_eq!(parameters.get::<Vec<Axis>>("A:AXES").unwrap(), [Axis::Z]);

    parameters.edit().set("POINT:LABELS", Vec::<String>::new()).unwrap();
    assert_refused(parameters.edit().set("POINT:LABELS", [1]), Mismatch, "holds text");
}

#[test]
fn an_unsigned_type_has_its_whole_range_by_both_routes() {
    let mut parameters = Parameters::new(Processor::Intel);
    parameters.edit().serialize("A:SHADE", &5u8).unwrap();
    parameters.edit().serialize("A:SHADE", &200u8).unwrap();
    assert_eq!(parameters.get::<u8>("A:SHADE").unwrap(), 200);
    parameters.edit().set("A:SHADE", 255u8).unwrap();
    assert_eq!(parameters.parameter("A:SHADE").unwrap().deserialize::<u32>().unwrap(), 255);
    assert_eq!(parameters.get::<i32>("A:SHADE").unwrap(), -1);

    // Each field of a struct has its own sign.
    parameters.edit().set("A:PAIR", [1, 1]).unwrap();
    assert_refused(parameters.edit().serialize("A:PAIR", &(1u16, 40_000i32)), Limit, "when signed");
}

#[test]
fn the_routes_differ_only_on_a_parameter_without_values() {
    let mut parameters = Parameters::new(Processor::Intel);
    parameters.edit().set("A:LIST", Vec::<f32>::new()).unwrap();
    let list = parameters.parameter("A:LIST").unwrap();
    assert_eq!(list.read::<Option<Vec<f32>>>().unwrap(), Some(Vec::new()));
    assert_eq!(list.deserialize::<Option<Vec<f32>>>().unwrap(), None);
    assert_refused(list.read::<Vec<String>>(), Mismatch, "not as text");
    assert!(list.deserialize::<Vec<String>>().unwrap().is_empty());
}

#[test]
fn a_field_with_an_alias_reads_what_was_written() {
    #[derive(Debug, PartialEq, Deserialize, Serialize)]
    #[serde(deny_unknown_fields)]
    struct Body {
        // serde lists the names in alphabetical order, so an alias can come first or last.
        #[serde(alias = "weight", alias = "bodymass")]
        mass: f32,
    }
    for alias in ["A:WEIGHT", "A:BODYMASS"] {
        let mut parameters = Parameters::new(Processor::Intel);
        parameters.edit().set(alias, 70.0).unwrap();
        let read = |parameters: &Parameters| parameters.group("A").unwrap().deserialize::<Body>();
        assert_eq!(read(&parameters).unwrap(), Body { mass: 70.0 });
        parameters.edit().serialize("A", &Body { mass: 71.5 }).unwrap();
        assert_eq!(read(&parameters).unwrap(), Body { mass: 71.5 });

        // Between two aliases there is nothing to choose by.
        parameters.edit().set("A:WEIGHT", 1.0).unwrap();
        parameters.edit().set("A:BODYMASS", 2.0).unwrap();
        assert_eq!(read(&parameters).unwrap(), Body { mass: 71.5 });
        parameters.edit().remove("A:MASS").unwrap();
        assert_refused(read(&parameters), Mismatch, "duplicate field `mass`");
    }
}

#[test]
fn what_could_not_be_read_back_is_not_written() {
    #[derive(Serialize)]
    struct Body {
        mass: f32,
    }
    #[derive(Serialize)]
    struct Flattened {
        #[serde(flatten)]
        body: Body,
    }
    let mut c3d = sample();
    let flattened = Flattened { body: Body { mass: 71.5 } };
    assert_refused(c3d.edit().serialize("SUBJECT", &flattened), Unsupported, "flatten");
    let map = std::collections::BTreeMap::from([("mass", 71.5)]);
    assert_refused(c3d.edit().serialize("SUBJECT:SIZES", &map), Unsupported, "keys would be lost");
    assert!(c3d.to_bytes().unwrap() == SAMPLE);
}

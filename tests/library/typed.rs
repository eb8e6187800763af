//! Lookup and typed reading.

use nom_c3d::ErrorKind::{Damaged, Mismatch, NotFound};
use nom_c3d::parameters::{Array, Known};

use crate::assert_refused;
use crate::support::raw::{POINT, Raw, floats, group, ints, parameter, text, words};

fn file() -> Raw {
    Raw::new(2, 1, 0, 1.0)
}

#[test]
fn lookup_ignores_case_ids_and_order_and_prefers_an_exact_match() {
    let c3d = file()
        .and(ints(90, "mass", &[1]))
        .and(ints(90, "Mass", &[2]))
        .and(group(7, "Body"))
        .and(group(90, "BODY"))
        .and(ints(7, "AGE", &[3]))
        .open();
    for (key, value) in [("body:MASS", 1), ("BODY:Mass", 2), ("BODY:age", 3)] {
        assert_eq!(c3d.get::<i32>(key).unwrap(), value);
    }
    let keys: Vec<_> = c3d.parameters().iter().skip(10).map(|parameter| parameter.key()).collect();
    assert_eq!(keys, ["BODY:mass", "BODY:Mass", "Body:AGE"]);
}

#[test]
fn of_two_groups_with_one_id_the_standard_one_has_the_parameters() {
    let mut raw = file();
    raw.records.insert(0, group(POINT, "ALIAS"));
    let mut c3d = raw.open();
    assert_eq!(c3d.parameters().parameter("point:used").unwrap().key(), "POINT:USED");
    assert_refused(c3d.get::<u8>("ALIAS:USED"), NotFound, "no such parameter");
    assert_refused(c3d.edit().set("ALIAS:USED", 9), Damaged, "repair");
}

#[test]
fn orphans_are_reachable_and_keep_their_id() {
    let mut c3d = file().and(ints(3, "LOST", &[5])).open();
    c3d.edit().add_group("NEW", "").unwrap();
    assert_eq!(c3d.parameters().group("new").unwrap().id(), 4);
    assert_eq!(
        c3d.parameters().orphans().map(|orphan| orphan.key()).collect::<Vec<_>>(),
        ["#3:LOST"]
    );
    assert_eq!(c3d.get::<u8>("#3:lost").unwrap(), 5);
}

#[test]
fn a_missing_name_suggests_the_nearest_and_is_never_guessed() {
    let c3d = file().open();
    assert_refused(c3d.get::<f32>("POINT:RAET"), NotFound, "did you mean POINT:RATE?");
    assert_refused(c3d.parameters().group("ANALOGUE"), NotFound, "did you mean ANALOG?");
}

#[test]
fn any_stored_number_reads_as_any_number_that_holds_it() {
    let raw = file()
        .and(floats(POINT, "WHOLE", &[300.0]))
        .and(floats(POINT, "HALF", &[0.5]))
        .and(ints(POINT, "MINUS", &[-1]));
    let c3d = raw
        .and(parameter(POINT, "BYTE", 1, &[], &[200]))
        .and(text(POINT, "WORD", "x"))
        .with(ints(POINT, "FRAMES", &[40000]))
        .open();
    assert_eq!(c3d.get::<u16>("POINT:WHOLE").unwrap(), 300);
    assert_eq!(c3d.get::<f64>("POINT:MINUS").unwrap(), -1.0);
    assert_refused(
        c3d.get::<u8>("POINT:WHOLE"),
        Mismatch,
        "holds the float 300, which does not fit u8",
    );
    assert_refused(c3d.get::<i32>("POINT:HALF"), Mismatch, "0.5");
    assert_eq!(c3d.get::<u32>("POINT:MINUS").unwrap(), 65535);
    assert_refused(c3d.get::<u8>("POINT:MINUS"), Mismatch, "65535, which does not fit u8");
    assert_refused(
        c3d.get::<f32>("POINT:WORD"),
        Mismatch,
        "POINT:WORD: is stored as char[1], not as numbers",
    );
    assert_refused(c3d.get::<String>("POINT:HALF"), Mismatch, "is stored as float");

    let view = |key| c3d.parameters().parameter(key).unwrap();
    assert_refused(view("POINT:MINUS").signed().read::<u16>(), Mismatch, "-1");
    assert_eq!(view("POINT:MINUS").unsigned().read::<u16>().unwrap(), 65535);
    assert_eq!(
        (
            view("POINT:BYTE").read::<i32>().unwrap(),
            view("POINT:BYTE").unsigned().read::<i32>().unwrap()
        ),
        (-56, 200)
    );
    assert_eq!(
        (
            view("POINT:FRAMES").read::<i32>().unwrap(),
            view("POINT:FRAMES").signed().read::<i32>().unwrap()
        ),
        (40000, -25536)
    );
}

#[test]
fn arrays_are_indexed_in_fortran_order() {
    let c3d = file()
        .and(parameter(POINT, "LIMITS", 2, &[3, 2], &words(&[1, 2, 3, 4, 5, 6])))
        .and(parameter(POINT, "GRID", -1, &[2, 2, 2], b"a b c d "))
        .open();
    let limits: Array<i16> = c3d.get("POINT:LIMITS").unwrap();
    assert_eq!((limits[[2, 0]], limits[[0, 1]], limits.get(&[3, 0])), (3, 4, None));
    assert_eq!(c3d.get::<Array<String>>("POINT:GRID").unwrap()[[0, 1]], "c");
    assert_refused(c3d.get::<[i16; 5]>("POINT:LIMITS"), Mismatch, "int[3,2], not as 5 items");
    assert_refused(c3d.get::<String>("POINT:GRID"), Mismatch, "one string");
}

#[test]
fn text_is_utf8_or_else_windows_1252_without_padding() {
    let c3d = file()
        .and(parameter(POINT, "NAMES", -1, &[6, 3], b"t\xc3\xa5   t\xe5\x80\0\0\0      "))
        .open();
    assert_eq!(c3d.get::<Vec<String>>("POINT:NAMES").unwrap(), ["tå", "tå€", ""]);
}

#[test]
fn a_numbered_name_continues_only_a_known_or_full_list() {
    let lists =
        [("LABELS", "a"), ("LABELS3", "c"), ("LABELS2", "b"), ("NOTE", "x"), ("NOTE2", "y")];
    let c3d = lists
        .iter()
        .fold(file(), |raw, (name, item)| {
            raw.and(parameter(POINT, name, -1, &[1, 1], item.as_bytes()))
        })
        .open();
    assert_eq!(c3d.get::<Vec<String>>("POINT:LABELS").unwrap(), ["a", "b", "c"]);
    assert_eq!(c3d.get::<Vec<String>>("POINT:NOTE").unwrap(), ["x"]);
    assert_eq!(Known::find("point:labels2").map(Known::key), Some("POINT:LABELS"));
    assert!(Known::find("POINT:RATE2").is_none());
}

#[test]
fn an_error_about_one_item_names_the_dimensions_of_the_whole_parameter() {
    let c3d = file().and(parameter(POINT, "THREE", 2, &[3], &words(&[1, 2, 3]))).open();
    assert_refused(
        c3d.get::<Vec<[i16; 2]>>("POINT:THREE"),
        Mismatch,
        "is stored as int[3], so an item of the list reads as int, not as 2 items",
    );
}

#[test]
fn a_list_divides_where_a_dimension_ends() {
    let c3d = file()
        .and(parameter(POINT, "GRID", 2, &[3, 2, 2], &words(&Vec::from_iter(0..12))))
        .and(parameter(POINT, "FLAT", 2, &[6], &words(&[0, 1, 2, 3, 4, 300])))
        .open();
    assert_eq!(c3d.get::<Vec<[[u8; 3]; 2]>>("POINT:GRID").unwrap()[1], [[6, 7, 8], [9, 10, 11]]);
    assert_eq!(c3d.get::<Vec<[u8; 3]>>("POINT:GRID").unwrap()[2], [6, 7, 8]);
    assert_refused(c3d.get::<Vec<[u8; 4]>>("POINT:GRID"), Mismatch, "not as 4 items");
    assert_eq!(c3d.get::<Vec<[u16; 2]>>("POINT:FLAT").unwrap(), [[0, 1], [2, 3], [4, 300]]);
    assert_refused(c3d.get::<Vec<[u8; 2]>>("POINT:FLAT"), Mismatch, "300, which does not fit u8");
    assert!(c3d.get::<Array<bool>>("POINT:GRID").is_err());
}

#[test]
fn an_item_can_span_the_records_of_a_long_list() {
    let mut c3d = file().open();
    c3d.edit().set("LAB:PAIRS", Vec::from_iter(0..600)).unwrap();
    assert_eq!(c3d.get::<Vec<[u16; 2]>>("LAB:PAIRS").unwrap()[127], [254, 255]);
}

#[test]
fn a_tiny_record_cannot_declare_millions_of_empty_lists() {
    let c3d = file()
        .and(parameter(POINT, "FEW", 2, &[0, 2], &[]))
        .and(parameter(POINT, "MANY", 2, &[0, 255, 255, 255], &[]))
        .open();
    assert_eq!(c3d.get::<Vec<Vec<u8>>>("POINT:FEW").unwrap(), [[0; 0]; 2]);
    assert!(c3d.get::<Vec<Vec<Vec<Vec<u8>>>>>("POINT:MANY").unwrap().is_empty());
}

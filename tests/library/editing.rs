//! Edits, locks and limits.

mod locks;

use nom_c3d::ErrorKind::{Invalid, Limit, Locked, Mismatch, Structural};
use nom_c3d::Processor;
use nom_c3d::grammar::ElementType::{Byte, Char, Float, Int};
use nom_c3d::parameters::{Array, Data, Parameters};

use crate::assert_refused;
use crate::support::raw::{POINT, Raw, parameter};
use crate::support::{SAMPLE, reopened, sample};

fn form(parameters: &Parameters, key: &str) -> String {
    let parameter = parameters.parameter(key).unwrap();
    format!("{}{}", parameter.element_type(), parameter.dimensions())
}

#[test]
fn setting_keeps_the_stored_type_and_shape() {
    let mut parameters = Parameters::new(Processor::Mips);
    parameters.edit().set("A:COLUMN", Array::new(&[3, 1], vec![1, 2, 3]).unwrap()).unwrap();
    parameters.edit().set("A:COLUMN", [4.0, 5.0, 6.0]).unwrap();
    assert_eq!(form(&parameters, "A:COLUMN"), "int[3,1]");
    parameters.edit().set("A:COLUMN", [1; 6]).unwrap();
    assert_eq!(form(&parameters, "A:COLUMN"), "int[3,2]");
    assert_refused(parameters.edit().set("A:COLUMN", [1; 4]), Invalid, "give the dimensions");
    assert_refused(parameters.edit().set("A:COLUMN", [0.5; 3]), Mismatch, "cannot hold 0.5");
    assert_refused(parameters.edit().set("A:COLUMN", "text"), Mismatch, "not text");
    parameters.edit().set("A:COLUMN", Data::numbers([0.5; 3]).with_type(Float)).unwrap();
    assert_eq!(form(&parameters, "A:COLUMN"), "float[3,1]");

    parameters.edit().set("a:name", "Vänster 左").unwrap();
    parameters.edit().set("A:NAME", "x").unwrap();
    assert_eq!(parameters.parameter("a:name").unwrap().key(), "A:NAME");
    assert_eq!(form(&parameters, "A:NAME"), "char[12]");
}

#[test]
fn a_parameter_without_a_value_gets_blanks_or_zeros() {
    let mut parameters = Parameters::new(Processor::Dec);
    for (key, element_type, byte) in [("A:TEXT", Char, b' '), ("A:REAL", Float, 0)] {
        parameters
            .edit()
            .set(key, Data::blank().with_type(element_type).with_dimensions(&[4, 2]))
            .unwrap();
        assert_eq!(
            parameters.parameter(key).unwrap().record().value().bytes(),
            vec![byte; 8 * element_type.size()]
        );
    }
}

#[test]
fn long_lists_are_split_and_old_continuations_go() {
    let (mut parameters, labels) = (
        Parameters::new(Processor::Intel),
        Vec::from_iter((0..600).map(|index| format!("M{index}"))),
    );
    parameters.edit().set("POINT:LABELS", &labels).unwrap();
    assert_eq!(
        ["", "2", "3"].map(|part| form(&parameters, &format!("POINT:LABELS{part}"))),
        ["char[4,255]", "char[4,255]", "char[4,90]"]
    );
    assert_eq!(parameters.get::<Vec<String>>("POINT:LABELS").unwrap(), labels);
    parameters.edit().set("POINT:LABELS", ["one"]).unwrap();
    assert_eq!(parameters.iter().count(), 1);

    parameters.edit().set("A:X2", 1).unwrap();
    assert_refused(
        parameters.edit().set("A:X", vec![0; 300]),
        Invalid,
        "another parameter has that name",
    );
}

#[test]
fn what_does_not_fit_is_refused_with_its_limit() {
    let mut parameters = Parameters::new(Processor::Dec);
    let before = parameters.clone();
    let mut set = |key: &str, data: Data| parameters.edit().set(key, data);
    assert_refused(set(&format!("A:{}", "N".repeat(128)), Data::number(1)), Limit, "127");
    assert_refused(set("A:B", Data::string(&"é".repeat(128))), Limit, "255");
    assert_refused(set("A:B", Data::blank().with_dimensions(&[256])), Limit, "255");
    assert_refused(set("A:B", Data::blank().with_dimensions(&[1; 8])), Limit, "at most 7");
    assert_refused(set("A:B", Data::blank().with_dimensions(&[255; 7])), Limit, "65535");
    assert_refused(
        set("A:B", Data::numbers(vec![0; 255 * 65]).with_dimensions(&[255, 65])),
        Limit,
        "65535",
    );
    assert_refused(set("A:B", Data::number(32768).with_type(Int)), Limit, "-32768 to 32767");
    assert_refused(set("A:B", Data::number(256).with_type(Byte).unsigned()), Limit, "0 to 255");
    assert_refused(set("A:B", Data::number(1e39)), Limit, "3.4e38");
    assert_refused(set("A:B", Data::number(3e38)), Limit, "DEC");
    assert_refused(set("A:B", Data::strings(vec!["x".repeat(255); 520])), Limit, "255 blocks");
    for key in ["A:1ST", "A:TWO WORDS", "A:TÅ", "_A:B", "NO_COLON"] {
        assert_eq!(set(key, Data::number(1)).unwrap_err().kind(), Invalid);
    }
    assert_refused(parameters.edit().set("A:B", 16_777_217), Limit, "exactly");
    assert_refused(parameters.edit().add("A:B", 1, &"d".repeat(256)), Limit, "255");
    assert_eq!(parameters.section(), before.section());

    (0..127).for_each(|group| parameters.edit().add_group(&format!("G{group}"), "").unwrap());
    assert_refused(parameters.edit().set("ONE:MORE", 1), Limit, "127 groups");
}

#[test]
fn a_locked_parameter_needs_force_and_stays_locked() {
    let mut c3d = sample();
    c3d.edit().lock("SUBJECT:MASS").unwrap();
    assert_refused(c3d.edit().set("SUBJECT:MASS", 1), Locked, "force the edit");
    assert_refused(c3d.edit().rename("SUBJECT:MASS", "KG"), Locked, "force the edit");
    assert_refused(c3d.edit().remove("SUBJECT"), Locked, "SUBJECT:MASS");
    c3d.edit().force().set("SUBJECT:MASS", 1).unwrap();
    assert!(reopened(&c3d).parameters().parameter("SUBJECT:MASS").unwrap().is_locked());

    c3d.edit().lock("SUBJECT").unwrap();
    assert_refused(c3d.edit().describe("SUBJECT", "x"), Locked, "SUBJECT");
    c3d.edit().force().rename("SUBJECT", "walker").unwrap();
    assert_eq!(c3d.get::<u8>("WALKER:MASS").unwrap(), 1);
}

#[test]
fn forced_rates_and_scale_take_their_copies_along() {
    let mut c3d = Raw::new(4, 1, 1, 0.5).open();
    for key in ["POINT:RATE", "POINT:SCALE", "ANALOG:RATE", "#1:RATE"] {
        assert_refused(c3d.edit().set(key, 2.0), Locked, "counts as locked");
    }
    let rates = |c3d: &nom_c3d::C3d<'_>| {
        [
            c3d.header().unwrap().rate(),
            c3d.get("POINT:RATE").unwrap(),
            c3d.get("ANALOG:RATE").unwrap(),
            c3d.layout().point_rate(),
        ]
    };
    c3d.edit().force().set("POINT:RATE", 60).unwrap();
    assert_eq!(rates(&reopened(&c3d)), [60.0, 60.0, 120.0, 60.0]);
    c3d.edit().force().set("ANALOG:RATE", 500).unwrap();
    assert_eq!(rates(&c3d), [250.0, 250.0, 500.0, 250.0]);
    assert_refused(c3d.edit().force().set("POINT:RATE", 0), Invalid, "above 0");

    c3d.edit().force().set("POINT:SCALE", 2).unwrap();
    assert_eq!(
        (c3d.header().unwrap().scale(), c3d.read().unwrap().points().position(0, 0)),
        (2.0, Some([0.0, 2.0, 4.0]))
    );
}

#[test]
fn the_shape_of_the_data_is_refused_even_by_force() {
    let mut c3d = sample();

    for (key, advice) in [
        ("POINT:USED", "drop-points"),
        ("point:frames", "crop"),
        ("POINT:DATA_START", "saving"),
        ("ANALOG:USED", "drop-channels"),
        ("POINT:SCALE", "convert"),
    ] {
        assert_refused(c3d.edit().force().set(key, 3), Structural, advice);
        assert_refused(c3d.edit().force().remove(key), Structural, advice);
        assert_refused(c3d.edit().force().rename(key, "X"), Structural, advice);
    }
    assert_refused(c3d.edit().force().remove("POINT"), Structural, "POINT:USED");
    assert_refused(c3d.edit().force().rename("ANALOG", "X"), Structural, "ANALOG:USED");
    assert!(c3d.to_bytes().unwrap() == SAMPLE);

    let mut lacking = Raw::new(1, 1, 0, 1.0)
        .without(POINT, "USED")
        .and(parameter(POINT, "X", 1, &[], &[9]))
        .open();
    assert_refused(lacking.edit().force().rename("POINT:X", "USED"), Structural, "POINT:USED");
}

#[test]
#[cfg(feature = "toml")]
fn a_failed_edit_of_several_parameters_restores_the_header() {
    let toml = "[POINT]\nRATE = 50\n[SUBJECT]\nMASS = 'heavy'";
    let settings = nom_c3d::parameters::Settings::from_toml(toml).unwrap();
    let mut c3d = sample();
    assert_refused(c3d.edit().force().apply(&settings), Mismatch, "SUBJECT:MASS");
    assert_eq!(c3d.header(), sample().header());
    assert!(c3d.to_bytes().unwrap() == SAMPLE);
}

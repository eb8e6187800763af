//! What another crate can build on: the grammar, the two traits, the schema and the plate table.

use nom_c3d::export::Axis;
use nom_c3d::grammar::{self, Damage, ElementType, Ending, Writer};
use nom_c3d::nom::combinator::all_consuming;
use nom_c3d::parameters::{Known, Parameters};
use nom_c3d::trial::{LengthUnit, PlateType};
use nom_c3d::{
    Anonymiser, Arrays, Builder, C3d, Code, Diagnostic, Error, ErrorKind, Processor, Severity,
    Transform,
};

use crate::assert_refused;
use crate::support::raw::{POINT, Raw, group, ints};
use crate::support::{codes, sample};

#[test]
fn a_section_tells_its_ranges_its_damage_and_its_ending() {
    let bytes = Raw::new(1, 1, 0, 1.0)
        .and(b"\x01\x01X\x07\x00\x09\x00\x00\x00\x00".to_vec())
        .and(ints(POINT, "Y", &[1]))
        .bytes();
    let (_, section) = grammar::section(&bytes[512..1024]).unwrap();
    for (range, record) in section.records_with_ranges() {
        let mut out = Writer::new();
        record.write(&mut out);
        assert_eq!(out.into_bytes(), bytes[512..][range]);
    }
    let (last, damage) = (section.records().last().unwrap(), Vec::from_iter(section.damage()));
    assert_eq!(
        (last.name().to_string(), last.id().get(), last.is_locked()),
        ("Y".into(), 1, false)
    );
    assert!(matches!(&damage[..], [(range, Damage::Unreadable(_))] if range.len() == 10));
    assert_eq!(section.ending(), &Ending::ZeroNameLength);
}

#[test]
fn surplus_bytes_are_told_from_missing_ones() {
    let bytes = [group(1, "G"), vec![0, 0]].concat();
    let cause = |end: usize| {
        Error::from(all_consuming(grammar::record(Processor::Intel))(&bytes[..end]).unwrap_err())
            .to_string()
    };
    assert_eq!(
        [cause(8), cause(4)],
        ["2 bytes left over", "the bytes end before the pointer does"]
    );
}

#[test]
fn the_traits_cover_flags_options_and_lists_of_any_type() {
    let mut parameters = Parameters::new(Processor::Mips);
    let axes: Vec<_> = [Axis::Z, Axis::NegativeX].repeat(200);
    parameters.edit().set("A:AXES", &axes).unwrap();
    parameters.edit().set("A:FLAGS", [[true, false], [false, false], [true, true]]).unwrap();
    parameters.edit().keep_case().set("A:Unit", Some(LengthUnit::Feet)).unwrap();
    assert_eq!(parameters.get::<Vec<Axis>>("A:AXES").unwrap(), axes);
    assert_eq!(parameters.get::<Vec<[bool; 2]>>("A:FLAGS").unwrap()[2], [true, true]);
    assert_eq!(parameters.parameter("A:UNIT").unwrap().name(), "Unit");
    assert_eq!(parameters.get::<Option<LengthUnit>>("A:UNIT").unwrap(), Some(LengthUnit::Feet));
    parameters.edit().set("A:UNIT", None::<bool>).unwrap();
    assert_eq!(parameters.get::<Option<LengthUnit>>("A:UNIT").unwrap(), None);
    assert_refused(parameters.get::<Option<bool>>("A:AXES"), ErrorKind::Mismatch, "A:AXES");
}

#[test]
fn every_parameter_copies_to_another_processor() {
    let (c3d, mut copy) = (sample(), Parameters::new(Processor::Dec));
    for parameter in c3d.parameters().iter() {
        copy.edit().set(&parameter.key(), parameter).unwrap();
        let copied = copy.parameter(&parameter.key()).unwrap();
        assert_eq!(
            (copied.dimensions(), copied.description()),
            (parameter.dimensions(), parameter.description())
        );
        assert!(copied.record().value().numbers().eq(parameter.record().value().numbers()));
    }
}

#[test]
fn a_declared_row_follows_its_columns_and_is_checked() {
    let mut c3d = sample();
    let row = Known::new("LAB:POSITION3", ElementType::Float, "Where each electrode is");
    c3d.declare(row.with_dimensions(&[3]).per_channel().required().locked()).unwrap();
    assert_eq!(codes(&c3d), [Code::MissingRequired]);
    c3d.edit().set("LAB:POSITION3", [1; 18]).unwrap();
    assert!(codes(&c3d).contains(&Code::ListShort));
    c3d.edit().force().set("LAB:POSITION3", Vec::from_iter(0..21)).unwrap();
    assert_refused(c3d.edit().set("LAB:POSITION3", [0; 21]), ErrorKind::Locked, "locked");
    c3d.add_channel("NEW", &[0.0; 1000]).unwrap();
    c3d.remove_channels(["EMG"]).unwrap();
    assert_eq!(c3d.get::<Vec<[u8; 3]>>("LAB:POSITION3").unwrap()[5..], [[15, 16, 17], [0; 3]]);
    assert!(c3d.declare(Known::new("POINT:USED", ElementType::Char, "")).is_err());
    assert_eq!(codes(&sample()), []);

    let findings =
        c3d.check_with(|_| Ok(vec![Diagnostic::from_rule(Severity::Error, "LAB", "no")])).unwrap();
    assert_eq!(findings[0].code(), Code::RuleError);
}

#[test]
fn a_plate_type_takes_any_number_of_channels() {
    let builder = Builder::from_parameters(sample().parameters())
        .points([""; 0])
        .channels(100.0, (0..40).map(|cell| cell.to_string()));
    let mut c3d = builder.build(Arrays::new().analog(&[-10.0; 40])).unwrap();
    c3d.edit().set("FORCE_PLATFORM:TYPE", [40]).unwrap();
    c3d.edit()
        .set("FORCE_PLATFORM:CHANNEL", [std::array::from_fn::<_, 40, _>(|cell| cell + 1)])
        .unwrap();
    assert_refused(c3d.force_plates().remove(0), ErrorKind::Unsupported, "types 1, 2, 3, 4");
    c3d.declare_plate_type(PlateType::new(40, 40, |cells, _| {
        [[0.0, 0.0, cells.iter().sum()], [0.0; 3]]
    }));
    assert_eq!(
        c3d.force_plates().remove(0).unwrap().read(c3d.select()).unwrap()[0].force(),
        [0.0, 0.0, 400.0]
    );
}

#[test]
fn declaring_never_weakens_a_protection() {
    let mut c3d = sample();
    for key in ["LAB:PATIENT_ID", "TRIAL:DATE"] {
        c3d.edit().set(key, "20240131").unwrap();
        c3d.declare(Known::new(key, ElementType::Char, "")).unwrap();
    }
    c3d.declare(Known::new("analog:gain", ElementType::Int, "")).unwrap();
    c3d.edit().set("ANALOG:GAIN", [1, 2, 3, 4, 5, 6, 7]).unwrap();
    c3d.anonymise(&Anonymiser::new()).unwrap();
    c3d.remove_channels(["EMG"]).unwrap();
    assert_eq!(
        ["LAB:PATIENT_ID", "TRIAL:DATE"].map(|key| c3d.get::<String>(key).unwrap()),
        ["", ""]
    );
    assert_eq!(c3d.get::<Vec<u8>>("ANALOG:GAIN").unwrap(), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn repair_honours_declared_rows() {
    let mut c3d = sample();
    c3d.edit().set("LAB:HEIGHT", 2).unwrap();
    c3d.edit().set("LAB:ROOM", 4.0).unwrap();
    c3d.declare(Known::new("LAB:HEIGHT", ElementType::Float, "")).unwrap();
    c3d.declare(Known::new("LAB:ROOM", ElementType::Int, "")).unwrap();
    c3d.declare(
        Known::new("LAB:SIZE", ElementType::Float, "Of it").with_dimensions(&[3]).required(),
    )
    .unwrap();
    c3d.repair().unwrap();
    assert!(codes(&c3d).iter().all(|code| code.severity() == Severity::Note));
    assert_eq!(c3d.get::<[u8; 3]>("LAB:SIZE").unwrap(), [0; 3]);
    assert_eq!(["LAB:HEIGHT", "LAB:ROOM"].map(|key| c3d.get::<u8>(key).unwrap()), [2, 4]);
}

#[test]
fn a_declared_plate_type_goes_through_every_operation() {
    let own = PlateType::new(30, 6, |values, _| {
        [[values[0], values[1], values[2]], [values[3], values[4], values[5]]]
    });
    let to_metres = Transform::new().length_unit(LengthUnit::Metres);
    let centre = |c3d: &C3d<'_>, plate: usize| {
        let reactions = c3d.force_plates().remove(plate).unwrap().read(c3d.select()).unwrap();
        reactions[400].centre_of_pressure().unwrap()[0]
    };
    let mut c3d = sample();
    c3d.edit().set("FORCE_PLATFORM:TYPE", [30]).unwrap();
    c3d.declare_plate_type(own);
    assert_refused(c3d.transform(&to_metres), ErrorKind::Unsupported, "with_lengths");

    c3d.declare_plate_type(own.with_lengths(&[3, 4, 5]));
    let millimetres = centre(&c3d, 0);
    c3d.transform(&to_metres.add_prefix("B:")).unwrap();
    assert!((1000.0 * centre(&c3d, 0) - millimetres).abs() < 1e-3);
    let samples = c3d.read().unwrap();
    let rebuilt = Builder::from_parameters(c3d.parameters()).build(&samples).unwrap();
    let mut merged = sample();
    merged.merge(&rebuilt).unwrap();
    assert!((centre(&merged, 1) - millimetres).abs() < 1e-3);
}

#[test]
fn a_value_that_is_cut_short_makes_no_record() {
    // The pointer leaves room for one of the two integers.
    let c3d = Raw::new(1, 1, 0, 1.0)
        .and(b"\x01\x01X\x07\x00\x02\x01\x02\x09\x00".to_vec())
        .and(ints(POINT, "Y", &[1]))
        .open();
    let cut = c3d.parameters().parameter("POINT:X").unwrap().record().clone();
    let made = grammar::ParameterRecord::new(
        cut.id(),
        cut.name().clone(),
        cut.value().clone(),
        Default::default(),
    );
    assert_refused(made, ErrorKind::Invalid, "fewer elements");
}

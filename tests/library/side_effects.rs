//! What edits and exports must keep, or else report.

use nom_c3d::ErrorKind::Locked;
use nom_c3d::Processor::{Dec, Intel};
use nom_c3d::Storage::{Float, Integer};
use nom_c3d::data::{PointInfo, PointKind};
use nom_c3d::export::{Axis, Content, Export, Format};
use nom_c3d::trial::{Event, LengthUnit};
use nom_c3d::{Arrays, Builder, C3d, Code};

use crate::misreadings::with_trial;
use crate::support::raw::{ANALOG, POINT, Raw, ints, parameter, reals, text};
use crate::support::{assert_close, codes, reopened, sample};
use crate::{assert_refused, assert_warned};

#[test]
fn a_list_loses_items_only_by_force() {
    let mut c3d = sample();
    for key in ["ANALOG:SCALE", "ANALOG:OFFSET"] {
        assert_refused(c3d.edit().set(key, 2), Locked, "each of 7 channels");
    }
    assert_refused(c3d.edit().set("POINT:LABELS", "A"), Locked, "each of 7 points");
    assert_refused(c3d.edit().set("EVENT:TIMES", [0, 1]), Locked, "each of 6 events");
    c3d.edit().force().set("ANALOG:SCALE", 2).unwrap();
    assert_warned(&mut c3d, Code::ListShort, "1 of 7");
}

#[test]
fn one_item_changes_alone() {
    let mut c3d = sample();
    assert_eq!(c3d.edit().set_item("ANALOG:SCALE", "emg", -0.5).unwrap(), 6);
    c3d.edit().set_item("EVENT:TIMES", 1, [0.0, 0.9]).unwrap();
    c3d.edit().set_item("POINT:DESCRIPTIONS", "LHEE", "Calcaneus").unwrap();
    let differences: Vec<_> =
        sample().diff(&c3d, 9.0).unwrap().iter().map(ToString::to_string).collect();
    assert!(
        differences.len() == 3 && differences.iter().all(|line| line.contains(": 1 of ")),
        "{differences:?}"
    );
    assert!(c3d.edit().set_item("EVENT:TIMES", 1, 0.9).is_err());
    assert!(c3d.edit().set_item("ANALOG:SCALE", 7, 1).is_err());
}

#[test]
fn surprising_edits_are_warned_of() {
    let mut c3d = sample();
    for (key, meant) in [
        ("PIONT:UNITS", "POINT:UNITS?"),
        ("SUBJECT:MAS", "SUBJECT:MASS?"),
        ("ANALOG:GAINS", "ANALOG:GAIN?"),
    ] {
        c3d.edit().set(key, "x").unwrap();
        assert_warned(&mut c3d, Code::NameNearMiss, meant);
    }
    c3d.edit().set("SUBJECT:SHOE", 42).unwrap();
    c3d.edit().set("POINT:UNITS", "mm").unwrap();
    assert_eq!(c3d.take_warnings(), []);
    c3d.edit().set("POINT:UNITS", "m").unwrap();
    assert_warned(&mut c3d, Code::MeaningChanged, "not converted");
    assert!(codes(&c3d).contains(&Code::MarkerSize));
    c3d.edit().force().set("POINT:RATE", 50).unwrap();
    assert_warned(&mut c3d, Code::MeaningChanged, "6 events");
    c3d.edit().remove("ANALOG:SCALE").unwrap();
    assert_warned(&mut c3d, Code::MeaningChanged, "other values");
}

#[test]
fn locked_lists_need_force_but_follow_the_data() {
    let mut c3d = sample();
    ["POINT:LABELS", "ANALOG:LABELS", "EVENT:TIMES"]
        .iter()
        .for_each(|key| c3d.edit().lock(key).unwrap());
    let edits: [fn(&mut C3d<'_>) -> nom_c3d::Result<()>; 4] = [
        |c3d| c3d.rename_point(0, "A"),
        |c3d| c3d.rename_channel(0, "A"),
        |c3d| c3d.add_event(&Event::new(0.1, "A")),
        |c3d| c3d.remove_events(|event| event.label() == "A").map(drop),
    ];
    for edit in edits {
        assert_refused(edit(&mut c3d), Locked, "is locked");
        c3d.with_force(edit).unwrap();
    }
    c3d.remove_points([0]).unwrap();
    c3d.crop(..=50).unwrap();
    assert_warned(&mut c3d, Code::EventsRemoved, "5 events");
}

#[test]
fn trial_keeps_its_own_numbers() {
    let mut c3d = with_trial(Raw::new(12, 2, 0, -1.0), 177, 188).open();
    let numbers = |c3d: &C3d<'_>| {
        ["START", "END"].map(|end| {
            reopened(c3d).get::<[u32; 2]>(&format!("TRIAL:ACTUAL_{end}_FIELD")).unwrap()[0]
        })
    };
    c3d.remove_points([0]).unwrap();
    c3d.convert(Dec, Integer).unwrap();
    c3d.repair().unwrap();
    assert_eq!(numbers(&c3d), [177, 188]);
    c3d.crop(3..=11).unwrap();
    assert_eq!(numbers(&c3d), [179, 187]);
}

#[test]
fn a_moment_that_coarsens_the_markers_is_named() {
    let raw = Raw::new(1, 2, 0, -1.0)
        .and(parameter(POINT, "LABELS", -1, &[1, 2], b"AM"))
        .and(text(POINT, "MOMENTS", "M"));
    let mut c3d = raw.starting(&reals(&[100.0, 200.0, 300.0, 0.0, 9e6, 0.0, 0.0, 0.0])).open();
    c3d.convert(Intel, Integer).unwrap();
    assert_warned(&mut c3d, Code::MarkersMoved, "point #1 M: this moment");
}

#[test]
fn conversions_flush_tiny_values_and_update_the_bits() {
    let raw = Raw::new(1, 0, 1, -1.0).and(ints(ANALOG, "BITS", &[12]));
    let mut c3d = raw.clone().starting(&reals(&[1e-42, 0.3])).open();
    c3d.convert(Dec, Float).unwrap();
    assert_eq!(reopened(&c3d).read().unwrap().analog().values(), [0.0, 0.3]);
    for (mut c3d, bits) in [(c3d, 16), (raw.open(), 12)] {
        c3d.convert(Intel, Integer).unwrap();
        assert_eq!(c3d.get::<u8>("ANALOG:BITS").unwrap(), bits);
    }
}

#[test]
fn overwriting_keeps_the_bits_of_what_stays() {
    let raw = Raw::new(3, 1, 1, -0.5);
    let (mut c3d, samples) = (raw.open(), raw.open().read().unwrap());
    c3d.overwrite_point(0, samples.points().positions()).unwrap();
    c3d.overwrite_channel(0, samples.analog().values()).unwrap();
    assert!(c3d.to_bytes().unwrap() == raw.bytes());
}

#[test]
fn a_builder_starts_where_the_samples_do() {
    let (c3d, late) = (sample(), sample().select().frames(71..).read().unwrap());
    let builder = Builder::from_parameters(c3d.parameters());
    assert_eq!(builder.build(&late).unwrap().layout().first_frame(), 71);
    let folder = tempfile::tempdir().unwrap();
    let mut writer = builder.create(folder.path().join("late.c3d")).unwrap();
    writer.append(&late).and_then(|()| writer.finish()).unwrap();
    assert_eq!(C3d::open(folder.path().join("late.c3d")).unwrap().layout().first_frame(), 71);
    assert_eq!(builder.first_frame(3).build(&late).unwrap().layout().first_frame(), 3);
}

#[test]
fn vendors_lists_follow_or_are_reported() {
    let mut c3d = Raw::new(1, 0, 3, 1.0)
        .and(ints(ANALOG, "PCHAN", &[7, 8, 9]))
        .and(ints(ANALOG, "WIRES", &[1, 2, 3]))
        .open();
    c3d.remove_channels([1]).unwrap();
    assert_eq!(c3d.get::<Vec<u8>>("ANALOG:PCHAN").unwrap(), [7, 9]);
    assert_warned(&mut c3d, Code::ListUnchanged, "ANALOG:WIRES");
}

#[test]
fn a_damaged_last_record_is_not_dropped_silently() {
    let mut c3d =
        Raw::new(1, 1, 0, 1.0).and(b"\x03\x01BAD\xff\x7f\x04\x02\xff\xff".to_vec()).open();
    c3d.edit().set("A:B", 1).unwrap();
    assert_warned(&mut c3d, Code::RecordDropped, "POINT:BAD");
}

#[test]
fn plates_read_physical_values_and_find_their_baseline() {
    let mut c3d = sample();
    c3d.edit().set_item("ANALOG:OFFSET", "Fz", 30).unwrap();
    let vertical = |c3d: &C3d<'_>| {
        let plate = c3d.force_plates().remove(0).unwrap().without_baseline(c3d.select()).unwrap();
        let reactions = plate.read(c3d.select().stored_analog()).unwrap();
        (
            reactions[0].force()[2].round(),
            plate.diagnostics().iter().map(|note| note.code()).collect::<Vec<_>>(),
        )
    };
    for (first, wanted) in [(50, (0.0, vec![])), (101, (579.0, vec![Code::PlateBaseline]))] {
        c3d.crop(first..).unwrap();
        c3d.edit().set("FORCE_PLATFORM:ZERO", [1, 10]).unwrap();
        assert_eq!(vertical(&c3d), wanted);
    }
}

#[test]
fn a_plate_under_a_stair_is_not_blamed() {
    let mut c3d = sample();
    let corners = [[120.0, -110.0], [110.0, -110.0], [110.0, -90.0], [120.0, -90.0]]
        .map(|[x, y]| [x - 15.0, y, 0.0]);
    c3d.edit().set("FORCE_PLATFORM:CORNERS", corners.as_flattened()).unwrap();
    assert!(!codes(&c3d).contains(&Code::PlateConvention));
    c3d.remove_points(0..7).unwrap();
    assert!(codes(&c3d).contains(&Code::PlateConvention));
}

fn exported(export: Export<'_>, format: Format) -> (Vec<String>, Vec<Code>) {
    let mut bytes = Vec::new();
    let said =
        export.write_to(format, &mut bytes).unwrap().iter().map(|note| note.code()).collect();
    (String::from_utf8(bytes).unwrap().lines().map(Into::into).collect(), said)
}

fn numbers(line: &str) -> Vec<f32> {
    line.split('\t').map(|cell| cell.parse().unwrap()).collect()
}

#[test]
fn trc_has_a_unit_and_frame_numbers_that_opensim_takes() {
    let seven =
        Raw::new(1, 1, 0, -1.0).word(4, 0).word(5, 0).starting(&reals(&[7.0, 0.0, 0.0, 0.0]));
    for (unit, millimetres) in [("in", 177.8), ("ft", 2133.6), ("yards", 6400.8), ("dm", 700.0)] {
        let c3d = seven.clone().and(text(POINT, "UNITS", unit)).open();
        let (trc, said) = exported(Export::new(&c3d, Content::Points), Format::Trc);
        assert!(trc[2].contains("\tmm\t") && said.contains(&Code::UnitChanged));
        assert_close(&numbers(&trc[6]), &[1.0, 0.0, millimetres, 0.0, 0.0], 1e-3);
    }
    let each = Raw::new(1, 2, 0, -1.0).and(parameter(POINT, "UNITS", -1, &[2, 2], b"mmm ")).open();
    let (trc, _) = exported(
        Export::new(&each, Content::Points).length_unit(LengthUnit::Millimetres),
        Format::Trc,
    );
    assert_eq!(numbers(&trc[6])[2..], [0.0, 1.0, 2.0, 4000.0, 5000.0, 6000.0]);
}

#[test]
fn a_turned_export_says_that_model_outputs_are_not_turned() {
    let points = [PointInfo::new("HEEL"), PointInfo::new("GRF").with_kind(PointKind::Force)];
    let arrays = Arrays::new().points(&[[1.0, 2.0, 3.0]; 2]);
    let c3d = Builder::new(100.0).points(points).build(arrays).unwrap();
    let (mut npy, all) = (Vec::new(), || Export::new(&c3d, Content::Points));
    assert_eq!(all().write_to(Format::Npy, Vec::new()).unwrap(), []);
    let said = all().y_up(Axis::Z).write_to(Format::Npy, &mut npy).unwrap();
    assert!(npy.ends_with(&reals(&[1.0, 3.0, -2.0, 1.0, 2.0, 3.0])));
    assert_eq!(said[0].code(), Code::NotConverted);
}

#[test]
fn mot_of_channels_has_no_nan() {
    let c3d = Raw::new(1, 0, 1, -1.0).starting(&reals(&[f32::NAN, f32::INFINITY])).open();
    let (mot, said) = exported(Export::new(&c3d, Content::Analog), Format::Mot);
    assert!(mot[7..] == ["0.0\t0.0", "0.005\t0.0"] && said.contains(&Code::SamplesMissing));
}

#[test]
#[cfg(all(feature = "csv", feature = "plot"))]
fn tables_and_sheets_suit_their_readers() {
    let c3d = Raw::new(2, 0, 1, -1.0).and(text(ANALOG, "LABELS", "frame")).open();
    assert_eq!(
        exported(Export::new(&c3d, Content::Analog).byte_order_mark(), Format::Csv).0[0],
        "\u{feff}frame,time (s),frame_2"
    );
    let sheet = |c3d: &C3d<'_>| {
        let mut svg = Vec::new();
        nom_c3d::export::Plot::new(c3d).write_to(&mut svg).unwrap();
        String::from_utf8(svg).unwrap()
    };
    assert!(sheet(&c3d).contains("\nframe\n") && sheet(&sample()).contains("5 complete markers"));
}

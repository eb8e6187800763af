//! A whole trial as a MAT-file.

mod reader;

use std::cell::Cell;

use nom_c3d::ErrorKind::{Invalid, Limit, NotFound};
use nom_c3d::export::{Axis, Content, Export, Format};
use nom_c3d::{Arrays, Builder, C3d, Code, Diagnostic, LengthUnit, Remedy};

use crate::assert_refused;
use crate::support::raw::{self, POINT, Raw};
use crate::support::{assert_close, sample};
use reader::Value;

fn trial<'a>(c3d: &'a C3d<'a>) -> Export<'a> {
    Export::new(c3d, Content::Trial)
}

fn exported(export: Export<'_>) -> (Value, Vec<Diagnostic>) {
    let mut bytes = Vec::new();
    let diagnostics = export.write_to(Format::Mat, &mut bytes).unwrap();
    (Value::of_file(&bytes), diagnostics)
}

/// `size`, `frameRate`, `firstFrame` and `lastFrame`.
fn header(file: &Value, part: &str) -> Vec<f64> {
    file.at("c3d.header").at(part).members.iter().map(|field| field.numbers[0]).collect()
}

fn has(diagnostics: &[Diagnostic], code: Code, words: &str) -> bool {
    diagnostics.iter().any(|found| found.code() == code && found.to_string().contains(words))
}

#[test]
fn the_samples_have_the_shapes_and_the_order_of_ezc3d() {
    let matrix =
        std::array::from_fn(|row| std::array::from_fn(|column| (10 * row + column) as f32));
    let positions = [[1.0, 2.0, 3.0], [f32::NAN; 3], [4.0, 5.0, 6.0], [7.0, 8.0, 9.0]];
    let analog = [1.0, 10.0, 2.0, 20.0, 3.0, 30.0, 4.0, 40.0];
    let matrices = [matrix; 2];
    let arrays = Arrays::new().points(&positions).analog(&analog).rotations(&matrices);
    let c3d = Builder::new(50.0)
        .first_frame(11)
        .residual_step(0.5)
        .points(["A", "B"])
        .channels(100.0, ["C", "D"])
        .rotations(50.0, ["R"])
        .build(arrays.residuals(&[0.5, 0.0, 1.0, 0.0]).cameras(&[0b100_0011, 0, 0, 0]))
        .unwrap();
    let (file, _) = exported(trial(&c3d));

    assert_eq!(file.fields, ["c3d", "platforms"]);
    assert_eq!(header(&file, "points"), [2.0, 50.0, 11.0, 12.0]);
    assert_eq!(header(&file, "analogs"), [2.0, 100.0, 21.0, 24.0]);
    assert_eq!(header(&file, "rotations"), [1.0, 50.0, 11.0, 12.0]);
    assert_eq!(file.at("c3d.header.events.eventsLabel").dimensions, [18, 1]);

    let data = file.at("c3d.data");
    assert_eq!(data.at("points").dimensions, [3, 2, 2]);
    assert_close(&data.at("points").floats(), positions.as_flattened(), 0.0);
    assert_eq!(data.at("meta_points.residuals").dimensions, [1, 2, 2]);
    assert_eq!(data.at("meta_points.residuals").numbers, [0.5, -1.0, 1.0, 0.0]);
    assert_eq!(data.at("meta_points.camera_masks").dimensions, [7, 2, 2]);
    assert_eq!(data.at("meta_points.camera_masks").numbers[..7], [1., 1., 0., 0., 0., 0., 1.]);
    assert_eq!(data.at("analogs").dimensions, [4, 2]);
    assert_eq!(data.at("analogs").numbers, [1.0, 2.0, 3.0, 4.0, 10.0, 20.0, 30.0, 40.0]);
    assert_eq!(data.at("rotations").dimensions, [4, 4, 1, 2]);
    assert_eq!(data.at("rotations").numbers[..6], [0.0, 10.0, 20.0, 30.0, 1.0, 11.0]);
    assert_eq!(file.at("platforms").dimensions, [0, 1]);
}

#[test]
fn the_plates_have_a_centre_of_pressure_under_any_load() {
    let c3d = sample();
    let reactions = c3d.force_plates().remove(0).unwrap().read(c3d.select()).unwrap();
    let (file, diagnostics) = exported(trial(&c3d));
    assert_eq!(diagnostics, []);
    let plate = file.at("platforms");
    assert_eq!(plate.at("unit_moment").text, "Nmm");
    assert_eq!(plate.at("corners").dimensions, [3, 4]);
    assert_eq!(plate.at("cal_matrix").dimensions, [6, 6]);
    assert_eq!(plate.at("force").dimensions, [3, 1000]);
    let loaded = reactions[500];
    for (field, vector) in [
        ("force", loaded.force()),
        ("moment", loaded.moment()),
        ("center_of_pressure", loaded.centre_of_pressure().unwrap()),
        ("Tz", loaded.free_moment().unwrap()),
    ] {
        assert_eq!(plate.at(field).numbers[1500..1503], vector);
    }

    let known = |file: &Value| {
        file.at("platforms.Tz").numbers.iter().filter(|number| !number.is_nan()).count()
    };
    // No load is above 1 N.
    let mut light = sample();
    light.edit().force().set("ANALOG:GEN_SCALE", 0.001).unwrap();
    assert_eq!(known(&exported(trial(&light)).0), known(&file));
    assert_eq!(known(&exported(trial(&light).force_threshold(10.0)).0), 0);
}

#[test]
fn a_plate_that_cannot_be_used_keeps_its_place() {
    let mut c3d = sample();
    c3d.edit().set("FORCE_PLATFORM:TYPE", [21]).unwrap();
    let (file, diagnostics) = exported(trial(&c3d));
    assert!(has(&diagnostics, Code::PlateType, "type 21"), "{diagnostics:?}");
    assert_eq!(file.at("platforms.force").dimensions, [3, 1000]);
    assert!(file.at("platforms.force").numbers.iter().all(|number| number.is_nan()));
}

#[test]
fn the_parameters_follow_the_frames_units_and_axes_of_the_samples() {
    let c3d = sample();
    let (whole, _) = exported(trial(&c3d).remove_baseline());
    let options = trial(&c3d).frames(101..=150).length_unit(LengthUnit::Metres).y_up(Axis::Z);
    let (part, diagnostics) = exported(options.remove_baseline());

    assert_eq!(header(&part, "analogs"), [7.0, 500.0, 501.0, 750.0]);
    let parameters = part.at("c3d.parameters");
    assert_eq!(parameters.at("POINT.FRAMES.DATA").numbers, [50.0]);
    assert_eq!(parameters.at("POINT.UNITS.DATA").texts(), ["m"]);
    assert_eq!(parameters.at("EVENT.LABELS.DATA").texts(), ["Foot Off", "Foot Strike"]);
    assert!(has(&diagnostics, Code::EventsRemoved, "4 events"), "{diagnostics:?}");

    let height = whole.at("c3d.data.points").floats()[100 * 7 * 3 + 2];
    assert_close(&part.at("c3d.data.points").floats()[1..2], &[height / 1000.0], 1e-6);
    let load = whole.at("platforms.force").floats()[500 * 3 + 2];
    assert_close(&part.at("platforms.force").floats()[1..2], &[load], 1e-3);
    assert_eq!(part.at("platforms.unit_moment").text, "Nm");
    assert_eq!(c3d.layout().frames(), 200);
}

#[test]
fn names_become_valid_and_distinct_fields() {
    let long = "N".repeat(70);
    let mut file = Raw::new(1, 1, 0, -1.0).and(raw::group(5, "21 9"));
    let names = ["A B", "A_B", "A_B", "_X", "Ü", "META_DATA", &long, &format!("{long}2")];
    for (value, name) in names.into_iter().enumerate() {
        file = file.and(raw::ints(5, name, &[value as i32]));
    }
    let (file, diagnostics) = exported(trial(&file.and(raw::ints(9, "LOST", &[9])).open()));

    let group = file.at("c3d.parameters.x21_9");
    let (cut, cut_again) = (&long[..63], &format!("{}_2", &long[..61]));
    let fields = ["A_B_2", "A_B", "A_B_3", "x_X", "x_", "META_DATA_2", cut, cut_again];
    assert_eq!(group.fields[1..], fields);
    for (value, field) in fields.into_iter().enumerate() {
        assert_eq!(group.at(field).at("DATA").numbers, [value as f64]);
    }
    assert_eq!(group.at("META_DATA").fields, ["DESCRIPTION", "IS_LOCKED"]);
    assert_eq!(file.at("c3d.parameters.GROUP_9.LOST.DATA").numbers, [9.0]);
    assert!(has(&diagnostics, Code::LabelChanged, "\"A B\" as A_B_2"), "{diagnostics:?}");
}

#[test]
fn what_scripts_rely_on_is_present_and_true() {
    let file = Raw::new(3, 2, 0, -1.0)
        .without(POINT, "USED")
        .and(raw::parameter(POINT, "Labels", -1, &[2, 2], b"A B "))
        .and(raw::parameter(POINT, "FLAGS", 1, &[2], &[1, 2]));
    let (file, _) = exported(trial(&file.open()));
    let parameters = file.at("c3d.parameters");
    assert_eq!(parameters.at("POINT.USED.DATA").numbers, [2.0]);
    assert_eq!(parameters.at("POINT.LABELS.DATA").texts(), ["A", "B"]);
    assert_eq!(parameters.at("POINT.FLAGS.DATA").numbers, [1.0, 2.0]);
    assert_eq!(parameters.at("POINT.UNITS.DATA").dimensions, [0, 1]);
    assert_eq!(parameters.at("FORCE_PLATFORM.CAL_MATRIX.DATA").dimensions, [0, 1]);
    assert_eq!(file.at("c3d.data.analogs").dimensions, [6, 0]);
}

#[test]
fn text_is_kept_or_its_loss_is_noted() {
    let mut c3d = sample();
    c3d.edit().set("SUBJECT:NOTE", "Åsa 歩行 🙂").unwrap();
    let (file, diagnostics) = exported(trial(&c3d));
    assert_eq!(file.at("c3d.parameters.SUBJECT.NOTE.DATA").texts(), ["Åsa 歩行 \u{fffd}"]);
    assert!(has(&diagnostics, Code::LabelChanged, "1 character"), "{diagnostics:?}");
}

#[test]
fn a_trial_that_is_too_large_is_refused_before_anything_is_written() {
    let file = tempfile::NamedTempFile::new().unwrap();
    raw::write_large_file(file.path());
    let c3d = C3d::open(&file).unwrap();

    let mut bytes = Vec::new();
    let refusal = trial(&c3d).write_to(Format::Mat, &mut bytes);
    assert_eq!(refusal.as_ref().unwrap_err().remedy(), Some(Remedy::Frames));
    assert_refused(refusal, Limit, "at most 2 GB in a variable, which is 60978 frames");
    assert!(bytes.is_empty());
    let (part, _) = exported(trial(&c3d).frames(65531..));
    assert_eq!(part.at("c3d.data.points").dimensions, [3, 400, 5]);
}

#[test]
fn progress_ends_at_the_last_frame() {
    let (c3d, last) = (sample(), Cell::new((0, 0)));
    exported(trial(&c3d).on_progress(|done, total| last.set((done, total))));
    assert_eq!(last.get(), (200, 200));
}

#[test]
fn a_trial_goes_only_into_mat_and_only_whole() {
    let c3d = sample();
    let write = |export: Export<'_>, format| export.write_to(format, std::io::sink());
    assert_refused(write(trial(&c3d), Format::Npy), Invalid, "only to MAT");
    assert_refused(write(Export::new(&c3d, Content::Points), Format::Mat), Invalid, "whole trial");
    assert_refused(write(trial(&c3d).labels(["LHEE"]), Format::Mat), Invalid, "labels");
    assert_refused(write(trial(&c3d).frames(1..=201), Format::Mat), NotFound, "frames 1 to 200");
}

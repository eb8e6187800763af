//! Edits that could change what a trial means: each keeps it, says what changed, or is refused.

use nom_c3d::Code::{LabelUnmatched, MeaningChanged, NotTaken, PartRemoved};
use nom_c3d::data::{PointInfo, PointKind};
use nom_c3d::grammar::ElementType;
use nom_c3d::parameters::{Known, Settings};
use nom_c3d::trial::{Event, LengthUnit};
use nom_c3d::{Arrays, Builder, C3d, Code, ErrorKind, Processor, Storage, Transform};

use crate::support::{reopened, sample};
use crate::{assert_refused, assert_warned};

type Edit<'a> = &'a dyn Fn(&mut C3d<'_>) -> nom_c3d::Result<()>;

fn trial_of(c3d: &C3d<'_>, only: &[&str]) -> Settings {
    let all = Settings::from_parameters(c3d.parameters());
    if only.is_empty() { all } else { all.only(only).unwrap() }
}

fn dump_of(c3d: &C3d<'_>, only: &[&str]) -> Settings {
    Settings::from_toml(trial_of(c3d, only).to_toml()).unwrap()
}

/// The sample with its toes the other way round, and its muscle before the plate.
fn reordered() -> C3d<'static> {
    let walk = sample();
    let points = ["SACR", "LKNE", "LHEE", "RTOE", "RKNE", "RHEE", "LTOE"];
    let channels = ["EMG", "Fx", "Fy", "Fz", "Mx", "My", "Mz"];
    let samples = walk.select().points(points).channels(channels).read().unwrap();
    let builder = Builder::like(&walk).points(points).channels(500.0, channels);
    reopened(&builder.build(&samples).unwrap())
}

fn in_metres() -> C3d<'static> {
    let mut c3d = sample();
    c3d.transform(&Transform::new().length_unit(LengthUnit::Metres)).unwrap();
    reopened(&c3d)
}

#[test]
fn a_trial_is_applied_by_label_and_in_the_targets_unit() {
    for mut c3d in [reordered(), in_metres()] {
        assert_eq!(c3d.apply(&trial_of(&sample(), &[])).unwrap(), [""; 0]);
        assert!(c3d.take_warnings().iter().all(|warning| warning.code() == NotTaken));
    }
    let mut c3d = sample();
    c3d.rename_channel("Fz", "Vertical").unwrap();
    assert_refused(
        c3d.apply(&trial_of(&sample(), &["FORCE_PLATFORM"])),
        ErrorKind::Structural,
        "#2 Fz",
    );
    c3d.apply(&trial_of(&sample(), &["ANALOG"])).unwrap();
    assert_warned(&mut c3d, NotTaken, "nothing for Vertical");
}

#[test]
fn toml_is_applied_as_it_stands_with_what_that_changes() {
    for (mut c3d, key, words) in [
        (reordered(), "POINT:LABELS", "RTOE is now LTOE, LTOE is now RTOE"),
        (reordered(), "FORCE_PLATFORM", "plate 1 now reads EMG to My, not Fx to Mz"),
        (in_metres(), "FORCE_PLATFORM:CORNERS", "plate 1 is now 600 m long, not 0.6 m"),
        (
            in_metres(),
            "FORCE_PLATFORM:ORIGIN",
            "origin [0.0, 0.0, -40000.0] mm, not [0.0, 0.0, -40.0]",
        ),
        (in_metres(), "ANALOG:SCALE", "the values of Mx, My, Mz are now 1000 times as large"),
        (in_metres(), "ANALOG:UNITS", "Mx, My, Mz are now in Nmm, not in Nm"),
    ] {
        c3d.apply(&dump_of(&sample(), &[key])).unwrap();
        assert_warned(&mut c3d, MeaningChanged, words);
    }
}

#[test]
fn a_trials_events_and_subjects_come_only_by_name() {
    let mut source = sample();
    source.transform(&Transform::new().shift_events(0.05)).unwrap();
    source.edit().set("SUBJECT:MASS", 90).unwrap();
    let mut c3d = sample();
    assert_eq!(c3d.apply(&trial_of(&source, &[])).unwrap(), [""; 0]);
    assert_warned(&mut c3d, NotTaken, "EVENT:TIMES, SUBJECT:MASS");
    for settings in [trial_of(&source, &["EVENT"]), dump_of(&source, &[])] {
        let mut c3d = sample();
        c3d.apply(&settings).unwrap();
        assert_warned(
            &mut c3d,
            MeaningChanged,
            "6 events moved among the samples: Left Foot Off at 0.8 s by 5 frames",
        );
    }
}

#[test]
fn a_list_that_may_be_of_other_columns_is_not_taken() {
    let mut source = reordered();
    source.edit().set("ANALOG:WIRES", [1, 2, 3, 4, 5, 6, 7]).unwrap();
    let mut c3d = sample();
    assert_eq!(c3d.apply(&trial_of(&source, &["ANALOG"])).unwrap(), [""; 0]);
    assert_warned(&mut c3d, NotTaken, "ANALOG:WIRES");
}

#[test]
fn each_change_of_meaning_is_said_at_once() {
    let rows = [[400, -200, -200, 400], [-300, -300, 100, 100], [0; 4]];
    let edits: [(&str, Edit<'_>); 12] = [
        ("Fx, Fy, Fz, Mx, My, Mz and 1 more are now 410 times", &|c3d| {
            c3d.edit().set("ANALOG:GEN_SCALE", 410)
        }),
        ("Fz are now shifted by -30 N", &|c3d| {
            c3d.edit().set_item("ANALOG:OFFSET", "Fz", 30).map(drop)
        }),
        ("plate 1 can no longer be used", &|c3d| c3d.edit().set("FORCE_PLATFORM:CORNERS", rows)),
        ("names channel 0", &|c3d| c3d.edit().set("FORCE_PLATFORM:CHANNEL", [0, 2, 3, 4, 5, 6])),
        ("plate 1 is gone", &|c3d| c3d.edit().rename("FORCE_PLATFORM", "OLD")),
        ("plate 1 is now of type 1, not 2", &|c3d| c3d.edit().set("FORCE_PLATFORM:TYPE", [1])),
        ("LKNE are now angles, not markers", &|c3d| c3d.edit().set("POINT:ANGLES", ["LKNE"])),
        ("2 events went: Left Foot Off at 1.8 s", &|c3d| c3d.edit().set("EVENT:USED", 4)),
        ("1 event came: Left Cue", &|c3d| c3d.edit().set_item("EVENT:LABELS", 0, "Cue").map(drop)),
        ("the subjects are now Bo, not Ann", &|c3d| {
            c3d.edit().set("SUBJECTS:NAMES", ["Ann"])?;
            c3d.edit().set("SUBJECTS:NAMES", ["Bo"])
        }),
        ("every residual is now 2 times", &|c3d| c3d.edit().force().set("POINT:SCALE", -0.2)),
        ("50 Hz, not 100", &|c3d| c3d.edit().force().set("ANALOG:RATE", 250)),
    ];
    for (words, edit) in edits {
        let mut c3d = sample();
        edit(&mut c3d).unwrap();
        assert_warned(&mut c3d, MeaningChanged, words);
    }
}

#[test]
fn small_changes_to_a_plate_count_too() {
    let mut c3d = sample();
    let mut corners: Vec<f32> = c3d.get("FORCE_PLATFORM:CORNERS").unwrap();
    corners[2] += 2.0;
    c3d.edit().set("FORCE_PLATFORM:CORNERS", corners).unwrap();
    assert_warned(&mut c3d, MeaningChanged, "a corner moved by 2 mm");
    c3d.edit().set("FORCE_PLATFORM:TYPE", [4]).unwrap();
    c3d.edit().set("FORCE_PLATFORM:CAL_MATRIX", [[[1.0; 6]; 6]]).unwrap();
    assert_warned(&mut c3d, MeaningChanged, "plate 1 can now be used, and reads Fx to Mz");
    c3d.edit().set("FORCE_PLATFORM:CAL_MATRIX", [[[1.01; 6]; 6]]).unwrap();
    assert_warned(&mut c3d, MeaningChanged, "another calibration");

    c3d.convert(Processor::Intel, Storage::Integer).unwrap();
    c3d.edit().force().set("ANALOG:FORMAT", "UNSIGNED").unwrap();
    assert_warned(&mut c3d, MeaningChanged, "now read as unsigned");
}

#[test]
fn a_builder_says_what_it_cannot_keep() {
    let mut late = sample();
    late.transform(&Transform::new().first_frame(124)).unwrap();
    let samples = late.read().unwrap();
    let arrays =
        Arrays::new().points(samples.points().positions()).analog(samples.analog().values());
    let mut built = Builder::from_parameters(late.parameters()).build(arrays).unwrap();
    assert_warned(&mut built, MeaningChanged, "by 123 frames");
    let mut built = Builder::like(&late).build(arrays).unwrap();
    assert_eq!(built.take_warnings(), []);
    assert_eq!(built.events(), late.events());

    let numbers = ["1", "2", "3", "4", "5", "6", "7"];
    let mut built = Builder::like(&late).channels(500.0, numbers).build(arrays).unwrap();
    assert_warned(&mut built, MeaningChanged, "plate 1 now reads 1 to 6, not Fx to Mz");
    let without_fx = ["EMG", "Fy", "Fz", "Mx", "My", "Mz", "New"];
    assert_refused(
        Builder::like(&late).channels(500.0, without_fx).build(arrays),
        ErrorKind::Structural,
        "#0 Fx",
    );
}

#[test]
fn a_merge_takes_declared_lists_and_names_just_what_it_leaves() {
    let mut other = sample();
    other.transform(&Transform::new().add_prefix("B:")).unwrap();
    other.declare(Known::new("LAB:SIZES", ElementType::Int, "").per_point()).unwrap();
    other.edit().set("LAB:SIZES", [9; 7]).unwrap();
    other.edit().set("POINT:DIAMETERS", [14; 7]).unwrap();
    let mut c3d = sample();
    c3d.merge(&other).unwrap();
    assert_eq!(c3d.get::<Vec<u8>>("LAB:SIZES").unwrap(), [[0; 7], [9; 7]].concat());
    let said = c3d.take_warnings();
    assert_eq!(said.iter().map(|warning| warning.code()).collect::<Vec<_>>(), [PartRemoved]);
    assert!(said[0].message().ends_with("not taken: POINT:DIAMETERS"), "{said:?}");
}

#[test]
fn a_merged_subject_can_be_taken_out_again() {
    for name in ["B", "Bob"] {
        let mut other = sample();
        if name == "Bob" {
            other.edit().set("SUBJECTS:NAMES", ["Bob"]).unwrap();
        }
        other.transform(&Transform::new().add_prefix("B:")).unwrap();
        let mut c3d = sample();
        c3d.merge(&other).unwrap();
        c3d.transform(&Transform::new().subject(name)).unwrap();
        assert_eq!(c3d.points(), other.points());
    }
}

#[test]
fn labels_that_were_cut_short_are_not_converted_without_a_word() {
    let knee = PointInfo::new("KneeAngles").with_kind(PointKind::Angle);
    let builder = Builder::new(100.0).points([knee]).events([Event::new(0.0, "Go")]);
    let mut c3d = builder.build(Arrays::new().points(&[[-75.0; 3]])).unwrap();
    c3d.edit().set("POINT:LABELS", ["Knee"]).unwrap();
    c3d.transform(&Transform::new().length_unit(LengthUnit::Metres)).unwrap();
    assert_warned(&mut c3d, LabelUnmatched, "POINT:ANGLES: matches no label");
}

#[test]
fn a_locked_description_is_not_applied_over() {
    let settings = Settings::from_toml("[POINT]\nRATE = { description = \"Hertz\" }").unwrap();
    assert_refused(sample().apply(&settings), ErrorKind::Locked, "POINT:RATE");
}

#[test]
fn toml_that_no_section_could_hold_is_refused_at_once() {
    for body in ["1,".repeat(1_500_000), "\n".repeat(3_000_000)] {
        assert_refused(
            Settings::from_toml(format!("[A]\nB = [{body}]")),
            ErrorKind::Limit,
            "far more",
        );
    }
    assert_refused(Settings::from_toml("[A]\nB = 71,5"), ErrorKind::Invalid, "decimal comma");
    let path = Settings::from_toml(r#"A.B = "C:\new\trials""#).unwrap();
    assert_eq!(path.diagnostics()[0].code(), Code::TextEscaped);
    assert_eq!(Settings::from_toml(r#"A.B = ["C:\\new", 'C:\new']"#).unwrap().diagnostics(), []);
}

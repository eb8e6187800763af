//! The guard tells each change of meaning once, in the right words, and nothing else.

use nom_c3d::trial::{Event, LengthUnit};
use nom_c3d::{Arrays, Builder, C3d, Code, Processor, Storage, Transform};

use crate::support::raw::{self, Raw, group, ints, reals, text};
use crate::support::sample;

/// The guard has given exactly one warning for each of `wanted`, which holds its words.
#[track_caller]
fn assert_told(c3d: &mut C3d<'_>, wanted: &[&str]) {
    let mut told = c3d.take_warnings();
    told.retain(|warning| warning.code() == Code::MeaningChanged);
    assert_eq!(told.len(), wanted.len(), "{told:#?}");
    for (warning, words) in told.iter().zip(wanted) {
        assert!(warning.message().contains(words), "{told:#?}");
    }
}

/// The sample after an edit of the floats in `key`.
fn with_floats_changed(key: &str, change: impl Fn(&mut [f32])) -> C3d<'static> {
    let mut c3d = sample();
    let mut floats: Vec<f32> = c3d.get(key).unwrap();
    change(&mut floats);
    c3d.edit().set(key, floats).unwrap();
    c3d
}

#[test]
fn a_segments_new_label_or_unit_is_told() {
    let raw = Raw::new(12, 1, 0, -1.0)
        .and(group(3, "ROTATION"))
        .and(ints(3, "USED", &[1]))
        .and(ints(3, "RATIO", &[1]))
        .and(text(3, "LABELS", "thigh"));
    let mut c3d = raw::open([raw.bytes(), reals(&[0.5; 12 * 17])].concat());
    c3d.edit().set("ROTATION:LABELS", ["shank"]).unwrap();
    assert_told(&mut c3d, &["thigh is now shank"]);
    c3d.edit().set("POINT:UNITS", "m").unwrap();
    assert_told(&mut c3d, &["are now in m", "shank are now in m"]);
}

#[test]
fn a_new_correction_of_the_centre_of_pressure_is_told() {
    let eight = ["1", "2", "3", "4", "5", "6", "7", "8"];
    let builder = Builder::new(100.0).channels(100.0, eight);
    let mut c3d = builder.build(Arrays::new().analog(&[0.0; 8])).unwrap();
    let corners: Vec<[[f32; 3]; 4]> = sample().get("FORCE_PLATFORM:CORNERS").unwrap();
    let mut editor = c3d.edit();
    editor.set("FORCE_PLATFORM:TYPE", [3]).unwrap();
    editor.set("FORCE_PLATFORM:CHANNEL", [[1, 2, 3, 4, 5, 6, 7, 8]]).unwrap();
    editor.set("FORCE_PLATFORM:CORNERS", corners).unwrap();
    editor.set("FORCE_PLATFORM:ORIGIN", [[120.0, 200.0, -45.0]]).unwrap();
    editor.set("FORCE_PLATFORM:FPCOPPOLY", [[[0.001; 6]; 2]]).unwrap();
    editor.force().set("FORCE_PLATFORM:USED", 1).unwrap();
    assert_told(&mut c3d, &["plate 1 is new, and reads 1 to 8"]);

    c3d.edit().set("FORCE_PLATFORM:FPCOPPOLY", [[[0.002; 6]; 2]]).unwrap();
    assert_told(&mut c3d, &["another calibration"]);
}

#[test]
fn an_event_of_another_foot_or_subject_is_another_event() {
    for (key, new_text) in [("EVENT:CONTEXTS", "General"), ("EVENT:SUBJECTS", "Bo")] {
        let mut c3d = sample();
        c3d.edit().set_item(key, 0, new_text).unwrap();
        assert_told(&mut c3d, &["1 event went", "1 event came"]);
    }
}

#[test]
fn an_event_that_moves_by_a_fraction_of_a_frame_is_told() {
    let moved_by = |seconds| with_floats_changed("EVENT:TIMES", |times| times[1] += seconds);
    assert_told(&mut moved_by(0.000_005), &[]);
    assert_told(&mut moved_by(-0.000_005), &[]);
    assert_told(&mut moved_by(0.005), &["by 0.5 frames"]);
    assert_told(&mut moved_by(-0.005), &["by -0.5 frames"]);
}

#[test]
fn the_rounding_of_a_late_event_is_no_move() {
    let builder = Builder::new(100.0).points(["A"]).events([Event::new(0.123_456, "Go")]);
    let mut c3d = builder.build(Arrays::new().points(&[[1.0; 3]; 20])).unwrap();
    c3d.transform(&Transform::new().first_frame(60_000)).unwrap();
    assert_told(&mut c3d, &[]);
}

#[test]
fn a_plate_that_moves_or_grows_is_told_with_the_distance() {
    let corners = "FORCE_PLATFORM:CORNERS";
    let raised_by = |millimetres| with_floats_changed(corners, |all| all[2] += millimetres);
    assert_told(&mut raised_by(0.008), &[]);
    assert_told(&mut raised_by(0.012), &["a corner moved by 0.012 mm"]);

    let scaled_by =
        |factor| with_floats_changed(corners, |all| all.iter_mut().for_each(|x| *x *= factor));
    assert_told(&mut scaled_by(1.008), &["lies elsewhere"]);
    assert_told(&mut scaled_by(1.012), &["is now 0.6072 m long, not 0.6 m"]);

    let lowered_by =
        |millimetres| with_floats_changed("FORCE_PLATFORM:ORIGIN", |all| all[2] -= millimetres);
    assert_told(&mut lowered_by(0.008), &[]);
    assert_told(&mut lowered_by(0.02), &["origin [0.0, 0.0, -40.02] mm"]);
}

#[test]
fn a_plates_channels_are_named_as_a_run_only_if_they_are_one() {
    let mut c3d = sample();
    c3d.edit().set("FORCE_PLATFORM:CHANNEL", [2, 1, 3, 4, 5, 6]).unwrap();
    assert_told(&mut c3d, &["now reads Fy, Fx, Fz, Mx, My, Mz, not Fx to Mz"]);
}

#[test]
fn a_new_plate_that_lacks_its_parameters_is_told() {
    let mut c3d = sample();
    c3d.edit().force().set("FORCE_PLATFORM:USED", 2).unwrap();
    assert_told(&mut c3d, &["plate 2 is new, and cannot be used yet"]);
}

#[test]
fn a_new_calibration_is_told_in_the_channels_unit() {
    let mut c3d = sample();
    c3d.edit().set_item("ANALOG:SCALE", "Fz", 4).unwrap();
    c3d.take_warnings();
    c3d.edit().set_item("ANALOG:OFFSET", "Fz", 10).unwrap();
    assert_told(&mut c3d, &["Fz are now shifted by -40 N"]);
    c3d.edit().set_item("ANALOG:OFFSET", "Fz", 15).unwrap();
    assert_told(&mut c3d, &["Fz are now shifted by -20 N"]);
    c3d.edit().set_item("ANALOG:SCALE", "Fz", 4.000_01).unwrap();
    assert_told(&mut c3d, &[]);
    c3d.edit().set_item("ANALOG:SCALE", "Fz", 4.001).unwrap();
    assert_told(&mut c3d, &["Fz are now 1 times as large"]);
    c3d.edit().set_item("ANALOG:SCALE", "Fz", 0).unwrap();
    assert_told(&mut c3d, &["Fz are now 0 times as large"]);
    c3d.edit().set_item("ANALOG:SCALE", "Fz", 2).unwrap();
    assert_told(&mut c3d, &["Fz are no longer all 0"]);
}

#[test]
fn a_new_point_scale_is_told_with_what_it_scales() {
    let mut c3d = sample();
    c3d.convert(Processor::Intel, Storage::Integer).unwrap();
    let scale: f32 = c3d.get("POINT:SCALE").unwrap();
    c3d.edit().force().set("POINT:SCALE", 3.0 * scale).unwrap();
    assert_told(&mut c3d, &["every position and residual is now 3 times"]);
}

#[test]
fn float_samples_have_no_sign_to_change() {
    let mut c3d = sample();
    c3d.edit().force().set("ANALOG:FORMAT", "UNSIGNED").unwrap();
    assert_told(&mut c3d, &[]);
}

#[test]
fn a_new_unit_is_told_unless_the_values_were_converted() {
    let mut c3d = sample();
    c3d.transform(&Transform::new().length_unit(LengthUnit::Metres)).unwrap();
    assert_told(&mut c3d, &[]);
    c3d.edit().set_item("ANALOG:UNITS", "Fz", "").unwrap();
    assert_told(&mut c3d, &["Fz are now in no unit, not in N"]);
}

#[test]
fn a_new_rate_speaks_of_events_only_if_there_are_some() {
    let builder = Builder::new(100.0).points(["A"]);
    let mut c3d = builder.build(Arrays::new().points(&[[1.0; 3]; 20])).unwrap();
    c3d.edit().force().set("POINT:RATE", 50).unwrap();
    assert_eq!(c3d.take_warnings()[0].message(), "the frame rate is now 50 Hz, not 100");
}

#[test]
fn events_that_stay_while_rebuilt_frames_move_are_told_as_moved() {
    let original = sample();
    let samples = original.read().unwrap();
    let mut c3d = Builder::like(&original).first_frame(11).build(&samples).unwrap();
    assert_told(&mut c3d, &["moved among the samples"]);
}

#[test]
fn an_event_that_moves_away_from_time_zero_is_told() {
    let builder = Builder::new(100.0).points(["A"]).events([Event::new(0.0, "Go")]);
    let mut c3d = builder.build(Arrays::new().points(&[[1.0; 3]; 20])).unwrap();
    c3d.edit().set("EVENT:TIMES", [[0.0, 0.05]]).unwrap();
    assert_told(&mut c3d, &["by 5 frames"]);
}

#[test]
fn a_scale_that_becomes_nan_is_told() {
    let mut c3d = with_floats_changed("ANALOG:SCALE", |scales| scales[2] = f32::NAN);
    assert_told(&mut c3d, &["Fz are now NaN times"]);
}

#[test]
fn the_corners_of_a_long_plate_may_be_rounded_more() {
    let corners = "FORCE_PLATFORM:CORNERS";
    let mut c3d = with_floats_changed(corners, |all| all.iter_mut().for_each(|x| *x *= 5.0));
    c3d.take_warnings();
    let mut floats: Vec<f32> = c3d.get(corners).unwrap();
    floats[2] += 0.02;
    c3d.edit().set(corners, floats).unwrap();
    assert_told(&mut c3d, &[]);
}

#[test]
fn an_unusable_plate_that_loses_all_its_channels_reads_none() {
    let mut c3d = sample();
    c3d.edit().set("FORCE_PLATFORM:CHANNEL", [1, 0, 0, 0, 0, 0]).unwrap();
    c3d.take_warnings();
    c3d.edit().set("FORCE_PLATFORM:CHANNEL", [0; 6]).unwrap();
    assert_told(&mut c3d, &["now reads none, not Fx"]);
}

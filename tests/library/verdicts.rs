//! A step is clean only on evidence from both the markers and the plate.

use nom_c3d::data::PointInfo;
use nom_c3d::export::{Axis, Content, Export, Format, OpenSim};
use nom_c3d::{Arrays, Builder, C3d, Code, Severity};

use crate::stances::{
    move_corners, moved, scale_load, step, step_of, with_plate_moved, with_second_plate,
};
use crate::support::{codes, reopened, sample};

const CLEAN: &str = "clean";
const OFF_PLATE: &str = "partly off the plate";
const NOT_CHECKED: &str = "not checked";
const RIGHT_FOOT: [&str; 2] = ["RHEE", "RTOE"];

/// What the first contact says after its foot. A step that is off the plate must have its warning.
#[track_caller]
fn verdict(c3d: &C3d<'_>) -> String {
    let (contact, said) = step_of(c3d);
    let verdict = contact.to_string().split_once("right foot, ").unwrap().1.to_owned();
    assert_eq!(said.contains("[foot-off-plate]"), verdict == OFF_PLATE, "{said}");
    verdict
}

#[track_caller]
fn assert_not_checked(c3d: &C3d<'_>, reason: &str) {
    assert_eq!(verdict(c3d), NOT_CHECKED);
    let said = step_of(c3d).0.why_not_checked().unwrap();
    assert!(said.contains(reason), "{said}");
}

fn toe_inside_the_edge(millimetres: f32) -> C3d<'static> {
    with_plate_moved(millimetres - 200.0, 0.0)
}

fn end_load_at(c3d: &mut C3d<'_>, end: f32) {
    scale_load(c3d, |time| ((end - time) / 0.05).clamp(0.0, 1.0));
}

/// The trial three times as fast, so that the stance lasts 0.2 s. The foot slides by 70 mm in that
/// time, so no marker is ever still.
fn as_a_run(mut walk: C3d<'_>) -> C3d<'static> {
    for label in RIGHT_FOOT {
        moved(&mut walk, label, |frame, [x, y, z]| [x + 1.2 * (frame as f32 - 100.0), y, z]);
    }
    let samples = walk.read().unwrap();
    let mut run = Builder::new(300.0)
        .points(walk.points())
        .channels(1500.0, walk.channels())
        .build(Arrays::new().points(samples.points().positions()).analog(samples.analog().values()))
        .unwrap();
    run.edit().set("FORCE_PLATFORM:USED", 1).unwrap();
    run.edit().set("FORCE_PLATFORM:TYPE", [2]).unwrap();
    run.edit().set("FORCE_PLATFORM:CHANNEL", [1, 2, 3, 4, 5, 6]).unwrap();
    for key in ["FORCE_PLATFORM:CORNERS", "FORCE_PLATFORM:ORIGIN"] {
        run.edit().set(key, &walk.get::<Vec<f32>>(key).unwrap()[..]).unwrap();
    }
    reopened(&run)
}

#[test]
fn a_load_that_ends_early_at_the_edge_is_half_a_step() {
    for millimetres in [-30.0, 4.0, 28.0, 60.0] {
        let mut c3d = toe_inside_the_edge(millimetres);
        assert_eq!(verdict(&c3d), CLEAN, "{millimetres} mm, with the whole load");
        end_load_at(&mut c3d, 1.15);
        assert_eq!(verdict(&c3d), OFF_PLATE, "{millimetres} mm");
    }
}

#[test]
fn a_load_that_starts_late_at_the_edge_is_half_a_step() {
    let mut c3d = with_plate_moved(230.0, 0.0);
    assert_eq!(verdict(&c3d), CLEAN);
    scale_load(&mut c3d, |time| f32::from(time > 0.85));
    assert_eq!(verdict(&c3d), OFF_PLATE);
}

#[test]
fn a_load_that_ends_early_in_the_middle_of_the_plate_is_not_clean() {
    let mut c3d = sample();
    end_load_at(&mut c3d, 1.1);
    assert_not_checked(&c3d, "without a load");
}

#[test]
fn a_foot_along_the_side_of_the_plate_is_not_clean() {
    let verdicts = [150.0, 185.0, 195.0].map(|y| verdict(&with_plate_moved(0.0, y)));
    assert_eq!(verdicts, [CLEAN, NOT_CHECKED, OFF_PLATE]);
}

#[test]
fn a_run_is_judged_though_no_marker_is_still() {
    assert_eq!(verdict(&as_a_run(sample())), CLEAN);
    assert_eq!(verdict(&as_a_run(with_plate_moved(300.0, 0.0))), OFF_PLATE);
    let mut half = toe_inside_the_edge(20.0);
    end_load_at(&mut half, 1.05);
    assert_eq!(verdict(&as_a_run(half)), OFF_PLATE);
}

#[test]
fn a_raised_heel_may_be_beside_the_plate_but_the_ball_of_the_foot_may_not() {
    for (rear_edge, wanted) in [(110.0, CLEAN), (190.0, OFF_PLATE), (230.0, OFF_PLATE)] {
        let mut c3d = with_plate_moved(200.0 + rear_edge, 0.0);
        moved(&mut c3d, "RHEE", |_, [x, y, z]| [x, y, z + 80.0]);
        assert_eq!(verdict(&c3d), wanted, "the edge at {rear_edge}");
    }
}

#[test]
fn without_evidence_a_step_is_not_checked() {
    let mut cut_at_the_edge = toe_inside_the_edge(20.0);
    cut_at_the_edge.crop(..=110).unwrap();
    assert_not_checked(&cut_at_the_edge, "only part of the step");

    let mut hidden_lift = sample();
    moved(&mut hidden_lift, "RTOE", |frame, at| if frame > 120 { [f32::NAN; 3] } else { at });
    assert_not_checked(&hidden_lift, "has a gap");

    let mut lost_samples = toe_inside_the_edge(20.0);
    scale_load(&mut lost_samples, |time| if time > 1.0 { f32::NAN } else { 1.0 });
    assert_not_checked(&lost_samples, "samples are missing");
}

/// The trial with a new marker 40 mm beside the marker `label`.
fn with_neighbour_of(mut c3d: C3d<'static>, label: &str, neighbour: &str) -> C3d<'static> {
    let samples = c3d.read().unwrap();
    let beside: Vec<_> =
        samples.points().trajectory(label).unwrap().map(|[x, y, z]| [x, y - 40.0, z]).collect();
    c3d.add_point(PointInfo::new(neighbour), &beside).unwrap();
    c3d
}

#[test]
fn two_markers_at_one_end_of_the_foot_do_not_stand_in_for_the_other_end() {
    let mut heel_off_the_plate = with_neighbour_of(with_plate_moved(290.0, 0.0), "RTOE", "RMT5");
    assert_eq!(verdict(&heel_off_the_plate), OFF_PLATE);
    moved(&mut heel_off_the_plate, "RHEE", |_, _| [f32::NAN; 3]);
    assert_not_checked(&heel_off_the_plate, "has a gap");

    let mut hidden_toe = with_neighbour_of(sample(), "RHEE", "RANK");
    moved(&mut hidden_toe, "RTOE", |frame, at| if frame > 80 { [f32::NAN; 3] } else { at });
    assert_not_checked(&hidden_toe, "has a gap");
}

#[test]
fn no_step_on_a_treadmill_is_judged_however_little_of_it_is_recorded() {
    let mut on_a_belt = sample();
    for label in RIGHT_FOOT {
        moved(&mut on_a_belt, label, |frame, [x, y, z]| [x - 3.3 * (frame as f32 - 100.0), y, z]);
    }
    assert_not_checked(&on_a_belt, "treadmill");

    let mut starts_in_a_step = on_a_belt.clone();
    starts_in_a_step.append(&on_a_belt).unwrap();
    starts_in_a_step.append(&on_a_belt).unwrap();
    starts_in_a_step.crop(100..).unwrap();
    assert_not_checked(&starts_in_a_step, "treadmill");
}

#[test]
fn a_stair_may_reach_beyond_its_plate() {
    let mut c3d = with_plate_moved(-300.0, 0.0);
    for label in RIGHT_FOOT {
        moved(&mut c3d, label, |_, [x, y, z]| [x, y, z + 170.0]);
    }
    assert_not_checked(&c3d, "stair");
}

#[test]
fn a_runner_has_time_to_lift_the_foot() {
    // The run's load lasts 0.2 s, and its toe stays for another 0.05 s.
    let mut walk = toe_inside_the_edge(40.0);
    let toe = walk.read().unwrap().points().trajectory("RTOE").unwrap().nth(125).unwrap();
    moved(&mut walk, "RTOE", |frame, at| if (125..143).contains(&frame) { toe } else { at });
    assert_eq!(verdict(&as_a_run(walk)), CLEAN);
}

#[test]
fn a_recording_may_end_during_a_clean_step() {
    let mut c3d = sample();
    c3d.crop(..=110).unwrap();
    assert_eq!(verdict(&c3d), CLEAN);
}

#[test]
fn a_centre_of_pressure_beside_the_foot_is_a_warning_everywhere() {
    let mut c3d = sample();
    move_corners(&mut c3d, [0.0, 35.0, 0.0]);
    assert_eq!(verdict(&c3d), CLEAN);

    move_corners(&mut c3d, [0.0, 48.0, 0.0]);
    let (contact, said) = step_of(&c3d);
    assert_eq!(contact.is_clean(), Some(false));
    for words in ["83 mm", "FORCE_PLATFORM:ORIGIN", "FORCE_PLATFORM:CORNERS"] {
        assert!(said.contains(words), "{said}");
    }
    assert_eq!(codes(&c3d), [Code::PressureBesideFoot]);
    let exported = Export::new(&c3d, Content::Forces).write_to(Format::Npy, Vec::new()).unwrap();
    assert_eq!(exported, c3d.check().unwrap());
}

#[test]
fn an_origin_of_the_wrong_sign_is_one_note_unless_the_feet_contradict_it() {
    let mut c3d = with_second_plate(sample(), {
        let mut unloaded = with_plate_moved(600.0, 0.0);
        scale_load(&mut unloaded, |_| 0.0);
        unloaded
    });
    c3d.edit().set("FORCE_PLATFORM:ORIGIN", [0.0, 0.0, 40.0, 0.0, 0.0, 40.0]).unwrap();
    let found = c3d.check().unwrap();
    assert_eq!(found.iter().map(|one| one.severity()).collect::<Vec<_>>(), [Severity::Note]);
    assert_eq!(step_of(&c3d).1.matches("[plate-origin]").count(), 1);

    c3d.edit().set("FORCE_PLATFORM:ORIGIN", [0.0, 90.0, 40.0, 0.0, 0.0, 40.0]).unwrap();
    assert!(step_of(&c3d).1.contains("ORIGIN, whose sign was corrected,"));
}

#[test]
fn the_steps_of_a_stair_do_not_overlap() {
    let mut above = sample();
    move_corners(&mut above, [250.0, 0.0, 170.0]);
    assert!(!codes(&with_second_plate(sample(), above)).contains(&Code::PlatesOverlap));
}

#[test]
fn the_points_of_a_segment_are_no_toes() {
    for labels in [["RTOO", "RTOA"], ["RTOES_CGMO", "RTOES_CGMA"], ["RToe_X", "RToe_Y"]] {
        let mut c3d = sample();
        for label in labels {
            c3d.add_point(PointInfo::new(label), &[[520.0, -100.0, 20.0]; 200]).unwrap();
        }
        assert_eq!(verdict(&c3d), CLEAN, "{labels:?}");
    }
}

#[test]
fn markers_that_are_given_are_judged_whatever_their_names() {
    let mut c3d = toe_inside_the_edge(20.0);
    c3d.transform(&nom_c3d::Transform::new().rename([("RHEE", "a"), ("RTOE", "b")])).unwrap();
    let is_clean = |c3d: &C3d<'_>| {
        step(OpenSim::new(c3d, Axis::Z).feet(["LHEE", "LTOE"], ["b", "a"])).0.is_clean()
    };
    assert_eq!(is_clean(&c3d), Some(true));
    end_load_at(&mut c3d, 1.1);
    assert_eq!(is_clean(&c3d), Some(false));
}

#[test]
fn check_names_the_channels_whose_samples_are_no_numbers() {
    let mut c3d = sample();
    c3d.edit().set("FORCE_PLATFORM:USED", 0).unwrap();
    let values: Vec<_> = (0..1000).map(|index| if index < 130 { 0.0 } else { f32::NAN }).collect();
    c3d.overwrite_channel("EMG", &values).unwrap();
    let found = c3d.check().unwrap();
    let missing = found.iter().find(|one| one.code() == Code::SamplesMissing).unwrap();
    assert!(missing.message().ends_with("not a number: EMG (870 of 1000)"), "{missing}");
}

#[cfg(feature = "plot")]
#[test]
fn the_sheet_shows_each_contact_with_the_verdict_of_the_whole_trial() {
    use nom_c3d::export::Plot;

    let drawn = |plot: Plot<'_>| {
        let mut svg = Vec::new();
        plot.write_to(&mut svg).unwrap();
        String::from_utf8(svg).unwrap()
    };
    let mut c3d = toe_inside_the_edge(20.0);
    end_load_at(&mut c3d, 1.1);
    let line = format!("A: {}", step_of(&c3d).0);
    assert!(line.ends_with(OFF_PLATE) && drawn(Plot::new(&c3d)).contains(&line));
    assert!(drawn(Plot::new(&c3d).frames(80..=90)).contains(&line));
    assert!(drawn(Plot::new(&c3d).frames(150..)).contains("No plate is loaded"));
    let swapped = OpenSim::new(&c3d, Axis::Z).feet(RIGHT_FOOT, ["LHEE", "LTOE"]);
    assert!(drawn(Plot::new(&c3d).contacts_as(&swapped)).contains("left foot"));

    // A doubtful step is drawn, however many clean steps come before it.
    let mut long = toe_inside_the_edge(20.0);
    for _ in 0..13 {
        long.append(&toe_inside_the_edge(20.0)).unwrap();
    }
    long.append(&c3d).unwrap();
    let sheet = drawn(Plot::new(&long));
    assert!(sheet.contains("L: plate 1, 28.7") && sheet.contains("3 other contacts"));
}

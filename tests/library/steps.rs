//! Whether a step was clean, and what else can make a load wrong.

use nom_c3d::export::{Axis, Content, Export, Format, OpenSim};
use nom_c3d::trial::Foot;
use nom_c3d::{Arrays, C3d, Code, Transform};

use crate::assert_warned;
use crate::stances::{moved, on_two_plates, step, step_of};
use crate::support::sample;

const FZ: usize = 2;

/// The sample, whose plate pushes with `newtons` more.
fn with_offset(newtons: f32) -> C3d<'static> {
    let mut c3d = sample();
    let values = c3d.select().channels([FZ]).read().unwrap();
    let values: Vec<_> = values.analog().values().iter().map(|value| value - newtons).collect();
    c3d.overwrite_channel(FZ, &values).unwrap();
    c3d.with_force(|c3d| c3d.edit().set("FORCE_PLATFORM:ZERO", [1, 10])).unwrap();
    c3d
}

fn heel_behind_the_plate(millimetres: f32) -> C3d<'static> {
    let mut c3d = sample();
    let edge = c3d.force_plates()[0]
        .as_ref()
        .unwrap()
        .corners()
        .map(|corner| corner[0])
        .into_iter()
        .fold(f64::MAX, f64::min);
    moved(&mut c3d, "RHEE", |_, [x, y, z]| [x + edge as f32 - millimetres, y, z]);
    c3d
}

#[test]
fn a_heel_beside_the_plate_is_said_and_the_load_stays() {
    let (contact, said) = step_of(&heel_behind_the_plate(35.0));
    assert!(
        contact.to_string().ends_with("right foot, clean") && !said.contains("foot-"),
        "{said}"
    );

    let (contact, said) = step_of(&heel_behind_the_plate(60.0));
    assert_eq!((contact.foot(), contact.is_clean()), (Foot::Right, Some(false)));
    assert!(contact.off_plate().unwrap().end > 1.25);
    assert!(said.contains("plate 1, 0.7") && said.contains("[foot-off-plate]"), "{said}");
}

#[test]
fn a_neighbouring_plate_takes_the_rest() {
    let mut c3d = heel_behind_the_plate(60.0);
    let mut second = sample();
    second.remove_points(0..7).unwrap();
    let mut corners: Vec<f32> = second.get("FORCE_PLATFORM:CORNERS").unwrap();
    for x in corners.iter_mut().step_by(3) {
        *x -= 100.0;
    }
    second.edit().set("FORCE_PLATFORM:CORNERS", &corners[..]).unwrap();
    second.transform(&Transform::new().add_prefix("second_")).unwrap();
    c3d.merge(&second).unwrap();
    assert_eq!(step_of(&c3d).0.is_clean(), Some(true));
}

#[test]
fn a_plate_that_is_not_chosen_counts_as_floor() {
    let c3d = on_two_plates();
    let export = OpenSim::new(&c3d, Axis::Z);
    let verdicts = |export: OpenSim<'_>| {
        let contacts = export.contacts().unwrap();
        contacts.iter().map(|contact| (contact.plate(), contact.is_clean())).collect::<Vec<_>>()
    };
    assert_eq!(verdicts(export.clone()), [(1, Some(true)), (2, Some(true))]);
    assert_eq!(verdicts(export.clone().plates([1])), [(1, Some(false))]);
    assert_eq!(verdicts(export.plates([2])), [(2, Some(false))]);
}

#[test]
fn a_second_foot_on_the_plate_is_said_with_its_time() {
    let mut c3d = sample();
    for (label, x) in [("LHEE", -60.0), ("LTOE", 140.0)] {
        moved(&mut c3d, label, |frame, old| if frame < 110 { old } else { [x, 20.0, 40.0] });
    }
    let (contact, said) = step_of(&c3d);
    assert_eq!((contact.foot(), contact.is_clean()), (Foot::Right, Some(false)));
    assert!((contact.second_foot().unwrap().start - 1.1).abs() < 0.011);
    assert!(said.contains("from 1.1") && said.contains("[foot-unknown]"), "{said}");
}

#[test]
fn feet_are_known_by_many_names_or_the_options_are_named() {
    let named = |[left_heel, left_toe, right_heel, right_toe]: [&str; 4]| {
        let mut c3d = sample();
        let labels =
            [("LHEE", left_heel), ("LTOE", left_toe), ("RHEE", right_heel), ("RTOE", right_toe)];
        c3d.transform(&Transform::new().rename(labels)).unwrap();
        step_of(&c3d)
    };
    for labels in [["LCA", "LLA_TOE", "RCA", "RLA_TOE"], ["LCalL", "LToeL", "RCalL", "RToeL"]] {
        assert!(named(labels).0.to_string().ends_with("right foot, clean"), "{labels:?}");
    }
    for toe in ["IMH", "IIT", "PHAL2", "5TH"] {
        let contact = named(["LTalon", &format!("L{toe}"), "RTalon", &format!("R{toe}")]).0;
        assert_eq!(contact.is_clean(), Some(true), "{toe}");
    }
    assert_eq!(named(["LANK", "LTOE", "RANK", "RTOE"]).0.is_clean(), None);
    assert!(named(["a", "b", "c", "d"]).1.contains("Some(FootMarkers)"));
}

#[test]
fn a_plate_that_rests_above_the_threshold_is_said() {
    let c3d = with_offset(25.0);
    assert!(step_of(&c3d).1.contains("Some(RemoveBaseline)"));
    let export = OpenSim::new(&c3d, Axis::Z);
    for export in [export.clone().remove_baseline(), export.force_threshold(45.0)] {
        let (contact, said) = step(export);
        assert!(
            contact.times() == step_of(&sample()).0.times() && !said.contains("baseline"),
            "{said}"
        );
    }
}

#[test]
fn the_advice_for_an_offset_works_without_baseline_frames() {
    let mut c3d = with_offset(25.0);
    c3d.edit().set("FORCE_PLATFORM:ZERO", [0, 0]).unwrap();
    let said = step_of(&c3d).1;
    assert!(said.contains("threshold to 30 N [plate-baseline] Some(ForceThreshold)"), "{said}");
    assert!(!said.contains("RemoveBaseline"), "{said}");
    let (contact, said) = step(OpenSim::new(&c3d, Axis::Z).force_threshold(30.0));
    assert!(contact.is_clean() == Some(true) && !said.contains("baseline"), "{said}");
}

#[test]
fn a_step_on_a_plate_with_an_offset_is_not_clean() {
    for newtons in [25.0, -80.0, -200.0] {
        let c3d = with_offset(newtons);
        let (contact, said) = step_of(&c3d);
        assert_eq!(contact.why_not_checked(), Some("the plate does not read zero at rest"));
        assert!(said.contains("; remove the baseline [plate-baseline]"), "{said}");
        let (contact, said) = step(OpenSim::new(&c3d, Axis::Z).remove_baseline());
        assert!(contact.is_clean() == Some(true) && !said.contains("baseline"), "{said}");
    }
    assert_eq!(step_of(&with_offset(-10.0)).0.is_clean(), Some(true));

    let mut c3d = with_offset(-80.0);
    c3d.edit().set("FORCE_PLATFORM:ZERO", [0, 0]).unwrap();
    let said = step_of(&c3d).1;
    assert!(said.contains("plate 1 (-80 N)") && said.contains("set FORCE_PLATFORM:ZERO"), "{said}");
}

#[test]
fn a_light_load_is_no_baseline() {
    let mut c3d = with_offset(60.0);
    assert!(!step(OpenSim::new(&c3d, Axis::Z).remove_baseline()).1.contains("no baseline"));
    moved(&mut c3d, "RTOE", |_, _| [100.0, -100.0, 30.0]);
    assert!(step(OpenSim::new(&c3d, Axis::Z).remove_baseline()).1.contains("loaded with 60 N"));
}

#[test]
fn markers_in_the_wrong_unit_are_said_by_all_that_relies_on_them() {
    let mut c3d = sample();
    let samples = c3d.read().unwrap();
    let metres: Vec<_> =
        samples.points().positions().iter().map(|at| at.map(|part| part / 1000.0)).collect();
    c3d.overwrite(Arrays::new().points(&metres)).unwrap();
    let said = step_of(&c3d).1;
    assert!(said.contains("[marker-size]") && !said.contains("no foot's markers"), "{said}");
    let said = Export::new(&c3d, Content::Points).write_to(Format::Trc, Vec::new()).unwrap();
    assert!(said.iter().any(|found| found.code() == Code::MarkerSize));
    c3d.with_force(|c3d| c3d.transform(&Transform::new().y_up(Axis::Z))).unwrap();
    assert_warned(&mut c3d, Code::MarkerSize, "another unit");
}

#[test]
fn each_option_reaches_the_files() {
    let mut c3d = sample();
    moved(&mut c3d, "SACR", |frame, old| if frame == 0 { [0.0; 3] } else { old });
    let folder = tempfile::tempdir().unwrap();
    let written = |export: OpenSim<'_>| {
        let files = export.save(&folder, "walk").unwrap();
        files.paths().iter().map(|path| std::fs::read_to_string(path).unwrap()).collect::<Vec<_>>()
    };
    let plain = || OpenSim::new(&c3d, Axis::Z);
    let before = written(plain());
    for (export, changed) in [
        (plain().forward(Axis::Y), [true, true, false]),
        (plain().zeros_as_gaps(), [true, false, false]),
        (plain().reverse_forces(), [false, true, false]),
        (plain().bodies("a", "b"), [false, false, true]),
    ] {
        let after = written(export);
        assert_eq!([0, 1, 2].map(|file| after[file] != before[file]), changed);
    }
}

//! A study for OpenSim in one command, and the flags that its warnings name.

use crate::Desk;
use crate::support::{SAMPLE, sample};

/// The exit status, the standard output and the standard error.
fn outcome(desk: &Desk, line: &str) -> (Option<i32>, String, String) {
    let output = desk.command(line).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap().replace('\\', "/");
    (output.status.code(), text(output.stdout), text(output.stderr))
}

#[test]
fn subfolders_are_mirrored_and_a_failure_stops_no_other_file() {
    let desk = Desk::new();
    std::fs::create_dir_all(desk.path("study/anna")).unwrap();
    desk.write("study/anna/walk.1.c3d", SAMPLE);
    desk.write("study/broken.c3d", b"no trial");
    desk.write("study/walk.c3d", SAMPLE);
    let (status, out, errors) = outcome(&desk, "opensim study walk.c3d -o all");
    assert_eq!(status, Some(1));
    assert!(out.starts_with("study/anna/walk.1.c3d: plate 1, 0.704"), "{out}");
    assert!(out.ends_with("4 files: 2 done, 2 failed\n"), "{out}");
    assert!(errors.contains("error: study/broken.c3d"), "{errors}");
    assert!(errors.contains("error: walk.c3d: would land on all/walk.trc"), "{errors}");

    assert!(desk.ok("opensim walk.c3d -o one").starts_with("plate 1, 0.704"));
    assert_eq!(desk.read("all/anna/walk.1_grf.mot"), desk.read("one/walk_grf.mot"));
    assert_eq!(desk.read("all/walk.trc"), desk.read("one/walk.trc"));
}

#[test]
fn overlapping_plates_name_the_flag_that_chooses() {
    let desk = Desk::new();
    desk.ok("drop-points walk.c3d SACR LKNE LHEE LTOE RKNE RHEE RTOE -o plate.c3d");
    let mut twin = nom_c3d::C3d::open(desk.path("plate.c3d")).unwrap();
    twin.transform(&nom_c3d::Transform::new().add_prefix("twin_")).unwrap();
    let mut both = sample();
    both.merge(&twin).unwrap();
    both.save(desk.path("twins.c3d")).unwrap();

    assert!(outcome(&desk, "opensim twins.c3d -o out").2.contains("(--plates) [plates-overlap]"));
    assert!(outcome(&desk, "check twins.c3d").1.contains("--plates"));
    let (_, out, errors) = outcome(&desk, "opensim twins.c3d --plates 2 -o out");
    assert!(out.starts_with("plate 2, ") && !errors.contains("overlap"), "{out}{errors}");
    let (status, _, errors) = outcome(&desk, "opensim twins.c3d --plates 1,3 -o none");
    assert!(status == Some(1) && errors.contains("twins.c3d: there is no force plate 3"));
    assert!(!desk.path("none").exists());

    desk.ok("plot twins.c3d --plates 2 -o twins.svg");
    assert!(String::from_utf8(desk.read("twins.svg")).unwrap().contains("A: plate 2, "));
}

#[test]
fn other_warnings_name_their_flags_and_channels() {
    let desk = Desk::new();
    let mut c3d = sample();
    let forces = c3d.read().unwrap();
    let offset: Vec<_> = forces.analog().channel("Fz").unwrap().map(|force| force - 25.0).collect();
    c3d.overwrite_channel("Fz", &offset).unwrap();
    c3d.overwrite_channel("EMG", &[f32::NAN; 1000]).unwrap();
    c3d.remove_points(["LHEE", "RHEE", "RTOE"]).unwrap();
    c3d.save(desk.path("odd.c3d")).unwrap();

    let errors = outcome(&desk, "opensim odd.c3d -o out").2;
    assert!(errors.contains("(--remove-baseline)"), "{errors}");
    assert!(errors.contains("(--left and --right)"), "{errors}");
    assert!(desk.ok("info odd.c3d").contains("not a number: EMG (1000 of 1000)"));
    let errors = outcome(&desk, "export walk.c3d points --strip-prefix -o walk.csv").2;
    assert!(errors.contains("[prefix-unknown]"), "{errors}");
}

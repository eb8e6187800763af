//! `anonymise` over a study: the pseudonyms, the key, and the names in paths.

use nom_c3d::data::PointInfo;
use nom_c3d::{Arrays, Builder};

use crate::Desk;

/// Writes a trial in which each subject has so many markers.
fn write_trial(desk: &Desk, path: &str, subjects: &[(&str, usize)]) {
    let mut points = Vec::new();
    for (name, markers) in subjects {
        points.extend((0..*markers).map(|marker| PointInfo::new(format!("{name}:M{marker}"))));
    }
    let positions = vec![[1.0; 3]; points.len()];
    let arrays = Arrays::new().points(&positions);
    let mut c3d = Builder::new(100.0).points(points).build(arrays).unwrap();
    let names: Vec<_> = subjects.iter().map(|(name, _)| *name).collect();
    c3d.edit().set("SUBJECTS:NAMES", &names[..]).unwrap();
    c3d.edit().set("LAB:PROTOCOL", "barefoot").unwrap();
    std::fs::create_dir_all(desk.path(path).parent().unwrap()).unwrap();
    c3d.save(desk.path(path)).unwrap();
}

fn names_in(desk: &Desk, path: &str) -> String {
    desk.ok(&format!("get {path} SUBJECTS:NAMES")).trim().replace('\n', " ")
}

fn study() -> Desk {
    let desk = Desk::new();
    write_trial(&desk, "study/Quimby/alone.c3d", &[("Quimby", 4)]);
    write_trial(&desk, "study/Quimby/P7-quimbyGait05.c3d", &[("Crutch", 2), ("Quimby", 4)]);
    write_trial(&desk, "study/Zorvath/other.c3d", &[("Zorvath", 4)]);
    desk
}

#[test]
fn the_main_subject_has_the_given_name_in_every_file() {
    let desk = study();
    assert!(!desk.run("anonymise study/Quimby --as S01 --out-dir a", 0).1.contains("names-merged"));
    assert_eq!(names_in(&desk, "a/alone.c3d"), "S01");
    assert_eq!(names_in(&desk, "a/P7-quimbyGait05.c3d"), "S01_2 S01");

    assert!(desk.run("anonymise study --as S01 --out-dir b", 0).1.contains("[names-merged]"));
    assert_eq!(names_in(&desk, "b/Zorvath/other.c3d"), "S01");
}

#[test]
fn different_people_get_different_pseudonyms_whatever_the_order() {
    let desk = study();
    desk.ok("anonymise study/Quimby study/Zorvath --out-dir a");
    desk.ok("anonymise study/Zorvath study/Quimby --out-dir b");
    for file in ["alone.c3d", "other.c3d", "P7-quimbyGait05.c3d"] {
        assert!(desk.read(&format!("a/{file}")) == desk.read(&format!("b/{file}")));
    }
    let patient = names_in(&desk, "a/alone.c3d");
    assert_ne!(patient, names_in(&desk, "a/other.c3d"));
    assert!(names_in(&desk, "a/P7-quimbyGait05.c3d").ends_with(&patient));

    desk.ok("anonymise study/Zorvath --out-dir c");
    assert_eq!(names_in(&desk, "c/other.c3d"), "Subject");
}

/// These bytes are a stored format.
#[test]
fn the_key_keeps_the_pseudonyms_for_later_runs() {
    let desk = study();
    desk.ok("anonymise study/Zorvath --key key.csv --dry-run");
    assert!(!desk.path("key.csv").exists());
    desk.ok("anonymise study/Zorvath --key key.csv --as S07 --out-dir a");
    assert_eq!(desk.read("key.csv"), b"name,pseudonym\nZorvath,S07\n");

    desk.ok("anonymise study --key key.csv --out-dir b");
    assert_eq!(names_in(&desk, "b/Zorvath/other.c3d"), "S07");
    assert_eq!(
        desk.read("key.csv"),
        b"name,pseudonym\nZorvath,S07\nCrutch,Subject1\nQuimby,Subject2\n"
    );
    #[cfg(unix)]
    assert!(desk.shell("ls -l key.csv").stdout.starts_with(b"-rw-------"));
}

#[test]
fn a_key_from_a_spreadsheet_is_read_and_keeps_its_notes() {
    let desk = study();
    desk.write("key.csv", b"\xef\xbb\xbfName;Pseudonym;Visit\r\nQUIMBY;P1;May\r\n");
    desk.ok("anonymise study --key key.csv --out-dir a");
    assert_eq!(names_in(&desk, "a/Quimby/alone.c3d"), "P1");
    assert!(String::from_utf8(desk.read("key.csv")).unwrap().contains("QUIMBY,P1,May\n"));
}

#[test]
fn a_key_that_is_wrong_or_would_be_published_stops_the_run_before_any_trial() {
    let desk = study();
    desk.refused("anonymise study --key out/./key.csv --out-dir out", "must not be inside");
    for (key, cause) in [
        ("frame,x\n1,2\n", "no table of pseudonyms"),
        ("name,pseudonym\nQuimby,A\nquimby,B\n", "line 3"),
        ("name,pseudonym\nQuimby\n", "line 2"),
    ] {
        desk.write("key.csv", key.as_bytes());
        desk.refused("anonymise study --key key.csv --out-dir out", cause);
        assert_eq!(desk.read("key.csv"), key.as_bytes());
    }
    assert!(!desk.path("out").exists());
}

#[test]
fn names_in_paths_and_side_files_are_warned_of() {
    let desk = study();
    desk.write("study/Quimby/alone.Trial.enf", b"[TRIAL_INFO]\nSUBJECTS=Quimby\n");
    desk.write("study/Quimby/Quimby.vsk", b"");
    let said = desk.run("anonymise study --out-dir out", 0).1;
    for words in ["folder Quimby", "file name P7-quimbyGait05.c3d", "Quimby.vsk, alone.Trial.enf"] {
        assert_eq!(said.matches(words).count(), 1, "{words}: {said}");
    }
}

#[test]
fn renamed_paths_hold_pseudonyms_and_a_clash_is_refused() {
    let desk = study();
    assert_eq!(desk.run("anonymise study --rename-paths --out-dir a", 0).1, "");
    assert_eq!(names_in(&desk, "a/Subject2/P7-Subject2Gait05.c3d"), "Subject1 Subject2");

    write_trial(&desk, "study/Zorvath/alone.c3d", &[("Zorvath", 5)]);
    let said = desk.run("anonymise study --as S01 --rename-paths --out-dir b", 1).1;
    assert!(said.contains("another file of this run"), "{said}");
    assert_eq!(desk.ok("get b/S01/alone.c3d POINT:USED"), "4\n");
    desk.run("anonymise study --rename-paths --in-place", 2);
}

#[test]
fn what_is_kept_is_listed_once_with_its_count() {
    let listed = study().ok("anonymise study --dry-run");
    assert_eq!(listed.matches("barefoot").count(), 1);
    assert!(listed.contains("LAB:PROTOCOL: \"barefoot\" (in 3 files)"), "{listed}");
}

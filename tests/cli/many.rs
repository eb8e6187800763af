//! Commands over files and folders.

use crate::Desk;
use crate::support::SAMPLE;

fn study() -> Desk {
    let desk = Desk::new();
    for folder in ["study/a", "study/b"] {
        std::fs::create_dir_all(desk.path(folder)).unwrap();
        desk.write(&format!("{folder}/walk.c3d"), SAMPLE);
    }
    desk.write("lab.toml", b"[SUBJECT]\nMASS = 80");
    desk
}

#[test]
fn a_bad_file_stops_no_other_and_subfolders_are_mirrored() {
    let desk = study();
    desk.write("study/a/bad.c3d", b"no");
    let (done, failed) = desk.run("apply study --from lab.toml --out-dir study/fixed", 1);
    assert_eq!(
        done.replace('\\', "/"),
        "study/a/walk.c3d: changed SUBJECT:MASS\nstudy/b/walk.c3d: changed SUBJECT:MASS\n3 files: \
         2 done, 1 failed\n"
    );
    assert!(failed.contains("bad.c3d") && desk.read("study/b/walk.c3d") == SAMPLE);
    assert_eq!(desk.ok("get study/fixed/b/walk.c3d SUBJECT:MASS"), "80\n");
    assert!(
        desk.run("repair study --out-dir study/fixed", 1)
            .0
            .ends_with("3 files: 2 done, 1 failed\n")
    );
}

#[test]
fn two_inputs_never_land_on_one_output() {
    let desk = study();
    assert!(
        desk.run("convert study/a study/b --processor dec --out-dir out", 1)
            .1
            .contains("another file of this run")
    );
    assert!(
        desk.run("convert walk.c3d study/a --out-dir study/a", 1)
            .1
            .contains("another file of this run")
    );
    assert!(
        desk.ok("anonymize study study/a/walk.c3d --in-place")
            .ends_with("2 files: 2 done, 0 failed\n")
    );
    desk.run("repair study -o one.c3d", 2);
    desk.run("repair study", 2);
}

#[test]
fn a_dry_run_lists_as_diff_does_and_saves_nothing() {
    let desk = study();
    assert_eq!(
        desk.ok("apply walk.c3d --from lab.toml --dry-run --in-place"),
        "SUBJECT:MASS: changed from 70 to 80\n"
    );
    assert!(desk.read("walk.c3d") == SAMPLE);
    desk.ok("set walk.c3d SUBJECT:NAME Lindgren -o Lindgren.c3d");
    assert!(desk.run("anonymise Lindgren.c3d --dry-run", 0).1.contains("holds a subject's name"));
}

#[test]
fn a_refusal_names_its_file_once_and_the_way_out() {
    let desk = study();
    desk.write("rate.toml", b"[POINT]\nRATE = 50");
    let said = desk.run("apply walk.c3d --from rate.toml --in-place", 1).1;
    assert!(said.starts_with("error: walk.c3d: POINT:RATE: is locked"), "{said}");
    assert!(said.ends_with("(--force)\n"), "{said}");
}

#[test]
fn anonymise_warns_of_a_name_in_the_output_too() {
    let desk = study();
    desk.ok("set walk.c3d SUBJECT:NAME Lindgren --in-place");
    let said = desk.run("anonymise walk.c3d -o lindgren.c3d", 0).1;
    assert!(said.starts_with("warning: walk.c3d: the file name lindgren.c3d holds"), "{said}");
}

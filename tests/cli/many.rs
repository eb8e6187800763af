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

#[test]
fn no_result_lands_on_an_input_by_any_spelling() {
    let desk = study();
    #[cfg(unix)]
    assert!(desk.shell("ln -s . here && mkdir out && ln -s ../walk.c3d out").status.success());
    let links: &[&str] = if cfg!(unix) { &["here", "here/here/", "out"] } else { &[] };
    for folder in [".", "./", "study/..", "new/..", "study/a/../../."].iter().chain(links) {
        let said = desk.run(&format!("apply walk.c3d --from lab.toml --out-dir {folder}"), 1).1;
        assert!(said.contains("give --in-place"), "{folder}: {said}");
        assert!(desk.read("walk.c3d") == SAMPLE, "{folder}");
    }
    let said = desk.run("apply walk.c3d --from study/a/walk.c3d --out-dir study/a", 1).1;
    assert!(said.contains("another file of this run"), "{said}");
}

#[test]
fn replacing_the_result_of_another_run_is_a_warning() {
    let desk = study();
    assert_eq!(desk.run("repair study/a --out-dir out", 0).1, "");
    let said = desk.run("repair study/b --out-dir out", 0).1;
    assert!(said.contains("was there already, and was replaced"), "{said}");
}

#[test]
fn what_may_be_a_trial_is_done_or_named() {
    let desk = study();
    desk.write("study/a/._walk.c3d", b"\0\x05\x16\x07\0\x02\0\0Mac OS X");
    desk.write("study/a/._real.c3d", SAMPLE);
    desk.write("study/a/static", SAMPLE);
    desk.write("study/a/notes.txt", b"APE");
    for line in ["repair study --in-place", "check study", "info study"] {
        let (done, said) = desk.run(line, 0);
        assert!(done.contains("._real.c3d") && !done.contains("._walk"), "{done}");
        assert!(said.contains("static: passed over") && said.lines().count() == 1, "{said}");
    }
    assert_eq!(desk.ok("info study --json").lines().count(), 3);
}

#[cfg(unix)]
#[test]
fn a_folder_that_is_a_link_is_named() {
    let desk = study();
    assert!(desk.shell("mv study/b b && ln -s ../b study/b").status.success());
    let (done, said) = desk.run("repair study --in-place", 0);
    assert!(said.contains("study/b: passed over: it is a link"), "{said}");
    assert!(done.contains("1 passed over"), "{done}");
}

#[cfg(unix)]
#[test]
fn an_interrupted_run_names_each_changed_file_and_leaves_nothing_behind() {
    use std::io::{BufRead, BufReader, Read};
    use std::os::unix::process::ExitStatusExt;

    const FILES: usize = 600;
    for (signal, number) in [("INT", 2), ("TERM", 15)] {
        let desk = Desk::new();
        // Long names fill the pipe, so the run cannot end before the signal comes.
        let folder = "f".repeat(250);
        std::fs::create_dir(desk.path(&folder)).unwrap();
        let names: Vec<_> =
            (0..FILES).map(|number| format!("{folder}/{number:0>200}.c3d")).collect();
        for name in &names {
            std::fs::hard_link(desk.path("walk.c3d"), desk.path(name)).unwrap();
        }
        let mut command =
            desk.command(&format!("transform {folder} --shift-events 0.1 --in-place"));
        let mut child = command.stdout(std::process::Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        let mut record = String::new();
        output.read_line(&mut record).unwrap();
        assert!(desk.shell(&format!("kill -{signal} {}", child.id())).status.success());
        output.read_to_string(&mut record).unwrap();

        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert!(record.ends_with("left as they were\n"), "{record}");
        for name in &names {
            assert_eq!(desk.read(name) != SAMPLE, record.contains(name), "{name}");
        }
        assert_eq!(desk.path(&folder).read_dir().unwrap().count(), FILES);
    }
}

#[test]
fn a_dry_run_warns_of_a_change_of_meaning() {
    let desk = study();
    desk.write("scale.toml", b"[ANALOG]\nGEN_SCALE = 2.0");
    let said = desk.run("apply walk.c3d --from scale.toml --dry-run --force", 0).1;
    assert!(said.contains("[meaning-changed]"), "{said}");
}

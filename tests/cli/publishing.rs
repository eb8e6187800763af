//! `anonymise` in an ordinary clinic: shared names, accents, undeclared patients and one key.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Stdio;

use crate::Desk;
use crate::support::sample;

const PUBLISH: &str = "anonymise study --key key.csv --rename-paths --out-dir public";

/// Writes the sample under `study`. With an empty `name`, the file declares nobody.
fn write_trial(desk: &Desk, path: &str, name: &str) {
    write_trial_with(desk, path, &[("SUBJECT:NAME", name)]);
}

fn write_trial_with(desk: &Desk, path: &str, texts: &[(&str, &str)]) {
    let mut c3d = sample();
    for (key, text) in texts {
        c3d.edit().set(key, *text).unwrap();
    }
    let path = desk.path("study").join(path);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    c3d.save(path).unwrap();
}

fn key(desk: &Desk) -> BTreeMap<String, String> {
    let text = String::from_utf8(desk.read("key.csv")).unwrap();
    let rows = text.lines().skip(1).map(|row| row.split_once(',').unwrap());
    rows.map(|(name, pseudonym)| (name.into(), pseudonym.into())).collect()
}

/// The new path of a trial under `public`, as the command's output gives it.
#[track_caller]
fn new_path(stdout: &str, old: &str) -> String {
    let start = format!("study/{old}: becomes public/");
    stdout.replace('\\', "/").lines().find_map(|line| line.strip_prefix(&start)).unwrap().into()
}

fn subject_of(desk: &Desk, path: &str) -> String {
    desk.ok(&format!("get \"public/{path}\" SUBJECT:NAME")).trim().into()
}

/// Publishes trials, each given by its path and subject, with a key that has these rows.
fn publish(rows: &str, trials: &[(&str, &str)]) -> (Desk, Vec<String>, String) {
    let desk = Desk::new();
    desk.write("key.csv", format!("name,pseudonym\n{rows}").as_bytes());
    for (path, name) in trials {
        write_trial(&desk, path, name);
    }
    let (stdout, stderr) = desk.run(PUBLISH, 0);
    let paths = trials.iter().map(|(path, _)| new_path(&stdout, path)).collect();
    (desk, paths, stderr)
}

const FAMILIES: &str = "Anna Quimby,A\nTom Quimby,T\nEva Zorvath,Z\nEva Lindgren,L\n";

#[test]
fn a_name_in_a_path_is_first_that_of_the_files_own_subject() {
    let trials = [
        ("Quimby/walk.c3d", "Tom Quimby"),
        ("Quimby_Anna/walk.c3d", "Anna Quimby"),
        ("Zorvath_Eva/Eva.c3d", "Eva Zorvath"),
    ];
    let (_, paths, said) = publish(FAMILIES, &trials);
    assert_eq!(paths, ["T/walk.c3d", "A/walk.c3d", "Z/Z.c3d"]);
    assert_eq!(said, "");
}

#[test]
fn a_name_that_is_not_surely_the_subjects_gets_no_pseudonym() {
    let trials = [
        ("Quimby/fits_two.c3d", ""),
        ("Eva/fits_two.c3d", ""),
        ("Zorvath_Petra/a_relative.c3d", ""),
        ("Lindgren/misfiled.c3d", "Tom Quimby"),
    ];
    let (desk, paths, said) = publish(FAMILIES, &trials);
    let folders: BTreeSet<_> =
        paths.iter().map(|path| path.split(['/', '_']).next().unwrap()).collect();
    assert!(folders.len() == 4 && folders.iter().all(|name| name.starts_with('X')), "{paths:?}");
    assert_eq!(said.matches("[name-unclear]").count(), 4, "{said}");

    write_trial(&desk, "new.c3d", "Aaron Abbot");
    assert_eq!(new_path(&desk.ok(PUBLISH), trials[0].0), paths[0]);
}

#[test]
fn a_file_that_declares_nobody_is_of_the_person_whom_its_path_names() {
    let trials = [("Quimby_Anna/quimbybarefoot.c3d", ""), ("tomquimbywalk.c3d", "")];
    let (_, paths, said) = publish(FAMILIES, &trials);
    assert_eq!(paths, ["A/Abarefoot.c3d", "Twalk.c3d"]);
    assert_eq!(said, "");

    let (_, paths, said) = publish(FAMILIES, &[("Zorvath/walk.c3d", "")]);
    assert_eq!(paths, ["Z/walk.c3d"]);
    assert!(said.contains("the folder Zorvath is taken to mean Z [name-unclear]"), "{said}");
}

#[test]
fn subjects_that_are_numbered_already_have_one_number_in_path_and_contents() {
    let rows = "Subject1,Subject1\nSubject10,Subject2\nSubject2,Subject3\nPatient 1,Subject4\n";
    let trials = [
        ("Subject1/walk.c3d", "Subject1"),
        ("Subject10/walk.c3d", "Subject10"),
        ("Subject2/walk.c3d", "Subject2"),
        ("Patient1/walk.c3d", "Patient 1"),
    ];
    let (desk, paths, said) = publish(rows, &trials);
    for path in paths {
        assert_eq!(path, format!("{}/walk.c3d", subject_of(&desk, &path)));
    }
    assert_eq!(said, "");
}

#[test]
fn a_labs_own_numbering_is_not_left_to_look_like_a_pseudonym() {
    let (_, paths, said) =
        publish("Quimby,Subject1\nZorvath,Subject2\n", &[("Subject1/walk.c3d", "Zorvath")]);
    assert!(paths[0].starts_with('X') && said.contains("[name-unclear]"), "{paths:?} {said}");
}

#[test]
fn a_pseudonym_is_set_apart_from_a_number() {
    let trials = [("Quimby01.c3d", "Quimby"), ("Zorvath2.c3d", "Zorvath"), ("P01702.c3d", "P017")];
    let (_, paths, _) =
        publish("Quimby,Subject1\nZorvath,S01\nCrutch,S01_2\nP017,Subject2\n", &trials);
    assert_eq!(paths, ["Subject1_01.c3d", "S01-2.c3d", "Subject2_02.c3d"]);
}

#[test]
fn all_spellings_of_a_name_are_one_name() {
    let spellings = ["Brühlwick", "Bruehlwick", "BRUHLWICK", "Bru\u{308}hlwick"];
    for in_file in spellings {
        let desk = Desk::new();
        for (index, in_path) in spellings.iter().enumerate() {
            let texts = [("SUBJECT:NAME", in_file), ("LAB:STORY", in_path)];
            write_trial_with(&desk, &format!("{index}/{in_path}.c3d"), &texts);
        }
        desk.write("key.csv", "name,pseudonym\nBrühlwick,B\n".as_bytes());
        assert_eq!(desk.run(PUBLISH, 0).1, "");
        for index in 0..spellings.len() {
            assert_eq!(desk.ok(&format!("get public/{index}/B.c3d LAB:STORY")), "B\n");
        }
        assert_eq!(key(&desk).len(), 1);
    }
}

#[test]
fn names_that_only_look_like_spellings_are_kept_apart_or_warned_of() {
    let names = ["Bauer", "Baur", "Joe", "Jo", "AA01", "A01", "Michael", "Michal"];
    let paths: Vec<_> = (0..names.len()).map(|index| format!("{index}.c3d")).collect();
    let trials: Vec<_> = paths.iter().map(String::as_str).zip(names).collect();
    let (desk, _, said) = publish("", &trials);
    assert_eq!(key(&desk).len(), 7);
    assert!(said.contains("\"Michal\" is taken for a spelling of \"Michael\""), "{said}");
}

/// Release 0.1.2 took these for three names, and wrote no byte-order mark.
#[test]
fn spellings_with_their_own_rows_keep_their_pseudonyms() {
    let rows = "Mueller,Subject1\nMu\u{308}ller,Subject2\nMüller,Subject3\n";
    let trials = [("a.c3d", "MUELLER"), ("b.c3d", "Mu\u{308}ller"), ("c.c3d", "Müller")];
    let (desk, paths, said) = publish(rows, &trials);
    let subjects: Vec<_> = paths.iter().map(|path| subject_of(&desk, path)).collect();
    assert_eq!(subjects, ["Subject1", "Subject2", "Subject3"]);
    assert_eq!(said, "");
}

#[test]
fn the_words_of_a_path_are_listed_and_a_date_is_a_warning() {
    let desk = Desk::new();
    write_trial(&desk, "Petra Vandermolk 1961-04-23/PV_walk.c3d", "PV");
    for command in [PUBLISH, "anonymise study --out-dir other"] {
        let (listed, said) = desk.run(command, 0);
        let line = listed.lines().find(|line| line.contains("words in paths")).unwrap();
        assert!(line.contains("\"1961\"") && line.contains("\"Petra\""), "{line}");
        assert!(line.contains("\"Vandermolk\"") && !line.contains("Subject"), "{line}");
        assert_eq!(said.matches("1961-04-23 holds a date [date-in-path]").count(), 1, "{said}");
    }
}

#[test]
fn dates_in_paths_are_recognised_in_their_usual_forms() {
    let dates = [
        "19610423",
        "23.04.1961",
        "4-23-1961",
        "visit610423",
        "23Apr61",
        "23_04_61_walk",
        "4-23-61",
        "1961/04/23/walk",
    ];
    let others = ["walk_1_2_10", "Gait0599", "20249999", "123456", "01/02/03"];
    let done = sample().anonymise(&nom_c3d::Anonymiser::new()).unwrap();
    for name in dates.into_iter().chain(others) {
        let warnings = done.check_path(format!("{name}.c3d"));
        assert_eq!(warnings.len(), usize::from(dates.contains(&name)), "{name}");
    }
}

#[test]
fn other_peoples_names_go_from_text_but_harm_no_word_or_parameter() {
    let desk = Desk::new();
    let story = "Normal MaxForce, with Max and Quimby, Anna: annaquimbyshoe, AnnaShoe";
    let texts = [
        ("SUBJECT:NAME", "Tom Quimby"),
        ("SEG:MAX_RESID", story),
        ("LAB:WOLTRING_MSE", "10"),
        ("LAB:ANNA_QUIMBY_SHOE", "38"),
    ];
    write_trial_with(&desk, "Normal_MaxEffort.c3d", &texts);
    let rows = "name,pseudonym\nTom Quimby,T\nAnna Quimby,A\nMax,M\nNorm,N\nWoltring,W\n";
    desk.write("key.csv", rows.as_bytes());
    let (listed, said) = desk.run(PUBLISH, 0);
    let get = |key: &str| desk.ok(&format!("get public/Normal_MaxEffort.c3d {key}"));
    assert_eq!(get("SEG:MAX_RESID"), "Normal MaxForce, with M and A: Ashoe, XShoe\n");
    assert_eq!([get("LAB:WOLTRING_MSE"), get("LAB:A_SHOE")], ["10\n", "38\n"]);
    assert!(listed.contains("parameter names: \"MAX_RESID\", \"WOLTRING_MSE\""), "{listed}");
    assert!(said.contains("were kept: WOLTRING_MSE [name-in-label]\n"), "{said}");
}

#[test]
fn a_prefix_that_the_lab_gives_to_everyone_does_not_make_two_patients_one() {
    let desk = Desk::new();
    for name in ["Quimby", "Zorvath"] {
        let texts =
            [("SUBJECT:NAME", ""), ("SUBJECTS:NAMES", name), ("SUBJECTS:LABEL_PREFIXES", "P1:")];
        write_trial_with(&desk, "walk.c3d", &texts);
        desk.ok(PUBLISH);
    }
    assert_ne!(key(&desk)["Quimby"], key(&desk)["Zorvath"]);
}

#[test]
fn runs_at_once_give_everyone_their_own_pseudonym() {
    let desk = Desk::new();
    let names: Vec<_> = (0..8).map(|number| format!("Patient{number}abc")).collect();
    for name in &names {
        write_trial(&desk, &format!("{name}/walk.c3d"), name);
    }
    let start = |name: &String| {
        let line = format!("anonymise study/{name} --key key.csv --out-dir public/{name}");
        desk.command(&line).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    };
    for mut run in names.iter().map(start).collect::<Vec<_>>() {
        assert!(run.wait().unwrap().success());
    }
    let key = key(&desk);
    assert_eq!(key.values().collect::<BTreeSet<_>>().len(), names.len());
    for name in &names {
        assert_eq!(subject_of(&desk, &format!("{name}/walk.c3d")), key[name]);
    }
}

#[test]
fn a_run_waits_for_the_lock_and_a_lock_file_alone_stops_nobody() {
    let desk = Desk::new();
    write_trial(&desk, "walk.c3d", "Quimby");
    let lock = std::fs::File::create(desk.path(".key.csv.lock")).unwrap();
    fs4::FileExt::lock(&lock).unwrap();
    let mut run = desk.command(PUBLISH).stdout(Stdio::null()).spawn().unwrap();
    std::thread::sleep(std::time::Duration::from_millis(500));
    assert!(run.try_wait().unwrap().is_none());

    // As a run does that is killed just after it has saved the key: the lock file stays.
    desk.write("key.csv", b"name,pseudonym\nZorvath,Subject1\n");
    drop(lock);
    assert!(run.wait().unwrap().success());
    assert_eq!(desk.read("key.csv"), b"name,pseudonym\nZorvath,Subject1\nQuimby,Subject2\n");
    assert_eq!(desk.path(".key.csv.lock").exists(), !cfg!(unix));
}

#[test]
fn saving_a_key_that_another_run_has_extended_is_refused() {
    let desk = Desk::new();
    let runs = ["Quimby", "Zorvath"].map(|name| {
        let mut c3d = sample();
        c3d.edit().set("SUBJECT:NAME", name).unwrap();
        let mut study = nom_c3d::Anonymiser::new();
        study.read_key(desk.path("key.csv")).unwrap();
        study.meet(&c3d);
        study
    });
    runs[0].save_key(desk.path("key.csv")).unwrap();
    let refusal = runs[1].save_key(desk.path("key.csv")).unwrap_err();
    assert_eq!(refusal.kind(), nom_c3d::ErrorKind::Mismatch);
    assert_eq!(desk.read("key.csv"), b"name,pseudonym\nQuimby,Subject\n");
}

#[test]
fn a_new_name_that_resembles_one_in_the_key_is_a_warning() {
    let rows = "71234,A\n1.23457E+11,B\nAnna Quimby,C\nP001,D\n";
    let trials = [
        ("a.c3d", "0071234"),
        ("b.c3d", "123456789012"),
        ("c.c3d", "Quimby_Anna"),
        ("d.c3d", "P002"),
    ];
    let (_, _, said) = publish(rows, &trials);
    assert_eq!(said.matches("[name-similar]").count(), 3, "{said}");
    assert!(said.contains("resembles \"71234\", which is A ["), "{said}");
}

#[test]
fn two_forms_of_a_name_in_one_run_are_a_warning() {
    let (_, _, said) = publish("", &[("a.c3d", "Anna Quimby"), ("b.c3d", "Quimby_Anna")]);
    assert_eq!(said.matches("[name-similar]").count(), 1, "{said}");
}

#[test]
fn a_surname_of_several_words_goes_as_a_whole() {
    let trials =
        [("O’Brien/obrien1.c3d", "Seán O'Brien"), ("vanderBerg/walk.c3d", "Eva van der Berg")];
    let (_, paths, said) = publish("Seán O'Brien,S\nEva van der Berg,E\n", &trials);
    assert_eq!(paths, ["S/S1.c3d", "E/walk.c3d"]);
    assert_eq!(said, "");
}

#[test]
fn a_full_name_of_short_words_or_of_chinese_characters_goes_from_text_and_path() {
    for (name, old, new) in [("Li Na", "Li Na, LINA", "P, LINA"), ("李娜", "李娜步行", "P步行")]
    {
        let desk = Desk::new();
        let path = format!("{name}步行.c3d");
        write_trial_with(&desk, &path, &[("SUBJECT:NAME", name), ("LAB:STORY", old)]);
        desk.write("key.csv", format!("name,pseudonym\n{name},P\n").as_bytes());
        assert_eq!(new_path(&desk.ok(PUBLISH), &path), "P步行.c3d");
        assert_eq!(desk.ok("get public/P步行.c3d LAB:STORY").trim(), new);
    }
}

#[test]
fn the_number_of_a_trial_is_not_taken_for_a_subject_of_that_number() {
    let rows = "01,A\n02,B\n";
    let (_, paths, said) = publish(rows, &[("01/walk_02.c3d", "01"), ("other/walk_02.c3d", "")]);
    assert_eq!(paths, ["A/walk_02.c3d", "other/walk_02.c3d"]);
    assert_eq!(said, "");

    let (_, paths, said) = publish(rows, &[("01/walk_02.c3d", "")]);
    assert_eq!(paths, ["A/walk_02.c3d"]);
    assert!(said.contains("the folder 01 is taken to mean A [name-unclear]"), "{said}");
}

#[test]
fn a_key_with_accents_is_marked_as_unicode_for_excel() {
    let (desk, _, _) = publish("", &[("a.c3d", "Brühlwick")]);
    assert_eq!(desk.read("key.csv"), "\u{feff}name,pseudonym\nBrühlwick,Subject\n".as_bytes());
}

/// One order in 20! is alphabetical.
#[test]
fn new_names_are_numbered_in_random_order_only_with_a_key() {
    let desk = Desk::new();
    let names: Vec<_> = ('a'..='t').map(|letter| format!("Quimb{letter}")).collect();
    for name in &names {
        write_trial(&desk, &format!("{name}.c3d"), name);
    }
    let alphabetical: Vec<_> = (1..=20).map(|number| format!("Subject{number}.c3d")).collect();
    let new_paths = |command: &str| -> Vec<_> {
        let stdout = desk.ok(command);
        names.iter().map(|name| new_path(&stdout, &format!("{name}.c3d"))).collect()
    };
    assert_eq!(new_paths("anonymise study --rename-paths --out-dir public"), alphabetical);
    let random = new_paths(PUBLISH);
    assert_ne!(random, alphabetical);
    assert_eq!(random.iter().collect::<BTreeSet<_>>(), alphabetical.iter().collect());
}

#[test]
fn the_pseudonyms_of_names_erased_from_the_key_are_not_given_again() {
    let (desk, paths, _) = publish(",Subject1\n,Subject2\n", &[("Quimby.c3d", "Quimby")]);
    assert_eq!(paths, ["Subject3.c3d"]);
    assert_eq!(desk.read("key.csv"), b"name,pseudonym\n,Subject1\n,Subject2\nQuimby,Subject3\n");
}

#[test]
fn a_name_that_the_key_would_read_as_a_comment_is_refused() {
    let desk = Desk::new();
    write_trial(&desk, "walk.c3d", "# 17");
    desk.refused(PUBLISH, "marks a comment");
    assert!(!desk.path("public").exists());
}

#[test]
fn a_name_that_ends_in_a_line_break_keeps_its_pseudonym() {
    let (desk, paths, _) = publish("", &[("Quimby.c3d", "Quimby\r")]);
    assert_eq!(new_path(&desk.ok(PUBLISH), "Quimby.c3d"), paths[0]);
}

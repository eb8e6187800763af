//! The contract of each command.

use serde_json::{Value, json};

use crate::Desk;
use crate::support::SAMPLE;
use crate::support::raw::{POINT, Raw, ints, parameter, text, write_large_file};

#[test]
fn get_prints_bare_values() {
    let desk = Desk::new();
    assert_eq!(desk.ok("get walk.c3d point:rate"), "100\n");
    assert_eq!(desk.ok("get walk.c3d FORCE_PLATFORM:ORIGIN"), "0\n0\n-40\n");
    assert_eq!(desk.json("get walk.c3d POINT:UNITS --json"), "mm");
    desk.refused(
        "get walk.c3d POINT:RATES",
        "walk.c3d: POINT:RATES: no such parameter; did you mean POINT:RATE?",
    );
}

#[test]
fn params_gives_json_in_file_order_with_orphans_in_a_group_of_no_name() {
    let desk = Desk::new();
    desk.write("odd.c3d", &Raw::new(1, 1, 0, 1.0).and(ints(9, "LOST", &[1, -2])).bytes());
    let groups = desk.json("params odd.c3d --json");
    assert_eq!(
        groups[0]["parameters"][4],
        json!({"name": "RATE", "locked": false, "type": "float", "dims": [], "value": 100.0, "description": ""})
    );
    let lost = json!({"name": "LOST", "locked": false, "type": "int", "dims": [2], "value": [1, -2], "description": ""});
    assert_eq!(
        groups[2],
        json!({"name": null, "id": 9, "locked": false, "description": "", "parameters": [lost]})
    );
    assert_eq!(desk.ok("params walk.c3d subject").lines().count(), 2);
}

#[test]
fn set_changes_one_value_and_nothing_else() {
    let desk = Desk::new();
    desk.ok("convert walk.c3d -o same.c3d");
    assert!(desk.read("same.c3d") == SAMPLE);
    desk.ok("set walk.c3d POINT:X_SCREEN -X --in-place");
    let changed: Vec<_> =
        SAMPLE.iter().copied().zip(desk.read("walk.c3d")).filter(|(old, new)| old != new).collect();
    assert_eq!(changed, [(b'+', b'-')]);
}

#[test]
fn set_takes_negative_numbers_and_suggests_types() {
    let desk = Desk::new();
    for (arguments, element_type, dims, value) in [
        ("-5", "int", json!([]), json!(-5)),
        ("-1e-3 -.5 2", "float", json!([3]), json!([-0.001, -0.5, 2.0])),
        ("007", "char", json!([3]), json!("007")),
        ("\"vänster tå\" b", "char", json!([12, 2]), json!(["vänster tå", "b"])),
        ("1 2 3 4 --type byte --dims 2,2", "byte", json!([2, 2]), json!([1, 2, 3, 4])),
        ("--type float --dims 2", "float", json!([2]), json!([0.0, 0.0])),
    ] {
        desk.ok(&format!("set walk.c3d new:thing {arguments} --description about -o out.c3d"));
        let wanted = json!({"name": "THING", "locked": false, "type": element_type, "dims": dims, "value": value, "description": "about"});
        assert_eq!(desk.json("params out.c3d NEW --json")[0]["parameters"][0], wanted);
    }
    assert!(desk.run("set walk.c3d A:B 40000 --type int -o out.c3d", 0).1.contains("--unsigned"));
    assert_eq!(desk.ok("get out.c3d A:B --unsigned"), "40000\n");
    desk.refused("set walk.c3d A:B 70000 --type int -o no.c3d", "65535");
    desk.refused("set walk.c3d SUBJECT:MASS heavy -o no.c3d", "is not a number");
    desk.refused("set walk.c3d SUBJECT:MASS -o no.c3d", "already has a value");
    assert!(!desk.path("no.c3d").exists());
}

#[test]
fn locks_hold_until_forced() {
    let desk = Desk::new();
    desk.ok("lock walk.c3d SUBJECT:MASS --in-place");
    desk.refused("remove walk.c3d SUBJECT:MASS --in-place", "is locked");
    desk.ok("unlock walk.c3d SUBJECT:MASS --in-place");
    assert!(desk.read("walk.c3d") == SAMPLE);
    desk.refused("set walk.c3d POINT:USED 3 --force --in-place", "drop-points");
    desk.ok("set walk.c3d POINT:RATE 50 --force --in-place");
    assert_eq!(desk.ok("get walk.c3d ANALOG:RATE"), "250\n");
}

#[test]
fn reshaping_commands_show_in_info() {
    let desk = Desk::new();
    for edit in [
        "crop walk.c3d --frames 71..130",
        "drop-points walk.c3d SACR,LKNE #2 LTOE",
        "rename-point walk.c3d RKNE Knee",
        "drop-channels walk.c3d EMG",
        "remove-events walk.c3d --context left",
        "add-event walk.c3d Peak --time 0.85",
        "convert walk.c3d --processor mips --storage int",
    ] {
        desk.ok(&format!("{edit} --in-place"));
    }
    let info = desk.json("info walk.c3d --json");
    let wanted = json!({
        "file": "walk.c3d", "processor": "mips", "storage": "int", "frames": 60, "first_frame": 71, "point_rate": 100.0,
        "points": 3, "analog_channels": 6, "analog_per_frame": 5, "point_labels": ["Knee", "RHEE", "RTOE"],
    });
    wanted
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(&info[key], value, "{key}"));
    assert_eq!(
        info["events"].as_array().unwrap().iter().map(|event| &event["frame"]).collect::<Vec<_>>(),
        [71, 86]
    );
    assert_eq!(desk.ok("check --strict walk.c3d"), "walk.c3d: ok\n");
}

#[test]
fn check_goes_through_folders_in_order_past_bad_files() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("sub")).unwrap();
    desk.write("a.C3D", b"not a trial");
    desk.write("notes.txt", b"");
    desk.write("sub/plain.c3d", &Raw::new(1, 1, 0, 1.0).bytes());
    desk.write("sub/wrong.C3d", &Raw::new(1, 1, 0, 1.0).word(9, 0).bytes());
    let reports: Vec<Value> = desk
        .run("check . --json", 1)
        .0
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let brief = |report: &Value| {
        format!(
            "{} {} {}",
            report["file"].as_str().unwrap().replace('\\', "/"),
            report["ok"],
            report["findings"][0]["code"]
        )
    };
    let wanted = [
        r#"./a.C3D false "unreadable""#,
        r#"./sub/plain.c3d true "last-pointer""#,
        r#"./sub/wrong.C3d false "data-start""#,
        "./walk.c3d true null",
    ];
    assert_eq!(reports.iter().map(brief).collect::<Vec<_>>(), wanted);

    assert_eq!(desk.ok("check sub/plain.c3d").matches("[undescribed]").count(), 1);
    desk.run("check --strict sub/plain.c3d", 1);
    assert!(
        desk.ok("repair sub/wrong.C3d --in-place")
            .contains("header, data block: changed from 0 to")
    );
    assert_eq!(desk.ok("repair sub/wrong.C3d --in-place"), "nothing to repair\n");
    desk.ok("check sub");
}

#[test]
fn diff_exits_1_on_a_difference() {
    let desk = Desk::new();
    desk.ok("convert walk.c3d --processor dec -o dec.c3d");
    assert_eq!(desk.ok("diff walk.c3d dec.c3d"), "");
    desk.ok("set walk.c3d SUBJECT:MASS 80 -o heavier.c3d");
    assert_eq!(desk.run("diff walk.c3d heavier.c3d", 1).0, "SUBJECT:MASS: changed from 70 to 80\n");
}

#[test]
fn a_label_with_a_comma_can_be_asked_for() {
    let desk = Desk::new();
    desk.write(
        "odd.c3d",
        &Raw::new(1, 2, 0, 1.0).and(parameter(POINT, "LABELS", -1, &[3, 2], b"a,bc  ")).bytes(),
    );
    desk.ok("export odd.c3d points --labels a,b -o out.csv");
    assert_eq!(
        desk.read("out.csv"),
        b"frame,time (s),\"a,b_X\",\"a,b_Y\",\"a,b_Z\"\n1,0.0,0.0,1.0,2.0\n"
    );
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let desk = Desk::new();
    let evil = "\x1b[2J\u{9b}\r";
    desk.write(
        "evil.c3d",
        &Raw::new(1, 1, 0, 1.0)
            .and(text(POINT, "LABELS", evil))
            .and(text(POINT, "\x1bN", evil))
            .bytes(),
    );
    for line in
        ["params", "params --json", "explain", "info", "info --json", "check --all", "check --json"]
    {
        let (stdout, stderr) = desk.run(&format!("{line} evil.c3d"), 0);
        assert!(
            !(stdout + &stderr).contains(|letter: char| letter.is_control() && letter != '\n'),
            "{line}"
        );
    }
    assert_eq!(desk.json("get evil.c3d POINT:LABELS --json"), evil);
}

#[test]
fn the_path_of_an_export_can_come_from_the_environment() {
    let desk = Desk::new();
    desk.ok("export walk.c3d trial -o walk.mat");
    desk.write("-", &desk.read("walk.c3d"));
    let line = "export --file-in-variable TRIAL_PATH trial --format mat -o -";
    let output = desk.command(line).env("TRIAL_PATH", "-").output().unwrap();
    assert!(output.stdout.starts_with(b"MATLAB 5.0") && output.stdout == desk.read("walk.mat"));
    desk.refused(line, "there is no environment variable TRIAL_PATH");
}

#[test]
fn a_trial_too_large_for_a_mat_file_is_refused_with_the_way_out() {
    let desk = Desk::new();
    write_large_file(&desk.path("large.c3d"));
    desk.refused("export large.c3d trial -o large.mat", "export it in parts (--frames)");
    assert!(!desk.path("large.mat").exists());
    desk.ok("export large.c3d trial --frames 1..5 -o large.mat");
}

#[test]
fn check_adds_its_flags_to_the_advice_of_the_library() {
    let desk = Desk::new();
    desk.run("set walk.c3d POINT:UNITS 5 --type int --in-place", 0);
    for line in ["check walk.c3d", "check walk.c3d --json"] {
        assert!(desk.ok(line).contains("the usual type or dimensions (--type or --dims)."));
    }
}

#[test]
fn info_names_the_company_once() {
    let desk = Desk::new();
    desk.ok("set walk.c3d MANUFACTURER:COMPANY Vicon --in-place");
    desk.ok("set walk.c3d MANUFACTURER:SOFTWARE \"Vicon Nexus\" --in-place");
    assert!(desk.ok("info walk.c3d").contains("Writer      Vicon Nexus"));
}

#[test]
fn params_refers_a_parameter_to_get() {
    let desk = Desk::new();
    desk.refused("params walk.c3d POINT:RATE", "walk.c3d: POINT:RATE: is a parameter, not a group");
    desk.refused("params walk.c3d PIONT", "no such group");
}

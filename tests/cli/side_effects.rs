//! What the commands say, and refuse, when a change would reach further than was asked.

use crate::Desk;
use crate::support::raw::{POINT, Raw, parameter, reals, text};

#[test]
fn set_offers_item_and_force() {
    let desk = Desk::new();
    desk.refused("set walk.c3d ANALOG:SCALE -0.9 --in-place", "--item");
    desk.refused("set walk.c3d POINT:RATE 50 --in-place", "--force");
    desk.ok("set walk.c3d ANALOG:SCALE -0.9 --item Fz --in-place");
    desk.ok("set walk.c3d ANALOG:SCALE 2 --item 0 --in-place");
    assert_eq!(desk.ok("get walk.c3d ANALOG:SCALE"), "2\n1\n-0.9\n1\n1\n1\n1\n");
    assert!(
        desk.run("set walk.c3d PIONT:UNITS m --in-place", 0)
            .1
            .contains("did you mean POINT:UNITS?")
    );
    desk.ok("set walk.c3d LAB:VERSION 2.10 --in-place");
    assert_eq!(desk.ok("get walk.c3d LAB:VERSION"), "2.10\n");

    desk.ok("lock walk.c3d POINT:LABELS --in-place");
    desk.refused("rename-point walk.c3d SACR S --in-place", "--force");
    desk.ok("rename-point walk.c3d SACR S --force --in-place");
    assert!(
        desk.run("crop walk.c3d --frames ..150 --in-place", 0).1.contains("Left Foot Off at 1.8 s")
    );
}

#[test]
fn convert_refuses_to_move_markers_or_to_fake_a_table() {
    let desk = Desk::new();
    let raw = Raw::new(1, 2, 0, -1.0)
        .and(parameter(POINT, "LABELS", -1, &[1, 2], b"AM"))
        .and(text(POINT, "MOMENTS", "M"));
    desk.write(
        "wide.c3d",
        &raw.starting(&reals(&[100.0, 200.0, 300.0, 0.0, 9e6, 0.0, 0.0, 0.0])).bytes(),
    );
    desk.refused("convert wide.c3d --storage int -o out.c3d", "point #1 M");
    desk.ok("convert wide.c3d --storage int --force -o out.c3d");
    desk.refused("convert walk.c3d -o walk.trc", "export");
    assert!(!desk.path("walk.trc").exists());
}

#[test]
fn convert_reports_each_kind_of_point_in_its_unit() {
    let desk = Desk::new();
    let raw = Raw::new(1, 2, 0, -1.0)
        .and(parameter(POINT, "LABELS", -1, &[1, 2], b"PM"))
        .and(text(POINT, "UNITS", "mm"))
        .and(text(POINT, "POWERS", "P"))
        .and(text(POINT, "POWER_UNITS", "W"));
    let points = [[2.25, 0.0, 0.0, 0.0], [32000.0, 0.125, 0.0, 0.0]];
    desk.write("model.c3d", &raw.starting(&reals(points.as_flattened())).bytes());
    let (report, said) = desk.run("convert model.c3d --storage int -o out.c3d", 0);
    assert!(report.contains("in powers: 0.25 W\n"), "{report}");
    assert!(report.contains("in positions: 0.125 mm\n"), "{report}");
    assert!(said.contains("powers by up to 11% (P) [points-rounded]"), "{said}");
}

#[test]
fn export_goes_to_standard_output_and_names_the_upward_axis() {
    let desk = Desk::new();
    let (table, said) = desk.run("export walk.c3d points --y-up --format csv -o -", 0);
    assert!(
        table.starts_with("frame,time (s),SACR_X")
            && said.contains("+Z is up, from the force plates")
    );
    desk.run("export walk.c3d points -o -", 2);
}

#[test]
fn events_go_to_standard_output_as_csv_without_a_format() {
    let desk = Desk::new();
    desk.ok("export walk.c3d events -o events.csv");
    assert_eq!(desk.ok("export walk.c3d events -o -").as_bytes(), desk.read("events.csv"));
    assert!(desk.ok("export walk.c3d points --format trc -o -").starts_with("PathFileType"));
}

#[test]
fn notes_are_one_line_and_pass_strict() {
    let desk = Desk::new();
    desk.ok("set walk.c3d LAB:ROOM 4 --in-place");
    assert_eq!(
        desk.ok("check --strict walk.c3d"),
        "walk.c3d: ok\n  2 notes, which --all lists: 2 [undescribed]\n"
    );
    assert!(desk.ok("check --all walk.c3d").contains("note[undescribed]"));
    assert_eq!(desk.json("check --json walk.c3d")["findings"][0]["severity"], "note");
}

//! What `import` infers from a plain table, and what it checks or refuses to guess.

use nom_c3d::ErrorKind::{Ambiguous, Invalid, NotFound, Unsupported};
use nom_c3d::export::{Content, Export, Format};
use nom_c3d::import::Import;
use nom_c3d::trial::LengthUnit;
use nom_c3d::{C3d, Code, Remedy};

use crate::importing::{imported, table};
use crate::{assert_refused, assert_warned};

fn two_rows(headings: &str) -> String {
    let cells: String = (1..=headings.split(',').count())
        .map(|number| format!(",{}", number % 4 + number / 4))
        .collect();
    format!("Time,{headings}\n0{cells}\n0.01{cells}\n")
}

fn with(import: Import, text: &str) -> C3d<'static> {
    imported(import, &[text.as_bytes()]).unwrap()
}

fn in_metres() -> Import {
    Import::new().length_unit(LengthUnit::Metres)
}

fn analog(c3d: &C3d<'_>) -> Vec<f32> {
    c3d.read().unwrap().analog().values().into()
}

fn trc(counts: &str, names: &str, rows: &str) -> String {
    format!(
        "PathFileType\t4\nDataRate\tNumFrames\tNumMarkers\tUnits\n100\t{counts}\tmm\nFrame#\tTime\t{names}\n\t\tX1\n{}",
        rows.replace(' ', "\t")
    )
}

#[test]
fn a_triple_is_a_marker_only_if_it_can_be_a_position() {
    for headings in [
        "Acc_X,Acc_Y,Acc_Z",
        "RGRF_X,RGRF_Y,RGRF_Z",
        "S_X (dps),S_Y (dps),S_Z (dps)",
        "q_x,q_y,q_z,q_w",
        "E[0],E[1],E[2],E[3],E[4]",
        "Force_X (N),Force_Y (N),Force_Z (N),COP_X (mm),COP_Y (mm),COP_Z (mm)",
    ] {
        for import in [Import::new(), in_metres()] {
            let c3d = with(import, &two_rows(headings));
            assert_eq!(c3d.channels().len(), headings.split(',').count(), "{headings}");
        }
    }
    for headings in ["A[0],A[1],A[2],A[3]", "A (X),A (Y),A (Z)", "A_X,A_Y,A_Z"] {
        let samples = with(in_metres(), &two_rows(headings)).read().unwrap();
        assert_eq!(samples.points().trajectory("A").unwrap().next(), Some([1.0, 2.0, 3.0]));
        assert_eq!(samples.layout().analog_channels(), 0);
    }
}

#[test]
fn markers_that_are_named_overrule_the_headings() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.csv");
    std::fs::write(&path, two_rows("Acc_X,Acc_Y,Acc_Z,B_X,B_Y,B_Z")).unwrap();
    let labels = |markers: &[&str]| {
        in_metres().read_with_markers([&path], markers)?.get::<Vec<String>>("POINT:LABELS")
    };
    assert_eq!(labels(&["acc"]).unwrap(), ["Acc"]);
    assert!(labels(&[]).unwrap().is_empty());
    assert_refused(labels(&["C"]), NotFound, "X, Y and Z of C");
}

#[test]
fn a_marker_that_opensim_flattened_is_one_if_it_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.sto");
    let headings = "time Toe_1 Toe_2 Toe_3 Q_1 Q_2 Q_3 Q_4";
    let text = format!("Units=cm\nendheader\n{headings}\n0 1 2 3 0 0 0 1\n0.1 4 5 6 0 0 0 1\n");
    std::fs::write(&path, text).unwrap();

    let c3d = Import::new().read_with_markers([&path], &["TOE"]).unwrap();
    assert_eq!((c3d.points()[0].label(), c3d.points()[0].unit()), ("Toe", "cm"));
    assert_eq!(c3d.read().unwrap().points().position(1, 0), Some([4.0, 5.0, 6.0]));
    assert_eq!(c3d.channels().len(), 4);
    assert_eq!(Import::new().read([&path]).unwrap().channels().len(), 7);
    assert_refused(Import::new().read_with_markers([&path], &["Q"]), NotFound, "Z of Q");
}

#[test]
fn a_rate_is_taken_only_if_the_times_can_show_it() {
    let rows = |row: fn(u32) -> String| (0..38).map(row).collect::<String>();
    let coarse =
        table(&format!("Time,Fz\n{}", rows(|row| format!("{},{row}\n", row / 20)))).unwrap_err();
    assert!(coarse.message().contains("too coarse") && coarse.remedy() == Some(Remedy::Rate));

    let long = format!(
        "time,marker,x (mm),y (mm),z (mm)\n{}",
        rows(|row| format!("0.{:02},{},1,2,3\n", row / 2, row % 2))
    );
    for import in [Import::new(), Import::new().rate(200.0)] {
        assert_refused(imported(import, &[long.as_bytes()]), Unsupported, "times are repeated");
    }
    assert_warned(
        &mut table("Time,A\n0,1\n10,2\n20,3\n").unwrap(),
        Code::TableAssumed,
        "milliseconds",
    );
    assert_refused(
        table("X [s],A,X [s],B\n0,1,0,1\n0.001,2,0.007,2\n"),
        Unsupported,
        "other times",
    );

    let rounded: String =
        (0..999).map(|row| format!("{:.3},{row}\n", f64::from(row) / 2000.0)).collect();
    let mut c3d = table(&format!("t,A\n{rounded}")).unwrap();
    assert_warned(&mut c3d, Code::TableAssumed, "rounded ones at 2000 Hz");
}

#[test]
fn uneven_times_get_no_advice_that_would_move_samples() {
    let text = "endheader\ntime\tq\n0\t0\n0.001\t1\n0.002\t2\n0.02\t20\n0.04\t40\n";
    let error = table(text).unwrap_err();
    assert!(error.message().contains("resampled") && error.remedy().is_none());
    assert_warned(&mut with(Import::new().rate(100.0), text), Code::TableAssumed, "by up to 0.018");
}

#[test]
fn a_time_may_state_its_unit_in_many_ways() {
    for (heading, step) in [
        ("Time (msec)", 10.0),
        ("timestamp_ms", 10.0),
        ("X [s]", 0.01),
        ("Time (us)", 1e4),
        ("Time,EMG\nms", 10.0),
    ] {
        let mut c3d = table(&format!("{heading},mV\n0,1\n{step},2\n")).unwrap();
        assert_eq!((c3d.layout().point_rate(), c3d.take_warnings()), (100.0, vec![]), "{heading}");
    }
    assert_eq!(table("Time,Fz\ns,N\n0,1\n0.01,1\n").unwrap().channels()[0].unit(), "N");
}

#[test]
fn frame_numbers_show_gaps_and_subframes() {
    let at = |rate| Import::new().rate(rate);
    let c3d = with(at(100.0), "frame,A_X_mm,A_Y_mm,A_Z_mm\n1,1,2,3\n2,1,2,3\n4,1,2,3\n");
    let is_seen: Vec<_> =
        (0..4).map(|frame| c3d.read().unwrap().points().position(frame, 0).is_some()).collect();
    assert_eq!(is_seen, [true, true, false, true]);
    assert_refused(imported(at(100.0), &[b"frame,A\n1,1\n90000,1\n"]), Invalid, "where 2 is due");

    let c3d = with(at(200.0), "Frame,Fz\n9,1\n9,2\n10,3\n10,4\n");
    assert_eq!((c3d.layout().frame_numbers(), c3d.layout().point_rate()), (9..=10, 100.0));
    assert_eq!(analog(&c3d), [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn text_and_gaps_do_not_stop_a_table() {
    let mut c3d = table("Time,Fz,Event\n0,1,\n0.01,2,Strike\n0.02,3,\n").unwrap();
    assert_eq!(analog(&c3d), [1.0, 2.0, 3.0]);
    assert_warned(&mut c3d, Code::TableAssumed, "left out: Event");

    let rows: String = (0..500).map(|row| format!("{row},1,\n")).collect();
    let mut late = table(&format!("Time (ms),Fz,Event\n{rows}500,1,Strike\n")).unwrap();
    assert_warned(&mut late, Code::TableAssumed, "line 502: 1 rows from here on have text");
    assert_eq!(table("time,a,b,c\n0,n/a,n/a,n/a\n0.01,1,2,3\n").unwrap().layout().frames(), 2);
}

#[test]
fn a_trc_is_checked_against_its_header() {
    let rows = "1 0.00 1 2 3 4 5 6\n2 0.01 1 2 3 4 5 6\n";
    let names = "A\t\t\tB";
    for (text, words) in [
        (trc("300\t2", names, rows), "says 300 rows"),
        (trc("2\t1", names, rows), "says 1 markers"),
        (trc("2\t2", names, "101 0.00 1 2 3\n102 0.01 1 2 3\n"), "Frame# and Time disagree"),
        (trc("2\t1", "A", rows), "unnamed trajectories"),
    ] {
        assert_warned(&mut table(&text).unwrap(), Code::TableAssumed, words);
    }
    for names in ["A\tA\tA\tB\tB\tB", "A_x\tA_y\tA_z\tB_x\tB_y\tB_z"] {
        let samples = table(&trc("2\t2", names, rows)).unwrap().read().unwrap();
        assert_eq!(samples.points().trajectory("B").unwrap().next(), Some([4.0, 5.0, 6.0]));
    }
    for text in [trc("2\t3", "A\t\t\t\t\t\tC", rows), trc("2\t2", "Left\theel\tB", rows)] {
        assert_refused(table(&text), Ambiguous, "do not fit NumMarkers");
    }
}

#[test]
fn a_mot_keeps_what_its_header_says() {
    let text = "Coordinates\nDataRate=100\nnRows=3\ninDegrees=yes\nendheader\ntime\tknee\tground_moment_1_mx\n0\t1\t2\n0.01\t1\t2\n";
    let mut c3d = table(text).unwrap();
    assert_eq!(c3d.channels()[1].unit(), "Nm");
    assert_warned(&mut c3d, Code::TableAssumed, "says 3 rows");
    let mut again = Vec::new();
    Export::new(&c3d, Content::Analog).write_to(Format::Mot, &mut again).unwrap();
    assert!(String::from_utf8(again).unwrap().contains("inDegrees=yes"));
}

#[test]
fn text_may_come_first_and_short_headings_are_no_units() {
    for text in ["Who,Time,Fz\nS01,0,1\nS01,0.01,2\n", "Time,Fz,A,B,C\n0,1,a,b,c\n0.01,2,a,b,c\n"] {
        assert_eq!(analog(&table(text).unwrap()), [1.0, 2.0], "{text}");
    }
    let titled = table("Walk 3\nt,V\n0,1\n0.01,2\n").unwrap();
    assert_eq!(titled.channels()[0].label(), "V");
}

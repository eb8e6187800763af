//! Tables as people and programs write them.

mod lost_rows;
mod nexus;
mod titles;

use nom_c3d::ErrorKind::{Ambiguous, Damaged, Invalid, Limit, Unsupported};
use nom_c3d::data::{PointInfo, PointKind};
use nom_c3d::import::Import;
use nom_c3d::trial::LengthUnit;
use nom_c3d::{C3d, Code, Result};

use crate::support::{assert_no_errors, reopened};
use crate::{assert_refused, assert_warned};

pub fn imported(import: Import, tables: &[&[u8]]) -> Result<C3d<'static>> {
    let folder = tempfile::tempdir().unwrap();
    let paths: Vec<_> =
        (0..tables.len()).map(|index| folder.path().join(format!("{index}.txt"))).collect();
    paths.iter().zip(tables).for_each(|(path, table)| std::fs::write(path, table).unwrap());
    import.read(&paths)
}

pub fn table(text: &str) -> Result<C3d<'static>> {
    imported(Import::new(), &[text.as_bytes()])
}

/// The samples of one channel, with `None` for a gap.
pub fn samples_of(c3d: &C3d<'_>, label: &str) -> Vec<Option<f32>> {
    let channels = c3d.channels();
    let index = channels.iter().position(|channel| channel.label() == label).unwrap();
    let samples = c3d.read().unwrap();
    let values = samples.analog().values().iter().skip(index).step_by(channels.len());
    values.map(|&value| Some(value).filter(|value| !value.is_nan())).collect()
}

const CLEAN: &str = "time,Tå_X (mm),Tå_Y (mm),Tå_Z (mm),EMG \
                     (µV)\n0.10,1.5,-2,1234.5,0.25\n0.12,,,,1e-3\n0.14,4,5,6,7\n";

#[test]
fn a_table_as_people_save_it_gives_the_same_file() {
    let wanted = table(CLEAN).unwrap();
    assert_eq!((wanted.layout().point_rate(), wanted.layout().frame_numbers()), (50.0, 6..=8));
    assert_eq!((wanted.points()[0].label(), wanted.channels()[0].unit()), ("Tå", "µV"));
    assert_eq!(wanted.read().unwrap().points().position(0, 0), Some([1.5, -2.0, 1234.5]));
    assert_no_errors(&reopened(&wanted));
    let continental = CLEAN.replace(',', ";").replace('.', ",");
    let texts = [
        CLEAN.replace(',', "\t"),
        CLEAN.replace('\n', ",,\r\n\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(",,,,", ",NaN,nan,NAN,").replace(",-2", ", \"\u{2212}2\""),
        CLEAN.replace("1234.5", "\"1,234.5\""),
        CLEAN
            .replace("_X (mm)", ".x [mm]")
            .replace("_Y (mm)", ".y（mm）")
            .replace("_Z (mm)", ".z [mm]"),
        format!("\u{feff}Walk 3, barefoot\n\n{CLEAN}"),
        continental.replace("1234,5", "1.234,5"),
        format!("sep=;\n{continental}"),
    ];
    let encoded = [
        format!("\u{feff}{continental}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        CLEAN.chars().map(|letter| letter as u8).collect(),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        let found = imported(Import::new(), &[&bytes]).unwrap();
        assert!(
            found.to_bytes().unwrap() == wanted.to_bytes().unwrap(),
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn an_empty_cell_between_single_spaces_shifts_no_column() {
    let mut c3d = table("Time Year Month Acc\n0.0   9.5\n0.1   9.75\n").unwrap();
    assert_eq!(samples_of(&c3d, "Year"), [None, None]);
    assert_eq!(samples_of(&c3d, "Acc"), [Some(9.5), Some(9.75)]);
    assert_eq!(c3d.take_warnings(), []);

    let aligned = table("Time  A  B\n0.0   1  2\n0.1   3\n").unwrap();
    assert_eq!(samples_of(&aligned, "A"), [Some(1.0), Some(3.0)]);
}

#[test]
fn a_column_of_text_sets_neither_the_time_nor_the_decimal_mark() {
    for text in [
        "Time,Timestamp (ms),A\n12:00:01,0,0.5\n12:00:01,10,1.5\n",
        "tiempo,time,A\npost,0,0.5\npost,0.01,1.5\n",
        "shape,time,A\n\"(4, 16)\",0,0.5\n\"(4, 16)\",0.01,1.5\n",
    ] {
        let mut c3d = table(text).unwrap();
        assert_eq!(c3d.layout().analog_rate(), 100.0);
        assert_eq!(samples_of(&c3d, "A"), [Some(0.5), Some(1.5)]);
        assert_warned(&mut c3d, Code::TableAssumed, "columns of text are left out");
    }
}

#[test]
fn rates_come_from_rounded_times() {
    for (rate, places) in [(150.0, 3), (600.0, 3), (59.94, 6), (2000.0, 4), (104.2355, 8)] {
        let rows: String =
            (0..400).map(|row| format!("{:.places$},1\n", f64::from(row) / rate)).collect();
        assert_eq!(table(&format!("t,A\n{rows}")).unwrap().layout().point_rate(), rate as f32);
    }
}

#[test]
fn what_is_unclear_gets_its_line_and_cause() {
    let lacks_a_row: String = (0..300)
        .filter(|&row| row != 150)
        .map(|row| format!("{:.2},1\n", f64::from(row) / 100.0))
        .collect();
    let trc = |unit: &str, rows: &str| {
        format!(
            "PathFileType\t4\nDataRate\tUnits\n100\t{unit}\nFrame#\tTime\tA\n\t\tX1\tY1\tZ1\
             \n{rows}"
        )
    };
    for (text, kind, words) in [
        (format!("time,A\n{lacks_a_row}"), Ambiguous, "line 152: the times are uneven"),
        (CLEAN.replace(",5,", ",five,"), Invalid, "line 4, Tå_Y (mm): \"five\" is not a number"),
        (CLEAN.replace("(mm)", "(cubits)"), Ambiguous, "line 1: \"cubits\" is no known unit"),
        (CLEAN.replace(",7\n", ",7,8\n"), Invalid, "line 4: has more cells"),
        (CLEAN.replace(",6,7\n", ""), Damaged, "line 4: the file ends"),
        ("frame;A\n1;1,234\n2;1,235\n".into(), Ambiguous, "decimal comma or a thousands"),
        ("frame,A\n1,1\n2,1\n".into(), Ambiguous, "give the rate"),
        (
            "Markers\n100\n,,A,,\nFrame,Sub Frame,X,Y,Z\n,,mm,mm,mm\n1,0,1,2,3\n2,0,1,2,3\n".into(),
            Unsupported,
            "several header rows",
        ),
        (
            trc("mm", "1\t0\t1\t2\t3\n2\t0.04\t1\t2\t3\n"),
            Ambiguous,
            "says 100 Hz, but the times step at 25",
        ),
        (format!("time,A\n0,1\n1,{}\n", "1".repeat(3 << 20)), Limit, "line 3: a line may have"),
        (format!("time{}\n0,1\n1,1\n", ",A".repeat(20_000)), Limit, "at most 16384"),
    ] {
        assert_refused(table(&text), kind, words);
    }
}

#[test]
fn options_supply_what_a_table_lacks() {
    let text = b"Frame,HeelX,HeelY,HeelZ,Fx,Fy,Fz\n11,1,2,3,4,5,6\n12,1,2,3,4,5,6\n";
    let c3d =
        imported(Import::new().rate(60.0).length_unit(LengthUnit::Centimetres), &[text]).unwrap();
    assert_eq!(
        (c3d.layout().frame_numbers(), c3d.points()[0].unit(), c3d.channels().len()),
        (11..=12, "cm", 3)
    );
}

#[test]
fn a_gait_models_outputs_are_points_even_without_markers() {
    let headings = [("Knee", "deg"), ("Hip", "Nmm"), ("Ankle", "W")]
        .map(|(name, unit)| ["X", "Y", "Z"].map(|axis| format!("{name}_{axis} ({unit})")));
    let cells = ",1".repeat(9);
    let c3d = table(&format!("time,{}\n0{cells}\n1{cells}\n", headings.concat().join(",")));
    let kinds: Vec<_> = c3d.unwrap().points().iter().map(PointInfo::kind).collect();
    assert_eq!(kinds, [PointKind::Angle, PointKind::Moment, PointKind::Power]);
}

#[test]
fn several_tables_line_up_by_time() {
    let rows: String = (0..30).map(|row| format!("{}\t{row}\n", f64::from(row) / 200.0)).collect();
    let mut c3d = imported(
        Import::new(),
        &[
            format!("endheader\ntime\tFz\n{rows}").as_bytes(),
            b"time,A_X (m),A_Y (m),A_Z (m)\n0.10,1,1,1\n0.12,2,2,2\n0.14,3,3,3\n",
        ],
    )
    .unwrap();
    assert_eq!(c3d.layout().frame_numbers(), 6..=7);
    assert_eq!(
        reopened(&c3d).read().unwrap().analog().values(),
        [20.0, 21.0, 22.0, 23.0, 24.0, 25.0, 26.0, 27.0]
    );
    assert_eq!(
        c3d.take_warnings().iter().map(|warning| warning.code()).collect::<Vec<_>>(),
        [Code::FramesCut; 2]
    );
}

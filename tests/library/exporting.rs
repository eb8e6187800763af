//! CSV, NPY, TRC, MOT and the sheet.

use nom_c3d::ErrorKind::Invalid;
use nom_c3d::data::{ChannelInfo, PointInfo, PointKind};
use nom_c3d::export::{Axis, Content, Export, Format};
use nom_c3d::trial::LengthUnit;
use nom_c3d::{Arrays, Builder, C3d, Code};

use crate::assert_refused;
use crate::support::{assert_close, reopened, sample};

fn exported(export: Export<'_>, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    export.write_to(format, &mut bytes).unwrap();
    bytes
}

fn lines(export: Export<'_>, format: Format) -> Vec<String> {
    String::from_utf8(exported(export, format)).unwrap().lines().map(Into::into).collect()
}

fn awkward() -> C3d<'static> {
    let markers = ["a,\"b", "=1+1", "x y", "x_y", "x_y", ""].map(PointInfo::new);
    let builder = Builder::new(50.0).first_frame(101).points(
        markers
            .into_iter()
            .chain([PointInfo::new("Knee").with_kind(PointKind::Angle).with_unit("deg")]),
    );
    let mut positions = [[1.0, 2.0, 3.0]; 7];
    positions[..2].copy_from_slice(&[[0.1, 1e-10, 16_777_216.0], [f32::NAN; 3]]);
    let builder =
        builder.channels(100.0, [ChannelInfo::new("time").with_unit("V")]).rotations(50.0, ["Hip"]);
    let matrix = [[
        [1.0, 2.0, 3.0, 4.0],
        [5.0, 6.0, 7.0, 8.0],
        [9.0, 10.0, 11.0, 12.0],
        [0.0, 0.0, 0.0, 1.0],
    ]];
    reopened(
        &builder
            .build(Arrays::new().points(&positions).analog(&[0.3, -0.7]).rotations(&matrix))
            .unwrap(),
    )
}

#[test]
#[cfg(feature = "csv")]
fn csv_keeps_labels_as_cells_of_text_and_floats_exact() {
    let c3d = awkward();
    let points = lines(Export::new(&c3d, Content::Points).labels([0, 1]), Format::Csv);
    assert_eq!(
        points[0],
        r#"frame,time (s),"a,""b_X (mm)","a,""b_Y (mm)","a,""b_Z (mm)",'=1+1_X (mm),'=1+1_Y (mm),'=1+1_Z (mm)"#
    );
    assert_eq!(points[1], "101,2.0,0.1,1e-10,16777216.0,,,");
    assert_eq!(
        lines(Export::new(&c3d, Content::Analog), Format::Csv)[1..],
        ["101,2.0,0.3", "101,2.01,-0.7"]
    );
    let events = lines(
        Export::new(&sample(), Content::Events).labels(["Foot Strike"]).frames(50..),
        Format::Csv,
    );
    assert_eq!(events[1..], ["71,0.7,Foot Strike,Right,,", "121,1.2,Foot Strike,Left,,"]);
}

#[test]
fn npy_has_its_shape_and_rotations_go_by_row() {
    let bytes = exported(Export::new(&awkward(), Content::Rotations), Format::Npy);
    assert!(bytes.starts_with(b"\x93NUMPY\x01\x00\x76\x00{'descr': '<f4', 'fortran_order': False, 'shape': (1, 1, 4, 4), }"));
    let cells: Vec<_> =
        bytes[128..].as_chunks().0.iter().map(|&cell| f32::from_le_bytes(cell)).collect();
    assert_eq!(
        cells,
        [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 11.0, 12.0, 0.0, 0.0, 0.0, 1.0]
    );
}

#[test]
fn trc_holds_only_markers_under_safe_and_distinct_names() {
    let c3d = awkward();
    let trc = lines(
        Export::new(&c3d, Content::Points).y_up(Axis::Z).length_unit(LengthUnit::Metres),
        Format::Trc,
    );
    assert_eq!(trc[2], "50\t50\t1\t6\tm\t50\t101\t1");
    assert_eq!(
        trc[3].split_whitespace().collect::<Vec<_>>(),
        ["Frame#", "Time", "a__b", "_1_1", "x_y_2", "x_y", "x_y_3", "point_6"]
    );
    assert!(
        trc[6].starts_with("101\t2.0\t")
            && trc[6].ends_with("\t0.001\t0.003\t-0.002")
            && trc[6].contains("NaN")
    );
    assert_refused(
        Export::new(&c3d, Content::Points).labels(["Knee"]).write_to(Format::Trc, Vec::new()),
        Invalid,
        "only markers",
    );
    assert_eq!(lines(Export::new(&c3d, Content::Analog), Format::Mot)[6], "time\ttime_2");
}

#[test]
fn mot_is_in_si_units_turned_like_the_markers_and_without_nan() {
    let mut c3d = sample();
    let mut force: Vec<_> = c3d.read().unwrap().analog().channel("Fx").unwrap().collect();
    force[1] = f32::NAN;
    c3d.overwrite_channel("Fx", &force).unwrap();
    let export = || Export::new(&c3d, Content::Forces).y_up(Axis::vertical_in(&c3d).unwrap());
    assert_eq!(export().write_to(Format::Mot, Vec::new()).unwrap()[0].code(), Code::SamplesMissing);

    let mot = lines(export(), Format::Mot);
    assert!(
        mot[6].starts_with("time\tground_force_1_vx\t") && mot[6].ends_with("ground_torque_1_z")
    );
    assert!(mot.iter().all(|line| !line.contains("NaN")));
    let row = |sample: usize| {
        mot[7 + sample].split('\t').map(|cell| cell.parse().unwrap()).collect::<Vec<f32>>()
    };
    assert_eq!(row(1), [0.002, 0.0, 0.0, 0.0, 0.1, 0.0, 0.1, 0.0, 0.0, 0.0]);
    // At mid-stance the sample's walker bears 0.8 of 70 kg, at x = 100 mm and y = -100 mm.
    assert_close(&row(500), &[1.0, 0.0, 549.36, -21.9744, 0.1, 0.0, 0.1, 0.0, 0.0, 0.0], 1e-3);
    assert_refused(
        export().length_unit(LengthUnit::Millimetres).write_to(Format::Mot, Vec::new()),
        Invalid,
        "metres",
    );
}

#[test]
fn an_unusable_plate_keeps_its_place_in_an_array() {
    let mut c3d = sample();
    c3d.edit().set("FORCE_PLATFORM:USED", 2).unwrap();
    let mut bytes = Vec::new();
    let warnings = Export::new(&c3d, Content::Forces)
        .frames(101..=101)
        .write_to(Format::Npy, &mut bytes)
        .unwrap();
    assert_eq!(
        (warnings[0].code(), warnings[0].place()),
        (Code::PlateUnusable, Some("force plate 2"))
    );
    let first: Vec<_> =
        bytes[128..].as_chunks().0.iter().take(18).map(|&cell| f32::from_le_bytes(cell)).collect();
    assert_close(
        &first,
        &[[0.0, 21.9744, 549.36, 100.0, -100.0, 0.0, 0.0, 0.0, 0.0], [f32::NAN; 9]].concat(),
        1e-2,
    );
}

#[test]
#[cfg(feature = "plot")]
fn the_sheet_stays_small_and_shows_one_missing_frame_and_one_peak() {
    let (mut positions, mut analog) = (vec![[1.0; 3]; 70_000], vec![0.0; 70_000]);
    let sheet = |positions: &[[f32; 3]], analog: &[f32]| {
        let c3d = Builder::new(100.0)
            .points(["<b>&\u{1b}"])
            .channels(100.0, ["C"])
            .build(Arrays::new().points(positions).analog(analog))
            .unwrap();
        let mut svg = Vec::new();
        nom_c3d::export::Plot::new(&c3d).labels(["C"]).write_to(&mut svg).unwrap();
        String::from_utf8(svg).unwrap()
    };
    let plain = sheet(&positions, &analog);
    (positions[33_333], analog[44_444]) = ([f32::NAN; 3], 900.0);
    let marked = sheet(&positions, &analog);
    assert_eq!(marked.matches("<rect").count(), plain.matches("<rect").count() + 1);
    assert!(marked.contains("\n800\n") && marked.contains("\n99%\n") && plain.contains("\n100%\n"));
    assert!(marked.contains("&lt;b&gt;&amp;\u{fffd}") && marked.len() < 50_000);
}

#[test]
#[cfg(feature = "plot")]
fn the_sheet_tells_scattered_gaps_from_a_long_one() {
    let has_orange = |is_gap: fn(usize) -> bool| {
        let position = |frame| [if is_gap(frame) { f32::NAN } else { 1.0 }; 3];
        let positions: Vec<_> = (0..40_000).map(position).collect();
        let c3d =
            Builder::new(100.0).points(["A"]).build(Arrays::new().points(&positions)).unwrap();
        let mut svg = Vec::new();
        nom_c3d::export::Plot::new(&c3d).write_to(&mut svg).unwrap();
        String::from_utf8(svg).unwrap().contains("#F5AF6E")
    };
    assert!(has_orange(|frame| frame % 20 == 0));
    assert!(!has_orange(|frame| (1025..9025).contains(&frame)));
}

//! Settling the layout, and reading samples, in files that are wrong as real ones are.

use nom_c3d::ErrorKind::{Ambiguous, NotFound};
use nom_c3d::{Arrays, Builder, Code, Storage};

use crate::assert_refused;
use crate::support::raw::{
    self, ANALOG, POINT, Raw, floats, group, ints, parameter, reals, text, words,
};
use crate::support::{assert_close, assert_repairs, assert_same_samples, sample};

#[test]
fn whichever_field_fills_the_data_wins() {
    let good = Raw::new(200, 3, 2, 0.5);
    let wanted = good.open().read().unwrap();
    assert_eq!(good.open().diagnostics(), []);
    for (raw, code) in [
        (good.clone().word(2, 4), Code::PointCount),
        (good.clone().with(ints(POINT, "USED", &[4])), Code::PointCount),
        (good.clone().word(3, 2), Code::AnalogCount),
        (good.clone().word(10, 0), Code::AnalogCount),
        (good.clone().with(ints(ANALOG, "USED", &[0])), Code::AnalogCount),
        (good.clone().with(floats(ANALOG, "RATE", &[166.0])), Code::AnalogRate),
        (good.clone().with(floats(ANALOG, "RATE", &[300.0])), Code::AnalogRate),
        (good.clone().word(5, 150), Code::FrameCount),
        (good.clone().with(ints(POINT, "FRAMES", &[260])), Code::FrameCount),
        (good.clone().with(ints(POINT, "FRAMES", &[0])), Code::FrameCount),
        (good.clone().word(9, 0), Code::DataStart),
        (good.clone().word(9, 5), Code::DataStart),
        (good.clone().with(ints(POINT, "DATA_START", &[4])), Code::DataStart),
        (good.clone().with(floats(POINT, "SCALE", &[0.2])), Code::Scale),
        (good.clone().with(floats(POINT, "SCALE", &[-0.5])), Code::Scale),
        (good.clone().word(8, 0xbf00), Code::Scale),
        (good.clone().with(floats(POINT, "RATE", &[0.0])), Code::PointRate),
    ] {
        let c3d = raw.open();
        assert_eq!(c3d.diagnostics().iter().map(|found| found.code()).collect::<Vec<_>>(), [code]);
        assert_eq!(c3d.layout(), *wanted.layout());
        assert_same_samples(&assert_repairs(&c3d).read().unwrap(), &wanted);
    }
    let without_parameters = Raw { records: Vec::new(), ..good }.open();
    assert_same_samples(&assert_repairs(&without_parameters).read().unwrap(), &wanted);
}

#[test]
fn long_files_are_counted_in_all_four_conventions() {
    let long = Raw::new(70_001, 1, 0, 1.0);
    let trial = long
        .clone()
        .and(group(3, "TRIAL"))
        .and(ints(3, "ACTUAL_START_FIELD", &[1, 0]))
        .and(ints(3, "ACTUAL_END_FIELD", &[70_001 - 65_536, 1]));
    for raw in [
        trial,
        long.clone().and(floats(POINT, "LONG_FRAMES", &[70_001.0])),
        long.clone().with(floats(POINT, "FRAMES", &[70_001.0])),
        long,
    ] {
        assert_eq!(raw.open().layout().frames(), 70_001);
        assert_eq!(assert_repairs(&raw.open()).get::<u32>("POINT:LONG_FRAMES").unwrap(), 70_001);
    }
    assert_eq!(Raw::new(65_535, 1, 0, 1.0).open().layout().frames(), 65_535);
}

#[test]
fn padding_is_not_read_and_a_cut_file_gives_its_whole_frames() {
    let bytes = Raw::new(10, 1, 0, 1.0).bytes();
    assert_eq!(raw::open([&bytes[..], &[7; 4000]].concat()).layout().frames(), 10);
    let cut = raw::open(bytes[..1024 + 8 * 6 + 3].into());
    assert_eq!((cut.layout().frames(), cut.diagnostics()[0].code()), (6, Code::DataShort));
    assert_repairs(&cut);
}

#[test]
fn time_counts_from_frame_1_or_from_frame_0() {
    let start = |first| Raw::new(10, 1, 1, 1.0).word(4, first).word(5, first + 9).open().layout();
    assert_eq!([0, 1, 301].map(|first| start(first).frame_time(0)), [0.0, 0.0, 3.0]);
    assert_eq!(
        (start(301).analog_time(3), start(301).frame_at(3.05), start(0).frame_at(0.05)),
        (3.015, Some(306), Some(5))
    );
}

#[test]
fn the_fourth_word_gives_gaps_residuals_and_cameras() {
    let nan = f32::NAN;
    let points = [
        [1.0, 2.0, 3.0, 1282.9],
        [1.0, 2.0, 3.0, 1.7e38],
        [1.0, 2.0, 3.0, -1.0],
        [0.0, 0.0, 0.0, 65535.0],
        [1.0, 2.0, 3.0, nan],
        [1.0, nan, 3.0, 0.0],
        [9_999_999.0, 9_999_999.0, 9_999_999.0, 5.0],
    ];
    let c3d = Raw::new(1, 7, 0, -0.5).starting(&reals(points.as_flattened())).open();
    let samples = c3d.read().unwrap();
    assert_close(
        samples.points().positions().as_flattened(),
        &[&[1.0, 2.0, 3.0].repeat(2)[..], &[nan; 15]].concat(),
        0.0,
    );
    assert_eq!(
        [0, 1, 2].map(|point| samples
            .points()
            .residual(0, point)
            .zip(samples.points().cameras(0, point))),
        [Some((1.0, 5)), Some((0.0, 0)), None]
    );
    assert_repairs(&c3d);

    let samples = Raw::new(1, 2, 0, 0.5)
        .starting(&words(&[2, -4, 6, 0x0502, 1, 1, 1, -2]))
        .open()
        .read()
        .unwrap();
    assert_eq!(
        (
            samples.points().position(0, 0),
            samples.points().residual(0, 0),
            samples.points().position(0, 1)
        ),
        (Some([1.0, -2.0, 3.0]), Some(1.0), None)
    );
}

#[test]
fn analog_values_follow_their_calibration() {
    let integers = |stored| Raw::new(1, 0, 1, 1.0).starting(&words(&[stored]));
    let offset = |offset| ints(ANALOG, "OFFSET", &[offset]);
    for (raw, physical) in [
        (
            integers(10).with(offset(-20)).with(floats(ANALOG, "SCALE", &[-2.0])).with(floats(
                ANALOG,
                "GEN_SCALE",
                &[0.5],
            )),
            -30.0,
        ),
        (
            integers(10)
                .with(floats(ANALOG, "GEN_SCALE", &[0.0]))
                .without(ANALOG, "SCALE")
                .without(ANALOG, "OFFSET"),
            10.0,
        ),
        (integers(40000).and(text(ANALOG, "FORMAT", "UNSIGNED")), 40000.0),
        (integers(32770).with(offset(32767)), 3.0),
        (integers(-32766).with(offset(-32768)).and(text(ANALOG, "FORMAT", "SIGNED")), 2.0),
        (integers(10).without(ANALOG, "OFFSET").and(ints(ANALOG, "OFFSETS", &[4])), 6.0),
        (integers(10).with(floats(ANALOG, "OFFSET", &[0.5])), 9.5),
        (
            Raw::new(1, 0, 1, -1.0)
                .starting(&reals(&[32769.0]))
                .with(offset(0x8000))
                .and(text(ANALOG, "FORMAT", "SIGNED")),
            1.0,
        ),
    ] {
        let c3d = raw.open();
        assert_eq!(c3d.read().unwrap().analog().values()[0], physical);
        assert_repairs(&c3d);
        for storage in [Storage::Float, Storage::Integer] {
            let mut converted = c3d.clone();
            converted.convert(Default::default(), storage).unwrap();
            assert_eq!(
                crate::support::reopened(&converted).read().unwrap().analog().values()[0],
                physical
            );
        }
    }
    assert_eq!(
        integers(10)
            .with(offset(4))
            .open()
            .select()
            .stored_analog()
            .read()
            .unwrap()
            .analog()
            .values()[0],
        10.0
    );
}

#[test]
fn a_label_must_name_one_column_and_frames_must_exist() {
    let c3d =
        Raw::new(1, 3, 0, 1.0).and(parameter(POINT, "LABELS", -1, &[3, 3], b"TOETOEtoe")).open();
    assert_refused(c3d.select().points(["TOE"]).read(), Ambiguous, "#0 or #1");
    assert_eq!(c3d.read().unwrap().points().index_of("toe").unwrap(), 2);
    assert_refused(sample().select().points(["LHE"]).read(), NotFound, "did you mean LHEE?");
    assert_refused(
        sample().select().frames(0..=5).read(),
        NotFound,
        "the file has frames 1 to 200",
    );
    assert_refused(sample().select().frames(5..9).stream().unwrap().seek(9), NotFound, "5 to 8");
}

#[test]
fn threads_read_and_convert_what_one_does() {
    let analog: Vec<_> = (0..3_300_100).map(|index| index as f32).collect();
    let mut c3d =
        Builder::new(1.0).channels(100.0, ["A"]).build(Arrays::new().analog(&analog)).unwrap();
    for threads in 1..=3 {
        assert!(c3d.select().threads(threads).read().unwrap().analog().values() == analog);
    }
    let rounding = c3d.convert(Default::default(), Storage::Integer).unwrap();
    assert!((51.0..52.0).contains(&rounding.channels()[0]));
    assert_close(c3d.read().unwrap().analog().values(), &analog, 52.0);
}

#[test]
#[cfg(feature = "ndarray")]
fn ndarray_views_share_the_arrays() {
    let samples = sample().read().unwrap();
    let (points, analog) = (samples.points_array(), samples.analog_array());
    assert_eq!(
        (points.dim(), analog.dim(), samples.rotations_array().dim()),
        ((200, 7, 3), (1000, 7), (0, 0, 4, 4))
    );
    assert!(std::ptr::eq(&points[[3, 2, 1]], &samples.points().positions()[3 * 7 + 2][1]));
    assert!(std::ptr::eq(&analog[[500, 2]], &samples.analog().values()[500 * 7 + 2]));
}

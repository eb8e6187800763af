//! Changes of processor and storage.

use nom_c3d::ErrorKind::Limit;
use nom_c3d::Processor::{Dec, Intel, Mips};
use nom_c3d::Storage::{Float, Integer};
use nom_c3d::data::{PointInfo, PointKind};
use nom_c3d::{Arrays, Builder, C3d, Code};

use crate::support::raw::{POINT, Raw, floats, ints, reals};
use crate::support::{assert_close, reopened, sample};
use crate::{assert_refused, assert_warned};

#[test]
fn unknown_parameters_and_samples_get_the_other_byte_order() {
    let mut c3d = Raw::new(1, 1, 0, 1.0)
        .and(ints(POINT, "ODD", &[0x0102]))
        .and(floats(POINT, "REAL", &[1.0]))
        .open();
    c3d.convert(Mips, Integer).unwrap();
    let bytes = c3d.to_bytes().unwrap();
    assert_eq!((bytes[515], &bytes[1024..1032]), (86, &[0, 0, 0, 1, 0, 2, 0, 3][..]));
    let stored = |key| c3d.parameters().parameter(key).unwrap().record().value().bytes();
    assert_eq!((stored("POINT:ODD"), stored("POINT:REAL")), (&[1, 2][..], &[0x3f, 0x80, 0, 0][..]));
}

#[test]
fn what_dec_cannot_hold_is_named_and_a_nan_position_is_a_gap() {
    assert_refused(
        Raw::new(1, 1, 0, 1.0).and(floats(POINT, "BIG", &[3e38])).open().convert(Dec, Integer),
        Limit,
        "POINT:BIG",
    );
    let converted = |point: [f32; 4]| {
        let mut c3d = Raw::new(1, 1, 0, -1.0).starting(&reals(&point)).open();
        c3d.convert(Dec, Float).and_then(|_| c3d.to_bytes())
    };
    assert_refused(converted([3e38, 0.0, 0.0, 0.0]), Limit, "frame 1, point #0");
    assert_eq!(
        converted([f32::NAN, 1.0, 1.0, 0.0]).unwrap()[1024..1040],
        [&[0; 12][..], &[0x80, 0xc0, 0, 0]].concat()
    );
}

#[test]
fn large_moments_fit_integers_and_the_error_is_the_true_one() {
    let (mut c3d, before) = (sample(), sample().read().unwrap());
    let rounding = c3d.convert(Intel, Integer).unwrap();
    let after = reopened(&c3d).read().unwrap();
    let moments = [&before, &after]
        .map(|samples| samples.analog().channel("My").unwrap().collect::<Vec<_>>());
    assert!(moments[0].iter().any(|moment| moment.abs() > 32767.0));
    let largest =
        |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
    assert_close(&[rounding.channels()[4]], &[largest(&moments[0], &moments[1])], 0.01);
    assert_close(
        &[rounding.positions()],
        &[largest(
            before.points().positions().as_flattened(),
            after.points().positions().as_flattened(),
        )],
        0.001,
    );
}

#[test]
fn residuals_keep_their_size_under_a_new_scale() {
    let mut c3d =
        Raw::new(1, 1, 0, -1.0).starting(&reals(&[100.5, 0.0, 0.0, 0x0309 as f32])).open();
    let mut far =
        Raw::new(1, 1, 0, -1.0).starting(&reals(&[4000.5, 0.0, 0.0, 0x0309 as f32])).open();
    far.convert(Intel, Integer).unwrap();
    assert_close(&[reopened(&far).read().unwrap().points().residual(0, 0).unwrap()], &[9.0], 0.01);
    assert_eq!(far.take_warnings(), []);

    // Here 9 would be more than 127 steps, and the positions do not get coarser for it.
    c3d.convert(Intel, Integer).unwrap();
    let samples = reopened(&c3d).read().unwrap();
    assert!(samples.layout().point_scale() < 0.004);
    assert_eq!(samples.points().residual(0, 0), Some(127.0 * samples.layout().point_scale()));
    assert_eq!(samples.points().cameras(0, 0), Some(3));
    assert_eq!(c3d.take_warnings()[0].code(), Code::ResidualClamped);
}

#[test]
fn integers_cannot_hold_a_nan_sample() {
    assert_refused(
        Raw::new(3, 0, 2, -1.0)
            .starting(&reals(&[0.0, 0.0, 0.0, 0.0, 0.0, f32::NAN]))
            .open()
            .convert(Intel, Integer),
        Limit,
        "frame 2, channel #1",
    );
}

/// A marker that reaches 3200 mm, so that a step is 0.1, with an angle and a power of these peaks.
fn gait_model(frames: usize, angle: f32, power: f32) -> C3d<'static> {
    let points = [
        PointInfo::new("HEEL"),
        PointInfo::new("KneeAngles").with_kind(PointKind::Angle).with_unit("deg"),
        PointInfo::new("KneePower").with_kind(PointKind::Power).with_unit("W"),
    ];
    let mut positions = Vec::new();
    for frame in 0..frames {
        let wave = (frame as f32 * 0.37).cos();
        positions.extend([3200.0, angle, power].map(|peak| [peak * wave, 0.0, 0.0]));
    }
    reopened(&Builder::new(100.0).points(points).build(Arrays::new().points(&positions)).unwrap())
}

#[test]
fn each_kind_of_point_has_its_own_error() {
    // Of the long file, only the start is measured.
    for frames in [20, 30_000] {
        let mut c3d = gait_model(frames, 60.0, 0.02);
        let before = c3d.read().unwrap();
        let rounding = c3d.convert(Intel, Integer).unwrap();
        let after = c3d.read().unwrap();
        for (index, point) in c3d.points().iter().enumerate() {
            let old = before.points().trajectory(index).unwrap();
            let new = after.points().trajectory(index).unwrap();
            let error = old.zip(new).map(|(old, new)| (old[0] - new[0]).abs()).fold(0.0, f32::max);
            assert_close(&[rounding.of_kind(point.kind())], &[error], 0.0005);
        }
        assert_eq!(rounding.of_kind(PointKind::Power), 0.02);
        assert_eq!(rounding.of_kind(PointKind::Moment), 0.0);
    }
}

#[test]
fn an_error_above_a_thousandth_of_a_points_peak_is_a_warning() {
    for frames in [2000, 30_000] {
        let mut fine = gait_model(frames, 51.0, 0.0);
        fine.convert(Intel, Integer).unwrap();
        assert_eq!(fine.take_warnings(), []);

        let mut coarse = gait_model(frames, 45.0, 1.0);
        coarse.convert(Intel, Integer).unwrap();
        let words = "powers by up to 5% (KneePower), angles by up to 0.11% (KneeAngles)";
        assert_warned(&mut coarse, Code::PointsRounded, words);

        // Values that came from these integers go back to them without loss.
        coarse.convert(Intel, Float).unwrap();
        coarse.convert(Intel, Integer).unwrap();
        assert_eq!(coarse.take_warnings(), []);
    }
}

#[test]
fn new_values_are_reported_under_their_kind() {
    let mut c3d = gait_model(2, 60.0, 0.0);
    c3d.convert(Intel, Integer).unwrap();
    let rounding = c3d.overwrite_point("KneeAngles", &[[70.03; 3]; 2]).unwrap();
    let errors = [PointKind::Angle, PointKind::Marker].map(|kind| rounding.of_kind(kind));
    assert_close(&errors, &[0.03, 0.0], 1e-4);
}

//! Changes of processor and storage.

use nom_c3d::ErrorKind::Limit;
use nom_c3d::Processor::{Dec, Intel, Mips};
use nom_c3d::Storage::{Float, Integer};

use crate::assert_refused;
use crate::support::raw::{POINT, Raw, floats, ints, reals};
use crate::support::{assert_close, reopened, sample};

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
    assert_eq!(c3d.take_warnings()[0].code(), nom_c3d::Code::ResidualClamped);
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

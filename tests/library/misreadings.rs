//! Files that are easy to read wrongly without noticing.

use nom_c3d::{C3d, Code};

use crate::support::raw::{
    self, ANALOG, BLOCK, POINT, Raw, floats, group, ints, parameter, reals, text, words,
};
use crate::support::{assert_repairs, codes, reopened};

pub const TRIAL: i8 = 3;

pub fn with_trial(raw: Raw, first: i32, last: i32) -> Raw {
    let field = |name, frame: i32| ints(TRIAL, name, &[frame & 0xffff, frame >> 16]);
    raw.and(group(TRIAL, "TRIAL"))
        .and(field("ACTUAL_START_FIELD", first))
        .and(field("ACTUAL_END_FIELD", last))
}

fn followed_by(raw: &Raw, byte: u8, count: usize) -> C3d<'static> {
    raw::open([raw.bytes(), vec![byte; count]].concat())
}

fn has(c3d: &C3d<'_>, code: Code) -> bool {
    c3d.diagnostics().iter().any(|finding| finding.code() == code)
}

#[test]
fn zero_padding_is_no_frame() {
    assert_eq!(followed_by(&Raw::new(66_000, 2, 0, -1.0), 0, BLOCK).layout().frames(), 66_000);

    let header_too_long = Raw::new(1000, 4, 0, -1.0).word(5, 1001);
    let mut c3d = followed_by(&header_too_long, 0, BLOCK);
    assert_eq!(c3d.layout().frames(), 1000);
    assert_eq!(followed_by(&header_too_long, 1, BLOCK).layout().frames(), 1001);
    c3d.edit().set("A:B", 1).unwrap();
    assert_eq!(
        (reopened(&c3d).layout().frames(), reopened(&c3d).header().unwrap().last_frame()),
        (1000, 1001)
    );
}

#[test]
fn a_count_that_wrapped_is_read_whole() {
    let wrapped = |frames: i32| {
        Raw::new(frames, 1, 0, 1.0).word(5, frames % 65536).with(ints(
            POINT,
            "FRAMES",
            &[frames % 65536],
        ))
    };
    let c3d = wrapped(90_000).open();
    assert!(c3d.layout().frames() == 90_000 && has(&c3d, Code::FrameCount));

    let stated =
        with_trial(wrapped(70_000), 1, 70_000).and(floats(POINT, "LONG_FRAMES", &[70_000.0]));
    let repaired = assert_repairs(&followed_by(&stated, 7, 2 * BLOCK));
    assert_eq!(
        (repaired.layout().frames(), repaired.get::<u32>("POINT:LONG_FRAMES").unwrap()),
        (70_000, 70_000)
    );
}

#[test]
fn a_saturated_header_leaves_the_first_frame_to_trial() {
    assert_eq!(
        with_trial(Raw::new(66_000, 1, 0, 1.0), 233, 66_232).open().layout().frame_numbers(),
        233..=66_232
    );
}

#[test]
fn rotations_without_a_start_follow_the_frames() {
    let raw = Raw::new(12, 1, 0, -1.0)
        .and(group(3, "ROTATION"))
        .and(ints(3, "USED", &[1]))
        .and(ints(3, "RATIO", &[1]));
    let c3d = raw::open([raw.bytes(), reals(&[0.5; 12 * 17])].concat());
    assert!(has(&c3d, Code::RotationLayout));
    assert_eq!(assert_repairs(&c3d).read().unwrap().rotations().matrices(), [[[0.5; 4]; 4]; 12]);
}

#[test]
fn offsets_show_unsigned_samples() {
    let values = |raw: Raw| raw.open().read().unwrap().analog().values().to_vec();
    let as_byte = Raw::new(1, 0, 1, 1.0)
        .with(parameter(ANALOG, "OFFSET", 1, &[1], &[128]))
        .and(text(ANALOG, "FORMAT", "UNSIGNED"));
    assert_eq!(values(as_byte.starting(&words(&[130, 126]))), [2.0, -2.0]);
    let two_ranges = Raw::new(1, 0, 2, 1.0).with(ints(ANALOG, "OFFSET", &[32767, 2047]));
    assert_eq!(
        values(two_ranges.starting(&words(&[32766, 2047, 32768, 2048]))),
        [-1.0, 0.0, 1.0, 1.0]
    );
}

#[test]
fn lookup_ignores_punctuation_after_an_exact_match() {
    let raw = Raw::new(1, 0, 1, 1.0)
        .without(ANALOG, "GEN_SCALE")
        .and(floats(ANALOG, "GEN_SCALE ", &[2.0]))
        .and(ints(POINT, "L.Post.Fem.", &[1]));
    assert_eq!(raw.open().read().unwrap().analog().values(), [0.0, 2.0]);
    assert_eq!(raw.open().get::<u8>("POINT:LPOSTFEM").unwrap(), 1);
    let both = raw.and(ints(POINT, "lpostfem", &[2])).open();
    assert_eq!(
        ["POINT:LPOSTFEM", "POINT:L.Post.Fem."].map(|key| both.get::<u8>(key).unwrap()),
        [2, 1]
    );
    assert!(Raw::new(1, 1, 0, 1.0).open().edit().force().set("POINT:U.S.E.D", 2).is_err());
}

#[test]
fn limits_with_swapped_dimensions_are_a_warning_only_if_their_order_is_wrong_too() {
    let with_limits = |limits: [f32; 6]| {
        let limits = parameter(3, "DATA_LIMITS", 4, &[2, 3], &reals(&limits));
        codes(&Raw::new(1, 1, 0, 1.0).and(group(3, "SEG")).and(limits).open())
    };
    let by_corner = with_limits([-900.0, -500.0, 0.0, 900.0, 500.0, 2000.0]);
    assert!(
        by_corner.contains(&Code::DimensionsSwapped) && !by_corner.contains(&Code::UnusualType)
    );
    let by_axis = with_limits([-900.0, 900.0, -500.0, 500.0, 0.0, 2000.0]);
    assert!(by_axis.contains(&Code::UnusualType) && !by_axis.contains(&Code::DimensionsSwapped));
}

#[test]
fn labels_stored_as_bytes_are_text() {
    let mut c3d =
        Raw::new(1, 3, 0, 1.0).and(parameter(POINT, "LABELS", 1, &[2, 3], b"M0M1M2")).open();
    assert!(has(&c3d, Code::UnusualType));
    c3d.rename_point("M1", "Knee").unwrap();
    assert_eq!(c3d.get::<Vec<String>>("POINT:LABELS").unwrap(), ["M0", "Knee", "M2"]);
    assert!(
        Raw::new(1, 2, 0, 1.0)
            .and(ints(POINT, "LABELS", &[7, 8]))
            .open()
            .rename_point(0, "A")
            .is_err()
    );
}

fn with_header_events(mut raw: Raw, key: i32, times: &[f32], labels: &[u8]) -> C3d<'static> {
    raw.header[304..][..4 * times.len()].copy_from_slice(&reals(times));
    raw.header[396..][..labels.len()].copy_from_slice(labels);
    raw.word(150, key).word(151, times.len() as i32).open()
}

#[test]
fn header_labels_have_two_letters_without_the_key() {
    let labels = |c3d: &C3d<'_>| {
        c3d.events().iter().map(|event| event.label().to_owned()).collect::<Vec<_>>()
    };
    let file = |stored| with_header_events(Raw::new(9, 1, 0, 1.0), 0, &[0.02, 0.05], stored);
    assert_eq!(labels(&file(b"RHS RTO ")), ["RHS", "RTO"]);
    let mut c3d = file(b"HSTO");
    assert_eq!(labels(&c3d), ["HS", "TO"]);
    c3d.remove_events(|event| event.label() == "HS").unwrap();
    assert_eq!(labels(&c3d), ["TO"]);
}

#[test]
fn header_events_take_the_clock_that_puts_them_inside() {
    let late = Raw::new(100, 1, 0, 1.0).word(4, 101).word(5, 200);
    for time in [0.5, 1.5] {
        let mut c3d = with_header_events(late.clone(), 12345, &[time], b"RHS ");
        assert_eq!(c3d.events()[0].frame(), Some(151));
        c3d.crop(140..).unwrap();
        assert_eq!(reopened(&c3d).events()[0].frame(), Some(151));
    }
}

#[test]
fn events_outside_are_reported_and_survive_a_crop() {
    let times = parameter(3, "TIMES", 4, &[2, 1], &reals(&[0.0, 0.5]));
    let mut c3d =
        Raw::new(200, 1, 0, 1.0).word(4, 501).word(5, 700).and(group(3, "EVENT")).and(times).open();
    assert!(
        c3d.diagnostics()[0].message().contains("counted from the first frame")
            && has(&c3d, Code::EventOutside)
    );
    c3d.crop(510..).unwrap();
    assert_eq!(c3d.events()[0].time(), 0.5);
}

#[test]
fn markers_at_the_origin_are_counted_and_can_be_gaps() {
    let c3d = Raw::new(3, 1, 0, -1.0).starting(&[0; 32]).open();
    assert!(codes(&c3d).contains(&Code::ZeroPosition));
    assert_eq!(c3d.read().unwrap().points().zero_positions(), 2);
    let samples = c3d.select().zeros_as_gaps().read().unwrap();
    assert_eq!(
        [0, 1, 2].map(|frame| samples.points().position(frame, 0).is_some()),
        [false, false, true]
    );
}

//! The fields that depend on frames, points and channels.

use nom_c3d::ErrorKind::{Invalid, Limit, Structural};
use nom_c3d::data::{PointInfo, PointKind};
use nom_c3d::parameters::Array;
use nom_c3d::trial::Event;
use nom_c3d::{Arrays, Builder, Code};

use crate::assert_refused;
use crate::support::raw::{ANALOG, POINT, Raw, group, parameter, reals, words};
use crate::support::{SAMPLE, reopened, sample};

#[test]
fn a_crop_keeps_numbers_and_times_and_narrows_events_and_baseline() {
    let mut c3d = sample();
    assert_eq!(c3d.crop(5..=90).unwrap(), []);
    let mut c3d = reopened(&c3d);
    let header = c3d.header().unwrap();
    assert_eq!(
        (
            header.first_frame(),
            header.last_frame(),
            c3d.get::<u32>("POINT:FRAMES").unwrap(),
            c3d.layout().frame_time(0)
        ),
        (5, 90, 86, 0.04)
    );
    assert_eq!(c3d.events().iter().map(Event::time).collect::<Vec<_>>(), [0.2, 0.7, 0.8]);
    assert_eq!(c3d.get::<[u32; 2]>("FORCE_PLATFORM:ZERO").unwrap(), [5, 10]);
    assert_eq!(c3d.check().unwrap(), []);

    assert_eq!(c3d.crop(50..).unwrap()[0].code(), Code::PlateBaseline);
    assert_eq!(c3d.get::<[u32; 2]>("FORCE_PLATFORM:ZERO").unwrap(), [0, 0]);
}

#[test]
fn a_crop_of_a_long_file_updates_every_count() {
    let positions = vec![[1.0; 3]; 70_000];
    let mut c3d =
        Builder::new(100.0).points(["A"]).build(Arrays::new().points(&positions)).unwrap();
    assert_refused(c3d.edit().force().remove("TRIAL"), Structural, "crop");
    c3d.crop(66_000..66_100).unwrap();
    let c3d = reopened(&c3d);
    assert_eq!(
        (c3d.layout().frame_numbers(), c3d.get::<u32>("POINT:LONG_FRAMES").unwrap()),
        (66_000..=66_099, 100)
    );
    assert_eq!(c3d.get::<[u32; 2]>("TRIAL:ACTUAL_START_FIELD").unwrap(), [464, 1]);
    assert_eq!(c3d.check().unwrap(), []);
}

#[test]
fn events_stay_on_their_frames_when_frame_0_goes() {
    let mut c3d = Builder::new(100.0)
        .first_frame(0)
        .points(["A"])
        .events([Event::new(0.05, "E")])
        .build(Arrays::new().points(&[[1.0; 3]; 9]))
        .unwrap();
    assert_eq!(c3d.crop(2..).unwrap()[0].code(), Code::ClockMoved);
    assert_eq!(reopened(&c3d).events()[0].frame(), Some(5));
}

#[test]
fn lists_of_kinds_follow_their_points() {
    let mut c3d = sample();
    c3d.add_point(
        PointInfo::new("KneeAngle").with_kind(PointKind::Angle).with_unit("deg"),
        &[[5.0; 3]; 200],
    )
    .unwrap();
    c3d.rename_point("KneeAngle", "Flexion").unwrap();
    assert_eq!(c3d.get::<Vec<String>>("POINT:ANGLES").unwrap(), ["Flexion"]);
    assert_eq!((c3d.points()[7].kind(), c3d.points()[7].unit()), (PointKind::Angle, "deg"));
    c3d.remove_points(["SACR", "Flexion"]).unwrap();
    assert_eq!(
        (c3d.get::<Vec<String>>("POINT:ANGLES").unwrap().len(), c3d.points()[0].description()),
        (0, "Left knee")
    );
}

#[test]
fn other_labels_keep_their_stored_bytes() {
    let mut c3d = Raw::new(1, 3, 0, 1.0)
        .and(parameter(POINT, "LABELS", -1, &[3, 3], b"t\xe5\0B  C  "))
        .open();
    c3d.rename_point("B", "X").unwrap();
    c3d.remove_points(["C"]).unwrap();
    assert_eq!(
        c3d.parameters().parameter("POINT:LABELS").unwrap().record().value().bytes(),
        b"t\xe5\0X  "
    );
}

#[test]
fn a_column_stays_a_column() {
    let scales = parameter(ANALOG, "SCALE", 4, &[2, 1], &reals(&[2.0, 3.0]));
    let last = parameter(3, "ACTUAL_END_FIELD", 2, &[2, 1], &words(&[4, 0]));
    let mut c3d = Raw::new(4, 1, 2, 1.0).with(scales).and(group(3, "TRIAL")).and(last).open();
    c3d.remove_channels([0]).unwrap();
    c3d.crop(..=3).unwrap();
    let stored = |key| c3d.get::<Array<u8>>(key).unwrap();
    assert_eq!(stored("ANALOG:SCALE"), Array::new(&[1, 1], vec![3]).unwrap());
    assert_eq!(stored("TRIAL:ACTUAL_END_FIELD"), Array::new(&[2, 1], vec![3, 0]).unwrap());
}

#[test]
fn continuations_follow_a_removal() {
    let builder = Builder::new(1.0).channels(1.0, (0..256).map(|index| format!("C{index}")));
    let mut c3d = builder.build(Arrays::new().analog(&[0.0; 256])).unwrap();
    c3d.remove_channels([0]).unwrap();
    assert_eq!(c3d.channels()[254].label(), "C255");
    assert!(c3d.parameters().iter().all(|parameter| !parameter.name().ends_with('2')));
}

#[test]
fn plates_keep_their_channels() {
    let mut c3d = sample();
    assert_refused(
        c3d.remove_channels(["EMG", "Fz"]),
        Structural,
        "force plate 1 uses channel #2 Fz",
    );
    c3d.edit().set("FORCE_PLATFORM:CHANNEL", [2, 3, 4, 5, 6, 7]).unwrap();
    c3d.remove_channels(["Fx"]).unwrap();
    assert_eq!(c3d.get::<Vec<u8>>("FORCE_PLATFORM:CHANNEL").unwrap(), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn a_refused_change_changes_nothing() {
    let mut c3d = sample();
    assert_refused(
        c3d.add_point("NEW", &[[0.0; 3]; 3]),
        Invalid,
        "3 positions were given for 200 frames",
    );
    assert_refused(c3d.add_channel("NEW", &[0.0; 200]), Invalid, "200 frames of 5 samples");
    assert_refused(c3d.rename_point("LHEE", "RHEE"), Invalid, "already labelled");
    assert_refused(c3d.add_point(&*"x".repeat(256), &[[0.0; 3]; 200]), Limit, "255");
    assert!(c3d.to_bytes().unwrap() == SAMPLE);
}

#[test]
fn a_first_channel_sets_the_analog_rate() {
    let mut c3d = crate::support::raw::Raw::new(3, 1, 0, -1.0).open();
    c3d.add_channel("EMG", &[1.0; 12]).unwrap();
    assert_eq!(c3d.layout().analog_per_frame(), 4);
}

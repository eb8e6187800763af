//! A file that is built like another keeps its times and its plates, or says what became of them.

use nom_c3d::Code::{MeaningChanged, PartRemoved, StartRounded};
use nom_c3d::trial::Event;
use nom_c3d::{Arrays, Builder, C3d, Severity, Transform};

use crate::assert_warned;
use crate::support::{reopened, sample};

/// The sample's 200 frames at 100 Hz, from another first frame and without channels.
fn markers_from(first_frame: u32) -> C3d<'static> {
    let mut c3d = sample();
    c3d.edit().force().set("FORCE_PLATFORM:ZERO", [1, 20]).unwrap();
    c3d.edit().force().set("FORCE_PLATFORM:USED", 0).unwrap();
    c3d.remove_channels(0..7usize).unwrap();
    c3d.transform(&Transform::new().first_frame(first_frame)).unwrap();
    reopened(&c3d)
}

fn standing(frames: usize) -> Vec<[f32; 3]> {
    vec![[0.0, 0.0, 900.0]; 7 * frames]
}

fn event_times(c3d: &C3d<'_>) -> Vec<f64> {
    c3d.events().iter().map(Event::time).collect()
}

#[test]
fn another_rate_keeps_the_times_of_the_start_the_events_and_the_baseline() {
    let late = markers_from(481);
    for (rate, first_frame, baseline) in [(50, 241, [241, 250]), (200, 961, [961, 999])] {
        let positions = standing(2 * rate);
        let builder = Builder::like(&late).rate(rate as f32);
        let mut built = builder.build(Arrays::new().points(&positions)).unwrap();
        assert_eq!(built.take_warnings(), []);
        let built = reopened(&built);
        assert_eq!(built.layout().first_frame(), first_frame);
        assert_eq!(built.layout().frame_time(0), 4.8);
        assert_eq!(event_times(&built), event_times(&late));
        assert_eq!(built.get::<[u32; 2]>("FORCE_PLATFORM:ZERO").unwrap(), baseline);
    }
}

#[test]
fn a_start_between_two_new_frames_is_rounded_with_a_note() {
    let positions = standing(50);
    let builder = Builder::like(&markers_from(480)).rate(25.0);
    let mut built = builder.build(Arrays::new().points(&positions)).unwrap();
    assert_eq!(built.layout().first_frame(), 121);
    assert_eq!(built.clone().take_warnings().len(), 1);
    assert_warned(&mut built, StartRounded, "4.7900 s, so the samples start at 4.8000 s");
}

#[test]
fn samples_that_leave_their_events_are_a_warning() {
    let late = markers_from(481);
    let like = || Builder::like(&late);
    let part = late.select().frames(501..).read().unwrap();
    let whole = standing(200);
    let half = standing(100);
    let whole = Arrays::new().points(&whole);
    let half = Arrays::new().points(&half);
    for (builder, arrays, words) in [
        (like().first_frame(1), whole, "by 480 frames"),
        (like().first_frame(1), Arrays::from(&part), "by 500 frames"),
        (like().rate(50.0).first_frame(481), half, "by -240 frames"),
        (like().rate(50.0), whole, "the frame rate is now 50 Hz, not 100"),
        (Builder::from_parameters(late.parameters()).rate(50.0), half, "by 240 frames"),
    ] {
        assert_warned(&mut builder.build(arrays).unwrap(), MeaningChanged, words);
    }
    for builder in [like().first_frame(501), like().rate(50.0).first_frame(241)] {
        assert_eq!(builder.build(half).unwrap().take_warnings(), []);
    }
}

#[test]
fn a_streamed_file_gives_each_warning_about_its_times_once() {
    let late = markers_from(481);
    let folder = tempfile::tempdir().unwrap();
    let builder = Builder::like(&late).first_frame(1);
    let mut writer = builder.create(folder.path().join("early.c3d")).unwrap();
    assert_eq!(writer.take_warnings(), []);
    writer.append(&late.select().frames(..581).read().unwrap()).unwrap();
    assert!(writer.take_warnings()[0].message().contains("by 480 frames"));
    writer.append(&late.select().frames(581..).read().unwrap()).unwrap();
    assert_eq!(writer.take_warnings(), []);
}

#[test]
fn a_plate_without_its_channels_is_left_out_and_the_next_one_stays() {
    let mut other = sample();
    other.transform(&Transform::new().add_prefix("B:")).unwrap();
    other.edit().force().set("FORCE_PLATFORM:ORIGIN", [[1.0, 2.0, -30.0]]).unwrap();
    let mut both = sample();
    both.merge(&other).unwrap();

    let kept = ["B:Fx", "B:Fy", "B:Fz", "B:Mx", "B:My", "B:Mz", "Fz"];
    let samples = both.select().channels(kept).read().unwrap();
    let builder = Builder::like(&both).channels(500.0, kept).leave_out_incomplete_plates();
    let mut built = builder.build(&samples).unwrap();
    assert_eq!(built.clone().take_warnings().len(), 1);
    assert_warned(&mut built, PartRemoved, "plate 1 is left out");
    assert!(built.check().unwrap().iter().all(|found| found.severity() != Severity::Error));

    let moments = |c3d: &C3d<'_>| {
        let plates = c3d.force_plates();
        assert_eq!(plates.len(), 1);
        let reactions = plates[0].as_ref().unwrap().read(c3d.select()).unwrap();
        reactions.iter().map(|reaction| reaction.moment()).collect::<Vec<_>>()
    };
    assert_eq!(moments(&reopened(&built)), moments(&other));
}

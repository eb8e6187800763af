//! Files side by side, and one after another.

use nom_c3d::ErrorKind::{Ambiguous, Damaged, Invalid, Mismatch};
use nom_c3d::trial::{Event, LengthUnit};
use nom_c3d::{Arrays, Builder, C3d, Code, Processor, Severity, Storage, Transform};

use crate::support::meaning::assert_adds_no_error;
use crate::support::raw::{ANALOG, POINT, Raw, floats, ints, text};
use crate::support::{assert_close, assert_no_errors, reopened, sample};
use crate::{assert_refused, assert_warned};

/// One channel whose value is its time in samples, in a file of its own frame rate.
fn muscle(frame_rate: f32, rate: f32, first_frame: u32, frames: usize) -> C3d<'static> {
    let per_frame = (rate / frame_rate) as usize;
    let values: Vec<_> = (0..frames * per_frame)
        .map(|sample| ((first_frame as usize - 1) * per_frame + sample) as f32)
        .collect();
    let builder = Builder::new(frame_rate)
        .first_frame(first_frame)
        .channels(rate, ["Soleus"])
        .format(Processor::Mips, Storage::Integer);
    reopened(
        &builder.events([Event::new(1.0, "Burst")]).build(Arrays::new().analog(&values)).unwrap(),
    )
}

#[test]
fn channels_of_another_frame_rate_line_up_by_sample() {
    let mut c3d = sample();
    c3d.merge(&muscle(250.0, 500.0, 102, 300)).unwrap();
    let said: Vec<_> = c3d.take_warnings().iter().map(|warning| warning.code()).collect();
    assert!(said.contains(&Code::FramesCut) && said.contains(&Code::EventsRemoved));
    let c3d = reopened(&c3d);
    assert_no_errors(&c3d);
    assert_eq!(c3d.layout().frame_numbers(), 42..=160);
    assert!(
        c3d.read()
            .unwrap()
            .analog()
            .channel("Soleus")
            .unwrap()
            .eq((205..800).map(|sample| sample as f32))
    );
    assert!(
        c3d.events().iter().any(|event| event.label() == "Burst" && event.frame() == Some(101))
    );
}

#[test]
fn a_file_without_channels_takes_any_whole_multiple() {
    let mut c3d = reopened(
        &Builder::new(100.0).points(["A"]).build(Arrays::new().points(&[[1.0; 3]; 9])).unwrap(),
    );
    assert_refused(
        c3d.merge(&muscle(250.0, 250.0, 1, 99)),
        Mismatch,
        "250 Hz is no whole multiple of the frame rate of 100 Hz",
    );
    c3d.merge(&muscle(1500.0, 1500.0, 1, 135)).unwrap();
    assert_eq!(reopened(&c3d).layout().analog_rate(), 1500.0);
}

#[test]
fn what_does_not_fit_is_refused() {
    assert_refused(sample().merge(&muscle(1000.0, 1000.0, 1, 9)), Mismatch, "500 and 1000 Hz");
    assert_refused(sample().merge(&muscle(100.0, 500.0, 900, 9)), Invalid, "no time in common");
    assert_refused(sample().merge(&sample()), Ambiguous, "prefix");
    assert_refused(sample().append(&muscle(100.0, 500.0, 1, 9)), Mismatch, "only one has");
}

#[test]
fn an_appended_file_comes_in_the_first_ones_unit_and_calibration() {
    let (mut c3d, mut other) = (sample(), sample());
    other.transform(&Transform::new().length_unit(LengthUnit::Metres)).unwrap();
    let rounding = other.convert(Processor::Dec, Storage::Integer).unwrap();
    c3d.append(&reopened(&other)).unwrap();
    let (c3d, own) = (reopened(&c3d), sample().read().unwrap());
    let second = c3d.select().frames(201..).read().unwrap();
    assert_close(
        second.points().positions().as_flattened(),
        own.points().positions().as_flattened(),
        1010.0 * rounding.positions(),
    );
    assert_close(second.analog().values(), own.analog().values(), 2.0);
    assert_eq!((c3d.events().len(), c3d.events()[6].time()), (12, 2.2));
}

fn in_integers() -> C3d<'static> {
    let mut c3d = sample();
    c3d.convert(Processor::Intel, Storage::Integer).unwrap();
    c3d
}

#[test]
fn appended_integers_keep_their_values_under_another_calibration() {
    for (key, value) in [("ANALOG:GEN_SCALE", 2.0), ("ANALOG:OFFSET", 5.0), ("ANALOG:SCALE", 0.5)] {
        let mut other = in_integers();
        let count = other.get::<Vec<f64>>(key).unwrap().len();
        other.with_force(|other| other.edit().set(key, vec![value; count])).unwrap();
        let mut c3d = in_integers();
        c3d.append(&other).unwrap();
        let appended = c3d.select().frames(201..).read().unwrap();
        assert_close(appended.analog().values(), other.read().unwrap().analog().values(), 1e-2);
    }
}

#[test]
fn integer_files_of_one_sign_merge_into_integers() {
    let mut other = in_integers();
    other.transform(&Transform::new().add_prefix("B_")).unwrap();
    let mut c3d = in_integers();
    c3d.merge(&other).unwrap();
    assert_eq!(c3d.layout().storage(), Storage::Integer);
}

#[test]
fn an_event_is_left_out_only_if_the_first_file_has_the_very_same() {
    let strike = |foot: &str, subject: &str| {
        Event::new(1.0, "Foot Strike").with_context(foot).with_subject(subject)
    };
    let trial = |label: &str, events: &[Event]| {
        let builder = Builder::new(100.0).points([label]).events(events.to_vec());
        builder.build(Arrays::new().points(&[[1.0; 3]; 200])).unwrap()
    };
    let mut c3d = trial("A", &[strike("Left", "Ann")]);
    let others = [strike("Left", "Ann"), strike("Right", "Ann"), strike("Left", "Bo")];
    c3d.merge(&trial("B", &others)).unwrap();
    let events = reopened(&c3d).events();
    let found: Vec<_> = events.iter().map(|event| (event.context(), event.subject())).collect();
    assert_eq!(found, [("Left", "Ann"), ("Right", "Ann"), ("Left", "Bo")]);
}

#[test]
fn appending_another_persons_trial_is_a_warning() {
    let trial_of = |key: &str, name: &str| {
        let mut c3d = sample();
        c3d.edit().remove("SUBJECT").unwrap();
        c3d.edit().set(key, name).unwrap();
        reopened(&c3d)
    };
    for key in ["SUBJECTS:NAMES", "SUBJECT:NAME"] {
        for (first, named) in [("Ann", "only Ann"), ("", "nobody")] {
            let mut c3d = trial_of(key, first);
            c3d.append(&trial_of(key, "Bo")).unwrap();
            let words = format!("are of Bo, but the result names {named}");
            assert_warned(&mut c3d, Code::MeaningChanged, &words);
        }
        for second in ["Ann", "ANN", ""] {
            let mut c3d = trial_of(key, "Ann");
            c3d.append(&trial_of(key, second)).unwrap();
            assert!(c3d.take_warnings().iter().all(|said| said.code() != Code::MeaningChanged));
        }
    }
}

#[test]
fn rounded_residuals_are_only_a_note() {
    let trial = |scale: f32| Raw::new(4, 1, 0, scale).and(text(POINT, "UNITS", "mm")).open();
    for join in [C3d::merge, C3d::append] {
        let mut c3d = trial(-0.3);
        join(&mut c3d, &trial(-0.4)).unwrap();
        let said = c3d.take_warnings();
        let found: Vec<_> = said.iter().map(|said| (said.code(), said.severity())).collect();
        assert_eq!(found, [(Code::ResidualRounded, Severity::Note)]);
    }
}

/// The physical values of a file's last two channels.
fn last_two_channels(c3d: &C3d<'_>) -> Vec<f32> {
    let count = c3d.layout().analog_channels();
    c3d.select().channels([count - 2, count - 1]).read().unwrap().analog().values().to_vec()
}

#[test]
fn odd_offsets_of_either_file_leave_the_results_offsets_ints() {
    let plain = Raw::new(4, 1, 2, -1.0);
    let midpoints = plain
        .clone()
        .with(ints(ANALOG, "OFFSET", &[-32768; 2]))
        .and(text(ANALOG, "FORMAT", "SIGNED"));
    let fractions = |scale| Raw::new(4, 1, 2, scale).with(floats(ANALOG, "OFFSET", &[0.5, 7.0]));
    for (first, second) in [
        (&midpoints, &midpoints),
        (&midpoints, &plain),
        (&Raw::new(4, 1, 0, -1.0), &midpoints),
        (&plain, &fractions(-1.0)),
        (&Raw::new(4, 1, 2, 1.0), &fractions(1.0)),
    ] {
        let mut c3d = first.open();
        c3d.merge(&second.open()).unwrap();
        let c3d = reopened(&c3d);
        assert_adds_no_error(&[&first.open()], &c3d);
        assert_eq!(last_two_channels(&c3d), last_two_channels(&second.open()));
    }
}

#[test]
fn placeholders_of_a_file_without_channels_give_way_to_its_first_channels() {
    let without_channels = Raw::new(4, 1, 0, 1.0)
        .with(ints(ANALOG, "SCALE", &[0]))
        .with(ints(ANALOG, "GEN_SCALE", &[1]))
        .with(floats(ANALOG, "OFFSET", &[0.0]))
        .and(text(ANALOG, "FORMAT", "UNSIGNED"));
    assert_no_errors(&without_channels.open());

    let other = Raw::new(4, 1, 2, 1.0).with(ints(ANALOG, "OFFSET", &[-5, 5])).open();
    let mut merged = without_channels.open();
    merged.merge(&other).unwrap();
    assert_no_errors(&reopened(&merged));
    assert_eq!(last_two_channels(&reopened(&merged)), last_two_channels(&other));

    let mut added = without_channels.open();
    added.add_channel("Sync", &[0.0; 8]).unwrap();
    assert_no_errors(&reopened(&added));
}

#[test]
fn a_plate_that_lacks_its_channels_does_not_get_others_by_a_merge() {
    let mut other = sample();
    other.transform(&Transform::new().add_prefix("B:")).unwrap();
    other.edit().set("FORCE_PLATFORM:CHANNEL", [8, 9, 10, 11, 12, 13]).unwrap();
    let mut c3d = sample();
    c3d.merge(&other).unwrap();
    assert_refused(c3d.force_plates().remove(1), Damaged, "names channel 15");
    assert!(c3d.take_warnings().iter().all(|warning| warning.code() != Code::MeaningChanged));
}

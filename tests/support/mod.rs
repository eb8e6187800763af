//! Comparisons and fixtures that several test programs share.
#![allow(dead_code, reason = "each test program uses its own part")]

pub mod exercise;
mod exports;
pub mod meaning;
pub mod operations;
pub mod raw;
mod resampling;
pub mod tables;

use nom_c3d::data::Samples;
use nom_c3d::grammar::{Record, Writer};
use nom_c3d::trial::Event;
use nom_c3d::{Arrays, Builder, C3d, Code, Processor, Severity, Storage};

pub const SAMPLE: &[u8] = include_bytes!("../sample/walk.c3d");

pub fn sample() -> C3d<'static> {
    C3d::from_bytes(SAMPLE).unwrap()
}

pub fn six_forms() -> impl Iterator<Item = (Processor, Storage)> {
    Processor::ALL
        .into_iter()
        .flat_map(|processor| [(processor, Storage::Integer), (processor, Storage::Float)])
}

/// The file as another program would find it after a save.
pub fn reopened(c3d: &C3d<'_>) -> C3d<'static> {
    C3d::from_reader(std::io::Cursor::new(c3d.to_bytes().unwrap())).unwrap()
}

/// Equal within `tolerance`, and NaN in the same places.
#[track_caller]
pub fn assert_close(found: &[f32], wanted: &[f32], tolerance: f32) {
    assert_eq!(found.len(), wanted.len());
    for (index, (found, wanted)) in found.iter().zip(wanted).enumerate() {
        let is_close = found == wanted
            || (found - wanted).abs() <= tolerance
            || found.is_nan() && wanted.is_nan();
        assert!(is_close, "item {index} is {found}, not {wanted} within {tolerance}");
    }
}

#[track_caller]
pub fn assert_same_samples(found: &Samples, wanted: &Samples) {
    assert_eq!(found.layout().frames(), wanted.layout().frames());
    let [found_points, wanted_points] = [found.points(), wanted.points()];
    assert_close(
        found_points.positions().as_flattened(),
        wanted_points.positions().as_flattened(),
        0.0,
    );
    assert_close(
        &found_points.residuals().collect::<Vec<_>>(),
        &wanted_points.residuals().collect::<Vec<_>>(),
        0.0,
    );
    assert!(found_points.camera_masks().eq(wanted_points.camera_masks()));
    assert_close(found.analog().values(), wanted.analog().values(), 0.0);
    let [found, wanted] =
        [found, wanted].map(|samples| samples.rotations().matrices().as_flattened().as_flattened());
    assert_close(found, wanted, 0.0);
}

pub fn codes(c3d: &C3d<'_>) -> Vec<Code> {
    c3d.check().unwrap().iter().map(|finding| finding.code()).collect()
}

#[track_caller]
pub fn assert_no_errors(c3d: &C3d<'_>) {
    let errors: Vec<_> = c3d
        .check()
        .unwrap()
        .into_iter()
        .filter(|finding| finding.severity() == Severity::Error)
        .collect();
    assert_eq!(errors, []);
}

/// Repair leaves no error and the same samples, and has nothing to do a second time.
#[track_caller]
pub fn assert_repairs(c3d: &C3d<'_>) -> C3d<'static> {
    let mut repaired = c3d.clone();
    let changes = repaired.repair().unwrap();
    assert_eq!(
        changes.is_empty(),
        repaired.to_bytes().unwrap() == c3d.to_bytes().unwrap(),
        "{changes:?}"
    );
    let repaired = reopened(&repaired);
    assert_no_errors(&repaired);
    assert_same_samples(&repaired.read().unwrap(), &c3d.read().unwrap());
    let mut again = repaired.clone();
    assert_eq!(again.repair().unwrap(), [""; 0]);
    assert!(again.to_bytes().unwrap() == repaired.to_bytes().unwrap());
    repaired
}

/// A record's bytes without its pointer to the next record, which an edit of another record may
/// change.
pub fn record_bytes(record: &Record<'_>) -> Vec<u8> {
    let mut out = Writer::new();
    record.write(&mut out);
    let pointer = 2 + record.name().bytes().len();
    [&out.bytes()[..pointer], &out.bytes()[pointer + 2..]].concat()
}

/// A file of a few frames that has some of everything: gaps, a plate, rotations and an event.
pub fn small_file(processor: Processor, storage: Storage) -> Vec<u8> {
    let mut parameters = sample().parameters().clone();
    for group in ["EVENT", "EVENT_CONTEXT", "SUBJECT", "MANUFACTURER"] {
        parameters.edit().remove(group).unwrap();
    }
    let positions = [[1.0, 2.0, 3.0], [f32::NAN; 3], [4.0, 5.0, 6.0], [7.5, 8.0, -9.0]];
    let analog: Vec<_> = (0..28).map(|index| index as f32 * 20.5 - 300.0).collect();
    let mut c3d = Builder::from_parameters(&parameters)
        .format(processor, storage)
        .points(["A", "B"])
        .channels(200.0, ["1", "2", "3", "4", "5", "6", "7"])
        .rotations(100.0, ["R"])
        .events([Event::new(0.01, "E")])
        .build(Arrays::new().points(&positions).analog(&analog).rotations(&[[[0.5; 4]; 4]; 2]))
        .unwrap();
    // Descriptions are most of the bytes, and nothing depends on them.
    for key in c3d.parameters().iter().map(|parameter| parameter.key()).collect::<Vec<_>>() {
        c3d.edit().force().describe(&key, "").unwrap();
    }
    c3d.to_bytes().unwrap()
}

/// Dumps the file's parameters as TOML. Applying that to the file must change no byte, and applying
/// it to an empty template must give the same parameters.
#[cfg(feature = "toml")]
#[track_caller]
pub fn assert_dump_round_trips(c3d: &C3d<'_>) {
    use nom_c3d::parameters::Settings;

    let text = Settings::from_parameters(c3d.parameters()).to_toml();
    let (settings, mut applied) = (Settings::from_toml(&text).unwrap(), c3d.clone());
    assert_eq!(applied.apply(&settings).unwrap(), [""; 0]);
    assert_eq!(applied.take_warnings(), []);
    assert!(applied.to_bytes().unwrap() == c3d.to_bytes().unwrap());

    let template = reopened(&settings.to_template(Processor::Intel).unwrap());
    let mut differences = c3d.diff(&template, 0.0).unwrap();
    differences.retain(|found| {
        found.kind() != nom_c3d::DifferenceKind::Layout && found.place() != "header events"
    });
    assert_eq!(differences, []);
}

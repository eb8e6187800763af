//! Giving whole arrays new values.

use nom_c3d::{Arrays, Builder, C3d, Code, ErrorKind, Processor, Storage};

use crate::support::{SAMPLE, assert_close, sample};
use crate::{assert_refused, assert_warned};

fn differing_bytes(one: &C3d<'_>, other: &C3d<'_>) -> usize {
    let (one, other) = (one.to_bytes().unwrap(), other.to_bytes().unwrap());
    assert_eq!(one.len(), other.len());
    one.iter().zip(other).filter(|(one, other)| *one != other).count()
}

#[test]
fn only_the_samples_that_differ_change_in_any_format() {
    for processor in Processor::ALL {
        for storage in [Storage::Float, Storage::Integer] {
            let mut original = C3d::open("tests/sample/walk.c3d").unwrap();
            original.convert(processor, storage).unwrap();
            let (samples, mut c3d) = (original.read().unwrap(), original.clone());
            c3d.overwrite(&samples).unwrap();
            assert_eq!(differing_bytes(&original, &c3d), 0);

            let (mut positions, mut analog) =
                (samples.points().positions().to_vec(), samples.analog().values().to_vec());
            (positions[0], analog[2]) = ([100.0, 200.0, 300.0], analog[2] + 5.0);
            c3d.overwrite(Arrays::new().points(&positions).analog(&analog)).unwrap();
            assert!((2..=20).contains(&differing_bytes(&original, &c3d)));
            let read = c3d.read().unwrap();
            assert!((read.points().positions()[0][1] - 200.0).abs() < 0.1);
            assert!((read.analog().values()[2] - analog[2]).abs() < 0.5);
        }
    }
}

#[test]
fn a_rotation_can_be_changed_hidden_and_shown() {
    let turned =
        |x| [[1.0, 0.0, 0.0, x], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];
    let gap = [[f32::NAN; 4]; 4];
    let before = [turned(1.0), turned(2.0), gap];
    let mut c3d = Builder::new(100.0)
        .rotations(100.0, ["pelvis"])
        .build(Arrays::new().rotations(&before))
        .unwrap();
    c3d.overwrite(Arrays::new().rotations(&[turned(5.0), gap, turned(7.0)])).unwrap();
    let read = c3d.read().unwrap();
    let after = read.rotations().matrices();
    assert_eq!([after[0], after[2]], [turned(5.0), turned(7.0)]);
    assert!(after[1][0][0].is_nan());
}

#[test]
fn an_array_of_another_length_is_refused() {
    let mut c3d = C3d::open("tests/sample/walk.c3d").unwrap();
    let error = c3d.overwrite(Arrays::new().points(&[[0.0; 3]; 7])).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Invalid);
    assert!(error.to_string().contains("7 positions were given for 200 frames"), "{error}");
}

#[test]
fn labels_are_those_of_the_file_when_it_was_read() {
    let mut c3d = C3d::open("tests/sample/walk.c3d").unwrap();
    let samples = c3d.read().unwrap();
    c3d.rename_point("SACR", "Sacrum").unwrap();
    assert!(samples.points().index_of("SACR").is_ok());
}

#[cfg(feature = "csv")]
#[test]
fn a_long_export_keeps_its_rows_in_order_and_exact() {
    use nom_c3d::export::{Content, Export, Format};
    let values: Vec<_> = (0..300_000u32)
        .map(|index| f32::from_bits(index.wrapping_mul(2_654_435_761) & 0xfeff_ffff))
        .collect();
    let c3d = Builder::new(100.0)
        .channels(1000.0, ["A", "B", "C"])
        .build(Arrays::new().analog(&values))
        .unwrap();
    let mut text = Vec::new();
    Export::new(&c3d, Content::Analog).write_to(Format::Csv, &mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    let cells = text.lines().skip(1).flat_map(|line| line.split(',').skip(2));
    assert!(cells.map(|cell| cell.parse::<f32>().unwrap()).eq(values.iter().copied()));
    assert!(!text.contains('+'));
}

fn integer_sample() -> C3d<'static> {
    let mut c3d = sample();
    c3d.convert(Processor::Intel, Storage::Integer).unwrap();
    c3d
}

#[test]
fn an_integer_file_stays_one_only_if_it_holds_the_values() {
    let samples = integer_sample().read().unwrap();
    let heel: Vec<_> = samples.points().trajectory("LHEE").unwrap().collect();
    let force: Vec<_> = samples.analog().channel("Fz").unwrap().collect();
    for (factor, point_storage, channel_storage) in [
        (0.9, Storage::Integer, Storage::Integer),
        (0.001, Storage::Float, Storage::Float),
        (50.0, Storage::Float, Storage::Integer),
    ] {
        let positions: Vec<_> =
            heel.iter().map(|position| position.map(|part| part * factor)).collect();
        let mut c3d = integer_sample();
        let rounding = c3d.overwrite_point("LHEE", &positions).unwrap();
        let stored: Vec<_> = c3d.read().unwrap().points().trajectory("LHEE").unwrap().collect();
        assert_close(stored.as_flattened(), positions.as_flattened(), rounding.positions());
        assert!(rounding.positions() < factor);
        assert_storage(&mut c3d, point_storage);

        let mut c3d = integer_sample();
        c3d.add_point("New", &positions).unwrap();
        assert_storage(&mut c3d, point_storage);

        let values: Vec<_> = force.iter().map(|value| value * factor).collect();
        let mut c3d = integer_sample();
        c3d.overwrite_channel("Fz", &values).unwrap();
        let stored: Vec<_> = c3d.read().unwrap().analog().channel("Fz").unwrap().collect();
        assert_close(&stored, &values, 0.1 * factor);
        assert_storage(&mut c3d, channel_storage);
    }
}

#[track_caller]
fn assert_storage(c3d: &mut C3d<'_>, storage: Storage) {
    let said: Vec<_> = c3d.take_warnings().iter().map(|warning| warning.code()).collect();
    assert_eq!(c3d.layout().storage(), storage);
    assert_eq!(said, if storage == Storage::Float { vec![Code::NowFloat] } else { vec![] });
}

#[test]
fn exact_values_and_missing_ones_need_floats() {
    let samples = integer_sample().read().unwrap();
    let mut positions = samples.points().positions().to_vec();
    let step = samples.layout().point_scale();
    for (steps, storage) in [(20.0, Storage::Integer), (20.3, Storage::Float)] {
        positions[0][0] = steps * step;
        let mut c3d = integer_sample();
        c3d.overwrite(Arrays::new().points(&positions).exact()).unwrap();
        assert_storage(&mut c3d, storage);
    }
    let mut c3d = integer_sample();
    c3d.add_channel("Patchy", &[f32::NAN; 1000]).unwrap();
    assert_storage(&mut c3d, Storage::Float);

    positions[0][2] = f32::NAN;
    c3d.overwrite(Arrays::new().points(&positions)).unwrap();
    assert_warned(&mut c3d, Code::GapPartial, "1 position");
}

#[test]
fn a_file_that_is_written_over_is_not_read_or_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("walk.c3d");
    let mut other = SAMPLE.to_vec();
    other[20_000] ^= 1;
    std::fs::write(&path, SAMPLE).unwrap();
    let mut c3d = C3d::open(&path).unwrap();
    let held = C3d::open(&path).unwrap();
    held.hold_in_memory(1 << 20).unwrap();
    c3d.edit().set("SUBJECT:MASS", 80).unwrap();

    std::fs::write(&path, &other).unwrap();
    assert_refused(c3d.read(), ErrorKind::Damaged, "walk.c3d: the file has changed");
    assert_refused(c3d.save(&path), ErrorKind::Damaged, "has changed since it was opened");
    assert!(std::fs::read(&path).unwrap() == other && held.to_bytes().unwrap() == SAMPLE);
}

#[test]
fn small_values_do_not_drown_in_a_float_channels_offset() {
    let mut c3d = sample();
    c3d.with_force(|c3d| c3d.edit().set("ANALOG:OFFSET", [2048; 7])).unwrap();
    let count = c3d.read().unwrap().analog().values().len();
    let values: Vec<_> = (0..count).map(|index| 1e-7 * index as f32).collect();
    c3d.overwrite(Arrays::new().analog(&values).exact()).unwrap();
    crate::support::assert_close(
        crate::support::reopened(&c3d).read().unwrap().analog().values(),
        &values,
        1e-9,
    );
}

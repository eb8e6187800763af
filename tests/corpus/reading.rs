use nom_c3d::data::{PointKind, Samples};
use nom_c3d::{C3d, Explanation};
use serde_json::{Value, json};

use crate::{for_each_file, open};

#[track_caller]
fn assert_near(found: f64, expected: &Value) {
    let expected = expected.as_f64().unwrap();
    assert!((found - expected).abs() <= 1e-5 * expected.abs(), "{found} is not {expected}");
}

fn index(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

#[test]
#[ignore = "needs the corpus"]
fn layouts_and_record_counts_are_as_expected() {
    for_each_file(|bytes, expected| {
        let c3d = C3d::from_bytes(bytes).unwrap();
        let layout = c3d.layout();
        let found = json!({
            "processor": layout.processor().to_string().to_lowercase(),
            "storage": layout.storage().to_string(),
            "frames": layout.frames(),
            "first_frame": layout.first_frame(),
            "points": layout.points(),
            "analog_channels": layout.analog_channels(),
            "analog_per_frame": layout.analog_per_frame(),
            "groups": c3d.parameters().groups().count(),
        });
        for (key, value) in found.as_object().unwrap() {
            assert_eq!(value, &expected[key], "{key}");
        }
        assert_near(layout.point_rate().into(), &expected["point_rate"]);
        if let Some(count) = expected.get("parameters") {
            assert_eq!(c3d.parameters().iter().count(), index(count));
        }
    });
}

#[test]
#[ignore = "needs the corpus"]
fn samples_are_as_expected() {
    for_each_file(|bytes, expected| {
        let samples = C3d::from_bytes(bytes).unwrap().read().unwrap();
        let valid = || samples.points().positions().iter().filter(|position| !position[0].is_nan());
        assert_eq!(valid().count(), index(&expected["valid_points"]));
        for axis in 0..3 {
            assert_near(
                valid().map(|position| f64::from(position[axis].abs())).sum(),
                &expected["xyz_abs_sum"][axis],
            );
        }
        assert_near(
            samples
                .analog()
                .values()
                .iter()
                .filter(|value| !value.is_nan())
                .map(|value| f64::from(value.abs()))
                .sum(),
            &expected["analog_abs_sum"],
        );
        expected.get("one_point").into_iter().for_each(|one| assert_point(&samples, one));
        if let Some(one) = expected.get("one_analog") {
            assert_near(
                samples
                    .analog()
                    .value(index(&one["sample_index"]), index(&one["channel_index"]))
                    .unwrap()
                    .into(),
                &one["value"],
            );
        }
    });
}

fn assert_point(samples: &Samples, expected: &Value) {
    let (points, frame, point) =
        (samples.points(), index(&expected["frame_index"]), index(&expected["point_index"]));
    assert_eq!(points.info()[point].label(), expected["label"]);
    for (axis, coordinate) in points.position(frame, point).unwrap().into_iter().enumerate() {
        assert_near(coordinate.into(), &expected["xyz"][axis]);
    }
    assert_near(points.residual(frame, point).unwrap().into(), &expected["residual"]);
    assert_eq!(usize::from(points.cameras(frame, point).unwrap()), index(&expected["cameras"]));
}

#[test]
#[ignore = "needs the corpus"]
fn every_file_is_explained() {
    for_each_file(|bytes, expected| {
        let dump = Explanation::of_bytes(bytes).unwrap().to_string();
        assert_eq!(
            dump.lines().filter(|line| line.starts_with("Group ")).count(),
            index(&expected["groups"])
        );
    });
}

#[test]
#[ignore = "needs the corpus"]
fn long_lists_and_kinds_are_read() {
    let jogging = open("recent/jogging.c3d");
    assert_eq!(jogging.get::<Vec<String>>("point:labels").unwrap().len(), 277);
    let points = jogging.points();
    let moment = points.iter().find(|point| point.label() == "LHipMoment").unwrap();
    assert_eq!((moment.kind(), moment.unit()), (PointKind::Moment, "Nmm"));
    assert!(
        open("recent/many_analogs.c3d")
            .channels()
            .iter()
            .all(|channel| !channel.label().is_empty())
    );
}

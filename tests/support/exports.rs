//! Checks that a trial's exports hold its values, and that importing them gives those values back.

use nom_c3d::data::PointKind;
use nom_c3d::export::{Content, Export, Format};
use nom_c3d::{C3d, Code};

#[cfg(all(feature = "csv", feature = "import"))]
use super::meaning::Point;
use super::meaning::{Meaning, assert_near};

/// The rows of a text export, as numbers. The first `header` lines are skipped.
fn exported(
    c3d: &C3d<'_>,
    content: Content,
    format: Format,
    header: usize,
) -> Option<(Vec<Vec<f64>>, Vec<Code>)> {
    let mut text = Vec::new();
    let said = Export::new(c3d, content).write_to(format, &mut text).ok()?;
    let row = |line: &str| line.split('\t').map(|cell| cell.parse().unwrap()).collect();
    Some((
        String::from_utf8(text).unwrap().lines().skip(header).map(row).collect(),
        said.iter().map(|note| note.code()).collect(),
    ))
}

pub fn check_exports(c3d: &C3d<'_>, meaning: &Meaning) {
    if let Some((rows, said)) = exported(c3d, Content::Points, Format::Trc, 6) {
        assert_near("times", rows.iter().map(|row| row[1]), meaning.times.iter().copied(), 0.0);
        let markers = meaning.points.iter().filter(|point| point.kind == PointKind::Marker);
        assert!(markers.clone().count() == meaning.points.len() || said.contains(&Code::LeftOut));
        for (index, marker) in markers.enumerate().filter(|(_, marker)| {
            marker.unit == meaning.points[0].unit && !said.contains(&Code::UnitChanged)
        }) {
            let wanted = marker
                .samples
                .iter()
                .flat_map(|sample| sample.map_or([f32::NAN; 3], |seen| seen.0));
            assert_near(
                &marker.label,
                rows.iter().flat_map(|row| &row[2 + 3 * index..][..3]).map(|&value| value as f32),
                wanted,
                0.0,
            );
        }
    }
    if let Some((rows, said)) = exported(c3d, Content::Analog, Format::Mot, 7) {
        let frame_starts = rows.iter().step_by(c3d.layout().analog_per_frame()).map(|row| row[0]);
        assert_near("times", frame_starts, meaning.times.iter().copied(), 0.0);
        for (index, channel) in meaning.channels.iter().enumerate() {
            let zeroed = |&value: &f32| {
                if value.is_nan() && said.contains(&Code::SamplesMissing) { 0.0 } else { value }
            };
            assert_near(
                &channel.label,
                rows.iter().map(|row| row[1 + index] as f32),
                channel.values.iter().map(zeroed),
                0.0,
            );
        }
    }
}

/// Exports the trial and imports it again. The values, times and units must be unchanged, and the
/// labels must be those that the export wrote.
#[cfg(all(feature = "csv", feature = "import"))]
pub fn check_import(c3d: &C3d<'_>, meaning: &Meaning) {
    let folder = tempfile::tempdir().unwrap();
    for (content, name) in [
        (Content::Points, "a.csv"),
        (Content::Points, "a.trc"),
        (Content::Analog, "a.csv"),
        (Content::Analog, "a.mot"),
    ] {
        let is_wanted = |point: &&Point| {
            point.kind == PointKind::Marker
                || name == "a.csv" && point.kind == PointKind::Angle && point.unit == "deg"
        };
        let points: Vec<_> =
            meaning.points.iter().enumerate().filter(|(_, point)| is_wanted(point)).collect();
        let export = Export::new(c3d, content)
            .frames(..=c3d.layout().first_frame() + meaning.times.len().clamp(1, 50) as u32 - 1);
        let export = if content == Content::Points {
            export.labels(points.iter().map(|(index, _)| *index))
        } else {
            export
        };
        let has_one_unit =
            points.iter().all(|(_, point)| point.kind != PointKind::Marker || point.unit == "mm");
        let Some(said) = export
            .save(folder.path().join(name))
            .ok()
            .filter(|_| has_one_unit && meaning.times.len() > 1)
        else {
            continue;
        };
        let imported = nom_c3d::import::Import::new().read([folder.path().join(name)]).unwrap();
        let (back, keeps_labels) =
            (Meaning::of(&imported), said.iter().all(|note| note.code() != Code::LabelChanged));
        let [start, own_start] =
            [imported.layout(), c3d.layout()].map(|layout| layout.frame_time(0));
        assert_near(
            "times",
            [start, imported.layout().duration()].into_iter(),
            [own_start, meaning.times.len().min(50) as f64 / f64::from(c3d.layout().point_rate())]
                .into_iter(),
            0.0,
        );
        if content == Content::Points {
            assert_eq!(back.points.len(), points.len());
            for (back, (_, point)) in back.points.iter().zip(points) {
                assert!(
                    (back.label == point.label || !keeps_labels)
                        && (&back.unit, back.kind) == (&point.unit, point.kind),
                    "{name}: {}",
                    back.label
                );
                assert!(
                    back.samples
                        .iter()
                        .zip(&point.samples)
                        .all(|(a, b)| a.map(|seen| seen.0) == b.map(|seen| seen.0))
                );
            }
        } else {
            assert_eq!(back.channels.len(), meaning.channels.len(), "{name}");
            for (back, channel) in back.channels.iter().zip(&meaning.channels) {
                assert!(
                    (back.label == channel.label || !keeps_labels) && back.unit == channel.unit,
                    "{name}: {:?} in {:?}",
                    back.label,
                    back.unit
                );
                assert!(back.values.iter().zip(&channel.values).all(|(a, b)| a == b || b.is_nan()));
            }
        }
    }
}

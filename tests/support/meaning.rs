//! The content of a trial, such as its times, samples, labels and events. An operation must keep
//! all of it, except what it was asked to change or reports in a warning.

use std::collections::{BTreeMap, BTreeSet};

use nom_c3d::data::PointKind;
use nom_c3d::parameters::{Known, Parameter};
use nom_c3d::{C3d, Severity};

#[derive(Clone, Debug)]
pub struct Meaning {
    /// The time of each frame.
    pub times: Vec<f64>,
    pub unit: String,
    pub points: Vec<Point>,
    pub channels: Vec<Channel>,
    /// For each segment, its matrix in each sample.
    pub segments: Vec<(String, Vec<[[f32; 4]; 4]>)>,
    /// Each event's time, with its context and label.
    pub events: Vec<(f64, String)>,
    /// For each usable plate and sample, the force and its moment about the lab's origin.
    pub plates: Vec<Vec<[[f64; 3]; 2]>>,
    pub locked: BTreeSet<String>,
    /// The value and the description of each vendor's parameter, meaning one that is not in the
    /// schema.
    pub vendors: BTreeMap<String, String>,
}

#[derive(Clone, Debug)]
pub struct Point {
    pub label: String,
    pub description: String,
    pub unit: String,
    pub kind: PointKind,
    /// In each frame the position, the residual and the cameras; `None` in a gap.
    pub samples: Vec<Option<([f32; 3], f32, u8)>>,
}

#[derive(Clone, Debug)]
pub struct Channel {
    pub label: String,
    pub description: String,
    pub unit: String,
    pub values: Vec<f32>,
}

/// The rounding errors that an operation reported, which the comparison then tolerates.
#[derive(Clone, Debug, Default)]
pub struct Allowed {
    pub positions: f32,
    pub residuals: f32,
    pub channels: Vec<f32>,
}

impl Meaning {
    pub fn of(c3d: &C3d<'_>) -> Self {
        let (samples, layout) = (c3d.read().unwrap(), c3d.layout());
        let (points, analog, rotations) = (samples.points(), samples.analog(), samples.rotations());
        let sample = |frame, point| {
            Some((
                points.position(frame, point)?,
                points.residual(frame, point)?,
                points.cameras(frame, point)?,
            ))
        };
        let plates = c3d.force_plates().into_iter().flatten().map(|plate| {
            let [x, y, z] = plate.centre();
            let reactions = plate.read(c3d.select()).unwrap().into_iter();
            let about_origin = |[fx, fy, fz]: [f64; 3], [mx, my, mz]: [f64; 3]| {
                [[fx, fy, fz], [mx + y * fz - z * fy, my + z * fx - x * fz, mz + x * fy - y * fx]]
            };
            reactions.map(|reaction| about_origin(reaction.force(), reaction.moment())).collect()
        });
        Self {
            times: (0..layout.frames()).map(|frame| layout.frame_time(frame)).collect(),
            unit: c3d.force_plates().into_iter().flatten().next().map_or(
                c3d.get::<Vec<String>>("POINT:UNITS")
                    .unwrap_or_default()
                    .into_iter()
                    .next()
                    .unwrap_or_default(),
                |plate| plate.length_unit().to_string(),
            ),
            points: (points.info().iter().enumerate())
                .map(|(point, info)| Point {
                    label: info.label().into(),
                    description: info.description().into(),
                    unit: info.unit().into(),
                    kind: info.kind(),
                    samples: (0..layout.frames()).map(|frame| sample(frame, point)).collect(),
                })
                .collect(),
            channels: (analog.info().iter().enumerate())
                .map(|(channel, info)| Channel {
                    label: info.label().into(),
                    description: info.description().into(),
                    unit: info.unit().into(),
                    values: analog.channel(channel).unwrap().collect(),
                })
                .collect(),
            segments: (rotations.labels().iter().enumerate())
                .map(|(segment, label)| {
                    (label.clone(), rotations.segment(segment).unwrap().collect())
                })
                .collect(),
            events: c3d
                .events()
                .iter()
                .map(|event| (event.time(), format!("{} {}", event.context(), event.label())))
                .collect(),
            plates: plates.collect(),
            vendors: vendors_parameters(c3d),
            locked: c3d
                .parameters()
                .iter()
                .filter(|parameter| parameter.is_locked())
                .map(|parameter| parameter.key().to_uppercase())
                .collect(),
        }
    }

    /// Keeps `count` frames, starting at the index `first`.
    pub fn keep_frames(&mut self, first: usize, count: usize) {
        fn cut<T>(all: &mut Vec<T>, frames: usize, first: usize, count: usize) {
            let per_frame = all.len() / frames;
            *all = all.drain(first * per_frame..(first + count) * per_frame).collect();
        }
        let frames = self.times.len();
        cut(&mut self.times, frames, first, count);
        self.points.iter_mut().for_each(|point| cut(&mut point.samples, frames, first, count));
        self.channels.iter_mut().for_each(|channel| cut(&mut channel.values, frames, first, count));
        self.segments.iter_mut().for_each(|segment| cut(&mut segment.1, frames, first, count));
        self.plates.iter_mut().for_each(|plate| cut(plate, frames, first, count));
    }

    /// A builder writes millimetres where the markers have no unit.
    pub fn give_markers_a_unit(&mut self) {
        for point in &mut self.points {
            if point.unit.is_empty() && point.kind == PointKind::Marker {
                point.unit = "mm".into();
            }
        }
    }

    /// Turns Z up into Y up.
    pub fn turn(&mut self) {
        for point in self.points.iter_mut().filter(|point| point.kind == PointKind::Marker) {
            for ([_, y, z], ..) in point.samples.iter_mut().flatten() {
                [*y, *z] = [*z, -*y];
            }
        }
        for matrix in self.segments.iter_mut().flat_map(|segment| &mut segment.1) {
            let [x, y, z, last] = *matrix;
            *matrix = [x, z, y.map(|cell| -cell), last];
        }
        for reaction in self.plates.iter_mut().flatten() {
            *reaction = reaction.map(|[x, y, z]| [x, z, -y]);
        }
    }

    /// Converts all lengths to `unit`. `factor` takes an old unit, and gives the number by which to
    /// multiply lengths in that unit.
    pub fn scale(&mut self, factor: impl Fn(&str) -> f32, unit: &str) {
        let own = factor(&self.unit);
        for point in &mut self.points {
            let is_marker = point.kind == PointKind::Marker;
            let size = factor(&point.unit);
            for ([x, y, z], residual, _) in point.samples.iter_mut().flatten() {
                if is_marker {
                    [*x, *y, *z] = [*x * size, *y * size, *z * size];
                }
                *residual *= own;
            }
            if is_marker {
                point.unit = unit.into();
            }
        }
        for matrix in self.segments.iter_mut().flat_map(|segment| &mut segment.1) {
            matrix[..3].iter_mut().for_each(|row| row[3] *= own);
        }
        for reaction in self.plates.iter_mut().flatten() {
            reaction[1] = reaction[1].map(|part| part * f64::from(own));
        }
    }

    /// Puts the frames of `other` after these.
    pub fn append(&mut self, mut other: Self, duration: f64) {
        other.shift_times(duration);
        self.events.extend(other.events);
        self.times.extend(other.times);
        self.points
            .iter_mut()
            .zip(other.points)
            .for_each(|(own, more)| own.samples.extend(more.samples));
        self.channels
            .iter_mut()
            .zip(other.channels)
            .for_each(|(own, more)| own.values.extend(more.values));
        self.segments.iter_mut().zip(other.segments).for_each(|(own, more)| own.1.extend(more.1));
        self.plates.iter_mut().zip(other.plates).for_each(|(own, more)| own.extend(more));
    }

    pub fn shift_times(&mut self, seconds: f64) {
        self.times
            .iter_mut()
            .chain(self.events.iter_mut().map(|event| &mut event.0))
            .for_each(|time| *time += seconds);
    }

    #[track_caller]
    pub fn assert_is(&self, wanted: &Self, allowed: &Allowed) {
        assert_near("times", self.times.iter().copied(), wanted.times.iter().copied(), 1e-9);
        let names = |of: &Self| {
            let points: Vec<_> = of
                .points
                .iter()
                .map(|point| {
                    (point.label.clone(), point.description.clone(), point.unit.clone(), point.kind)
                })
                .collect();
            let channels: Vec<_> = of
                .channels
                .iter()
                .map(|channel| {
                    (channel.label.clone(), channel.description.clone(), channel.unit.clone())
                })
                .collect();
            (
                points,
                channels,
                of.segments.iter().map(|segment| segment.0.clone()).collect::<Vec<_>>(),
            )
        };
        assert_eq!(names(self), names(wanted));
        for (found, wanted) in self.points.iter().zip(&wanted.points) {
            let cameras = |point: &Point| {
                point.samples.iter().map(|sample| sample.map(|seen| seen.2)).collect::<Vec<_>>()
            };
            assert!(cameras(found) == cameras(wanted), "the gaps or cameras of {}", found.label);
            let [positions, theirs] =
                [found, wanted].map(|point| point.samples.iter().flatten().flat_map(|seen| seen.0));
            assert_near(&found.label, positions, theirs, allowed.positions.into());
            let [residuals, theirs] =
                [found, wanted].map(|point| point.samples.iter().flatten().map(|seen| seen.1));
            assert_near("residuals", residuals, theirs, allowed.residuals.into());
        }
        for (index, (found, wanted)) in self.channels.iter().zip(&wanted.channels).enumerate() {
            let error = allowed.channels.get(index).copied().unwrap_or(0.0);
            assert_near(
                &found.label,
                found.values.iter().copied(),
                wanted.values.iter().copied(),
                error.into(),
            );
        }
        for (found, wanted) in self.segments.iter().zip(&wanted.segments) {
            // The bottom row is not compared, because in a gap it may hold anything.
            let [cells, theirs] = [found, wanted]
                .map(|segment| segment.1.iter().flat_map(|matrix| matrix[..3].concat()));
            assert_near(&found.0, cells, theirs, 0.0);
        }
        let sorted = |of: &Self| {
            let mut events = of.events.clone();
            events.sort_by(|a, b| a.1.cmp(&b.1).then(a.0.total_cmp(&b.0)));
            events.into_iter().unzip::<_, _, Vec<_>, Vec<_>>()
        };
        let ((times, labels), (their_times, their_labels)) = (sorted(self), sorted(wanted));
        assert_eq!(labels, their_labels);
        assert_near("event times", times.into_iter(), their_times.into_iter(), 1e-5);
        assert_eq!(self.plates.len(), wanted.plates.len());
        // The plates' loads are compared only if no channel was rounded. The channels themselves
        // were compared above, each within its reported rounding error.
        for (found, wanted) in self
            .plates
            .iter()
            .zip(&wanted.plates)
            .filter(|_| allowed.channels.iter().all(|&error| error == 0.0))
        {
            for part in 0..2 {
                let [values, theirs] = [found, wanted]
                    .map(|plate| plate.iter().flat_map(move |reaction| reaction[part]));
                assert_near("reactions", values, theirs, 1e-4);
            }
        }
        for (key, value) in &wanted.vendors {
            assert_eq!(self.vendors.get(key), Some(value), "{key}");
        }
        assert!(
            self.locked.is_superset(&wanted.locked),
            "{:?}",
            wanted.locked.difference(&self.locked)
        );
    }
}

/// The parameters that are not in the schema. Those in the POINT group are left out, because they
/// list labels, which operations change.
fn vendors_parameters(c3d: &C3d<'_>) -> BTreeMap<String, String> {
    let is_whole = |parameter: &Parameter<'_>| {
        let size = parameter.dimensions().count() as usize * parameter.element_type().size();
        parameter.record().value().bytes().len() == size
    };
    let is_vendors = |parameter: &Parameter<'_>| {
        parameter.group().is_some_and(|group| !group.name().eq_ignore_ascii_case("POINT"))
            && is_whole(parameter)
            && Known::find(&parameter.key()).is_none()
    };
    let mut found = BTreeMap::new();
    for key in c3d.parameters().iter().filter(is_vendors).map(|parameter| parameter.key()) {
        let parameter = c3d.parameters().parameter(&key).unwrap();
        // Adding 0.0 turns -0 into 0, because DEC's floats have no -0.
        let numbers: Vec<_> =
            parameter.read::<Vec<f32>>().into_iter().flatten().map(|number| number + 0.0).collect();
        let texts = parameter.read::<Vec<String>>().unwrap_or_default();
        found.insert(
            key.to_uppercase(),
            format!("{numbers:?} {texts:?} {}", parameter.description()),
        );
    }
    found
}

/// Asserts that the values differ by at most `error` plus float32 rounding at the size of the
/// largest value, and that NaN is in the same places.
#[track_caller]
pub fn assert_near<T: Into<f64>>(
    what: &str,
    found: impl Iterator<Item = T>,
    wanted: impl Iterator<Item = T>,
    error: f64,
) {
    let (found, wanted): (Vec<f64>, Vec<f64>) =
        (found.map(Into::into).collect(), wanted.map(Into::into).collect());
    assert_eq!(found.len(), wanted.len(), "{what}");
    let size = wanted
        .iter()
        .filter(|value| value.is_finite())
        .fold(0f64, |size, value| size.max(value.abs()));
    for (index, (found, wanted)) in found.into_iter().zip(wanted).enumerate() {
        let is_near =
            found == wanted || (found - wanted).abs() <= 1.001 * error + 2e-6 * size + 1e-37;
        assert!(
            is_near || found.is_nan() && wanted.is_nan(),
            "{what}: item {index} is {found}, not {wanted}"
        );
    }
}

/// Each error that `check` finds in `result` is one that it finds in one of the `inputs` too.
#[track_caller]
pub fn assert_adds_no_error(inputs: &[&C3d<'_>], result: &C3d<'_>) {
    // Errors are compared by their code and standard parameter. Any other place, such as a frame
    // number or a label, is ignored, because the operation may change it.
    let errors = |c3d: &C3d<'_>| {
        let mut errors = Vec::new();
        for finding in c3d.check().unwrap() {
            if finding.severity() == Severity::Error {
                let key = finding.place().and_then(Known::find).map(Known::key);
                errors.push((finding.code(), key));
            }
        }
        errors
    };
    let mut added = errors(result);
    if !added.is_empty() {
        let old: Vec<_> = inputs.iter().flat_map(|input| errors(input)).collect();
        added.retain(|error| !old.contains(error));
    }
    assert_eq!(added, [], "the operation added errors");
}

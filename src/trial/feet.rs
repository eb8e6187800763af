//! Finds the markers of the left and the right foot, from their labels or from the user's choice.

use std::collections::HashSet;
use std::ops::{Index, IndexMut};

use crate::Result;
use crate::data::{Pick, PointInfo, PointKind};

/// The beginnings of foot markers' names, without the side: `HEE` matches `LHEE` and `R.Heel`. They
/// come from Plug-in Gait, Helen Hayes, IOR, CAST, Qualisys, OpenSim's models and markerless
/// systems.
const HEELS: &[&str] = &["HEE", "HEL", "FCC", "CAL", "TALON"];
const TOES: &[&str] = &[
    "TO", "TT", "MFH", "BIGTOE", "SMALLTOE", "HLX", "HALLUX", "MT", "MET", "FM", "SMH", "VMH",
    "1M", "2M", "5M", "D1M", "D5M", "FOREFOOT", "IMH", "IIT", "PHAL", "5TH",
];
const OTHER_PARTS: &[&str] =
    &["ANK", "MAL", "LMAL", "MMAL", "FAL", "TAM", "FOO", "MIDFOOT", "FT", "VMB", "P1M", "P5M"];
/// Names of two letters from the IOR marker set. They are too short to be matched as beginnings.
const SHORT_HEELS: &[&str] = &["CA"];
const SHORT_TOES: &[&str] = &["VM", "SM", "PM"];
/// Names that begin like a part of the foot but mean something else, such as `CALF` and `TORSO`.
const LOOKALIKES: &[&str] =
    &["CALF", "FME", "FTC", "TOA", "TOL", "TOO", "TOP", "TOR", "TTC", "TTH", "TTI", "TTU"];
/// Models store a segment as points that share a stem: Plug-in Gait as the origin `LTOO` and the
/// ends of the axes `LTOA`, `LTOL` and `LTOP`, and others with the endings X, Y and Z.
const SEGMENT_ENDINGS: [&[char]; 2] = [&['O', 'A', 'L', 'P'], &['X', 'Y', 'Z']];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

/// A value for the left side and one for the right.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sides<T> {
    pub(crate) left: T,
    pub(crate) right: T,
}

pub(crate) type Feet = Sides<FootMarkers>;

/// The markers of one foot, as indexes of points.
#[derive(Clone, Debug, Default)]
pub(crate) struct FootMarkers {
    pub(super) all: Vec<usize>,
    pub(super) heels: Vec<usize>,
    pub(super) toes: Vec<usize>,
    /// The user named these markers, so any of them may be a heel or a toe, whatever its label.
    are_chosen_by_user: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Heel,
    Toe,
    Other,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub(crate) fn other(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
        }
    }
}

impl<T> Sides<T> {
    pub(crate) fn from_fn(mut make: impl FnMut(Side) -> T) -> Self {
        Self { left: make(Side::Left), right: make(Side::Right) }
    }
}

impl<T> Index<Side> for Sides<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        match side {
            Side::Left => &self.left,
            Side::Right => &self.right,
        }
    }
}

impl<T> IndexMut<Side> for Sides<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        match side {
            Side::Left => &mut self.left,
            Side::Right => &mut self.right,
        }
    }
}

impl FootMarkers {
    fn add(&mut self, index: usize, part: Part) {
        self.all.push(index);
        match part {
            Part::Heel => self.heels.push(index),
            Part::Toe => self.toes.push(index),
            Part::Other => {}
        }
    }

    /// The heel and toe markers, which come near the floor. Ankle markers do not.
    pub(super) fn sole(&self) -> impl Iterator<Item = usize> {
        let is_at_sole = |index: &usize| {
            self.are_chosen_by_user || self.heels.contains(index) || self.toes.contains(index)
        };
        self.all.iter().copied().filter(is_at_sole)
    }

    pub(crate) fn has_both_ends(&self) -> bool {
        self.are_both_ends_seen(|_| true)
    }

    /// Whether a heel and a toe marker both pass `is_seen`. If the user chose markers whose labels
    /// do not tell heels from toes, any two of them will do.
    pub(super) fn are_both_ends_seen(&self, is_seen: impl Fn(usize) -> bool) -> bool {
        let count = |markers: &[usize]| markers.iter().filter(|&&index| is_seen(index)).count();
        if self.heels.is_empty() || self.toes.is_empty() {
            self.are_chosen_by_user && count(&self.all) >= 2
        } else {
            count(&self.heels) > 0 && count(&self.toes) > 0
        }
    }
}

impl Feet {
    pub(crate) fn by_name(points: &[PointInfo]) -> Self {
        let labels: HashSet<_> = points.iter().map(PointInfo::label).collect();
        let mut feet = Self::default();
        for (index, point) in points.iter().enumerate() {
            if point.kind() == PointKind::Marker
                && let Some((side, part)) = side_and_part(point.label())
                && !is_segment_point(point.label(), &labels)
            {
                feet[side].add(index, part);
            }
        }
        feet
    }

    /// The markers of one foot, or of both feet for `None`.
    #[cfg(feature = "plot")]
    pub(crate) fn markers_of(&self, side: Option<Side>) -> Vec<usize> {
        match side {
            Some(side) => self[side].all.clone(),
            None => [&self.left.all[..], &self.right.all].concat(),
        }
    }

    /// Uses the `given` markers. For a side that has none, the markers are found by their labels.
    pub(crate) fn of(points: &[PointInfo], given: &Sides<Vec<Pick>>) -> Result<Self> {
        let mut feet = Self::by_name(points);
        for side in Side::BOTH.into_iter().filter(|&side| !given[side].is_empty()) {
            feet[side] = FootMarkers { are_chosen_by_user: true, ..FootMarkers::default() };
            for pick in &given[side] {
                let index = pick.among("point", points.iter().map(PointInfo::label))?;
                let part =
                    side_and_part(points[index].label()).map_or(Part::Other, |(_, part)| part);
                feet[side].add(index, part);
            }
        }
        Ok(feet)
    }
}

/// Whether a point is computed to show a segment's axes. Such a point may be far from the body.
fn is_segment_point(label: &str, labels: &HashSet<&str>) -> bool {
    SEGMENT_ENDINGS.into_iter().any(|endings| {
        label.strip_suffix(endings).is_some_and(|stem| {
            endings[..2].iter().all(|ending| labels.contains(format!("{stem}{ending}").as_str()))
        })
    })
}

fn side_and_part(label: &str) -> Option<(Side, Part)> {
    let readings = sides_and_names(label);
    let by_start = |(side, name): &(Side, String)| Some((*side, part_of_foot(name)?));
    // Searching the whole name for HEEL or TOE comes last, because it can pick the wrong reading:
    // `RToeL` is a right toe, and not a left "RToe".
    let by_word = |(side, name): &(Side, String)| {
        let part = if name.contains("HEEL") { Part::Heel } else { Part::Toe };
        (name.contains("HEEL") || name.contains("TOE")).then_some((*side, part))
    };
    readings.iter().find_map(by_start).or_else(|| readings.iter().find_map(by_word))
}

/// `name` is in upper case, and without the side.
fn part_of_foot(name: &str) -> Option<Part> {
    let starts_as = |stems: &[&str]| stems.iter().any(|stem| name.starts_with(stem));
    if starts_as(LOOKALIKES) {
        None
    } else if starts_as(HEELS) || SHORT_HEELS.contains(&name) {
        Some(Part::Heel)
    } else if starts_as(TOES) || SHORT_TOES.contains(&name) {
        Some(Part::Toe)
    } else {
        starts_as(OTHER_PARTS).then_some(Part::Other)
    }
}

/// Every way to split a label into a side and a part of the body, as in `LHEE`, `L.Heel` and
/// `heel_left`.
fn sides_and_names(label: &str) -> Vec<(Side, String)> {
    let name = label.rsplit(':').next().unwrap_or_default().to_uppercase();
    let plain = |part: &str| part.replace(|letter: char| !letter.is_alphanumeric(), "");
    let mut readings = Vec::new();
    for (side, word) in
        [(Side::Left, "LEFT"), (Side::Right, "RIGHT"), (Side::Left, "L"), (Side::Right, "R")]
    {
        readings.extend(name.strip_prefix(word).map(|part| (side, plain(part))));
        // HEEL ends in L, so a final L or R is a side only after a separator or a lower-case
        // letter, as in `HEEL_L` and `HeelL`.
        let is_apart = |part: &&str| {
            word.len() > 1
                || !part.ends_with(char::is_alphanumeric)
                || label.strip_suffix(word).is_some_and(|start| start.ends_with(char::is_lowercase))
        };
        readings.extend(name.strip_suffix(word).filter(is_apart).map(|part| (side, plain(part))));
    }
    readings
}

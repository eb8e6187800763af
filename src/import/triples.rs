//! Decides which columns of a plain table are points, from their headings alone. `HEEL_X`, `HEEL_Y`
//! and `HEEL_Z` are a marker, but `Acc_X`, `Acc_Y` and `Acc_Z` are three channels of a sensor.

use std::collections::{HashMap, HashSet};

use super::columns::Triple;
use super::header::Options;
use super::headings::{self, Heading, LabelAndAxis, kind_of, label_and_axis_splits};
use crate::data::PointKind;
use crate::geometry::LengthUnit;
use crate::report::finding;
use crate::{Diagnostic, text};

/// Three columns with the same label and unit, one for each axis. They may or may not be a point.
struct Candidate<'a> {
    triple: Triple,
    /// The heading of the X column.
    first_name: &'a str,
    /// True for `A_X`, and false for `AX`.
    has_separator: bool,
}

/// Returns the triples that become points. If the user named the markers, exactly those do.
pub(super) fn points_among(
    headings: &[Heading],
    options: Options<'_>,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Triple> {
    let mut candidates = candidates(headings);
    if let Some(markers) = options.markers {
        candidates
            .retain(|candidate| markers.iter().any(|marker| candidate.triple.is_called(marker)));
        let mut triples: Vec<_> = candidates.into_iter().map(|found| found.triple).collect();
        for marker in markers {
            if !triples.iter().any(|triple| triple.is_called(marker)) {
                triples.extend(numbered_triple(headings, marker));
            }
        }
        triples.sort_by_key(|triple| triple.columns.into_iter().min());
        return triples;
    }
    let is_all_triples = 3 * candidates.len() == headings.len();
    let names: HashSet<_> = headings.iter().map(|heading| heading.name.as_str()).collect();
    let mut triples = Vec::new();
    let mut other_quantities = Vec::new();
    let mut doubtful = Vec::new();
    for candidate in candidates.into_iter().filter(|candidate| !candidate.is_force_plate_output()) {
        match candidate.kind(&names) {
            Some(_) if candidate.is_doubtful() && options.length_unit.is_none() => {
                doubtful.push(candidate.first_name)
            }
            Some(kind) => triples.push(Triple { kind, ..candidate.triple }),
            None if candidate.triple.unit.is_empty() => {
                other_quantities.push(candidate.triple.label)
            }
            None => {}
        }
    }
    if let Some(first) = doubtful.first() {
        warnings.push(finding!(
            TableAssumed,
            "{first} and columns like it have no unit of length, so they become channels"
        ));
    }
    if !other_quantities.is_empty() {
        warnings.push(finding!(
            TableNote,
            "the names of these triples do not suggest positions, so they become channels: {}",
            text::listed(other_quantities)
        ));
    }
    plausible_points(triples, is_all_triples)
}

/// Finds the columns `HEEL_1`, `HEEL_2` and `HEEL_3`, into which OpenSim flattens a marker. Any
/// three channels may be numbered like that, so the user must name the marker. A column `HEEL_0` or
/// `HEEL_4` rules it out.
fn numbered_triple(headings: &[Heading], marker: &str) -> Option<Triple> {
    let numbered = |number: usize| {
        let wanted = format!("{marker}_{number}").to_lowercase();
        headings.iter().find(|heading| heading.name.to_lowercase() == wanted)
    };
    let [None, Some(x), Some(y), Some(z), None] = [0, 1, 2, 3, 4].map(numbered) else {
        return None;
    };
    let label = x.name.strip_suffix("_1")?;
    let columns = [x.column, y.column, z.column];
    (x.unit == y.unit && y.unit == z.unit)
        .then(|| Triple { columns, ..Triple::marker(label, &x.unit, 0) })
}

/// Drops the triples that are better kept as channels. Forces, moments and powers are points only
/// in a gait model's output, where every column is part of a triple and some are markers or angles.
/// In any other table they probably come from a force plate.
fn plausible_points(triples: Vec<Triple>, is_all_triples: bool) -> Vec<Triple> {
    let is_load = |triple: &Triple| match triple.kind {
        PointKind::Marker => headings::names_a_centre_of_pressure(&triple.label),
        kind => kind != PointKind::Angle,
    };
    if triples.iter().all(is_load) {
        return Vec::new();
    }
    let mut points = Vec::new();
    for triple in triples {
        let is_position = triple.kind == PointKind::Marker;
        let is_stated_angle = triple.kind == PointKind::Angle && !triple.unit.is_empty();
        if (is_position || is_stated_angle || is_all_triples)
            && triple.has_unit_of_its_kind(&points)
        {
            points.push(triple);
        }
    }
    points
}

impl Candidate<'_> {
    /// Whether the headings are like `Fx` or `Mx`, which are a force plate's channels.
    fn is_force_plate_output(&self) -> bool {
        !self.has_separator
            && self.triple.label.chars().count() == 1
            && self.triple.unit.parse::<LengthUnit>().is_err()
    }

    /// Whether the headings are like `Heelx` or `Heel[0]` and have no unit. Such columns are a
    /// marker only if the user gives a unit of length.
    fn is_doubtful(&self) -> bool {
        let rest = self.first_name.strip_prefix(&self.triple.label);
        self.triple.unit.is_empty() && matches!(rest, Some("x" | "[0]"))
    }

    /// The kind of point that the three columns are, or `None` if they are channels. `names` are
    /// the headings of all the columns.
    fn kind(&self, names: &HashSet<&str>) -> Option<PointKind> {
        let Triple { label, unit, .. } = &self.triple;
        let has_sibling = |own: &str, other: &str| {
            self.first_name
                .strip_suffix(own)
                .is_some_and(|stem| names.contains(format!("{stem}{other}").as_str()))
        };
        let is_longer_vector = has_sibling("[0]", "[4]");
        let is_quaternion = has_sibling("X", "W") || has_sibling("x", "w");
        match kind_of(unit)? {
            _ if is_longer_vector => None,
            PointKind::Marker if unit.parse::<LengthUnit>().is_ok() => Some(PointKind::Marker),
            PointKind::Marker if is_quaternion || headings::names_other_quantity(label) => {
                headings::kind_of_output(label).filter(|_| unit.is_empty())
            }
            kind => Some(kind),
        }
    }
}

/// Finds all the candidates, sorted by their first column.
fn candidates(headings: &[Heading]) -> Vec<Candidate<'_>> {
    let mut open: HashMap<_, [Option<&Heading>; 3]> = HashMap::new();
    let mut taken = HashSet::new();
    let mut found = Vec::new();
    for heading in headings {
        for LabelAndAxis { label, axis, has_separator } in label_and_axis_splits(&heading.name) {
            let slots = open.entry((label, &heading.unit)).or_default();
            slots[axis] = Some(heading);
            let [Some(x), Some(y), Some(z)] = *slots else { continue };
            let columns = [x.column, y.column, z.column];
            if columns.iter().any(|column| taken.contains(column)) {
                continue;
            }
            *slots = [None; 3];
            taken.extend(columns);
            let label = if label.is_empty() { "POINT" } else { label };
            let triple = Triple { columns, ..Triple::marker(label, &heading.unit, 0) };
            found.push(Candidate { triple, first_name: &x.name, has_separator });
        }
    }
    found.sort_by_key(|candidate| candidate.triple.columns.into_iter().min());
    found
}

//! Which of a table's columns are points, where only their headings can show it.

use std::collections::{HashMap, HashSet};

use super::columns::Triple;
use super::header::Given;
use super::headings::{self, Heading, Reading, kind_of, readings};
use crate::data::PointKind;
use crate::geometry::LengthUnit;
use crate::report::finding;
use crate::{Diagnostic, text};

/// Three columns that have one label and unit, and each axis once.
struct Candidate<'a> {
    triple: Triple,
    /// The name of its X column.
    first_name: &'a str,
    is_apart: bool,
}

pub(super) fn points_among(
    headings: &[Heading],
    given: Given<'_>,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Triple> {
    let mut candidates = candidates(headings);
    if let Some(markers) = given.markers {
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
    let mut by_name = Vec::new();
    let mut doubtful = Vec::new();
    for candidate in candidates.into_iter().filter(|candidate| !candidate.is_of_a_plate()) {
        match candidate.kind(&names) {
            Some(_) if candidate.is_doubtful() && given.length_unit.is_none() => {
                doubtful.push(candidate.first_name)
            }
            Some(kind) => triples.push(Triple { kind, ..candidate.triple }),
            None if candidate.triple.unit.is_empty() => by_name.push(candidate.triple.label),
            None => {}
        }
    }
    if let Some(first) = doubtful.first() {
        warnings.push(finding!(
            TableAssumed,
            "{first} and the like have no unit of length, so they are channels"
        ));
    }
    if !by_name.is_empty() {
        warnings.push(finding!(
            TableNote,
            "these are no positions by their names, so they are channels: {}",
            text::listed(by_name)
        ));
    }
    in_company(triples, is_all_triples)
}

/// The columns `HEEL_1`, `HEEL_2` and `HEEL_3`, into which OpenSim flattens a marker. Any three
/// channels may be numbered so, which is why the user must name the marker.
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

/// Loads are points only in a table of points, as a gait model writes it.
fn in_company(triples: Vec<Triple>, is_all_triples: bool) -> Vec<Triple> {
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
        if (is_position || is_stated_angle || is_all_triples) && triple.suits(&points) {
            points.push(triple);
        }
    }
    points
}

impl Candidate<'_> {
    /// Fx, Fy, Fz and Mx, My, Mz are a plate's channels.
    fn is_of_a_plate(&self) -> bool {
        !self.is_apart
            && self.triple.label.chars().count() == 1
            && self.triple.unit.parse::<LengthUnit>().is_err()
    }

    /// A word that merely ends in x, or has an index, is a marker only if some unit of length says
    /// so.
    fn is_doubtful(&self) -> bool {
        let rest = self.first_name.strip_prefix(&self.triple.label);
        self.triple.unit.is_empty() && matches!(rest, Some("x" | "[0]"))
    }

    /// `None` if it is no point. `names` are those of all the columns.
    fn kind(&self, names: &HashSet<&str>) -> Option<PointKind> {
        let Triple { label, unit, .. } = &self.triple;
        let has_sibling = |own: &str, other: &str| {
            self.first_name
                .strip_suffix(own)
                .is_some_and(|stem| names.contains(format!("{stem}{other}").as_str()))
        };
        let is_longer = has_sibling("[0]", "[4]");
        let is_quaternion = has_sibling("X", "W") || has_sibling("x", "w");
        match kind_of(unit)? {
            _ if is_longer => None,
            PointKind::Marker if unit.parse::<LengthUnit>().is_ok() => Some(PointKind::Marker),
            PointKind::Marker if is_quaternion || headings::names_no_position(label) => {
                headings::kind_of_output(label).filter(|_| unit.is_empty())
            }
            kind => Some(kind),
        }
    }
}

/// In the order of their first columns.
fn candidates(headings: &[Heading]) -> Vec<Candidate<'_>> {
    let mut open: HashMap<_, [Option<&Heading>; 3]> = HashMap::new();
    let mut taken = HashSet::new();
    let mut found = Vec::new();
    for heading in headings {
        for Reading { label, axis, is_apart } in readings(&heading.name) {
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
            found.push(Candidate { triple, first_name: &x.name, is_apart });
        }
    }
    found.sort_by_key(|candidate| candidate.triple.columns.into_iter().min());
    found
}

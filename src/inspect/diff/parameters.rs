//! Compares the groups and parameters of two files.

use std::collections::{BTreeMap, BTreeSet};

use super::{Difference, DifferenceKind};
use crate::inspect::check::known::extents_without_width;
use crate::parameters::{Parameter, Parameters, keys};
use crate::text;

/// Which differences count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Compare {
    /// Values, shapes, descriptions and locks.
    Values,
    /// Also numeric types, exact dimensions and the `DATA_START` pointers, which `repair` changes.
    StoredForm,
}

pub(crate) fn differences(old: &Parameters, new: &Parameters, compare: Compare) -> Vec<Difference> {
    let old = by_key(old, compare);
    let new = by_key(new, compare);
    let keys: BTreeSet<_> = old.keys().chain(new.keys()).collect();
    let mut found = Vec::new();
    for key in keys {
        let old = old.get(key).map_or(&[][..], Vec::as_slice);
        let new = new.get(key).map_or(&[][..], Vec::as_slice);
        let mut report = |kind, message: String| found.push(Difference::new(kind, key, message));
        for (old, new) in old.iter().zip(new) {
            let changes = old.changes(new, compare);
            if !changes.is_empty() {
                report(DifferenceKind::Changed, changes.join("; "));
            }
        }
        for removed in old.iter().skip(new.len()) {
            report(DifferenceKind::Removed, format!("removed ({})", removed.summary()));
        }
        for added in new.iter().skip(old.len()) {
            report(DifferenceKind::Added, format!("added ({})", added.summary()));
        }
    }
    found
}

/// The groups and parameters by their keys in upper case. A repeated parameter has several entries;
/// of a repeated group only the first is taken.
fn by_key(parameters: &Parameters, compare: Compare) -> BTreeMap<String, Vec<Entry<'_>>> {
    let mut by_key = BTreeMap::new();
    for group in parameters.groups() {
        let entry = Entry {
            value: None,
            description: group.description().into(),
            locked: group.is_locked(),
        };
        by_key.entry(group.name().to_ascii_uppercase()).or_insert(vec![entry]);
    }
    for parameter in parameters.iter() {
        // The key of a parameter without a group contains its ID, but IDs are not compared.
        let key = match parameter.group() {
            Some(_) => parameter.key(),
            None => format!("(no group):{}", parameter.name()),
        };
        let key = key.to_ascii_uppercase();
        let is_pointer = matches!(key.as_str(), keys::POINT_DATA_START | keys::ROTATION_DATA_START);
        if compare == Compare::StoredForm || !is_pointer {
            let entry = Entry {
                value: Some(parameter),
                description: parameter.description().into(),
                locked: parameter.is_locked(),
            };
            by_key.entry(key).or_default().push(entry);
        }
    }
    by_key
}

/// A group or a parameter.
struct Entry<'a> {
    /// `None` for a group.
    value: Option<Parameter<'a>>,
    description: String,
    locked: bool,
}

impl Entry<'_> {
    fn summary(&self) -> String {
        match &self.value {
            Some(parameter) => preview(&items(parameter)),
            None => "a group".into(),
        }
    }

    fn changes(&self, new: &Self, compare: Compare) -> Vec<String> {
        let mut changes = Vec::new();
        if let (Some(old), Some(new)) = (&self.value, &new.value) {
            changes.extend(value_change(old, new).or_else(|| shape_change(old, new, compare)));
            if compare == Compare::StoredForm && old.element_type() != new.element_type() {
                changes.push(format!(
                    "type changed from {} to {}",
                    old.element_type(),
                    new.element_type()
                ));
            }
        }
        if self.description != new.description {
            changes.push(format!(
                "description changed from {:?} to {:?}",
                self.description, new.description
            ));
        }
        if self.locked != new.locked {
            changes.push(if new.locked { "now locked" } else { "now unlocked" }.into());
        }
        changes
    }
}

/// The strings or numbers of one record as text, such that equal values give equal text whatever
/// their stored type.
fn items(parameter: &Parameter<'_>) -> Vec<String> {
    let strings =
        parameter.record().value().strings().map(|string| format!("{:?}", text::trimmed(string)));
    // Adding 0.0 turns -0 into 0. DEC floats have no -0, and the processor must not count.
    strings.chain(parameter.own_numbers().map(|number| (number as f32 + 0.0).to_string())).collect()
}

fn value_change(old: &Parameter<'_>, new: &Parameter<'_>) -> Option<String> {
    let old = items(old);
    let new = items(new);
    if old == new {
        return None;
    }
    if old.len() != new.len() || old.len() == 1 {
        return Some(format!("changed from {} to {}", preview(&old), preview(&new)));
    }
    let differing: Vec<_> = (0..old.len()).filter(|&index| old[index] != new[index]).collect();
    let first = differing[0];
    Some(format!(
        "{} of {} items changed, the first being #{first}, from {} to {}",
        differing.len(),
        old.len(),
        old[first],
        new[first]
    ))
}

fn shape_change(old: &Parameter<'_>, new: &Parameter<'_>, compare: Compare) -> Option<String> {
    let differs = match (significant_shape(old), significant_shape(new)) {
        (Some(old), Some(new)) if old != new => true,
        _ => compare == Compare::StoredForm && old.dimensions() != new.dimensions(),
    };
    differs.then(|| {
        let old = old.dimensions();
        let new = new.dimensions();
        format!("dimensions changed from {:?} to {:?}", old.extents(), new.extents())
    })
}

/// The dimensions without the width of strings and without extents of 1, so that `[3, 1]` equals
/// `[3]`. `None` for a value that is empty or cut short, whose shape says nothing.
fn significant_shape(parameter: &Parameter<'_>) -> Option<Vec<usize>> {
    if !parameter.record().value().is_whole() || parameter.dimensions().count() == 0 {
        return None;
    }
    let mut extents = extents_without_width(parameter);
    extents.retain(|&extent| extent != 1);
    Some(extents)
}

/// A value for a message, shortened if it has many items.
fn preview(items: &[String]) -> String {
    match items {
        [] => "nothing".into(),
        [one] => one.clone(),
        _ if items.len() <= 4 => format!("[{}]", items.join(", ")),
        _ => format!("[{}, ... {} items]", items[..3].join(", "), items.len()),
    }
}

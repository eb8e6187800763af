//! Comparing groups and parameters.

use std::collections::{BTreeMap, BTreeSet};

use super::{Difference, DifferenceKind};
use crate::parameters::{Parameter, Parameters, keys};
use crate::text;

/// With `stored_form`, numeric types and the place of the data count too.
pub(crate) fn differences(
    old: &Parameters,
    new: &Parameters,
    stored_form: bool,
) -> Vec<Difference> {
    let old = by_key(old, stored_form);
    let new = by_key(new, stored_form);
    let keys: BTreeSet<_> = old.keys().chain(new.keys()).collect();
    let mut found = Vec::new();
    for key in keys {
        let old = old.get(key).map_or(&[][..], Vec::as_slice);
        let new = new.get(key).map_or(&[][..], Vec::as_slice);
        for (old, new) in old.iter().zip(new) {
            let changes = old.changes(new, stored_form);
            if !changes.is_empty() {
                found.push(Difference::new(DifferenceKind::Changed, key, changes.join("; ")));
            }
        }
        for removed in old.iter().skip(new.len()) {
            found.push(Difference::new(
                DifferenceKind::Removed,
                key,
                format!("removed{}", removed.summary()),
            ));
        }
        for added in new.iter().skip(old.len()) {
            found.push(Difference::new(
                DifferenceKind::Added,
                key,
                format!("added{}", added.summary()),
            ));
        }
    }
    found
}

/// The first group of each name and every parameter, by their keys in upper case.
fn by_key(parameters: &Parameters, stored_form: bool) -> BTreeMap<String, Vec<Meaning<'_>>> {
    let mut by_key = BTreeMap::new();
    for group in parameters.groups() {
        let meaning = Meaning {
            value: None,
            description: group.description().into(),
            locked: group.is_locked(),
        };
        by_key.entry(group.name().to_ascii_uppercase()).or_insert(vec![meaning]);
    }
    for parameter in parameters.iter() {
        // An orphan's ID means as little as any other.
        let key = match parameter.group() {
            Some(_) => parameter.key(),
            None => format!("(no group):{}", parameter.name()),
        };
        let key = key.to_ascii_uppercase();
        if stored_form
            || !matches!(key.as_str(), keys::POINT_DATA_START | keys::ROTATION_DATA_START)
        {
            let meaning = Meaning {
                value: Some(parameter),
                description: parameter.description().into(),
                locked: parameter.is_locked(),
            };
            by_key.entry(key).or_default().push(meaning);
        }
    }
    by_key
}

struct Meaning<'a> {
    /// A group has none.
    value: Option<Parameter<'a>>,
    description: String,
    locked: bool,
}

impl Meaning<'_> {
    fn summary(&self) -> String {
        self.value
            .map_or_else(|| " (a group)".into(), |value| format!(" ({})", preview(&items(&value))))
    }

    fn changes(&self, new: &Self, stored_form: bool) -> Vec<String> {
        let mut changes = Vec::new();
        if let Some((old, new)) = self.value.zip(new.value) {
            let old_items = items(&old);
            let new_items = items(&new);
            let differing: Vec<_> = old_items
                .iter()
                .zip(&new_items)
                .enumerate()
                .filter(|(_, (old, new))| old != new)
                .collect();
            match differing.first() {
                Some((index, (old, new)))
                    if old_items.len() == new_items.len() && old_items.len() > 1 =>
                {
                    changes.push(format!(
                        "{} of {} items changed, the first being #{index}, from {old} to {new}",
                        differing.len(),
                        old_items.len()
                    ));
                }
                _ if old_items != new_items => changes.push(format!(
                    "changed from {} to {}",
                    preview(&old_items),
                    preview(&new_items)
                )),
                _ if stored_form && old.dimensions() != new.dimensions()
                    || has_other_shape(&old, &new) =>
                {
                    changes.push(format!(
                        "dimensions changed from {:?} to {:?}",
                        old.dimensions().extents(),
                        new.dimensions().extents()
                    ))
                }
                _ => {}
            }
            if stored_form && old.element_type() != new.element_type() {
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

/// The elements of one record, spelt so that equal values are equal text.
fn items(parameter: &Parameter<'_>) -> Vec<String> {
    let strings =
        parameter.record().value().strings().map(|string| format!("{:?}", text::trimmed(string)));
    // Adding zero makes -0 into 0, which is all that DEC has for it.
    strings.chain(parameter.own_numbers().map(|number| (number as f32 + 0.0).to_string())).collect()
}

/// The width of strings does not count, nor an extent of 1, nor the shape of what is not there.
fn has_other_shape(old: &Parameter<'_>, new: &Parameter<'_>) -> bool {
    let shape = |parameter: &Parameter<'_>| {
        let extents = parameter.dimensions().to_vec().into_iter().skip(parameter.is_text().into());
        let is_there = parameter.record().value().is_whole() && parameter.dimensions().count() > 0;
        is_there.then(|| extents.filter(|&extent| extent != 1).collect::<Vec<_>>())
    };
    shape(old).zip(shape(new)).is_some_and(|(old, new)| old != new)
}

fn preview(items: &[String]) -> String {
    match items {
        [] => "nothing".into(),
        [one] => one.clone(),
        _ if items.len() <= 4 => format!("[{}]", items.join(", ")),
        _ => format!("[{}, ... {} items]", items[..3].join(", "), items.len()),
    }
}

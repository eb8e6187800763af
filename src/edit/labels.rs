//! Finding columns by their labels, and checking new labels.

use crate::Result;
use crate::data::Pick;
use crate::parameters::Items;

use crate::report::error;

/// For each of `labels`, whether one of `picks` means it.
pub(super) fn picked(
    items: Items,
    picks: impl IntoIterator<Item: Into<Pick>>,
    labels: &[String],
) -> Result<Vec<bool>> {
    let mut picked = vec![false; labels.len()];
    for pick in picks {
        picked[pick.into().among(items.noun(), labels.iter().map(String::as_str))?] = true;
    }
    Ok(picked)
}

pub(super) fn remove_picked<T>(columns: &mut Vec<T>, picked: &[bool]) {
    let mut picked = picked.iter();
    columns.retain(|_| picked.next() != Some(&true));
}

/// Refuses a label that could not be used to find its column again.
pub(super) fn require_distinct(
    noun: &str,
    label: &str,
    labels: &[String],
    own_index: usize,
) -> Result<()> {
    if label.trim() != label || label.is_empty() {
        return Err(error!(
            Invalid,
            "a {noun}'s label must not be blank, nor start or end with a blank"
        ));
    }
    match labels.iter().enumerate().find(|(index, other)| *index != own_index && *other == label) {
        Some((index, _)) => Err(error!(Invalid, "{noun} #{index} is already labelled {label:?}")),
        None => Ok(()),
    }
}

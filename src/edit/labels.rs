//! Finding columns by their labels, and checking new labels.

use crate::Result;
use crate::data::Pick;
use crate::parameters::Items;
use crate::report::error;

/// A flag for each of `labels`, which is true if one of `picks` refers to that column.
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

/// Refuses a new label for the column at `own_index` if a lookup could not find the column by it:
/// one that is empty, has a space at either end, or belongs to another column.
pub(super) fn require_distinct(
    noun: &str,
    label: &str,
    labels: &[String],
    own_index: usize,
) -> Result<()> {
    if label.trim() != label || label.is_empty() {
        return Err(error!(
            Invalid,
            "a {noun}'s label must not be blank, nor start or end with a space"
        ));
    }
    match labels.iter().enumerate().find(|(index, other)| *index != own_index && *other == label) {
        Some((index, _)) => Err(error!(Invalid, "{noun} #{index} is already labelled {label:?}")),
        None => Ok(()),
    }
}

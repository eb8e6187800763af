//! Column names from labels, which can be blank, repeated, or hold what a format cannot.

use std::collections::{HashMap, HashSet};

/// Distinct names. A label that is fit and comes first keeps its name; blank ones are numbered
/// after `noun`, and repeats get `_2`, `_3` and so on.
pub(super) fn distinct<'a>(
    labels: impl Iterator<Item = &'a str>,
    noun: &str,
    clean: fn(&str) -> String,
) -> Vec<String> {
    let labels: Vec<_> = labels.collect();
    let reserved: HashSet<_> = labels.iter().copied().collect();
    let (mut taken, mut copies) = (HashSet::from(["time".to_owned()]), HashMap::new());
    let name = |(index, label): (usize, &&str)| {
        let stem = if label.is_empty() { format!("{noun}_{}", index + 1) } else { clean(label) };
        let mut name = stem.clone();
        while name != *label && reserved.contains(name.as_str()) || !taken.insert(name.clone()) {
            let copy = copies.entry(stem.clone()).or_insert(1);
            *copy += 1;
            name = format!("{stem}_{copy}");
        }
        name
    };
    labels.iter().enumerate().map(name).collect()
}

/// OpenSim splits names at white space, and gives other signs a meaning in its paths.
pub(super) fn for_opensim(label: &str) -> String {
    label.replace(|letter: char| !(letter.is_alphanumeric() || "_-.:".contains(letter)), "_")
}

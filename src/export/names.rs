//! Column names from labels, which can be blank, repeated, or hold what a format cannot.

use std::collections::{HashMap, HashSet};

use super::Format;
use crate::report::finding;
use crate::{Diagnostic, text};

/// Distinct names. A label that is fit and comes first keeps its name; blank ones are numbered
/// after `noun`, and repeats get `_2`, `_3` and so on. A note lists those that changed.
pub(super) fn distinct<'a>(
    labels: impl Iterator<Item = &'a str>,
    noun: &str,
    format: Format,
) -> (Vec<String>, Option<Diagnostic>) {
    let clean =
        if matches!(format, Format::Trc | Format::Mot) { for_opensim } else { str::to_owned };
    let own_columns =
        if format == Format::Csv && noun == "channel" { &["time", "frame"][..] } else { &["time"] };
    let labels: Vec<_> = labels.collect();
    let reserved: HashSet<_> = labels.iter().copied().collect();
    let mut taken = HashSet::new();
    let mut copies = HashMap::new();
    let name = |(index, label): (usize, &&str)| {
        let stem = if label.is_empty() { format!("{noun}_{}", index + 1) } else { clean(label) };
        let mut name = stem.clone();
        while name != *label && reserved.contains(name.as_str())
            || own_columns.iter().any(|own| own.eq_ignore_ascii_case(&name))
            || !taken.insert(name.clone())
        {
            let copy = copies.entry(stem.clone()).or_insert(1);
            *copy += 1;
            name = format!("{stem}_{copy}");
        }
        name
    };
    let names: Vec<_> = labels.iter().enumerate().map(name).collect();
    let changed = labels.iter().zip(&names).filter(|(label, name)| *label != name);
    let changed = text::listed(changed.map(|(label, name)| format!("{label:?} as {name}")));
    let note = (format != Format::Npy && !changed.is_empty())
        .then(|| finding!(LabelChanged, "written under another name: {changed}"));
    (names, note)
}

/// OpenSim splits names at white space, and gives other signs a meaning in its paths.
pub(super) fn for_opensim(label: &str) -> String {
    label.replace(|letter: char| !(letter.is_alphanumeric() || "_-.:".contains(letter)), "_")
}

//! Names of columns and fields from labels, which can be blank, repeated, or hold what a format
//! cannot.

use std::collections::{HashMap, HashSet};

use super::Format;
use crate::report::finding;
use crate::{Diagnostic, text};

/// The field of a group's struct in a MAT-file that describes the group itself.
pub(super) const GROUP_METADATA: &str = "META_DATA";
/// MATLAB's `namelengthmax`.
const LONGEST_IN_MATLAB: usize = 63;

/// Distinct names. A label that is fit and comes first keeps its name; blank ones are numbered
/// after `noun`, and repeats get `_2`, `_3` and so on. A note lists those that changed.
pub(super) fn distinct<'a>(
    labels: impl Iterator<Item = &'a str>,
    noun: &str,
    format: Format,
) -> (Vec<String>, Option<Diagnostic>) {
    let clean = match format {
        Format::Trc | Format::Mot => for_opensim,
        Format::Mat => for_matlab,
        Format::Csv | Format::Npy => str::to_owned,
    };
    let own_columns: &[&str] = match (format, noun) {
        (Format::Mat, "parameter") => &[GROUP_METADATA],
        (Format::Mat, _) => &[],
        (Format::Csv, "channel") => &["time", "frame"],
        _ => &["time"],
    };
    let longest = if format == Format::Mat { LONGEST_IN_MATLAB } else { usize::MAX };
    let labels: Vec<_> = labels.collect();
    let reserved: HashSet<_> = labels.iter().copied().collect();
    let mut taken = HashSet::new();
    let mut copies = HashMap::new();
    let name = |(index, label): (usize, &&str)| {
        let stem = if label.is_empty() { format!("{noun}_{}", index + 1) } else { clean(label) };
        let stem = cut_to_fit(&stem, "", longest);
        let mut name = stem.clone();
        while name != *label && reserved.contains(name.as_str())
            || own_columns.iter().any(|own| own.eq_ignore_ascii_case(&name))
            || !taken.insert(name.clone())
        {
            let copy = copies.entry(stem.clone()).or_insert(1);
            *copy += 1;
            name = cut_to_fit(&stem, &format!("_{copy}"), longest);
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

/// `stem` and then `suffix`, with the end of the stem cut off if both exceed `longest` characters.
fn cut_to_fit(stem: &str, suffix: &str, longest: usize) -> String {
    stem.chars().take(longest - suffix.len()).chain(suffix.chars()).collect()
}

/// A field's name in MATLAB is an ASCII letter, followed by letters, digits and underscores.
fn for_matlab(label: &str) -> String {
    let name = label.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
    if name.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
        name
    } else {
        format!("x{name}")
    }
}

/// OpenSim splits names at white space, and gives other signs a meaning in its paths.
pub(super) fn for_opensim(label: &str) -> String {
    label.replace(|letter: char| !(letter.is_alphanumeric() || "_-.:".contains(letter)), "_")
}

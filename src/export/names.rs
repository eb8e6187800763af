//! Turns labels into names of columns and of MATLAB fields. A label may be blank, may be repeated,
//! or may have characters that the format does not allow.

use std::collections::{HashMap, HashSet};

use super::Format;
use crate::report::finding;
use crate::{Diagnostic, text};

/// The field of a group's struct in a MAT-file that describes the group itself.
pub(super) const GROUP_METADATA: &str = "META_DATA";
/// MATLAB's `namelengthmax`.
const LONGEST_IN_MATLAB: usize = 63;

/// Returns a distinct name for each label, and a note that lists the labels which changed.
///
/// The first use of a valid label is unchanged, and later uses become `LHEE_2`, `LHEE_3` and so on.
/// A blank label is named by `noun` and its position, such as `point_7`.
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
    // The format itself uses these names, so no label may have them.
    let format_names: &[&str] = match (format, noun) {
        (Format::Mat, "parameter") => &[GROUP_METADATA],
        (Format::Mat, _) => &[],
        (Format::Csv, "channel") => &["time", "frame"],
        _ => &["time"],
    };
    let longest = if format == Format::Mat { LONGEST_IN_MATLAB } else { usize::MAX };
    let labels: Vec<_> = labels.collect();
    let all_labels: HashSet<_> = labels.iter().copied().collect();
    let mut taken = HashSet::new();
    let mut copies = HashMap::new();
    let mut names = Vec::new();
    for (index, label) in labels.iter().enumerate() {
        let stem = if label.is_empty() { format!("{noun}_{}", index + 1) } else { clean(label) };
        let stem = cut_to_fit(&stem, "", longest);
        let mut name = stem.clone();
        // A changed name must not take the label of a later column.
        while name != *label && all_labels.contains(name.as_str())
            || format_names.iter().any(|used| used.eq_ignore_ascii_case(&name))
            || !taken.insert(name.clone())
        {
            let copy = copies.entry(stem.clone()).or_insert(1);
            *copy += 1;
            name = cut_to_fit(&stem, &format!("_{copy}"), longest);
        }
        names.push(name);
    }
    let changed = labels.iter().zip(&names).filter(|(label, name)| *label != name);
    let changed = text::listed(changed.map(|(label, name)| format!("{label:?} as {name}")));
    let note = (format != Format::Npy && !changed.is_empty())
        .then(|| finding!(LabelChanged, "written under another name: {changed}"));
    (names, note)
}

/// Joins `stem` and `suffix`, and shortens the stem so that the result has at most `longest`
/// characters.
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

/// OpenSim splits names at white space, and uses characters such as `/` and `|` in the paths of
/// a model's components. All such characters become underscores.
pub(super) fn for_opensim(label: &str) -> String {
    label.replace(|letter: char| !(letter.is_alphanumeric() || "_-.:".contains(letter)), "_")
}

/// The names of a load's force, point and torque columns, without the final x, y or z. `load` is a
/// plate's number or a foot's side.
pub(super) fn load_column_stems(load: impl std::fmt::Display) -> [String; 3] {
    [
        format!("ground_force_{load}_v"),
        format!("ground_force_{load}_p"),
        format!("ground_torque_{load}_"),
    ]
}

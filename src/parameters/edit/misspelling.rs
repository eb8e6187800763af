//! Warns when a new parameter's name looks like a misspelling of a name in the file or the schema.

use std::collections::{BTreeMap, BTreeSet};

use crate::parameters::{Editor, Parameters};
use crate::report::finding;
use crate::{Diagnostic, text};

/// The names in each group, in upper case: those of the file, and those of the schema.
struct Names(BTreeMap<String, BTreeSet<String>>);

impl Editor<'_> {
    /// A warning if `key`, which is about to be added, looks like a misspelling.
    pub(super) fn misspelling(&self, key: &str) -> Option<Diagnostic> {
        let key = key.to_uppercase();
        let (group, name) = key.split_once(':')?;
        if self.parameters.known(&key).is_some() {
            return None;
        }
        let names = Names::near(self.parameters, group);
        let meant = if names.0.contains_key(group) || self.parameters.group(group).is_ok() {
            match names.nearest_in(group, name) {
                Some(name) => format!("{group}:{name}"),
                None => format!("{}:{name}", names.other_group_with(group, name)?),
            }
        } else {
            let group = text::nearest(group, names.0.keys())?;
            format!("{group}:{}", names.nearest_in(group, name).unwrap_or(name))
        };
        Some(finding!(NameNearMiss, "is a new name; did you mean {meant}?").at(&key))
    }
}

impl Names {
    /// The names in `group`, and in the groups that `group` may be a misspelling of.
    fn near(parameters: &Parameters, group: &str) -> Self {
        let mut names: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        let stored = parameters.iter().map(|parameter| parameter.key());
        for key in stored.chain(parameters.schema().map(|row| row.key().to_owned())) {
            if let Some((other, name)) = key.to_uppercase().split_once(':')
                && (other == group || is_typo(group, other))
            {
                names.entry(other.into()).or_default().insert(name.into());
            }
        }
        Self(names)
    }

    fn nearest_in(&self, group: &str, name: &str) -> Option<&str> {
        let names = self.0.get(group)?.iter().map(String::as_str);
        text::nearest(name, names.filter(|other| *other == name || is_typo(name, other)))
    }

    /// A similarly named group that has a parameter `name`: `SUBJECTS` for `SUBJECT:NAMES`.
    fn other_group_with(&self, group: &str, name: &str) -> Option<&str> {
        let found = self.0.iter().find(|(other, names)| *other != group && names.contains(name));
        found.map(|(other, _)| other.as_str())
    }
}

fn is_typo(typed: &str, meant: &str) -> bool {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let tolerance = if typed.len() > 7 { 2 } else { 1 };
    // Names that differ only in a final number, such as TRIAL1 and TRIAL2, are a series and not a
    // typo.
    typed.len() > 2
        && typed.len().abs_diff(meant.len()) <= tolerance
        && typed.trim_end_matches(is_digit) != meant.trim_end_matches(is_digit)
        && strsim::osa_distance(meant, typed) <= tolerance
}

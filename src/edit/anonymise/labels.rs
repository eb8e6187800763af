//! The new labels of a file's points, channels and rotations.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use super::people::{before_nul, name_in_prefix};
use super::rules::{NamesToRemove, Place};
use crate::parameters::{Items, Parameters, keys};
use crate::trial::label_lists;

/// Maps each old label to its new label. A label may occur in several lists, such as `POINT:LABELS`
/// and `POINT:ANGLES`, and must change in the same way in all of them.
pub(super) struct NewLabels<'a> {
    names: &'a NamesToRemove,
    /// Each declared prefix and its replacement, the longest first.
    prefixes: Vec<(String, String)>,
    by_old_label: BTreeMap<String, String>,
}

impl<'a> NewLabels<'a> {
    pub(super) fn new(parameters: &Parameters, names: &'a NamesToRemove) -> Self {
        let mut prefixes = Vec::new();
        for prefix in parameters.strings(keys::SUBJECTS_LABEL_PREFIXES) {
            let name = name_in_prefix(&prefix);
            if let Some(pseudonym) = names.pseudonym_of_subject(name) {
                let new = format!("{pseudonym}{}", &prefix[name.len()..]);
                prefixes.push((prefix, new));
            }
        }
        prefixes.sort_by_key(|(old, _)| Reverse(old.len()));

        let mut lists = Items::COLUMNS.map(|items| items.labels_key().to_owned()).to_vec();
        lists.extend(label_lists(parameters));
        let stored: Vec<_> = lists.iter().flat_map(|key| parameters.strings(key)).collect();
        let mut labels = Self { names, prefixes, by_old_label: BTreeMap::new() };
        labels.add_distinct(stored.iter().map(|label| before_nul(label)).collect());
        labels
    }

    /// Adds `labels` to the map, and keeps different labels different. If two of them would both
    /// become `Subject:A`, the second becomes `Subject:A_2`.
    fn add_distinct(&mut self, labels: Vec<&str>) {
        let replaced: Vec<_> = labels.iter().map(|label| self.without_names(label)).collect();
        let unchanged = labels.iter().zip(&replaced).filter(|(old, new)| old == new);
        let mut taken: HashSet<_> = unchanged.map(|(_, new)| new.clone()).collect();
        for (old, stem) in labels.into_iter().zip(replaced) {
            if self.by_old_label.contains_key(old) {
                continue;
            }
            let mut new = stem.clone();
            let mut copies = 1;
            while new != old && !taken.insert(new.clone()) {
                copies += 1;
                new = format!("{stem}_{copies}");
            }
            self.by_old_label.insert(old.into(), new);
        }
    }

    fn without_names(&self, label: &str) -> String {
        let (prefix, rest) = self.split_prefix(label);
        prefix + &self.names.replace(rest, Place::Label)
    }

    /// The new prefix, and the rest of the label. Even a one-letter name is replaced in `A:LASI`. A
    /// declared prefix with no separator needs three characters, so that the prefix `L` does not
    /// change the marker `LASI`.
    pub(super) fn split_prefix<'l>(&self, label: &'l str) -> (String, &'l str) {
        for (old, new) in &self.prefixes {
            if let Some(rest) = label.strip_prefix(old)
                && (!old.ends_with(char::is_alphanumeric) || old.len() >= 3)
            {
                return (new.clone(), rest);
            }
        }
        if let Some((name, rest)) = label.split_once(':')
            && let Some(pseudonym) = self.names.pseudonym_of_subject(name)
        {
            return (format!("{pseudonym}:"), rest);
        }
        (String::new(), label)
    }

    /// What `text` becomes if it is a whole label, or a whole prefix such as `Quimby:`.
    pub(super) fn get(&self, text: &str) -> Option<&str> {
        let is_prefix = |old: &str| old == text && !old.ends_with(char::is_alphanumeric);
        match self.prefixes.iter().find(|(old, _)| is_prefix(old)) {
            Some((_, new)) => Some(new),
            None => self.by_old_label.get(text).map(String::as_str),
        }
    }

    pub(super) fn all(&self) -> Vec<&str> {
        self.by_old_label.values().map(String::as_str).collect()
    }

    /// A line for each label that changed in more than its prefix.
    pub(super) fn changes(&self) -> Vec<String> {
        let mut changes = Vec::new();
        for (old, new) in &self.by_old_label {
            let (_, rest) = self.split_prefix(old);
            if self.names.replace(rest, Place::Label) != rest {
                changes.push(format!("a label held a whole name, and is now {new:?}"));
            }
        }
        changes
    }
}

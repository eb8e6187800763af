//! Renames many columns at once, and adds or strips the prefixes of labels.

use std::collections::{HashMap, HashSet};

use crate::data::Pick;
use crate::parameters::{Data, Item, Items, keys};
use crate::report::{error, finding};
use crate::trial::{Intent, label_lists, subjects};
use crate::{C3d, ErrorKind, Result, text};

impl C3d<'_> {
    /// Applies `pairs` of an old and a new label. All old labels are looked up before any changes,
    /// so two columns can swap their labels.
    pub(super) fn rename_all(&mut self, pairs: &[(String, String)]) -> Result<()> {
        if pairs.is_empty() {
            return Ok(());
        }
        let mut found = HashSet::new();
        for items in Items::COLUMNS {
            let old = self.labels(items);
            let filter = LabelFilter::new(&old);
            let mut new = old.clone();
            for (from, to) in pairs.iter().filter(|(from, _)| filter.may_match(from)) {
                match Pick::from(from).among(items.noun(), old.iter().map(String::as_str)) {
                    Ok(index) => new[index].clone_from(to),
                    Err(error) if error.kind() == ErrorKind::NotFound => continue,
                    Err(error) => return Err(error),
                }
                found.insert(from);
            }
            self.relabel(items, &new, "")?;
        }
        let absent =
            text::listed(pairs.iter().map(|(from, _)| from).filter(|from| !found.contains(from)));
        if !absent.is_empty() {
            self.warn(finding!(
                LabelUnmatched,
                "no point, channel or segment is labelled {absent}"
            ));
        }
        Ok(())
    }

    pub(super) fn strip_prefixes(&mut self) -> Result<()> {
        let subjects = subjects::all(self.parameters());
        let stripped = |label: &String| match subjects::owner(&subjects, label) {
            Some(owner) if label.len() > subjects[owner].prefix.len() => {
                label[subjects[owner].prefix.len()..].trim_start().into()
            }
            _ => label.clone(),
        };
        let mut is_changed = false;
        for items in Items::COLUMNS {
            let new: Vec<_> = self.labels(items).iter().map(stripped).collect();
            is_changed |= self.relabel(items, &new, "; keep one subject")?;
        }
        if !is_changed {
            self.warn(finding!(
                PrefixUnknown,
                "no label has a prefix that ends in a colon or that {} declares, so the labels \
                 stay as they are",
                keys::SUBJECTS_LABEL_PREFIXES
            ));
            return Ok(());
        }
        self.edit_as_asked()
            .change_list(keys::SUBJECTS_LABEL_PREFIXES, |prefixes| prefixes.fill(Item::text("")))?;
        if self.parameters().number(keys::SUBJECTS_USES_PREFIXES).is_some_and(|flag| flag != 0.0) {
            self.edit_as_asked().write_value(keys::SUBJECTS_USES_PREFIXES, Data::number(0))?;
        }
        Ok(())
    }

    pub(super) fn add_prefix(&mut self, prefix: &str) -> Result<()> {
        if prefix.is_empty() {
            return Ok(());
        }
        let mut named = subjects::all(self.parameters());
        named.truncate(self.parameters().strings(keys::SUBJECTS_NAMES).len());
        let prefixed =
            |label: String| if label.is_empty() { label } else { format!("{prefix}{label}") };
        for items in Items::COLUMNS {
            let new: Vec<_> = self.labels(items).into_iter().map(prefixed).collect();
            self.relabel(items, &new, "")?;
        }
        // Record each named subject's new prefix. Otherwise, after a merge, a subject without a
        // prefix would seem to own the other file's unprefixed points.
        for (index, subject) in named.iter().enumerate() {
            let item = Item::text(&format!("{prefix}{}", subject.prefix));
            self.edit_as_asked().write_item(keys::SUBJECTS_LABEL_PREFIXES, index, item)?;
        }
        Ok(())
    }

    /// Gives the columns the labels `new`, and returns whether any changed. If two columns would
    /// get the same label, `advice` is added to the error.
    fn relabel(&mut self, items: Items, new: &[String], advice: &str) -> Result<bool> {
        let old = self.labels(items);
        if old == new {
            return Ok(false);
        }
        let mut old_label_of = HashMap::new();
        for (old, new) in old.iter().zip(new) {
            if old != new && (new.trim() != new || new.is_empty()) {
                return Err(error!(
                    Invalid,
                    "the new label of {old:?} is blank, or starts or ends with a space"
                ));
            }
            if let Some(other) = old_label_of.insert(new, old)
                && other != old
            {
                let noun = items.noun();
                return Err(error!(
                    Ambiguous,
                    "the {noun}s {other:?} and {old:?} would both be labelled {new:?}{advice}"
                ));
            }
        }
        self.intend(Intent::Labels);
        self.edit_as_asked().change_list(items.labels_key(), |stored| {
            stored.resize(stored.len().max(new.len()), Item::text(""));
            for index in (0..new.len()).filter(|&index| old[index] != new[index]) {
                stored[index] = Item::text(&new[index]);
            }
        })?;
        if items == Items::Points {
            let renamed = old.iter().zip(new).filter(|(old, new)| old != new);
            self.rename_in_label_lists(&renamed.collect())?;
        }
        Ok(true)
    }

    fn rename_in_label_lists(&mut self, renamed: &HashMap<&String, &String>) -> Result<()> {
        for list in label_lists(self.parameters()) {
            let listed = self.parameters().strings(&list);
            self.edit_as_asked().change_list(&list, |items| {
                for (item, label) in items.iter_mut().zip(&listed) {
                    if let Some(new) = renamed.get(label) {
                        *item = Item::text(new);
                    }
                }
            })?;
        }
        Ok(())
    }
}

/// A quick test of whether a label can match any column. A table of new labels may have thousands
/// of rows, and a full lookup compares each with every column.
struct LabelFilter(HashSet<String>);

impl LabelFilter {
    fn new(labels: &[String]) -> Self {
        Self(labels.iter().map(|label| Self::last_part(label)).collect())
    }

    fn may_match(&self, label: &str) -> bool {
        self.0.contains(&Self::last_part(label))
    }

    /// The label in lower case and without its prefix, since a lookup may ignore both.
    fn last_part(label: &str) -> String {
        label.rsplit(':').next().unwrap_or_default().to_lowercase()
    }
}

//! Changing many labels at once, in every list that has them.

use std::collections::HashMap;

use crate::data::Pick;
use crate::parameters::{Data, Item};
use crate::report::{error, finding};
use crate::trial::subjects;
use crate::{C3d, ErrorKind, Result, text};

const LISTS: [(&str, &str); 3] =
    [("point", "POINT:LABELS"), ("channel", "ANALOG:LABELS"), ("segment", "ROTATION:LABELS")];

impl C3d<'_> {
    /// The labels of the points, the channels and the segments.
    pub(in crate::edit) fn all_labels(&self) -> [Vec<String>; 3] {
        [self.point_labels(), self.channel_labels(), self.rotation_labels()]
    }

    pub(super) fn rename_all(&mut self, pairs: &[(String, String)]) -> Result<()> {
        if pairs.is_empty() {
            return Ok(());
        }
        let (old, mut absent) = (self.all_labels(), Vec::new());
        let mut new = old.clone();
        for (from, to) in pairs {
            let mut is_found = false;
            for ((labels, renamed), (noun, _)) in old.iter().zip(&mut new).zip(LISTS) {
                match Pick::from(from).among(noun, labels.iter().map(String::as_str)) {
                    Ok(index) => (renamed[index], is_found) = (to.clone(), true),
                    Err(error) if error.kind() == ErrorKind::NotFound => {}
                    Err(error) => return Err(error),
                }
            }
            absent.extend((!is_found).then_some(from));
        }
        if !absent.is_empty() {
            self.warn(finding!(
                LabelUnmatched,
                "no point, channel or segment is labelled {}",
                text::listed(absent)
            ));
        }
        self.relabel(&old, &new, "")
    }

    pub(super) fn strip_prefixes(&mut self) -> Result<()> {
        let subjects = subjects::all(self.parameters());
        let stripped = |label: String| match subjects::owner(&subjects, &label) {
            Some(owner) if label.len() > subjects[owner].prefix.len() => {
                label[subjects[owner].prefix.len()..].trim_start().into()
            }
            _ => label,
        };
        let old = self.all_labels();
        let new = old.clone().map(|labels| labels.into_iter().map(stripped).collect());
        if new == old {
            return Ok(());
        }
        self.relabel(&old, &new, "; keep one subject")?;
        self.edit_as_asked()
            .change_list("SUBJECTS:LABEL_PREFIXES", |prefixes| prefixes.fill(Item::text("")))?;
        if self.parameters().number("SUBJECTS:USES_PREFIXES").is_some_and(|flag| flag != 0.0) {
            self.edit_as_asked().put("SUBJECTS:USES_PREFIXES", Data::number(0))?;
        }
        Ok(())
    }

    pub(super) fn add_prefix(&mut self, prefix: &str) -> Result<()> {
        if prefix.is_empty() {
            return Ok(());
        }
        let prefixed =
            |label: String| if label.is_empty() { label } else { format!("{prefix}{label}") };
        let declared: Vec<_> = subjects::all(self.parameters())
            .into_iter()
            .map(|subject| Item::text(&format!("{prefix}{}", subject.prefix)))
            .collect();
        let old = self.all_labels();
        let new = old.clone().map(|labels| labels.into_iter().map(prefixed).collect());
        self.relabel(&old, &new, "")?;
        self.edit_as_asked().change_list("SUBJECTS:LABEL_PREFIXES", |prefixes| {
            prefixes.iter_mut().zip(declared).for_each(|(old, new)| *old = new)
        })
    }

    /// `advice` follows the error for two labels that would become one.
    fn relabel(
        &mut self,
        old: &[Vec<String>; 3],
        new: &[Vec<String>; 3],
        advice: &str,
    ) -> Result<()> {
        for (((noun, key), old), new) in
            LISTS.into_iter().zip(old).zip(new).filter(|((_, old), new)| old != new)
        {
            let mut came_from = HashMap::new();
            for (old, new) in old.iter().zip(new) {
                if old != new && (new.trim() != new || new.is_empty()) {
                    return Err(error!(
                        Invalid,
                        "the new label of {old:?} is blank, or starts or ends with a blank"
                    ));
                } else if let Some(other) = came_from.insert(new, old).filter(|other| *other != old)
                {
                    return Err(error!(
                        Ambiguous,
                        "the {noun}s {other:?} and {old:?} would both be labelled {new:?}{advice}"
                    ));
                }
            }
            let blank = self.parameters().blank_item(key);
            self.edit_as_asked().change_list(key, |items| {
                items.resize(items.len().max(new.len()), blank);
                for (index, label) in
                    new.iter().enumerate().filter(|(index, label)| **label != old[*index])
                {
                    items[index] = Item::text(label);
                }
            })?;
        }
        let renamed: HashMap<_, _> =
            old[0].iter().zip(&new[0]).filter(|(old, new)| old != new).collect();
        for list in self.label_lists() {
            let listed = self.parameters().strings(&list);
            self.edit_as_asked().change_list(&list, |items| {
                for (item, label) in items.iter_mut().zip(&listed) {
                    renamed.get(label).into_iter().for_each(|new| *item = Item::text(new));
                }
            })?;
        }
        Ok(())
    }
}

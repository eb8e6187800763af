//! Taking names and personal details out of each record.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::names::Names;
use super::patterns::without_details;
use super::people::{before_nul, name_in};
use super::personal::{Role, role_of};
use super::verify::holds_secret;
use crate::grammar::{Dimensions, ElementType, Name, Record, Splice, Value};
use crate::parameters::{Items, Known, Parameter, Parameters, keys};
use crate::report::finding;
use crate::trial::label_lists;
use crate::{Diagnostic, Result, text};

pub(super) struct Cleaner<'a> {
    names: &'a Names,
    /// The declared prefixes, the longest first, with what they become.
    prefixes: Vec<(String, String)>,
    /// What each label becomes, so that every list of labels gets the same.
    labels: BTreeMap<String, String>,
}

impl<'a> Cleaner<'a> {
    pub(super) fn new(parameters: &Parameters, names: &'a Names) -> Self {
        let mut cleaner = Self { names, prefixes: Vec::new(), labels: BTreeMap::new() };
        for prefix in parameters.strings(keys::SUBJECTS_LABEL_PREFIXES) {
            let name = name_in(&prefix);
            if let Some(pseudonym) = names.subject(name) {
                let new = format!("{pseudonym}{}", &prefix[name.len()..]);
                cleaner.prefixes.push((prefix, new));
            }
        }
        cleaner.prefixes.sort_by_key(|(old, _)| std::cmp::Reverse(old.len()));

        let lists = Items::COLUMNS
            .map(|items| items.labels_key().to_owned())
            .into_iter()
            .chain(label_lists(parameters));
        let labels: Vec<_> = lists.flat_map(|key| parameters.strings(&key)).collect();
        let labels = labels.iter().map(|label| before_nul(label));
        let mut taken: HashSet<_> = labels
            .clone()
            .filter(|label| cleaner.label(label) == *label)
            .map(String::from)
            .collect();
        for label in labels {
            if cleaner.labels.contains_key(label) {
                continue;
            }
            let stem = cleaner.label(label);
            let mut new = stem.clone();
            let mut copies = 1;
            while new != label && !taken.insert(new.clone()) {
                copies += 1;
                new = format!("{stem}_{copies}");
            }
            cleaner.labels.insert(label.into(), new);
        }
        cleaner
    }

    pub(super) fn new_labels(&self) -> Vec<&str> {
        self.labels.values().map(String::as_str).collect()
    }

    /// A warning of the labels that stay, though they share a word with a name.
    pub(super) fn doubt(&self) -> Option<Diagnostic> {
        let shares_a_word = |label: &&str| self.names.replace_in_text(label) != *label;
        let labels = text::listed(self.new_labels().into_iter().filter(shares_a_word));
        (!labels.is_empty()).then(|| {
            finding!(
                NameInLabel,
                "labels that share a word with a subject's name were kept: {labels}"
            )
        })
    }

    pub(super) fn clean(
        &self,
        parameters: &mut Parameters,
        changes: &mut Vec<String>,
    ) -> Result<()> {
        let by_index: HashMap<_, _> =
            parameters.iter().map(|parameter| (parameter.index(), parameter)).collect();
        let mut splice = Splice::default();
        for (index, entry) in parameters.section().entries().iter().enumerate() {
            let Some(mut record) = entry.record().cloned() else { continue };
            let key = parameters.key_at(index);
            let place = |error: crate::Error| error.at(&key);
            let done = self.record(&key, by_index.get(&index), &mut record).map_err(place)?;
            if !done.is_empty() {
                splice.replace(index, record);
                changes.push(format!("{key}: {}", done.join("; ")));
            }
        }
        for (old, new) in &self.labels {
            let (_, rest) = self.split_prefix(old);
            if self.names.replace_in_label(rest) != rest {
                changes.push(format!("a label held a whole name, and is now {new:?}"));
            }
        }
        parameters.apply(splice)
    }

    /// The new prefix, and the rest. Before a colon, or as a declared prefix, even a name of one
    /// letter is a name.
    fn split_prefix<'l>(&self, label: &'l str) -> (String, &'l str) {
        for (old, new) in &self.prefixes {
            if let Some(rest) = label.strip_prefix(old)
                && (!old.ends_with(char::is_alphanumeric) || old.len() >= 3)
            {
                return (new.clone(), rest);
            }
        }
        if let Some((name, rest)) = label.split_once(':')
            && let Some(pseudonym) = self.names.subject(name)
        {
            return (format!("{pseudonym}:"), rest);
        }
        (String::new(), label)
    }

    fn label(&self, label: &str) -> String {
        let (prefix, rest) = self.split_prefix(label);
        prefix + &self.names.replace_in_label(rest)
    }

    fn text(&self, text: &str, role: Role) -> String {
        let whole_name = match role {
            Role::Detail | Role::OtherPerson => return String::new(),
            Role::Vocabulary => return text.into(),
            Role::Subjects | Role::OwnName => self.names.subject(text),
            Role::Other => None,
        };
        let is_prefix =
            |(old, _): &&(String, String)| old == text && !old.ends_with(char::is_alphanumeric);
        let prefix = self.prefixes.iter().find(is_prefix).map(|(_, new)| new);
        if let Some(new) = whole_name.or(prefix.or(self.labels.get(text)).map(String::as_str)) {
            return new.into();
        }
        let text = without_details(text);
        let is_like_a_label =
            text.split_once(':').is_some_and(|(_, rest)| rest.starts_with(char::is_alphanumeric));
        let (prefix, rest) =
            if is_like_a_label { self.split_prefix(&text) } else { (String::new(), &*text) };
        prefix + &self.names.replace_in_text(rest)
    }

    /// Gives what was done to the record.
    fn record(
        &self,
        key: &str,
        parameter: Option<&Parameter<'_>>,
        record: &mut Record<'static>,
    ) -> Result<Vec<&'static str>> {
        let standard_description = match parameter {
            Some(parameter) => {
                parameter.known().filter(|row| !row.is_users_own).map(|row| row.description())
            }
            None => Known::group_description(key),
        };
        let mut done = Vec::new();
        let name = self.names.replace_in_text(&record.name().text());
        if name != record.name().text() && standard_description.is_none() {
            let name = if record.name().is_standard() { name.to_ascii_uppercase() } else { name };
            *record = record.clone().with_name(Name::from_bytes(name.as_bytes())?);
            done.push("a name was replaced in its own name");
        }
        let stored = record.description().bytes();
        let shown = visible(stored);
        let description = self.text(&shown, Role::Other);
        if description != text::trimmed(stored) && standard_description != Some(&shown) {
            *record = record.clone().with_description(text::description(&description)?)?;
            done.push("the description was cleaned");
        }
        if let (Some(parameter), Record::Parameter(record)) = (parameter, record) {
            let parameter = parameter.alone();
            let is_text = parameter.is_text() || parameter.is_text_in_bytes();
            let cleaned = if is_text { self.strings(&parameter) } else { self.numbers(&parameter) };
            if let Some(cleaned) = cleaned? {
                *record = record.clone().with_value(cleaned.value)?;
                done.push(cleaned.what);
            }
        }
        Ok(done)
    }

    fn numbers(&self, parameter: &Parameter<'_>) -> Result<Option<Cleaned>> {
        let old = parameter.record().value();
        let is_personal = role_of(parameter) == Role::Detail
            || old.element_type() == ElementType::Byte
                && holds_secret(old.bytes(), &self.names.own);
        let zeros = vec![0; old.bytes().len()];
        if !is_personal || zeros == old.bytes() {
            return Ok(None);
        }
        let value = Value::new(old.processor(), old.element_type(), old.dimensions(), zeros)?;
        Ok(Some(Cleaned { value, what: "cleared" }))
    }

    fn strings(&self, parameter: &Parameter<'_>) -> Result<Option<Cleaned>> {
        let role = role_of(parameter);
        let mut what = None;
        let mut strings = Vec::new();
        for stored in parameter.own_strings() {
            let shown = visible(stored);
            let text = self.text(&shown, role);
            let mut bytes = stored.to_vec();
            if text != shown {
                bytes = text::encode(&text).into();
                what = Some(if text.is_empty() {
                    "cleared"
                } else if without_details(&shown) != shown {
                    "a path, date or address was removed"
                } else {
                    "a name was replaced"
                });
            } else if let Some(nul) = stored.iter().position(|&byte| byte == 0)
                && text::trimmed(stored) != shown
            {
                bytes[nul..].fill(0);
                what = what.or(Some("the text after a NUL was zeroed"));
            }
            strings.push(bytes);
        }
        let Some(what) = what else { return Ok(None) };

        let old = parameter.record().value();
        let mut extents = old.dimensions().to_vec();
        let width =
            strings.iter().map(Vec::len).chain(extents.first().copied()).max().unwrap_or(0).max(1);
        extents.splice(..extents.len().min(1), [width]);
        for string in &mut strings {
            string.resize(width, b' ');
        }
        let value = Value::new(
            old.processor(),
            old.element_type(),
            Dimensions::new(&extents)?,
            strings.concat(),
        )?;
        Ok(Some(Cleaned { value, what }))
    }
}

struct Cleaned {
    value: Value<'static>,
    what: &'static str,
}

/// A stored string as a program in C reads it.
fn visible(stored: &[u8]) -> String {
    text::trimmed(stored.split(|&byte| byte == 0).next().unwrap_or_default()).into()
}

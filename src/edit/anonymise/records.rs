//! Taking names and personal details out of each record.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::names::{Names, name_in};
use super::patterns::without_details;
use super::personal::{Role, role_of};
use super::verify::holds_secret;
use crate::grammar::{Description, Dimensions, ElementType, Name, Record, Value};
use crate::parameters::{Known, Parameter, Parameters, Splice, keys};
use crate::{C3d, Result, text};

const LABEL_LISTS: [&str; 3] = [keys::POINT_LABELS, keys::ANALOG_LABELS, keys::ROTATION_LABELS];

struct Cleaner<'a> {
    names: &'a Names,
    /// The declared prefixes, with what they become.
    prefixes: Vec<(String, String)>,
    /// The labels that change, so that every list of labels gets the same ones.
    labels: HashMap<String, String>,
}

pub(super) fn clean(
    parameters: &mut Parameters,
    names: &Names,
    changes: &mut Vec<String>,
) -> Result<()> {
    let cleaner = Cleaner::new(parameters, names);
    let by_index: HashMap<_, _> =
        parameters.iter().map(|parameter| (parameter.index(), parameter)).collect();
    let mut splice = Splice::default();
    for (index, entry) in parameters.section().entries().iter().enumerate() {
        let Some(old) = entry.record() else { continue };
        let (key, mut record, mut done) = (parameters.key_at(index), old.clone(), Vec::new());
        let cleaned = cleaner.record(&key, by_index.get(&index), &mut record, &mut done);
        cleaned
            .and_then(|()| {
                if done.is_empty() {
                    Ok(())
                } else {
                    splice.replace(parameters.section(), index, record)
                }
            })
            .map_err(|error| error.at(&key))?;
        changes.extend((!done.is_empty()).then(|| format!("{key}: {}", done.join("; "))));
    }
    parameters.apply(splice)
}

impl<'a> Cleaner<'a> {
    fn new(parameters: &Parameters, names: &'a Names) -> Self {
        let renamed = |prefix: String| {
            let name = name_in(&prefix);
            Some((prefix.clone(), format!("{}{}", names.subject(name)?, &prefix[name.len()..])))
        };
        let mut prefixes: Vec<_> = parameters
            .strings(keys::SUBJECTS_LABEL_PREFIXES)
            .into_iter()
            .filter_map(renamed)
            .collect();
        prefixes.sort_by_key(|(old, _)| std::cmp::Reverse(old.len()));
        let mut cleaner = Self { names, prefixes, labels: HashMap::new() };

        let labels: Vec<_> = LABEL_LISTS
            .iter()
            .flat_map(|key| parameters.strings(key))
            .map(|label| before_nul(label.as_bytes()))
            .collect();
        let mut taken: HashSet<_> =
            labels.iter().filter(|label| cleaner.label(label) == **label).cloned().collect();
        for label in labels {
            let stem = cleaner.label(&label);
            if stem != label && !cleaner.labels.contains_key(&label) {
                let mut candidates =
                    [stem.clone()].into_iter().chain((2..).map(|copy| format!("{stem}_{copy}")));
                let free = candidates
                    .find(|candidate| taken.insert(candidate.clone()))
                    .unwrap_or_default();
                cleaner.labels.insert(label, free);
            }
        }
        cleaner
    }

    /// Before a colon, or as a declared prefix, even a name of one letter is a name.
    fn label(&self, label: &str) -> String {
        let declared = self.prefixes.iter().find_map(|(old, new)| {
            Some((new.clone(), label.strip_prefix(old)?))
                .filter(|_| !old.ends_with(char::is_alphanumeric) || old.len() >= 3)
        });
        let before_colon = || {
            label
                .split_once(':')
                .and_then(|(name, rest)| Some((format!("{}:", self.names.subject(name)?), rest)))
        };
        let (prefix, rest) = declared.or_else(before_colon).unwrap_or((String::new(), label));
        prefix + &self.names.replace_in(rest)
    }

    fn text(&self, text: &str, role: Role) -> String {
        let whole_name =
            self.names.subject(text).filter(|_| matches!(role, Role::Subjects | Role::OwnName));
        let prefix = self
            .prefixes
            .iter()
            .find(|(old, _)| old == text && !old.ends_with(char::is_alphanumeric))
            .map(|(_, new)| new.as_str());
        match (role, whole_name.or(prefix).or(self.labels.get(text).map(String::as_str))) {
            (Role::Detail | Role::OtherPerson, _) => String::new(),
            (Role::Vocabulary, _) => text.into(),
            (_, Some(replacement)) => replacement.into(),
            (_, None)
                if text
                    .split_once(':')
                    .is_some_and(|(_, rest)| rest.starts_with(char::is_alphanumeric)) =>
            {
                self.label(&without_details(text))
            }
            (_, None) => self.names.replace_in(&without_details(text)),
        }
    }

    fn record(
        &self,
        key: &str,
        parameter: Option<&Parameter<'_>>,
        record: &mut Record<'static>,
        done: &mut Vec<&str>,
    ) -> Result<()> {
        let name = self.names.replace_in(&record.name().text());
        if name != record.name().text()
            && Known::find(key).is_none()
            && Known::group_description(key).is_none()
        {
            let name = if record.name().is_standard() { name.to_ascii_uppercase() } else { name };
            record.set_name(Name::verbatim(name.as_bytes())?);
            done.push("a name was replaced in its own name");
        }
        let stored = record.description().bytes();
        let description = self.text(&before_nul(stored), Role::Other);
        let is_standard =
            Known::find(key).map(Known::description).or(Known::group_description(key))
                == Some(&before_nul(stored));
        if description != text::trimmed(stored) && !is_standard {
            record.set_description(Description::fitting(&description)?);
            done.push("the description was cleaned");
        }
        if let (Some(parameter), Record::Parameter(record)) = (parameter, record)
            && let Some((value, what)) = self.value(&parameter.alone())?
        {
            record.value = value;
            done.push(what);
        }
        Ok(())
    }

    fn value(&self, parameter: &Parameter<'_>) -> Result<Option<(Value<'static>, &'static str)>> {
        let (old, role) = (parameter.record().value(), role_of(parameter));
        let with = |element_type, dimensions, bytes: Vec<u8>| {
            Value::new(old.processor, element_type, dimensions, bytes)
        };
        if !parameter.is_text() && !parameter.is_text_in_bytes() {
            let is_personal = role == Role::Detail
                || parameter.element_type() == ElementType::Byte
                    && holds_secret(old.bytes(), self.names);
            let zeros = vec![0; old.bytes().len()];
            let cleared = (is_personal && zeros != old.bytes())
                .then(|| with(old.element_type(), old.dimensions(), zeros));
            return Ok(cleared.transpose()?.map(|value| (value, "cleared")));
        }

        let mut what = None;
        let mut cleaned = |stored: &[u8]| {
            let (visible, mut bytes) = (before_nul(stored), stored.to_vec());
            let text = self.text(&visible, role);
            if text != visible {
                what = Some(if text.is_empty() {
                    "cleared"
                } else if without_details(&visible) != visible {
                    "a path, date or address was removed"
                } else {
                    "a name was replaced"
                });
                bytes = text::encode(&text).into();
            } else if text::trimmed(stored) != visible {
                what = what.or(Some("the text after a NUL was zeroed"));
                bytes.iter_mut().skip_while(|byte| **byte != 0).for_each(|byte| *byte = 0);
            }
            bytes
        };
        let mut strings: Vec<_> = parameter.own_strings().map(&mut cleaned).collect();
        let Some(what) = what else { return Ok(None) };
        let mut extents = old.dimensions().to_vec();
        let width =
            strings.iter().map(Vec::len).chain(extents.first().copied()).max().unwrap_or(0).max(1);
        extents.splice(..extents.len().min(1), [width]);
        strings.iter_mut().for_each(|string| string.resize(width, b' '));
        Ok(Some((with(old.element_type(), Dimensions::new(&extents)?, strings.concat())?, what)))
    }
}

/// A string as a program in C reads it.
fn before_nul(stored: &[u8]) -> String {
    text::trimmed(stored.split(|&byte| byte == 0).next().unwrap_or_default()).into()
}

/// A line for each parameter that has text of the lab's own, and one for the descriptions.
pub(super) fn free_text(c3d: &C3d<'_>) -> Vec<String> {
    let parameters = c3d.parameters();
    let line = |key: String, texts: BTreeSet<String>| {
        let quoted: Vec<_> =
            texts.iter().filter(|text| !text.is_empty()).map(|text| format!("{text:?}")).collect();
        (!quoted.is_empty()).then(|| format!("{key}: {}", quoted.join(", ")))
    };
    let values = parameters.iter().filter(|parameter| role_of(parameter) == Role::Other);
    let mut lines: Vec<_> = values
        .filter_map(|parameter| {
            line(parameter.key(), parameter.alone().all_strings().into_iter().collect())
        })
        .collect();
    let standard: HashSet<_> = Known::all()
        .iter()
        .map(Known::description)
        .chain(Known::group_names().filter_map(Known::group_description))
        .collect();
    let descriptions =
        parameters.section().records().map(|record| record.description().text().into_owned());
    lines.extend(line(
        "descriptions".into(),
        descriptions.filter(|text| !standard.contains(text.as_str())).collect(),
    ));
    lines.extend(line(
        "header events".into(),
        c3d.stored_header().events().map(|event| event.label().into()).collect(),
    ));
    lines
}

//! Taking names and personal details out of each record.

use std::collections::HashMap;

use super::labels::NewLabels;
use super::personal::{Role, role_of, without_details};
use super::rules::{NamesToRemove, Place};
use super::search::is_technical_word;
use super::verify::holds_name;
use crate::grammar::{Dimensions, ElementType, Name, Record, Splice, Value};
use crate::parameters::{Known, Parameter, Parameters};
use crate::{Result, text};

/// Cleans the records of one file.
pub(super) struct Cleaner<'a> {
    pub(super) names: &'a NamesToRemove,
    pub(super) labels: &'a NewLabels<'a>,
}

impl Cleaner<'_> {
    /// Adds a line to `changes` for each record that it changes.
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
            let done = self.clean_record(&key, by_index.get(&index), &mut record).map_err(place)?;
            if !done.is_empty() {
                splice.replace(index, record);
                changes.push(format!("{key}: {}", done.join("; ")));
            }
        }
        parameters.apply(splice)
    }

    /// What one string of a parameter with this role becomes.
    fn clean_text(&self, text: &str, role: Role) -> String {
        let whole_name = match role {
            Role::Detail | Role::OtherPerson => return String::new(),
            Role::Vocabulary => return text.into(),
            Role::SubjectList | Role::SubjectName => self.names.pseudonym_of_subject(text),
            Role::EventLabels | Role::Other => None,
        };
        if let Some(new) = whole_name.or(self.labels.get(text)) {
            return new.into();
        }
        let text = without_details(text);
        let is_like_a_label =
            text.split_once(':').is_some_and(|(_, rest)| rest.starts_with(char::is_alphanumeric));
        let (prefix, rest) =
            if is_like_a_label { self.labels.split_prefix(&text) } else { (String::new(), &*text) };
        let place = if role == Role::EventLabels { Place::EventLabel } else { Place::FreeText };
        prefix + &self.names.replace(rest, place)
    }

    /// Cleans the record's name, description and value, and returns a phrase for each change.
    fn clean_record(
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
        let name = self.names.replace(&record.name().text(), Place::RecordName);
        if name != record.name().text() && standard_description.is_none() {
            let name = if record.name().is_standard() { name.to_ascii_uppercase() } else { name };
            *record = record.clone().with_name(Name::from_bytes(name.as_bytes())?);
            done.push("renamed, since it was called after a person");
        }
        let stored = record.description().bytes();
        let shown = text_before_nul(stored);
        let (word, rest) = split_technical_word(&shown, &record.name().text());
        let description = word.to_owned() + &self.clean_text(rest, Role::Other);
        if description != text::trimmed(stored) && standard_description != Some(&shown) {
            *record = record.clone().with_description(text::description(&description)?)?;
            done.push("the description was cleaned");
        }
        if let (Some(parameter), Record::Parameter(record)) = (parameter, record) {
            let parameter = parameter.alone();
            let is_text = parameter.is_text() || parameter.is_text_in_bytes();
            let cleaned = if is_text {
                self.clean_strings(&parameter)
            } else {
                self.clean_numbers(&parameter)
            };
            if let Some(cleaned) = cleaned? {
                *record = record.clone().with_value(cleaned.value)?;
                done.push(cleaned.what);
            }
        }
        Ok(done)
    }

    fn clean_numbers(&self, parameter: &Parameter<'_>) -> Result<Option<Cleaned>> {
        let old = parameter.record().value();
        let is_personal = role_of(parameter) == Role::Detail
            || old.element_type() == ElementType::Byte
                && holds_name(old.bytes(), &self.names.own_terms);
        let zeros = vec![0; old.bytes().len()];
        if !is_personal || zeros == old.bytes() {
            return Ok(None);
        }
        let value = Value::new(old.processor(), old.element_type(), old.dimensions(), zeros)?;
        Ok(Some(Cleaned { value, what: "cleared" }))
    }

    fn clean_strings(&self, parameter: &Parameter<'_>) -> Result<Option<Cleaned>> {
        let role = role_of(parameter);
        let mut what = None;
        let mut strings = Vec::new();
        for stored in parameter.own_strings() {
            let shown = text_before_nul(stored);
            let text = self.clean_text(&shown, role);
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
        // A pseudonym may be longer than the name, so the first dimension may have to grow.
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

/// A new value, and a phrase for what was done to the old one.
struct Cleaned {
    value: Value<'static>,
    what: &'static str,
}

/// Splits off the `Max` of `Max residuals`, which Qualisys writes as the description of
/// `MAX_RESID`. That word must stay even if a patient is called Max. Otherwise a reader who knows
/// the usual description would see from `Subject2 residuals` that Subject2 is Max.
fn split_technical_word<'a>(description: &'a str, record_name: &str) -> (&'a str, &'a str) {
    let first = description.split(' ').next().unwrap_or_default();
    let is_in_name = text::words(record_name).iter().any(|word| word.eq_ignore_ascii_case(first));
    let stays = is_in_name && is_technical_word(&first.to_lowercase());
    description.split_at(if stays { first.len() } else { 0 })
}

/// A stored string up to its first NUL, which is all that a program in C reads of it.
fn text_before_nul(stored: &[u8]) -> String {
    text::trimmed(stored.split(|&byte| byte == 0).next().unwrap_or_default()).into()
}

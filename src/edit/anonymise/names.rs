//! The names that must go from one file: its own, and those of the rest of its study.

use std::collections::HashMap;
use std::sync::Arc;

use super::cast::Cast;
use super::people::{Person, texts_with};
use super::personal::Role;
use super::secrets::{Place, Secrets, lower, replace};
use crate::parameters::Parameters;

/// What stands in for someone who is no subject, and for an ID.
pub(super) const NOBODY: &str = "X";

pub(super) struct Names {
    /// Each spelling of the file's subjects, in lower case, with the pseudonym.
    subjects: HashMap<String, String>,
    pub(super) own: Secrets,
    study: Arc<Secrets>,
}

impl Names {
    /// `cast` has all the `people`. `words` are to go too.
    pub(super) fn new(
        parameters: &Parameters,
        people: &[Person],
        cast: &Cast,
        study: Arc<Secrets>,
        words: &[String],
    ) -> Self {
        let mut names = Self { subjects: HashMap::new(), own: Secrets::default(), study };
        for person in people {
            let pseudonym = cast.pseudonym_of(&person.name).unwrap_or(NOBODY);
            for spelling in person.spellings().chain(&person.name_parts) {
                names.subjects.entry(lower(spelling)).or_insert_with(|| pseudonym.into());
                names.own.add_name(spelling, pseudonym);
            }
        }
        for name in texts_with(parameters, Role::OtherPerson) {
            names.own.add_name(&name, NOBODY);
        }
        for id in texts_with(parameters, Role::Detail).iter().filter(|text| is_id(text)) {
            names.own.add(id, NOBODY, Place::Label);
        }
        for word in words {
            names.own.add(word.trim(), NOBODY, Place::Label);
        }
        names
    }

    /// The new name of a subject, however short or common the old one is.
    pub(super) fn subject(&self, name: &str) -> Option<&str> {
        self.subjects.get(&lower(name)).map(String::as_str)
    }

    pub(super) fn pseudonyms(&self) -> impl Iterator<Item = &str> {
        self.subjects.values().map(String::as_str)
    }

    pub(super) fn replace_in_text(&self, text: &str) -> String {
        replace(&[&self.own, &self.study], text, Place::Text)
    }

    pub(super) fn replace_in_label(&self, label: &str) -> String {
        replace(&[&self.own, &self.study], label, Place::Label)
    }

    pub(super) fn are_in_path(&self, name: &str) -> bool {
        replace(&[&self.own, &self.study], name, Place::Path) != name
    }
}

fn is_id(text: &str) -> bool {
    text.len() >= 5 && !text.contains(' ') && text.contains(|letter| matches!(letter, '1'..='9'))
}

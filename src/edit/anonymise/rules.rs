//! Which names are replaced where in the contents of one file.
//!
//! The file's own people come first, and their names are removed thoroughly. The name of someone
//! else in the study is removed only where it can hardly be anything but that name.

use std::collections::HashSet;
use std::sync::Arc;

use super::people::{Person, texts_with_role};
use super::personal::Role;
use super::pseudonyms::{NOBODY, Pseudonyms};
use super::search::{Match, Replacements, find, fits_one_person, longest_first};
use super::spelling::PlainText;
use super::terms::{Kind, LONG_NAME, Terms};
use crate::parameters::Parameters;

/// The kinds of text in a file. Other programs look up labels and parameter names, so fewer words
/// are replaced there than in free text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// A description, or the value of a parameter.
    FreeText,
    /// The label or context of an event.
    EventLabel,
    /// The label of a point, channel or rotation.
    Label,
    /// The name of a group or parameter.
    RecordName,
}

/// The names of everyone in a study, prepared once for all its files.
pub(super) struct StudyNames {
    pub(super) table: Pseudonyms,
    pub(super) terms: Terms,
    /// Each pseudonym of the table.
    pub(super) pseudonyms: HashSet<String>,
    /// The further words that the user wants removed.
    pub(super) extra_words: Terms,
}

impl StudyNames {
    pub(super) fn new(table: Pseudonyms, words: &[String]) -> Self {
        let mut terms = Terms::default();
        let mut pseudonyms = HashSet::new();
        for row in table.rows() {
            terms.add_name(&row.name, &row.pseudonym);
            if pseudonyms.insert(row.pseudonym.clone()) {
                terms.add_pseudonym(&row.pseudonym);
            }
        }
        let mut extra_words = Terms::default();
        for word in words {
            extra_words.add(word.trim(), Kind::WholeName, NOBODY);
        }
        Self { table, terms, pseudonyms, extra_words }
    }
}

/// The names to remove from one file.
pub(super) struct NamesToRemove {
    /// Every name that the file has for its subjects.
    subjects: Pseudonyms,
    /// The terms of those names, and the user's further words. A path is renamed by these.
    pub(super) subject_terms: Terms,
    /// The `subject_terms`, and the file's operators and IDs. The contents are cleaned by these.
    pub(super) own_terms: Terms,
    pub(super) study: Arc<StudyNames>,
}

impl NamesToRemove {
    /// For a path whose file is unknown.
    pub(super) fn of_study(study: Arc<StudyNames>) -> Self {
        let subject_terms = study.extra_words.clone();
        let own_terms = subject_terms.clone();
        Self { subjects: Pseudonyms::default(), subject_terms, own_terms, study }
    }

    /// `table` has a pseudonym for each of the `people`, even if the `study` has not met them.
    pub(super) fn of_file(
        parameters: &Parameters,
        people: &[Person],
        table: &Pseudonyms,
        study: Arc<StudyNames>,
    ) -> Self {
        let mut subjects = Pseudonyms::default();
        let mut subject_terms = Terms::default();
        for person in people {
            let pseudonym = table.pseudonym_of(&person.name).unwrap_or(NOBODY);
            for name in person.names().chain(&person.name_parts) {
                subjects.add(name, pseudonym);
                subject_terms.add_name(name, pseudonym);
            }
        }
        for word in study.extra_words.iter() {
            subject_terms.add(&word.spelling, word.kind, &word.replacement);
        }
        let mut own_terms = subject_terms.clone();
        for name in texts_with_role(parameters, Role::OtherPerson) {
            own_terms.add_name(&name, NOBODY);
        }
        for id in texts_with_role(parameters, Role::Detail).iter().filter(|text| is_id(text)) {
            own_terms.add(id, Kind::WholeName, NOBODY);
        }
        Self { subjects, subject_terms, own_terms, study }
    }

    /// The pseudonym of one of the file's subjects, however short or common the name is.
    pub(super) fn pseudonym_of_subject(&self, name: &str) -> Option<&str> {
        self.subjects.pseudonym_of(name)
    }

    /// The pseudonyms of the file's subjects.
    pub(super) fn pseudonyms(&self) -> impl Iterator<Item = &str> {
        self.subjects.rows().iter().map(|row| row.pseudonym.as_str())
    }

    pub(super) fn declares_nobody(&self) -> bool {
        self.subjects.rows().is_empty()
    }

    /// `text` without the names that are to be removed from this kind of `place`.
    pub(super) fn replace(&self, text: &str, place: Place) -> String {
        let text = PlainText::new(text);
        let mut others = find(&self.study.terms, &text);
        others.retain(|found| is_another_persons_name(found, place));
        let mut own = Vec::new();
        for found in find(&self.own_terms, &text) {
            // In Tom Quimby's file, the `Quimby` of `Anna Quimby` is Anna's. A `Quimby` on its own
            // is Tom's, even if someone else in the study is called just Quimby.
            let is_part_of_other = others.iter().any(|other| found.is_inside(other));
            let is_also_other = others.iter().any(|other| other.letters == found.letters);
            if !is_part_of_other && (is_also_other || is_own_name(&found, place)) {
                own.push(found);
            }
        }

        let mut replacements = Replacements::default();
        for found in longest_first(own) {
            replacements.add(&found, &found.term.replacement);
        }
        for found in longest_first(others.clone()) {
            let is_certain =
                found.term.kind != Kind::PartOfName && fits_one_person(&found, &others);
            replacements.add(&found, if is_certain { &found.term.replacement } else { NOBODY });
        }
        replacements.apply_to(&text)
    }

    /// The length of the longest name or part of a name in `text`, if it has any.
    pub(super) fn longest_name_in(&self, text: &str) -> Option<usize> {
        let text = PlainText::new(text);
        let matches = [find(&self.own_terms, &text), find(&self.study.terms, &text)].concat();
        let names = matches
            .iter()
            .filter(|found| found.term.is_distinctive() && found.is_likely_the_name());
        names.map(|found| found.term.len()).max()
    }
}

/// Whether to replace a match of the file's own people.
fn is_own_name(found: &Match<'_>, place: Place) -> bool {
    let belongs_here = match found.term.kind {
        Kind::WholeName | Kind::LikeAPseudonym => true,
        // A label may share a word with a name by chance, as the marker `r bar 1` does with a
        // subject called Bar Smith.
        Kind::PartOfName => place != Place::Label,
        Kind::ShortName | Kind::CommonName | Kind::Pseudonym => false,
    };
    // In Max's own file, renaming `SEG:MAX_RESID` would break programs. It would also reveal his
    // name to any reader who knows what that parameter is usually called.
    let is_technical = place == Place::RecordName && found.is_technical_word();
    belongs_here && !is_technical && found.is_likely_the_name()
}

/// Whether to replace a match of someone else in the study.
fn is_another_persons_name(found: &Match<'_>, place: Place) -> bool {
    let term = found.term;
    let belongs_here = match (term.kind, place) {
        // A one-word name within a longer parameter name is more likely the author of a method, as
        // in `WOLTRING_MSE`.
        (Kind::WholeName, Place::RecordName) => {
            term.len() >= LONG_NAME
                && (term.has_several_words() || term.has_digits() || found.is_whole_text())
        }
        (Kind::WholeName, _) => true,
        (Kind::LikeAPseudonym, _) => place != Place::RecordName,
        (Kind::PartOfName, _) => place == Place::FreeText,
        (Kind::ShortName | Kind::CommonName | Kind::Pseudonym, _) => false,
    };
    belongs_here && found.stands_alone() && !found.is_in_technical_term()
}

/// Whether the value of a cleared parameter is distinctive enough to search for elsewhere.
fn is_id(text: &str) -> bool {
    text.len() >= 5 && !text.contains(' ') && text.contains(|letter| matches!(letter, '1'..='9'))
}

//! The names that a file declares, and how to find them in other text without harming it.

use std::collections::HashMap;

use super::personal::{Role, role_of};
use crate::parameters::{Known, Parameters, keys};

/// What stands in for someone who is no subject, and for an ID.
const NOBODY: &str = "X";
/// A name of this many letters is taken for one even inside a longer word.
pub(super) const DISTINCTIVE: usize = 6;

/// Words that labs use for other things, and so tell nothing if a subject is called by them.
const COMMON: &str = "subject subjects patient participant person actor test trial static dynamic \
                      default new none unknown anonymous name left right general both upper lower \
                      body full model marker markers gait walk run foot feet strike off heel toe \
                      ankle knee hip pelvis thigh shank leg arm hand head trunk chest back wand \
                      plate force forces moment power angle human man woman male female child \
                      adult the and for from not with van von der den del";

pub(super) struct Names {
    /// Each subject's declared spellings, in lower case, with the new name.
    subjects: HashMap<String, String>,
    /// What is looked for in any text, in lower case and the longest first, with its replacement.
    pub(super) secrets: Vec<(Vec<char>, String)>,
}

impl Names {
    pub(super) fn find(parameters: &Parameters, new_name: &str, more_words: &[String]) -> Self {
        let with_role = |wanted: Role| {
            let found = parameters.iter().filter(move |parameter| role_of(parameter) == wanted);
            found
                .flat_map(|parameter| parameter.alone().all_strings())
                .map(|text| text.split('\0').next().unwrap_or_default().trim().to_owned())
                .filter(|text| !text.is_empty())
        };
        // A subject is its name and its prefix, which need not be alike.
        let prefixes = parameters.strings(keys::SUBJECTS_LABEL_PREFIXES);
        let declared = parameters.strings(keys::SUBJECTS_NAMES);
        let mut people: Vec<Vec<String>> = (0..declared.len().max(prefixes.len()))
            .map(|index| {
                declared
                    .get(index)
                    .cloned()
                    .into_iter()
                    .chain(prefixes.get(index).map(|prefix| name_in(prefix).into()))
                    .filter(|name| !name.is_empty())
                    .collect()
            })
            .collect();
        people.retain(|spellings| !spellings.is_empty());
        let labels = [keys::POINT_LABELS, keys::ROTATION_LABELS]
            .into_iter()
            .flat_map(|key| parameters.strings(key));
        let of_labels = labels.filter_map(|label| Some(label.split_once(':')?.0.to_owned()));
        for name in of_labels.chain(with_role(Role::Subjects)).filter(|name| !name.is_empty()) {
            if !people.iter().flatten().any(|known| lower(known) == lower(&name)) {
                people.push(vec![name]);
            }
        }

        let mut names = Self { subjects: HashMap::new(), secrets: Vec::new() };
        for (index, spellings) in people.iter().enumerate() {
            let numbered =
                if people.len() > 1 { format!("{new_name}{}", index + 1) } else { new_name.into() };
            spellings.iter().for_each(|name| names.add_subject(name, &numbered, new_name));
        }
        with_role(Role::OwnName).for_each(|name| names.add_subject(&name, new_name, new_name));
        with_role(Role::OtherPerson).for_each(|name| names.add_words(&name, NOBODY, new_name));
        let is_id = |text: &String| {
            text.len() >= 5
                && !text.contains(' ')
                && text.contains(|letter| matches!(letter, '1'..='9'))
        };
        with_role(Role::Detail).filter(is_id).for_each(|id| names.add_secret(&id, NOBODY));
        more_words.iter().for_each(|word| names.add_secret(word.trim(), NOBODY));
        names.secrets.sort_by_key(|(secret, _)| std::cmp::Reverse(secret.len()));
        names
    }

    fn add_subject(&mut self, name: &str, replacement: &str, new_name: &str) {
        self.subjects.entry(lower(name)).or_insert_with(|| replacement.into());
        self.add_words(name, replacement, new_name);
    }

    /// Looks for a name and for each of its words, if they can tell who it is.
    fn add_words(&mut self, name: &str, replacement: &str, new_name: &str) {
        let is_common = |word: &str| {
            let in_keys = || Known::all().iter().flat_map(|known| known.key().split([':', '_']));
            let word = lower(word);
            lower(new_name).contains(&word)
                || COMMON
                    .split(' ')
                    .chain(in_keys())
                    .any(|common| common.eq_ignore_ascii_case(&word))
        };
        let runs = |is_part: fn(char) -> bool| {
            name.split(move |letter| !is_part(letter)).filter(|run| !run.is_empty())
        };
        let words =
            runs(char::is_alphabetic).filter(|word| word.chars().count() >= 3 && !is_common(word));
        let telling: Vec<_> =
            words.chain(runs(char::is_numeric).filter(|digits| digits.len() >= 5)).collect();
        let is_code = name.chars().count() >= 3
            && runs(char::is_numeric).count() > 0
            && runs(char::is_alphabetic).any(|word| word.len() < 3)
            && !lower(replacement).contains(&lower(name));
        if is_code || !telling.is_empty() {
            // Of a name such as `Lower Body PiG IMU`, the capitals are no one's own words.
            let is_acronym = |word: &&str| {
                word.len() <= 3
                    && word.chars().skip(1).any(char::is_uppercase)
                    && name.contains(char::is_lowercase)
            };
            telling
                .into_iter()
                .filter(|word| !is_acronym(word))
                .chain([name])
                .for_each(|word| self.add_secret(word, replacement));
        }
    }

    fn add_secret(&mut self, word: &str, replacement: &str) {
        let letters: Vec<_> = lower(word).chars().collect();
        if !letters.is_empty() && self.secrets.iter().all(|(known, _)| *known != letters) {
            self.secrets.push((letters, replacement.into()));
        }
    }

    /// The new name of a subject, however short or common the old one is.
    pub(super) fn subject(&self, name: &str) -> Option<&str> {
        self.subjects.get(&lower(name)).map(String::as_str)
    }

    pub(super) fn are_in(&self, text: &str) -> bool {
        self.replace_in(text) != text
    }

    pub(super) fn replace_in(&self, text: &str) -> String {
        let (letters, mut replaced, mut index) = (Vec::from_iter(text.chars()), String::new(), 0);
        let folded: Vec<_> = lower(text).chars().collect();
        // A word ends where letters give way to digits or signs, or small letters to a capital.
        let is_edge =
            |at: usize| match (at.checked_sub(1).map(|before| letters[before]), letters.get(at)) {
                (Some(a), Some(&b)) => {
                    !(a.is_numeric() && b.is_numeric() || a.is_alphabetic() && b.is_alphabetic())
                        || a.is_lowercase() && b.is_uppercase()
                }
                _ => true,
            };
        while index < letters.len() {
            let is_here = |(secret, _): &&(Vec<char>, String)| {
                folded[index..].starts_with(secret)
                    && (secret.len() >= DISTINCTIVE
                        || is_edge(index) && is_edge(index + secret.len()))
            };
            match self.secrets.iter().find(is_here) {
                Some((secret, replacement)) => {
                    replaced += replacement;
                    index += secret.len();
                }
                None => {
                    replaced.push(letters[index]);
                    index += 1;
                }
            }
        }
        replaced
    }
}

/// A label prefix without the sign that ends it.
pub(super) fn name_in(prefix: &str) -> &str {
    prefix.trim_end_matches([':', '_', '.', '-'])
}

/// Lower case, letter for letter, so that places in the text stay the same.
pub(super) fn lower(text: &str) -> String {
    text.chars().map(|letter| letter.to_lowercase().next().unwrap_or(letter)).collect()
}

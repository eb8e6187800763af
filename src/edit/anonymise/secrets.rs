//! What is looked for, and how to find it in other text without harming that.

use std::collections::HashMap;

use crate::parameters::Known;

/// A name of this many letters is taken for one even inside a longer word.
pub(super) const DISTINCTIVE: usize = 6;
/// In a path, where names run on into other words, this many are enough.
const DISTINCTIVE_IN_A_PATH: usize = 4;

/// Words that labs use for other things, and so tell nothing if a subject is called by them.
const COMMON: &str = "subject subjects patient participant person actor test trial static dynamic \
                      default new none unknown anonymous name left right general both upper lower \
                      body full model marker markers gait walk run foot feet strike off heel toe \
                      ankle knee hip pelvis thigh shank leg arm hand head trunk chest back wand \
                      plate force forces moment power angle human man woman male female child \
                      adult the and for from not with van von der den del";

/// Where a secret is looked for. Each place also has those of the places before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    /// Only a whole name counts, since markers and outputs share words with names.
    Label,
    /// Each telling word of a name counts.
    Text,
    /// So does a whole name that is too short to tell anything elsewhere.
    Path,
}

#[derive(Clone)]
pub(super) struct Secret {
    /// In lower case.
    pub(super) letters: Vec<char>,
    replacement: String,
    place: Place,
}

/// By their first letter, the longest first.
#[derive(Clone, Default)]
pub(super) struct Secrets(HashMap<char, Vec<Secret>>);

impl Secrets {
    pub(super) fn add(&mut self, word: &str, replacement: &str, place: Place) {
        let letters: Vec<_> = lower(word).chars().collect();
        let Some(&first) = letters.first() else { return };
        let alike = self.0.entry(first).or_default();
        if !alike.iter().any(|known| known.letters == letters && known.place <= place) {
            let index = alike.partition_point(|known| known.letters.len() >= letters.len());
            alike.insert(index, Secret { letters, replacement: replacement.into(), place });
        }
    }

    /// Looks for a name and for each of its words, as far as they can tell who it is.
    pub(super) fn add_name(&mut self, name: &str, pseudonym: &str) {
        if lower(pseudonym).contains(&lower(name)) {
            return;
        }
        let words = runs(name, char::is_alphabetic);
        let numbers = runs(name, char::is_numeric);
        let is_telling = |word: &str| word.chars().count() >= 3 && !is_common(word, pseudonym);
        let mut telling: Vec<_> = words.iter().copied().filter(|word| is_telling(word)).collect();
        telling.extend(numbers.iter().filter(|digits| digits.len() >= 5));
        let is_code = name.chars().count() >= 3
            && !numbers.is_empty()
            && words.iter().any(|word| word.len() < 3);
        if !is_code && telling.is_empty() {
            if name.chars().count() >= 2 && !words.iter().any(|word| is_common(word, pseudonym)) {
                self.add(name, pseudonym, Place::Path);
            }
            return;
        }
        self.add(name, pseudonym, Place::Label);
        for joint in ["", " ", "_", "-", "."] {
            self.add(&runs(name, char::is_alphanumeric).join(joint), pseudonym, Place::Label);
        }
        // Of a name such as `Lower Body PiG IMU`, the capitals are no one's own words.
        let is_acronym = |word: &str| {
            word.len() <= 3
                && word.chars().skip(1).any(char::is_uppercase)
                && name.contains(char::is_lowercase)
        };
        for word in telling.into_iter().filter(|word| !is_acronym(word)) {
            self.add(word, pseudonym, Place::Text);
        }
    }

    pub(super) fn of(&self, place: Place) -> impl Iterator<Item = &Secret> {
        self.0.values().flatten().filter(move |secret| secret.place <= place)
    }

    /// Those that are no part of `text`.
    pub(super) fn not_in(&self, text: &str) -> Self {
        let text = lower(text);
        let mut others = self.clone();
        for alike in others.0.values_mut() {
            alike.retain(|secret| !text.contains(&String::from_iter(&secret.letters)));
        }
        others
    }

    /// The longest that starts at `index`.
    fn at(&self, text: &Letters, index: usize, place: Place) -> Option<&Secret> {
        let is_here = |secret: &&Secret| {
            secret.place <= place
                && text.folded[index..].starts_with(&secret.letters)
                && text.is_a_name(index, index + secret.letters.len(), place)
        };
        self.0.get(&text.folded[index])?.iter().find(is_here)
    }
}

/// `text` with each secret replaced. Of two that are as long, that of the earlier set wins.
pub(super) fn replace(sets: &[&Secrets], text: &str, place: Place) -> String {
    let text = Letters { shown: text.chars().collect(), folded: lower(text).chars().collect() };
    let mut replaced = String::new();
    let mut index = 0;
    while index < text.shown.len() {
        let found = sets.iter().rev().filter_map(|set| set.at(&text, index, place));
        match found.max_by_key(|secret| secret.letters.len()) {
            Some(secret) => {
                replaced += &secret.replacement;
                index += secret.letters.len();
            }
            None => {
                replaced.push(text.shown[index]);
                index += 1;
            }
        }
    }
    replaced
}

struct Letters {
    shown: Vec<char>,
    folded: Vec<char>,
}

impl Letters {
    /// Whether a secret from `start` to `end` stands as a name, and not as a piece of another word.
    fn is_a_name(&self, start: usize, end: usize, place: Place) -> bool {
        let has_digit = self.shown[start..end].iter().any(|letter| letter.is_numeric());
        let runs_on = place == Place::Path && (has_digit || end - start >= DISTINCTIVE_IN_A_PATH);
        let is_bounded = |at: usize| self.is_edge(at) || runs_on && !self.shown[at].is_numeric();
        end - start >= DISTINCTIVE || is_bounded(start) && is_bounded(end)
    }

    /// A word ends where letters give way to digits or signs, and before the capital of the next.
    fn is_edge(&self, at: usize) -> bool {
        if at == 0 || at == self.shown.len() {
            return true;
        }
        let before = self.shown[at - 1];
        let after = self.shown[at];
        if before.is_alphabetic() && after.is_alphabetic() {
            let starts_a_word = self.shown.get(at + 1).is_some_and(|next| next.is_lowercase());
            return after.is_uppercase() && (before.is_lowercase() || starts_a_word);
        }
        !(before.is_numeric() && after.is_numeric())
    }
}

fn runs(name: &str, is_part: fn(char) -> bool) -> Vec<&str> {
    name.split(|letter| !is_part(letter)).filter(|run| !run.is_empty()).collect()
}

/// A user's own key may hold a name, so only the built-in ones make a word common.
fn is_common(word: &str, pseudonym: &str) -> bool {
    let in_keys = Known::all().iter().flat_map(|known| known.key().split([':', '_']));
    word.len() >= 3 && lower(pseudonym).contains(&lower(word))
        || COMMON.split(' ').chain(in_keys).any(|common| common.eq_ignore_ascii_case(word))
}

/// Lower case, letter for letter, so that places in the text stay the same.
pub(super) fn lower(text: &str) -> String {
    text.chars().map(|letter| letter.to_lowercase().next().unwrap_or(letter)).collect()
}

//! The search terms of a name. For Anna Quimby, these are the whole name in both orders, `Anna` and
//! `Quimby`.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use super::pseudonyms::is_numbered_subject;
use super::spelling::{GAP, PlainText, is_letter, is_separator, letter_count, lower_case};
use crate::parameters::Known;

/// A name of this many letters is unlikely to be part of another word by chance.
pub(super) const LONG_NAME: usize = 6;

/// Words that trials use for other things. A subject called `Left` is not searched for in text.
const COMMON_WORDS: &str = "subject subjects patient participant person actor test trial static \
    dynamic default new none normal unknown anonymous name left right general both upper lower \
    body full model marker markers set gait walk run foot feet strike off heel toe ankle knee hip \
    pelvis thigh shank leg arm hand head trunk chest back wand plate force forces moment power \
    angle human man woman male female child adult the and for from not with van von der den del";

/// How well a term identifies a person, which decides where the term is replaced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// The whole name: `Anna Quimby`, `Quimby_Anna` or `P017`.
    WholeName,
    /// Some words of a longer name: `Anna` or `van der Berg`.
    PartOfName,
    /// A whole name that is too short to search for in text, such as the initials `AQ`. It is still
    /// searched for in paths.
    ShortName,
    /// A whole name that usually means something else: `A`, `02`, `Left` or `Patient 1`.
    CommonName,
    /// A real name that looks like one of our pseudonyms: `Subject2`.
    LikeAPseudonym,
    /// One of our own pseudonyms. It is searched for in paths, since a folder that the lab called
    /// `Subject1` would seem to belong to our `Subject1`.
    Pseudonym,
}

#[derive(Clone)]
pub(super) struct Term {
    /// As the name is spelt, with [`GAP`] between its words.
    pub(super) spelling: String,
    /// The letters of the spelling as a [`PlainText`] has them.
    pub(super) pattern: Vec<char>,
    pub(super) kind: Kind,
    pub(super) replacement: String,
    /// How many terms were added before this one.
    pub(super) index: usize,
}

impl Term {
    pub(super) fn len(&self) -> usize {
        letter_count(&self.spelling)
    }

    /// Whether the term is unusual enough to identify someone in any text, and not only in a path.
    pub(super) fn is_distinctive(&self) -> bool {
        matches!(self.kind, Kind::WholeName | Kind::PartOfName)
    }

    pub(super) fn is_uncommon_name(&self) -> bool {
        !matches!(self.kind, Kind::CommonName | Kind::Pseudonym)
    }

    pub(super) fn has_several_words(&self) -> bool {
        self.spelling.contains(GAP)
    }

    pub(super) fn has_digits(&self) -> bool {
        self.spelling.contains(char::is_numeric)
    }
}

/// Terms, by their first letter.
#[derive(Clone, Default)]
pub(super) struct Terms {
    by_first_letter: HashMap<char, Vec<Term>>,
    count: usize,
}

impl Terms {
    /// Adds one term, which matches only with the punctuation that it has.
    pub(super) fn add(&mut self, spelling: &str, kind: Kind, replacement: &str) {
        let pattern = PlainText::new(spelling).letters().to_vec();
        let Some(&first) = pattern.first().filter(|&&first| first != GAP) else { return };
        self.by_first_letter.entry(first).or_default().push(Term {
            spelling: spelling.into(),
            pattern,
            kind,
            replacement: replacement.into(),
            index: self.count,
        });
        self.count += 1;
    }

    /// Adds the terms of a name: the whole of it, and each word that could identify the person.
    pub(super) fn add_name(&mut self, name: &str, pseudonym: &str) {
        let kind = kind_of(name, pseudonym);
        let mut words = runs_of(name, |letter| !is_separator(letter));
        if kind == Kind::LikeAPseudonym {
            words = [runs_of(name, is_letter), runs_of(name, char::is_numeric)].concat();
        }
        let gap = GAP.to_string();
        self.add(&words.join(&gap), kind, pseudonym);
        if name.contains(is_separator) {
            // The term above ignores separators. For Li Na it would also match a marker `LINA`, so
            // it is a `ShortName`, which is not replaced in text. This second term requires the
            // blank in `Li Na`, and so is safe to replace anywhere.
            let exact_kind = if is_full_name(&words, pseudonym) { Kind::WholeName } else { kind };
            self.add(name, exact_kind, pseudonym);
        }
        if kind == Kind::WholeName {
            self.add_parts(name, &words, pseudonym);
        }
        // The surname may come first or last.
        if words.len() > 1 && !name.contains(char::is_numeric) {
            words.rotate_left(1);
            self.add(&words.join(&gap), kind, pseudonym);
            if words.len() > 2 {
                words.rotate_right(2);
                self.add(&words.join(&gap), kind, pseudonym);
            }
        }
    }

    /// Adds each word that identifies the person, alone and with its neighbours. If only `Brien`
    /// were replaced in O'Brien, the `O'` would be published.
    fn add_parts(&mut self, name: &str, words: &[&str], pseudonym: &str) {
        let mut identifying = identifying_words(name, pseudonym);
        identifying.retain(|word| *word != name && !is_acronym(word, name));
        for word in &identifying {
            self.add(word, Kind::PartOfName, pseudonym);
        }
        for part in words.windows(2).chain(words.windows(3)) {
            if part.len() < words.len() && part.iter().any(|word| identifying.contains(word)) {
                self.add(&part.join(&GAP.to_string()), Kind::PartOfName, pseudonym);
            }
        }
    }

    /// Adds a [`Kind::Pseudonym`], if `pseudonym` is `Subject` and a number.
    pub(super) fn add_pseudonym(&mut self, pseudonym: &str) {
        if is_numbered_subject(pseudonym) {
            self.add(pseudonym, Kind::Pseudonym, pseudonym);
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Term> {
        self.by_first_letter.values().flatten()
    }

    pub(super) fn starting_with(&self, letter: char) -> &[Term] {
        self.by_first_letter.get(&letter).map_or(&[], Vec::as_slice)
    }

    pub(super) fn retain(&mut self, is_kept: impl Fn(&Term) -> bool) {
        for terms in self.by_first_letter.values_mut() {
            terms.retain(&is_kept);
        }
    }
}

/// The kind of a whole name. A code such as `P017` is distinctive though it has no long word.
fn kind_of(name: &str, pseudonym: &str) -> Kind {
    let words = runs_of(name, is_letter);
    let length = letter_count(name);
    let is_short_number = words.is_empty() && length <= 3;
    let is_code =
        length >= 3 && name.contains(char::is_numeric) && words.iter().any(|word| word.len() < 3);
    if is_numbered_subject(name) {
        Kind::LikeAPseudonym
    } else if lower_case(pseudonym).contains(&lower_case(name)) {
        Kind::CommonName
    } else if is_code || !identifying_words(name, pseudonym).is_empty() {
        Kind::WholeName
    } else if length >= 2
        && !is_short_number
        && !words.iter().any(|word| is_common(word, pseudonym))
    {
        Kind::ShortName
    } else {
        Kind::CommonName
    }
}

/// Whether there are several `words` of two letters or more, and not only common ones.
fn is_full_name(words: &[&str], pseudonym: &str) -> bool {
    words.len() > 1
        && words.iter().all(|word| letter_count(word) >= 2 && word.chars().all(is_letter))
        && !words.iter().all(|word| is_common(word, pseudonym))
}

/// Uncommon words of three letters or more, and numbers of five digits or more.
fn identifying_words<'a>(name: &'a str, pseudonym: &str) -> Vec<&'a str> {
    let mut words = runs_of(name, is_letter);
    words.retain(|word| letter_count(word) >= 3 && !is_common(word, pseudonym));
    words.extend(runs_of(name, char::is_numeric).into_iter().filter(|digits| digits.len() >= 5));
    words
}

/// Some labs name a subject after the set of markers that it wears. In `Lower Body PiG IMU`, `PiG`
/// and `IMU` name nobody.
fn is_acronym(word: &str, name: &str) -> bool {
    word.len() <= 3
        && word.chars().skip(1).any(char::is_uppercase)
        && name.contains(char::is_lowercase)
}

fn runs_of(name: &str, belongs: fn(char) -> bool) -> Vec<&str> {
    name.split(|letter| !belongs(letter)).filter(|run| !run.is_empty()).collect()
}

/// A word of the pseudonym counts as common too. If `Runner Quimby` becomes `Runner1`, the word
/// `Runner` is in the result on purpose.
fn is_common(word: &str, pseudonym: &str) -> bool {
    let word = lower_case(word);
    is_common_word(&word) || word.len() >= 3 && lower_case(pseudonym).contains(&word)
}

/// Whether `word`, in lower case, is one of [`COMMON_WORDS`] or part of a standard parameter's key.
/// The keys that users declare do not count, since they may hold a name.
pub(super) fn is_common_word(word: &str) -> bool {
    static WORDS: LazyLock<HashSet<String>> = LazyLock::new(|| {
        let in_keys = Known::all().iter().flat_map(|known| known.key().split([':', '_']));
        COMMON_WORDS.split(' ').chain(in_keys).map(str::to_lowercase).collect()
    });
    WORDS.contains(word)
}

//! Finding terms in a text, telling a name from a piece of another word, and replacing it.
//!
//! There are three tests of a match, from the strictest to the most eager:
//!
//! | Test | Accepts | Is used for |
//! |---|---|---|
//! | `stands_alone` | `Norm_walk`, but not `Normal` | Other people in the study |
//! | `is_likely_the_name` | Also a long name inside a word: `xxquimbyxx` | The file's own people, in its contents |
//! | `is_likely_the_name_in_a_path` | Also a short name inside a word: `mattbarefoot` | The file's own people, in its path |

use std::cmp::Reverse;
use std::ops::Range;

use super::spelling::{PlainText, is_in, is_letter, is_separator};
use super::terms::{Kind, LONG_NAME, Term, Terms, is_common_word};

/// Words that get joined to a name with no separator or capital, as in `quimbywalk`.
const TRIAL_WORDS: &str =
    "cal dynamic gait jump left right run running stand static test trial walk walking";

/// Max, Min and Norm are first names, but in a trial they far more often mean maximum, minimum and
/// norm.
const TECHNICAL_WORDS: &str = "max min norm";

/// A full name of this many characters is unlikely to be the start of another word by chance.
const LONG_FULL_NAME: usize = 10;

/// A place where a text has the letters of a term.
#[derive(Clone)]
pub(super) struct Match<'a> {
    pub(super) term: &'a Term,
    pub(super) text: &'a PlainText<'a>,
    pub(super) letters: Range<usize>,
}

/// Every match of `terms`, even inside a word, in the order of the text. Matches may overlap.
pub(super) fn find<'a>(terms: &'a Terms, text: &'a PlainText<'a>) -> Vec<Match<'a>> {
    let mut matches = Vec::new();
    for (start, &letter) in text.letters().iter().enumerate() {
        for term in terms.starting_with(letter) {
            if let Some(end) = text.end_of_match(&term.pattern, start) {
                matches.push(Match { term, text, letters: start..end });
            }
        }
    }
    matches
}

impl Match<'_> {
    pub(super) fn is_whole_text(&self) -> bool {
        self.letters == (0..self.text.len())
    }

    /// Whether the match is a word of its own, as `Norm` is in `Norm_walk` and not in `Normal`.
    /// A longer name may also be joined to a trial word (`quimbywalk`), an initial (`aquimby`) or
    /// an s (`Quimbys`), and a long full name may be followed by anything (`annaquimbyshoe`).
    pub(super) fn stands_alone(&self) -> bool {
        let around = self.text.whole_words(&self.letters);
        let before = self.text.plain(around.start..self.letters.start);
        let after = self.text.plain(self.letters.end..around.end);
        let is_joined_word = |rest: &str| self.term.len() >= 4 && is_trial_word(rest);
        let is_long = self.term.len() >= LONG_NAME;
        let is_initial = before.len() == 1 && before.starts_with(is_letter);
        let starts_a_word = before.is_empty() || is_joined_word(&before) || is_long && is_initial;
        let ends_a_word = after.is_empty()
            || is_joined_word(&after)
            || is_long && (after == "s" || self.is_before_a_trial_number());
        let is_full_name = self.term.has_several_words()
            && !self.term.has_digits()
            && self.term.len() >= LONG_FULL_NAME;
        starts_a_word && (ends_a_word || is_full_name)
    }

    /// Whether the match is one of the [`TECHNICAL_WORDS`].
    pub(super) fn is_technical_word(&self) -> bool {
        is_technical_word(&self.text.plain(self.letters.clone()))
    }

    /// Whether the match is a technical word that is joined to another, as in `MaxForce`.
    pub(super) fn is_in_technical_term(&self) -> bool {
        let letters = self.text.letters();
        let neighbours = [letters[..self.letters.start].last(), letters.get(self.letters.end)];
        self.is_technical_word() && neighbours.into_iter().flatten().any(|&next| is_letter(next))
    }

    /// Whether the match is a word of its own, or is too long to be part of another word by chance,
    /// as `quimby` is in `xxquimbyxx`.
    pub(super) fn is_likely_the_name(&self) -> bool {
        self.term.is_distinctive() && self.term.len() >= LONG_NAME || self.stands_alone()
    }

    /// As [`is_likely_the_name`](Self::is_likely_the_name), for the name of a file, in which words
    /// run together more often: `mattbarefoot` or `walkp1`.
    pub(super) fn is_likely_the_name_in_a_path(&self) -> bool {
        if self.term.kind == Kind::CommonName {
            let is_phrase = self.term.has_several_words() || self.term.has_digits();
            return self.is_whole_text() || is_phrase && self.stands_alone();
        }
        let cuts_a_number =
            |at: usize| !self.text.is_word_boundary(at) && self.text.letters()[at].is_numeric();
        let may_run_on = (self.term.len() >= 4 || self.term.has_digits())
            && !cuts_a_number(self.letters.start)
            && (!cuts_a_number(self.letters.end) || self.is_before_a_trial_number())
            && !is_common_word(&self.text.plain(self.text.whole_words(&self.letters)));
        may_run_on || self.is_likely_the_name()
    }

    /// Capture software numbers the trials of `P017` as `P01701`, `P01702` and so on.
    fn is_before_a_trial_number(&self) -> bool {
        let digits = self.text.whole_words(&self.letters).end - self.letters.end;
        self.term.kind == Kind::WholeName
            && self.term.len() >= 4
            && digits == 2
            && self.text.letters()[self.letters.end].is_numeric()
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.letters.start < other.letters.end && other.letters.start < self.letters.end
    }

    pub(super) fn is_inside(&self, other: &Self) -> bool {
        other.letters.start <= self.letters.start
            && self.letters.end <= other.letters.end
            && self.letters.len() < other.letters.len()
    }
}

pub(super) fn is_technical_word(word: &str) -> bool {
    is_in(TECHNICAL_WORDS, word)
}

pub(super) fn is_trial_word(word: &str) -> bool {
    is_in(TRIAL_WORDS, word)
}

/// Sorts the longest term first, and a whole name before a part of the same length. Ties stay in
/// the order of the text: in `Anna Quimby. Anna`, the match `Anna Quimby` wins over `Quimby. Anna`.
pub(super) fn longest_first(mut matches: Vec<Match<'_>>) -> Vec<Match<'_>> {
    matches.sort_by_key(|found| (Reverse(found.term.len()), found.term.kind == Kind::PartOfName));
    matches
}

/// Whether the letters of `found` can mean only one person. In a study with Anna Quimby and Tom
/// Quimby, `matches` has a `Quimby` for each of them, so the word is ambiguous.
pub(super) fn fits_one_person(found: &Match<'_>, matches: &[Match<'_>]) -> bool {
    let mut at_same_place = matches.iter().filter(|other| other.letters == found.letters);
    at_same_place.all(|other| other.term.replacement == found.term.replacement)
}

/// The replacements to make in one text. Where two overlap, the one that was added first is made.
#[derive(Default)]
pub(super) struct Replacements<'a>(Vec<(Match<'a>, String)>);

impl<'a> Replacements<'a> {
    /// Returns false if an earlier replacement is in the way.
    pub(super) fn add(&mut self, found: &Match<'a>, replacement: &str) -> bool {
        let is_free = !self.0.iter().any(|(earlier, _)| earlier.overlaps(found));
        if is_free {
            self.0.push((found.clone(), replacement.into()));
        }
        is_free
    }

    /// Makes the replacements. An underscore is inserted between a pseudonym and a number:
    /// `Quimby01` becomes `Subject1_01`.
    pub(super) fn apply_to(mut self, text: &PlainText<'_>) -> String {
        self.0.sort_by_key(|(found, _)| found.letters.start);
        let mut new = String::new();
        let mut done = 0;
        for (found, replacement) in &self.0 {
            new += text.original(done..found.letters.start);
            if new.ends_with(char::is_numeric) && replacement.starts_with(char::is_numeric) {
                new.push('_');
            }
            new += replacement;
            done = found.letters.end;
            let number_follows = text.letters().get(done).is_some_and(|next| next.is_numeric());
            if number_follows && replacement.len() > 1 && !replacement.ends_with(is_separator) {
                new.push('_');
            }
        }
        new + text.original(done..text.len())
    }
}

//! Comparing names without regard to case, accents, Unicode form, or spellings such as ue for ü.

use std::ops::Range;

use unicode_normalization::char::{decompose_compatible, is_combining_mark};

/// In a pattern, this stands for whatever separates two words: nothing, a blank, `_` or `, `.
pub(super) const GAP: char = '\0';
const LONGEST_GAP: usize = 3;

/// A text in lower case and without accents, which remembers where each letter came from.
pub(super) struct PlainText<'a> {
    original: &'a str,
    letters: Vec<char>,
    /// For each letter, its byte offset in the original. Both letters of `ß` have the same offset.
    offsets: Vec<usize>,
}

impl<'a> PlainText<'a> {
    pub(super) fn new(original: &'a str) -> Self {
        let mut letters = Vec::new();
        let mut offsets = Vec::new();
        for (offset, letter) in original.char_indices() {
            decompose_compatible(letter, |part| {
                for small in part.to_lowercase() {
                    push_without_accent(small, &mut letters);
                }
            });
            offsets.resize(letters.len(), offset);
        }
        Self { original, letters, offsets }
    }

    pub(super) fn letters(&self) -> &[char] {
        &self.letters
    }

    pub(super) fn len(&self) -> usize {
        self.letters.len()
    }

    /// The part of the original text that these letters came from.
    pub(super) fn original(&self, letters: Range<usize>) -> &'a str {
        let offset = |index: usize| match index {
            0 => 0,
            _ => self.offsets.get(index).copied().unwrap_or(self.original.len()),
        };
        &self.original[offset(letters.start)..offset(letters.end)]
    }

    /// Whether the letter at `index` passes `test` as the original text spells it.
    fn original_is(&self, index: usize, test: fn(char) -> bool) -> bool {
        self.offsets.get(index).is_some_and(|&at| self.original[at..].starts_with(test))
    }

    /// Whether a word starts or ends before the letter at `index`. `QuimbyGait05` has three words,
    /// and `EMGQuimby` has two.
    pub(super) fn is_word_boundary(&self, index: usize) -> bool {
        if index == 0 || index >= self.len() {
            return true;
        }
        let (before, after) = (self.letters[index - 1], self.letters[index]);
        if is_letter(before) && is_letter(after) {
            let is_small = |index| self.original_is(index, char::is_lowercase);
            return self.original_is(index, char::is_uppercase)
                && (is_small(index - 1) || is_small(index + 1));
        }
        !(before.is_numeric() && after.is_numeric())
    }

    /// The place of each word and each number.
    pub(super) fn words(&self) -> Vec<Range<usize>> {
        let mut words = Vec::new();
        let mut start = 0;
        for end in (1..=self.len()).filter(|&end| self.is_word_boundary(end)) {
            if !is_separator(self.letters[start]) {
                words.push(start..end);
            }
            start = end;
        }
        words
    }

    /// `letters`, widened to the start of their first word and the end of their last.
    pub(super) fn whole_words(&self, letters: &Range<usize>) -> Range<usize> {
        let start = (0..=letters.start).rev().find(|&index| self.is_word_boundary(index));
        let end = (letters.end..).find(|&index| self.is_word_boundary(index));
        start.unwrap_or(0)..end.unwrap_or(self.len())
    }

    pub(super) fn plain(&self, letters: Range<usize>) -> String {
        self.letters[letters].iter().collect()
    }

    /// Where `pattern` ends, if it starts at the letter `start`. Either side may have the e of an
    /// umlaut that the other lacks, so `muller` matches `mueller` and the reverse.
    pub(super) fn end_of_match(&self, pattern: &[char], start: usize) -> Option<usize> {
        let mut at = start;
        for (index, &wanted) in pattern.iter().enumerate() {
            if wanted == GAP {
                at = self.after_final_umlaut(at);
                let following = self.letters[at..].iter().take(LONGEST_GAP);
                at += following.take_while(|&&letter| is_separator(letter)).count();
                continue;
            }
            let is_at = |at: usize| self.letters.get(at) == Some(&wanted);
            if is_at(at) {
                at += 1;
            } else if is_at(at + 1) && spells_an_accent(&self.letters, at) {
                at += 2;
            } else if !spells_an_accent(pattern, index) {
                return None;
            }
        }
        Some(self.after_final_umlaut(at))
    }

    /// Steps over the last e of `Malmoe`, which the pattern `malmo` has not consumed.
    fn after_final_umlaut(&self, at: usize) -> usize {
        let ends_the_word = !self.is_word_boundary(at) && self.is_word_boundary(at + 1);
        at + usize::from(ends_the_word && spells_an_accent(&self.letters, at))
    }
}

/// Unicode decomposition splits most accented letters into a letter and an accent, which is
/// dropped. Letters such as ø and ß have no such decomposition, so they are mapped here.
fn push_without_accent(letter: char, letters: &mut Vec<char>) {
    let plain = match letter {
        '\u{300}'..='\u{36f}' => "",
        'ß' => "ss",
        'æ' => "ae",
        'œ' => "oe",
        'þ' => "th",
        'ø' => "o",
        'đ' | 'ð' => "d",
        'ħ' => "h",
        'ı' => "i",
        'ł' => "l",
        'ς' => "σ",
        _ => return letters.push(letter),
    };
    letters.extend(plain.chars());
}

/// Whether the letter at `index` may only be there to spell an accent: the second letter of ae, oe
/// or ue for an umlaut, or of aa for å. The ue of Bauer is no umlaut, and Joe is not Jo.
fn spells_an_accent(letters: &[char], index: usize) -> bool {
    let is_second_letter = match letters.get(..=index) {
        Some([.., 'a' | 'e' | 'o' | 'q', 'u', 'e']) => false,
        Some([.., 'a' | 'o' | 'u', 'e'] | [.., 'a', 'a']) => true,
        _ => false,
    };
    let word_length = || {
        let before = letters[..index].iter().rev().take(3).take_while(|&&letter| is_letter(letter));
        let after = letters[index..].iter().take(3).take_while(|&&letter| is_letter(letter));
        before.count() + after.count()
    };
    is_second_letter && word_length() > 3
}

/// Whether `word` is in `list`, whose words are separated by blanks.
pub(super) fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

pub(super) fn is_letter(letter: char) -> bool {
    letter.is_alphabetic() || is_combining_mark(letter)
}

/// How many letters `text` has. A Chinese or Korean character is a whole syllable and counts as
/// three, so that 李娜 is not taken for a pair of initials.
pub(super) fn letter_count(text: &str) -> usize {
    let count = |letter| match letter {
        '\u{3400}'..='\u{9fff}' | '\u{ac00}'..='\u{d7a3}' => 3,
        _ => 1,
    };
    text.chars().map(count).sum()
}

pub(super) fn is_separator(letter: char) -> bool {
    !is_letter(letter) && !letter.is_numeric()
}

/// The form that all spellings of a name share: `bruhlwick` for Brühlwick and for BRUEHLWICK.
pub(super) fn plain_name(name: &str) -> String {
    let letters = PlainText::new(name).letters;
    let kept = (0..letters.len()).filter(|&index| !spells_an_accent(&letters, index));
    kept.map(|index| letters[index]).collect()
}

/// The name in lower case. Unlike [`plain_name`], it keeps its accents.
pub(super) fn lower_case(name: &str) -> String {
    name.chars().map(|letter| letter.to_lowercase().next().unwrap_or(letter)).collect()
}

//! Helpers for text: comparing names, wording lists and counts in messages, and choosing encodings.

use std::borrow::Cow;

use crate::Result;
use crate::grammar::Description;
pub(crate) use crate::grammar::text::{decode, significant, trimmed};

/// Whether two names are equal apart from letter case and punctuation.
pub(crate) fn is_same_name(a: &str, b: &str) -> bool {
    significant(a.as_bytes()).eq(significant(b.as_bytes()))
}

/// A cheap hash that ignores letter case and punctuation. A lookup compares two names in full only
/// if their fingerprints are equal.
pub(crate) fn fingerprint(name: &[u8]) -> u16 {
    // This runs for every name in a file when the file is opened, so it uses a lookup table.
    static VALUE: [u8; 256] = {
        let mut table = [0; 256];
        let mut byte = 0u8;
        while byte.is_ascii() {
            if byte.is_ascii_alphanumeric() {
                table[byte as usize] = byte.to_ascii_uppercase();
            }
            byte += 1;
        }
        table
    };
    name.iter().fold(0, |sum, &byte| sum.wrapping_add(VALUE[usize::from(byte)].into()))
}

/// Lists `items` for a message. A long list is cut short: `a, b, c, d, e, f and 3 more`.
pub(crate) fn listed(items: impl IntoIterator<Item: ToString>) -> String {
    const SHOWN: usize = 6;
    let mut items = items.into_iter();
    let first: Vec<_> = items.by_ref().take(SHOWN).map(|item| item.to_string()).collect();
    match items.count() {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}

/// Splits a name into its words, dropping digits and punctuation. `FreeAcc_X1` gives `Free`, `Acc`
/// and `X`.
pub(crate) fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphabetic() { letter } else { ' ' });
    }
    spaced.split_whitespace().map(String::from).collect()
}

/// A count with its noun in the singular or the plural: `1 event`, `2 events`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The candidate that `wanted` is most likely a misspelling of.
pub(crate) fn nearest<T: AsRef<str>>(wanted: &str, among: impl Iterator<Item = T>) -> Option<T> {
    let wanted = wanted.to_uppercase();
    let tolerance = (wanted.len() / 3).clamp(1, 4);
    among
        .filter(|name| name.as_ref().len().abs_diff(wanted.len()) <= tolerance)
        .map(|name| (strsim::osa_distance(&wanted, &name.as_ref().to_uppercase()), name))
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, name)| name)
}

/// The end of an error message, `; did you mean X?`. It is empty if no candidate is close.
pub(crate) fn suggestion<T: AsRef<str>>(wanted: &str, among: impl Iterator<Item = T>) -> String {
    nearest(wanted, among)
        .map_or_else(String::new, |name| format!("; did you mean {}?", name.as_ref()))
}

/// Encodes text for storing in a file, normally as UTF-8. A stored string holds at most 255 bytes,
/// so longer text is encoded as the more compact Windows-1252 if it decodes back unchanged.
pub(crate) fn encode(text: &str) -> Cow<'_, [u8]> {
    match (text.len() > 255).then(|| encoding_rs::WINDOWS_1252.encode(text)) {
        Some((bytes, _, false)) if decode(&bytes) == text => bytes,
        _ => text.as_bytes().into(),
    }
}

/// A description in the encoding that [`encode`] chooses.
pub(crate) fn description(text: &str) -> Result<Description<'static>> {
    match Description::from_bytes(&encode(text)) {
        Ok(description) => Ok(description.into_owned()),
        // Try again in UTF-8, so that the error gives the length of the text as the user wrote it.
        Err(_) => Description::new(text).map(Description::into_owned),
    }
}

/// Detects UTF-16 from the first bytes of a text file: either a byte-order mark, or ASCII
/// characters that alternate with zero bytes.
#[cfg(any(feature = "import", feature = "toml"))]
pub(crate) fn utf16_of(start: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    match start {
        [0xff, 0xfe, ..] | [1..=127, 0, 1..=127, 0, ..] => Some(encoding_rs::UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=127, 0, 1..=127, ..] => Some(encoding_rs::UTF_16BE),
        _ => None,
    }
}

/// Decodes a line of a text file as UTF-8, or else as Windows-1252. The flag is true in the second
/// case.
///
/// Returns `None` if the line seems to be in another code page. Cyrillic or Japanese text that is
/// decoded as Windows-1252 gives long runs of accented letters, or rare symbols, whereas real
/// Western text has neither.
#[cfg(any(feature = "import", feature = "toml"))]
pub(crate) fn decode_line(line: &[u8]) -> Option<(Cow<'_, str>, bool)> {
    if let Ok(text) = std::str::from_utf8(line) {
        return Some((text.into(), false));
    }
    let text = decode(line);
    let is_western = |letter: char| {
        letter.is_ascii()
            || matches!(letter, 'À'..='ÿ')
            || "°µ²³±§€£©®–—‘’“”«»…·œŒšŠžŽ¿¡ºª\u{a0}".contains(letter)
    };
    let has_non_ascii_run = line.windows(4).any(|run| run.iter().all(|byte| !byte.is_ascii()));
    let is_foreign_word =
        |word: &str| word.chars().count() > 2 && word.chars().all(|letter| !letter.is_ascii());
    let is_plausible = !has_non_ascii_run
        && text.chars().all(is_western)
        && !text.split(|letter: char| !letter.is_alphabetic()).any(is_foreign_word);
    is_plausible.then_some((text, true))
}

/// The error message for a line that [`decode_line`] cannot decode.
#[cfg(any(feature = "import", feature = "toml"))]
pub(crate) const UNKNOWN_CODE_PAGE: &str =
    "the text is not Unicode, and its code page cannot be told; save the file as UTF-8";

/// Whether a character must be escaped before it is printed. Control characters, and those that
/// change the direction of text, would let a file disguise what a terminal shows.
#[cfg(feature = "toml")]
pub(crate) fn is_unsafe(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

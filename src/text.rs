//! Text: comparing names, wording lists and counts in messages, and encodings.

use std::borrow::Cow;

use crate::Result;
use crate::grammar::Description;
pub(crate) use crate::grammar::text::{decode, significant, trimmed};

/// Whether two names differ in no more than case and punctuation.
pub(crate) fn is_same_name(a: &str, b: &str) -> bool {
    significant(a.as_bytes()).eq(significant(b.as_bytes()))
}

/// A number that is equal for any two names that a lookup could take for the same.
pub(crate) fn fingerprint(name: &[u8]) -> u16 {
    // Every name of every file comes here, and a table is quickest.
    static WORTH: [u8; 256] = {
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
    name.iter().fold(0, |sum, &byte| sum.wrapping_add(WORTH[usize::from(byte)].into()))
}

/// The first few of `items`, and how many more there are.
pub(crate) fn listed(items: impl IntoIterator<Item: ToString>) -> String {
    const SHOWN: usize = 6;
    let mut items = items.into_iter();
    let first: Vec<_> = items.by_ref().take(SHOWN).map(|item| item.to_string()).collect();
    match items.count() {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}

/// The runs of letters in a name. A capital after a small letter starts one too, as in `FreeAcc`.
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

/// `1 event`, `2 events`.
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

/// `; did you mean X?`, or nothing.
pub(crate) fn suggestion<T: AsRef<str>>(wanted: &str, among: impl Iterator<Item = T>) -> String {
    nearest(wanted, among)
        .map_or_else(String::new, |name| format!("; did you mean {}?", name.as_ref()))
}

/// The bytes to store: UTF-8, or Windows-1252 if only that fits in 255 bytes.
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
        // The error should count the bytes of the text as the user gave it.
        Err(_) => Description::new(text).map(Description::into_owned),
    }
}

/// The UTF-16 that a text file's first bytes show, by a byte-order mark or by their zeros.
#[cfg(any(feature = "import", feature = "toml"))]
pub(crate) fn utf16_of(start: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    match start {
        [0xff, 0xfe, ..] | [1..=127, 0, 1..=127, 0, ..] => Some(encoding_rs::UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=127, 0, 1..=127, ..] => Some(encoding_rs::UTF_16BE),
        _ => None,
    }
}

/// A line of a text file, and whether it is Windows-1252. `None` if it is in some other code page:
/// Western words have few accents in a row, and theirs are letters or common signs.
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
    let has_run = line.windows(4).any(|run| run.iter().all(|byte| !byte.is_ascii()));
    let is_foreign_word =
        |word: &str| word.chars().count() > 2 && word.chars().all(|letter| !letter.is_ascii());
    let is_clear = !has_run
        && text.chars().all(is_western)
        && !text.split(|letter: char| !letter.is_alphabetic()).any(is_foreign_word);
    is_clear.then_some((text, true))
}

/// Why [`decode_line`] refused.
#[cfg(any(feature = "import", feature = "toml"))]
pub(crate) const UNKNOWN_CODE_PAGE: &str =
    "the text is not Unicode, and its code page cannot be told; save the file as UTF-8";

/// Control characters, and those that reverse the direction of text, could disguise an output.
#[cfg(feature = "toml")]
pub(crate) fn is_unsafe(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

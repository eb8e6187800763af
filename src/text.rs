//! Stored text has no declared encoding; this is the one place that decides how to show it.

use std::borrow::Cow;

/// UTF-8 if the bytes are that, else Windows-1252.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// The text without the blanks and NULs that pad it.
pub(crate) fn trimmed(bytes: &[u8]) -> Cow<'_, str> {
    let is_text = |byte: &u8| !matches!(byte, b' ' | 0);
    let end = bytes.iter().rposition(is_text).map_or(0, |last| last + 1);
    let start = bytes.iter().position(is_text).unwrap_or(0);
    decode(&bytes[start..end])
}

/// The bytes of a name that count in a lookup: the user guide ignores case and punctuation.
pub(crate) fn significant(name: &[u8]) -> impl Iterator<Item = u8> {
    name.iter().filter(|&&byte| !is_punctuation(byte)).map(u8::to_ascii_uppercase)
}

pub(crate) fn is_punctuation(byte: u8) -> bool {
    byte.is_ascii() && !byte.is_ascii_alphanumeric() && byte != b'_'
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

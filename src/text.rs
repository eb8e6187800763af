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

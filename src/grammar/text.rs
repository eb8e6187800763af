//! Stored text. A C3D file does not say how its text is encoded, and pads strings to one width.

use std::borrow::Cow;

/// Decodes text as UTF-8 if it is valid UTF-8, and otherwise as Windows-1252.
///
/// ```
/// use nom_c3d_grammar::text;
///
/// assert_eq!(text::decode(b"t\xc3\xa5"), "tå");
/// assert_eq!(text::decode(b"t\xe5"), "tå");
/// ```
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// Decodes text as [`decode`] does, without the blanks and NULs at either end.
///
/// ```
/// assert_eq!(nom_c3d_grammar::text::trimmed(b" L HEE \0"), "L HEE");
/// ```
pub fn trimmed(bytes: &[u8]) -> Cow<'_, str> {
    let is_text = |byte: &u8| !matches!(byte, b' ' | 0);
    let end = bytes.iter().rposition(is_text).map_or(0, |last| last + 1);
    let start = bytes.iter().position(is_text).unwrap_or(0);
    decode(&bytes[start..end])
}

/// The bytes of a name that count when names are compared. The user guide ignores letter case and
/// punctuation, so this gives the name in upper case, and drops every ASCII character that is not
/// a letter, a digit or an underscore.
///
/// ```
/// use nom_c3d_grammar::text;
///
/// assert!(text::significant(b"$Leg length_2").eq(*b"LEGLENGTH_2"));
/// ```
#[inline]
pub fn significant(name: &[u8]) -> impl Iterator<Item = u8> {
    let counts = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_' || !byte.is_ascii();
    name.iter().filter(counts).map(u8::to_ascii_uppercase)
}

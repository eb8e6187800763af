//! Decodes the bytes of a TOML file, and refuses a file that would take too much memory to parse.

use toml_parser::lexer::TokenKind;

use crate::report::{error, finding};
use crate::{Diagnostic, Result, text};

/// About ten times the size of a dump of the largest possible parameter section.
pub(crate) const MOST_BYTES: usize = 8 << 20;
/// The parser needs a few hundred bytes of memory for each key, value and list. This limit is over
/// twice the number of bytes in the largest parameter section, so no real dump reaches it.
const MOST_ITEMS: usize = 300_000;
/// The parser also needs a few dozen bytes for each punctuation mark, space and line end.
const MOST_TOKENS: usize = 1_000_000;

/// Returns the text with `\n` line ends, and a warning if it had to be read as Windows-1252.
pub(super) fn text_of(bytes: &[u8]) -> Result<(String, Option<Diagnostic>)> {
    if bytes.len() > MOST_BYTES {
        return Err(error!(Limit, "TOML is read up to {} MB, and this is more", MOST_BYTES >> 20));
    }
    let (text, assumption) = decode(bytes)?;
    let mut items = 0;
    for (index, token) in toml_parser::Source::new(&text).lex().enumerate() {
        let starts_an_item = token.kind().encoding().is_some()
            || matches!(
                token.kind(),
                TokenKind::Atom | TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket
            );
        items += usize::from(starts_an_item);
        if items > MOST_ITEMS || index > MOST_TOKENS {
            return Err(error!(
                Limit,
                "has far more values or lines than the 255 blocks of a parameter section can hold"
            ));
        }
    }
    Ok((text, assumption))
}

fn decode(bytes: &[u8]) -> Result<(String, Option<Diagnostic>)> {
    if let Some(utf16) = text::utf16_of(bytes) {
        let (text, _, is_broken) = utf16.decode(bytes);
        if is_broken {
            return Err(error!(Invalid, "starts as UTF-16, but the rest is not valid UTF-16"));
        }
        return Ok((text.replace("\r\n", "\n"), None));
    }
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let line_end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut decoded = String::new();
    let mut assumption = None;
    for (number, line) in (1..).zip(bytes.split(|&byte| byte == line_end)) {
        if number > 1 {
            decoded.push('\n');
        }
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        // A comment is ignored, so it does not matter if its code page is guessed wrongly.
        if line.trim_ascii_start().starts_with(b"#") {
            decoded += &text::decode(line);
            continue;
        }
        let Some((line, is_guessed)) = text::decode_line(line) else {
            return Err(
                error!(Invalid, "{}", text::UNKNOWN_CODE_PAGE).at(format_args!("line {number}"))
            );
        };
        if is_guessed && assumption.is_none() {
            let warning = finding!(CodePage, "is not Unicode; read as Windows-1252: {line}");
            assumption = Some(warning.at(format!("line {number}")));
        }
        decoded += &line;
    }
    Ok((decoded, assumption))
}

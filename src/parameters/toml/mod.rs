//! Reads and writes [`Settings`](super::Settings) as TOML. Each table is a group. In nested lists,
//! the innermost list is the parameter's first dimension.
//!
//! Read `parse.rs` first. `text.rs` decodes the file's bytes for the parser, and `dump.rs` writes
//! TOML.

mod dump;
mod parse;
mod text;

pub(crate) use text::MOST_BYTES as MOST_TOML_BYTES;

/// These keys describe the group itself. They cannot clash with a standard parameter name, which
/// never starts with a dot.
const DESCRIPTION: &str = ".description";
const LOCKED: &str = ".locked";
const VERBATIM: &str = ".verbatim";

/// Splits a TOML key into the parameter's name and the number of earlier parameters with that name.
/// TOML forbids repeated keys, so a group's second `NAME` is written `NAME#2`, which gives 1.
fn split_repeat(key: &str) -> (&str, usize) {
    let numbered = key
        .rsplit_once('#')
        .and_then(|(name, digits)| Some((name, digits.parse::<usize>().ok()?.checked_sub(1)?)));
    numbered.unwrap_or((key, 0))
}

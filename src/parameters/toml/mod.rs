//! Parameters as TOML. A table is a group, and the innermost list is the first dimension.

mod dump;
mod parse;
mod text;

pub(crate) use text::MOST_BYTES as MOST_TOML_BYTES;

/// A table's keys for the group itself. No standard name starts with a dot.
const DESCRIPTION: &str = ".description";
const LOCKED: &str = ".locked";
const VERBATIM: &str = ".verbatim";

/// A key as a name, and the number of parameters of that name before it: `NAME#2` is the second.
fn split_repeat(key: &str) -> (&str, usize) {
    let numbered = key
        .rsplit_once('#')
        .and_then(|(name, digits)| Some((name, digits.parse::<usize>().ok()?.checked_sub(1)?)));
    numbered.unwrap_or((key, 0))
}

//! Searching an anonymised file's bytes for what was removed.

use std::io::{self, Write};

use super::names::Names;
use super::personal::{Role, role_of};
use super::secrets::{DISTINCTIVE, Place, Secret, Secrets, replace};
use crate::report::error;
use crate::{C3d, Result, text};

/// Each distinctive name in UTF-8, Windows-1252 and UTF-16, in three letter cases. ASCII letters
/// are in lower case, as the search makes them.
fn spellings(secrets: &Secrets) -> Vec<Vec<u8>> {
    let mut spellings = Vec::new();
    for Secret { letters, .. } in
        secrets.of(Place::Text).filter(|secret| secret.letters.len() >= DISTINCTIVE)
    {
        let small: String = letters.iter().collect();
        let capitalised: String =
            letters[0].to_uppercase().chain(letters[1..].iter().copied()).collect();
        for word in [small.to_uppercase(), capitalised, small] {
            let (western, _, is_lossy) = encoding_rs::WINDOWS_1252.encode(&word);
            if !is_lossy {
                spellings.push(western.to_ascii_lowercase());
            }
            spellings.push(
                word.to_ascii_lowercase().encode_utf16().flat_map(u16::to_le_bytes).collect(),
            );
            spellings.push(word.to_ascii_lowercase().into_bytes());
        }
    }
    spellings.sort();
    spellings.dedup();
    spellings
}

fn position_of_any(spellings: &[Vec<u8>], lower_case: &[u8]) -> Option<usize> {
    let position = |word: &Vec<u8>| {
        lower_case.windows(word.len()).position(|bytes| bytes[0] == word[0] && bytes == word)
    };
    spellings.iter().filter_map(position).min()
}

pub(super) fn holds_secret(bytes: &[u8], secrets: &Secrets) -> bool {
    position_of_any(&spellings(secrets), &bytes.to_ascii_lowercase()).is_some()
}

/// Takes a file's bytes, and notes where a name first stands.
struct Search {
    spellings: Vec<Vec<u8>>,
    /// The last bytes, in which a name may have begun, and their offset.
    window: Vec<u8>,
    offset: u64,
    found: Option<u64>,
}

impl Write for Search {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.window.extend(bytes.iter().map(u8::to_ascii_lowercase));
        self.found = self
            .found
            .or_else(|| Some(self.offset + position_of_any(&self.spellings, &self.window)? as u64));
        let done = self
            .window
            .len()
            .saturating_sub(self.spellings.iter().map(Vec::len).max().unwrap_or(0));
        self.window.drain(..done);
        self.offset += done as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Searches for the file's own names, but for the words that were kept on purpose: in `labels`,
/// in pseudonyms and in the standard descriptions.
pub(super) fn nothing_is_left(c3d: &C3d<'_>, names: &Names, labels: &[&str]) -> Result<()> {
    let left = || {
        error!(
            Invalid,
            "a name that was removed elsewhere is still here, so the file is not anonymous"
        )
    };

    let mut on_purpose = labels.to_vec();
    on_purpose.extend(names.pseudonyms());
    for row in c3d.parameters().schema().filter(|row| !row.is_users_own) {
        on_purpose.push(row.description());
    }
    let secrets = names.own.not_in(&on_purpose.join("\n"));
    // A short name would be found by chance among samples, so it is looked for in text alone.
    for parameter in c3d.parameters().iter() {
        let is_units = parameter.known().is_some_and(|row| !row.is_users_own)
            && role_of(&parameter) == Role::Vocabulary;
        let has_name = |string: &[u8]| {
            let text = text::trimmed(string);
            replace(&[&secrets], &text, Place::Text) != text
        };
        if !is_units && parameter.own_strings().any(has_name) {
            return Err(left().at(parameter.key()));
        }
    }
    let mut search =
        Search { spellings: spellings(&secrets), window: Vec::new(), offset: 0, found: None };
    c3d.serialise(&mut search)?;
    search.found.map_or(Ok(()), |offset| Err(left().at_byte(offset)))
}

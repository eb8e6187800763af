//! Searching an anonymised file's bytes for what was removed.

use std::collections::HashSet;
use std::io::{self, Write};

use super::personal::{Role, role_of};
use super::rules::NamesToRemove;
use super::search::{Match, find};
use super::spelling::{GAP, PlainText, lower_case};
use super::terms::{LONG_NAME, Terms};
use crate::report::error;
use crate::{C3d, Result, text};

/// Each long term in UTF-8, Windows-1252 and UTF-16, in three letter cases, and with each usual
/// separator between its words. Bytes that are ASCII capitals are put in lower case, because the
/// same is done to the bytes that are searched. In UTF-16, such a byte can be half of any letter.
fn spellings(terms: &Terms) -> Vec<Vec<u8>> {
    let mut words = Vec::new();
    for term in terms.iter().filter(|term| term.is_distinctive()) {
        for separator in ["", " ", "_", "-", "."] {
            let word = term.spelling.replace(GAP, separator);
            if word.chars().count() >= LONG_NAME {
                words.extend([word.to_uppercase(), lower_case(&word), capitalised(&word), word]);
            }
        }
    }
    let mut spellings = Vec::new();
    for word in words {
        let (western, _, is_lossy) = encoding_rs::WINDOWS_1252.encode(&word);
        if !is_lossy {
            spellings.push(western.to_vec());
        }
        spellings.push(word.encode_utf16().flat_map(u16::to_le_bytes).collect());
        spellings.push(word.into_bytes());
    }
    for spelling in &mut spellings {
        spelling.make_ascii_lowercase();
    }
    spellings.sort();
    spellings.dedup();
    spellings
}

fn capitalised(word: &str) -> String {
    let (first, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
    first.to_uppercase() + &lower_case(rest)
}

/// The offset of the first of `spellings` in `bytes`, whose ASCII letters are in lower case.
fn position_of_any(spellings: &[Vec<u8>], bytes: &[u8]) -> Option<usize> {
    // Most of a file is samples, and this table rules out most of their bytes at once.
    let mut starts_a_name = [false; 256];
    for spelling in spellings {
        starts_a_name[usize::from(spelling[0])] = true;
    }
    (0..bytes.len()).find(|&at| {
        starts_a_name[usize::from(bytes[at])]
            && spellings.iter().any(|spelling| bytes[at..].starts_with(spelling))
    })
}

pub(super) fn holds_name(bytes: &[u8], terms: &Terms) -> bool {
    position_of_any(&spellings(terms), &bytes.to_ascii_lowercase()).is_some()
}

/// A writer that searches the bytes written to it, so that a large file is never held in memory.
struct NameFinder {
    spellings: Vec<Vec<u8>>,
    /// The end of the previous write, in which a name may have begun.
    window: Vec<u8>,
    /// The offset of `window` in the file.
    offset: u64,
    found: Option<u64>,
}

impl Write for NameFinder {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.window.extend(bytes.iter().map(u8::to_ascii_lowercase));
        if self.found.is_none() {
            let position = position_of_any(&self.spellings, &self.window);
            self.found = position.map(|position| self.offset + position as u64);
        }
        let longest = self.spellings.iter().map(Vec::len).max().unwrap_or(0);
        let done = self.window.len().saturating_sub(longest);
        self.window.drain(..done);
        self.offset += done as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Fails if a name of the file's own people is still there. A word that was kept on purpose, in
/// `labels`, in a pseudonym or in a standard description, is not searched for.
pub(super) fn require_no_name_left(
    c3d: &C3d<'_>,
    names: &NamesToRemove,
    labels: &[&str],
) -> Result<()> {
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
    let mut kept = HashSet::new();
    for text in on_purpose.into_iter().map(PlainText::new) {
        kept.extend(find(&names.own_terms, &text).iter().map(|found| found.term.index));
    }
    let mut terms = names.own_terms.clone();
    terms.retain(|term| term.is_distinctive() && !kept.contains(&term.index));

    // First the parameters, for names of any length. Then all the bytes, for long names only, since
    // a short name would occur among the samples by chance.
    for parameter in c3d.parameters().iter() {
        let is_units = parameter.known().is_some_and(|row| !row.is_users_own)
            && role_of(&parameter) == Role::Vocabulary;
        let has_name = |string: &[u8]| {
            let text = text::trimmed(string);
            find(&terms, &PlainText::new(&text)).iter().any(Match::is_likely_the_name)
        };
        if !is_units && parameter.own_strings().any(has_name) {
            return Err(left().at(parameter.key()));
        }
    }
    let mut search =
        NameFinder { spellings: spellings(&terms), window: Vec::new(), offset: 0, found: None };
    c3d.write_to(&mut search)?;
    search.found.map_or(Ok(()), |offset| Err(left().at_byte(offset)))
}

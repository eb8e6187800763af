//! Warnings that two people may share a pseudonym, or that one person may have two.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use unicode_normalization::UnicodeNormalization;

use super::pseudonyms::{Participants, Pseudonyms};
use super::spelling::{PlainText, lower_case, plain_name};
use crate::Diagnostic;
use crate::report::finding;

/// `table` has the rows of `key`, followed by the rows that this run added.
pub(super) fn warnings(
    participants: &Participants,
    key: &Pseudonyms,
    table: &Pseudonyms,
) -> Vec<Diagnostic> {
    let mut warnings = shared_pseudonyms(participants, table);
    warnings.extend(doubtful_spellings(participants, table));
    warnings.extend(similar_names(key, table));
    warnings
}

/// A warning for each pseudonym that a participant shares with a different name.
fn shared_pseudonyms(participants: &Participants, table: &Pseudonyms) -> Vec<Diagnostic> {
    let mut names_by_pseudonym: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
    for pseudonym in participants.spellings().filter_map(|name| table.pseudonym_of(name)) {
        names_by_pseudonym.entry(pseudonym).or_default();
    }
    let aliases = participants.alias_owners();
    for row in table.rows().iter().filter(|row| !row.is_alias) {
        let name = plain_name(&row.name);
        if let Some(names) = names_by_pseudonym.get_mut(row.pseudonym.as_str())
            && !aliases.contains_key(name.as_str())
        {
            names.insert(name);
        }
    }
    let mut warnings = Vec::new();
    for (pseudonym, names) in names_by_pseudonym {
        if let count @ 2.. = names.len() {
            warnings.push(finding!(NamesMerged, "{count} different names all become {pseudonym}"));
        }
    }
    warnings
}

/// A warning for each name that was merged with another spelling, but may be another person's, as
/// with Michal and Michael. If just one of the two has accents, as with Müller and Mueller, it is
/// almost surely one name, and there is no warning.
fn doubtful_spellings(participants: &Participants, table: &Pseudonyms) -> Vec<Diagnostic> {
    let composed = |name: &str| lower_case(name).nfc().collect::<String>();
    let mut warnings = Vec::new();
    for name in participants.spellings() {
        let Some(row) = table.row(name) else { continue };
        if name.is_ascii() == row.name.is_ascii() && composed(name) != composed(&row.name) {
            warnings.push(finding!(
                NamesMerged,
                "{name:?} is taken for a spelling of {:?}, so both become {}",
                row.name,
                row.pseudonym
            ));
        }
    }
    warnings
}

/// A warning for each new name that resembles an earlier name with another pseudonym. Two
/// similar rows of `key` give no warning, since an earlier run has given it.
fn similar_names(key: &Pseudonyms, table: &Pseudonyms) -> Vec<Diagnostic> {
    let mut earlier: HashMap<_, _> =
        key.rows().iter().map(|row| (rough_form(&row.name), row)).collect();
    let mut warnings = Vec::new();
    for new in &table.rows()[key.rows().len()..] {
        let mut forms = vec![rough_form(&new.name)];
        forms.extend(as_a_spreadsheet_rounds_it(&new.name));
        let mut similar = forms.iter().filter_map(|form| earlier.get(form));
        if let Some(old) = similar.find(|old| old.pseudonym != new.pseudonym) {
            warnings.push(finding!(
                NameSimilar,
                "the new name {:?} becomes {}, but resembles {:?}, which is {}",
                new.name,
                new.pseudonym,
                old.name,
                old.pseudonym
            ));
        }
        earlier.insert(rough_form(&new.name), new);
    }
    warnings
}

/// The name without punctuation and leading zeros, and with its words in alphabetical order.
/// Numbers keep their order, since `12_3` is not `3_12`.
fn rough_form(name: &str) -> String {
    let text = PlainText::new(name);
    let mut words = Vec::new();
    let mut numbers = Vec::new();
    for word in text.words().into_iter().map(|letters| text.plain(letters)) {
        if word.starts_with(char::is_numeric) {
            numbers.push(word.trim_start_matches('0').to_owned());
        } else {
            words.push(plain_name(&word));
        }
    }
    words.sort();
    [words, numbers].concat().join(" ")
}

/// The rough form of `1.23457E+11`, which is how Excel saves the ID `123456789012`.
fn as_a_spreadsheet_rounds_it(name: &str) -> Option<String> {
    let number: u128 = name.parse().ok()?;
    let rounded = format!("{:.5e}", number as f64);
    let (digits, exponent) = rounded.split_once('e')?;
    let digits = digits.trim_end_matches('0');
    Some(rough_form(&format!("{digits}E+{exponent}")))
}

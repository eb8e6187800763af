//! The table of names and their pseudonyms, which is what a key stores.

use std::collections::HashMap;

use super::spelling::{lower_case, plain_name};

/// The pseudonym of a study's only subject, and the start of the numbered pseudonyms.
pub(super) const SUBJECT: &str = "Subject";
/// Replaces an ID, and a name that gets no pseudonym, such as the operator's.
pub(super) const NOBODY: &str = "X";

/// Whether `name` is `Subject` and a number.
pub(super) fn is_numbered_subject(name: &str) -> bool {
    let Some((word, number)) = name.split_at_checked(SUBJECT.len()) else { return false };
    word.eq_ignore_ascii_case(SUBJECT)
        && !number.is_empty()
        && number.bytes().all(|byte| byte.is_ascii_digit())
}

#[derive(Clone)]
pub(super) struct Row {
    pub(super) name: String,
    pub(super) pseudonym: String,
    /// This is a second name of someone who has another row.
    pub(super) is_alias: bool,
}

/// Rows stay in the order in which they were added. White space around a name does not count, since
/// reading a key drops it.
#[derive(Clone, Default)]
pub(super) struct Pseudonyms {
    rows: Vec<Row>,
    by_lower_case: HashMap<String, usize>,
    /// The first row of each [`plain_name`].
    by_plain_name: HashMap<String, usize>,
}

impl Pseudonyms {
    pub(super) fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The row with this very spelling, in any letter case.
    pub(super) fn exact_row(&self, name: &str) -> Option<&Row> {
        self.by_lower_case.get(&lower_case(name.trim())).map(|&index| &self.rows[index])
    }

    /// The row of any spelling of `name`. The exact spelling comes first, so that a key can give
    /// Müller and Mueller different pseudonyms.
    pub(super) fn row(&self, name: &str) -> Option<&Row> {
        let other_spelling =
            || Some(&self.rows[*self.by_plain_name.get(&plain_name(name.trim()))?]);
        self.exact_row(name).or_else(other_spelling)
    }

    pub(super) fn of(&self, name: &str) -> Option<&str> {
        self.row(name).map(|row| row.pseudonym.as_str())
    }

    /// A spelling that has a row already keeps its pseudonym.
    pub(super) fn add(&mut self, name: &str, pseudonym: &str) {
        self.push(Row { name: name.into(), pseudonym: pseudonym.into(), is_alias: false });
    }

    /// Adds a second name for someone, unless a spelling of it has a row already.
    pub(super) fn add_alias(&mut self, name: &str, pseudonym: &str) {
        if self.row(name).is_none() {
            self.push(Row { name: name.into(), pseudonym: pseudonym.into(), is_alias: true });
        }
    }

    fn push(&mut self, row: Row) {
        if self.exact_row(&row.name).is_some() {
            return;
        }
        // A key may have several rows whose names were erased. Their pseudonyms stay taken.
        let name = row.name.trim();
        if !name.is_empty() {
            self.by_lower_case.insert(lower_case(name), self.rows.len());
            self.by_plain_name.entry(plain_name(name)).or_insert(self.rows.len());
        }
        self.rows.push(row);
    }
}

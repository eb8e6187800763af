//! Reads small tables of text: old and new labels for [`Transform::rename_from`], and the key of
//! pseudonyms.

use std::collections::HashSet;
use std::path::Path;

use super::lines::first_lines;
use super::source::Source;
use crate::report::error;
use crate::{Error, Result, Transform, text};

pub(super) struct Row {
    line: usize,
    pub(super) cells: Vec<String>,
}

impl Row {
    /// Adds the row's line number to `error`.
    pub(super) fn place(&self, error: Error) -> Error {
        error.at(format_args!("line {}", self.line))
    }
}

/// Reads all the rows of a small table, except for blank lines and comments.
pub(super) fn text_rows(path: &Path) -> Result<Vec<Row>> {
    let mut source = Source::open(path)?;
    let text = source.lines()?;
    let length = text.len();
    let lines = first_lines(text, 1, usize::MAX)?;
    // One row may have a remark with any punctuation in it. So the delimiter is whichever of the
    // usual four occurs in the most lines.
    let lines_with = |sign: &u8| {
        lines.iter().filter(|line| !line.is_comment() && line.bytes.contains(sign)).count()
    };
    let delimiter = [b',', b'|', b';', b'\t']
        .into_iter()
        .max_by_key(lines_with)
        .filter(|sign| lines_with(sign) > 0);
    let mut rows = Vec::new();
    for line in lines.iter().filter(|line| !line.is_comment()) {
        let cells = line.cells(delimiter.unwrap_or(b' '), &mut Vec::new())?;
        if !cells.is_empty() {
            rows.push(Row { line: line.number, cells });
        }
    }
    source.consume(length, 0);
    if !source.lines()?.is_empty() {
        return Err(error!(Limit, "a table of names or labels may have at most 2 MB"));
    }
    Ok(rows)
}

impl Transform {
    /// Like [`rename`](Self::rename), but reads the labels from a table. Its first column has the
    /// old labels, and its second has the new ones. A row without a new label renames nothing, and
    /// further columns are ignored. Needs the `import` feature.
    ///
    /// # Errors
    /// The table cannot be read, renames nothing, or renames one label twice.
    pub fn rename_from(self, path: impl AsRef<Path>) -> Result<Self> {
        let pairs = label_pairs(path.as_ref()).map_err(|error| error.in_file(path))?;
        Ok(self.rename(pairs))
    }
}

fn label_pairs(path: &Path) -> Result<Vec<(String, String)>> {
    let mut pairs = Vec::new();
    let mut seen = HashSet::new();
    for row in text_rows(path)? {
        let [old, new, ..] = &row.cells[..] else { continue };
        if new.is_empty() || pairs.is_empty() && is_heading(old) {
            continue;
        } else if !seen.insert(old.clone()) {
            return Err(row.place(error!(Invalid, "{old:?} is renamed twice")));
        }
        pairs.push((old.clone(), new.clone()));
    }
    if pairs.is_empty() {
        return Err(error!(Invalid, "has no row with an old label and a new one"));
    }
    Ok(pairs)
}

fn is_heading(cell: &str) -> bool {
    let first_word = cell.split([' ', '_']).next().unwrap_or_default();
    ["old", "from", "source", "original"].iter().any(|word| text::is_same_name(word, first_word))
}

//! One file for each layout of table. Each turns the first lines of a file into a [`Header`], or
//! gives `None` if they are not of its layout.

mod cortex;
mod mot;
mod motive;
mod plain;
mod qtm;
mod trc;
mod unread;
mod vicon;
mod xsens;

use super::header::{Given, Header};
use super::lines::{Line, first_lines};
use super::source::Source;
use crate::report::{error, finding};
use crate::{Error, Result};

/// The lines in which the numbers must start.
const FIRST_LINES: usize = 1000;

type Layout = fn(&[Line<'_>], Given<'_>) -> Result<Option<Header>>;

/// The first that knows the lines reads them.
const LAYOUTS: [Layout; 9] = [
    trc::read,
    mot::read,
    vicon::read,
    motive::read,
    qtm::read,
    cortex::read,
    xsens::read,
    unread::refuse,
    plain::read,
];

/// Reads up to the first row of numbers.
pub(super) fn first_header(source: &mut Source, given: Given<'_>) -> Result<Header> {
    for layout in LAYOUTS {
        if let Some(header) = read_as(layout, source, given)? {
            return Ok(header);
        }
    }
    Err(no_rows())
}

/// The header of the next section, if the rows of `last` ended before the file did.
pub(super) fn next_header(
    source: &mut Source,
    given: Given<'_>,
    last: &mut Header,
) -> Result<Option<Header>> {
    source.top_up();
    if source.lines()?.is_empty() {
        return Ok(None);
    }
    let header = read_as(vicon::read, source, given)?;
    if header.is_none() {
        let warning = finding!(TableAssumed, "the rest is no table of samples, and is left out");
        last.warnings.push(warning.at(format!("line {}", source.line)));
    }
    Ok(header)
}

fn read_as(layout: Layout, source: &mut Source, given: Given<'_>) -> Result<Option<Header>> {
    let first_number = source.line;
    let lines = first_lines(source.lines()?, first_number, FIRST_LINES)?;
    let Some(header) = layout(&lines, given)? else { return Ok(None) };
    let Line { offset, number, .. } = lines[header.first_row];
    source.consume(offset, number - first_number);
    Ok(Some(header))
}

fn no_rows() -> Error {
    error!(Invalid, "has no rows of numbers in its first {FIRST_LINES} lines")
}

/// The index of the first line that starts with `word`.
fn find(lines: &[Line<'_>], word: &str) -> Option<usize> {
    lines.iter().position(|line| line.starts_with(word))
}

/// What follows `key` and its `=`, colon or delimiter, in the first line that starts with it.
fn value_of(lines: &[Line<'_>], key: &str) -> Option<String> {
    lines.iter().find_map(|line| line.after(key))
}

/// `index`, if there is such a line.
fn row_at(lines: &[Line<'_>], index: usize) -> Result<usize> {
    if index < lines.len() { Ok(index) } else { Err(no_rows()) }
}

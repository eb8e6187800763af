//! Recognises the layout of a table, which is the way that one program arranges its header.
//!
//! Each file here handles one layout. Its function turns the first lines of a table into a
//! [`Header`], or returns `None` if the lines have another layout. Read `cortex.rs` first, as the
//! shortest example. `plain.rs` takes every table that no other layout claims.

mod cortex;
mod mot;
mod motive;
mod plain;
mod qtm;
mod refused;
mod trc;
mod vicon;
mod xsens;

use super::header::{Header, Options};
use super::lines::{Line, first_lines};
use super::source::Source;
use crate::report::{error, finding};
use crate::{Error, Result};

/// The rows of numbers must start within this many lines.
const FIRST_LINES: usize = 1000;

type Layout = fn(&[Line<'_>], Options<'_>) -> Result<Option<Header>>;

/// The layouts are tried in this order, and the first that recognises the lines is used.
const LAYOUTS: [Layout; 9] = [
    trc::read,
    mot::read,
    vicon::read,
    motive::read,
    qtm::read,
    cortex::read,
    xsens::read,
    refused::refuse,
    plain::read,
];

/// Reads the header at the start of a file, and leaves `source` at the first row of numbers.
pub(super) fn first_header(source: &mut Source, options: Options<'_>) -> Result<Header> {
    for layout in LAYOUTS {
        if let Some(header) = read_as(layout, source, options)? {
            return Ok(header);
        }
    }
    Err(no_rows())
}

/// Reads the header of the next section of a Vicon export. Returns `None` at the end of the file.
/// If other text follows, adds a warning to `last`, the header of the previous section.
pub(super) fn next_header(
    source: &mut Source,
    options: Options<'_>,
    last: &mut Header,
) -> Result<Option<Header>> {
    source.refill();
    if source.lines()?.is_empty() {
        return Ok(None);
    }
    let header = read_as(vicon::read, source, options)?;
    if header.is_none() {
        let warning = finding!(
            TableAssumed,
            "the rest of the file is not a table of samples, and is left out"
        );
        last.warnings.push(warning.at(format!("line {}", source.line)));
    }
    Ok(header)
}

fn read_as(layout: Layout, source: &mut Source, options: Options<'_>) -> Result<Option<Header>> {
    let first_number = source.line;
    let lines = first_lines(source.lines()?, first_number, FIRST_LINES)?;
    let Some(header) = layout(&lines, options)? else { return Ok(None) };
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

/// The value in the first line that starts with `key`: `250` for the key `nRows` and the line
/// `nRows=250`.
fn value_of(lines: &[Line<'_>], key: &str) -> Option<String> {
    lines.iter().find_map(|line| line.value_after(key))
}

/// Returns `index`, or fails if the file ends before that line.
fn row_at(lines: &[Line<'_>], index: usize) -> Result<usize> {
    if index < lines.len() { Ok(index) } else { Err(no_rows()) }
}

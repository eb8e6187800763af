//! The description of a table that every layout produces. The code that reads the rows sees only
//! this description, and does not know which program wrote the table.

use super::cells::Dialect;
use super::columns::Columns;
use super::lines::Line;
use crate::geometry::LengthUnit;
use crate::trial::Event;
use crate::{Diagnostic, Error, Result};

/// The number of rows that are examined to find the delimiter, the decimal mark and the columns of
/// text.
const FIRST_ROWS: usize = 200;

/// The user's options that affect how the columns are interpreted.
#[derive(Clone, Copy)]
pub(super) struct Options<'a> {
    pub(super) length_unit: Option<LengthUnit>,
    /// The triples that are markers. `None` leaves the choice to the headings.
    pub(super) markers: Option<&'a [&'a str]>,
}

/// Everything that is known about a table before its rows are read.
pub(super) struct Header {
    /// The index of the first row of numbers among the lines that the layout was given.
    pub(super) first_row: usize,
    /// The number of the table's first line. In a Vicon export, this is the title of the section.
    pub(super) first_line: usize,
    /// The number of the line that names the columns.
    pub(super) line: usize,
    pub(super) dialect: Dialect,
    pub(super) columns: Columns,
    pub(super) row_format: RowFormat,
    /// The rate that the text above the rows states, in rows a second.
    pub(super) stated_rate: Option<f64>,
    /// The number of rows that the text above the rows states.
    pub(super) stated_rows: Option<usize>,
    /// The `inDegrees` of a MOT or STO file. `None` if that key is missing, or every column is
    /// known to have another unit.
    pub(super) in_degrees: Option<bool>,
    pub(super) events: Vec<Event>,
    /// The names of the Vicon outputs, such as segments, that become neither points nor channels.
    pub(super) left_out: Vec<String>,
    pub(super) warnings: Vec<Diagnostic>,
}

/// How a layout's rows may differ from a plain CSV's.
#[derive(Clone, Copy, Default)]
pub(super) struct RowFormat {
    /// Spaces and tabs at the start of a row are indentation, and do not mark an empty cell.
    pub(super) is_indented: bool,
    pub(super) short_rows: ShortRows,
    /// Cells after the named ones are unnamed trajectories.
    pub(super) has_unnamed_markers: bool,
    /// A marker at exactly 0, 0, 0 was not seen.
    pub(super) zeros_are_gaps: bool,
    /// A skipped frame number always means a gap, even if the times would fit without it.
    pub(super) skips_frames: bool,
    /// A line that starts with a word ends the table, and another may follow.
    pub(super) has_sections: bool,
}

/// What to do with a row that has fewer cells than the table has columns.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum ShortRows {
    /// The missing cells become gaps, with a warning.
    #[default]
    Warn,
    /// The missing cells become gaps. Some programs always omit the gaps at the end of a row.
    Accept,
    Refuse,
}

impl Header {
    /// Starts a header for a table whose headings are `lines[headings_index]` and whose rows start
    /// at `lines[first_row]`. Both lines must exist. The layout then fills in the columns.
    pub(super) fn new(lines: &[Line<'_>], headings_index: usize, first_row: usize) -> Self {
        let rows = || first_rows(lines, first_row);
        Self {
            first_row,
            first_line: lines[0].number,
            line: lines[headings_index].number,
            dialect: Dialect::new(Dialect::delimiter_of(rows()), rows()),
            columns: Columns::default(),
            row_format: RowFormat::default(),
            stated_rate: None,
            stated_rows: None,
            in_degrees: None,
            events: Vec::new(),
            left_out: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// The cells of a line above the rows.
    pub(super) fn cells(&mut self, line: &Line<'_>) -> Result<Vec<String>> {
        line.cells(self.dialect.delimiter, &mut self.warnings)
    }

    /// How many cells of a line are not blank.
    pub(super) fn filled_cells(&self, line: &Line<'_>) -> usize {
        self.dialect.cells(line.bytes).filter(|cell| !cell.is_empty()).count()
    }

    /// The cells of the first rows.
    pub(super) fn first_cells<'a>(&self, lines: &[Line<'a>]) -> Vec<Vec<&'a [u8]>> {
        let cells = |row: &'a [u8]| {
            let row = if self.row_format.is_indented { row.trim_ascii_start() } else { row };
            self.dialect.cells(row).collect()
        };
        first_rows(lines, self.first_row).map(cells).collect()
    }

    /// The most cells that any of the first rows has, without the blank ones at its end.
    pub(super) fn width(&self, lines: &[Line<'_>]) -> usize {
        let first_cells = self.first_cells(lines);
        let last_cells =
            first_cells.iter().filter_map(|row| row.iter().rposition(|cell| !cell.is_empty()));
        last_cells.max().map_or(0, |last| last + 1)
    }

    /// Adds the line number of the headings to `error`.
    pub(super) fn error(&self, error: Error) -> Error {
        error.at(format_args!("line {}", self.line))
    }
}

fn first_rows<'a>(lines: &[Line<'a>], first: usize) -> impl Iterator<Item = &'a [u8]> {
    // A word after rows of numbers is the title of another section.
    let is_row =
        move |line: &&Line<'_>| !line.starts_with_a_word() || lines[first].starts_with_a_word();
    let further = lines[first + 1..].iter().take_while(is_row);
    [&lines[first]].into_iter().chain(further).take(FIRST_ROWS).map(|line| line.bytes)
}

/// Parses a rate with a decimal point or comma. Returns `None` unless the rate is positive and fits
/// a 32-bit float.
pub(super) fn rate_in(text: &str) -> Option<f64> {
    let rate: f64 = text.trim().replace(',', ".").parse().ok()?;
    (rate > 0.0 && (rate as f32).is_normal()).then_some(rate)
}

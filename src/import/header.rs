//! The one description of a table that every layout gives, and that the reader of rows takes.

use super::cells::Dialect;
use super::columns::Columns;
use super::lines::Line;
use crate::geometry::LengthUnit;
use crate::trial::Event;
use crate::{Diagnostic, Error, Result};

/// The rows from which a table's form is taken.
const FIRST_ROWS: usize = 200;

/// What the user says of the tables.
#[derive(Clone, Copy)]
pub(super) struct Given<'a> {
    pub(super) length_unit: Option<LengthUnit>,
    pub(super) markers: Option<&'a [&'a str]>,
}

pub(super) struct Header {
    /// The index of the first row of numbers among the lines that the layout was given.
    pub(super) first_row: usize,
    /// The number of the table's first line, which is the title of a section.
    pub(super) first_line: usize,
    /// The number of the line that names the columns.
    pub(super) line: usize,
    pub(super) dialect: Dialect,
    pub(super) columns: Columns,
    pub(super) habits: Habits,
    pub(super) stated_rate: Option<f64>,
    pub(super) stated_rows: Option<usize>,
    /// Whether angles are in degrees, if the table says so and may have any.
    pub(super) in_degrees: Option<bool>,
    pub(super) events: Vec<Event>,
    /// The groups of columns in a section that are neither points nor channels.
    pub(super) left_out: Vec<String>,
    pub(super) warnings: Vec<Diagnostic>,
}

/// How a layout's rows may differ from a plain CSV's.
#[derive(Clone, Copy, Default)]
pub(super) struct Habits {
    /// Blanks and tabs at the start of a row are no cell.
    pub(super) is_indented: bool,
    pub(super) short_rows: ShortRows,
    /// Cells after the named ones are unnamed trajectories.
    pub(super) has_unnamed_markers: bool,
    pub(super) zeros_are_gaps: bool,
    /// A frame number that is skipped is a gap, whatever the times say.
    pub(super) skips_frames: bool,
    /// A line that starts with a word ends the table, and another may follow.
    pub(super) has_sections: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum ShortRows {
    #[default]
    Odd,
    /// The writer leaves out the gaps at the end of a row.
    Usual,
    Damaged,
}

impl Header {
    /// For the rows from `lines[first_row]` on, whose columns `lines[named]` names. Both must
    /// exist.
    pub(super) fn new(lines: &[Line<'_>], named: usize, first_row: usize) -> Self {
        let rows = || first_rows(lines, first_row);
        Self {
            first_row,
            first_line: lines[0].number,
            line: lines[named].number,
            dialect: Dialect::new(Dialect::delimiter_of(rows()), rows()),
            columns: Columns::default(),
            habits: Habits::default(),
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
    pub(super) fn sample<'a>(&self, lines: &[Line<'a>]) -> Vec<Vec<&'a [u8]>> {
        let cells = |row: &'a [u8]| {
            let row = if self.habits.is_indented { row.trim_ascii_start() } else { row };
            self.dialect.cells(row).collect()
        };
        first_rows(lines, self.first_row).map(cells).collect()
    }

    /// The most cells that any of the first rows has, without the blank ones at its end.
    pub(super) fn width(&self, lines: &[Line<'_>]) -> usize {
        let sample = self.sample(lines);
        let last_cells =
            sample.iter().filter_map(|row| row.iter().rposition(|cell| !cell.is_empty()));
        last_cells.max().map_or(0, |last| last + 1)
    }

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

/// A header's rate, with either decimal mark.
pub(super) fn rate_in(text: &str) -> Option<f64> {
    let rate: f64 = text.trim().replace(',', ".").parse().ok()?;
    (rate > 0.0 && (rate as f32).is_normal()).then_some(rate)
}

//! Parses rows of text into the bytes of C3D samples. The rows of every layout go through this
//! parser, so it is the import's hot loop.

use std::thread;

use super::cells::is_blank;
use super::counters::CounterKind;
use super::header::{Header, ShortRows};
use super::source::{LONGEST_LINE, too_long};
use crate::data::codec;
use crate::report::error;
use crate::threads::Task;
use crate::{Error, Result};

/// For less text than this, starting a second thread costs more than it saves.
const MIN_BYTES_FOR_A_THREAD: usize = 256 << 10;

/// What is recorded about a row besides its samples: its position, its time and its counters.
#[derive(Clone, Copy, Default)]
pub(super) struct Stamp {
    /// The row's index, counting the gaps that stand for lost rows. It is set when the row is
    /// stored.
    pub(super) row: usize,
    /// The row's line in the text, for messages.
    pub(super) line: usize,
    /// The time in seconds, or 0 if the table has no times.
    pub(super) time: f64,
    /// The frame number, or 0 if the table has no frame numbers.
    pub(super) frame: f64,
    /// The count of packets or samples. NaN if the table has no such column, or the cell is blank.
    pub(super) packet: f64,
    /// The reading of the sensor's clock. NaN if the table has no such column, or the cell is
    /// blank.
    pub(super) ticks: f64,
}

impl Stamp {
    /// Adds the row's line number to `error`.
    pub(super) fn error(self, error: Error) -> Error {
        error.at(format_args!("line {}", self.line))
    }

    pub(super) fn count(self, kind: CounterKind) -> f64 {
        match kind {
            CounterKind::Frames => self.frame,
            CounterKind::Packets | CounterKind::Likely => self.packet,
            CounterKind::Ticks => self.ticks,
        }
    }
}

/// Something unusual about a row, which gives a warning but does not stop the import.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Oddity {
    /// The row has fewer cells than the table has columns.
    Short,
    /// A marker has only one or two of its coordinates.
    PartialMarker,
    /// The row has further trajectories after the named markers.
    UnnamedMarkers,
    /// There is text in a column whose first rows were blank.
    Text,
    /// The row has cells, but all are empty, as in `,,`. It is skipped.
    Empty,
}

/// The result of parsing a chunk of text. Line numbers count from 0 at the start of the chunk.
#[derive(Default)]
pub(super) struct Parsed {
    pub(super) lines: usize,
    pub(super) samples: Vec<u8>,
    pub(super) stamps: Vec<Stamp>,
    /// Each oddity, with the line that has it.
    pub(super) oddities: Vec<(Oddity, usize)>,
}

/// An error with its position. As in [`Parsed`], `line` counts from the start of the chunk.
pub(super) struct Failure {
    pub(super) line: usize,
    pub(super) column: Option<usize>,
    pub(super) error: Error,
}

/// What to do when a column has text where a number is expected.
#[derive(Clone, Copy)]
enum OnText {
    Ignore,
    Warn,
    Refuse,
}

pub(super) struct Parser<'a> {
    header: &'a Header,
    on_text: Vec<OnText>,
}

impl Parsed {
    fn note(&mut self, oddity: Oddity) {
        if self.oddities.last() != Some(&(oddity, self.lines)) {
            self.oddities.push((oddity, self.lines));
        }
    }

    #[cold]
    fn failure(&self, column: Option<usize>, error: Error) -> Failure {
        Failure { line: self.lines, column, error }
    }
}

impl<'a> Parser<'a> {
    pub(super) fn new(header: &'a Header) -> Self {
        let columns = &header.columns;
        let mut on_text = vec![OnText::Ignore; columns.names.len()];
        for channel in &columns.channels {
            on_text[channel.column] =
                if channel.may_be_text { OnText::Warn } else { OnText::Refuse };
        }
        let coordinates = columns.triples.iter().flat_map(|triple| triple.columns);
        let time_and_frame = [columns.time.map(|time| time.column), columns.frame];
        for column in coordinates.chain(time_and_frame.into_iter().flatten()) {
            on_text[column] = OnText::Refuse;
        }
        Self { header, on_text }
    }

    /// Splits `text` at a line end near its middle, and parses the halves. A large text gets two
    /// threads.
    pub(super) fn parse_halves(&self, text: &[u8]) -> [Result<Parsed, Failure>; 2] {
        let half = text.len() / 2;
        let middle = memchr::memchr(b'\n', &text[half..]).map_or(text.len(), |end| half + end + 1);
        let (first, second) = text.split_at(middle);
        if second.len() < MIN_BYTES_FOR_A_THREAD {
            return [self.parse(first), self.parse(second)];
        }
        thread::scope(|scope| {
            let helper = Task::start(scope, || self.parse(second));
            [self.parse(first), helper.finish()]
        })
    }

    fn parse(&self, text: &[u8]) -> Result<Parsed, Failure> {
        let mut parsed =
            Parsed { samples: Vec::with_capacity(text.len() / 2), ..Parsed::default() };
        let mut values = vec![0.0; self.on_text.len()];
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', text) {
            let row = &text[start..end];
            if row.len() > LONGEST_LINE {
                return Err(parsed.failure(None, too_long()));
            } else if !is_blank(row) {
                self.read_row(row.strip_suffix(b"\r").unwrap_or(row), &mut values, &mut parsed)?;
                self.add_stamp(&values, &mut parsed)?;
                self.add_samples(&values, &mut parsed)?;
            } else if self.has_cells(row) {
                parsed.note(Oddity::Empty);
            }
            start = end + 1;
            parsed.lines += 1;
        }
        Ok(parsed)
    }

    /// Tells a row of empty cells, such as `,,` or `""`, from a blank line.
    fn has_cells(&self, blank_row: &[u8]) -> bool {
        let delimiter = self.header.dialect.delimiter;
        blank_row.contains(&b'"') || delimiter != b' ' && blank_row.contains(&delimiter)
    }

    fn read_row(&self, row: &[u8], values: &mut [f64], parsed: &mut Parsed) -> Result<(), Failure> {
        let filled = self.read_cells(row, values, parsed)?;
        let wanted = values.len();
        if filled == wanted {
            return Ok(());
        }
        // A very short row in a wide table is refused in any layout. Otherwise a few bytes of text
        // could expand into thousands of gaps.
        if self.header.row_format.short_rows == ShortRows::Refuse || wanted > 64 * row.len() {
            return Err(parsed.failure(
                None,
                error!(Damaged, "has {filled} cells, but there are {wanted} columns"),
            ));
        }
        parsed.note(Oddity::Short);
        values[filled..].fill(f64::NAN);
        Ok(())
    }

    /// Fills `values` from the cells of the row, and returns how many values the row had.
    fn read_cells(
        &self,
        row: &[u8],
        values: &mut [f64],
        parsed: &mut Parsed,
    ) -> Result<usize, Failure> {
        let Header { dialect, row_format, .. } = self.header;
        let mut cells =
            dialect.cells(if row_format.is_indented { row.trim_ascii_start() } else { row });
        let may_have_decimal_points = dialect.decimal != Some(b',');
        for (column, value) in values.iter_mut().enumerate() {
            if may_have_decimal_points && let Some(number) = cells.plain_number() {
                *value = number;
                continue;
            }
            let Some(cell) = cells.next() else { return Ok(column) };
            *value = match (dialect.number(cell), self.on_text[column]) {
                (Ok(number), _) => number,
                (Err(_), OnText::Ignore) => f64::NAN,
                (Err(_), OnText::Warn) if dialect.is_text(cell) => {
                    parsed.note(Oddity::Text);
                    f64::NAN
                }
                (Err(error), _) => return Err(parsed.failure(Some(column), error)),
            };
        }
        if !cells.is_at_end() && !cells.all(<[u8]>::is_empty) {
            if !row_format.has_unnamed_markers {
                return Err(parsed.failure(
                    None,
                    error!(
                        Invalid,
                        "has more cells than the {} columns that have a heading",
                        values.len()
                    ),
                ));
            }
            parsed.note(Oddity::UnnamedMarkers);
        }
        Ok(values.len())
    }

    /// Appends the row's time and counters to `parsed`.
    fn add_stamp(&self, values: &[f64], parsed: &mut Parsed) -> Result<(), Failure> {
        let columns = &self.header.columns;
        let required = |column: usize| match values[column] {
            number if number.is_finite() => Ok(number),
            _ => {
                Err(parsed.failure(Some(column), error!(Invalid, "must be a number in every row")))
            }
        };
        let mut stamp = Stamp { line: parsed.lines, ..Stamp::default() };
        if let Some(time) = columns.time {
            let own = required(time.column)?;
            stamp.time = own * time.seconds.unwrap_or(1.0);
            let differs = |&&column: &&usize| (values[column] - own).abs() > 1e-6 * own.abs();
            if let Some(&column) = columns.other_times.iter().find(differs) {
                let cause = error!(
                    Unsupported,
                    "has other times than the first column of times; split the table into one \
                     for each rate"
                );
                return Err(parsed.failure(Some(column), cause));
            }
        }
        if let Some(column) = columns.frame {
            stamp.frame = required(column)?;
        }
        stamp.packet = columns.packets.map_or(f64::NAN, |counter| values[counter.column]);
        stamp.ticks = columns.ticks.map_or(f64::NAN, |column| values[column]);
        parsed.stamps.push(stamp);
        Ok(())
    }

    /// Appends the row's points and channels to `parsed`, as they are stored in an Intel float
    /// file.
    fn add_samples(&self, values: &[f64], parsed: &mut Parsed) -> Result<(), Failure> {
        let to_f32 = |parsed: &Parsed, column: usize, factor: f64| {
            let narrow = (values[column] * factor) as f32;
            if narrow.is_infinite() && values[column].is_finite() {
                let cause = error!(Limit, "{:e} is too large for a 32-bit float", values[column]);
                return Err(parsed.failure(Some(column), cause));
            }
            Ok(narrow)
        };
        for triple in &self.header.columns.triples {
            let mut position = [0.0; 3];
            for (coordinate, column) in position.iter_mut().zip(triple.columns) {
                *coordinate = to_f32(parsed, column, triple.factor)?;
            }
            if self.header.row_format.zeros_are_gaps && position == [0.0; 3] {
                position = [f32::NAN; 3];
            }
            if !codec::is_seen(position) && position.iter().any(|part| part.is_finite()) {
                parsed.note(Oddity::PartialMarker);
            }
            parsed.samples.extend_from_slice(
                codec::float_point(position, 0).map(f32::to_le_bytes).as_flattened(),
            );
        }
        for channel in &self.header.columns.channels {
            let value = to_f32(parsed, channel.column, 1.0)?;
            parsed.samples.extend_from_slice(&value.to_le_bytes());
        }
        Ok(())
    }
}

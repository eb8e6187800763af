//! A table's rows, turned into stored frames as they stream by.

use std::io::{BufWriter, IntoInnerError, Write};
use std::thread;

use super::cells::{Dialect, is_blank};
use super::columns::Columns;
use super::header::{Format, Header};
use super::source::{LONGEST_LINE, Source, too_long};
use crate::data::{Span, codec};
use crate::file::read::input;
use crate::report::{error, finding};
use crate::threads::Task;
use crate::{Diagnostic, Error, Result};

/// A second thread pays for its start with this many bytes.
const WORTH_A_THREAD: usize = 256 << 10;

/// Where a row stands in time and in its file.
#[derive(Clone, Copy, Default)]
pub(super) struct Stamp {
    pub(super) time: f64,
    pub(super) frame: f64,
    pub(super) line: f64,
}

/// The rows wait in temporary files, since the rate is known only after the last.
pub(super) struct Rows {
    pub(super) count: usize,
    /// Intel floats: for each row its points, and then its channels.
    pub(super) samples: Span<'static>,
    stamps: Span<'static>,
}

/// What some lines gave. Line numbers count from the first of them.
#[derive(Default)]
struct Parsed {
    lines: usize,
    samples: Vec<u8>,
    stamps: Vec<Stamp>,
    /// The lines in which a row ends early, and in which a marker lacks some of its coordinates.
    short: Vec<usize>,
    partial: Vec<usize>,
}

impl Rows {
    pub(super) fn read(
        source: &mut Source,
        header: &Header,
        columns: &Columns,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let (mut samples, mut stamps) =
            (tempfile::tempfile()?, BufWriter::new(tempfile::tempfile()?));
        let parser = Parser { dialect: header.dialect, format: header.format, columns };
        let (mut count, mut last_line, mut short, mut partial) =
            (0, 0, Tally::default(), Tally::default());
        loop {
            let first_line = source.line;
            let text = source.lines()?;
            if text.is_empty() {
                break;
            }
            let (length, mut line) = (text.len(), first_line);
            for outcome in parser.parse_halves(text) {
                let parsed = outcome.map_err(|(within, column, error)| {
                    located(error, line + within, column.map(|column| &columns.names[column]))
                })?;
                samples.write_all(&parsed.samples)?;
                for stamp in &parsed.stamps {
                    last_line = line + stamp.line as usize;
                    stamps.write_all(
                        [stamp.time, stamp.frame, last_line as f64]
                            .map(f64::to_le_bytes)
                            .as_flattened(),
                    )?;
                }
                short.add(&parsed.short, line);
                partial.add(&parsed.partial, line);
                (count, line) = (count + parsed.stamps.len(), line + parsed.lines);
            }
            source.consume(length, line - first_line);
        }
        if source.ends_in_a_line && short.count == 1 && short.first == last_line && count > 1 {
            return Err(located(
                error!(Damaged, "the file ends in the middle of this row"),
                last_line,
                None,
            ));
        }
        // Most writers of TRC leave out the gaps at the end of a row.
        warnings.extend(
            short
                .warning("end early; the cells that they lack are gaps")
                .filter(|_| header.format != Format::Trc),
        );
        warnings.extend(
            partial.warning("have a marker with only some of its coordinates, which is a gap"),
        );

        Ok(Self {
            count,
            samples: input::file(samples)?,
            stamps: input::file(stamps.into_inner().map_err(IntoInnerError::into_error)?)?,
        })
    }

    pub(super) fn stamp(&self, row: usize) -> Result<Stamp> {
        let mut bytes = [0; 24];
        self.stamps.read_frames(row, 24, &mut bytes).map(|()| stamp_of(&bytes))
    }

    /// Hands over each row's index and stamp.
    pub(super) fn for_each_stamp(&self, mut take: impl FnMut(usize, Stamp)) -> Result<()> {
        self.stamps.for_each_block(24, |first, block| {
            (first..).zip(block.as_chunks().0).for_each(|(row, bytes)| take(row, stamp_of(bytes)));
            Ok(())
        })
    }
}

fn stamp_of(bytes: &[u8; 24]) -> Stamp {
    let [time, frame, line] =
        std::array::from_fn(|index| f64::from_le_bytes(bytes.as_chunks().0[index]));
    Stamp { time, frame, line }
}

fn located(error: Error, line: usize, column: Option<&String>) -> Error {
    error.at(column.map_or(format!("line {line}"), |column| format!("line {line}, {column}")))
}

#[derive(Default)]
struct Tally {
    count: usize,
    first: usize,
}

impl Tally {
    fn add(&mut self, lines: &[usize], start: usize) {
        if let (0, Some(first)) = (self.count, lines.first()) {
            self.first = start + first;
        }
        self.count += lines.len();
    }

    fn warning(&self, what: &str) -> Option<Diagnostic> {
        (self.count > 0).then(|| {
            finding!(TableAssumed, "{} rows from here on {what}", self.count)
                .at(format!("line {}", self.first))
        })
    }
}

/// An error with its line, counted from 0, and its column.
type Failure = (usize, Option<usize>, Error);

struct Parser<'a> {
    dialect: Dialect,
    format: Format,
    columns: &'a Columns,
}

impl Parser<'_> {
    fn parse_halves(&self, text: &[u8]) -> Vec<Result<Parsed, Failure>> {
        let middle = memchr::memchr(b'\n', &text[text.len() / 2..])
            .map_or(text.len(), |end| text.len() / 2 + end + 1);
        let (first, second) = text.split_at(middle);
        if second.len() < WORTH_A_THREAD {
            return vec![self.parse(first), self.parse(second)];
        }
        thread::scope(|scope| {
            let helper = Task::start(scope, || self.parse(second));
            vec![self.parse(first), helper.finish()]
        })
    }

    fn parse(&self, text: &[u8]) -> Result<Parsed, Failure> {
        let mut parsed =
            Parsed { samples: Vec::with_capacity(text.len() / 2), ..Parsed::default() };
        let (mut values, mut start) = (vec![0.0; self.columns.names.len()], 0);
        for (line, end) in memchr::memchr_iter(b'\n', text).enumerate() {
            let row = &text[std::mem::replace(&mut start, end + 1)..end];
            parsed.lines += 1;
            if row.len() > LONGEST_LINE {
                return Err((line, None, too_long()));
            } else if is_blank(row) {
                continue;
            }
            let filled = self
                .read_cells(row.strip_suffix(b"\r").unwrap_or(row), &mut values)
                .map_err(|(column, error)| (line, column, error))?;
            if filled < values.len() {
                // A row of a few cells would stand for thousands of gaps.
                if self.format == Format::Mot || values.len() > 64 * row.len() {
                    return Err((
                        line,
                        None,
                        error!(
                            Damaged,
                            "has {filled} cells, but there are {} columns",
                            values.len()
                        ),
                    ));
                }
                parsed.short.push(line);
                values[filled..].fill(f64::NAN);
            }
            self.store(&values, line, &mut parsed)
                .map_err(|(column, error)| (line, Some(column), error))?;
        }
        Ok(parsed)
    }

    /// Gives how many of `values` the row has.
    fn read_cells(&self, row: &[u8], values: &mut [f64]) -> Result<usize, (Option<usize>, Error)> {
        // Only in a CSV can the first cell be a gap.
        let row = if self.format == Format::Csv { row } else { row.trim_ascii_start() };
        let (mut cells, has_points) = (self.dialect.cells(row), self.dialect.decimal != Some(b','));
        for (column, value) in values.iter_mut().enumerate() {
            if has_points && let Some(number) = cells.plain_number() {
                *value = number;
            } else if let Some(cell) = cells.next() {
                *value = self.dialect.number(cell).map_err(|error| (Some(column), error))?;
            } else {
                return Ok(column);
            }
        }
        match cells.is_at_end() || cells.all(<[u8]>::is_empty) {
            true => Ok(values.len()),
            false => Err((
                None,
                error!(Invalid, "has more cells than the {} that have a name", values.len()),
            )),
        }
    }

    fn store(
        &self,
        values: &[f64],
        line: usize,
        parsed: &mut Parsed,
    ) -> Result<(), (usize, Error)> {
        let required = |column: usize| {
            Some(values[column])
                .filter(|value| value.is_finite())
                .ok_or_else(|| (column, error!(Invalid, "must be a number in every row")))
        };
        let narrowed = |column: usize, factor: f64| match (values[column] * factor) as f32 {
            narrow if narrow.is_infinite() && values[column].is_finite() => {
                Err((column, error!(Limit, "{:e} is too large for a 32-bit float", values[column])))
            }
            narrow => Ok(narrow),
        };
        let time = self
            .columns
            .time
            .map_or(Ok(0.0), |(column, seconds)| required(column).map(|time| time * seconds))?;
        parsed.stamps.push(Stamp {
            time,
            frame: self.columns.frame.map_or(Ok(0.0), required)?,
            line: line as f64,
        });
        for &([x, y, z], factor) in &self.columns.coordinates {
            let position = [narrowed(x, factor)?, narrowed(y, factor)?, narrowed(z, factor)?];
            let point = codec::float_point(position, 0);
            if point[3] < 0.0
                && position.iter().any(|part| part.is_finite())
                && parsed.partial.last() != Some(&line)
            {
                parsed.partial.push(line);
            }
            parsed.samples.extend_from_slice(point.map(f32::to_le_bytes).as_flattened());
        }
        for &column in &self.columns.channel_columns {
            parsed.samples.extend_from_slice(&narrowed(column, 1.0)?.to_le_bytes());
        }
        Ok(())
    }
}

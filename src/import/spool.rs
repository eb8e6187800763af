//! Runs the parser over a table's text, chunk by chunk, and writes the rows to temporary files.

use std::collections::BTreeMap;

use super::cells::starts_with_a_word;
use super::counters::{CounterKind, WrappingCounter};
use super::header::{Header, ShortRows};
use super::parser::{Failure, Oddity, Parsed, Parser, Stamp};
use super::rows::{Rows, RowsWriter};
use super::source::Source;
use crate::report::{error, finding};
use crate::{Diagnostic, Error, Result};

/// Collects the parsed chunks in order. It unwraps the counters, and tallies the oddities for the
/// warnings.
struct Spool<'a> {
    header: &'a Header,
    writer: RowsWriter,
    frames: WrappingCounter,
    packets: WrappingCounter,
    ticks: WrappingCounter,
    row_count: usize,
    last_line: usize,
    oddities: BTreeMap<Oddity, Tally>,
}

struct Tally {
    count: usize,
    first_line: usize,
}

/// Reads to the end of the table, and adds to the header's warnings.
pub(super) fn read_rows(source: &mut Source, header: &mut Header) -> Result<Rows> {
    let parser = Parser::new(header);
    let mut spool = Spool::new(header)?;
    let mut text_bytes = 0;
    loop {
        let first_line = source.line;
        let text = source.lines()?;
        let text = if header.row_format.has_sections { before_next_section(text) } else { text };
        if text.is_empty() {
            break;
        }
        let length = text.len();
        let mut line = first_line;
        for outcome in parser.parse_halves(text) {
            let parsed = outcome.map_err(|failure| located(failure, line, header))?;
            spool.add(&parsed, line)?;
            line += parsed.lines;
        }
        text_bytes += length;
        source.consume(length, line - first_line);
    }
    if source.lacks_final_newline && source.lines()?.is_empty() {
        spool.require_whole_last_row()?;
    }
    let warnings = spool.warnings();
    let rows = spool.writer.finish(spool.row_count, text_bytes)?;
    header.warnings.extend(warnings);
    Ok(rows)
}

/// Adds the line and the column's name to an error from a chunk that starts at `first_line`.
fn located(failure: Failure, first_line: usize, header: &Header) -> Error {
    let mut place = format!("line {}", first_line + failure.line);
    if let Some(column) = failure.column {
        place += &format!(", {}", header.columns.names[column]);
    }
    failure.error.at(place)
}

/// The text before the first line that starts with a word, which is the title of the next section.
fn before_next_section(text: &[u8]) -> &[u8] {
    let mut start = 0;
    for end in memchr::memchr_iter(b'\n', text) {
        if starts_with_a_word(&text[start..]) {
            break;
        }
        start = end + 1;
    }
    &text[..start]
}

impl<'a> Spool<'a> {
    fn new(header: &'a Header) -> Result<Self> {
        let packets = header.columns.packets.map_or(CounterKind::Likely, |counter| counter.kind);
        Ok(Self {
            header,
            writer: RowsWriter::new(header.columns.gap_row().len())?,
            frames: WrappingCounter::new(CounterKind::Frames),
            packets: WrappingCounter::new(packets),
            ticks: WrappingCounter::new(CounterKind::Ticks),
            row_count: 0,
            last_line: 0,
            oddities: BTreeMap::new(),
        })
    }

    fn add(&mut self, parsed: &Parsed, first_line: usize) -> Result<()> {
        for &(oddity, line) in &parsed.oddities {
            self.note(oddity, first_line + line);
        }
        for stamp in &parsed.stamps {
            self.last_line = first_line + stamp.line;
            let stamp = Stamp {
                line: self.last_line,
                frame: self.frames.count(stamp.frame),
                packet: self.packets.count(stamp.packet),
                ticks: self.ticks.count(stamp.ticks),
                ..*stamp
            };
            self.writer.add_stamp(stamp, self.row_count)?;
            self.row_count += 1;
        }
        self.writer.add_samples(&parsed.samples)
    }

    fn note(&mut self, oddity: Oddity, line: usize) {
        self.oddities.entry(oddity).or_insert(Tally { count: 0, first_line: line }).count += 1;
    }

    /// Fails if the last row is the only short one, since the file was then cut off while it was
    /// written or copied.
    fn require_whole_last_row(&self) -> Result<()> {
        match self.oddities.get(&Oddity::Short) {
            Some(short) if short.first_line == self.last_line && self.row_count > 1 => {
                Err(error!(Damaged, "the file ends in the middle of this row")
                    .at(format_args!("line {}", self.last_line)))
            }
            _ => Ok(()),
        }
    }

    /// A spreadsheet writes `,,` for a row that only separates others, but pandas writes it for a
    /// sample of gaps. The difference matters if no time or counter places the rows that follow.
    fn empty_rows_warning(&self, first_line: usize) -> Option<Diagnostic> {
        let columns = &self.header.columns;
        if columns.time.is_some() || !columns.counters().is_empty() || first_line > self.last_line {
            return None;
        }
        let warning = finding!(
            TableAssumed,
            "rows of empty cells are skipped; if they are missing samples, write NaN in their \
             cells, or the later rows will be too early"
        );
        Some(warning.at(format!("line {first_line}")))
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for (oddity, Tally { count, first_line }) in &self.oddities {
            let what = match oddity {
                Oddity::Short if self.header.row_format.short_rows == ShortRows::Accept => continue,
                Oddity::Empty => {
                    warnings.extend(self.empty_rows_warning(*first_line));
                    continue;
                }
                Oddity::Short => "end early; the cells that they lack are gaps",
                Oddity::PartialMarker => {
                    "have a marker with only some of its coordinates; that marker becomes a gap"
                }
                Oddity::UnnamedMarkers => {
                    "have unnamed trajectories after the markers, which are left out"
                }
                Oddity::Text => "have text in a column that began blank; the text is left out",
            };
            warnings.push(
                finding!(TableAssumed, "{count} rows from here on {what}")
                    .at(format!("line {first_line}")),
            );
        }
        if let Some(stated) = self.header.stated_rows.filter(|&stated| stated != self.row_count) {
            warnings.push(finding!(
                TableAssumed,
                "the header says {stated} rows, but there are {}",
                self.row_count
            ));
        }
        warnings
    }
}

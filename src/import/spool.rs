//! Reads a table's rows from its text into temporary files.

use std::collections::BTreeMap;

use super::cells::starts_with_a_word;
use super::counters::{CounterKind, Unwrapper};
use super::header::{Header, ShortRows};
use super::parser::{Failure, Oddity, Parsed, Parser, Stamp};
use super::rows::{Rows, RowsWriter};
use super::source::Source;
use crate::report::{error, finding};
use crate::{Diagnostic, Result};

/// The rows so far.
struct Spool<'a> {
    header: &'a Header,
    writer: RowsWriter,
    frames: Unwrapper,
    packets: Unwrapper,
    ticks: Unwrapper,
    read: usize,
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
        let text = if header.habits.has_sections { before_a_title(text) } else { text };
        if text.is_empty() {
            break;
        }
        let length = text.len();
        let mut line = first_line;
        for outcome in parser.parse_halves(text) {
            let parsed =
                outcome.map_err(|Failure { line: within, column, error }| match column {
                    Some(column) => error.at(format_args!(
                        "line {}, {}",
                        line + within,
                        header.columns.names[column]
                    )),
                    None => error.at(format_args!("line {}", line + within)),
                })?;
            spool.add(&parsed, line)?;
            line += parsed.lines;
        }
        text_bytes += length;
        source.consume(length, line - first_line);
    }
    if source.ends_in_a_line && source.lines()?.is_empty() {
        spool.require_whole_last_row()?;
    }
    let warnings = spool.warnings();
    let rows = spool.writer.finish(spool.read, text_bytes)?;
    header.warnings.extend(warnings);
    Ok(rows)
}

fn before_a_title(text: &[u8]) -> &[u8] {
    let mut starts = [0].into_iter().chain(memchr::memchr_iter(b'\n', text).map(|end| end + 1));
    &text[..starts.find(|&start| starts_with_a_word(&text[start..])).unwrap_or(text.len())]
}

impl<'a> Spool<'a> {
    fn new(header: &'a Header) -> Result<Self> {
        let packets = header.columns.packets.map_or(CounterKind::Likely, |counter| counter.kind);
        Ok(Self {
            header,
            writer: RowsWriter::new(header.columns.gap_row().len())?,
            frames: Unwrapper::new(CounterKind::Frames),
            packets: Unwrapper::new(packets),
            ticks: Unwrapper::new(CounterKind::Ticks),
            read: 0,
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
            self.writer.add_stamp(stamp, self.read)?;
            self.read += 1;
        }
        self.writer.add_samples(&parsed.samples)
    }

    fn note(&mut self, oddity: Oddity, line: usize) {
        self.oddities.entry(oddity).or_insert(Tally { count: 0, first_line: line }).count += 1;
    }

    fn require_whole_last_row(&self) -> Result<()> {
        match self.oddities.get(&Oddity::Short) {
            Some(short) if short.first_line == self.last_line && self.read > 1 => {
                Err(error!(Damaged, "the file ends in the middle of this row")
                    .at(format_args!("line {}", self.last_line)))
            }
            _ => Ok(()),
        }
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for (oddity, Tally { count, first_line }) in &self.oddities {
            let what = match oddity {
                Oddity::Short if self.header.habits.short_rows == ShortRows::Usual => continue,
                Oddity::Short => "end early; the cells that they lack are gaps",
                Oddity::PartialMarker => {
                    "have a marker with only some of its coordinates, which is a gap"
                }
                Oddity::UnnamedMarkers => {
                    "have unnamed trajectories after the markers, which are left out"
                }
                Oddity::Text => "have text in a column that began blank, which is left out",
            };
            warnings.push(
                finding!(TableAssumed, "{count} rows from here on {what}")
                    .at(format!("line {first_line}")),
            );
        }
        if let Some(stated) = self.header.stated_rows.filter(|&stated| stated != self.read) {
            warnings.push(finding!(
                TableAssumed,
                "the header says {stated} rows, but there are {}",
                self.read
            ));
        }
        warnings
    }
}

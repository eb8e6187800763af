//! A table's rows, which wait in temporary files, since the rate is known only after the last.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufWriter, IntoInnerError, Write};

use super::cells::starts_with_a_word;
use super::header::{Header, ShortRows};
use super::parser::{Failure, Oddity, Parsed, Parser, Stamp};
use super::source::Source;
use crate::data::Span;
use crate::file::read::input;
use crate::report::{error, finding};
use crate::{Diagnostic, Result};

const STAMP_BYTES: usize = 24;
/// A table may skip as many frames as it has rows, and this many more.
const MOST_SKIPPED: usize = 1000;
const PACKET_NUMBERS: f64 = 65536.0;

pub(super) struct Rows {
    pub(super) count: usize,
    /// Intel floats: for each row its points, and then its channels.
    pub(super) samples: Span<'static>,
    stamps: Span<'static>,
}

/// The rows so far.
struct Spool<'a> {
    header: &'a Header,
    gap_row: Vec<u8>,
    samples: BufWriter<File>,
    stamps: BufWriter<File>,
    last: Option<Stamp>,
    read: usize,
    skipped: usize,
    oddities: BTreeMap<Oddity, Tally>,
}

struct Tally {
    count: usize,
    first_line: usize,
}

impl Rows {
    /// Reads to the end of the table, and adds to the header's warnings.
    pub(super) fn read(source: &mut Source, header: &mut Header) -> Result<Self> {
        let parser = Parser::new(header);
        let mut spool = Spool::new(header, parser.gap_row())?;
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
            source.consume(length, line - first_line);
        }
        if source.ends_in_a_line && source.lines()?.is_empty() {
            spool.require_whole_last_row()?;
        }
        let warnings = spool.warnings();
        let rows = spool.finish()?;
        header.warnings.extend(warnings);
        Ok(rows)
    }

    pub(super) fn stamp(&self, row: usize) -> Result<Stamp> {
        let mut bytes = [0; STAMP_BYTES];
        self.stamps.read_frames(row, STAMP_BYTES, &mut bytes)?;
        Ok(stamp_of(&bytes))
    }

    /// Hands over each row's index and stamp.
    pub(super) fn for_each_stamp(&self, mut take: impl FnMut(usize, Stamp)) -> Result<()> {
        self.stamps.for_each_block(STAMP_BYTES, |first, block| {
            for (row, bytes) in (first..).zip(block.as_chunks().0) {
                take(row, stamp_of(bytes));
            }
            Ok(())
        })
    }
}

fn before_a_title(text: &[u8]) -> &[u8] {
    let mut starts = [0].into_iter().chain(memchr::memchr_iter(b'\n', text).map(|end| end + 1));
    &text[..starts.find(|&start| starts_with_a_word(&text[start..])).unwrap_or(text.len())]
}

fn stamp_of(bytes: &[u8; STAMP_BYTES]) -> Stamp {
    let number = |index: usize| f64::from_le_bytes(bytes.as_chunks().0[index]);
    Stamp { time: number(0), frame: number(1), line: number(2) as usize }
}

impl<'a> Spool<'a> {
    fn new(header: &'a Header, gap_row: Vec<u8>) -> Result<Self> {
        Ok(Self {
            header,
            gap_row,
            samples: BufWriter::with_capacity(256 << 10, tempfile::tempfile()?),
            stamps: BufWriter::new(tempfile::tempfile()?),
            last: None,
            read: 0,
            skipped: 0,
            oddities: BTreeMap::new(),
        })
    }

    fn add(&mut self, parsed: &Parsed, first_line: usize) -> Result<()> {
        for &(oddity, line) in &parsed.oddities {
            self.note(oddity, first_line + line);
        }
        let size = self.gap_row.len();
        let mut written = 0;
        for (row, stamp) in parsed.stamps.iter().enumerate() {
            let stamp = self.unwrapped(Stamp { line: first_line + stamp.line, ..*stamp });
            if let Some(last) = self.last
                && let missing @ 1.. = self.frames_between(last, stamp)
            {
                self.samples.write_all(&parsed.samples[written..row * size])?;
                written = row * size;
                self.add_gaps(last, stamp, missing)?;
            }
            self.add_stamp(stamp)?;
            self.read += 1;
        }
        Ok(self.samples.write_all(&parsed.samples[written..])?)
    }

    /// With a count of packets that goes on where the stored one starts again.
    fn unwrapped(&self, stamp: Stamp) -> Stamp {
        match (self.last, self.header.columns.frame) {
            (Some(last), Some(frame)) if frame.counts_packets => Stamp {
                frame: last.frame + (stamp.frame - last.frame).rem_euclid(PACKET_NUMBERS),
                ..stamp
            },
            _ => stamp,
        }
    }

    /// How many frames to fill in. A jump that is too long is left for the clock to refuse.
    fn frames_between(&self, last: Stamp, next: Stamp) -> usize {
        let missing = next.frame - last.frame - 1.0;
        let room = (MOST_SKIPPED + self.read).saturating_sub(self.skipped);
        let goes_by_frames = self.header.columns.time.is_none() || self.header.habits.skips_frames;
        if goes_by_frames && missing.fract() == 0.0 && missing <= room as f64 {
            missing as usize
        } else {
            0
        }
    }

    fn add_gaps(&mut self, last: Stamp, next: Stamp, count: usize) -> Result<()> {
        let step = (next.time - last.time) / (count + 1) as f64;
        for gap in 1..=count {
            let gap = gap as f64;
            self.samples.write_all(&self.gap_row)?;
            self.add_stamp(Stamp {
                time: last.time + gap * step,
                frame: last.frame + gap,
                ..next
            })?;
            self.note(Oddity::FramesSkipped, next.line);
        }
        self.skipped += count;
        Ok(())
    }

    fn add_stamp(&mut self, stamp: Stamp) -> Result<()> {
        self.last = Some(stamp);
        let numbers = [stamp.time, stamp.frame, stamp.line as f64];
        Ok(self.stamps.write_all(numbers.map(f64::to_le_bytes).as_flattened())?)
    }

    fn note(&mut self, oddity: Oddity, line: usize) {
        self.oddities.entry(oddity).or_insert(Tally { count: 0, first_line: line }).count += 1;
    }

    fn require_whole_last_row(&self) -> Result<()> {
        match (self.oddities.get(&Oddity::Short), self.last) {
            (Some(short), Some(last)) if short.first_line == last.line && self.read > 1 => {
                Err(error!(Damaged, "the file ends in the middle of this row")
                    .at(format_args!("line {}", last.line)))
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
                Oddity::FramesSkipped => "are missing by their frame numbers, and are gaps",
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

    fn finish(self) -> Result<Rows> {
        let span = |file: BufWriter<File>| {
            input::file(file.into_inner().map_err(IntoInnerError::into_error)?)
        };
        Ok(Rows {
            count: self.read + self.skipped,
            samples: span(self.samples)?,
            stamps: span(self.stamps)?,
        })
    }
}

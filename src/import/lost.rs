//! Inserts gaps where a counter shows that rows were lost, so that every later row keeps its time.
//!
//! A wireless sensor that loses packets 3 and 4 writes rows numbered 1, 2, 5, 6. A C3D file stores
//! a rate, and no time for each sample, so row 5 would seem to come right after row 2. Two gaps,
//! which are rows without data, put it back at its time. `steps.rs` measures how a counter steps,
//! and this file decides whether to believe the counter.

use super::counters::{Counter, CounterKind};
use super::header::Header;
use super::rows::{Rows, RowsWriter};
use super::steps::{Skip, Spacing, Steps};
use crate::report::{error, finding};
use crate::{Diagnostic, Error, Result, text};

/// Part of the limit on inserted gaps: a table may always get one gap for each of its rows, plus
/// this many.
const EXTRA_GAPS_ALLOWED: usize = 1000;
/// The other part of that limit: further gaps may take this many bytes in the C3D file for each
/// byte of the table's text.
const GAP_BYTES_PER_BYTE: usize = 10;
/// A counter must skip this often before its skips count as a pattern. Fewer skips can look regular
/// by chance.
const SKIPS_FOR_A_PATTERN: usize = 30;

/// One counter's evidence of lost rows.
struct Evidence<'a> {
    rows: &'a Rows,
    header: &'a Header,
    counter: Counter,
    spacing: Spacing<'a>,
    steps: Steps,
    /// The number of rows to insert: the lost rows, and those that complete a blank frame. If a
    /// frame should have 10 rows and Vicon Nexus wrote just one blank row, 9 are inserted.
    gaps: usize,
}

enum Decision {
    NothingLost,
    InsertGaps,
    /// No gaps are inserted, but the user is told that the counter is irregular.
    Report(Diagnostic),
}

/// Returns the rows with a gap in place of each lost row, and adds to the header's warnings.
///
/// The counters are tried from the most trusted to the least, and the first that shows lost rows or
/// needs a warning is used. The exception is the sensor's clock, which is used instead if it shows
/// more lost rows. After 256 lost rows, for example, an 8-bit packet counter seems not to skip.
pub(super) fn with_gaps(rows: Rows, header: &mut Header) -> Result<Rows> {
    let mut chosen: Option<Evidence<'_>> = None;
    for counter in header.columns.counters() {
        if chosen.is_some() && counter.kind != CounterKind::Ticks {
            continue;
        }
        let Some(spacing) = Spacing::of(&rows, counter.kind, header)? else { continue };
        let steps = spacing.steps()?;
        let gaps = spacing.row_count(&steps)? - rows.count;
        if chosen.as_ref().is_some_and(|chosen| chosen.gaps >= gaps) {
            continue;
        }
        let evidence = Evidence { rows: &rows, header, counter, spacing, steps, gaps };
        match evidence.decide()? {
            Decision::InsertGaps => chosen = Some(evidence),
            Decision::Report(doubt) if chosen.is_none() => {
                header.warnings.push(doubt);
                return Ok(rows);
            }
            Decision::Report(_) | Decision::NothingLost => {}
        }
    }
    let Some(evidence) = chosen else { return Ok(rows) };
    let spaced = evidence.spaced_rows()?;
    let warning = evidence.warning_of_gaps();
    header.warnings.extend(warning);
    Ok(spaced)
}

impl Evidence<'_> {
    fn decide(&self) -> Result<Decision> {
        let columns = &self.header.columns;
        match self.counter.kind {
            _ if columns.time.is_some() && !self.header.row_format.skips_frames => {
                self.decide_beside_times()
            }
            // Frame numbers that are out of order are refused later, in `timing.rs`.
            CounterKind::Frames => self.insert_or_refuse(),
            _ if columns.frame.is_some() => Ok(self.contradicted_by("the frame numbers")),
            CounterKind::Packets => self.decide_by_packets(),
            CounterKind::Likely | CounterKind::Ticks => Ok(self.decide_by_uncertain_counter()),
        }
    }

    /// In a table with times, the gaps are inserted only if they make the times more even.
    fn decide_beside_times(&self) -> Result<Decision> {
        if self.gaps == 0 || self.steps.first_disorder.is_some() {
            return Ok(Decision::NothingLost);
        }
        if self.gaps_fit() && self.gaps_make_times_even()? {
            return Ok(Decision::InsertGaps);
        }
        Ok(self.contradicted_by("the times"))
    }

    /// Handles a counter that skips although a more trusted column shows no loss. `clock` names
    /// that column for the warning, which is given only if the counter clearly counts rows.
    fn contradicted_by(&self, clock: &str) -> Decision {
        if self.counter.kind == CounterKind::Likely || !self.mostly_steps_by_one() {
            return Decision::NothingLost;
        }
        self.warn_without_gaps(&format!("the rows are placed by {clock}"))
    }

    /// A count of packets is trusted. If it both skips and repeats, the rows cannot be placed.
    fn decide_by_packets(&self) -> Result<Decision> {
        let Some(disorder) = self.steps.first_disorder else { return self.insert_or_refuse() };
        let name = self.name();
        if self.gaps > 0 {
            let cause = error!(
                Invalid,
                "{name} repeats or goes back here, and it also skips, so the times of the rows \
                 are unknown; remove the repeated rows, or split the table here"
            );
            return Err(disorder.error(cause));
        } else if !self.mostly_steps_by_one() {
            return Ok(Decision::NothingLost);
        }
        let warning = finding!(
            TableAssumed,
            "{name} repeats or goes back here; the rows are still taken as evenly spaced"
        );
        Ok(Decision::Report(warning.at(format!("line {}", disorder.line))))
    }

    /// A column such as `Index` may not be a counter at all, so it never makes the import fail. It
    /// is believed only if at least a quarter of its steps are single steps.
    fn decide_by_uncertain_counter(&self) -> Decision {
        let is_likely = self.counter.kind == CounterKind::Likely;
        let counts_rows = !is_likely || 4 * self.steps.single >= self.rows.count - 1;
        if self.gaps == 0 || !counts_rows {
            Decision::NothingLost
        } else if self.steps.first_disorder.is_some() {
            self.warn_without_gaps("it also repeats or goes back")
        } else if is_likely && self.skips_regularly() {
            Decision::Report(finding!(
                TableNote,
                "{} skips at regular intervals, as when several sensors share a counter, so no \
                 rows are taken as lost",
                self.name()
            ))
        } else if self.gaps_fit() {
            Decision::InsertGaps
        } else {
            self.warn_without_gaps("the gaps would be out of all proportion to the table")
        }
    }

    fn insert_or_refuse(&self) -> Result<Decision> {
        match self.gaps {
            0 => Ok(Decision::NothingLost),
            _ if self.gaps_fit() => Ok(Decision::InsertGaps),
            _ => Err(self.too_many_gaps()),
        }
    }

    fn name(&self) -> &str {
        match self.header.columns.names.get(self.counter.column) {
            Some(name) if !name.is_empty() => name,
            _ => "the first column",
        }
    }

    fn mostly_steps_by_one(&self) -> bool {
        2 * self.steps.single >= self.rows.count - 1
    }

    /// Whether the counter skips in a pattern, such as 1, 2, 4, 5, 7, 8. Real losses come at
    /// random, so their longest run without a skip is much longer than the mean run.
    fn skips_regularly(&self) -> bool {
        let Steps { skips, longest_run, .. } = self.steps;
        skips >= SKIPS_FOR_A_PATTERN && longest_run <= 2 * self.rows.count.div_ceil(skips)
    }

    /// Whether the gaps are in proportion to the table. Without this limit, one wrong digit in a
    /// counter could fill the disk.
    fn gaps_fit(&self) -> bool {
        let by_size =
            self.rows.text_bytes.saturating_mul(GAP_BYTES_PER_BYTE) / self.rows.row_bytes.max(1);
        self.gaps <= by_size.saturating_add(self.rows.count + EXTRA_GAPS_ALLOWED)
    }

    /// A C3D file spaces its rows evenly. Returns whether the gaps reduce the largest difference
    /// between a row's time in that file and its time in the table.
    fn gaps_make_times_even(&self) -> Result<bool> {
        let (first, last) = self.rows.ends()?;
        let duration = last.time - first.time;
        let step_without = duration / last.row as f64;
        let step_with = duration / (last.row + self.gaps) as f64;
        let mut offset_without = 0f64;
        let mut offset_with = 0f64;
        self.spacing.for_each_new_index(|stamp, index| {
            let elapsed = stamp.time - first.time;
            offset_without = offset_without.max((elapsed - stamp.row as f64 * step_without).abs());
            offset_with = offset_with.max((elapsed - index as f64 * step_with).abs());
            Ok(())
        })?;
        Ok(offset_with < offset_without)
    }

    /// Copies the rows to new temporary files, with the gaps inserted.
    fn spaced_rows(&self) -> Result<Rows> {
        let gap_row = self.header.columns.gap_row();
        let mut writer = RowsWriter::new(gap_row.len())?;
        let mut copied = 0;
        let mut gaps = 0;
        self.spacing.for_each_new_index(|stamp, index| {
            let new_gaps = index - stamp.row - gaps;
            if new_gaps > 0 {
                writer.copy_samples(self.rows, copied..stamp.row)?;
                writer.repeat_samples(&gap_row, new_gaps)?;
                copied = stamp.row;
                gaps += new_gaps;
            }
            writer.add_stamp(stamp, index)
        })?;
        writer.copy_samples(self.rows, copied..self.rows.count)?;
        writer.repeat_samples(&gap_row, self.gaps - gaps)?;
        writer.finish(self.rows.count + self.gaps, self.rows.text_bytes)
    }

    /// Returns `None` if no row was lost, and the gaps only complete Nexus's blank frames.
    fn warning_of_gaps(&self) -> Option<Diagnostic> {
        let counter = match self.counter.kind {
            CounterKind::Frames => "their frame numbers".into(),
            CounterKind::Packets => format!("their frame numbers in {}", self.name()),
            CounterKind::Likely | CounterKind::Ticks => self.name().into(),
        };
        let loss = match self.steps.lost {
            1 => format!("1 row is missing by {counter} here, and becomes a gap"),
            lost => format!("{lost} rows from here on are missing by {counter}, and become gaps"),
        };
        let warning = finding!(TableAssumed, "{loss}, so that the later rows keep their times");
        Some(warning.at(format!("line {}", self.steps.first_skip?.line)))
    }

    /// Warns that the counter skips, and gives the `reason` why no gaps are inserted.
    fn warn_without_gaps(&self, reason: &str) -> Decision {
        let Some(skip) = self.steps.first_skip else { return Decision::NothingLost };
        let warning = finding!(
            TableAssumed,
            "{} skips {} from here on, but {reason}, so no gaps are put in; if rows were \
             lost, the later ones are too early",
            self.name(),
            text::counted(self.steps.lost, "row")
        );
        Decision::Report(warning.at(format!("line {}", skip.line)))
    }

    fn too_many_gaps(&self) -> Error {
        let excess = format!(
            "{} gaps would be out of all proportion to the table's {} rows",
            self.gaps, self.rows.count
        );
        let Some(Skip { before, after, lost }) = self.steps.longest_skip else {
            return self.header.error(error!(Invalid, "most frames are blank, and {excess}"));
        };
        let jump = match self.counter.kind {
            CounterKind::Frames => {
                format!("has frame {} where {} is due", after.frame, before.frame + 1.0)
            }
            _ => format!("{} skips {lost} rows", self.name()),
        };
        after.error(error!(Invalid, "{jump}, and {excess}; correct it, or split the table here"))
    }
}

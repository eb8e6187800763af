//! Holds a table's parsed rows in temporary files. The C3D file cannot be built while the text is
//! read, because the rate and the lost rows are known only after the last row.

use std::fs::File;
use std::io::{BufWriter, IntoInnerError, Write};
use std::ops::Range;

use super::parser::Stamp;
use crate::Result;
use crate::data::Span;
use crate::file::read::input;
use crate::report::error;

/// A [`Stamp`] is stored as six 64-bit floats.
const STAMP_BYTES: usize = 48;
const BUFFER_BYTES: usize = 256 << 10;

pub(super) struct Rows {
    /// The number of rows, including the gaps that stand for lost rows.
    pub(super) count: usize,
    pub(super) row_bytes: usize,
    /// The size of the text that the rows were read from.
    pub(super) text_bytes: usize,
    /// The rows as Intel floats. Each row has its points first, and then its channels.
    pub(super) samples: Span<'static>,
    /// A stamp for each row that the text has. A lost row has none.
    stamps: Span<'static>,
    stamp_count: usize,
}

pub(super) struct RowsWriter {
    row_bytes: usize,
    samples: BufWriter<File>,
    stamps: BufWriter<File>,
    stamp_count: usize,
}

impl Rows {
    /// The stamps of the first row and the last.
    pub(super) fn ends(&self) -> Result<(Stamp, Stamp)> {
        let last = self.stamp_count.checked_sub(1);
        let last = last.ok_or_else(|| error!(Invalid, "has no rows of numbers"))?;
        Ok((self.stamp(0)?, self.stamp(last)?))
    }

    fn stamp(&self, index: usize) -> Result<Stamp> {
        let mut bytes = [0; STAMP_BYTES];
        self.stamps.read_frames(index, STAMP_BYTES, &mut bytes)?;
        Ok(stamp_of(&bytes))
    }

    pub(super) fn try_for_each_stamp(
        &self,
        mut take: impl FnMut(Stamp) -> Result<()>,
    ) -> Result<()> {
        self.stamps.for_each_block(STAMP_BYTES, |_, block| {
            block.as_chunks().0.iter().map(stamp_of).try_for_each(&mut take)
        })
    }

    pub(super) fn for_each_stamp(&self, mut take: impl FnMut(Stamp)) -> Result<()> {
        self.try_for_each_stamp(|stamp| {
            take(stamp);
            Ok(())
        })
    }

    /// Calls `take` with each pair of consecutive stamps.
    pub(super) fn for_each_pair(&self, mut take: impl FnMut(Stamp, Stamp)) -> Result<()> {
        let mut previous = None;
        self.for_each_stamp(|stamp| {
            if let Some(before) = previous.replace(stamp) {
                take(before, stamp);
            }
        })
    }

    /// Whether a row of channels has nothing but gaps.
    pub(super) fn is_blank(&self, row: usize) -> Result<bool> {
        let mut bytes = vec![0; self.row_bytes];
        if !bytes.is_empty() {
            self.samples.read_frames(row, self.row_bytes, &mut bytes)?;
        }
        Ok(bytes.as_chunks().0.iter().all(|&value| f32::from_le_bytes(value).is_nan()))
    }

    /// Replaces each row with the result of `convert`, which must be `row_bytes` long.
    pub(super) fn convert_samples(
        &mut self,
        row_bytes: usize,
        convert: impl Fn(&[u8]) -> Vec<u8>,
    ) -> Result<()> {
        let mut samples = temporary_file()?;
        self.samples.for_each_block(self.row_bytes, |_, block| {
            for row in block.chunks_exact(self.row_bytes) {
                samples.write_all(&convert(row))?;
            }
            Ok(())
        })?;
        self.samples = span_of(samples)?;
        self.row_bytes = row_bytes;
        Ok(())
    }
}

impl RowsWriter {
    pub(super) fn new(row_bytes: usize) -> Result<Self> {
        Ok(Self {
            row_bytes,
            samples: temporary_file()?,
            stamps: temporary_file()?,
            stamp_count: 0,
        })
    }

    pub(super) fn add_samples(&mut self, rows: &[u8]) -> Result<()> {
        Ok(self.samples.write_all(rows)?)
    }

    pub(super) fn repeat_samples(&mut self, row: &[u8], times: usize) -> Result<()> {
        (0..times).try_for_each(|_| self.add_samples(row))
    }

    pub(super) fn copy_samples(&mut self, source: &Rows, rows: Range<usize>) -> Result<()> {
        let Some(per_block) = BUFFER_BYTES.checked_div(self.row_bytes) else { return Ok(()) };
        let per_block = per_block.max(1);
        let mut block = Vec::new();
        for first in rows.clone().step_by(per_block) {
            block.resize(per_block.min(rows.end - first) * self.row_bytes, 0);
            source.samples.read_frames(first, self.row_bytes, &mut block)?;
            self.add_samples(&block)?;
        }
        Ok(())
    }

    /// Appends a stamp, and sets its row index to `row`.
    pub(super) fn add_stamp(&mut self, stamp: Stamp, row: usize) -> Result<()> {
        let Stamp { line, time, frame, packet, ticks, .. } = stamp;
        let numbers = [row as f64, line as f64, time, frame, packet, ticks];
        self.stamp_count += 1;
        Ok(self.stamps.write_all(numbers.map(f64::to_le_bytes).as_flattened())?)
    }

    pub(super) fn finish(self, count: usize, text_bytes: usize) -> Result<Rows> {
        Ok(Rows {
            count,
            row_bytes: self.row_bytes,
            text_bytes,
            samples: span_of(self.samples)?,
            stamps: span_of(self.stamps)?,
            stamp_count: self.stamp_count,
        })
    }
}

fn stamp_of(bytes: &[u8; STAMP_BYTES]) -> Stamp {
    let [row, line, time, frame, packet, ticks] =
        std::array::from_fn(|index| f64::from_le_bytes(bytes.as_chunks().0[index]));
    Stamp { row: row as usize, line: line as usize, time, frame, packet, ticks }
}

fn temporary_file() -> Result<BufWriter<File>> {
    Ok(BufWriter::with_capacity(BUFFER_BYTES, tempfile::tempfile()?))
}

fn span_of(file: BufWriter<File>) -> Result<Span<'static>> {
    input::file(file.into_inner().map_err(IntoInnerError::into_error)?)
}

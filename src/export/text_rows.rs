//! Writes the rows of a CSV, TRC or MOT file. Formatting the numbers takes most of the time, so
//! batches of rows are formatted on several threads, and then written in order.

use std::collections::VecDeque;
use std::io::Write;
use std::thread;

use super::table::Table;
use crate::threads::{Task, cores};
use crate::{Diagnostic, Result};

/// A batch must be large enough to be worth a thread, and small enough to stay in the CPU's cache.
const NUMBERS_PER_BATCH: usize = 1 << 16;
const MOST_THREADS: usize = 4;
const NUMBERS_AT_ONCE: usize = 8;

/// How a format writes a row.
#[derive(Clone, Copy)]
pub(super) struct RowStyle {
    pub(super) separator: u8,
    /// The text that is written for NaN.
    pub(super) gap: &'static str,
    /// Added to the frame number in the first column. `None` if the format has no such column.
    pub(super) frame_shift: Option<u32>,
}

impl RowStyle {
    /// Appends one row to `text`. Each number gets the fewest digits that read back exactly.
    pub(super) fn print(self, frame: u32, time: f64, row: &[f32], text: &mut Vec<u8>) {
        let mut digits = zmij::Buffer::new();
        if let Some(shift) = self.frame_shift {
            text.extend((u64::from(frame) + u64::from(shift)).to_string().bytes());
            text.push(self.separator);
        }
        text.extend_from_slice(digits.format(time).as_bytes());
        // The CPU stalls if digits are copied right after they were written. So several numbers are
        // formatted first, each into its own buffer, and then all are copied.
        let mut buffers = [(); NUMBERS_AT_ONCE].map(|()| zmij::Buffer::new());
        for numbers in row.chunks(NUMBERS_AT_ONCE) {
            let mut cells = [""; NUMBERS_AT_ONCE];
            for ((cell, buffer), &value) in cells.iter_mut().zip(&mut buffers).zip(numbers) {
                *cell = if value.is_nan() { self.gap } else { buffer.format(value) };
            }
            for (cell, value) in cells.iter().zip(numbers) {
                text.push(self.separator);
                // Write `1e20` where zmij gives `1e+20`. Small numbers skip this slower copy.
                if value.abs() >= 1e9 {
                    text.extend(cell.bytes().filter(|&byte| byte != b'+'));
                } else {
                    text.extend_from_slice(cell.as_bytes());
                }
            }
        }
        text.push(b'\n');
    }

    pub(super) fn write(self, table: Table<'_>, out: &mut impl Write) -> Result<Vec<Diagnostic>> {
        let threads = cores(MOST_THREADS);
        thread::scope(|scope| {
            let mut printers = VecDeque::new();
            let mut batch = Batch::default();
            let diagnostics = table.for_each_row(|frame, time, row| {
                batch.rows.push((frame, time));
                batch.numbers.extend_from_slice(row);
                if batch.numbers.len() + batch.rows.len() < NUMBERS_PER_BATCH {
                    return Ok(());
                }
                let full = std::mem::take(&mut batch);
                printers.push_back(Task::start(scope, move || full.printed(self)));
                if printers.len() > threads
                    && let Some(oldest) = printers.pop_front()
                {
                    batch = oldest.finish();
                    out.write_all(&batch.text)?;
                }
                Ok(())
            })?;
            printers.push_back(Task::Done(batch.printed(self)));
            for printer in printers {
                out.write_all(&printer.finish().text)?;
            }
            Ok(diagnostics)
        })
    }
}

/// The rows that one thread formats. Once the text is written, the buffers serve the next batch.
#[derive(Default)]
struct Batch {
    /// The frame number and time of each row.
    rows: Vec<(u32, f64)>,
    numbers: Vec<f32>,
    text: Vec<u8>,
}

impl Batch {
    fn printed(mut self, style: RowStyle) -> Self {
        let width = self.numbers.len() / self.rows.len().max(1);
        self.text.clear();
        for (index, (frame, time)) in self.rows.drain(..).enumerate() {
            style.print(frame, time, &self.numbers[index * width..][..width], &mut self.text);
        }
        self.numbers.clear();
        self
    }
}

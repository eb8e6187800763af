//! Reading in constant memory.

use std::ops::Range;

use super::reader::Reader;
use super::{Frame, Layout, Samples, Span};
use crate::Result;

/// Reads a [`Selection`](super::Selection) a block or a frame at a time, reusing one buffer.
///
/// ```
/// # let c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let mut stream = c3d.stream()?;
/// while let Some(frame) = stream.next_frame()? {
///     println!("{:.2} s: {:?}", frame.time(), frame.positions()[0]);
/// }
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Debug)]
pub struct Stream<'a> {
    reader: Reader<'a>,
    buffer: Samples,
    /// The frames to read, as indexes in the file.
    selected: Range<usize>,
    /// The frames that `buffer` holds, as indexes in the file.
    buffered: Range<usize>,
    /// The index in the file of the frame to return next.
    next: usize,
}

impl<'a> Stream<'a> {
    pub(super) fn new(reader: Reader<'a>, buffer: Samples, selected: Range<usize>) -> Self {
        Self { reader, buffer, next: selected.start, buffered: 0..0, selected }
    }

    /// All the frames and columns that the stream goes through.
    pub fn layout(&self) -> Layout {
        self.reader.decoder.chosen.window(self.selected.start, self.selected.len())
    }

    /// The next frames: about 128 KB of the file, and at least one frame.
    ///
    /// # Errors
    /// The file cannot be read, or has changed since it was opened.
    pub fn next_block(&mut self) -> Result<Option<&Samples>> {
        if self.next == self.selected.end {
            return Ok(None);
        }
        self.refill()?;
        self.next = self.buffered.end;
        Ok(Some(&self.buffer))
    }

    /// The next frame.
    ///
    /// # Errors
    /// The file cannot be read, or has changed since it was opened.
    pub fn next_frame(&mut self) -> Result<Option<Frame<'_>>> {
        if self.next == self.selected.end {
            return Ok(None);
        }
        if !self.buffered.contains(&self.next) {
            self.refill()?;
        }
        self.next += 1;
        Ok(self.buffer.frame(self.next - 1 - self.buffered.start))
    }

    /// Moves to the frame with this number, so that it is read next. It is an error if the
    /// selection has no such frame.
    pub fn seek(&mut self, number: u32) -> Result<()> {
        let found = self.layout().indexes_of(&(number..=number));
        let indexes = found.map_err(|error| self.reader.parameters.locate(error))?;
        self.next = self.selected.start + indexes.start;
        Ok(())
    }

    /// Reads only the frame at `index` in the selection, not a whole block. This is for callers
    /// that look at a few frames spread over a long file.
    pub(crate) fn lone_frame(&mut self, index: usize) -> Result<&Samples> {
        let first = self.selected.start + index;
        self.buffered = 0..0;
        self.reader.fill(&(first..first + 1), &mut self.buffer, Some(1))?;
        Ok(&self.buffer)
    }

    /// The labels and units of the chosen columns, which are known before any frame is read.
    pub(crate) fn columns(&self) -> &Samples {
        &self.buffer
    }

    fn refill(&mut self) -> Result<()> {
        let stored = &self.reader.decoder.stored;
        let frames =
            Span::frames_per_block(stored.frame_bytes().saturating_add(stored.rotation_bytes()));
        let block = self.next..self.selected.end.min(self.next + frames);
        self.buffered = 0..0;
        self.reader.fill(&block, &mut self.buffer, Some(1))?;
        self.buffered = block;
        Ok(())
    }
}

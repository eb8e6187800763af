//! Ranges of bytes that are read only when they are needed.
//!
//! An open file holds its samples as spans, not as bytes. An edit of the samples wraps the old span
//! in a new one that computes the edited frames on request. A file of any size can therefore be
//! edited and saved in constant memory.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::Result;

/// How much is read at a time. It is small enough to stay in a core's cache between being read and
/// being decoded. Such a "block of frames" is unrelated to the format's 512-byte blocks.
const BUFFER_BYTES: usize = 128 << 10;

/// Fills a buffer with the bytes at an offset, from a file, from memory or by computing them.
type Source<'a> = dyn Fn(u64, &mut [u8]) -> Result<()> + Send + Sync + 'a;

/// A range of the bytes of a source. Cloning and slicing it reads nothing.
#[derive(Clone)]
pub(crate) struct Span<'a> {
    source: Arc<Source<'a>>,
    start: u64,
    length: u64,
}

impl<'a> Span<'a> {
    pub(crate) fn new(
        length: u64,
        source: impl Fn(u64, &mut [u8]) -> Result<()> + Send + Sync + 'a,
    ) -> Self {
        Self { source: Arc::new(source), start: 0, length }
    }

    pub(crate) fn in_memory(bytes: impl AsRef<[u8]> + Send + Sync + 'a) -> Self {
        Self::new(bytes.as_ref().len() as u64, move |offset, out: &mut [u8]| {
            out.copy_from_slice(&bytes.as_ref()[offset as usize..][..out.len()]);
            Ok(())
        })
    }

    pub(crate) fn zeros(length: u64) -> Self {
        Self::filled(length, 0)
    }

    pub(crate) fn filled(length: u64, byte: u8) -> Self {
        Self::new(length, move |_, out: &mut [u8]| {
            out.fill(byte);
            Ok(())
        })
    }

    /// A span of frames that are computed on request. `fill` gets the index of the first frame
    /// wanted and a buffer for a whole number of frames, so this span must be read in whole frames.
    pub(crate) fn computed(
        frames: usize,
        frame_bytes: usize,
        fill: impl Fn(usize, &mut [u8]) -> Result<()> + Send + Sync + 'a,
    ) -> Self {
        let read =
            move |offset: u64, out: &mut [u8]| fill((offset / frame_bytes as u64) as usize, out);
        Self::new(frames as u64 * frame_bytes as u64, read)
    }

    /// `count` zeros, then this span.
    pub(crate) fn after_zeros(&self, count: u64) -> Self {
        if count == 0 { self.clone() } else { Self::zeros(count).followed_by(self) }
    }

    /// The same span, with its first `count` bytes read now and kept in memory.
    pub(crate) fn read_ahead(&self, count: u64) -> Result<Self> {
        let first = Self::in_memory(self.slice(0..count).to_vec()?);
        Ok(first.followed_by(&self.slice(count..self.length)))
    }

    pub(crate) fn followed_by(&self, rest: &Self) -> Self {
        let first = self.clone();
        let rest = rest.clone();
        Self::new(first.length + rest.length, move |offset: u64, out: &mut [u8]| {
            let in_first = first.length.saturating_sub(offset).min(out.len() as u64);
            let (start, end) = out.split_at_mut(in_first as usize);
            first.read_at(offset, start)?;
            rest.read_at(offset.saturating_sub(first.length), end)
        })
    }

    pub(crate) fn len(&self) -> u64 {
        self.length
    }

    /// Where the span starts in its source.
    pub(crate) fn start(&self) -> u64 {
        self.start
    }

    /// The part of `range` that lies within this span.
    pub(crate) fn slice(&self, range: Range<u64>) -> Self {
        let start = range.start.min(self.length);
        let end = range.end.clamp(start, self.length);
        Self { source: self.source.clone(), start: self.start + start, length: end - start }
    }

    /// The part of this span that holds the frames with these indexes.
    pub(crate) fn frames(&self, indexes: &Range<usize>, frame_bytes: usize) -> Self {
        self.slice(
            indexes.start as u64 * frame_bytes as u64..indexes.end as u64 * frame_bytes as u64,
        )
    }

    /// Fills `out` with the bytes from `offset` on, which must lie within this span.
    pub(crate) fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()> {
        if out.is_empty() { Ok(()) } else { (self.source)(self.start + offset, out) }
    }

    /// Fills `out` with the frames from index `first` on.
    pub(crate) fn read_frames(
        &self,
        first: usize,
        frame_bytes: usize,
        out: &mut [u8],
    ) -> Result<()> {
        self.read_at(first as u64 * frame_bytes as u64, out)
    }

    pub(crate) fn to_vec(&self) -> Result<Vec<u8>> {
        let mut bytes = vec![0; self.length as usize];
        self.read_at(0, &mut bytes)?;
        Ok(bytes)
    }

    /// Reads the span in blocks of whole frames, and calls `visit` with the index of each block's
    /// first frame and its bytes. For bytes that are not frames, pass 1 as `frame_bytes`.
    pub(crate) fn for_each_block(
        &self,
        frame_bytes: usize,
        mut visit: impl FnMut(usize, &mut [u8]) -> Result<()>,
    ) -> Result<()> {
        let frames = self.length.checked_div(frame_bytes as u64).unwrap_or(0) as usize;
        // Below 1 MB the buffer is halved. The page faults of a full-sized buffer would cost more
        // than the reads that it saves.
        let step =
            Self::frames_per_block(frame_bytes).div_ceil(if self.length < 1 << 20 { 2 } else { 1 });
        let mut buffer = vec![0; step.min(frames) * frame_bytes];
        for first in (0..frames).step_by(step) {
            let block = &mut buffer[..step.min(frames - first) * frame_bytes];
            self.read_frames(first, frame_bytes, block)?;
            visit(first, block)?;
        }
        Ok(())
    }

    pub(crate) fn frames_per_block(frame_bytes: usize) -> usize {
        (BUFFER_BYTES / frame_bytes.max(1)).max(1)
    }
}

impl fmt::Debug for Span<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bytes", self.length)
    }
}

/// Everything from the start of the data to the end of the file, in file order.
#[derive(Clone, Debug)]
pub(crate) struct Body<'a> {
    /// The points and analog samples of every whole frame.
    pub(crate) frames: Span<'a>,
    /// The padding between the frames and the rotations, which start on a 512-byte block.
    pub(crate) before_rotations: Span<'a>,
    pub(crate) rotations: Span<'a>,
    /// The rest of the file: padding, an incomplete last frame, or whatever a writer appended.
    pub(crate) trailer: Span<'a>,
}

impl Body<'_> {
    /// The bytes from the first frame to the end of the last sample or rotation.
    pub(crate) fn len_without_trailer(&self) -> u64 {
        self.frames.len() + self.before_rotations.len() + self.rotations.len()
    }
}

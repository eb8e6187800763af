//! Where the bytes of the data come from. They are read when needed and never held whole.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::Result;

/// Small enough to stay in a core's cache between being read and being decoded.
const BLOCK_BYTES: usize = 128 << 10;

/// Bytes that can be read at any offset: a file, or frames that are computed from other frames.
/// The latter are only ever asked for whole frames.
pub(crate) trait Source: Send + Sync {
    fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()>;
}

impl<F: Fn(u64, &mut [u8]) -> Result<()> + Send + Sync> Source for F {
    fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()> {
        self(offset, out)
    }
}

/// A range of a source.
#[derive(Clone)]
pub(crate) struct Span<'a> {
    source: Arc<dyn Source + 'a>,
    start: u64,
    length: u64,
}

impl<'a> Span<'a> {
    pub(crate) fn new(length: u64, source: impl Source + 'a) -> Self {
        Self { source: Arc::new(source), start: 0, length }
    }

    pub(crate) fn in_memory(bytes: impl AsRef<[u8]> + Send + Sync + 'a) -> Self {
        Self::new(bytes.as_ref().len() as u64, move |offset, out: &mut [u8]| {
            out.copy_from_slice(&bytes.as_ref()[offset as usize..][..out.len()]);
            Ok(())
        })
    }

    pub(crate) fn zeros(length: u64) -> Self {
        Self::new(length, |_, out: &mut [u8]| {
            out.fill(0);
            Ok(())
        })
    }

    /// Frames that `fill` computes, given the index of the first and room for a whole number.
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

    /// The same bytes, of which the first `count` are read now and kept.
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
            first.read_frames(offset as usize, 1, start)?;
            rest.read_frames(offset.saturating_sub(first.length) as usize, 1, end)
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

    pub(crate) fn frames(&self, indexes: &Range<usize>, frame_bytes: usize) -> Self {
        self.slice(
            indexes.start as u64 * frame_bytes as u64..indexes.end as u64 * frame_bytes as u64,
        )
    }

    pub(crate) fn read_frames(
        &self,
        first: usize,
        frame_bytes: usize,
        out: &mut [u8],
    ) -> Result<()> {
        if out.is_empty() {
            Ok(())
        } else {
            self.source.read_at(self.start + first as u64 * frame_bytes as u64, out)
        }
    }

    pub(crate) fn to_vec(&self) -> Result<Vec<u8>> {
        let mut bytes = vec![0; self.length as usize];
        self.read_frames(0, 1, &mut bytes).map(|()| bytes)
    }

    /// Hands over the span in blocks of whole frames, each with the index of its first frame.
    pub(crate) fn for_each_block(
        &self,
        frame_bytes: usize,
        mut take: impl FnMut(usize, &mut [u8]) -> Result<()>,
    ) -> Result<()> {
        let frames = self.length.checked_div(frame_bytes as u64).unwrap_or(0) as usize;
        // For a small file, the pages of a full-sized buffer would cost more than the calls saved.
        let step =
            Self::frames_per_block(frame_bytes).div_ceil(if self.length < 1 << 20 { 2 } else { 1 });
        let mut buffer = vec![0; step.min(frames) * frame_bytes];
        for first in (0..frames).step_by(step) {
            let block = &mut buffer[..step.min(frames - first) * frame_bytes];
            self.read_frames(first, frame_bytes, block)?;
            take(first, block)?;
        }
        Ok(())
    }

    pub(crate) fn frames_per_block(frame_bytes: usize) -> usize {
        (BLOCK_BYTES / frame_bytes.max(1)).max(1)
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
    pub(crate) frames: Span<'a>,
    pub(crate) before_rotations: Span<'a>,
    pub(crate) rotations: Span<'a>,
    pub(crate) trailer: Span<'a>,
}

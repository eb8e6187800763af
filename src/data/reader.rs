//! Reading blocks of frames into arrays, on one thread or several.

use std::ops::Range;
use std::thread;

use super::decode::{Decoder, Output};
use super::{Body, Samples, Span};
use crate::Result;
use crate::parameters::Parameters;
use crate::threads::{Task, cores};

/// Starting a thread is only worthwhile if it has at least this much to decode.
const BYTES_PER_THREAD: u64 = 4 << 20;

/// How many threads to use for `bytes` of data. The limit is `wanted`, or two if that is `None`.
pub(crate) fn threads_for(bytes: u64, wanted: Option<usize>) -> usize {
    match (bytes / BYTES_PER_THREAD) as usize {
        0 | 1 => 1,
        most => wanted.unwrap_or_else(|| cores(2)).clamp(1, most),
    }
}

/// Reads stored frames and decodes them. Both whole reads and streams use it.
#[derive(Debug)]
pub(super) struct Reader<'a> {
    pub(super) decoder: Decoder,
    pub(super) body: &'a Body<'a>,
    pub(super) parameters: &'a Parameters,
    pub(super) zeros_as_gaps: bool,
}

impl Reader<'_> {
    /// Replaces the contents of `samples` with the frames whose indexes are in `range`.
    pub(super) fn fill(
        &self,
        range: &Range<usize>,
        samples: &mut Samples,
        threads: Option<usize>,
    ) -> Result<()> {
        samples.prepare(self.decoder.chosen.window(range.start, range.len()));
        let read = self
            .read_frames(range, samples.output(), threads)
            .and_then(|()| self.read_rotations(range, samples));
        if self.zeros_as_gaps {
            samples.points.make_zeros_gaps();
        }
        read.map_err(|error| self.parameters.locate(error))
    }

    /// Calls `visit` for each block of frames, with both its stored bytes (converted to Intel's
    /// number format) and its decoded samples. Rotations are not read.
    pub(super) fn for_each_block(
        &self,
        range: &Range<usize>,
        samples: &mut Samples,
        mut visit: impl FnMut(&[u8], &Samples),
    ) -> Result<()> {
        let frame_bytes = self.decoder.stored.frame_bytes();
        let span = self.body.frames.frames(range, frame_bytes);
        let read = span.for_each_block(frame_bytes, |first, block| {
            let frames = block.len() / frame_bytes;
            samples.prepare(self.decoder.chosen.window(range.start + first, frames));
            self.decoder.frames(block, samples.output());
            visit(block, samples);
            Ok(())
        });
        read.map_err(|error| self.parameters.locate(error))
    }

    /// Reads the points and analog samples. Each thread gets its own part of the output arrays, and
    /// the calling thread decodes the last part.
    fn read_frames(
        &self,
        range: &Range<usize>,
        mut output: Output<'_>,
        threads: Option<usize>,
    ) -> Result<()> {
        let frame_bytes = self.decoder.stored.frame_bytes();
        let chosen = &self.decoder.chosen;
        if chosen.frame_bytes() == 0 {
            return Ok(());
        }
        let span = self.body.frames.frames(range, frame_bytes);
        let threads = threads_for(span.len(), threads);
        if threads == 1 {
            return self.decode(&span, output);
        }
        let frames_per_thread = range.len().div_ceil(threads);
        thread::scope(|scope| {
            let mut helpers = Vec::new();
            for first in (frames_per_thread..range.len()).step_by(frames_per_thread) {
                let part = span.frames(&(first - frames_per_thread..first), frame_bytes);
                let output = output.split_off_front(frames_per_thread, chosen);
                helpers.push(Task::start(scope, move || self.decode(&part, output)));
            }
            let rest = helpers.len() * frames_per_thread..range.len();
            self.decode(&span.frames(&rest, frame_bytes), output)?;
            helpers.into_iter().try_for_each(Task::finish)
        })
    }

    fn decode(&self, span: &Span<'_>, mut output: Output<'_>) -> Result<()> {
        let frame_bytes = self.decoder.stored.frame_bytes();
        span.for_each_block(frame_bytes, |_, block| {
            let output = output.split_off_front(block.len() / frame_bytes, &self.decoder.chosen);
            self.decoder.frames(block, output);
            Ok(())
        })
    }

    fn read_rotations(&self, range: &Range<usize>, samples: &mut Samples) -> Result<()> {
        let frame_bytes = self.decoder.stored.rotation_bytes();
        let matrices = self.decoder.chosen.matrices();
        if matrices == 0 {
            return Ok(());
        }
        let out = &mut samples.rotations;
        let span = self.body.rotations.frames(range, frame_bytes);
        span.for_each_block(frame_bytes, |first, block| {
            let at = first * matrices;
            self.decoder.rotations(block, &mut out.matrices[at..], &mut out.reliabilities[at..]);
            Ok(())
        })
    }
}

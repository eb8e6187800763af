//! Reading blocks of frames into arrays, on one thread or several.

use std::ops::Range;
use std::thread;

use super::decode::{Decoder, Output};
use super::{Body, Samples, Span};
use crate::Result;
use crate::parameters::Parameters;
use crate::threads::{Task, cores};

/// A thread pays for its start only with at least this much to decode.
const BYTES_PER_THREAD: u64 = 4 << 20;

/// The threads worth starting for this much data: no more than `wanted`, or than two by default.
pub(crate) fn threads_for(bytes: u64, wanted: Option<usize>) -> usize {
    match (bytes / BYTES_PER_THREAD) as usize {
        0 | 1 => 1,
        most => wanted.unwrap_or_else(|| cores(2)).clamp(1, most),
    }
}

/// Fills arrays from the file; whole reads and streams share it.
#[derive(Debug)]
pub(super) struct Reader<'a> {
    pub(super) decoder: Decoder,
    pub(super) body: &'a Body<'a>,
    pub(super) parameters: &'a Parameters,
    pub(super) zeros_as_gaps: bool,
}

impl Reader<'_> {
    pub(super) fn fill(
        &self,
        range: &Range<usize>,
        samples: &mut Samples,
        threads: Option<usize>,
    ) -> Result<()> {
        samples.prepare(self.decoder.chosen.window(range.start, range.len()));
        let read = self
            .frames(range, samples.output(), threads)
            .and_then(|()| self.rotations(range, samples));
        if self.zeros_as_gaps {
            samples.points.make_zeros_gaps();
        }
        read.map_err(|error| self.parameters.locate(error))
    }

    /// Hands over each block twice: its stored bytes in Intel's form, and decoded into `samples`.
    /// Rotations are not read.
    pub(super) fn for_each_block(
        &self,
        range: &Range<usize>,
        samples: &mut Samples,
        mut take: impl FnMut(&[u8], &Samples),
    ) -> Result<()> {
        let frame_bytes = self.decoder.stored.frame_bytes();
        let read = self.body.frames.frames(range, frame_bytes).for_each_block(
            frame_bytes,
            |first, block| {
                samples.prepare(
                    self.decoder.chosen.window(range.start + first, block.len() / frame_bytes),
                );
                self.decoder.frames(block, samples.output());
                take(block, samples);
                Ok(())
            },
        );
        read.map_err(|error| self.parameters.locate(error))
    }

    fn frames(
        &self,
        range: &Range<usize>,
        mut room: Output<'_>,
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
            return self.decode(&span, room);
        }
        let share = range.len().div_ceil(threads);
        thread::scope(|scope| {
            let mut helpers = Vec::new();
            for first in (share..range.len()).step_by(share) {
                let part = span.frames(&(first - share..first), frame_bytes);
                let room = room.take(share, chosen);
                helpers.push(Task::start(scope, move || self.decode(&part, room)));
            }
            self.decode(&span.frames(&(helpers.len() * share..range.len()), frame_bytes), room)?;
            helpers.into_iter().try_for_each(Task::finish)
        })
    }

    fn decode(&self, span: &Span<'_>, mut room: Output<'_>) -> Result<()> {
        let frame_bytes = self.decoder.stored.frame_bytes();
        span.for_each_block(frame_bytes, |_, block| {
            let room = room.take(block.len() / frame_bytes, &self.decoder.chosen);
            self.decoder.frames(block, room);
            Ok(())
        })
    }

    fn rotations(&self, range: &Range<usize>, samples: &mut Samples) -> Result<()> {
        let frame_bytes = self.decoder.stored.rotation_bytes();
        let matrices = self.decoder.chosen.matrices();
        if matrices == 0 {
            return Ok(());
        }
        let out = &mut samples.rotations;
        self.body.rotations.frames(range, frame_bytes).for_each_block(
            frame_bytes,
            |first, block| {
                self.decoder.rotations(
                    block,
                    &mut out.matrices[first * matrices..],
                    &mut out.reliabilities[first * matrices..],
                );
                Ok(())
            },
        )
    }
}

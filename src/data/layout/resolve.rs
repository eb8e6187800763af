//! Chooses the layout. Neither the header nor the parameters are always right, so every combination
//! of their candidates is tried, and the one that best fills the data section wins.
//!
//! On a tie the earlier candidate wins. That means the parameters for the counts, and the header
//! for the scale and for the start of the data.

use super::Layout;
use super::candidates::{Candidate, RotationShape, frame_counts, rotation_shape, shapes};
use super::stated::{self, SATURATED, nonzero_count};
use crate::Result;
use crate::data::Span;
use crate::grammar::{BLOCK, Header};
use crate::parameters::{Parameters, keys};

/// A C3D file is divided into blocks of 512 bytes, and its pointers are block numbers.
pub(crate) const BLOCK_BYTES: u64 = BLOCK as u64;
/// No writer pads with more zeros than this.
const MOST_PADDING: u64 = 128 * BLOCK_BYTES;

/// The byte offset of a block from the start of the header. The header is block 1.
pub(crate) fn block_offset(block: u32) -> u64 {
    u64::from(block.saturating_sub(1)) * BLOCK_BYTES
}

/// A layout, together with the blocks at which its frames and rotations start.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Placement {
    pub(crate) layout: Layout,
    pub(crate) data_block: u32,
    pub(crate) rotation_block: Option<u32>,
    /// The number of frames that the file should have. If the file was cut short, `layout.frames`
    /// is smaller.
    pub(crate) declared_frames: u32,
    pub(crate) cut_short: bool,
    /// No field has the number of frames, so it was worked out from the length of the file.
    pub(crate) uncounted: bool,
}

/// How well a candidate accounts for the size of the data section. A smaller value is better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// The section ends in the middle of a block, exactly where the last frame does.
    Exact,
    /// Less than a block is left over, which is the usual padding.
    Padded,
    /// Exactly one block is left over. Some writers pad even when the last block is full.
    SpareBlock,
    /// The frames leave more unused, or need more than there is. Among such candidates, stated
    /// values beat inferred ones, and then frames that are all present beat a file cut short.
    Loose { inferred: bool, cut_short: bool },
}

/// Finds the layout of a file. `file` runs from the header to the end. `data_blocks` are the blocks
/// at which the data may start, the likeliest first.
pub(crate) fn resolve(
    header: &Header,
    parameters: &Parameters,
    file: &Span<'_>,
    data_blocks: &[u32],
) -> Result<Placement> {
    let counts = frame_counts(header, parameters);
    let length = file.len();
    let rotations = rotation_shape(header, parameters);
    let mut best: Option<(Fit, Placement)> = None;
    let mut consider = |candidate: Placement, inferred: bool| {
        let candidate = candidate.with_rotations(rotations, length);
        let fit = candidate.fit(length, inferred);
        if best.as_ref().is_none_or(|(best, _)| fit < *best) {
            best = Some((fit, candidate));
        }
    };
    for shape in shapes(header, parameters) {
        for &data_block in data_blocks {
            let start = Placement { layout: shape.value, data_block, ..Placement::default() };
            for count in &counts {
                let inferred = shape.inferred || count.inferred;
                consider(Placement { declared_frames: count.value, ..start }, inferred);
            }
            for count in &counts {
                if let Some(frames) = start.count_before_wrapping(count.value, rotations, length) {
                    consider(Placement { declared_frames: frames, ..start }, true);
                }
            }
        }
    }
    let (fit, mut placement) = best.unwrap_or((Fit::Exact, Placement::default()));
    placement.prefer_a_count_to_padding(&counts, file)?;

    // A count of 0 or 65535 can mean "unknown", so the file may hold more frames than it declares.
    let has_only_a_saturated_header = u32::from(header.last_frame()) == SATURATED
        && [keys::POINT_FRAMES, keys::POINT_LONG_FRAMES]
            .iter()
            .all(|key| nonzero_count(parameters, key).is_none());
    let is_open_ended =
        matches!(placement.declared_frames, 0 | SATURATED) || has_only_a_saturated_header;
    placement.count_frames(length, is_open_ended && matches!(fit, Fit::Loose { .. }));
    if placement.uncounted {
        placement.drop_padding_frames(file)?;
    }

    let layout = &mut placement.layout;
    let first = stated::first_frame(header, parameters, layout.frames);
    let numbers_fit = first.checked_add(layout.frames as u32).is_some();
    layout.start_at(if numbers_fit { first } else { header.first_frame().into() });
    placement.layout = layout.with_rate_and_scale(header, parameters);
    Ok(placement)
}

impl Placement {
    /// The true number of frames, supposing that `count` is only its low 16 bits. This adds as many
    /// times 65536 as the file has room for, and is `None` if there is no room for any.
    fn count_before_wrapping(
        &self,
        count: u32,
        rotations: Option<RotationShape>,
        length: u64,
    ) -> Option<u32> {
        let rotation_bytes =
            rotations.map_or(0, |shape| shape.added_to(self.layout).rotation_bytes());
        let frame_bytes = self.layout.frame_bytes().saturating_add(rotation_bytes) as u64;
        let present =
            length.checked_sub(block_offset(self.data_block))?.checked_div(frame_bytes)?;
        let wraps = present.checked_sub(count.into())? >> 16;
        u32::try_from(u64::from(count) + (wraps << 16))
            .ok()
            .filter(|_| wraps > 0 && count < SATURATED)
    }

    /// Adds the rotations that the ROTATION group declares, if the file has them. They start at
    /// ROTATION:DATA_START if there is room for a frame both before and after that block. Otherwise
    /// they start at the block after the frames, provided that they then fill the rest of the file.
    fn with_rotations(self, rotations: Option<RotationShape>, length: u64) -> Self {
        let Some(shape) = rotations else { return self };
        let layout = shape.added_to(self.layout);
        let start = block_offset(self.data_block);
        let frames_end = start.saturating_add(self.bytes_needed(layout.frame_bytes()));
        let has_room = |from: u64, to: u64, frame_bytes: usize| {
            let least = if self.declared_frames > 0 { frame_bytes as u64 } else { 0 };
            to.checked_sub(from).is_some_and(|room| room >= least)
        };
        let stated = shape.block.map(|block| block_before_wrapping(block, frames_end, length));
        let usable = stated.filter(|&block| {
            has_room(start, block_offset(block), layout.frame_bytes())
                && has_room(block_offset(block), length, layout.rotation_bytes())
        });
        let after_frames = || {
            let block = u32::try_from(frames_end.div_ceil(BLOCK_BYTES) + 1).ok()?;
            let spare = length
                .checked_sub(block_offset(block))?
                .checked_sub(self.bytes_needed(layout.rotation_bytes()))?;
            (self.declared_frames > 0 && spare <= BLOCK_BYTES).then_some(block)
        };
        match usable.or_else(after_frames) {
            Some(block) => Self { layout, rotation_block: Some(block), ..self },
            None => self,
        }
    }

    fn bytes_needed(&self, frame_bytes: usize) -> u64 {
        u64::from(self.declared_frames).saturating_mul(frame_bytes as u64)
    }

    /// A pair (bytes available, bytes of one frame) for the data section and for the rotation
    /// section. A section whose frames take no bytes is left out.
    fn sections(&self, length: u64) -> impl Iterator<Item = (u64, usize)> + use<> {
        let rotations_start = self.rotation_block.map_or(length, block_offset);
        let data = (
            rotations_start.saturating_sub(block_offset(self.data_block)),
            self.layout.frame_bytes(),
        );
        let rotations = (length - rotations_start, self.layout.rotation_bytes());
        [data, rotations].into_iter().filter(|&(_, frame_bytes)| frame_bytes > 0)
    }

    fn fit(&self, length: u64, inferred: bool) -> Fit {
        let empty = (length.saturating_sub(block_offset(self.data_block)), 0);
        let (room, frame_bytes) = self.sections(length).next().unwrap_or(empty);
        match room.checked_sub(self.bytes_needed(frame_bytes)) {
            Some(0) if !room.is_multiple_of(BLOCK_BYTES) => Fit::Exact,
            Some(0..BLOCK_BYTES) => Fit::Padded,
            Some(BLOCK_BYTES) => Fit::SpareBlock,
            // Frames of zero bytes fit any file, so their fit is no evidence for the candidate.
            spare => {
                Fit::Loose { inferred: inferred || frame_bytes == 0, cut_short: spare.is_none() }
            }
        }
    }

    /// Undoes a win that was only due to padding.
    ///
    /// Suppose POINT:FRAMES says 100, the header says 110, and a writer left 10 frames' worth of
    /// zeros after the data. Then 110 fills the section better, but 100 is right. So a smaller
    /// stated count is taken if the extra frames are all zeros, and that count is either the most
    /// trusted candidate or ends exactly on a block.
    fn prefer_a_count_to_padding(
        &mut self,
        counts: &[Candidate<u32>],
        file: &Span<'_>,
    ) -> Result<()> {
        let start = block_offset(self.data_block);
        let frame_bytes = self.layout.frame_bytes() as u64;
        let end_of =
            |frames: u32| start.saturating_add(u64::from(frames).saturating_mul(frame_bytes));
        let end = end_of(self.declared_frames);
        for (rank, count) in counts.iter().enumerate() {
            let extra = end_of(count.value)..end;
            let is_plausible = !count.inferred
                && !matches!(count.value, 0 | SATURATED)
                && (rank == 0 || extra.start.is_multiple_of(BLOCK_BYTES));
            let could_be_padding = (1..=MOST_PADDING).contains(&end.saturating_sub(extra.start));
            if is_plausible
                && could_be_padding
                && end <= file.len()
                && file.slice(extra).to_vec()?.iter().all(|&byte| byte == 0)
            {
                self.declared_frames = count.value;
                break;
            }
        }
        Ok(())
    }

    /// Sets `layout.frames` to the declared count, or to the whole frames present if those are
    /// fewer. With `may_be_more`, frames beyond the declared count are taken too.
    fn count_frames(&mut self, length: u64, may_be_more: bool) {
        let whole_frames =
            self.sections(length).map(|(room, frame_bytes)| room / frame_bytes as u64).min();
        let present = whole_frames
            .map_or(SATURATED, |frames| frames.min((u32::MAX - SATURATED).into()) as u32);
        if may_be_more && whole_frames.is_some() && present > self.declared_frames {
            self.uncounted = true;
            self.declared_frames = present;
        }
        self.layout.frames = self.declared_frames.min(present) as usize;
        self.cut_short = present < self.declared_frames;
    }

    /// For a file whose frames were counted from its length: drops the all-zero frames at the end
    /// of the last block, since they are padding.
    fn drop_padding_frames(&mut self, file: &Span<'_>) -> Result<()> {
        let start = block_offset(self.data_block);
        let frame_bytes = self.layout.frame_bytes() as u64;
        let end = start + self.layout.frames as u64 * frame_bytes;
        let last_block =
            start.max(end.next_multiple_of(BLOCK_BYTES).saturating_sub(BLOCK_BYTES))..end;
        let zeros =
            file.slice(last_block).to_vec()?.iter().rev().take_while(|&&byte| byte == 0).count();
        self.layout.frames -= (zeros as u64).checked_div(frame_bytes).unwrap_or(0) as usize;
        self.declared_frames = self.layout.frames as u32;
        Ok(())
    }
}

/// The true block of the rotations. Past 32 MB a block number does not fit 16 bits, and writers
/// store only its low bits. This adds 65536 until the block lies after the frames.
fn block_before_wrapping(mut block: u32, frames_end: u64, length: u64) -> u32 {
    while block_offset(block) < frames_end
        && let Some(next) = block.checked_add(1 << 16).filter(|&next| block_offset(next) < length)
    {
        block = next;
    }
    block
}

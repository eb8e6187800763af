//! Choosing the layout. Neither the header nor the parameters are always right, so each gives
//! candidates, and the combination that fills the data section wins. On a tie the earlier candidate
//! does: the parameters' counts, and the header's scale and data start.

use super::Layout;
use super::candidates::{Candidate, RotationShape, frame_counts, rotation_shape, shapes};
use super::stated::{self, SATURATED, nonzero_count};
use crate::Result;
use crate::data::Span;
use crate::grammar::{BLOCK, Header};
use crate::parameters::{Parameters, keys};

const BLOCK_BYTES: u64 = BLOCK as u64;
/// No writer pads with more zeros than this.
const MOST_PADDING: u64 = 128 * BLOCK_BYTES;

/// Where a block starts, counted from the header.
pub(crate) fn block_offset(block: u32) -> u64 {
    u64::from(block.saturating_sub(1)) * BLOCK_BYTES
}

/// A layout, and where its frames lie.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Placement {
    pub(crate) layout: Layout,
    pub(crate) data_block: u32,
    pub(crate) rotation_block: Option<u32>,
    /// More than the layout's frames in a file that was cut short.
    pub(crate) declared_frames: u32,
    pub(crate) cut_short: bool,
    /// No field has the count, so the frames were counted from the file's length.
    pub(crate) uncounted: bool,
}

/// How well a combination accounts for the bytes present, the best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Fill {
    /// It ends exactly where a file without padding does.
    Exact,
    Padded,
    /// Some writers pad a full last block with another.
    SpareBlock,
    /// It does not fill the section. Then stated values win over inferred ones, and a count that
    /// fits over one that does not.
    Loose {
        inferred: bool,
        cut_short: bool,
    },
}

/// `file` runs from the header to the end. `data_blocks` are the blocks at which the data may
/// start, the likeliest first.
pub(crate) fn resolve(
    header: &Header,
    parameters: &Parameters,
    file: &Span<'_>,
    data_blocks: &[u32],
) -> Result<Placement> {
    let counts = frame_counts(header, parameters);
    let length = file.len();
    let rotations = rotation_shape(header, parameters);
    let mut best: Option<(Fill, Placement)> = None;
    let mut consider = |candidate: Placement, inferred: bool| {
        let candidate = candidate.with_rotations(rotations, length);
        let fill = candidate.fill(length, inferred);
        if best.as_ref().is_none_or(|(best, _)| fill < *best) {
            best = Some((fill, candidate));
        }
    };
    for shape in shapes(header, parameters) {
        for &data_block in data_blocks {
            let start = Placement { layout: shape.value, data_block, ..Placement::default() };
            for count in &counts {
                consider(
                    Placement { declared_frames: count.value, ..start },
                    shape.inferred || count.inferred,
                );
            }
            for declared_frames in
                counts.iter().filter_map(|count| start.unwrapped(count.value, rotations, length))
            {
                consider(Placement { declared_frames, ..start }, true);
            }
        }
    }
    let (fill, mut placement) = best.unwrap_or((Fill::Exact, Placement::default()));
    placement.prefer_a_count_to_padding(&counts, file)?;

    let only_a_full_header_counts = u32::from(header.last_frame()) == SATURATED
        && [keys::POINT_FRAMES, keys::POINT_LONG_FRAMES]
            .iter()
            .all(|key| nonzero_count(parameters, key).is_none());
    let is_open_ended =
        matches!(placement.declared_frames, 0 | SATURATED) || only_a_full_header_counts;
    placement.count_frames(length, is_open_ended && matches!(fill, Fill::Loose { .. }));
    if placement.uncounted {
        placement.drop_padding_frames(file)?;
    }

    let layout = &mut placement.layout;
    let first = stated::first_frame(header, parameters, layout.frames);
    layout.start_at(
        first.checked_add(layout.frames as u32).map_or(header.first_frame().into(), |_| first),
    );
    placement.layout = layout.with_rate_and_scale(header, parameters);
    Ok(placement)
}

impl Placement {
    /// The largest count that fits the file and equals `count` modulo 65536, if that is more.
    fn unwrapped(&self, count: u32, rotations: Option<RotationShape>, length: u64) -> Option<u32> {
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

    /// Adds the rotations, if a frame of them lies where they are said to start, or if they fill
    /// the blocks after the frames.
    fn with_rotations(self, rotations: Option<RotationShape>, length: u64) -> Self {
        let Some(shape) = rotations else { return self };
        let layout = shape.added_to(self.layout);
        let start = block_offset(self.data_block);
        let frames_end = start.saturating_add(self.needed(layout.frame_bytes()));
        let room = |from: u64, to: u64, bytes: usize| {
            to.checked_sub(from).is_some_and(|room| room >= bytes as u64)
        };
        let frame = usize::from(self.declared_frames > 0);
        let stated =
            shape.block.map(|block| unwrapped_block(block, frames_end, length)).filter(|&block| {
                room(start, block_offset(block), frame * layout.frame_bytes())
                    && room(block_offset(block), length, frame * layout.rotation_bytes())
            });
        let following = || {
            let block = u32::try_from(frames_end.div_ceil(BLOCK_BYTES) + 1).ok()?;
            let spare = length
                .checked_sub(block_offset(block))?
                .checked_sub(self.needed(layout.rotation_bytes()))?;
            (frame > 0 && spare <= BLOCK_BYTES).then_some(block)
        };
        stated.or_else(following).map_or(self, |block| Self {
            layout,
            rotation_block: Some(block),
            ..self
        })
    }

    fn needed(&self, frame_bytes: usize) -> u64 {
        u64::from(self.declared_frames).saturating_mul(frame_bytes as u64)
    }

    /// The room and the size of a frame, for the data and for the rotations where they take any.
    fn sections(&self, length: u64) -> impl Iterator<Item = (u64, usize)> + use<> {
        let rotations_start = self.rotation_block.map_or(length, block_offset);
        let data = (
            rotations_start.saturating_sub(block_offset(self.data_block)),
            self.layout.frame_bytes(),
        );
        let rotations = (length - rotations_start, self.layout.rotation_bytes());
        [data, rotations].into_iter().filter(|&(_, frame_bytes)| frame_bytes > 0)
    }

    fn fill(&self, length: u64, inferred: bool) -> Fill {
        let empty = (length.saturating_sub(block_offset(self.data_block)), 0);
        let (room, frame_bytes) = self.sections(length).next().unwrap_or(empty);
        match room.checked_sub(self.needed(frame_bytes)) {
            Some(0) if !room.is_multiple_of(BLOCK_BYTES) => Fill::Exact,
            Some(0..BLOCK_BYTES) => Fill::Padded,
            Some(BLOCK_BYTES) => Fill::SpareBlock,
            // Frames of no bytes fit anywhere, which is no reason to believe in them.
            spare => {
                Fill::Loose { inferred: inferred || frame_bytes == 0, cut_short: spare.is_none() }
            }
        }
    }

    /// A larger count fills the section better even if its extra frames are only zero padding.
    /// Then a smaller count holds, if it is the preferred one or ends on a block.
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
            let is_short = (1..=MOST_PADDING).contains(&end.saturating_sub(extra.start));
            if is_plausible
                && is_short
                && end <= file.len()
                && file.slice(extra).to_vec()?.iter().all(|&byte| byte == 0)
            {
                self.declared_frames = count.value;
                break;
            }
        }
        Ok(())
    }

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

    /// Where frames were counted from the file's length, zero frames in the last block are padding.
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

/// Past 32 MB a word cannot hold the block number, and writers let it wrap.
fn unwrapped_block(mut block: u32, frames_end: u64, length: u64) -> u32 {
    while block_offset(block) < frames_end
        && let Some(next) = block.checked_add(1 << 16).filter(|&next| block_offset(next) < length)
    {
        block = next;
    }
    block
}

//! Settling the layout. Neither the header nor the parameters are always right, so each offers
//! candidates and the combination that fills the data section wins. On a tie the earlier candidate
//! does: the parameters' counts, and the header's scale and data start.

use super::stated::{self, SATURATED, nonzero_count, small_count};
use super::{Layout, Storage};
use crate::grammar::{BLOCK, Header};
use crate::parameters::Parameters;

const BLOCK_BYTES: u64 = BLOCK as u64;

/// Where a block starts, counted from the header.
pub(crate) fn block_offset(block: u32) -> u64 {
    u64::from(block.saturating_sub(1)) * BLOCK_BYTES
}

/// What is known of the file without believing anything that it says about its data.
pub(crate) struct Extent {
    /// The bytes from the header to the end of the file.
    pub(crate) length: u64,
    /// The blocks at which the data may start, the likeliest first; never empty.
    pub(crate) data_blocks: Vec<u32>,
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
    /// Every count is saturated, so the frames were counted from the file's length.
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
    /// It does not fill the section, so only the fields' own credit can decide.
    Loose {
        inferred: bool,
        cut_short: bool,
    },
}

/// A value, and whether it was inferred rather than stated in the field meant for it.
type Candidates<T> = Vec<(T, bool)>;

fn offer<T: PartialEq>(candidates: &mut Candidates<T>, value: Option<T>, inferred: bool) {
    if let Some(value) = value.filter(|value| candidates.iter().all(|(other, _)| other != value)) {
        candidates.push((value, inferred));
    }
}

pub(crate) fn resolve(header: &Header, parameters: &Parameters, extent: &Extent) -> Placement {
    let counts = frame_counts(header, parameters);
    let rotations = rotations(header, parameters);
    let mut best: Option<(Fill, Placement)> = None;
    for (shape, inferred_shape) in shapes(header, parameters) {
        for &data_block in &extent.data_blocks {
            for &(declared_frames, inferred_count) in &counts {
                let candidate = Placement {
                    layout: shape,
                    data_block,
                    declared_frames,
                    ..Placement::default()
                };
                let candidate = candidate.with_rotations(rotations, extent);
                let fill = candidate.fill(extent, inferred_shape || inferred_count);
                if best.as_ref().is_none_or(|(best, _)| fill < *best) {
                    best = Some((fill, candidate));
                }
            }
        }
    }
    let (fill, mut placement) = best.unwrap_or((Fill::Exact, Placement::default()));
    let only_a_full_header_counts = u32::from(header.last_frame()) == SATURATED
        && ["POINT:FRAMES", "POINT:LONG_FRAMES"]
            .iter()
            .all(|key| nonzero_count(parameters, key).is_none());
    let is_open_ended =
        matches!(placement.declared_frames, 0 | SATURATED) || only_a_full_header_counts;
    placement.count_frames(extent, is_open_ended && matches!(fill, Fill::Loose { .. }));
    let first = stated::first_frame(header, parameters);
    let layout = &mut placement.layout;
    layout.start_at(
        first.checked_add(layout.frames as u32).map_or(header.first_frame().into(), |_| first),
    );
    placement.layout = layout.with_rate_and_scale(header, parameters);
    placement
}

fn shapes(header: &Header, parameters: &Parameters) -> Candidates<Layout> {
    let (mut storages, mut points) = (Vec::new(), Vec::new());
    stated::scales(header, parameters)
        .for_each(|scale| offer(&mut storages, Some(stated::storage_of(scale)), false));
    if storages.is_empty() {
        storages = vec![(Storage::Integer, false), (Storage::Float, false)];
    }
    offer(&mut points, small_count(parameters, "POINT:USED"), false);
    offer(&mut points, Some(header.points().into()), false);

    let (processor, analog) = (parameters.processor(), analog_shapes(header, parameters));
    let mut shapes = Vec::new();
    for &(storage, _) in &storages {
        for &(points, _) in &points {
            shapes.extend(analog.iter().map(|&((channels, analog_per_frame), inferred)| {
                (
                    Layout {
                        processor,
                        storage,
                        points,
                        channels,
                        analog_per_frame,
                        ..Layout::default()
                    },
                    inferred,
                )
            }));
        }
    }
    shapes
}

/// Channels, and samples of each in a frame.
fn analog_shapes(header: &Header, parameters: &Parameters) -> Candidates<(usize, usize)> {
    let (values, word_10) =
        (usize::from(header.analog_values()), usize::from(header.analog_per_frame()));
    let used = small_count(parameters, "ANALOG:USED");
    let ratio = stated::whole_ratio(header, parameters, "ANALOG:RATE");
    let divide = |by: usize| (by > 0 && values.is_multiple_of(by)).then(|| values / by);
    let pair = |channels: Option<usize>, samples: Option<usize>| match (channels?, samples) {
        (0, _) => Some((0, 0)),
        (channels, samples) => Some((channels, samples.filter(|&samples| samples > 0)?)),
    };
    // Where three fields agree, the ratio of the rates is the odd one out.
    let three_agree = word_10 > 0 && used.is_some_and(|used| used * word_10 == values);
    let mut shapes = Vec::new();
    offer(&mut shapes, pair(used, ratio).filter(|_| !three_agree), false);
    offer(&mut shapes, pair(used, Some(word_10)), false);
    offer(&mut shapes, pair(divide(word_10.max(1)), Some(word_10.max(1))), false);
    offer(&mut shapes, pair(used, ratio), true);
    offer(&mut shapes, pair(used, used.and_then(divide)), true);
    offer(&mut shapes, pair(ratio.and_then(divide), ratio), true);
    offer(&mut shapes, pair(Some(values), Some(1)), true);
    shapes
}

fn frame_counts(header: &Header, parameters: &Parameters) -> Candidates<u32> {
    let stated = nonzero_count(parameters, "POINT:FRAMES");
    let from_header = stated::header_frames(header);
    let header_is_full = u32::from(header.last_frame()) == SATURATED;
    let long = [stated::trial_frames(parameters), nonzero_count(parameters, "POINT:LONG_FRAMES")];
    let mut counts = Vec::new();
    offer(&mut counts, stated.filter(|&count| count != SATURATED), false);
    offer(&mut counts, from_header.filter(|_| !header_is_full), false);
    let only_witnesses = counts.is_empty();
    long.into_iter().for_each(|count| offer(&mut counts, count, !only_witnesses));
    let outranked = !counts.is_empty();
    offer(&mut counts, stated, outranked);
    offer(&mut counts, from_header, outranked);
    if counts.is_empty() {
        counts.push((0, false));
    }
    counts
}

/// Segments, samples of each in a frame, and the block at which they start.
fn rotations(header: &Header, parameters: &Parameters) -> Option<(usize, usize, u32)> {
    let segments = small_count(parameters, "ROTATION:USED").filter(|&used| used > 0)?;
    let ratio = small_count(parameters, "ROTATION:RATIO")
        .or_else(|| stated::whole_ratio(header, parameters, "ROTATION:RATE"));
    Some((
        segments,
        ratio.filter(|&ratio| ratio > 0)?,
        nonzero_count(parameters, "ROTATION:DATA_START")?,
    ))
}

impl Placement {
    /// Adds the rotations, if at least one frame of them lies where they are said to start.
    fn with_rotations(self, rotations: Option<(usize, usize, u32)>, extent: &Extent) -> Self {
        let Some((rotations, rotations_per_frame, mut block)) = rotations else { return self };
        let frames_end =
            block_offset(self.data_block).saturating_add(self.needed(self.layout.frame_bytes()));
        // Past 32 MB a word cannot hold the block number, and writers let it wrap.
        while block_offset(block) < frames_end
            && let Some(unwrapped) =
                block.checked_add(1 << 16).filter(|&next| block_offset(next) < extent.length)
        {
            block = unwrapped;
        }
        let layout = Layout { rotations, rotations_per_frame, ..self.layout };
        let room = |from: u64, to: u64, bytes: usize| {
            to.checked_sub(from).is_some_and(|room| room >= bytes as u64)
        };
        let frame = usize::from(self.declared_frames > 0);
        let present =
            room(block_offset(self.data_block), block_offset(block), frame * layout.frame_bytes())
                && room(block_offset(block), extent.length, frame * layout.rotation_bytes());
        if present { Self { layout, rotation_block: Some(block), ..self } } else { self }
    }

    fn needed(&self, frame_bytes: usize) -> u64 {
        u64::from(self.declared_frames).saturating_mul(frame_bytes as u64)
    }

    /// The room and the size of a frame, for the data and for the rotations where they take any.
    fn sections(&self, extent: &Extent) -> impl Iterator<Item = (u64, usize)> + use<> {
        let rotations_start = self.rotation_block.map_or(extent.length, block_offset);
        let data = (
            rotations_start.saturating_sub(block_offset(self.data_block)),
            self.layout.frame_bytes(),
        );
        let rotations = (extent.length - rotations_start, self.layout.rotation_bytes());
        [data, rotations].into_iter().filter(|&(_, frame_bytes)| frame_bytes > 0)
    }

    fn fill(&self, extent: &Extent, inferred: bool) -> Fill {
        let empty = (extent.length.saturating_sub(block_offset(self.data_block)), 0);
        let (room, frame_bytes) = self.sections(extent).next().unwrap_or(empty);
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

    fn count_frames(&mut self, extent: &Extent, may_be_more: bool) {
        let whole_frames =
            self.sections(extent).map(|(room, frame_bytes)| room / frame_bytes as u64).min();
        let present = whole_frames
            .map_or(SATURATED, |frames| frames.min((u32::MAX - SATURATED).into()) as u32);
        if may_be_more && whole_frames.is_some() && present > self.declared_frames {
            (self.uncounted, self.declared_frames) = (true, present);
        }
        self.layout.frames = self.declared_frames.min(present) as usize;
        self.cut_short = present < self.declared_frames;
    }
}

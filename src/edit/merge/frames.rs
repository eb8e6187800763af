//! Interleaves the stored samples of two files for a merge. The samples are read only when the
//! merged file is read or saved.

use crate::C3d;
use crate::data::{Layout, ROTATION_FLOATS, Span};

/// How the other file's analog samples line up with our frames. A file without channels counts as
/// having one sample in each frame.
pub(super) struct Alignment {
    /// The frames that both files cover, with the times that they had before our file was cropped.
    pub(super) kept: Layout,
    /// The number of the other file's samples that come before our first frame.
    pub(super) skipped: usize,
    /// The number of the other file's samples in one of our frames.
    pub(super) per_frame: usize,
}

/// The stored bytes of some frames of one file.
struct Block {
    layout: Layout,
    first_frame: usize,
    bytes: Vec<u8>,
}

impl Block {
    fn frame(&self, index: usize) -> &[u8] {
        &self.bytes[(index - self.first_frame) * self.layout.frame_bytes()..]
    }

    fn points(&self, frame: usize) -> &[u8] {
        &self.frame(frame)[..self.layout.point_bytes()]
    }

    /// The values of all channels in one analog sample. `index` counts from the start of the file.
    fn channels(&self, index: usize) -> &[u8] {
        let Layout { channels, analog_per_frame, storage, .. } = self.layout;
        if channels == 0 {
            return &[];
        }
        let size = channels * storage.size();
        let analog = &self.frame(index / analog_per_frame)[self.layout.point_bytes()..];
        &analog[index % analog_per_frame * size..][..size]
    }
}

/// The frames of the merged file, whose layout is `new`. Each has our points and then theirs, and
/// in each analog sample our channels and then theirs.
pub(super) fn joined<'a>(
    c3d: &C3d<'a>,
    other: &C3d<'a>,
    new: Layout,
    alignment: &Alignment,
) -> Span<'a> {
    let Alignment { skipped, per_frame, .. } = *alignment;
    let our_layout = c3d.layout();
    let their_layout = other.layout();
    let our_frames = c3d.body().frames.clone();
    let their_frames = other.body().frames.clone();
    let their_per_frame = their_layout.analog_per_frame.max(1);
    Span::computed(new.frames, new.frame_bytes(), move |first, out| {
        let end = first + out.len() / new.frame_bytes();
        let their_sample = |frame: usize| skipped + frame * per_frame;
        let their_range =
            their_sample(first) / their_per_frame..their_sample(end).div_ceil(their_per_frame);
        let ours = Block {
            layout: our_layout,
            first_frame: first,
            bytes: our_frames.frames(&(first..end), our_layout.frame_bytes()).to_vec()?,
        };
        let theirs = Block {
            layout: their_layout,
            first_frame: their_range.start,
            bytes: their_frames.frames(&their_range, their_layout.frame_bytes()).to_vec()?,
        };
        let mut filled = 0;
        let mut push = |bytes: &[u8]| {
            out[filled..][..bytes.len()].copy_from_slice(bytes);
            filled += bytes.len();
        };
        for frame in first..end {
            push(ours.points(frame));
            push(theirs.points(their_sample(frame) / their_per_frame));
            for within in 0..new.analog_per_frame {
                push(ours.channels(frame * new.analog_per_frame + within));
                push(theirs.channels(their_sample(frame) + within));
            }
        }
        Ok(())
    })
}

/// The rotations of the merged file: in each sample our segments, and then theirs.
pub(super) fn joined_rotations<'a>(
    c3d: &C3d<'a>,
    other: &C3d<'a>,
    new: Layout,
    alignment: &Alignment,
) -> Span<'a> {
    const RECORD: usize = 4 * ROTATION_FLOATS;
    let side = |file: &C3d<'a>, skipped_frames: usize| {
        let layout = file.layout();
        let frames = skipped_frames..skipped_frames + new.frames;
        (layout, file.body().rotations.frames(&frames, layout.rotation_bytes()))
    };
    let sides =
        [side(c3d, 0), side(other, alignment.skipped / other.layout().analog_per_frame.max(1))];
    Span::computed(new.frames, new.rotation_bytes(), move |first, out| {
        let frames = first..first + out.len() / new.rotation_bytes();
        let mut column = 0;
        for (layout, span) in sides.iter().filter(|(layout, _)| layout.rotations > 0) {
            let stored = span.frames(&frames, layout.rotation_bytes()).to_vec()?;
            let width = layout.rotations * RECORD;
            for (row, own) in
                out.chunks_exact_mut(new.rotations * RECORD).zip(stored.chunks_exact(width))
            {
                row[column..][..width].copy_from_slice(own);
            }
            column += width;
        }
        Ok(())
    })
}

//! The loops that turn blocks of stored frames into arrays.

use super::codec::{self, GAP};
use super::{Calibration, Layout, ROTATION_FLOATS, Storage};

/// Where the points and analog samples of some frames are decoded to.
pub(super) struct Output<'a> {
    pub(super) positions: &'a mut [[f32; 3]],
    pub(super) words: &'a mut [i16],
    pub(super) analog: &'a mut [f32],
}

impl<'a> Output<'a> {
    /// Splits off the room for the first `frames` frames of `layout`.
    pub(super) fn take(&mut self, frames: usize, layout: &Layout) -> Output<'a> {
        fn front<'a, T>(all: &mut &'a mut [T], count: usize) -> &'a mut [T] {
            all.split_off_mut(..count).unwrap_or_default()
        }
        Output {
            positions: front(&mut self.positions, frames * layout.points),
            words: front(&mut self.words, frames * layout.points),
            analog: front(&mut self.analog, frames * layout.analog_values()),
        }
    }
}

/// Decodes the chosen columns of frames.
#[derive(Debug)]
pub(super) struct Decoder {
    pub(super) stored: Layout,
    pub(super) chosen: Layout,
    /// `None` stands for all, in stored order.
    points: Option<Vec<usize>>,
    channels: Option<Vec<usize>>,
    segments: Option<Vec<usize>>,
    /// One for each analog value of a frame, so that a frame is one flat loop.
    offsets: Vec<f32>,
    gains: Vec<f32>,
    unsigned: bool,
}

impl Decoder {
    pub(super) fn new(
        stored: Layout,
        calibration: &Calibration,
        [points, channels, segments]: [Option<Vec<usize>>; 3],
    ) -> Self {
        let count = |chosen: &Option<Vec<usize>>, all| chosen.as_ref().map_or(all, Vec::len);
        let chosen = Layout {
            points: count(&points, stored.points),
            channels: count(&channels, stored.channels),
            rotations: count(&segments, stored.rotations),
            ..stored
        };
        // Without a frame in the file, nothing vouches for the size of one.
        let samples = if stored.frames == 0 { 0 } else { stored.analog_per_frame };
        let tiled = |of: &dyn Fn(usize) -> f64| {
            let channel = |column| channels.as_ref().map_or(column, |chosen| chosen[column]);
            (0..chosen.channels)
                .map(|column| of(channel(column)) as f32)
                .collect::<Vec<_>>()
                .repeat(samples)
        };
        let offsets = tiled(&|channel| calibration.offsets[channel]);
        let gains = tiled(&|channel| calibration.gain(channel));
        Self {
            stored,
            chosen,
            points,
            channels,
            segments,
            offsets,
            gains,
            unsigned: calibration.unsigned,
        }
    }

    pub(super) fn frames(&self, block: &mut [u8], room: Output<'_>) {
        let Layout { processor, storage, scale, .. } = self.stored;
        codec::to_intel(processor, storage, block);
        let integer_points = |stored: &[u8], positions: &mut _, words: &mut _| {
            integer_points(stored, scale, positions, words)
        };
        match storage {
            Storage::Float => self.each_frame(block, room, float_points, f32::from_le_bytes),
            Storage::Integer if self.unsigned => {
                self.each_frame(block, room, integer_points, |word| u16::from_le_bytes(word).into())
            }
            Storage::Integer => {
                self.each_frame(block, room, integer_points, |word| i16::from_le_bytes(word).into())
            }
        }
    }

    fn each_frame<const SIZE: usize>(
        &self,
        block: &[u8],
        mut room: Output<'_>,
        decode_points: impl Fn(&[u8], &mut [[f32; 3]], &mut [i16]),
        read_analog: impl Fn([u8; SIZE]) -> f32,
    ) {
        let stored = &self.stored;
        let mut gathered = Vec::new();
        if stored.analog_values() == 0 {
            // With nothing between the frames' points, the block is one long loop.
            let points =
                gather(block, 4 * SIZE, stored.points, self.points.as_deref(), &mut gathered);
            return decode_points(points, room.positions, room.words);
        }
        for frame in block.chunks_exact(stored.frame_bytes()) {
            let (points, analog) = frame.split_at(stored.point_bytes());
            let out = room.take(1, &self.chosen);
            decode_points(
                gather(points, 4 * SIZE, stored.points, self.points.as_deref(), &mut gathered),
                out.positions,
                out.words,
            );
            self.analog(
                gather(analog, SIZE, stored.channels, self.channels.as_deref(), &mut gathered),
                out.analog,
                &read_analog,
            );
        }
    }

    #[inline]
    fn analog<const N: usize>(
        &self,
        stored: &[u8],
        out: &mut [f32],
        read: impl Fn([u8; N]) -> f32,
    ) {
        let calibration = self.offsets.iter().zip(&self.gains);
        for ((out, stored), (offset, gain)) in
            out.iter_mut().zip(stored.as_chunks().0).zip(calibration)
        {
            *out = (read(*stored) - offset) * gain;
        }
    }

    pub(super) fn rotations(
        &self,
        block: &mut [u8],
        matrices: &mut [[[f32; 4]; 4]],
        reliabilities: &mut [f32],
    ) {
        const SIZE: usize = 4 * ROTATION_FLOATS;
        codec::to_intel(self.stored.processor, Storage::Float, block);
        let mut gathered = Vec::new();
        let records =
            gather(block, SIZE, self.stored.rotations, self.segments.as_deref(), &mut gathered);
        for ((record, matrix), reliability) in
            records.as_chunks::<SIZE>().0.iter().zip(matrices).zip(reliabilities)
        {
            let float = |index: usize| f32::from_le_bytes(record.as_chunks().0[index]);
            *reliability = float(16);
            *matrix =
                std::array::from_fn(|row| std::array::from_fn(|column| float(4 * column + row)));
            if *reliability < 0.0 {
                // The last row of a pose is a constant, which other readers also leave in a gap.
                let unknown_rows = if matrix[3] == [0.0, 0.0, 0.0, 1.0] { 3 } else { 4 };
                matrix[..unknown_rows].fill([f32::NAN; 4]);
            }
        }
    }
}

/// The chosen cells, each `size` bytes, of rows that have `columns` of them.
fn gather<'a>(
    rows: &'a [u8],
    size: usize,
    columns: usize,
    chosen: Option<&[usize]>,
    into: &'a mut Vec<u8>,
) -> &'a [u8] {
    let Some(chosen) = chosen.filter(|_| columns > 0) else { return rows };
    into.clear();
    for row in rows.chunks_exact(size * columns) {
        for column in chosen.iter() {
            into.extend_from_slice(&row[column * size..][..size]);
        }
    }
    into
}

fn float_points(stored: &[u8], positions: &mut [[f32; 3]], words: &mut [i16]) {
    const UNSEEN: [[u8; 4]; 4] = [f32::NAN.to_le_bytes(); 4];
    codec::fourth_words(stored.as_chunks().0, words);
    for ((point, position), word) in
        stored.as_chunks().0.as_chunks().0.iter().zip(positions).zip(words)
    {
        // Choosing where to copy from needs no branch.
        let [x, y, z, _] = if *word == GAP { &UNSEEN } else { point };
        *position = [*x, *y, *z].map(f32::from_le_bytes);
    }
}

fn integer_points(stored: &[u8], scale: f32, positions: &mut [[f32; 3]], words: &mut [i16]) {
    for ((point, position), word) in stored.as_chunks().0.iter().zip(positions).zip(words) {
        let [x, y, z, fourth] = codec::words(point);
        let scale = if fourth < 0 { f32::NAN } else { scale };
        *word = fourth.max(GAP);
        *position = [x, y, z].map(|steps| f32::from(steps) * scale);
    }
}

//! The loops that turn blocks of stored frames into arrays.
//!
//! A stored frame holds every point, then every analog sample of that frame, each with a value for
//! every channel. Rotations are stored apart, after the last frame.

use super::codec::{self, GAP};
use super::{Calibration, Layout, ROTATION_FLOATS, Storage};

/// The parts of the output arrays that some frames are decoded into.
pub(super) struct Output<'a> {
    pub(super) positions: &'a mut [[f32; 3]],
    /// The fourth word of each point; see [`codec`].
    pub(super) words: &'a mut [i16],
    pub(super) analog: &'a mut [f32],
}

impl<'a> Output<'a> {
    /// Splits off the part for the first `frames` frames of `layout`, and keeps the rest.
    pub(super) fn split_off_front(&mut self, frames: usize, layout: &Layout) -> Output<'a> {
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

/// The indexes of the columns to decode. `None` means all of them, in stored order.
#[derive(Debug)]
pub(super) struct ColumnIndexes {
    pub(super) points: Option<Vec<usize>>,
    pub(super) channels: Option<Vec<usize>>,
    pub(super) segments: Option<Vec<usize>>,
}

/// Decodes the chosen columns of stored frames.
#[derive(Debug)]
pub(super) struct Decoder {
    /// The layout of the file.
    pub(super) stored: Layout,
    /// The layout of the output, which counts only the chosen columns.
    pub(super) chosen: Layout,
    columns: ColumnIndexes,
    /// The chosen channels' offsets and gains, repeated for each sample of a frame. A frame's
    /// analog values are then decoded in one flat loop, which vectorises.
    offsets: Vec<f32>,
    gains: Vec<f32>,
    unsigned: bool,
}

impl Decoder {
    pub(super) fn new(stored: Layout, calibration: &Calibration, columns: ColumnIndexes) -> Self {
        let chosen = Layout {
            points: columns.points.as_ref().map_or(stored.points, Vec::len),
            channels: columns.channels.as_ref().map_or(stored.channels, Vec::len),
            rotations: columns.segments.as_ref().map_or(stored.rotations, Vec::len),
            ..stored
        };
        let mut offsets = Vec::with_capacity(chosen.channels);
        let mut gains = Vec::with_capacity(chosen.channels);
        for column in 0..chosen.channels {
            let channel = columns.channels.as_ref().map_or(column, |indexes| indexes[column]);
            offsets.push(calibration.offsets[channel] as f32);
            gains.push(calibration.gain(channel) as f32);
        }
        let offsets = stored.repeat_per_sample(&offsets);
        let gains = stored.repeat_per_sample(&gains);
        Self { stored, chosen, columns, offsets, gains, unsigned: calibration.unsigned }
    }

    /// Decodes a block of whole frames. The block is left in Intel's number format.
    pub(super) fn frames(&self, block: &mut [u8], output: Output<'_>) {
        let Layout { processor, storage, scale, .. } = self.stored;
        codec::to_intel(processor, storage, block);
        let integer_points = |stored: &[u8], positions: &mut _, words: &mut _| {
            integer_points(stored, scale, positions, words)
        };
        match storage {
            Storage::Float => self.each_frame(block, output, float_points, f32::from_le_bytes),
            Storage::Integer if self.unsigned => {
                self.each_frame(block, output, integer_points, |word| {
                    u16::from_le_bytes(word).into()
                })
            }
            Storage::Integer => self
                .each_frame(block, output, integer_points, |word| i16::from_le_bytes(word).into()),
        }
    }

    /// `SIZE` is the size of one stored number: 2 bytes for an integer and 4 for a float.
    fn each_frame<const SIZE: usize>(
        &self,
        block: &[u8],
        mut output: Output<'_>,
        decode_points: impl Fn(&[u8], &mut [[f32; 3]], &mut [i16]),
        read_analog: impl Fn([u8; SIZE]) -> f32,
    ) {
        let stored = &self.stored;
        let chosen_points = self.columns.points.as_deref();
        let chosen_channels = self.columns.channels.as_deref();
        let mut buffer = Vec::new();
        if stored.analog_values() == 0 {
            // Without analog samples, the points of all frames are adjacent and take one loop.
            let points = gather(block, 4 * SIZE, stored.points, chosen_points, &mut buffer);
            return decode_points(points, output.positions, output.words);
        }
        for frame in block.chunks_exact(stored.frame_bytes()) {
            let (points, analog) = frame.split_at(stored.point_bytes());
            let out = output.split_off_front(1, &self.chosen);
            let points = gather(points, 4 * SIZE, stored.points, chosen_points, &mut buffer);
            decode_points(points, out.positions, out.words);
            let analog = gather(analog, SIZE, stored.channels, chosen_channels, &mut buffer);
            self.analog(analog, out.analog, &read_analog);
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

    /// Decodes a block of rotations. The file stores a matrix column by column, and the output is
    /// indexed by row and then column.
    pub(super) fn rotations(
        &self,
        block: &mut [u8],
        matrices: &mut [[[f32; 4]; 4]],
        reliabilities: &mut [f32],
    ) {
        const SIZE: usize = 4 * ROTATION_FLOATS;
        codec::to_intel(self.stored.processor, Storage::Float, block);
        let mut buffer = Vec::new();
        let records = gather(
            block,
            SIZE,
            self.stored.rotations,
            self.columns.segments.as_deref(),
            &mut buffer,
        );
        for ((record, matrix), reliability) in
            records.as_chunks::<SIZE>().0.iter().zip(matrices).zip(reliabilities)
        {
            let float = |index: usize| f32::from_le_bytes(record.as_chunks().0[index]);
            *reliability = float(16);
            *matrix =
                std::array::from_fn(|row| std::array::from_fn(|column| float(4 * column + row)));
            if *reliability < 0.0 {
                // A negative reliability marks a gap. The last row of a pose is always 0, 0, 0, 1,
                // so it is kept if the file has it, as other readers do.
                let unknown_rows = if matrix[3] == [0.0, 0.0, 0.0, 1.0] { 3 } else { 4 };
                matrix[..unknown_rows].fill([f32::NAN; 4]);
            }
        }
    }
}

/// Picks the `chosen` columns out of a table of bytes, in which a row has `columns` cells of `size`
/// bytes each. The cells are copied to `into`. If `chosen` is `None`, nothing is copied and `rows`
/// itself is returned.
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
    const GAP_POINT: [[u8; 4]; 4] = [f32::NAN.to_le_bytes(); 4];
    codec::fourth_words(stored.as_chunks().0, words);
    for ((point, position), word) in
        stored.as_chunks().0.as_chunks().0.iter().zip(positions).zip(words)
    {
        // Selecting between two references compiles without a branch.
        let [x, y, z, _] = if *word == GAP { &GAP_POINT } else { point };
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

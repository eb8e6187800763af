//! The files that the benchmark reads.

use std::ops::Range;
use std::path::{Path, PathBuf};

use nom_c3d::{Arrays, Builder, Processor, Storage};

pub const LARGE_FRAMES: usize = 32_000;
const POINTS: usize = 120;
const CHANNELS: usize = 32;
const SAMPLES_PER_FRAME: usize = 10;

pub fn builder() -> Builder {
    Builder::new(100.0).points((0..POINTS).map(|point| format!("M{point}"))).channels(
        100.0 * SAMPLES_PER_FRAME as f32,
        (0..CHANNELS).map(|channel| format!("A{channel}")),
    )
}

/// Positions and analog values. About one position in twenty is a gap, in runs as in real trials.
pub fn samples(frames: Range<usize>) -> (Vec<[f32; 3]>, Vec<f32>) {
    let position = |index: usize| {
        let (frame, point) = (index / POINTS, index % POINTS);
        let is_gap = (frame / 25 * 7 + point * 13).is_multiple_of(20);
        [0.0, 1.0, 2.0].map(|axis| {
            if is_gap {
                f32::NAN
            } else {
                1500.0 * (frame as f32 * 0.01 + point as f32 + axis).sin()
            }
        })
    };
    let values =
        frames.start * CHANNELS * SAMPLES_PER_FRAME..frames.end * CHANNELS * SAMPLES_PER_FRAME;
    (
        (frames.start * POINTS..frames.end * POINTS).map(position).collect(),
        values.map(|index| 5.0 * ((index % 100_000) as f32 * 0.37).sin()).collect(),
    )
}

pub fn make(folder: &Path, frames: usize, processor: Processor, storage: Storage) -> PathBuf {
    let path = folder.join(format!("{frames}-{processor}-{storage}.c3d"));
    let mut writer = builder().format(processor, storage).create(&path).unwrap();
    for first in (0..frames).step_by(1000) {
        let (positions, analog) = samples(first..frames.min(first + 1000));
        writer.append(Arrays::new().points(&positions).analog(&analog)).unwrap();
    }
    writer.finish().unwrap();
    path
}

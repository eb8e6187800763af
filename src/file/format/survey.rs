//! A first pass over a float file, which finds the range of each column. The integer scales depend
//! on these ranges, and must be known before the first frame is written.

use std::thread;

use crate::data::codec::{self, GAP, nearest};
use crate::data::{Layout, Span, threads_for};
use crate::threads::Task;
use crate::{C3d, Result};

/// If every coordinate is within this many steps of a multiple of the file's scale, the file was
/// converted from integers at that scale.
pub(super) const ON_GRID: f64 = 0.01;

/// A frame of Intel floats, with its points' fourth words.
pub(super) struct FloatFrame<'a> {
    pub(super) points: &'a [[u8; 16]],
    pub(super) words: &'a [i16],
    pub(super) analog: &'a [[u8; 4]],
}

impl FloatFrame<'_> {
    /// The points that are not gaps. The fourth float is not needed, but four floats fill a SIMD
    /// register, so keeping it is faster than dropping it.
    pub(super) fn seen(&self) -> impl Iterator<Item = [f32; 4]> {
        self.points
            .iter()
            .zip(self.words)
            .filter(|(_, word)| **word != GAP)
            .map(|(point, _)| codec::floats(point))
    }
}

/// Calls `fold` for every frame. A large file is split between two threads. Each thread folds into
/// its own clone of `start`, and the caller combines the clones that are returned.
pub(super) fn scan<S: Clone + Send>(
    layout: &Layout,
    frames: &Span<'_>,
    start: &S,
    fold: impl Fn(&mut S, FloatFrame<'_>) + Sync,
) -> Result<Vec<S>> {
    let scan_part = |part: Span<'_>, mut state: S| {
        let mut words = vec![0; layout.points];
        part.for_each_block(layout.frame_bytes(), |_, block| {
            codec::to_intel(layout.processor, layout.storage, block);
            for frame in block.chunks_exact(layout.frame_bytes()) {
                let (points, analog) = frame.split_at(layout.point_bytes());
                codec::fourth_words(points.as_chunks().0, &mut words);
                let frame = FloatFrame {
                    points: points.as_chunks().0,
                    words: &words,
                    analog: analog.as_chunks().0,
                };
                fold(&mut state, frame);
            }
            Ok(())
        })
        .map(|()| state)
    };
    if threads_for(frames.len(), None) == 1 {
        return Ok(vec![scan_part(frames.clone(), start.clone())?]);
    }
    let count = (frames.len() / layout.frame_bytes() as u64) as usize;
    let first_half = frames.frames(&(0..count / 2), layout.frame_bytes());
    let second_half = frames.frames(&(count / 2..count), layout.frame_bytes());
    let first_state = start.clone();
    thread::scope(|scope| {
        let helper = Task::start(scope, || scan_part(first_half, first_state));
        let second = scan_part(second_half, start.clone());
        Ok(vec![helper.finish()?, second?])
    })
}

/// The larger of two numbers. `f32::max` takes extra instructions to handle NaN; this takes one.
#[inline]
pub(super) fn larger<T: PartialOrd>(a: T, b: T) -> T {
    if b > a { b } else { a }
}

/// The distance from `steps` to the nearest whole number, which is its rounding error.
#[inline]
pub(super) fn off_step(steps: f64) -> f64 {
    (steps - nearest(steps)).abs()
}

/// The ranges of a float file's stored values.
///
/// `least`, `most` and `fraction` have an item for each analog value of a frame, not for each
/// channel, so that a frame is one flat loop. Item `i` belongs to channel `i % channels`.
#[derive(Clone)]
pub(super) struct Survey {
    /// For each point, the largest absolute value of each coordinate.
    reach: Vec<[f32; 4]>,
    /// The largest distance of a coordinate from a multiple of the file's scale, in steps. It is no
    /// longer updated once it has reached `ON_GRID`.
    pub(super) off_grid: f64,
    /// Which values the residual's byte has had.
    pub(super) residuals_seen: [bool; 256],
    pub(super) least: Vec<f32>,
    pub(super) most: Vec<f32>,
    /// The sum of the distances to the nearest whole number. It is 0 if every value is whole, and
    /// NaN if any is not finite.
    pub(super) fraction: Vec<f32>,
}

impl Survey {
    pub(super) fn of(c3d: &C3d<'_>, layout: &Layout) -> Result<Self> {
        let values = if layout.frames > 0 { layout.analog_values() } else { 0 };
        let start = Self {
            reach: vec![[0.0; 4]; layout.points],
            off_grid: 0.0,
            residuals_seen: [false; 256],
            least: vec![f32::MAX; values],
            most: vec![f32::MIN; values],
            fraction: vec![0.0; values],
        };
        let parts = scan(layout, &c3d.body.frames, &start, |survey, frame| {
            survey.add_frame(&frame, 1.0 / f64::from(layout.scale))
        })?;
        Ok(parts.into_iter().reduce(Self::joined).unwrap_or(start))
    }

    /// For each point, the largest absolute value of any of its coordinates.
    pub(super) fn peaks(&self) -> Vec<f32> {
        self.reach.iter().map(|&[x, y, z, _]| x.max(y).max(z)).collect()
    }

    fn add_frame(&mut self, frame: &FloatFrame<'_>, steps_per_unit: f64) {
        // Adding and subtracting this rounds a float to a whole number, as in `codec::nearest`.
        const ROUNDER: f32 = 1.5 * (1 << 23) as f32;
        for ((point, &word), reach) in frame.points.iter().zip(frame.words).zip(&mut self.reach) {
            if word != GAP {
                self.residuals_seen[usize::from(word as u8)] = true;
                let point = codec::floats(point);
                *reach = std::array::from_fn(|axis| larger(reach[axis], point[axis].abs()));
            }
        }
        if self.off_grid < ON_GRID {
            let coordinates = frame.seen().flat_map(|[x, y, z, _]| [x, y, z]);
            self.off_grid = coordinates
                .map(|coordinate| off_step(f64::from(coordinate) * steps_per_unit))
                .fold(self.off_grid, larger);
        }
        for (((&value, least), most), fraction) in
            frame.analog.iter().zip(&mut self.least).zip(&mut self.most).zip(&mut self.fraction)
        {
            let value = f32::from_le_bytes(value);
            *least = if value < *least { value } else { *least };
            *most = larger(*most, value);
            *fraction += (value - ((value + ROUNDER) - ROUNDER)).abs();
        }
    }

    /// Combines two threads' surveys. The analog lists are concatenated, which keeps item `i` with
    /// channel `i % channels`.
    fn joined(self, other: Self) -> Self {
        Self {
            reach: self
                .reach
                .iter()
                .zip(other.reach)
                .map(|(ours, theirs)| std::array::from_fn(|axis| larger(ours[axis], theirs[axis])))
                .collect(),
            off_grid: larger(self.off_grid, other.off_grid),
            residuals_seen: std::array::from_fn(|steps| {
                self.residuals_seen[steps] || other.residuals_seen[steps]
            }),
            least: [self.least, other.least].concat(),
            most: [self.most, other.most].concat(),
            fraction: [self.fraction, other.fraction].concat(),
        }
    }
}

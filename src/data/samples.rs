//! The result of a read: the decoded samples of consecutive frames.

use super::decode::Output;
use super::{Analog, Layout, Points, Rotations};

/// The points, analog samples and rotations of consecutive frames, in flat arrays.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let samples = c3d.read()?;
/// assert_eq!(samples.points().positions().len(), 200 * 7);
/// assert_eq!(samples.analog().values().len(), 1000 * 7);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Samples {
    pub(super) layout: Layout,
    pub(super) points: Points,
    pub(super) analog: Analog,
    pub(super) rotations: Rotations,
}

impl Samples {
    /// The counts, rates and frame numbers of these samples. After a [selection](super::Selection),
    /// they describe only the part that was read.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The points.
    pub fn points(&self) -> &Points {
        &self.points
    }

    /// The analog channels.
    pub fn analog(&self) -> &Analog {
        &self.analog
    }

    /// The rotations.
    pub fn rotations(&self) -> &Rotations {
        &self.rotations
    }

    /// The frame at `index`, where 0 is the first frame that was read; `None` out of range.
    pub fn frame(&self, index: usize) -> Option<Frame<'_>> {
        (index < self.layout.frames).then_some(Frame { samples: self, index })
    }

    /// The frames, in order.
    pub fn frames(&self) -> impl ExactSizeIterator<Item = Frame<'_>> {
        (0..self.layout.frames).map(|index| Frame { samples: self, index })
    }

    /// Takes out the positions, the analog values and the rotation matrices, in that order, as flat
    /// arrays. Nothing is copied.
    pub fn into_arrays(self) -> [Vec<f32>; 3] {
        let matrices = self.rotations.matrices.into_flattened().into_flattened();
        [self.points.positions.into_flattened(), self.analog.values, matrices]
    }

    /// Sizes the arrays for `layout`, reusing them where they are large enough.
    pub(super) fn prepare(&mut self, layout: Layout) {
        fn size<T: Clone>(array: &mut Vec<T>, length: usize, zero: T) {
            // `vec!` gets zeroed pages from the system, which cost nothing until the decoder fills
            // them. `resize` would write every element an extra time.
            if length > array.len() { *array = vec![zero; length] } else { array.truncate(length) }
        }
        size(&mut self.points.positions, layout.frames * layout.points, [0.0; 3]);
        size(&mut self.points.words, layout.frames * layout.points, 0);
        size(&mut self.analog.values, layout.frames * layout.analog_values(), 0.0);
        size(&mut self.rotations.matrices, layout.frames * layout.matrices(), [[0.0; 4]; 4]);
        size(&mut self.rotations.reliabilities, layout.frames * layout.matrices(), 0.0);
        self.layout = layout;
    }

    pub(super) fn output(&mut self) -> Output<'_> {
        Output {
            positions: &mut self.points.positions,
            words: &mut self.points.words,
            analog: &mut self.analog.values,
        }
    }
}

/// One frame of [`Samples`].
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// for frame in c3d.read()?.frames() {
///     println!("{} s: {:?}", frame.time(), frame.positions()[0]);
/// }
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Frame<'a> {
    samples: &'a Samples,
    index: usize,
}

impl<'a> Frame<'a> {
    /// The frame's number in the recording.
    pub fn number(&self) -> u32 {
        self.samples.layout.first_frame + self.index as u32
    }

    /// The frame's time in seconds.
    pub fn time(&self) -> f64 {
        self.samples.layout.frame_time(self.index)
    }

    /// The position of each point, NaN in a gap.
    pub fn positions(&self) -> &'a [[f32; 3]] {
        self.of_this_frame(&self.samples.points.positions, self.samples.layout.points)
    }

    /// A point's residual; see [`Points::residual`].
    pub fn residual(&self, point: usize) -> Option<f32> {
        self.samples.points.residual(self.index, point)
    }

    /// A point's cameras; see [`Points::cameras`].
    pub fn cameras(&self, point: usize) -> Option<u8> {
        self.samples.points.cameras(self.index, point)
    }

    /// The frame's analog values: every channel of its first sample, then of its second, and so on.
    pub fn analog(&self) -> &'a [f32] {
        self.of_this_frame(&self.samples.analog.values, self.samples.layout.analog_values())
    }

    /// The frame's matrices: every segment of its first sample, then of its second, and so on.
    pub fn rotations(&self) -> &'a [[[f32; 4]; 4]] {
        self.of_this_frame(&self.samples.rotations.matrices, self.samples.layout.matrices())
    }

    fn of_this_frame<T>(&self, all: &'a [T], per_frame: usize) -> &'a [T] {
        &all[self.index * per_frame..][..per_frame]
    }
}

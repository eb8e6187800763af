//! Views the flat arrays of [`Samples`] as `ndarray` arrays, without copying them.

use ndarray::{ArrayView, ArrayView2, ArrayView3, ArrayView4, Dimension, StrideShape};

use super::Samples;

impl Samples {
    /// The points' X, Y and Z, as an array of the shape `(frames, points, 3)`.
    pub fn points_array(&self) -> ArrayView3<'_, f32> {
        view((self.layout.frames, self.layout.points, 3), self.points.positions.as_flattened())
    }

    /// The analog values, as an array of the shape `(samples, channels)`. A frame can have several
    /// samples.
    pub fn analog_array(&self) -> ArrayView2<'_, f32> {
        let samples = self.layout.frames * self.layout.analog_per_frame;
        view((samples, self.layout.channels), &self.analog.values)
    }

    /// The segments' matrices, as an array of the shape `(samples, segments, 4, 4)`. The last two
    /// indexes are the row and the column.
    pub fn rotations_array(&self) -> ArrayView4<'_, f32> {
        let samples = self.layout.frames * self.layout.rotations_per_frame;
        let values = self.rotations.matrices.as_flattened().as_flattened();
        view((samples, self.layout.rotations, 4, 4), values)
    }
}

fn view<D: Dimension>(shape: impl Into<StrideShape<D>>, values: &[f32]) -> ArrayView<'_, f32, D> {
    ArrayView::from_shape(shape, values).expect("the arrays are sized from the same layout")
}

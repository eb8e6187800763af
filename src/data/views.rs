//! `ndarray` views of the flat arrays, without a copy.

use ndarray::{ArrayView, ArrayView2, ArrayView3, ArrayView4, Dimension, StrideShape};

use super::Samples;

impl Samples {
    /// The positions as `(frames, points, 3)`.
    pub fn points_array(&self) -> ArrayView3<'_, f32> {
        view((self.layout.frames, self.layout.points, 3), self.points.positions.as_flattened())
    }

    /// The analog values as `(samples, channels)`.
    pub fn analog_array(&self) -> ArrayView2<'_, f32> {
        view(
            (self.layout.frames * self.layout.analog_per_frame, self.layout.channels),
            &self.analog.values,
        )
    }

    /// The rotations as `(samples, segments, row, column)`.
    pub fn rotations_array(&self) -> ArrayView4<'_, f32> {
        let samples = self.layout.frames * self.layout.rotations_per_frame;
        view(
            (samples, self.layout.rotations, 4, 4),
            self.rotations.matrices.as_flattened().as_flattened(),
        )
    }
}

fn view<D: Dimension>(shape: impl Into<StrideShape<D>>, values: &[f32]) -> ArrayView<'_, f32, D> {
    ArrayView::from_shape(shape, values).expect("the arrays are sized from the same layout")
}

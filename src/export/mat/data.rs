//! `c3d.data`: the points, their residuals and cameras, the analog channels and the rotations.

use super::level5::Array;
use crate::data::{Layout, Samples};

const CAMERAS: usize = 7;
const RESIDUAL_OF_A_GAP: f32 = -1.0;

/// How many numbers each frame adds to [`structure`].
pub(super) fn numbers_per_frame(layout: &Layout) -> u64 {
    let per_point = 3 + 1 + CAMERAS as u64;
    per_point * layout.points as u64 + layout.analog_values() as u64 + 16 * layout.matrices() as u64
}

pub(super) fn structure<'a>(samples: &'a Samples, layout: &Layout) -> Array<'a> {
    let per_point = |rows: usize| [rows, layout.points, layout.frames];
    let points = samples.points();
    let positions = points.positions().as_flattened().iter().copied();
    let residuals = points
        .residuals()
        .map(|residual| if residual.is_nan() { RESIDUAL_OF_A_GAP } else { residual });
    let cameras =
        points.camera_masks().flat_map(|mask| (0..CAMERAS).map(move |camera| (mask >> camera) & 1));
    let meta_points = Array::structure([
        ("residuals", Array::doubles(&per_point(1), residuals)),
        ("camera_masks", Array::doubles(&per_point(CAMERAS), cameras)),
    ]);
    Array::structure([
        ("points", Array::doubles(&per_point(3), positions)),
        ("meta_points", meta_points),
        ("analogs", analogs(samples, layout)),
        ("rotations", rotations(samples, layout)),
    ])
}

/// Samples x channels.
fn analogs<'a>(samples: &'a Samples, layout: &Layout) -> Array<'a> {
    let channel = |index: usize| samples.analog().samples().map(move |sample| sample[index]);
    let dimensions = [layout.frames * layout.analog_per_frame, layout.channels];
    Array::doubles(&dimensions, (0..layout.channels).flat_map(channel))
}

/// 4 x 4 x segments x samples.
fn rotations<'a>(samples: &'a Samples, layout: &Layout) -> Array<'a> {
    let by_column =
        |matrix: &'a [[f32; 4]; 4]| (0..4).flat_map(|column| matrix.map(|row| row[column]));
    let dimensions = [4, 4, layout.rotations, layout.frames * layout.rotations_per_frame];
    Array::doubles(&dimensions, samples.rotations().matrices().iter().flat_map(by_column))
}

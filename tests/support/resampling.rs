//! Rebuilding a trial at another rate, as people do to downsample it.

use nom_c3d::{Arrays, Builder, C3d, Code, Result};

use super::meaning::Meaning;
use super::reopened;

/// Splits `values` into `frames` rows of equal length, and returns the rows at the `chosen`
/// indexes.
fn rows<T: Clone>(values: &[T], frames: usize, chosen: &[usize]) -> Vec<T> {
    let row_length = values.len() / frames;
    chosen.iter().flat_map(|row| &values[row * row_length..][..row_length]).cloned().collect()
}

/// Rebuilds the trial from every second or third frame, or from each frame twice, and changes
/// `wanted` to match. Events must keep their times. Frames may move by up to half a frame at the
/// new rate, and the builder must warn if they move by more than a tenth.
pub fn rebuild_at_another_rate(
    c3d: &mut C3d<'static>,
    wanted: &mut Meaning,
    choice: usize,
) -> Result<()> {
    let layout = c3d.layout();
    let frames = layout.frames();
    if frames < 2 || !c3d.diagnostics().is_empty() {
        return Ok(());
    }
    let (repeats, step) = [(1, 2), (1, 3), (2, 1)][choice % 3];
    let chosen: Vec<_> = (0..frames * repeats).step_by(step).map(|row| row / repeats).collect();
    let rate = layout.point_rate() * repeats as f32 / step as f32;

    let samples = c3d.read()?;
    let residuals: Vec<_> = samples.points().residuals().collect();
    let cameras: Vec<_> = samples.points().camera_masks().collect();
    let positions = rows(samples.points().positions(), frames, &chosen);
    let residuals = rows(&residuals, frames, &chosen);
    let cameras = rows(&cameras, frames, &chosen);
    let analog = rows(samples.analog().values(), frames, &chosen);
    let rotations = rows(samples.rotations().matrices(), frames, &chosen);
    let arrays = Arrays::new().points(&positions).residuals(&residuals).cameras(&cameras);
    let mut rebuilt = Builder::like(c3d)
        .rate(rate)
        .channels(rate * layout.analog_per_frame() as f32, c3d.channels())
        .rotations(rate * layout.rotations_per_frame() as f32, c3d.rotation_labels())
        .build(arrays.analog(&analog).rotations(&rotations))?;

    let frame_length = 1.0 / f64::from(rate);
    let shift = rebuilt.layout().frame_time(0) - layout.frame_time(0);
    assert!(shift.abs() <= 0.51 * frame_length, "the samples moved by {shift} s");
    let codes: Vec<_> = rebuilt.take_warnings().iter().map(|warning| warning.code()).collect();
    let is_rounded = shift.abs() > 0.1 * frame_length;
    assert!(codes.contains(&Code::StartRounded) || !is_rounded);
    assert!(codes.iter().all(|&code| code == Code::StartRounded), "{codes:?}");
    *c3d = reopened(&rebuilt);

    let start = wanted.times[0] + shift;
    wanted.times = (0..chosen.len()).map(|index| start + index as f64 * frame_length).collect();
    for point in &mut wanted.points {
        point.samples = rows(&point.samples, frames, &chosen);
    }
    for channel in &mut wanted.channels {
        channel.values = rows(&channel.values, frames, &chosen);
    }
    for (_, matrices) in &mut wanted.segments {
        *matrices = rows(matrices, frames, &chosen);
    }
    for reactions in &mut wanted.plates {
        *reactions = rows(reactions, frames, &chosen);
    }
    wanted.give_markers_a_unit();
    Ok(())
}

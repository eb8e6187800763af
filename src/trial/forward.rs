//! Which way the subject goes.

use std::collections::BTreeMap;

use super::poses::Pose;
use super::thresholds::TRAVEL;
use super::{Feet, Side, length_unit};
use crate::Result;
use crate::data::{PointInfo, Selection};
use crate::geometry::{Axis, Vector, add, horizontal, length, sub};
use crate::parameters::Parameters;
use crate::report::error;

/// The horizontal axis that the markers travel along, or else that the feet point along.
pub(crate) fn forward(
    parameters: &Parameters,
    file: Selection<'_>,
    vertical: Axis,
) -> Result<Axis> {
    let feet = Feet::by_name(&PointInfo::all(parameters, file.file_layout().points));
    let poses = Pose::sample(file, length_unit(parameters).0)?;
    let level = |vector: Vector| horizontal(vector, vertical.vector());

    let mut ends = BTreeMap::new();
    for &(index, position) in poses.iter().flat_map(|pose| &pose.0) {
        ends.entry(index).or_insert([position; 2])[1] = position;
    }
    let ways: Vec<_> = ends.values().map(|&[first, last]| level(sub(last, first))).collect();
    // Markers on the lab's furniture stay where they are.
    let travel = |least: f64| {
        let moved: Vec<_> = ways.iter().copied().filter(|&way| length(way) > least).collect();
        let sum = moved.iter().copied().fold([0.0; 3], add);
        (3 * moved.len() > ways.len() && length(sum) > 0.8 * least * moved.len() as f64)
            .then_some(sum)
    };
    let of_foot = |pose: &Pose, side: Side| {
        let first = |markers: &[usize]| markers.iter().find_map(|&index| pose.marker(index));
        Some(level(sub(first(&feet[side].toes)?, first(&feet[side].heels)?)))
    };
    let pointing = poses
        .iter()
        .flat_map(|pose| Side::BOTH.map(|side| of_foot(pose, side)))
        .flatten()
        .reduce(add);
    let way = travel(TRAVEL)
        .or(pointing)
        .or_else(|| travel(TRAVEL / 3.0))
        .filter(|&way| length(way) > 0.0);
    way.map(Axis::nearest).ok_or_else(|| {
        error!(
            NotFound,
            "the markers neither travel nor have heels and toes, so they do not show which way is \
             forward"
        )
    })
}

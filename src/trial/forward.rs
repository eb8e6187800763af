//! Infers which way the subject walks or faces.

use std::collections::BTreeMap;

use super::poses::Pose;
use super::thresholds::TRAVEL;
use super::{Feet, Side, length_unit};
use crate::Result;
use crate::data::{PointInfo, Selection};
use crate::geometry::{Axis, Vector, add, horizontal, length, sub};
use crate::parameters::Parameters;
use crate::report::error;

/// The horizontal axis along which the markers travel. If they travel little, as on a treadmill,
/// it is the axis that the feet point along. Without foot markers, a shorter travel is accepted.
pub(crate) fn forward(
    parameters: &Parameters,
    file: Selection<'_>,
    vertical: Axis,
) -> Result<Axis> {
    let feet = Feet::by_name(&PointInfo::all(parameters, file.file_layout().points));
    let poses = Pose::sample(file, length_unit(parameters).0)?;
    let displacements = displacements(&poses, vertical);
    let direction = common_travel(&displacements, TRAVEL)
        .or_else(|| heel_to_toe(&poses, &feet, vertical))
        .or_else(|| common_travel(&displacements, TRAVEL / 3.0));
    match direction {
        Some(direction) if length(direction) > 0.0 => Ok(Axis::nearest(direction)),
        _ => Err(error!(
            NotFound,
            "the markers neither travel nor have heels and toes, so they do not show which way is \
             forward"
        )),
    }
}

/// For each marker, the horizontal vector from where it is first seen to where it is last seen.
fn displacements(poses: &[Pose], vertical: Axis) -> Vec<Vector> {
    let mut first = BTreeMap::new();
    let mut last = BTreeMap::new();
    for &(index, position) in poses.iter().flat_map(|pose| &pose.markers) {
        first.entry(index).or_insert(position);
        last.insert(index, position);
    }
    first
        .keys()
        .map(|index| horizontal(sub(last[index], first[index]), vertical.vector()))
        .collect()
}

/// The sum of the displacements that are longer than `least`, if they roughly agree in direction.
/// A third of the markers is enough, because those on the lab's furniture stay where they are.
fn common_travel(displacements: &[Vector], least: f64) -> Option<Vector> {
    let long: Vec<_> = displacements.iter().copied().filter(|&one| length(one) > least).collect();
    let sum = long.iter().copied().fold([0.0; 3], add);
    let agree = length(sum) > 0.8 * least * long.len() as f64;
    (3 * long.len() > displacements.len() && agree).then_some(sum)
}

/// The sum of the horizontal vectors from heel to toe, over both feet and all poses.
fn heel_to_toe(poses: &[Pose], feet: &Feet, vertical: Axis) -> Option<Vector> {
    let of_foot = |pose: &Pose, side: Side| {
        let first_seen = |markers: &[usize]| markers.iter().find_map(|&index| pose.marker(index));
        let toe = first_seen(&feet[side].toes)?;
        let heel = first_seen(&feet[side].heels)?;
        Some(horizontal(sub(toe, heel), vertical.vector()))
    };
    poses.iter().flat_map(|pose| Side::BOTH.map(|side| of_foot(pose, side))).flatten().reduce(add)
}

//! The markers of a few frames, spread over the trial: enough to tell its size and its axes.

use std::collections::BTreeMap;

use crate::Result;
use crate::data::Selection;
use crate::geometry::{LengthUnit, Vector, length, scaled};

const MOST_POSES: usize = 40;

/// The markers that were seen in one frame, by index and in metres.
pub(super) struct Pose(pub(super) BTreeMap<usize, Vector>);

impl Pose {
    /// The frames of `file` that have any marker. `unit` is for markers that state none.
    pub(super) fn sample(file: Selection<'_>, unit: LengthUnit) -> Result<Vec<Self>> {
        let mut stream = file.without_analog().without_rotations().zeros_as_gaps().stream()?;
        let metres: Vec<_> = (stream.columns().points().info().iter())
            .map(|point| point.length_unit(unit).map(LengthUnit::metres))
            .collect();
        let layout = stream.layout();
        let mut poses = Vec::new();
        for number in layout.frame_numbers().step_by(layout.frames.div_ceil(MOST_POSES).max(1)) {
            stream.seek(number)?;
            let Some(frame) = stream.next_frame()? else { break };
            let seen = frame
                .positions()
                .iter()
                .zip(&metres)
                .enumerate()
                .filter(|(_, (position, _))| position[0].is_finite());
            let markers: BTreeMap<_, _> = seen
                .filter_map(|(index, (position, metres))| {
                    Some((index, scaled(position.map(f64::from), (*metres)?)))
                })
                .collect();
            if !markers.is_empty() {
                poses.push(Self(markers));
            }
        }
        Ok(poses)
    }

    /// The size of what the markers outline; NaN if there are too few to tell.
    pub(super) fn usual_span(poses: &[Self]) -> f64 {
        let full = poses.iter().filter(|pose| pose.0.len() >= 4);
        quantile(full.map(|pose| length([0, 1, 2].map(|axis| pose.extent(axis)))), 0.5)
    }

    pub(super) fn scale(&mut self, factor: f64) {
        for marker in self.0.values_mut() {
            *marker = scaled(*marker, factor);
        }
    }

    /// The least and the greatest coordinate on an axis, without the odd stray marker.
    pub(super) fn range(&self, axis: usize) -> [f64; 2] {
        let mut coordinates: Vec<_> = self.0.values().map(|marker| marker[axis]).collect();
        coordinates.sort_by(f64::total_cmp);
        let strays = coordinates.len() / 20;
        [coordinates[strays], coordinates[coordinates.len() - 1 - strays]]
    }

    pub(super) fn extent(&self, axis: usize) -> f64 {
        let [least, greatest] = self.range(axis);
        greatest - least
    }
}

/// The value that this share of `values` lies below; NaN if there are none.
pub(super) fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get((share * values.len() as f64) as usize).copied().unwrap_or(f64::NAN)
}

//! The markers of a few frames, spread evenly over the trial. They are enough to judge the trial's
//! size and axes without reading all of it.

use crate::Result;
use crate::data::Selection;
use crate::geometry::{LengthUnit, Vector, length, scaled};

const MOST_POSES: usize = 40;

/// The markers that were seen in one frame.
pub(super) struct Pose {
    /// Each marker's index among the points, in rising order, and its position in metres.
    pub(super) markers: Vec<(usize, Vector)>,
}

impl Pose {
    /// Reads up to [`MOST_POSES`] frames, and keeps those in which a marker was seen. `unit`
    /// applies to markers that have no unit of their own.
    pub(super) fn sample(file: Selection<'_>, unit: LengthUnit) -> Result<Vec<Self>> {
        Self::sample_up_to(MOST_POSES, file, unit)
    }

    pub(super) fn sample_up_to(
        most: usize,
        file: Selection<'_>,
        unit: LengthUnit,
    ) -> Result<Vec<Self>> {
        let mut stream = file.without_analog().without_rotations().zeros_as_gaps().stream()?;
        let metres: Vec<_> = (stream.columns().points().info().iter())
            .map(|point| point.length_unit(unit).map(LengthUnit::metres))
            .collect();
        let layout = stream.layout();
        let mut poses = Vec::new();
        for frame in (0..layout.frames).step_by(layout.frames.div_ceil(most).max(1)) {
            let mut markers = Vec::with_capacity(layout.points);
            for (index, position) in
                stream.lone_frame(frame)?.points().positions().iter().enumerate()
            {
                if let Some(metres) = metres[index]
                    && position[0].is_finite()
                {
                    markers.push((index, scaled(position.map(f64::from), metres)));
                }
            }
            if !markers.is_empty() {
                poses.push(Self { markers });
            }
        }
        Ok(poses)
    }

    /// The median, over the poses, of the diagonal of the box around the markers, in metres. Poses
    /// with fewer than four markers are skipped; NaN if that leaves none.
    pub(super) fn usual_span(poses: &[Self]) -> f64 {
        let full = poses.iter().filter(|pose| pose.markers.len() >= 4);
        quantile(full.map(|pose| length([0, 1, 2].map(|axis| pose.extent(axis)))), 0.5)
    }

    pub(super) fn marker(&self, index: usize) -> Option<Vector> {
        self.markers.iter().find(|(own, _)| *own == index).map(|&(_, marker)| marker)
    }

    pub(super) fn scale(&mut self, factor: f64) {
        for (_, marker) in &mut self.markers {
            *marker = scaled(*marker, factor);
        }
    }

    /// The least and the greatest coordinate on an axis. The outermost 5% at each end are ignored,
    /// since they may be stray markers.
    pub(super) fn range(&self, axis: usize) -> [f64; 2] {
        let mut coordinates: Vec<_> = self.markers.iter().map(|(_, marker)| marker[axis]).collect();
        let strays = coordinates.len() / 20;
        let mut ranked = |rank| *coordinates.select_nth_unstable_by(rank, f64::total_cmp).1;
        [ranked(strays), ranked(self.markers.len() - 1 - strays)]
    }

    pub(super) fn extent(&self, axis: usize) -> f64 {
        let [least, greatest] = self.range(axis);
        greatest - least
    }
}

/// The value below which the fraction `share` of the `values` lies, so 0.5 gives the median. NaN if
/// there are no values.
pub(super) fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get((share * values.len() as f64) as usize).copied().unwrap_or(f64::NAN)
}

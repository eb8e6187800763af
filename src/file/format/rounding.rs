//! What is lost when values are stored as integers.

use std::collections::HashMap;

use crate::data::PointKind;

/// The largest rounding error that needs no warning, as a fraction of the column's largest value.
pub(crate) const TOLERABLE_SHARE: f64 = 1e-3;

/// The largest differences between the values given and the values stored as integers.
///
/// When an integer file is given new values, it stays an integer file if they fit and no column's
/// error is above 0.1% of that column's largest value. A channel whose values exceed its range gets
/// a new scale. Otherwise the file becomes a float file, with the warning `now-float`, and nothing
/// is rounded.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// use nom_c3d::data::PointKind;
/// use nom_c3d::{Processor, Storage};
///
/// let rounding = c3d.convert(Processor::Intel, Storage::Integer)?;
/// assert!(rounding.of_kind(PointKind::Marker) < 0.05);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rounding {
    /// The largest error of each kind of point. A kind that was stored exactly has no entry.
    kinds: HashMap<PointKind, f32>,
    pub(crate) residuals: f32,
    pub(crate) channels: Vec<f32>,
}

impl Rounding {
    /// The largest error of any coordinate of any point. Points of different kinds have different
    /// units, so in a file with angles or powers, ask [`of_kind`](Self::of_kind).
    pub fn positions(&self) -> f32 {
        self.kinds.values().copied().fold(0.0, f32::max)
    }

    /// The largest error of the points of one kind, in their unit, such as degrees for angles. It
    /// is 0 if no such point was rounded.
    pub fn of_kind(&self, kind: PointKind) -> f32 {
        self.kinds.get(&kind).copied().unwrap_or(0.0)
    }

    /// The largest error of any residual.
    pub fn residuals(&self) -> f32 {
        self.residuals
    }

    /// The largest error of each analog channel, in its unit; empty if none was rounded.
    pub fn channels(&self) -> &[f32] {
        &self.channels
    }

    pub(crate) fn add_point_error(&mut self, kind: PointKind, error: f32) {
        if error > self.of_kind(kind) {
            self.kinds.insert(kind, error);
        }
    }
}

//! The rotations of some frames.

use super::Pick;
use super::lazy_list::LazyList;
use crate::Result;

/// The pose of each segment as a 4x4 matrix, indexed by row and then column.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let samples = c3d.read()?;
/// for label in samples.rotations().labels() {
///     println!("{label}: {} poses", samples.rotations().segment(label.as_str())?.count());
/// }
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Rotations {
    pub(super) labels: LazyList<String>,
    pub(super) matrices: Vec<[[f32; 4]; 4]>,
    pub(super) reliabilities: Vec<f32>,
}

impl Rotations {
    /// The label of each segment.
    pub fn labels(&self) -> &[String] {
        &self.labels
    }

    /// The index of a segment, or an error if there is no such segment.
    pub fn index_of(&self, segment: impl Into<Pick>) -> Result<usize> {
        segment.into().among("segment", self.labels.iter().map(String::as_str))
    }

    /// Every matrix, with NaN in gaps: all segments of the first sample, then of the second, and so
    /// on.
    pub fn matrices(&self) -> &[[[f32; 4]; 4]] {
        &self.matrices
    }

    /// The reliability stored with each matrix; a negative one marks a gap.
    pub fn reliabilities(&self) -> &[f32] {
        &self.reliabilities
    }

    /// One segment's matrix in each sample, or an error if there is no such segment.
    pub fn segment<P: Into<Pick>>(
        &self,
        segment: P,
    ) -> Result<impl ExactSizeIterator<Item = [[f32; 4]; 4]> + use<'_, P>> {
        Ok(self.matrices.iter().copied().skip(self.index_of(segment)?).step_by(self.labels.len()))
    }
}

//! The points of some frames.

use super::codec::{self, GAP, cameras_in};
use super::lazy_list::LazyList;
use super::{Pick, PointInfo, PointKind};
use crate::report::finding;
use crate::{Diagnostic, Result, text};

/// The positions of the points, with their residuals and cameras. A *gap* is a frame in which a
/// point was not seen. The `frame` and `point` arguments are indexes, counted from 0.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let samples = c3d.read()?;
/// let knee = samples.points().index_of("LKNE")?;
/// assert!(samples.points().position(0, knee).is_some());
/// assert!(samples.points().position(90, knee).is_none()); // a gap
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Points {
    pub(super) info: LazyList<PointInfo>,
    pub(super) positions: Vec<[f32; 3]>,
    /// The fourth word of each position; see [`codec`]. Residuals and cameras are
    /// unpacked only on request, which saves time and memory in a whole read.
    pub(crate) words: Vec<i16>,
    /// The size of one step of a residual.
    pub(super) scale: f32,
}

impl Points {
    /// The label, description, unit and kind of each point.
    pub fn info(&self) -> &[PointInfo] {
        &self.info
    }

    /// The index of a point, or an error if there is no such point.
    pub fn index_of(&self, point: impl Into<Pick>) -> Result<usize> {
        point.into().among("point", self.info.iter().map(PointInfo::label))
    }

    /// Every position, frame after frame, with NaN in gaps. `as_flattened` makes it `&[f32]`.
    pub fn positions(&self) -> &[[f32; 3]] {
        &self.positions
    }

    /// One point's position in each frame, with NaN in gaps, or an error if there is no such point.
    pub fn trajectory<P: Into<Pick>>(
        &self,
        point: P,
    ) -> Result<impl ExactSizeIterator<Item = [f32; 3]> + use<'_, P>> {
        Ok(self.positions.iter().copied().skip(self.index_of(point)?).step_by(self.info.len()))
    }

    /// The position; `None` in a gap or out of range.
    pub fn position(&self, frame: usize, point: usize) -> Option<[f32; 3]> {
        self.index_if_seen(frame, point).map(|index| self.positions[index])
    }

    /// The residual, which is the error of the reconstruction, in the file's unit of length; `None`
    /// in a gap or out of range. It is 0 for a computed point, and where the file does not say.
    pub fn residual(&self, frame: usize, point: usize) -> Option<f32> {
        self.index_if_seen(frame, point).map(|index| self.residual_in(self.words[index]))
    }

    /// The cameras that saw the point, camera 1 in the lowest bit; `None` in a gap or out of range.
    pub fn cameras(&self, frame: usize, point: usize) -> Option<u8> {
        self.index_if_seen(frame, point).map(|index| cameras_in(self.words[index]))
    }

    /// Every residual, in the order of [`positions`](Self::positions), with NaN in gaps.
    pub fn residuals(&self) -> impl ExactSizeIterator<Item = f32> {
        self.words.iter().map(|&word| self.residual_in(word))
    }

    /// Every camera mask, in the order of [`positions`](Self::positions), with 0 in gaps.
    pub fn camera_masks(&self) -> impl ExactSizeIterator<Item = u8> {
        self.words.iter().map(|&word| cameras_in(word))
    }

    /// The indexes in `positions` of the markers at exactly 0, 0, 0. Other kinds of point are left
    /// out, because 0 is a normal value for an angle or a force.
    fn at_origin(&self) -> impl Iterator<Item = usize> {
        // Most files have no zero at all, so test that first. `fold`, unlike `any`, has no early
        // exit to stop it vectorising.
        let has_zero =
            self.positions.as_flattened().iter().fold(false, |any, &part| any | (part == 0.0));
        let positions = if has_zero { &self.positions[..] } else { &[] };
        let zeros = positions.iter().enumerate().filter(|(_, position)| **position == [0.0; 3]);
        zeros
            .map(|(index, _)| index)
            .filter(|index| self.info[index % self.info.len()].kind() == PointKind::Marker)
    }

    /// The number of marker positions that are exactly 0, 0, 0, which some writers store for a gap;
    /// see [`Selection::zeros_as_gaps`](super::Selection::zeros_as_gaps).
    pub fn zero_positions(&self) -> usize {
        self.at_origin().count()
    }

    pub(super) fn make_zeros_gaps(&mut self) {
        let zeros: Vec<_> = self.at_origin().collect();
        for index in zeros {
            self.positions[index] = [f32::NAN; 3];
            self.words[index] = GAP;
        }
    }

    /// The index in `positions` of a point in a frame; `None` in a gap or out of range.
    fn index_if_seen(&self, frame: usize, point: usize) -> Option<usize> {
        let index = frame.checked_mul(self.info.len())?.checked_add(point)?;
        (point < self.info.len() && *self.words.get(index)? >= 0).then_some(index)
    }

    fn residual_in(&self, word: i16) -> f32 {
        if word < 0 { f32::NAN } else { codec::residual_in(word, self.scale) }
    }
}

/// The diagnostic for `count` marker positions at 0, 0, 0. A single one may be a true position, so
/// it is not reported.
pub(crate) fn zero_positions(count: usize) -> Option<Diagnostic> {
    (count > 1).then(|| {
        finding!(
            ZeroPosition,
            "{count} marker positions are exactly 0, 0, 0; they are read as seen, but are likely \
             gaps"
        )
    })
}

/// The warning that a change of the lab's unit or axes left `count` model outputs as they were.
pub(crate) fn outputs_not_converted(count: usize) -> Option<Diagnostic> {
    (count > 0).then(|| {
        finding!(
            NotConverted,
            "angles, forces and other model outputs keep their own units and axes: {}",
            text::counted(count, "point")
        )
    })
}

//! The points of some frames.

use super::codec::GAP;
use super::lazy_list::LazyList;
use super::{Pick, PointInfo, PointKind};
use crate::report::finding;
use crate::{Diagnostic, Result, text};

/// Positions, with their gaps, residuals and cameras. Frames and points are given by index.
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
    /// The stored fourth words: decoding them only on request keeps a whole read small.
    pub(crate) words: Vec<i16>,
    pub(super) scale: f32,
}

impl Points {
    /// The label, description, unit and kind of each point.
    pub fn info(&self) -> &[PointInfo] {
        &self.info
    }

    /// The index of a point.
    ///
    /// # Errors
    /// There is no such point.
    pub fn index_of(&self, point: impl Into<Pick>) -> Result<usize> {
        point.into().among("point", self.info.iter().map(PointInfo::label))
    }

    /// Every position, frame after frame, with NaN in gaps. `as_flattened` makes it `&[f32]`.
    pub fn positions(&self) -> &[[f32; 3]] {
        &self.positions
    }

    /// One point's position in each frame, with NaN in gaps.
    ///
    /// # Errors
    /// There is no such point.
    pub fn trajectory<P: Into<Pick>>(
        &self,
        point: P,
    ) -> Result<impl ExactSizeIterator<Item = [f32; 3]> + use<'_, P>> {
        Ok(self.positions.iter().copied().skip(self.index_of(point)?).step_by(self.info.len()))
    }

    /// The position; `None` in a gap or out of range.
    pub fn position(&self, frame: usize, point: usize) -> Option<[f32; 3]> {
        self.seen(frame, point).map(|index| self.positions[index])
    }

    /// The reconstruction error in the unit of length; `None` in a gap or out of range. It is 0
    /// for a computed point, and where the file does not say.
    pub fn residual(&self, frame: usize, point: usize) -> Option<f32> {
        self.seen(frame, point).map(|index| self.residual_in(self.words[index]))
    }

    /// The cameras that saw the point, camera 1 in the lowest bit; `None` in a gap or out of range.
    pub fn cameras(&self, frame: usize, point: usize) -> Option<u8> {
        self.seen(frame, point).map(|index| cameras_in(self.words[index]))
    }

    /// Every residual, in the order of [`positions`](Self::positions), with NaN in gaps.
    pub fn residuals(&self) -> impl ExactSizeIterator<Item = f32> {
        self.words.iter().map(|&word| self.residual_in(word))
    }

    /// Every camera mask, in the order of [`positions`](Self::positions), with 0 in gaps.
    pub fn camera_masks(&self) -> impl ExactSizeIterator<Item = u8> {
        self.words.iter().map(|&word| cameras_in(word))
    }

    /// The indexes of the markers at exactly the origin. An angle may well be 0.
    fn at_origin(&self) -> impl Iterator<Item = usize> {
        // `fold`, unlike `any`, has no early exit to stop it vectorising.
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

    fn seen(&self, frame: usize, point: usize) -> Option<usize> {
        let index = frame.checked_mul(self.info.len())?.checked_add(point)?;
        (point < self.info.len() && *self.words.get(index)? >= 0).then_some(index)
    }

    fn residual_in(&self, word: i16) -> f32 {
        if word < 0 { f32::NAN } else { f32::from(word & 0xff) * self.scale }
    }
}

fn cameras_in(word: i16) -> u8 {
    word.max(0).to_be_bytes()[0]
}

/// The diagnostic for `count` marker positions at the origin. One alone may be a true position.
pub(crate) fn zero_positions(count: usize) -> Option<Diagnostic> {
    (count > 1).then(|| {
        finding!(
            ZeroPosition,
            "{count} marker positions are exactly 0, 0, 0; they are read as seen, but are likely \
             gaps"
        )
    })
}

/// The warning for `count` points that are no positions, when the lab's unit or axes change.
pub(crate) fn outputs_not_converted(count: usize) -> Option<Diagnostic> {
    (count > 0).then(|| {
        finding!(
            NotConverted,
            "angles, forces and other model outputs keep their own units and axes: {}",
            text::counted(count, "point")
        )
    })
}

//! A rotation of the lab that takes axes to axes. It only moves and negates, so it is exact.

use std::ops::Sub;

use super::{Axis, cross};
use crate::Result;
use crate::report::error;

/// The old directions that become +X, +Y and +Z.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Turn([Axis; 3]);

impl Turn {
    pub(crate) const NONE: Self = Self([Axis::X, Axis::Y, Axis::Z]);

    /// `y_up` is the vertical, if that is to become +Y. `forward` is the vertical and the direction
    /// that is to become +X by a turn about it.
    pub(crate) fn new(y_up: Option<Axis>, forward: Option<(Axis, Axis)>) -> Result<Self> {
        let upright = y_up.map_or(Self::NONE, Self::y_up);
        let Some((vertical, forward)) = forward else { return Ok(upright) };
        let normal = |a: Axis, b: Axis| Axis::nearest(cross(a.vector(), b.vector()));
        let up_as = |new: Axis| {
            if upright.axis(vertical) == new {
                vertical
            } else {
                Axis::nearest(vertical.vector().map(|part| -part))
            }
        };
        match upright.axis(vertical).index_and_sign().0 {
            _ if forward.index_and_sign().0 == vertical.index_and_sign().0 => {
                Err(error!(Invalid, "{forward} is vertical, so it cannot be forward"))
            }
            0 => Err(error!(
                Invalid,
                "X is the vertical, so nothing can go forward along it; turn Y up as well"
            )),
            1 => Ok(Self([forward, up_as(Axis::Y), normal(forward, up_as(Axis::Y))])),
            _ => Ok(Self([forward, normal(up_as(Axis::Z), forward), up_as(Axis::Z)])),
        }
    }

    /// The shortest turn that takes `vertical` to +Y.
    fn y_up(vertical: Axis) -> Self {
        use Axis::{NegativeX, NegativeY, NegativeZ, X, Y, Z};
        Self(match vertical {
            X => [NegativeY, X, Z],
            Y => [X, Y, Z],
            Z => [X, Z, NegativeY],
            NegativeX => [Y, NegativeX, Z],
            NegativeY => [X, NegativeY, NegativeZ],
            NegativeZ => [X, NegativeZ, Y],
        })
    }

    #[inline]
    pub(crate) fn apply<T: Copy + Default + Sub<Output = T>>(self, vector: [T; 3]) -> [T; 3] {
        // Subtracting from 0, unlike negating, makes no -0.
        self.0.map(Axis::index_and_sign).map(|(index, is_negative)| {
            if is_negative { T::default() - vector[index] } else { vector[index] }
        })
    }

    /// What an old axis is called after the turn.
    pub(crate) fn axis(self, old: Axis) -> Axis {
        Axis::nearest(self.apply(old.vector()))
    }
}

//! A rotation of the lab in steps of 90 degrees. It only swaps and negates coordinates, so it has
//! no rounding error.

use std::ops::Sub;

use super::{Axis, cross};
use crate::Result;
use crate::report::error;

/// A rotation, stored as the three old directions that become +X, +Y and +Z.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Turn([Axis; 3]);

impl Turn {
    pub(crate) const NONE: Self = Self([Axis::X, Axis::Y, Axis::Z]);

    /// Makes the rotation that an export or a transform asks for.
    ///
    /// If `y_up` is given, it is the old vertical, and is turned to +Y. If `forward` is given, it
    /// is the old vertical and the old forward direction, and the lab is then turned about the
    /// vertical until forward is +X.
    pub(crate) fn new(y_up: Option<Axis>, forward: Option<(Axis, Axis)>) -> Result<Self> {
        let upright = y_up.map_or(Self::NONE, Self::y_up);
        let Some((vertical, forward)) = forward else { return Ok(upright) };
        if forward.index() == vertical.index() {
            return Err(error!(Invalid, "{forward} is vertical, so it cannot be forward"));
        }
        let new_vertical = upright.axis(vertical);
        // The old direction that becomes +Y or +Z. It points down if the new vertical is -Y or -Z.
        let positive = if new_vertical.is_negative() { vertical.opposite() } else { vertical };
        let normal = |a: Axis, b: Axis| Axis::nearest(cross(a.vector(), b.vector()));
        match new_vertical.index() {
            0 => Err(error!(
                Invalid,
                "X is the vertical, so nothing can go forward along it; turn Y up as well"
            )),
            1 => Ok(Self([forward, positive, normal(forward, positive)])),
            _ => Ok(Self([forward, normal(positive, forward), positive])),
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
        self.0.map(|axis| {
            let value = vector[axis.index()];
            // `-value` would turn 0.0 into -0.0, which `0.0 - value` does not.
            if axis.is_negative() { T::default() - value } else { value }
        })
    }

    /// The direction that `old` has after the turn.
    pub(crate) fn axis(self, old: Axis) -> Axis {
        Axis::nearest(self.apply(old.vector()))
    }
}

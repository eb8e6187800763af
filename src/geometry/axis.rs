//! Directions along the lab's axes.

use std::fmt;
use std::str::FromStr;

use super::vector::dot;
use crate::Error;
use crate::report::error;

/// A direction along one of the lab's axes. It parses from `z`, `+Z`, `-y` and the like.
///
/// ```
/// assert_eq!("-y".parse::<nom_c3d::Axis>()?, nom_c3d::Axis::NegativeY);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    /// +X
    X,
    /// +Y
    Y,
    /// +Z
    Z,
    /// -X
    NegativeX,
    /// -Y
    NegativeY,
    /// -Z
    NegativeZ,
}

impl Axis {
    pub(crate) const ALL: [Self; 6] =
        [Self::X, Self::Y, Self::Z, Self::NegativeX, Self::NegativeY, Self::NegativeZ];

    /// The coordinate along this axis: 0 for X or -X, 1 for Y or -Y, and 2 for Z or -Z.
    pub(crate) fn index(self) -> usize {
        self as usize % 3
    }

    pub(crate) fn is_negative(self) -> bool {
        self as usize >= 3
    }

    pub(crate) fn opposite(self) -> Self {
        Self::ALL[(self as usize + 3) % 6]
    }

    /// The unit vector in this direction.
    pub(crate) fn vector(self) -> [f64; 3] {
        let mut vector = [0.0; 3];
        vector[self.index()] = if self.is_negative() { -1.0 } else { 1.0 };
        vector
    }

    /// The direction that is closest to that of `vector`.
    pub(crate) fn nearest(vector: [f64; 3]) -> Self {
        let along = |axis: &Self| dot(axis.vector(), vector);
        Self::ALL.into_iter().max_by(|a, b| along(a).total_cmp(&along(b))).unwrap_or(Self::X)
    }
}

impl FromStr for Axis {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.trim().trim_start_matches('+').to_lowercase();
        let index = ["x", "y", "z", "-x", "-y", "-z"].iter().position(|known| *known == name);
        index
            .map(|index| Self::ALL[index])
            .ok_or_else(|| error!(Invalid, "{text:?} is no axis (x, y, z, -x, -y, -z)"))
    }
}

/// Prints as `+Z` or `-Y`, which is how `POINT:Y_SCREEN` stores it.
impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["+X", "+Y", "+Z", "-X", "-Y", "-Z"][*self as usize])
    }
}

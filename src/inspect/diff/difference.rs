//! [`Difference`], one item of the result of a comparison.

use std::fmt;

/// One way in which two files differ.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let mut other = c3d.clone();
/// other.edit().remove("SUBJECT:MASS")?;
/// assert_eq!(c3d.diff(&other, 0.0)?[0].kind(), nom_c3d::DifferenceKind::Removed);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    kind: DifferenceKind,
    place: String,
    message: String,
}

/// What a [`Difference`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DifferenceKind {
    /// The storage, the rate, the frames or the number of columns.
    Layout,
    /// A group or parameter that only the second file has.
    Added,
    /// A group or parameter that only the first file has.
    Removed,
    /// A value, shape, description or lock; or the events in the header.
    Changed,
    /// Positions, gaps, residuals, cameras, analog values or rotations.
    Samples,
}

impl Difference {
    pub(super) fn new(
        kind: DifferenceKind,
        place: impl Into<String>,
        message: impl Into<String>,
    ) -> Self {
        Self { kind, place: place.into(), message: message.into() }
    }

    /// What the difference is about.
    pub fn kind(&self) -> DifferenceKind {
        self.kind
    }

    /// The `GROUP:NAME`, or the part of the layout or the data.
    pub fn place(&self) -> &str {
        &self.place
    }

    /// How the second file differs from the first.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place, self.message)
    }
}

//! Comparing two files by what they mean.

pub(super) mod parameters;
mod samples;

use std::fmt;

use crate::data::Layout;
use crate::{C3d, Result, trial};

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

/// # Compare
impl C3d<'_> {
    /// How `other` differs from this file. Samples within `tolerance` of each other are equal.
    ///
    /// The processor, the order and IDs of records, the letter case of names, padding, numeric
    /// types and the place of the data do not count. Frames are matched by number, and columns by
    /// label where the files do not have equally many.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// let mut other = c3d.clone();
    /// other.edit().set("SUBJECT:MASS", 71.5)?;
    /// assert_eq!(c3d.diff(&other, 0.0)?[0].place(), "SUBJECT:MASS");
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// One of the files cannot be read.
    pub fn diff(&self, other: &C3d<'_>, tolerance: f32) -> Result<Vec<Difference>> {
        let facts = |layout: Layout| {
            [
                ("storage", layout.storage.to_string()),
                ("frame rate", layout.rate.to_string()),
                ("first frame", layout.first_frame.to_string()),
                ("frames", layout.frames.to_string()),
                ("points", layout.points.to_string()),
                ("analog channels", layout.channels.to_string()),
                ("analog samples a frame", layout.analog_per_frame.to_string()),
                ("rotations", layout.rotations.to_string()),
                ("rotation samples a frame", layout.rotations_per_frame.to_string()),
            ]
        };
        let changed = facts(self.layout())
            .into_iter()
            .zip(facts(other.layout()))
            .filter(|(old, new)| old != new);
        let mut found: Vec<_> = changed
            .map(|((what, old), (_, new))| {
                Difference::new(
                    DifferenceKind::Layout,
                    what,
                    format!("changed from {old} to {new}"),
                )
            })
            .collect();
        found.extend(parameters::differences(self.parameters(), other.parameters(), false));

        let events = |c3d: &C3d<'_>| {
            let times = trial::header_times(c3d.stored_header(), &c3d.layout());
            let timed = c3d.stored_header().events().zip(times);
            let mut events: Vec<_> = timed
                .map(|(event, time)| format!("{} at {} s", event.label(), time as f32))
                .collect();
            events.sort();
            events
        };
        let old = events(self);
        let new = events(other);
        if old != new {
            found.push(Difference::new(
                DifferenceKind::Changed,
                "header events",
                format!("changed from [{}] to [{}]", old.join(", "), new.join(", ")),
            ));
        }
        found.extend(samples::differences(self, other, tolerance)?);
        Ok(found)
    }
}

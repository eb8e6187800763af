//! [`Plot`], with the choices of what to draw.

use std::ops::{Bound, RangeBounds};

use crate::C3d;
use crate::export::OpenSim;
use crate::export::contact_options::ContactOptions;

/// An SVG sheet on one time axis: the events, each plate's vertical force, any curves asked for,
/// and a bar for each marker that has gaps. Below these, the plates are seen from above, with each
/// contact's foot, centre of pressure and verdict. A file without plates and markers shows its
/// channels, and one without plates its segments. Needs the `plot` feature.
///
/// The size of the sheet does not grow with the number of frames. Each of its columns shows the
/// extremes of its frames, so no peak or gap is lost, however short.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// nom_c3d::export::Plot::new(&c3d).labels(["RHEE"]).save(folder.path().join("walk.svg"))?;
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Plot<'a> {
    pub(super) c3d: &'a C3d<'a>,
    pub(super) labels: Vec<String>,
    pub(super) frames: (Bound<u32>, Bound<u32>),
    pub(super) zeros_as_gaps: bool,
    pub(super) contact_options: ContactOptions,
}

impl<'a> Plot<'a> {
    /// A sheet of the whole trial.
    pub fn new(c3d: &'a C3d<'a>) -> Self {
        Self {
            c3d,
            labels: Vec::new(),
            frames: (Bound::Unbounded, Bound::Unbounded),
            zeros_as_gaps: false,
            contact_options: ContactOptions::default(),
        }
    }

    /// Adds a panel for each of these points or analog channels. Points are searched first.
    pub fn labels(self, labels: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { labels: labels.into_iter().map(Into::into).collect(), ..self }
    }

    /// Only the frames with these numbers.
    pub fn frames(self, numbers: impl RangeBounds<u32>) -> Self {
        Self { frames: (numbers.start_bound().cloned(), numbers.end_bound().cloned()), ..self }
    }

    /// Reads markers at exactly 0, 0, 0 as gaps; see
    /// [`Selection::zeros_as_gaps`](crate::data::Selection::zeros_as_gaps).
    pub fn zeros_as_gaps(self) -> Self {
        Self { zeros_as_gaps: true, ..self }
    }

    /// Takes the feet, the plates and the options for forces from `export`, so that the sheet shows
    /// the same verdicts as that export.
    pub fn contacts_as(self, export: &OpenSim<'_>) -> Self {
        Self { contact_options: export.contact_options.clone(), ..self }
    }
}

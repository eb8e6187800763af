//! Draws a trial on one SVG sheet.
//!
//! Gathering and drawing are separate. Start with `sheet.rs`, which reduces the samples to one
//! column for each pixel of the time axis; `draw.rs` draws those. In the same way, `above.rs`
//! gathers the view from above, and `draw_above.rs` draws it.

mod above;
mod canvas;
mod draw;
mod draw_above;
mod sheet;

use std::io::Write;
use std::ops::{Bound, RangeBounds};
use std::path::Path;

use sheet::Sheet;

use super::OpenSim;
use super::contact_options::ContactOptions;
use crate::file::write_atomically;
use crate::report::error;
use crate::{C3d, Diagnostic, Result};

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
    c3d: &'a C3d<'a>,
    labels: Vec<String>,
    frames: (Bound<u32>, Bound<u32>),
    zeros_as_gaps: bool,
    contact_options: ContactOptions,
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

    /// Saves the sheet, through a temporary file as [`C3d::save`] does. Returns diagnostics, such
    /// as a warning for each plate that cannot be used.
    ///
    /// # Errors
    /// The file lacks a chosen frame, label or plate, or the sheet cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>> {
        let path = path.as_ref();
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
            return Err(
                error!(Invalid, "the sheet is SVG, so its name must end in .svg").in_file(path)
            );
        }
        write_atomically(path, |out| self.write_to(out))
    }

    /// Writes the sheet to any writer, and returns the same diagnostics as [`save`](Self::save).
    ///
    /// The file lacks a chosen frame, label or plate, or `out` fails.
    pub fn write_to(&self, mut out: impl Write) -> Result<Vec<Diagnostic>> {
        let sheet = Sheet::gather(self).map_err(|error| self.c3d.parameters().locate(error))?;
        let svg = draw::svg(&sheet)
            .map_err(|cause| error!(Invalid, "the sheet cannot be drawn: {cause}"))?;
        out.write_all(svg.as_bytes())?;
        out.flush()?;
        Ok(sheet.diagnostics)
    }
}

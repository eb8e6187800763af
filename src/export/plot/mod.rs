//! Draws a trial on one SVG sheet.
//!
//! Gathering and drawing are separate. Start with `sheet.rs`, which reduces the samples to one
//! column for each pixel of the time axis; `draw.rs` draws those. In the same way, `above.rs`
//! gathers the view from above, and `draw_above.rs` draws it. `options.rs` has [`Plot`].

mod above;
mod canvas;
mod draw;
mod draw_above;
mod options;
mod sheet;

use std::io::Write;
use std::path::Path;

pub use options::Plot;
use sheet::Sheet;

use crate::file::write_atomically;
use crate::report::error;
use crate::{Diagnostic, Result};

impl Plot<'_> {
    /// Saves the sheet, through a temporary file as [`C3d::save`](crate::C3d::save) does. Returns
    /// diagnostics, such as a warning for each plate that cannot be used.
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
    /// # Errors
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

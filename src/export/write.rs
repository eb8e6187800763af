//! Choosing the writer for a content and a format.

use std::io::Write;
use std::path::Path;

use super::table::Table;
use super::{Content, Export, Format, npy, trc_mot};
use crate::file::write_atomically;

use crate::parameters::keys;
use crate::report::error;
use crate::trial::implausible_size;
use crate::{Diagnostic, Result};

impl Export<'_> {
    /// Saves in the format of the path's extension, as atomically as
    /// [`C3d::save`](crate::C3d::save). The result says what was assumed, corrected or left out.
    ///
    /// # Errors
    /// The format cannot hold the content, the file lacks what was chosen, or the table cannot be
    /// written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>> {
        let path = path.as_ref();
        let unknown = || {
            error!(
                Invalid,
                "the name must end in .csv, .npy, .trc, .mot or .mat, to say which format to write"
            )
        };
        self.save_as(Format::of_path(path).ok_or_else(|| unknown().in_file(path))?, path)
    }

    /// As [`save`](Self::save), whatever the extension.
    ///
    /// # Errors
    /// As `save`.
    pub fn save_as(&self, format: Format, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>> {
        write_atomically(path.as_ref(), |out| self.write_to(format, out))
    }

    /// As [`save`](Self::save), to any writer.
    ///
    /// # Errors
    /// As `save`.
    pub fn write_to(&self, format: Format, mut out: impl Write) -> Result<Vec<Diagnostic>> {
        use Content::{Analog, Events, Forces, Points, Trial};
        let table = || Table::of(self, format).map_err(|error| self.c3d.parameters().locate(error));
        if self.byte_order_mark && format == Format::Csv {
            out.write_all("\u{feff}".as_bytes())?;
        }
        let mut diagnostics = match (self.content, format) {
            #[cfg(feature = "mat")]
            (Trial, Format::Mat) => super::mat::write(self, &mut out),
            #[cfg(not(feature = "mat"))]
            (Trial, Format::Mat) => Err(error!(Unsupported, "MAT needs the crate's `mat` feature")),
            (Trial, _) => Err(error!(Invalid, "a whole trial is exported only to MAT")),
            (_, Format::Mat) => {
                Err(error!(Invalid, "MAT holds only a whole trial; export `trial`"))
            }
            #[cfg(feature = "csv")]
            (Events, Format::Csv) => super::csv::events(self, &mut out).map(|()| Vec::new()),
            #[cfg(feature = "csv")]
            (_, Format::Csv) => super::csv::write(table()?, &mut out),
            #[cfg(not(feature = "csv"))]
            (_, Format::Csv) => Err(error!(Unsupported, "CSV needs the crate's `csv` feature")),
            (Events, _) => Err(error!(Invalid, "events are exported only to CSV")),
            (_, Format::Npy) => npy::write(table()?, &mut out),
            (Points, Format::Trc) => trc_mot::trc(table()?, self.c3d.path(), &mut out),
            (Analog | Forces, Format::Mot) => {
                let in_degrees = self.c3d.parameters().string(keys::ANALOG_ANGLE_UNITS) == "deg";
                trc_mot::mot(table()?, self.content, in_degrees, &mut out)
            }
            (_, Format::Trc) => Err(error!(Invalid, "TRC holds only points")),
            (_, Format::Mot) => Err(error!(Invalid, "MOT holds only forces or analog channels")),
        }?;
        out.flush()?;
        if matches!(self.content, Points | Forces | Trial) {
            let doubt = implausible_size(self.c3d.parameters(), self.c3d.select())?;
            // A whole trial has this warning already if its units or axes were changed.
            diagnostics.extend(doubt.filter(|doubt| !diagnostics.contains(doubt)));
        }
        Ok(diagnostics)
    }
}

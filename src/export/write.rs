//! Runs an export, by choosing the writer for its content and format.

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
    /// Saves the export in the format that the path's extension names. Returns warnings and notes
    /// about what was assumed, corrected or left out. As with [`C3d::save`](crate::C3d::save), a
    /// failure leaves an existing file as it was.
    ///
    /// # Errors
    /// The format cannot hold the content, the trial lacks the chosen labels or frames, or the file
    /// cannot be written.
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

    /// Like [`save`](Self::save), but writes `format` whatever the path's extension is.
    pub fn save_as(&self, format: Format, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>> {
        write_atomically(path.as_ref(), |out| self.write_to(format, out))
    }

    /// Like [`save`](Self::save), but writes `format` to any writer.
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
            let size_warning = implausible_size(self.c3d.parameters(), self.c3d.select())?;
            // If the MAT writer changed the units or axes, it has already given this warning.
            diagnostics.extend(size_warning.filter(|warning| !diagnostics.contains(warning)));
        }
        Ok(diagnostics)
    }
}

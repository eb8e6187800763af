use std::path::PathBuf;

use super::interrupt;
use nom_c3d::trial::LengthUnit;
use nom_c3d::{ErrorKind, Result};

use super::arguments::{advise, refuse_to_overwrite, require_c3d_name};
use super::terminal;

/// Make a C3D file from TRC, MOT, STO and CSV tables, lined up by time
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool export walk.c3d points -o markers.trc\n  c3dtool \
                        export walk.c3d analog -o channels.csv\n  c3dtool import markers.trc \
                        channels.csv -o both.c3d")]
pub struct Import {
    /// Markers become points, and other columns analog channels
    #[arg(required = true, value_name = "TABLE")]
    tables: Vec<PathBuf>,
    /// Rows a second, where the times and the header do not settle it
    #[arg(long, value_name = "HZ")]
    rate: Option<f64>,
    /// The unit of markers that state none; others are converted to it
    #[arg(long, value_name = "UNIT")]
    units: Option<LengthUnit>,
    /// The C3D file to write
    #[arg(short, long, value_name = "PATH")]
    output: PathBuf,
}

impl Import {
    pub fn run(self) -> Result<()> {
        let import = self
            .rate
            .into_iter()
            .fold(nom_c3d::import::Import::new(), |import, rate| import.rate(rate));
        let import = self.units.into_iter().fold(import, |import, unit| import.length_unit(unit));
        let mut c3d = import.read(&self.tables).map_err(|error| match error.message() {
            cause if cause.contains("give the rate") => {
                advise(error, ErrorKind::Ambiguous, "--rate")
            }
            cause if cause.contains("give the unit") => {
                advise(error, ErrorKind::Ambiguous, "--units")
            }
            _ => error,
        })?;
        for file in self.tables {
            refuse_to_overwrite(&file, &self.output)?;
            require_c3d_name(&self.output, &file)?;
        }
        interrupt::defer();
        c3d.save(&self.output)?;
        terminal::warn(&self.output, &c3d.take_warnings());
        Ok(())
    }
}

use std::path::PathBuf;

use nom_c3d::trial::LengthUnit;
use nom_c3d::{ErrorKind, Remedy, Result};

use super::advice::advise;
use super::arguments::{refuse_to_overwrite, require_c3d_name};
use super::interrupt;
use super::terminal;

/// Make a C3D file from TRC, MOT, STO, CSV or vendors' tables, which are lined up by time
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool export walk.c3d points -o markers.trc\n  c3dtool \
                        export walk.c3d analog -o channels.csv\n  c3dtool import markers.trc \
                        channels.csv -o both.c3d")]
pub struct Import {
    /// The tables to read. Their markers become points, and their other columns analog channels
    #[arg(required = true, value_name = "TABLE")]
    tables: Vec<PathBuf>,
    /// The number of rows per second, for a table whose times and header do not give it
    #[arg(long, value_name = "HZ")]
    rate: Option<f64>,
    /// The unit of length for markers that have none; markers in another unit are converted to it
    #[arg(long, value_name = "UNIT")]
    units: Option<LengthUnit>,
    /// The names whose X, Y and Z columns are markers, if the table does not make that clear
    #[arg(long, value_name = "A,B|none", value_delimiter = ',')]
    markers: Vec<String>,
    /// The C3D file to write
    #[arg(short, long, value_name = "PATH")]
    output: PathBuf,
}

impl Import {
    pub fn run(self) -> Result<()> {
        let mut import = nom_c3d::import::Import::new();
        if let Some(rate) = self.rate {
            import = import.rate(rate);
        }
        if let Some(unit) = self.units {
            import = import.length_unit(unit);
        }
        let imported = match &self.markers[..] {
            [] => import.read(&self.tables),
            [only] if only == "none" => import.read_with_markers(&self.tables, &self.markers[..0]),
            markers => import.read_with_markers(&self.tables, markers),
        };
        let mut c3d = imported.map_err(|error| match error.remedy() {
            Some(Remedy::Rate) => advise(error, ErrorKind::Ambiguous, "--rate"),
            Some(Remedy::LengthUnit) => advise(
                error,
                ErrorKind::Ambiguous,
                "--units; or --markers none, if it is no position",
            ),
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

use std::io::Write;
use std::path::PathBuf;

use nom_c3d::Result;
use nom_c3d::parameters::Settings;

use super::arguments::{Input, refuse_to_overwrite};

/// Write the parameters as TOML, or as a template (a C3D file without samples)
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  c3dtool dump walk.c3d SUBJECT POINT:RATE\n  c3dtool dump \
                        walk.c3d FORCE_PLATFORM -o plates.c3d")]
pub struct Dump {
    #[command(flatten)]
    input: Input,
    /// Write only these groups and parameters
    #[arg(value_name = "GROUP[:NAME]")]
    keys: Vec<String>,
    /// The file to write: a template if it ends in .c3d, and otherwise TOML [default: standard
    /// output]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
}

impl Dump {
    pub fn run(self, out: &mut impl Write) -> Result<()> {
        let c3d = self.input.open()?;
        let all = Settings::from_parameters(c3d.parameters());
        let settings = if self.keys.is_empty() { all } else { all.only(&self.keys)? };
        let Some(path) = self.output.filter(|path| path.as_os_str() != "-") else {
            return Ok(out.write_all(settings.to_toml().as_bytes())?);
        };
        refuse_to_overwrite(&self.input.file, &path)?;
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("c3d")) {
            settings.to_template(c3d.parameters().processor())?.save(&path)
        } else {
            settings.save_toml(&path)
        }
    }
}

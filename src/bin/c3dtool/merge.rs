use std::path::PathBuf;

use nom_c3d::{Error, ErrorKind, Result, Transform};

use super::advice::advise;
use super::arguments::{Input, require_c3d_name};
use super::{interrupt, terminal};

/// Join the points and channels of files that were recorded at the same time, or append their
/// frames
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  c3dtool merge walk.c3d walk.c3d --prefix B: -o pair.c3d\n  \
                        c3dtool merge walk.c3d walk.c3d --append -o twice.c3d")]
pub struct Merge {
    /// The files to join. The result has the frame rate, the unit and the other parameters of the
    /// first
    #[arg(required = true, num_args = 2.., value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Put each file's frames after those of the file before it
    #[arg(long)]
    append: bool,
    /// Put this before the labels of the second file; give it again for the third, and so on
    #[arg(long, value_name = "TEXT", conflicts_with = "append")]
    prefix: Vec<String>,
    /// The C3D file to write
    #[arg(short, long, value_name = "PATH")]
    output: PathBuf,
}

impl Merge {
    pub fn run(self) -> Result<()> {
        require_c3d_name(&self.output, &self.files[0])?;
        if self.prefix.len() >= self.files.len() {
            return Err(Error::new(
                ErrorKind::Invalid,
                "--prefix is given too often; give it once for each file after the first",
            ));
        }
        let open = |file: &PathBuf| Input { file: file.clone() }.open();
        let mut c3d = open(&self.files[0])?;
        for (index, file) in self.files[1..].iter().enumerate() {
            let mut other = open(file)?;
            if let Some(prefix) = self.prefix.get(index) {
                other.with_force(|other| other.transform(&Transform::new().add_prefix(prefix)))?;
            }
            let joined = if self.append { c3d.append(&other) } else { c3d.merge(&other) };
            joined.map_err(|error| advise(error, ErrorKind::Ambiguous, "--prefix"))?;
        }
        interrupt::defer();
        c3d.save(&self.output)?;
        terminal::warn(&self.output, &c3d.take_warnings());
        Ok(())
    }
}

use std::path::PathBuf;

use super::interrupt;
use nom_c3d::{Error, ErrorKind, Result, Transform};

use super::arguments::{Input, advise, require_c3d_name};
use super::terminal;

/// Put files side by side on their common time span, or one after another
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  c3dtool merge walk.c3d walk.c3d --prefix B: -o pair.c3d\n  \
                        c3dtool merge walk.c3d walk.c3d --append -o twice.c3d")]
pub struct Merge {
    /// The first gives the frame rate, the unit and the other parameters
    #[arg(required = true, num_args = 2.., value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Put the files one after another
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
                "there are more prefixes than files after the first",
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

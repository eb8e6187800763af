use std::io::Write;
use std::path::PathBuf;

use nom_c3d::Result;

use super::Verdict;
use super::arguments::{Input, not_negative};
use super::terminal::say;

/// Compare two files by meaning, whatever their processors, IDs and order of records
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool diff walk.c3d walk.c3d --tolerance 0.05")]
pub struct Diff {
    /// The file to compare from
    first: PathBuf,
    /// The file to compare to
    second: PathBuf,
    /// Samples that differ by no more than this, in their own units, are equal
    #[arg(long, value_parser = not_negative, default_value_t = 0.0)]
    tolerance: f64,
}

impl Diff {
    pub fn run(self, out: &mut impl Write) -> Result<Verdict> {
        let first = Input { file: self.first }.open()?;
        let second = Input { file: self.second }.open()?;
        let differences = first.diff(&second, self.tolerance as f32)?;
        for difference in differences.iter() {
            say!(out, "{difference}")?;
        }
        Ok(if differences.is_empty() { Verdict::Pass } else { Verdict::Fail })
    }
}

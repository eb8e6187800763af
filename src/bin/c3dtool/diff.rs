use std::io::Write;
use std::path::PathBuf;

use nom_c3d::Result;

use super::Verdict;
use super::arguments::{Input, not_negative};
use super::terminal::say;

/// List the differences between two files, ignoring their processors and the order of their
/// parameters
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool convert walk.c3d --processor mips -o mips.c3d\n  \
                        c3dtool diff walk.c3d mips.c3d --tolerance 0.05")]
pub struct Diff {
    /// The old file
    first: PathBuf,
    /// The new file
    second: PathBuf,
    /// Ignore differences between samples of up to this much, in their own units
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

use std::io::Write;

use nom_c3d::{C3d, Result};

use crate::arguments::{Input, Output};
use crate::terminal::say;

/// Mend every error that check finds, keeping the samples' values, and list the changes
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool repair walk.c3d -o mended.c3d")]
pub struct Repair {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

impl Repair {
    pub fn run(self, out: &mut impl Write) -> Result<()> {
        let mut c3d = C3d::open(&self.input.file)?;
        let changes = c3d.repair()?;
        c3d.save(self.output.path(&self.input))?;
        if changes.is_empty() {
            say!(out, "nothing to repair")?;
        }
        changes.iter().try_for_each(|change| Ok(say!(out, "{change}")?))
    }
}

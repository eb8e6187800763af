use std::io::Write;

use nom_c3d::Result;

use super::Verdict;
use super::many::{Many, Plan};

/// Mend the errors that check finds, without changing any sample's value, and list the changes
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  c3dtool repair walk.c3d -o mended.c3d\n  c3dtool repair \
                        walk.c3d --out-dir mended")]
pub struct Repair {
    #[command(flatten)]
    many: Many,
}

impl Repair {
    pub fn run(self, out: &mut impl Write) -> Result<Verdict> {
        self.many.run(Plan::default(), out, |c3d, job| {
            job.lines = c3d.repair()?;
            job.warnings = c3d.diagnostics();
            job.is_unchanged = job.lines.is_empty();
            if job.is_unchanged {
                job.lines.push("nothing to repair".into());
            }
            Ok(())
        })
    }
}

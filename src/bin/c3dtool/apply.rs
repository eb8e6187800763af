use std::io::Write;
use std::path::PathBuf;

use nom_c3d::Result;
use nom_c3d::parameters::Settings;

use super::arguments::Force;
use super::many::{Many, Plan};
use super::{Verdict, terminal};

/// Set parameters from a TOML file, a template or another trial
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool dump walk.c3d FORCE_PLATFORM -o lab.toml\n  c3dtool \
                        apply walk.c3d --from lab.toml --out-dir fixed")]
pub struct Apply {
    #[command(flatten)]
    many: Many,
    /// A TOML file, a parameter template or a C3D file
    #[arg(long, value_name = "SOURCE")]
    from: PathBuf,
    /// Copy only these groups and parameters, such as FORCE_PLATFORM,ANALOG:SCALE
    #[arg(long, value_name = "KEY,...", value_delimiter = ',')]
    only: Vec<String>,
    #[command(flatten)]
    force: Force,
    /// List what would change, and save nothing
    #[arg(long)]
    dry_run: bool,
}

impl Apply {
    pub fn run(self, out: &mut impl Write) -> Result<Verdict> {
        let all = Settings::open(&self.from)?;
        terminal::warn(&self.from, all.diagnostics());
        let settings = if self.only.is_empty() { all } else { all.only(&self.only)? };
        let plan = Plan { is_dry: self.dry_run, source: Some(&self.from), ..Plan::default() };
        self.many.run(plan, out, |c3d, job| {
            let before = self.dry_run.then(|| c3d.clone());
            let changed = self.force.run(c3d, |c3d| c3d.apply(&settings))?;
            job.is_unchanged = changed.is_empty();
            job.lines = match before {
                _ if changed.is_empty() => vec!["nothing to change".into()],
                Some(before) => before.diff(c3d, 0.0)?.iter().map(ToString::to_string).collect(),
                None => vec![format!("changed {}", changed.join(", "))],
            };
            Ok(())
        })
    }
}

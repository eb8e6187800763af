use std::io::Write;

use nom_c3d::{Anonymiser, Result};

use super::Verdict;
use super::many::Many;

/// Replace the subjects' names, clear dates, IDs and comments, and list the text that is left
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool anonymise walk.c3d --as S01 --out-dir public")]
pub struct Anonymise {
    #[command(flatten)]
    many: Many,
    /// The subject's new name; several subjects are numbered after it
    #[arg(long = "as", value_name = "NAME", default_value = "Subject")]
    name: String,
    /// A further word to remove wherever it stands
    #[arg(long, value_name = "TEXT")]
    also: Vec<String>,
    /// List what would change, and save nothing
    #[arg(long)]
    dry_run: bool,
}

impl Anonymise {
    pub fn run(self, out: &mut impl Write) -> Result<Verdict> {
        let how = self.also.iter().fold(Anonymiser::new().name(&self.name), Anonymiser::also);
        self.many.run(self.dry_run, out, |c3d, job| {
            let done = c3d.anonymise(&how)?;
            job.lines = done.changes().into();
            job.lines
                .extend(done.kept().iter().map(|text| format!("kept, for you to read: {text}")));
            // The library warns of the name that the file came with.
            let renamed =
                job.output.as_ref().filter(|output| output.file_name() != job.input.file_name());
            job.warnings.extend(renamed.and_then(|output| done.check_file_name(output)));
            Ok(())
        })
    }
}

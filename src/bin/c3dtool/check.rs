use std::io::Write;
use std::path::{Path, PathBuf};

use nom_c3d::{C3d, Diagnostic, Result, Severity};
use serde_json::{Value, json};

use super::parallel::in_order;
use super::search::{Found, Search};
use super::terminal::{self, Progress, counted, say};
use super::{Verdict, advice, json};

const OTHER_PLACES_SHOWN: usize = 3;

/// Report where files break the rules of the format, and what to do about it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool check --strict walk.c3d")]
pub struct Check {
    /// Files, and folders to search for .c3d files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Exit with status 1 for warnings too, not only for errors
    #[arg(long)]
    strict: bool,
    /// Print a line of JSON for each file
    #[arg(long)]
    json: bool,
    /// List every finding, instead of the first of each kind and a count of the notes
    #[arg(long, conflicts_with = "json")]
    all: bool,
}

impl Check {
    pub fn run(self, out: &mut impl Write) -> Result<Verdict> {
        let search = Search::of(&self.paths);
        search.warn_of_skipped();
        let trials: Vec<_> = search.trials().collect();
        let total = trials.len();
        let failing_severity = if self.strict { Severity::Warning } else { Severity::Error };
        let progress = Progress::new("files");
        let mut done = 0;
        let mut failed = 0;
        let mut written = Ok(());
        in_order(trials.into_iter(), 1, check, |(file, findings)| {
            let passes = findings.iter().all(|finding| finding.severity() < failing_severity);
            done += 1;
            failed += usize::from(!passes);
            if written.is_ok() {
                written = progress.suspend(|| {
                    self.report(&file, &findings, passes, out).and_then(|()| out.flush())
                });
            }
            progress.show(done, total);
        });
        drop(progress);
        written?;
        if total > 1 && !self.json {
            say!(out, "{total} files checked: {} passed, {failed} failed", total - failed)?;
        }
        Ok(if failed == 0 { Verdict::Pass } else { Verdict::Fail })
    }

    fn report(
        &self,
        file: &Path,
        findings: &[Diagnostic],
        passes: bool,
        out: &mut impl Write,
    ) -> std::io::Result<()> {
        let count =
            |severity| findings.iter().filter(|finding| finding.severity() == severity).count();
        let [errors, warnings, notes] =
            [Severity::Error, Severity::Warning, Severity::Note].map(count);
        if self.json {
            let findings: Value = findings.iter().map(json::diagnostic).collect();
            let report = json!({
                "file": file.to_string_lossy(), "ok": passes, "errors": errors,
                "warnings": warnings, "notes": notes, "findings": findings,
            });
            return json::write_line(out, &report);
        }
        match errors + warnings {
            0 => say!(out, "{}: ok", file.display())?,
            _ => say!(
                out,
                "{}: {}, {}",
                file.display(),
                counted(errors, "error"),
                counted(warnings, "warning")
            )?,
        }
        let mut groups = terminal::grouped(findings);
        groups.sort_by_key(|group| std::cmp::Reverse(group[0].severity()));
        let (summed, listed): (Vec<_>, Vec<_>) = groups
            .into_iter()
            .partition(|group| !self.all && group[0].severity() == Severity::Note);
        for group in listed {
            let code = group[0].code();
            let (shown, others) = group.split_at(if self.all { group.len() } else { 1 });
            for finding in shown.iter() {
                say!(out, "  {}[{code}] {finding}", code.severity())?;
            }
            say!(out, "      {}{}", summary_of_others(others), advice::for_code(code))?;
        }
        if !summed.is_empty() {
            let kinds: Vec<_> = summed
                .iter()
                .map(|group| format!("{} [{}]", group.len(), group[0].code()))
                .collect();
            say!(out, "  {}, which --all lists: {}", counted(notes, "note"), kinds.join(", "))?;
        }
        Ok(())
    }
}

/// The findings for one file. A file that cannot be read gets the single finding `unreadable`.
fn check(found: Found) -> (PathBuf, Vec<Diagnostic>) {
    let checked = match found.error {
        Some(error) => Err(error),
        None => C3d::open(&found.path).and_then(|c3d| c3d.check()),
    };
    (found.path, checked.unwrap_or_else(|error| vec![(&error).into()]))
}

/// Counts the findings of a code that are not printed: "And 41 more (ANALOG:LABELS). ".
fn summary_of_others(others: &[&Diagnostic]) -> String {
    let place = |finding: &&Diagnostic| {
        finding
            .place()
            .map(str::to_owned)
            .or(finding.offset().map(|offset| format!("byte {offset:#x}")))
    };
    let mut places: Vec<_> = others.iter().filter_map(place).collect();
    places.dedup();
    let more = if places.len() > OTHER_PLACES_SHOWN { ", ..." } else { "" };
    places.truncate(OTHER_PLACES_SHOWN);
    if others.is_empty() {
        String::new()
    } else {
        format!("And {} more ({}{more}). ", others.len(), places.join(", "))
    }
}

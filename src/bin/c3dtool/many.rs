//! Runs one change or export on many files and folders. The files are processed in parallel, and
//! reported in order.

use std::io::Write;
use std::path::{Path, PathBuf};

use nom_c3d::{C3d, Diagnostic, Error, Result};

use super::arguments::require_c3d_name;
use super::claims::ClaimedPaths;
use super::parallel::{SAVING_THREADS, in_order};
use super::search::{Found, Search};
use super::terminal::{self, Progress, counted, say};
use super::{Verdict, interrupt};

#[derive(clap::Args)]
pub struct Many {
    /// Files, and folders to search for .c3d files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Save the result to PATH, if there is only one file
    #[arg(short, long, value_name = "PATH", group = "where")]
    output: Option<PathBuf>,
    /// Replace each file with its result
    #[arg(long, group = "where")]
    in_place: bool,
    /// Save the results in FOLDER, under the same names and subfolders
    #[arg(long, value_name = "FOLDER", group = "where")]
    pub out_dir: Option<PathBuf>,
}

/// The options that a command gives to [`Many::run`], besides the change itself.
#[derive(Clone, Copy, Default)]
pub struct Plan<'a> {
    /// True for `--dry-run`, which saves nothing.
    pub is_dry: bool,
    /// A further file that the command reads, and that no result may replace.
    pub source: Option<&'a Path>,
    /// Gives a result's path under `--out-dir`.
    pub rename: Option<&'a dyn Fn(&Found) -> PathBuf>,
    /// Gives lines to print after those of the files.
    pub summary: Option<&'a dyn Fn() -> Vec<String>>,
}

/// The work on one file: its paths, and what is to be reported about it.
#[derive(Default)]
pub struct Job {
    pub input: PathBuf,
    pub output: PathBuf,
    /// The lines to print on standard output.
    pub lines: Vec<String>,
    /// The notes to print on standard error, before the warnings.
    pub notes: Vec<String>,
    pub warnings: Vec<Diagnostic>,
    /// Set by the command if it changed nothing. With `--in-place`, the file is then not saved.
    pub is_unchanged: bool,
    /// True if the result replaces a file that was already in `--out-dir`.
    replaces_another: bool,
    error: Option<Error>,
}

impl Many {
    pub fn search(&self) -> Search<'_> {
        Search { paths: &self.paths, out_dir: self.out_dir.as_deref() }
    }

    pub fn is_one_file(&self) -> bool {
        is_one_file(&self.paths)
    }

    /// Exits with a usage error, unless the options say where every result is to be saved.
    pub fn require_destination(&self, is_dry: bool) {
        let cause = match &self.output {
            Some(_) if !self.is_one_file() => {
                "-o takes the result of one file; give --out-dir or --in-place for several\n"
            }
            None if !(self.in_place || self.out_dir.is_some() || is_dry) => {
                "say where the results go: --in-place, --out-dir FOLDER or -o PATH\n"
            }
            _ => return,
        };
        clap::Error::raw(clap::error::ErrorKind::MissingRequiredArgument, cause).exit()
    }

    /// Opens each trial, calls `change` on it, saves it and reports it.
    pub fn run(
        &self,
        plan: Plan<'_>,
        out: &mut impl Write,
        change: impl Fn(&mut C3d<'static>, &mut Job) -> Result<()> + Sync,
    ) -> Result<Verdict> {
        self.require_destination(plan.is_dry);
        let passed_over = self.search().warn_of_skipped();
        let mut claims = ClaimedPaths::of(self.search(), plan.source);
        let batch = Batch { total: claims.trials, passed_over, is_one_file: self.is_one_file() };
        let jobs = self.search().trials().filter_map(|found| self.job(found, plan, &mut claims));

        let is_dry = plan.is_dry;
        batch.run(jobs, plan, out, |job| self.rewrite(job, is_dry, &change))
    }

    /// Makes the job for one trial. Returns `None` for the second mention of a file that is changed
    /// in place, so that the change is not made twice.
    fn job(&self, found: Found, plan: Plan<'_>, claims: &mut ClaimedPaths) -> Option<Job> {
        let renamed = plan.rename.map(|rename| rename(&found));
        let Found { path: input, within, mut error } = found;
        let output = match (&self.output, &self.out_dir) {
            (Some(output), _) => output.clone(),
            (None, Some(folder)) => folder.join(renamed.unwrap_or(within)),
            (None, None) => input.clone(),
        };
        if error.is_none() {
            if self.out_dir.is_some() {
                error = claims.claim(&input, &output).err();
            } else if !claims.add_output(&output) {
                return None;
            }
        }
        Some(Job { input, output, error, ..Job::default() })
    }

    fn rewrite(
        &self,
        job: &mut Job,
        is_dry: bool,
        change: impl Fn(&mut C3d<'static>, &mut Job) -> Result<()>,
    ) -> Result<()> {
        if !is_dry {
            require_c3d_name(&job.output, &job.input)?;
        }
        let mut c3d = C3d::open(&job.input)?;
        job.warnings = c3d.diagnostics();
        change(&mut c3d, job)?;
        let was_there = self.out_dir.is_some() && job.output.exists();
        if !(is_dry || job.is_unchanged && self.in_place) {
            if let Some(folder) = job.output.parent().filter(|_| self.out_dir.is_some()) {
                std::fs::create_dir_all(folder)
                    .map_err(|error| Error::from(error).in_file(folder))?;
            }
            c3d.save(&job.output)?;
        }
        job.replaces_another = was_there;
        job.warnings.extend(c3d.take_warnings());
        Ok(())
    }
}

fn is_one_file(paths: &[PathBuf]) -> bool {
    matches!(paths, [only] if !only.is_dir())
}

/// Runs `export` for each trial in `paths`, for a command that writes its own files, such as
/// `opensim`. A job's `output` is the first of those files. For `study/ann/walk.c3d`, found in
/// `study`, it is `folder/ann/walk.extension`.
pub fn export_each(
    paths: &[PathBuf],
    folder: &Path,
    extension: &str,
    out: &mut impl Write,
    export: impl Fn(&mut Job) -> Result<()> + Sync,
) -> Result<Verdict> {
    let search = Search::of(paths);
    let passed_over = search.warn_of_skipped();
    let mut claims = ClaimedPaths::of(search, None);
    let batch = Batch { total: claims.trials, passed_over, is_one_file: is_one_file(paths) };
    let jobs = search.trials().map(|Found { path: input, within, error }| {
        let output = folder.join(within.with_extension(extension));
        let error = error.or_else(|| claims.claim(&input, &output).err());
        Job { input, output, error, ..Job::default() }
    });
    batch.run(jobs, Plan::default(), out, export)
}

/// The counts from the search for trials, which the progress bar and the summary need.
struct Batch {
    total: usize,
    passed_over: usize,
    is_one_file: bool,
}

impl Batch {
    /// Does the `task` of each job that has no error yet, and reports all jobs in order.
    fn run(
        self,
        jobs: impl Iterator<Item = Job>,
        plan: Plan<'_>,
        out: &mut impl Write,
        task: impl Fn(&mut Job) -> Result<()> + Sync,
    ) -> Result<Verdict> {
        let mut tally = Tally { total: self.total, ..Tally::default() };
        interrupt::defer();
        let work = |mut job: Job| {
            if interrupt::status().is_some() {
                return None;
            } else if job.error.is_none() {
                job.error = task(&mut job).err();
            }
            Some(job)
        };
        let progress = Progress::new("files");
        let mut written = Ok(());
        in_order(jobs.take_while(|_| interrupt::status().is_none()), SAVING_THREADS, work, |job| {
            let Some(job) = job else { return };
            tally.add(&job);
            // If printing fails, go on with the other files, so that the study is not left half
            // changed.
            if let Err(error) = progress.suspend(|| job.report(self.is_one_file, plan, out)) {
                written = Err(error);
            }
            progress.show(tally.done + tally.failed, tally.total);
        });
        drop(progress);
        written?;
        for line in plan.summary.map(|lines| lines()).unwrap_or_default() {
            say!(out, "{line}")?;
        }
        if self.passed_over > 0 {
            say!(out, "{} passed over, as the warnings say", self.passed_over)?;
        }
        if !self.is_one_file || interrupt::status().is_some() {
            say!(out, "{}", tally.line(plan.is_dry))?;
        }
        Ok(if tally.failed == 0 { Verdict::Pass } else { Verdict::Fail })
    }
}

#[derive(Default)]
struct Tally {
    total: usize,
    done: usize,
    failed: usize,
}

impl Tally {
    fn add(&mut self, job: &Job) {
        if job.error.is_some() { self.failed += 1 } else { self.done += 1 }
    }

    fn line(&self, is_dry: bool) -> String {
        let Self { total, done, failed } = *self;
        let not_begun =
            if interrupt::status().is_some() { total.saturating_sub(done + failed) } else { 0 };
        let verb = if is_dry { "would be done" } else { "done" };
        let files = counted(done + failed + not_begun, "file");
        let mut line = format!("{files}: {done} {verb}, {failed} failed");
        if not_begun > 0 {
            line += &format!(", {not_begun} left as they were");
        }
        line
    }
}

impl Job {
    fn report(
        mut self,
        is_one_file: bool,
        plan: Plan<'_>,
        out: &mut impl Write,
    ) -> std::io::Result<()> {
        let input = self.input.display();
        for text in &self.notes {
            terminal::note("note", format_args!("{input}: {text}"));
        }
        terminal::warn(&self.input, &self.warnings);
        if let Some(error) = self.error {
            terminal::note("error", error.in_file(&self.input));
            return Ok(());
        }
        if self.replaces_another {
            let fate = if plan.is_dry { "would be" } else { "was" };
            terminal::note(
                "warning",
                format_args!(
                    "{input}: {} was there already, and {fate} replaced",
                    self.output.display()
                ),
            );
        }
        if plan.rename.is_some() {
            self.lines.push(format!("becomes {}", self.output.display()));
        } else if self.lines.is_empty() && !is_one_file {
            self.lines.push(if plan.is_dry { "would be done" } else { "done" }.into());
        }
        let prefix = if is_one_file { String::new() } else { format!("{input}: ") };
        for line in &self.lines {
            say!(out, "{prefix}{line}")?;
        }
        out.flush()
    }
}

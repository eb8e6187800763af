//! Running one change or export over files and folders: in parallel, reported in order.

use std::io::Write;
use std::path::{Path, PathBuf};

use nom_c3d::{C3d, Diagnostic, Error, Result};

use super::arguments::require_c3d_name;
use super::parallel::{SAVING_THREADS, in_order};
use super::places::Places;
use super::search::{Found, Search};
use super::terminal::{self, Progress, say};
use super::{Verdict, interrupt};

#[derive(clap::Args)]
pub struct Many {
    /// Files, and folders to search for .c3d files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Save the result of one file to PATH
    #[arg(short, long, value_name = "PATH", group = "where")]
    output: Option<PathBuf>,
    /// Replace each file with its result
    #[arg(long, group = "where")]
    in_place: bool,
    /// Save the results in FOLDER, with their subfolders
    #[arg(long, value_name = "FOLDER", group = "where")]
    pub out_dir: Option<PathBuf>,
}

/// What a command asks of a run, beside the change itself.
#[derive(Clone, Copy, Default)]
pub struct Plan<'a> {
    pub is_dry: bool,
    /// A further file that the command reads, and that no result may replace.
    pub source: Option<&'a Path>,
    /// Gives a result's path under `--out-dir`.
    pub rename: Option<&'a dyn Fn(&Found) -> PathBuf>,
    /// Gives lines to print after those of the files.
    pub summary: Option<&'a dyn Fn() -> Vec<String>>,
}

/// One file on its way through a change.
#[derive(Default)]
pub struct Job {
    pub input: PathBuf,
    pub output: PathBuf,
    /// For standard output.
    pub lines: Vec<String>,
    /// For standard error, before the warnings.
    pub notes: Vec<String>,
    pub warnings: Vec<Diagnostic>,
    /// A file that is to stay in place need not be saved if this is true.
    pub is_unchanged: bool,
    /// The output was there before, and is not the input.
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

    /// Ends the program as for any wrong usage, if the results have no place.
    pub fn require_a_place(&self, is_dry: bool) {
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

    pub fn run(
        &self,
        plan: Plan<'_>,
        out: &mut impl Write,
        change: impl Fn(&mut C3d<'static>, &mut Job) -> Result<()> + Sync,
    ) -> Result<Verdict> {
        self.require_a_place(plan.is_dry);
        let passed_over = self.search().warn_of_the_rest();
        let mut places = Places::of(self.search(), plan.source);
        let batch = Batch { total: places.trials, passed_over, is_one_file: self.is_one_file() };
        let jobs = self.search().trials().filter_map(|found| self.job(found, plan, &mut places));

        let is_dry = plan.is_dry;
        batch.run(jobs, plan, out, |job| self.rewrite(job, is_dry, &change))
    }

    /// `None` for a file that was given twice to be changed in place.
    fn job(&self, found: Found, plan: Plan<'_>, places: &mut Places) -> Option<Job> {
        let renamed = plan.rename.map(|rename| rename(&found));
        let Found { path: input, within, mut error } = found;
        let output = match (&self.output, &self.out_dir) {
            (Some(output), _) => output.clone(),
            (None, Some(folder)) => folder.join(renamed.unwrap_or(within)),
            (None, None) => input.clone(),
        };
        if error.is_none() {
            if self.out_dir.is_some() {
                error = places.claim(&input, &output).err();
            } else if !places.add_output(&output) {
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

/// Runs an `export` that writes files of its own for each trial in `paths`. A job's output is the
/// first of those files: it lies in `folder`, mirrors the subfolders, and has this `extension`.
pub fn export_each(
    paths: &[PathBuf],
    folder: &Path,
    extension: &str,
    out: &mut impl Write,
    export: impl Fn(&mut Job) -> Result<()> + Sync,
) -> Result<Verdict> {
    let search = Search::of(paths);
    let passed_over = search.warn_of_the_rest();
    let mut places = Places::of(search, None);
    let batch = Batch { total: places.trials, passed_over, is_one_file: is_one_file(paths) };
    let jobs = search.trials().map(|Found { path: input, within, error }| {
        let output = folder.join(within.with_extension(extension));
        let error = error.or_else(|| places.claim(&input, &output).err());
        Job { input, output, error, ..Job::default() }
    });
    batch.run(jobs, Plan::default(), out, export)
}

/// What the search of a run's paths found.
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
            // A failure to print must not leave a study half changed.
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
        let mut line =
            format!("{} files: {done} {verb}, {failed} failed", done + failed + not_begun);
        if not_begun > 0 {
            line += &format!(", {not_begun} left as they were");
        }

        line
    }
}

impl Job {
    fn report(
        mut self,
        is_alone: bool,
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
        } else if self.lines.is_empty() && !is_alone {
            self.lines.push(if plan.is_dry { "would be done" } else { "done" }.into());
        }
        let prefix = if is_alone { String::new() } else { format!("{input}: ") };
        for line in &self.lines {
            say!(out, "{prefix}{line}")?;
        }
        out.flush()
    }
}

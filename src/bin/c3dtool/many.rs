//! Running one change over files and folders: in parallel, reported in order.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::io::Write;
use std::path::{Path, PathBuf};

use nom_c3d::{C3d, Diagnostic, Error, ErrorKind, Result};

use super::arguments::require_c3d_name;
use super::parallel::{SAVING_THREADS, in_order};
use super::search::{Found, Search, resolved};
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
        matches!(&self.paths[..], [only] if !only.is_dir())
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
        let mut tally = Tally { total: places.trials, ..Tally::default() };
        let jobs = self.search().trials().filter_map(|found| self.job(found, plan, &mut places));

        interrupt::defer();
        let is_dry = plan.is_dry;
        let work = |mut job: Job| {
            if interrupt::status().is_some() {
                return None;
            } else if job.error.is_none() {
                job.error = self.rewrite(&mut job, is_dry, &change).err();
            }
            Some(job)
        };
        let progress = Progress::new("files");
        let mut written = Ok(());
        in_order(jobs.take_while(|_| interrupt::status().is_none()), SAVING_THREADS, work, |job| {
            let Some(job) = job else { return };
            tally.add(&job);
            // A failure to print must not leave a study half changed.
            if let Err(error) = progress.suspend(|| job.report(self.is_one_file(), plan, out)) {
                written = Err(error);
            }
            progress.show(tally.done + tally.failed, tally.total);
        });
        drop(progress);
        written?;
        for line in plan.summary.map(|lines| lines()).unwrap_or_default() {
            say!(out, "{line}")?;
        }
        if passed_over > 0 {
            say!(out, "{passed_over} passed over, as the warnings say")?;
        }
        if !self.is_one_file() || interrupt::status().is_some() {
            say!(out, "{}", tally.line(plan.is_dry))?;
        }
        Ok(if tally.failed == 0 { Verdict::Pass } else { Verdict::Fail })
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
            let target = places.identity(&output);
            let is_first = places.outputs.insert(target);
            if self.out_dir.is_some() {
                error = places.clash(&input, &output, target, is_first);
            } else if !is_first {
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

/// The files that a run reads and writes. Only a hash of each path is kept.
struct Places {
    hasher: RandomState,
    trials: usize,
    inputs: HashSet<u64>,
    outputs: HashSet<u64>,
}

impl Places {
    fn of(search: Search<'_>, source: Option<&Path>) -> Self {
        let mut places = Self {
            hasher: RandomState::new(),
            trials: 0,
            inputs: HashSet::new(),
            outputs: HashSet::new(),
        };
        places.inputs = search.trials().map(|found| places.identity(&found.path)).collect();
        places.trials = places.inputs.len();
        if let Some(source) = source {
            places.inputs.insert(places.identity(source));
        }
        places
    }

    fn identity(&self, path: &Path) -> u64 {
        self.hasher.hash_one(resolved(path))
    }

    /// Why `input` must not be saved as `output`, whose identity is `target`.
    fn clash(&self, input: &Path, output: &Path, target: u64, is_first: bool) -> Option<Error> {
        let what = if is_first && !self.inputs.contains(&target) {
            return None;
        } else if target == self.identity(input) {
            "which is the file itself; give --in-place to replace it, or another --out-dir"
        } else {
            "which belongs to another file of this run"
        };
        Some(Error::new(ErrorKind::Invalid, format!("would land on {}, {what}", output.display())))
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

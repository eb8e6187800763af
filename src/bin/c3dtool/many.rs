//! Running one change over files and folders: in parallel, reported in order.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::io::Write;
use std::path::{Path, PathBuf};

use nom_c3d::{C3d, Diagnostic, Error, ErrorKind, Result};
use rayon::prelude::*;
use walkdir::WalkDir;

use super::Verdict;
use super::arguments::require_c3d_name;
use super::terminal::{self, Progress, say};

/// Files are done this many at a time, so that reports come early and memory stays small.
pub const BATCH: usize = 64;
/// Saving mostly waits for the disk, so more threads than cores pay.
const LEAST_THREADS: usize = 8;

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
    out_dir: Option<PathBuf>,
}

/// One file on its way through a change.
pub struct Job {
    pub input: PathBuf,
    /// `None` in a dry run.
    pub output: Option<PathBuf>,
    /// For standard output.
    pub lines: Vec<String>,
    /// For standard error, before the warnings.
    pub notes: Vec<String>,
    pub warnings: Vec<Diagnostic>,
    /// A file that is to stay in place need not be saved if this is false.
    pub is_changed: bool,
}

/// Each file at or below `path`, or the reason that a folder gives none.
pub fn files_in(
    path: &Path,
    skipped: Option<&Path>,
) -> impl Iterator<Item = (PathBuf, Option<Error>)> + use<> {
    let (root, skipped) = (path.to_owned(), skipped.and_then(|folder| folder.canonicalize().ok()));
    let is_skipped = move |entry: &walkdir::DirEntry| {
        entry.depth() > 0
            && entry.file_type().is_dir()
            && skipped.is_some()
            && entry.path().canonicalize().ok() == skipped
    };
    let is_c3d = |file: &Path| {
        file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("c3d"))
            && !file.is_dir()
    };
    let walk = path.is_dir().then(|| {
        WalkDir::new(path)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(move |entry| !is_skipped(entry))
    });
    let mut found = walk
        .into_iter()
        .flatten()
        .filter_map(move |entry| match entry {
            Ok(entry) => is_c3d(entry.path()).then(|| (entry.into_path(), None)),
            Err(error) => Some((
                error.path().unwrap_or(&root).into(),
                Some(std::io::Error::from(error).into()),
            )),
        })
        .peekable();
    let is_empty = || Error::new(ErrorKind::NotFound, "the folder holds no .c3d files");
    found
        .peek()
        .is_none()
        .then(|| (path.to_owned(), path.is_dir().then(is_empty)))
        .into_iter()
        .chain(found)
}

/// The same for every way to spell a path, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let by_parent = || {
        Some(
            resolved(
                path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new(".")),
            )
            .join(path.file_name()?),
        )
    };
    let path = path.canonicalize().ok().or_else(by_parent).unwrap_or_else(|| path.into());
    if cfg!(any(windows, target_os = "macos")) {
        path.to_string_lossy().to_lowercase().into()
    } else {
        path
    }
}

impl Many {
    pub fn run(
        &self,
        dry_run: bool,
        out: &mut impl Write,
        change: impl Fn(&mut C3d<'static>, &mut Job) -> Result<()> + Sync,
    ) -> Result<Verdict> {
        let is_one = matches!(&self.paths[..], [only] if !only.is_dir());
        self.require_a_place(dry_run, is_one);
        let work = |(mut job, refusal): (Job, Option<Error>)| {
            let outcome = refusal
                .map_or_else(|| self.rewrite(&mut job, &change), Err)
                .map_err(|error| error.in_file(&job.input));
            (job, outcome)
        };
        let (total, jobs) = self.jobs(dry_run);
        let mut jobs = jobs.peekable();
        let threads =
            std::thread::available_parallelism().map_or(1, usize::from).max(LEAST_THREADS);
        let pool = (total > 1)
            .then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok())
            .flatten();
        let (progress, mut done, mut failed) = (Progress::new("files"), 0, 0);
        while jobs.peek().is_some() {
            let batch: Vec<_> = jobs.by_ref().take(BATCH).collect();
            let reports: Vec<_> = match &pool {
                Some(pool) => {
                    pool.install(|| batch.into_par_iter().with_max_len(1).map(work).collect())
                }
                None => batch.into_iter().map(work).collect(),
            };
            for (job, outcome) in reports {
                (done, failed) = (done + 1, failed + usize::from(outcome.is_err()));
                // A closed pipe must not leave a study half changed.
                let _ = progress.suspend(|| job.report(outcome, is_one, out));
            }
            progress.show(done, total);
        }
        drop(progress);
        if !is_one {
            let verb = if dry_run { "would be done" } else { "done" };
            let _ = say!(out, "{done} files: {} {verb}, {failed} failed", done - failed);
        }
        Ok(if failed == 0 { Verdict::Pass } else { Verdict::Fail })
    }

    fn require_a_place(&self, dry_run: bool, is_one: bool) {
        let cause = match (&self.output, self.in_place || self.out_dir.is_some() || dry_run) {
            (Some(_), _) if !is_one => {
                "-o takes the result of one file; give --out-dir or --in-place for several\n"
            }
            (None, false) => "say where the results go: --in-place, --out-dir FOLDER or -o PATH\n",
            _ => return,
        };
        clap::Error::raw(clap::error::ErrorKind::MissingRequiredArgument, cause).exit()
    }

    /// The number of files, and each with the reason that it cannot be done, if there is one.
    fn jobs(&self, dry_run: bool) -> (usize, impl Iterator<Item = (Job, Option<Error>)>) {
        let files = || {
            self.paths.iter().flat_map(|root| {
                files_in(root, self.out_dir.as_deref()).map(move |file| (root, file))
            })
        };
        // Only a hash of each path is kept.
        let hasher = RandomState::new();
        let identity = move |path: &Path| hasher.hash_one(resolved(path));
        let inputs: HashSet<_> = files().map(|(_, (file, _))| identity(&file)).collect();
        let (total, mut outputs) = (inputs.len(), HashSet::new());
        let jobs = files().filter_map(move |(root, (input, error))| {
            let within = input
                .strip_prefix(root)
                .ok()
                .filter(|_| root.is_dir())
                .or(input.file_name().map(Path::new))
                .unwrap_or(&input);
            let output = self
                .output
                .clone()
                .or(self.out_dir.as_ref().map(|folder| folder.join(within)))
                .unwrap_or(input.clone());
            let (own, target) = (identity(&input), identity(&output));
            let is_taken = error.is_none()
                && (!outputs.insert(target) || target != own && inputs.contains(&target));
            if is_taken && target == own && self.out_dir.is_none() {
                return None;
            }
            let clash = is_taken.then(|| {
                Error::new(
                    ErrorKind::Invalid,
                    format!(
                        "would land on {}, which belongs to another file of this run",
                        output.display()
                    ),
                )
            });
            let output = (!dry_run).then_some(output);
            Some((
                Job {
                    input,
                    output,
                    lines: Vec::new(),
                    notes: Vec::new(),
                    warnings: Vec::new(),
                    is_changed: true,
                },
                error.or(clash),
            ))
        });
        (total, jobs)
    }

    fn rewrite(
        &self,
        job: &mut Job,
        change: impl Fn(&mut C3d<'static>, &mut Job) -> Result<()>,
    ) -> Result<()> {
        job.output.iter().try_for_each(|output| require_c3d_name(output, &job.input))?;
        let mut c3d = C3d::open(&job.input)?;
        job.warnings = c3d.diagnostics();
        change(&mut c3d, job)?;
        if let Some(output) = job.output.as_ref().filter(|_| job.is_changed || !self.in_place) {
            if let Some(folder) = output.parent().filter(|_| self.out_dir.is_some()) {
                std::fs::create_dir_all(folder)
                    .map_err(|error| Error::from(error).in_file(folder))?;
            }
            c3d.save(output)?;
        }
        job.warnings.extend(c3d.take_warnings());
        Ok(())
    }
}

impl Job {
    fn report(
        &self,
        outcome: Result<()>,
        is_alone: bool,
        out: &mut impl Write,
    ) -> std::io::Result<()> {
        self.notes.iter().for_each(|text| {
            terminal::note("note", format_args!("{}: {text}", self.input.display()))
        });
        terminal::warn(&self.input, &self.warnings);
        if let Err(error) = outcome {
            terminal::note("error", error);
            return Ok(());
        }
        let prefix = if is_alone { String::new() } else { format!("{}: ", self.input.display()) };
        self.lines.iter().try_for_each(|line| say!(out, "{prefix}{line}"))?;
        out.flush()
    }
}

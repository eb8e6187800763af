use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use nom_c3d::{Anonymised, Anonymiser, C3d, Code, Diagnostic, Error, ErrorKind, Kept, Result};

use super::many::{Job, Many, Plan};
use super::parallel::in_order;
use super::search::{Found, resolved};
use super::{Verdict, terminal};

/// The extensions of the small text files that Vicon keeps beside a trial. They hold names too.
const SIDE_FILES: [&str; 4] = ["enf", "vsk", "mp", "xcp"];
const MOST_SIDE_FILE_BYTES: u64 = 1 << 20;

/// Replace the subjects' names, clear dates, IDs and comments, and list the text that is left
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  c3dtool anonymise walk.c3d --key key.csv --rename-paths --out-dir public"
)]
pub struct Anonymise {
    #[command(flatten)]
    many: Many,
    /// The new name of each file's main subject; the others are NAME_2 and so on [default: Subject,
    /// numbered if there are several]
    #[arg(long = "as", value_name = "NAME")]
    name: Option<String>,
    /// A further word to replace with X, such as a nickname or a place. Give it again for more
    #[arg(long, value_name = "TEXT")]
    also: Vec<String>,
    /// A private table of names and pseudonyms, which is read if it exists and then extended. New
    /// names are numbered in random order
    #[arg(long, value_name = "TABLE.csv")]
    key: Option<PathBuf>,
    /// Put the pseudonyms into the names of the files and folders under --out-dir
    #[arg(long, requires = "out_dir", conflicts_with_all = ["output", "in_place"])]
    rename_paths: bool,
    /// List what would change, and save nothing
    #[arg(long)]
    dry_run: bool,
}

/// What is collected over all the files of a run, so that each item is printed only once.
#[derive(Default)]
struct Findings {
    kept: Kept,
    /// The warnings from renaming each input's path, until that file is reported.
    renaming_warnings: HashMap<PathBuf, Vec<Diagnostic>>,
    /// The warnings about paths that have been given. Many files share a folder.
    path_warnings_given: HashSet<String>,
}

impl Anonymise {
    pub fn run(self, out: &mut impl Write) -> Result<Verdict> {
        self.many.require_destination(self.dry_run);
        let study = self.read_names()?;
        let findings = Mutex::new(Findings::default());
        let rename = |found: &Found| {
            // A file that does not open is reported when its turn comes.
            let Ok(c3d) = C3d::open(&found.path) else { return study.rename_path(&found.within) };
            let renamed = study.rename_path_for(&c3d, &found.within);
            lock(&findings).renaming_warnings.insert(found.path.clone(), renamed.warnings().into());
            renamed.path().into()
        };
        let summary = || as_kept_lines(&lock(&findings).kept.lines());
        let plan = Plan {
            is_dry: self.dry_run,
            source: self.key.as_deref(),
            rename: self.rename_paths.then_some(&rename),
            summary: Some(&summary),
        };
        self.many.run(plan, out, |c3d, job| {
            let done = c3d.anonymise(&study)?;
            job.lines = done.changes().into();
            let mut findings = lock(&findings);
            if self.many.is_one_file() {
                job.lines.extend(as_kept_lines(done.kept()));
            } else {
                findings.kept.add(&done);
            }
            findings.kept.add_path(self.published_part(&job.output), &study);
            self.report_warnings(c3d, &done, job, &mut findings);
            Ok(())
        })
    }

    /// The first pass: reads the names in every file, and extends the key.
    fn read_names(&self) -> Result<Anonymiser> {
        let mut study = Anonymiser::new();
        if let Some(name) = &self.name {
            study = study.name(name);
        }
        for word in &self.also {
            study = study.also(word);
        }
        // A file that does not open is reported when its turn comes.
        in_order(
            self.many.search().trials(),
            1,
            |found: Found| C3d::open(found.path),
            |opened| {
                if let Ok(c3d) = opened {
                    study.meet(&c3d);
                }
            },
        );
        if let Some(key) = &self.key {
            self.require_key_outside_out_dir(key)?;
            if self.dry_run { study.read_key(key)? } else { study.update_key(key)? }
        }
        for warning in study.warnings() {
            terminal::note("warning", format_args!("{warning} [{}]", warning.code()));
        }
        self.warn_of_side_files(&study);
        Ok(study)
    }

    /// The part of a result's path that lies within --out-dir, or else all of it.
    fn published_part<'a>(&self, output: &'a Path) -> &'a Path {
        let within = self.many.out_dir.as_ref().and_then(|folder| output.strip_prefix(folder).ok());
        within.unwrap_or(output)
    }

    fn require_key_outside_out_dir(&self, key: &Path) -> Result<()> {
        if self
            .many
            .out_dir
            .as_ref()
            .is_some_and(|folder| resolved(key).starts_with(resolved(folder)))
        {
            let cause = "holds the real names, so it must not be inside --out-dir";
            return Err(Error::new(ErrorKind::Invalid, cause).in_file(key));
        }
        Ok(())
    }

    /// Moves the warnings of `c3d` to `job`, and gives each warning about a folder only once.
    fn report_warnings(
        &self,
        c3d: &mut C3d<'_>,
        done: &Anonymised,
        job: &mut Job,
        findings: &mut Findings,
    ) {
        let (mut of_paths, of_contents): (Vec<_>, Vec<_>) =
            c3d.take_warnings().into_iter().partition(|warning| warning.code() == Code::NameInPath);
        if self.rename_paths {
            // The library warns of the path that the file came with, which is not published.
            of_paths = findings.renaming_warnings.remove(&job.input).unwrap_or_default();
        }
        of_paths.extend(done.check_path(&job.output));
        of_paths.retain(|warning| findings.path_warnings_given.insert(warning.to_string()));
        job.warnings.extend(of_contents);
        job.warnings.extend(of_paths);
    }

    fn warn_of_side_files(&self, study: &Anonymiser) {
        let mut seen = HashSet::new();
        for trial in self.many.search().trials() {
            let folder = trial
                .path
                .parent()
                .filter(|folder| *folder != Path::new(""))
                .unwrap_or(Path::new("."));
            if !seen.insert(folder.to_owned()) {
                continue;
            }
            let beside =
                fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
            let mut named: Vec<_> = beside.filter(|path| is_named_side_file(path, study)).collect();
            named.sort();
            let names: Vec<_> =
                named.iter().filter_map(|path| Some(path.file_name()?.to_string_lossy())).collect();
            if !names.is_empty() {
                terminal::note(
                    "warning",
                    format_args!(
                        "{}: these files beside the trials hold a subject's name, and are neither changed nor copied: {} [{}]",
                        folder.display(),
                        names.join(", "),
                        Code::NameInPath
                    ),
                );
            }
        }
    }
}

fn is_named_side_file(path: &Path, study: &Anonymiser) -> bool {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if extension == "c3d" || !path.is_file() {
        return false;
    }
    let mut content = Vec::new();
    if SIDE_FILES.contains(&extension.as_str()) {
        let _ = File::open(path)
            .and_then(|file| file.take(MOST_SIDE_FILE_BYTES).read_to_end(&mut content));
    }
    study.finds_name_in(&path.file_name().unwrap_or_default().to_string_lossy())
        || study.finds_name_in(&String::from_utf8_lossy(&content))
}

fn as_kept_lines(lines: &[String]) -> Vec<String> {
    lines.iter().map(|line| format!("kept, for you to read: {line}")).collect()
}

fn lock(findings: &Mutex<Findings>) -> MutexGuard<'_, Findings> {
    findings.lock().unwrap_or_else(PoisonError::into_inner)
}

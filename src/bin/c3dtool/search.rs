//! Finding the trials in folders, and telling when two paths are one.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Component, Path, PathBuf};

use nom_c3d::{C3d, Error, ErrorKind};
use walkdir::{DirEntry, WalkDir};

use super::terminal;

/// How the files start in which macOS keeps another file's attributes.
const APPLE_DOUBLE: [u8; 4] = [0, 5, 0x16, 7];
/// As many links as Linux follows before it gives up.
const MOST_LINKS: usize = 40;

pub struct Found {
    pub path: PathBuf,
    /// Its path within the folder that was given, or else its name.
    pub within: PathBuf,
    /// Why it cannot be done.
    pub error: Option<Error>,
}

/// The search of the `PATH`s of a command.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub paths: &'a [PathBuf],
    /// Its files are results, not inputs.
    pub out_dir: Option<&'a Path>,
}

impl<'a> Search<'a> {
    pub fn of(paths: &'a [PathBuf]) -> Self {
        Self { paths, out_dir: None }
    }

    /// In the order of the paths, and within a folder in the order of the names.
    pub fn trials(self) -> impl Iterator<Item = Found> + 'a {
        self.paths.iter().flat_map(move |root| {
            let mut found =
                self.walk(root).filter_map(move |entry| trial_of(root, entry)).peekable();
            let is_empty = || Error::new(ErrorKind::NotFound, "the folder holds no .c3d files");
            let itself = found.peek().is_none().then(|| Found {
                path: root.clone(),
                within: root.file_name().map_or(root.clone(), Into::into),
                error: root.is_dir().then(is_empty),
            });
            itself.into_iter().chain(found)
        })
    }

    /// Warns of whatever may be a trial and is not among the `trials`, and counts it.
    pub fn warn_of_the_rest(self) -> usize {
        let mut count = 0;
        for entry in self.paths.iter().flat_map(|root| self.walk(root)).flatten() {
            let reason =
                if self.is_out_dir(&entry) { doubt_of_out_dir(&entry) } else { doubt_of(&entry) };
            if let Some(reason) = reason {
                terminal::note(
                    "warning",
                    format_args!("{}: passed over: {reason}", entry.path().display()),
                );
                count += 1;
            }
        }
        count
    }

    /// Nothing, if `root` is no folder.
    fn walk(self, root: &Path) -> impl Iterator<Item = walkdir::Result<DirEntry>> + use<'a> {
        let mut walk =
            root.is_dir().then(|| WalkDir::new(root).min_depth(1).sort_by_file_name().into_iter());
        std::iter::from_fn(move || {
            let walk = walk.as_mut()?;
            let entry = walk.next()?;
            if entry.as_ref().is_ok_and(|entry| self.is_out_dir(entry)) {
                walk.skip_current_dir();
            }
            Some(entry)
        })
    }

    fn is_out_dir(self, entry: &DirEntry) -> bool {
        entry.file_type().is_dir()
            && self.out_dir.is_some_and(|folder| resolved(folder) == resolved(entry.path()))
    }
}

fn trial_of(root: &Path, entry: walkdir::Result<DirEntry>) -> Option<Found> {
    let (path, error) = match entry {
        Ok(entry) if is_trial(&entry) => (entry.into_path(), None),
        Ok(_) => return None,
        Err(error) => {
            (error.path().unwrap_or(root).into(), Some(std::io::Error::from(error).into()))
        }
    };
    Some(Found { within: path.strip_prefix(root).unwrap_or(&path).into(), path, error })
}

fn is_trial(entry: &DirEntry) -> bool {
    let is_apple_double = || {
        entry.file_name().as_encoded_bytes().starts_with(b"._")
            && start_of(entry.path()) == APPLE_DOUBLE
    };
    entry.path().extension().is_some_and(|extension| extension.eq_ignore_ascii_case("c3d"))
        && !is_folder(entry)
        && !is_apple_double()
}

fn is_folder(entry: &DirEntry) -> bool {
    entry.file_type().is_dir() || entry.path_is_symlink() && entry.path().is_dir()
}

/// Why it is left alone, if it may be a trial or hold some.
fn doubt_of(entry: &DirEntry) -> Option<&'static str> {
    let path = entry.path();
    let name = entry.file_name().to_string_lossy().to_lowercase();
    if is_trial(entry) || entry.file_type().is_dir() {
        None
    } else if path.is_dir() {
        Some("it is a link to a folder, which is searched only if it is given itself")
    } else if !path.exists() {
        Some("it is a link that leads nowhere")
    } else if name.contains(".c3d.") || start_of(path)[1] == 0x50 && C3d::open(path).is_ok() {
        Some("it may be a trial, but its name does not end in .c3d")
    } else {
        None
    }
}

fn doubt_of_out_dir(out_dir: &DirEntry) -> Option<&'static str> {
    let mut entries = WalkDir::new(out_dir.path()).into_iter().flatten();
    entries.any(|entry| is_trial(&entry)).then_some("it is the folder for the results")
}

/// Zeros for what cannot be read.
fn start_of(path: &Path) -> [u8; 4] {
    let mut start = [0; 4];
    // Opening a pipe would wait for its writer.
    if path.is_file() {
        let _ = File::open(path).and_then(|mut file| file.read_exact(&mut start));
    }
    start
}

/// The same for every way to spell a path, whether or not all of it exists yet.
pub fn resolved(path: &Path) -> PathBuf {
    let path = path.canonicalize().unwrap_or_else(|_| resolved_by_parts(path, MOST_LINKS));
    if cfg!(any(windows, target_os = "macos")) {
        path.to_string_lossy().to_lowercase().into()
    } else {
        path
    }
}

fn resolved_by_parts(path: &Path, links_left: usize) -> PathBuf {
    let mut known = Path::new(".").canonicalize().unwrap_or_default();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir => drop(known.pop()),
            _ => known.push(part),
        }
        if let Ok(real) = known.canonicalize() {
            known = real;
        } else if let Ok(target) = fs::read_link(&known)
            && links_left > 0
        {
            known = resolved_by_parts(&known.with_file_name(target), links_left - 1);
        }
    }
    known
}

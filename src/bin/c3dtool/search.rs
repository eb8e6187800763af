//! Finds the trials in folders, and tells whether two paths name the same file.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Component, Path, PathBuf};

use nom_c3d::{C3d, Error, ErrorKind};
use walkdir::{DirEntry, WalkDir};

use super::terminal;

/// The first bytes of the `._NAME` files in which macOS keeps the attributes of the file `NAME`.
const APPLE_DOUBLE: [u8; 4] = [0, 5, 0x16, 7];
/// As many links as Linux follows before it gives up.
const MOST_LINKS: usize = 40;

/// A trial that a search found.
pub struct Found {
    pub path: PathBuf,
    /// The path relative to the folder that the user gave. For a file that was given itself, this
    /// is its name.
    pub within: PathBuf,
    /// Set if the search already failed here, as for a folder that is unreadable or has no trials.
    pub error: Option<Error>,
}

/// A search for trials among the files and folders that a command was given.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub paths: &'a [PathBuf],
    /// The folder for the results. It is not searched, even if it lies inside one of `paths`.
    pub out_dir: Option<&'a Path>,
}

impl<'a> Search<'a> {
    pub fn of(paths: &'a [PathBuf]) -> Self {
        Self { paths, out_dir: None }
    }

    /// The trials, in the order of the paths, and within a folder in the order of their names.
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

    /// Warns of each file or link that may be a trial but that `trials` skips, such as
    /// `walk.c3d.bak`. Returns the number of warnings.
    pub fn warn_of_skipped(self) -> usize {
        let mut count = 0;
        for entry in self.paths.iter().flat_map(|root| self.walk(root)).flatten() {
            let reason = if self.is_out_dir(&entry) {
                reason_to_skip_out_dir(&entry)
            } else {
                reason_to_skip(&entry)
            };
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

    /// Everything below `root`, except the contents of `out_dir`. Empty if `root` is not a folder.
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
            && first_bytes(entry.path()) == APPLE_DOUBLE
    };
    entry.path().extension().is_some_and(|extension| extension.eq_ignore_ascii_case("c3d"))
        && !is_folder(entry)
        && !is_apple_double()
}

fn is_folder(entry: &DirEntry) -> bool {
    entry.file_type().is_dir() || entry.path_is_symlink() && entry.path().is_dir()
}

/// Why the search skips `entry`, although it may be a trial or hold trials. `None` if there is
/// nothing to warn of.
fn reason_to_skip(entry: &DirEntry) -> Option<&'static str> {
    let path = entry.path();
    let name = entry.file_name().to_string_lossy().to_lowercase();
    // The second byte of a C3D file is 0x50. Testing it first saves parsing most other files.
    let opens_as_c3d = || first_bytes(path)[1] == 0x50 && C3d::open(path).is_ok();
    if is_trial(entry) || entry.file_type().is_dir() {
        None
    } else if path.is_dir() {
        Some("it is a link to a folder, which is searched only if you name it yourself")
    } else if !path.exists() {
        Some("it is a link that leads nowhere")
    } else if name.contains(".c3d.") || opens_as_c3d() {
        Some("it may be a trial, but its name does not end in .c3d")
    } else {
        None
    }
}

fn reason_to_skip_out_dir(out_dir: &DirEntry) -> Option<&'static str> {
    let mut entries = WalkDir::new(out_dir.path()).into_iter().flatten();
    entries.any(|entry| is_trial(&entry)).then_some("it is the folder for the results")
}

/// The first four bytes of a file, or zeros if it cannot be read.
fn first_bytes(path: &Path) -> [u8; 4] {
    let mut start = [0; 4];
    // Opening a pipe would wait for its writer.
    if path.is_file() {
        let _ = File::open(path).and_then(|mut file| file.read_exact(&mut start));
    }
    start
}

/// A form of `path` that is the same however the path is spelt, so that paths can be compared.
/// Unlike `canonicalize`, this also works for a file that does not exist yet.
pub fn resolved(path: &Path) -> PathBuf {
    let path = path.canonicalize().unwrap_or_else(|_| resolved_by_parts(path, MOST_LINKS));
    if cfg!(any(windows, target_os = "macos")) {
        path.to_string_lossy().to_lowercase().into()
    } else {
        path
    }
}

/// Resolves `path` one component at a time, following links as far as they exist.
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

//! Replacing a file whole or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, IntoInnerError};
use std::path::{Path, PathBuf};

use super::permissions;
use super::write_behind::WriteBehind;
use crate::Result;
use crate::report::error;

/// As many links as Linux follows before it gives up.
const MOST_LINKS: usize = 40;

pub(crate) fn write_atomically<T>(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<WriteBehind<'_>>) -> Result<T>,
) -> Result<T> {
    replace(path, write, || Ok(()))
}

/// Windows, FAT drives and many shares cannot replace a file that is open. If the rename fails,
/// `close_sources` gets the chance to close it.
pub(super) fn replace<T>(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<WriteBehind<'_>>) -> Result<T>,
    close_sources: impl FnOnce() -> Result<()>,
) -> Result<T> {
    let replace = || {
        let (target, old) = target_of(path)?;
        let create = |path: &Path| permissions::create(path, old.is_some());
        let temporary = tempfile::Builder::new()
            .prefix(".c3d-")
            .suffix(".tmp")
            .make_in(folder_of(&target), create)?;
        if let Some(old) = &old {
            permissions::require_writable(&target, old)?;
            permissions::copy(&target, old, temporary.as_file())?;
        }
        let mut out = BufWriter::with_capacity(64 << 10, WriteBehind::new(temporary.as_file()));
        let outcome = write(&mut out)?;
        out.into_inner().map_err(IntoInnerError::into_error)?.sync()?;

        if old.is_some_and(|old| old.len() == 0) {
            fill(&target, temporary.path())?;
            return Ok(outcome);
        }
        let mut closed = temporary.into_temp_path();
        if let Err(error) = fs::rename(&closed, &target) {
            close_sources().map_err(|_| error)?;
            fs::rename(&closed, &target)?;
        }
        closed.disable_cleanup(true);
        // The new file is in place either way, and not every system can sync a folder.
        let _ = File::open(folder_of(&target)).and_then(|folder| folder.sync_all());
        Ok(outcome)
    };
    replace().map_err(|error: crate::Error| error.in_file(path))
}

/// An empty target has nothing to lose, and whoever made it may hold it open to read the result.
fn fill(target: &Path, content: &Path) -> io::Result<()> {
    let mut file = File::options().write(true).open(target)?;
    let filled =
        io::copy(&mut File::open(content)?, &mut file).and_then(|_| WriteBehind::new(&file).sync());
    if filled.is_err() {
        let _ = file.set_len(0);
    }
    filled
}

/// The file that `path` leads to, which need not exist yet.
pub(crate) fn target_of(path: &Path) -> Result<(PathBuf, Option<Metadata>)> {
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::symlink_metadata(&target) {
            Ok(link) if link.is_symlink() => {
                target = folder_of(&target).join(fs::read_link(&target)?)
            }
            Ok(file) if file.is_file() => return Ok((target, Some(file))),
            Ok(other) if other.is_dir() => {
                return Err(error!(Invalid, "is a directory; give the name of a file"));
            }
            Ok(_) => {
                return Err(error!(
                    Invalid,
                    "is not a regular file, so it cannot be replaced safely"
                ));
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                let folder = folder_of(&target);
                if folder.exists() {
                    return Ok((target, None));
                }
                let cause = format!("the folder {} does not exist", folder.display());
                return Err(io::Error::new(error.kind(), cause).into());
            }
            Err(error) => return Err(error.into()),
        }
    }
    Err(error!(Invalid, "is a loop of symbolic links"))
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

//! Replacing a file completely or not at all: the bytes go to a temporary file beside the target,
//! which is synced and then renamed.

use std::fs::{self, File};
use std::io::{self, BufWriter, IntoInnerError};
use std::path::Path;

use super::permissions;
use super::target::{folder_of, target_of};
use super::write_behind::WriteBehind;
use crate::Result;

/// Creates or replaces the file at `path` with what `write` writes. An error names `path`.
pub(crate) fn write_atomically<T>(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<WriteBehind<'_>>) -> Result<T>,
) -> Result<T> {
    replace(path, write, || Ok(()))
}

/// As `write_atomically`, for a target that the caller may itself have open.
///
/// Windows, FAT drives and many network shares cannot replace an open file. If the rename fails,
/// `close_sources` is called and the rename is tried once more.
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
            copy_into_empty(&target, temporary.path())?;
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

/// An empty target is filled, not replaced. It has no content to lose, and the caller may have
/// created it as a temporary file and kept it open to read the result.
fn copy_into_empty(target: &Path, content: &Path) -> io::Result<()> {
    let mut file = File::options().write(true).open(target)?;
    let filled =
        io::copy(&mut File::open(content)?, &mut file).and_then(|_| WriteBehind::new(&file).sync());
    if filled.is_err() {
        let _ = file.set_len(0);
    }
    filled
}

//! Letting only one run at a time change a key.
//!
//! Saving replaces the key with a new file, so a lock on the key itself would be lost. The lock is
//! on an empty file beside it. The system releases the lock when the process ends in any way, so a
//! file that a killed run leaves behind stops nobody.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::file::write::{is_unsupported, target_of};
use crate::{Error, Result};

/// Holds the lock until it is dropped.
pub(super) struct KeyLock {
    _file: File,
    #[cfg_attr(not(unix), expect(dead_code, reason = "only Unix removes the file"))]
    path: PathBuf,
}

impl KeyLock {
    /// Waits until no other run has `key` locked. Gives `None` in a read-only folder, where this
    /// run cannot replace the key anyway.
    pub(super) fn wait_for(key: &Path) -> Result<Option<Self>> {
        // Two links to one key must lead to one lock.
        let (target, _) = target_of(key).map_err(|error| error.in_file(key))?;
        let mut name = OsString::from(".");
        name.push(target.file_name().unwrap_or_default());
        name.push(".lock");
        let path = target.with_file_name(name);
        match lock(&path) {
            Ok(file) => Ok(Some(Self { _file: file, path })),
            Err(error) if is_read_only(&error) && !path.exists() => Ok(None),
            Err(error) => {
                let cause = format!("cannot be locked through {}: {error}", path.display());
                Err(Error::from(io::Error::new(error.kind(), cause)).in_file(key))
            }
        }
    }
}

fn is_read_only(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem)
}

fn lock(path: &Path) -> io::Result<File> {
    loop {
        let file = File::options().write(true).create(true).truncate(false).open(path)?;
        match fs4::FileExt::lock(&file) {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            // Some network drives have no locks. Saving still refuses a key that has changed.
            Err(error) if is_unsupported(&error) => return Ok(file),
            locked => locked?,
        }
        if is_still_at(path, &file)? {
            return Ok(file);
        }
    }
}

/// Whether `file` is still the one at `path`. A run removes the lock file as it finishes, so a run
/// that was waiting may get the lock of a removed file, and must then try again.
#[cfg(unix)]
fn is_still_at(path: &Path, file: &File) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;

    let locked = file.metadata()?;
    Ok(path.metadata().is_ok_and(|now| (now.dev(), now.ino()) == (locked.dev(), locked.ino())))
}

/// Windows cannot safely remove a file for which another run is waiting, so the file stays.
#[cfg(not(unix))]
fn is_still_at(_: &Path, _: &File) -> io::Result<bool> {
    Ok(true)
}

#[cfg(unix)]
impl Drop for KeyLock {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(&self.path);
    }
}

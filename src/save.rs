//! The ways to save a file, which come last on the page of [`C3d`]. `file/write/` does the work.

use std::io::Write;
use std::path::Path;

use crate::{C3d, Result};

/// # Save
impl C3d<'_> {
    /// Saves to `path`, which may be the file that was opened.
    ///
    /// The bytes go to a temporary file beside the target, which is synced and then renamed, so a
    /// failure at any moment leaves the target as it was. The target keeps its permissions, and a
    /// symbolic link is followed. An empty target is filled, not replaced.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.save(folder.path().join("copy.c3d"))?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The target is read-only or cannot be written, or the file that was opened has changed.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.replace_file(path.as_ref())
    }

    /// The whole file in memory.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// assert_eq!(c3d.to_bytes()?, std::fs::read("tests/sample/walk.c3d")?);
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The file cannot be read, or has changed since it was opened.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.serialise(&mut bytes)?;
        Ok(bytes)
    }

    /// Writes the file to any writer. Unlike [`save`](Self::save), this is not atomic.
    ///
    /// # Errors
    /// The writer fails, or the file that was opened has changed.
    pub fn write_to(&self, out: impl Write) -> Result<()> {
        self.serialise(out)
    }
}

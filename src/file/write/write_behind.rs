//! A writer that syncs in the background. The disk then works while a large file is still being
//! computed, and the final sync has little left to do.

use std::fs::File;
use std::io::{self, Write};
use std::thread::{self, JoinHandle};

use super::permissions::is_unsupported;

const SYNC_EVERY: usize = 4 << 20;

/// Ignores the error of a file system that cannot sync, such as some network shares.
fn unless_unsupported(synced: io::Result<()>) -> io::Result<()> {
    synced.or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

pub(crate) struct WriteBehind<'a> {
    file: &'a File,
    unsynced: usize,
    syncing: Option<JoinHandle<io::Result<()>>>,
}

impl<'a> WriteBehind<'a> {
    pub(super) fn new(file: &'a File) -> Self {
        Self { file, unsynced: 0, syncing: None }
    }

    /// Returns once everything written is on the disk.
    pub(super) fn sync(mut self) -> io::Result<()> {
        self.wait()?;
        unless_unsupported(self.file.sync_all())
    }

    /// Waits for the background sync. Its result matters: the system reports a failed write only to
    /// the first sync after it, so the final sync would succeed.
    fn wait(&mut self) -> io::Result<()> {
        let Some(thread) = self.syncing.take() else { return Ok(()) };
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

impl Write for WriteBehind<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.unsynced >= SYNC_EVERY && self.syncing.as_ref().is_none_or(JoinHandle::is_finished)
        {
            self.wait()?;
            let file = self.file.try_clone()?;
            // If no thread can be started, the final sync does all the work.
            self.syncing =
                thread::Builder::new().spawn(move || unless_unsupported(file.sync_data())).ok();
            self.unsynced = 0;
        }
        self.file.write(bytes).inspect(|written| self.unsynced += written)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

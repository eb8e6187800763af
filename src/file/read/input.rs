//! Files and readers as sources of bytes.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use crate::data::Span;
use crate::report::error;
use crate::{Error, Result};

/// A file on disk that spans read from.
#[derive(Debug)]
pub(crate) struct OpenFile {
    file: RwLock<File>,
    length: u64,
}

impl OpenFile {
    pub(crate) fn at(path: &Path) -> Result<Arc<Self>> {
        // Asked before opening, since opening a pipe would wait for its writer.
        let metadata = fs::metadata(path)?;
        if metadata.is_dir() {
            return Err(error!(NotC3d, "is a directory, not a C3D file"));
        } else if !metadata.is_file() {
            return Err(error!(
                NotC3d,
                "is not a regular file; C3D is read by seeking, so save it to a file first"
            ));
        }
        Self::new(File::open(path)?)
    }

    pub(crate) fn new(file: File) -> Result<Arc<Self>> {
        Ok(Arc::new(Self { length: file.metadata()?.len(), file: RwLock::new(file) }))
    }

    pub(crate) fn span(self: Arc<Self>) -> Span<'static> {
        Span::new(self.length, move |offset, out: &mut [u8]| {
            self.read_at(offset, out).map_err(|error| failed_at(offset, error))
        })
    }

    /// Closes the file, so that it can be replaced, and reads from a temporary copy from now on.
    pub(crate) fn release(&self) -> io::Result<()> {
        let mut file = self.file.write().unwrap_or_else(PoisonError::into_inner);
        let mut copy = tempfile::tempfile()?;
        file.rewind()?;
        io::copy(&mut *file, &mut copy)?;
        *file = copy;
        Ok(())
    }

    /// Reads by position, so that threads do not wait for each other.
    #[cfg(unix)]
    fn read_at(&self, offset: u64, out: &mut [u8]) -> io::Result<()> {
        use std::os::unix::fs::FileExt;
        self.file.read().unwrap_or_else(PoisonError::into_inner).read_exact_at(out, offset)
    }

    #[cfg(not(unix))]
    fn read_at(&self, offset: u64, out: &mut [u8]) -> io::Result<()> {
        let mut file = self.file.write().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(offset)).and_then(|_| file.read_exact(out))
    }
}

pub(crate) fn path(path: &Path) -> Result<Span<'static>> {
    OpenFile::at(path).map(OpenFile::span)
}

pub(crate) fn file(file: File) -> Result<Span<'static>> {
    OpenFile::new(file).map(OpenFile::span)
}

/// The reader's bytes from `start` to its end.
pub(crate) fn reader<'a>(mut reader: impl Read + Seek + Send + 'a, start: u64) -> Result<Span<'a>> {
    let length = reader.seek(SeekFrom::End(0))?.saturating_sub(start);
    let reader = Mutex::new(reader);
    Ok(Span::new(length, move |offset, out: &mut [u8]| {
        let mut reader = reader.lock().unwrap_or_else(PoisonError::into_inner);
        reader
            .seek(SeekFrom::Start(start + offset))
            .and_then(|_| reader.read_exact(out))
            .map_err(|error| failed_at(offset, error))
    }))
}

fn failed_at(offset: u64, error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => {
            error!(Damaged, "the file has become shorter since it was opened")
        }
        _ => error.into(),
    }
    .at_byte(offset)
}

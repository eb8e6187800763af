//! Files, byte slices and readers as sources of bytes.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use crate::data::Span;
use crate::report::error;
use crate::{Error, Result};

pub(crate) fn path(path: &Path) -> Result<Span<'static>> {
    // Asked before opening, since opening a pipe would wait for its writer.
    match fs::metadata(path)?.file_type() {
        kind if kind.is_dir() => Err(error!(NotC3d, "is a directory, not a C3D file")),
        kind if !kind.is_file() => Err(error!(
            NotC3d,
            "is not a regular file; C3D is read by seeking, so save it to a file first"
        )),
        _ => file(File::open(path)?),
    }
}

/// Reads by position, so that threads need no lock.
#[cfg(unix)]
pub(crate) fn file(file: File) -> Result<Span<'static>> {
    use std::os::unix::fs::FileExt;
    let length = file.metadata()?.len();
    Ok(Span::new(length, move |offset, out: &mut [u8]| {
        file.read_exact_at(out, offset).map_err(|error| failed_at(offset, error))
    }))
}

#[cfg(not(unix))]
pub(crate) fn file(file: File) -> Result<Span<'static>> {
    reader(file, 0)
}

pub(crate) fn bytes(bytes: &[u8]) -> Span<'_> {
    Span::new(bytes.len() as u64, move |offset, out: &mut [u8]| {
        out.copy_from_slice(&bytes[offset as usize..][..out.len()]);
        Ok(())
    })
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

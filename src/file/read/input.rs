//! Spans over a path, a file or a reader.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::open_file::{OpenFile, failed_at};
use crate::Result;
use crate::data::Span;

pub(crate) fn path(path: &Path) -> Result<Span<'static>> {
    OpenFile::at(path).map(OpenFile::span)
}

/// A span over a temporary file that no other program can reach.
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

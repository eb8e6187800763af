//! A file on disk that spans read from.
//!
//! Samples are read long after the file was opened, and another program may have written to it in
//! between. Old parameters with new samples would give wrong values silently, so every read checks
//! that the file is unchanged.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek};
use std::path::Path;
use std::sync::{Arc, PoisonError, RwLock};
use std::time::{Duration, SystemTime};

use crate::data::Span;
use crate::report::error;
use crate::{Error, Result};

/// The resolution of modification times on many systems. Two writes within one tick can leave a
/// file with the same time.
const TICK: Duration = Duration::from_millis(20);
/// A larger file takes more than a tick to write, so rewriting it always changes its time.
const MOST_BYTES_IN_A_TICK: u64 = 4 << 20;

#[derive(Debug)]
pub(crate) struct OpenFile {
    store: RwLock<Store>,
    length: u64,
}

#[derive(Debug)]
enum Store {
    Disk(OnDisk),
    Memory(Vec<u8>),
}

#[derive(Debug)]
struct OnDisk {
    file: File,
    stamp: Stamp,
    /// A copy of the file, kept only if it was written less than a tick before it was opened.
    /// Rewriting such a file may not change its stamp, so reads are also compared with this copy.
    bytes_at_open: Option<Vec<u8>>,
}

/// A file's length and modification time, which show whether it was written to. They are taken from
/// the open handle, so renaming the file, or saving another over its path, changes neither.
#[derive(Debug, PartialEq, Eq)]
struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
}

impl Stamp {
    fn of(metadata: &Metadata) -> Self {
        Self { length: metadata.len(), modified: metadata.modified().ok() }
    }

    fn is_from_this_tick(&self) -> bool {
        self.modified.and_then(|time| time.elapsed().ok()).is_some_and(|age| age < TICK)
    }
}

impl OpenFile {
    pub(crate) fn at(path: &Path) -> Result<Arc<Self>> {
        // Check the type before opening, because opening a named pipe would wait for its writer.
        let metadata = fs::metadata(path)?;
        if metadata.is_dir() {
            return Err(error!(NotC3d, "is a directory, not a C3D file"));
        } else if !metadata.is_file() {
            return Err(error!(
                NotC3d,
                "is not a regular file; C3D is read by seeking, so save it to a file first"
            ));
        }
        let mut disk = OnDisk::new(File::open(path)?)?;
        if disk.stamp.length <= MOST_BYTES_IN_A_TICK && disk.stamp.is_from_this_tick() {
            disk.bytes_at_open = Some(disk.read_all()?);
        }
        Ok(disk.into())
    }

    /// For a temporary file that no other program can reach.
    pub(crate) fn new(file: File) -> Result<Arc<Self>> {
        Ok(OnDisk::new(file)?.into())
    }

    pub(crate) fn len(&self) -> u64 {
        self.length
    }

    pub(crate) fn span(self: Arc<Self>) -> Span<'static> {
        Span::new(self.length, move |offset, out: &mut [u8]| {
            match &*self.store.read().unwrap_or_else(PoisonError::into_inner) {
                Store::Disk(disk) => disk.read_at(offset, out),
                Store::Memory(bytes) => {
                    out.copy_from_slice(&bytes[offset as usize..][..out.len()]);
                    Ok(())
                }
            }
        })
    }

    pub(crate) fn require_unchanged(&self) -> Result<()> {
        match &*self.store.read().unwrap_or_else(PoisonError::into_inner) {
            Store::Disk(disk) => disk.require_unchanged(),
            Store::Memory(_) => Ok(()),
        }
    }

    /// Closes the file, so that it can be replaced, and reads from a temporary copy from now on.
    pub(crate) fn release(&self) -> Result<()> {
        self.move_to(|disk| {
            let mut copy = tempfile::tempfile()?;
            (&disk.file).rewind()?;
            io::copy(&mut &disk.file, &mut copy)?;
            disk.require_unchanged()?;
            Ok(Store::Disk(OnDisk::new(copy)?))
        })
    }

    /// Closes the file, and reads from memory from now on.
    pub(crate) fn hold_in_memory(&self) -> Result<()> {
        self.move_to(|disk| disk.read_all().map(Store::Memory))
    }

    fn move_to(&self, new_store: impl FnOnce(&OnDisk) -> Result<Store>) -> Result<()> {
        let mut store = self.store.write().unwrap_or_else(PoisonError::into_inner);
        if let Store::Disk(disk) = &*store {
            *store = new_store(disk)?;
        }
        Ok(())
    }
}

impl From<OnDisk> for Arc<OpenFile> {
    fn from(disk: OnDisk) -> Self {
        Self::new(OpenFile { length: disk.stamp.length, store: RwLock::new(Store::Disk(disk)) })
    }
}

impl OnDisk {
    fn new(file: File) -> io::Result<Self> {
        Ok(Self { stamp: Stamp::of(&file.metadata()?), file, bytes_at_open: None })
    }

    fn read_all(&self) -> Result<Vec<u8>> {
        let mut bytes = vec![0; self.stamp.length as usize];
        self.read_at(0, &mut bytes)?;
        Ok(bytes)
    }

    fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()> {
        read_exact_at(&self.file, offset, out).map_err(|error| failed_at(offset, error))?;
        match &self.bytes_at_open {
            Some(bytes) if bytes[offset as usize..][..out.len()] != *out => Err(changed()),
            _ => self.require_unchanged(),
        }
    }

    /// Call this after a read, not before, so that a change during the read is caught too.
    fn require_unchanged(&self) -> Result<()> {
        if Stamp::of(&self.file.metadata()?) == self.stamp { Ok(()) } else { Err(changed()) }
    }
}

/// The error for a failed read at `offset`. Reads stay within the length that the file had when it
/// was opened, so reaching the end means that the file has shrunk.
pub(super) fn failed_at(offset: u64, error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => {
            error!(Damaged, "the file has changed: it has become shorter since it was opened")
        }
        _ => error.into(),
    }
    .at_byte(offset)
}

fn changed() -> Error {
    error!(Damaged, "the file has changed since it was opened; open it again")
}

/// Reads at an offset without moving the file's cursor, so that threads need no lock.
#[cfg(unix)]
fn read_exact_at(file: &File, offset: u64, out: &mut [u8]) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, out, offset)
}

#[cfg(windows)]
fn read_exact_at(file: &File, mut offset: u64, mut out: &mut [u8]) -> io::Result<()> {
    while !out.is_empty() {
        let count = std::os::windows::fs::FileExt::seek_read(file, out, offset)?;
        if count == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        offset += count as u64;
        out = &mut out[count..];
    }
    Ok(())
}

#[cfg(not(any(unix, windows)))]
fn read_exact_at(mut file: &File, offset: u64, out: &mut [u8]) -> io::Result<()> {
    // Here all threads share the file's cursor, so only one may read at a time.
    static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    file.seek(io::SeekFrom::Start(offset))?;
    io::Read::read_exact(&mut file, out)
}

//! Reads a text file in chunks of whole lines. UTF-16 is converted to UTF-8, and any other encoding
//! is passed on as it is.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::report::error;
use crate::{Result, text};

/// The longest line, in bytes. It allows about 60 bytes for each of the 16,384 columns that a table
/// may have.
pub(super) const LONGEST_LINE: usize = 1 << 20;
const CHUNK: usize = 2 << 20;

pub(super) struct Source {
    reader: Box<dyn Read>,
    buffer: Vec<u8>,
    /// The length of the whole lines at the start of `buffer`.
    lines_end: usize,
    /// The number of the first line in `buffer`, from 1.
    pub(super) line: usize,
    /// Whether lines end with a carriage return alone, as Excel on a Mac writes them. `None` until
    /// the first chunk has been read.
    has_cr_line_ends: Option<bool>,
    /// Whether the last line of the file has no line end, which may mean that the file was cut
    /// short.
    pub(super) lacks_final_newline: bool,
}

impl Source {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let mut file = File::open(path)?;
        let mut start = Vec::new();
        file.by_ref().take(4).read_to_end(&mut start)?;
        let utf16 = text::utf16_of(&start);
        if start.starts_with("\u{feff}".as_bytes()) {
            start.drain(..3);
        }
        let whole = std::io::Cursor::new(start).chain(file);
        let reader: Box<dyn Read> = match utf16 {
            Some(_) => Box::new(
                DecodeReaderBytesBuilder::new().encoding(utf16).strip_bom(true).build(whole),
            ),
            None => Box::new(whole),
        };
        Ok(Self {
            reader,
            buffer: Vec::new(),
            lines_end: 0,
            line: 1,
            has_cr_line_ends: None,
            lacks_final_newline: false,
        })
    }

    /// Returns the next chunk of lines, each with its line feed. The same lines come again until
    /// they are consumed. The chunk is empty at the end of the file.
    pub(super) fn lines(&mut self) -> Result<&[u8]> {
        if self.lines_end == 0 {
            let kept = self.buffer.len();
            self.buffer.reserve(CHUNK + 1);
            let is_last =
                self.reader.by_ref().take(CHUNK as u64).read_to_end(&mut self.buffer)? < CHUNK;
            let lacks_line_feeds = || memchr::memchr(b'\n', &self.buffer).is_none();
            if *self.has_cr_line_ends.get_or_insert_with(lacks_line_feeds) {
                for byte in self.buffer[kept..].iter_mut().filter(|byte| **byte == b'\r') {
                    *byte = b'\n';
                }
            }
            if is_last && self.buffer.last().is_some_and(|&last| last != b'\n') {
                self.lacks_final_newline = true;
                self.buffer.push(b'\n');
            }
            self.lines_end = memchr::memrchr(b'\n', &self.buffer).map_or(0, |last| last + 1);
            if self.lines_end == 0 && !self.buffer.is_empty() {
                return Err(too_long().at(format_args!("line {}", self.line)));
            }
        }
        Ok(&self.buffer[..self.lines_end])
    }

    /// Makes the next call of [`lines`](Self::lines) read more text, so that the header of a
    /// section is not cut off at the end of a chunk.
    pub(super) fn refill(&mut self) {
        if self.buffer.len() < CHUNK {
            self.lines_end = 0;
        }
    }

    /// Drops the first `bytes` of [`lines`](Self::lines), which hold `count` lines.
    pub(super) fn consume(&mut self, bytes: usize, count: usize) {
        self.buffer.drain(..bytes);
        self.lines_end -= bytes;
        self.line += count;
    }
}

pub(super) fn too_long() -> crate::Error {
    error!(Limit, "a line may have at most {} MB", LONGEST_LINE >> 20)
}

//! A hex dump of the header and the parameter section, with every field labelled.
//!
//! The file is parsed, and then written again through a [`Writer`] that records each field's name
//! and value. So the labels come from the grammar itself, and cannot disagree with it.

use std::collections::HashSet;
use std::fmt;
use std::path::Path;

use crate::data::Span;
use crate::file::read::head::{self, Head};
use crate::file::read::input;
use crate::file::read::sniff::{self, Start};
use crate::grammar::{BLOCK, Header, Record, Writer, header};
use crate::parameters::Parameters;
use crate::{C3d, Diagnostic, Error, ErrorKind, Processor, Result};

const BYTES_PER_LINE: usize = 16;

/// The header and the parameter section, byte by byte. Print it to see the dump.
///
/// If a file is too damaged to open, the dump covers the part that could be parsed, and
/// [`into_failure`](Self::into_failure) gives the error.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let rate = nom_c3d::Explanation::of("tests/sample/walk.c3d")?.only("POINT:RATE")?;
/// assert!(rate.to_string().contains("RATE"));
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Debug)]
pub struct Explanation {
    parts: Vec<Part>,
    /// The faults to point out, in order of offset.
    marks: Vec<Mark>,
    parameters: Parameters,
    failure: Option<Error>,
    /// A file that was cut short may end within a field. The missing bytes are not shown.
    file_length: u64,
}

/// A note in the dump that points at a faulty byte.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Mark {
    offset: u64,
    message: String,
}

impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "  {:8}^^ byte {:#x}: {}", "", self.offset, self.message)
    }
}

/// A titled piece of the dump: a header, one record, or the end of the section.
#[derive(Debug)]
struct Part {
    title: String,
    /// For a record, its index among the section's entries.
    entry: Option<usize>,
    offset: u64,
    written: Writer,
}

impl Explanation {
    /// Explains the file at `path`.
    ///
    /// # Errors
    /// The file cannot be read, or is not a C3D file. Damage within a C3D file is not an error.
    pub fn of(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mut explanation =
            input::path(path).and_then(Self::of_span).map_err(|error| error.in_file(path))?;
        explanation.failure = explanation.failure.map(|error| error.in_file(path));
        explanation.parameters.place_in_file(Some(path.into()), 0);
        Ok(explanation)
    }

    /// Like [`of`](Self::of), for a file in memory.
    ///
    /// # Errors
    /// The bytes are not a C3D file.
    pub fn of_bytes(bytes: &[u8]) -> Result<Self> {
        Self::of_span(Span::in_memory(bytes))
    }

    /// Keeps only one parameter, or one group with its parameters.
    ///
    /// # Errors
    /// There is no such group or parameter.
    pub fn only(mut self, key: &str) -> Result<Self> {
        let mut entries = HashSet::new();
        match self.parameters.group(key) {
            Ok(group) => {
                entries.insert(group.index());
                entries.extend(group.parameters().map(|parameter| parameter.index()));
            }
            Err(_) if key.contains(':') => {
                if let Some(parameter) = self.parameters.find(key) {
                    entries.extend(parameter.parts().iter().map(|part| part.index()));
                }
            }
            Err(error) => return Err(error),
        }
        // A lookup cannot find a damaged record, so that is recognised by its title.
        let damaged_title = format!("Damaged record {key}");
        self.parts.retain(|part| {
            part.entry.is_some_and(|entry| entries.contains(&entry))
                || part.title.eq_ignore_ascii_case(&damaged_title)
        });
        if self.parts.is_empty() {
            // The lookup fails with the usual error, which suggests a similar name.
            self.parameters.parameter(key)?;
        }
        let covers = |part: &Part, mark: &Mark| {
            (part.offset..part.offset + part.written.bytes().len() as u64).contains(&mark.offset)
        };
        self.marks.retain(|mark| self.parts.iter().any(|part| covers(part, mark)));
        Ok(self)
    }

    /// The error that opening the file gives, or `None` if the file opens.
    pub fn into_failure(self) -> Option<Error> {
        self.failure
    }

    fn of_span(file: Span<'_>) -> Result<Self> {
        let parameters = Parameters::new(Processor::Intel);
        let mut explanation = Self {
            parts: Vec::new(),
            marks: Vec::new(),
            parameters,
            failure: None,
            file_length: file.len(),
        };
        match C3d::from_span(file.clone()) {
            Ok(c3d) => {
                let head = Head {
                    header_at: c3d.leading_zeros(),
                    header: c3d.header().cloned(),
                    parameters: c3d.parameters().clone(),
                };
                explanation.add_head(head, &c3d.diagnostics());
            }
            Err(error) if matches!(error.kind(), ErrorKind::NotC3d | ErrorKind::Io) => {
                return Err(error);
            }
            Err(error) => {
                match head::read(&file) {
                    Ok(head) => {
                        let found = head.parameters.damage();
                        explanation.add_head(head, &found);
                    }
                    Err(_) => explanation.add_bare_header(&file)?,
                }
                let offset = error.offset().unwrap_or(file.len());
                explanation.marks.push(Mark { offset, message: error.message().into() });
                explanation.failure = Some(error);
            }
        }
        explanation.marks.sort();
        Ok(explanation)
    }

    fn add(
        &mut self,
        title: impl Into<String>,
        entry: Option<usize>,
        offset: u64,
        write: impl FnOnce(&mut Writer),
    ) {
        let mut written = Writer::labelling();
        write(&mut written);
        self.parts.push(Part { title: title.into(), entry, offset, written });
    }

    /// Adds the header and every record, with a mark for each diagnostic in `found` that has an
    /// offset.
    fn add_head(&mut self, Head { header_at, header, parameters }: Head, found: &[Diagnostic]) {
        if let Some(header) = header {
            self.add("File header", None, header_at, |out| header.write(out));
        }
        let section = parameters.section();
        let start = parameters.start();
        self.add("Section header", None, start, |out| section.header().write(out));
        for (index, (entry, offset)) in
            section.entries().iter().zip(parameters.offsets()).enumerate()
        {
            let kind = match entry.record() {
                Some(Record::Group(_)) => "Group",
                Some(Record::Parameter(_)) => "Parameter",
                None => "Damaged record",
            };
            let title = format!("{kind} {}", parameters.key_at(index));
            self.add(title, Some(index), offset, |out| entry.write(out));
        }
        let title = if section.ending().is_marked() || section.tail().is_empty() {
            "End of the section".into()
        } else {
            format!("Damaged record {}", parameters.key_of_damaged(section.tail()))
        };
        self.add(title, None, start + section.records_end() as u64, |out| section.write_tail(out));
        for diagnostic in found {
            if let Some(offset) = diagnostic.offset() {
                self.marks.push(Mark { offset, message: diagnostic.message().into() });
            }
        }
        self.parameters = parameters;
    }

    /// Adds only the header, for a file whose parameter section cannot be read. The processor type
    /// is stored in that section, so the header's byte order has to be guessed.
    fn add_bare_header(&mut self, file: &Span<'_>) -> Result<()> {
        if let Start::Header(at, mut bytes) = sniff::start(file)? {
            bytes.resize(BLOCK, 0);
            if let Ok((_, header)) = header(Processor::Intel)(&bytes) {
                self.add(
                    "File header (read as Intel, since the processor is unknown)",
                    None,
                    at,
                    |out| Header::write(&header, out),
                );
            }
        }
        Ok(())
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut marks = self.marks.iter().peekable();
        for part in &self.parts {
            writeln!(f, "{}", part.title.escape_debug())?;
            for field in part.written.fields() {
                let start = part.offset + field.range().start as u64;
                let bytes = &part.written.bytes()[field.range()];
                let in_file = self.file_length.saturating_sub(start).min(bytes.len() as u64);
                let meaning = field.meaning().replace(char::is_control, "\u{fffd}");
                write_field(f, start, &bytes[..in_file as usize], field.label(), &meaning)?;
                while let Some(mark) = marks.next_if(|mark| mark.offset < start + in_file) {
                    writeln!(f, "{mark}")?;
                }
            }
        }
        for mark in marks {
            writeln!(f, "{mark}")?;
        }
        Ok(())
    }
}

/// Prints one field, 16 bytes to a line. A long run of one byte is shortened, as in `00 x 270`.
fn write_field(
    f: &mut fmt::Formatter<'_>,
    start: u64,
    bytes: &[u8],
    label: &str,
    meaning: &str,
) -> fmt::Result {
    const WIDTH: usize = 3 * BYTES_PER_LINE;
    if bytes.len() > BYTES_PER_LINE && bytes.iter().all(|&byte| byte == bytes[0]) {
        return writeln!(
            f,
            "  {start:06x}  {:WIDTH$} {label}: {meaning}",
            format!("{:02x} x {}", bytes[0], bytes.len())
        );
    }
    for (line, bytes) in bytes.chunks(BYTES_PER_LINE).enumerate() {
        let hex = bytes.iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().join(" ");
        write!(f, "  {:06x}  {hex:WIDTH$} {label}", start + (line * BYTES_PER_LINE) as u64)?;
        if line == 0 { writeln!(f, ": {meaning}")? } else { writeln!(f, ", continued")? }
    }
    Ok(())
}

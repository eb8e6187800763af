//! A hex dump in which the grammar's own writers label every byte.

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
/// A file too damaged to open is explained as far as it goes, and
/// [`into_failure`](Self::into_failure) says why it goes no further.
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
    /// Offsets to point at, in order, with what is wrong there.
    marks: Vec<(u64, String)>,
    parameters: Parameters,
    failure: Option<Error>,
    /// Nothing from this offset on is in the file.
    end: u64,
}

#[derive(Debug)]
struct Part {
    title: String,
    /// The index of the section's entry, if the part is one.
    entry: Option<usize>,
    offset: u64,
    written: Writer,
}

impl Explanation {
    /// Explains the file at `path`. Fails only if that cannot be read or is not C3D.
    ///
    /// # Errors
    /// The file cannot be read.
    pub fn of(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mut explanation =
            input::path(path).and_then(Self::of_span).map_err(|error| error.in_file(path))?;
        explanation.failure = explanation.failure.map(|error| error.in_file(path));
        explanation.parameters.place_in_file(Some(path.into()), 0);
        Ok(explanation)
    }

    /// As [`of`](Self::of), for a file in memory.
    ///
    /// # Errors
    /// The bytes are no C3D file at all.
    pub fn of_bytes(bytes: &[u8]) -> Result<Self> {
        Self::of_span(Span::in_memory(bytes))
    }

    /// Keeps only one parameter, or one group with its parameters.
    ///
    /// # Errors
    /// There is no such group or parameter.
    pub fn only(mut self, key: &str) -> Result<Self> {
        let mut entries: Vec<_> = match self.parameters.group(key) {
            Ok(group) => group
                .parameters()
                .map(|parameter| parameter.index())
                .chain([group.index()])
                .collect(),
            Err(_) if key.contains(':') => self
                .parameters
                .find(key)
                .map(|found| found.parts())
                .iter()
                .flatten()
                .map(|part| part.index())
                .collect(),
            Err(error) => return Err(error),
        };
        entries.sort_unstable();
        let wanted =
            |part: &Part| part.entry.is_some_and(|entry| entries.binary_search(&entry).is_ok());
        // A damaged record has no parameter to find, but it does have a title.
        self.parts.retain(|part| {
            wanted(part)
                || part
                    .title
                    .strip_prefix("Damaged record ")
                    .is_some_and(|name| name.eq_ignore_ascii_case(key))
        });
        if self.parts.is_empty() {
            self.parameters.parameter(key)?;
        }
        let within = |mark: u64, part: &Part| {
            (part.offset..part.offset + part.written.bytes().len() as u64).contains(&mark)
        };
        self.marks.retain(|(mark, _)| self.parts.iter().any(|part| within(*mark, part)));
        Ok(self)
    }

    /// Why the file does not open, if it does not.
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
            end: file.len(),
        };
        match C3d::from_span(file.clone()) {
            Ok(c3d) => {
                let found = c3d.diagnostics();
                explanation.add_head(
                    Head {
                        header_at: c3d.leading_zeros(),
                        header: c3d.header().cloned(),
                        parameters: c3d.parameters().clone(),
                    },
                    &found,
                );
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
                explanation
                    .marks
                    .push((error.offset().unwrap_or(file.len()), error.message().into()));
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
        let title = match section.ending().is_marked() || section.tail().is_empty() {
            true => "End of the section".into(),
            false => format!("Damaged record {}", parameters.key_of_damaged(section.tail())),
        };
        self.add(title, None, start + section.records_end() as u64, |out| section.write_tail(out));
        self.marks.extend(
            found.iter().filter_map(|found| Some((found.offset()?, found.message().into()))),
        );
        self.parameters = parameters;
    }

    /// Without a section there is no processor, so the header's numbers can only be a guess.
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
                let present =
                    &bytes[..self.end.saturating_sub(start).min(bytes.len() as u64) as usize];
                let meaning = field.meaning().replace(char::is_control, "\u{fffd}");
                write_field(f, start, present, field.label(), &meaning)?;
                while let Some((offset, cause)) =
                    marks.next_if(|(offset, _)| *offset < start + present.len() as u64)
                {
                    writeln!(f, "  {:8}^^ byte {offset:#x}: {cause}", "")?;
                }
            }
        }
        for (offset, cause) in marks {
            writeln!(f, "  {:8}^^ byte {offset:#x}: {cause}", "")?;
        }
        Ok(())
    }
}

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

//! What stands above a table's numbers: its format, its headings, and any rate and units.

use super::cells::{Dialect, is_blank};
use super::source::{LONGEST_LINE, Source, too_long};
use crate::report::{error, finding};
use crate::{Diagnostic, Error, Result, text};

/// More than the parameter section has room to label.
pub(super) const MOST_COLUMNS: usize = 16_384;
/// The lines in which the numbers must start, and from which their form is taken.
const FIRST_LINES: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Trc,
    Mot,
    Csv,
}

pub(super) struct Header {
    pub(super) format: Format,
    pub(super) dialect: Dialect,
    /// One for each column; in a TRC, one for each marker.
    pub(super) headings: Vec<String>,
    /// The number of the line that has them.
    pub(super) line: usize,
    pub(super) rate: Option<f64>,
    /// A TRC's unit of length, or the unit of each channel of a MOT.
    pub(super) units: Vec<String>,
    /// The first two rows start alike, as the frame numbers of analog samples do.
    pub(super) first_cells_repeat: bool,
}

#[derive(Clone, Copy)]
struct Line<'a> {
    number: usize,
    offset: usize,
    bytes: &'a [u8],
}

/// The first lines that have anything in them. A quoted heading may go over several.
fn first_lines(text: &[u8], most: usize) -> Result<Vec<Line<'_>>> {
    let (mut lines, mut offset, mut number) = (Vec::new(), 0, 1);
    while offset < text.len() && lines.len() < most {
        let mut ends = memchr::memchr_iter(b'\n', &text[offset..])
            .map(|end| &text[offset..offset + end])
            .take(50);
        let first = ends.next().unwrap_or(&text[offset..]);
        let is_closed = |line: &&[u8]| memchr::memchr_iter(b'"', line).count().is_multiple_of(2);
        let opens_a_cell = first.starts_with(b"\"")
            || first.windows(2).any(|two| matches!(two, [b',' | b';' | b'\t', b'"']));
        let bytes = Some(first)
            .filter(|first| is_closed(first) || !opens_a_cell)
            .or_else(|| ends.find(is_closed))
            .unwrap_or(first);
        if bytes.len() > LONGEST_LINE {
            return Err(too_long().at(format_args!("line {number}")));
        } else if bytes.contains(&0) {
            return Err(error!(Invalid, "is not a text file, so it is no TRC, MOT or CSV table"));
        }
        if !is_blank(bytes) {
            lines.push(Line { number, offset, bytes: bytes.strip_suffix(b"\r").unwrap_or(bytes) });
        }
        (offset, number) =
            (offset + bytes.len() + 1, number + 1 + memchr::memchr_iter(b'\n', bytes).count());
    }
    Ok(lines)
}

impl Line<'_> {
    fn error(&self, error: Error) -> Error {
        error.at(format_args!("line {}", self.number))
    }

    fn starts_with(&self, word: &str) -> bool {
        let start = self.bytes.iter().position(|byte| !b" \t\",;".contains(byte)).unwrap_or(0);
        self.bytes[start..]
            .get(..word.len())
            .is_some_and(|own| own.eq_ignore_ascii_case(word.as_bytes()))
    }

    /// Whether its first cell is a number, and most of the others are.
    fn has_numbers(&self) -> bool {
        let words =
            || self.bytes.split(|byte| b" \t,;|\"".contains(byte)).filter(|word| !word.is_empty());
        let is_number = |word: &[u8]| {
            fast_float2::parse::<f64, _>(word.strip_prefix("\u{2212}".as_bytes()).unwrap_or(word))
                .is_ok()
        };
        let is_gap = |word: &[u8]| {
            word.len() <= 4 && word.starts_with(b"N") || word.starts_with(b"#N") || word == b"null"
        };
        words().next().is_some_and(|first| {
            is_number(first) || first[0].is_ascii_digit() && first.contains(&b':')
        }) && 2 * words().filter(|word| is_number(word) || is_gap(word)).count() >= words().count()
    }

    /// Its cells as text. A line without the table's delimiter is split at blanks if `or_blanks`.
    fn cells(
        &self,
        delimiter: u8,
        or_blanks: bool,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<String>> {
        let (text, is_guessed) = text::decode_line(self.bytes)
            .ok_or_else(|| self.error(error!(Invalid, "{}", text::UNKNOWN_CODE_PAGE)))?;
        warnings.extend(is_guessed.then(|| {
            finding!(CodePage, "is not Unicode, and is read as Windows-1252")
                .at(format!("line {}", self.number))
        }));
        let has_delimiter =
            text.trim_matches([' ', '\t', char::from(delimiter)]).contains(char::from(delimiter));
        let mut cells: Vec<String> = if delimiter == b' ' && !text.contains(['\t', '"'])
            || or_blanks && !has_delimiter
        {
            text.trim_matches(char::from(delimiter)).split_whitespace().map(Into::into).collect()
        } else {
            let delimiter =
                if delimiter == b' ' && text.contains('\t') { b'\t' } else { delimiter };
            let mut reader = csv::ReaderBuilder::new()
                .has_headers(false)
                .delimiter(delimiter)
                .from_reader(text.as_bytes());
            let record = reader
                .records()
                .next()
                .transpose()
                .map_err(|cause| self.error(error!(Invalid, "{cause}")))?;
            let unquoted = |cell: &str| {
                cell.strip_prefix('"')
                    .and_then(|cell| cell.strip_suffix('"'))
                    .filter(|_| text.contains(" \""))
                    .unwrap_or(cell)
                    .to_owned()
            };
            record.iter().flatten().map(|cell| unquoted(cell.trim())).collect()
        };
        while cells.pop_if(|last| last.is_empty()).is_some() {}
        match cells.len() {
            0..=MOST_COLUMNS => Ok(cells),
            count => Err(self.error(error!(
                Limit,
                "{count} columns, but a table may have at most {MOST_COLUMNS}"
            ))),
        }
    }
}

impl Header {
    /// Reads up to the first row of numbers.
    pub(super) fn read(source: &mut Source) -> Result<(Self, Vec<Diagnostic>)> {
        let lines = first_lines(source.lines()?, FIRST_LINES)?;
        let after = |word| {
            lines.iter().position(|line: &Line<'_>| line.starts_with(word)).map(|index| index + 1)
        };
        let is_trc = after("PathFileType").or(after("DataRate")).is_some();
        let (format, skipped) = match (after("Frame#").filter(|_| is_trc), after("endheader")) {
            (Some(after_names), _) => (Format::Trc, after_names),
            (None, _) if is_trc => {
                return Err(error!(
                    Invalid,
                    "starts as a TRC, but no line has Frame# and the markers' names"
                ));
            }
            (None, Some(after_end)) => (Format::Mot, after_end + 1),
            (None, None) => (Format::Csv, 0),
        };
        let starts_rows = |&index: &usize| {
            lines[index].has_numbers()
                && (format != Format::Csv
                    || lines.get(index + 1).is_none_or(Line::has_numbers)
                    || index > 0
                        && lines[index].bytes.iter().any(|byte| b",;\t".contains(byte))
                        && lines[index..].iter().skip(2).take(2).all(Line::has_numbers))
        };
        let first_row = match format {
            Format::Mot => Some(skipped).filter(|&index| index < lines.len()),
            Format::Trc => (skipped..lines.len()).find(|&index| !lines[index].starts_with("X")),
            Format::Csv => (0..lines.len()).find(starts_rows),
        };
        let first_row = first_row.ok_or_else(|| {
            error!(Invalid, "has no rows of numbers in its first {FIRST_LINES} lines")
        })?;
        let headed =
            if format == Format::Trc { Some(skipped - 1) } else { first_row.checked_sub(1) };
        let headed = headed.ok_or_else(|| {
            lines[0].error(error!(Invalid, "the numbers have no headings above them"))
        })?;

        let rows = || lines[first_row..].iter().take(200).map(|line| line.bytes);
        let dialect = Dialect::new(Dialect::delimiter_of(rows()), rows());
        let first_cells = Vec::from_iter(rows().take(2).map(|row| dialect.cells(row).next()));
        let mut warnings = Vec::new();
        let mut header = Self {
            format,
            dialect,
            headings: lines[headed].cells(
                dialect.delimiter,
                format != Format::Csv,
                &mut warnings,
            )?,
            line: lines[headed].number,
            rate: None,
            units: Vec::new(),
            first_cells_repeat: matches!(first_cells[..], [a, b] if a == b),
        };
        match format {
            Format::Trc => header.read_trc(&lines[..headed])?,
            Format::Mot => header.read_mot(&lines[0]),
            Format::Csv => header.require_one_row(&lines[..headed])?,
        }
        let Line { offset, number, .. } = lines[first_row];
        source.consume(offset, number - 1);
        Ok((header, warnings))
    }

    fn read_trc(&mut self, above: &[Line<'_>]) -> Result<()> {
        self.headings =
            self.headings.iter().filter(|name| !name.is_empty()).skip(2).cloned().collect();
        let Some([names, values]) = above.windows(2).find(|pair| pair[0].starts_with("DataRate"))
        else {
            return Ok(());
        };
        let words = |line: &Line<'_>| -> Result<Vec<String>> {
            let cells = line.cells(self.dialect.delimiter, true, &mut Vec::new())?;
            Ok(cells.iter().flat_map(|cell| cell.split_whitespace()).map(Into::into).collect())
        };
        for (name, value) in words(names)?.iter().zip(words(values)?) {
            match name.to_lowercase().as_str() {
                "datarate" => {
                    self.rate = value
                        .replace(',', ".")
                        .parse()
                        .ok()
                        .filter(|&rate: &f64| rate > 0.0 && (rate as f32).is_normal())
                }
                "units" => self.units = vec![value],
                _ => {}
            }
        }
        Ok(())
    }

    /// Our own export has the units in its title.
    fn read_mot(&mut self, title: &Line<'_>) {
        self.headings.retain(|name| !name.is_empty());
        let title = text::decode(title.bytes);
        let units: Vec<_> = title
            .split('[')
            .skip(1)
            .filter_map(|rest| Some(rest.split_once(']')?.0.to_owned()))
            .collect();
        if title.trim_start_matches('"').starts_with("analog [")
            && units.len() + 1 == self.headings.len()
        {
            self.units = units;
        }
    }

    /// A title may stand above the headings, but no other row of them.
    fn require_one_row(&self, above: &[Line<'_>]) -> Result<()> {
        let filled = |line: &Line<'_>| {
            self.dialect.cells(line.bytes).filter(|cell| !cell.is_empty()).count()
        };
        let is_part = |heading: &&String| {
            heading.is_empty() || heading.len() == 1 && "xyzXYZ".contains(heading.as_str())
        };
        let are_parts = !above.is_empty()
            && self.headings.iter().filter(is_part).count() > 3.max(self.headings.len() / 2);
        match above
            .iter()
            .rev()
            .find(|line| {
                filled(line)
                    >= self.headings.len().saturating_sub(2).max(3).min(self.headings.len().max(2))
            })
            .or(above.last().filter(|_| are_parts))
        {
            None => Ok(()),
            Some(line) => Err(line.error(error!(
                Unsupported,
                "this table has several header rows, as a vendor's own export does; give it one \
                 row of headings, or export C3D or TRC from that program"
            ))),
        }
    }
}

/// The rows of a table of two columns of labels.
pub(super) fn label_pairs(source: &mut Source) -> Result<Vec<(String, String)>> {
    let text = source.lines()?;
    let (lines, length) = (first_lines(text, usize::MAX)?, text.len());
    let has = |sign: &u8| lines.last().is_some_and(|line| line.bytes.contains(sign));
    let delimiter = [b'\t', b';', b'|', b','].into_iter().find(has).unwrap_or(b' ');
    let mut pairs: Vec<(String, String)> = Vec::new();
    for line in &lines {
        let is_heading = |old: &str| {
            ["old", "from", "source", "original"]
                .iter()
                .any(|word| old.to_lowercase().split([' ', '_']).next() == Some(word))
        };
        match &line.cells(delimiter, false, &mut Vec::new())?[..] {
            [_] if pairs.is_empty() && lines.len() > 1 => {}
            [old, _] if pairs.is_empty() && is_heading(old) => {}
            [old, _] if pairs.iter().any(|(earlier, _)| earlier == old) => {
                return Err(line.error(error!(Invalid, "{old:?} is renamed twice")));
            }
            [old, new] => pairs.push((old.clone(), new.clone())),
            cells => {
                return Err(line.error(error!(
                    Invalid,
                    "has {}, not an old label and a new one",
                    text::counted(cells.len(), "cell")
                )));
            }
        }
    }
    source.consume(length, 0);
    match (source.lines()?.is_empty(), pairs.is_empty()) {
        (false, _) => Err(error!(Limit, "a table of labels may have at most 2 MB")),
        (_, true) => Err(error!(Invalid, "has no row with an old label and a new one")),
        _ => Ok(pairs),
    }
}

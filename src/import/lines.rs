//! The first lines of a text file, with the tests that the layouts use to recognise them.

use super::cells::{is_blank, is_gap_word, starts_with_a_word};
use super::source::{LONGEST_LINE, too_long};
use crate::report::{error, finding};
use crate::{Diagnostic, Error, Result, text};

/// The most columns in a table. A C3D file's parameter section could not hold the labels of more.
const MOST_COLUMNS: usize = 16_384;
/// The most lines that one quoted heading may span.
const MOST_LINES_IN_A_CELL: usize = 50;

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// The line's number in the file, from 1.
    pub(super) number: usize,
    /// The offset of the line's first byte in the current chunk of text.
    pub(super) offset: usize,
    pub(super) bytes: &'a [u8],
}

/// Returns up to `most` lines from the start of `text`, skipping blank lines. `number` is the line
/// number at which `text` starts.
pub(super) fn first_lines(text: &[u8], mut number: usize, most: usize) -> Result<Vec<Line<'_>>> {
    let mut lines = Vec::new();
    let mut offset = 0;

    while offset < text.len() && lines.len() < most {
        let bytes = whole_line(&text[offset..]);
        if bytes.len() > LONGEST_LINE {
            return Err(too_long().at(format_args!("line {number}")));
        } else if bytes.contains(&0) {
            return Err(error!(
                Invalid,
                "is not a text file, so it cannot be a TRC, MOT or CSV table"
            ));
        }
        if !is_blank(bytes) {
            lines.push(Line { number, offset, bytes: bytes.strip_suffix(b"\r").unwrap_or(bytes) });
        }
        offset += bytes.len() + 1;
        number += 1 + memchr::memchr_iter(b'\n', bytes).count();
    }
    Ok(lines)
}

/// The first line of `text`. If a quoted cell contains line breaks, the line continues until the
/// quote is closed.
fn whole_line(text: &[u8]) -> &[u8] {
    let mut ends =
        memchr::memchr_iter(b'\n', text).map(|end| &text[..end]).take(MOST_LINES_IN_A_CELL);
    let first = ends.next().unwrap_or(text);
    let is_closed = |line: &&[u8]| memchr::memchr_iter(b'"', line).count().is_multiple_of(2);
    let opens_a_cell = || {
        first.starts_with(b"\"")
            || first.windows(2).any(|two| matches!(two, [b',' | b';' | b'\t', b'"']))
    };
    if is_closed(&first) || !opens_a_cell() { first } else { ends.find(is_closed).unwrap_or(first) }
}

impl Line<'_> {
    pub(super) fn error(&self, error: Error) -> Error {
        error.at(format_args!("line {}", self.number))
    }

    /// Whether the line starts with `word` in any letter case, after any blanks, quotes and
    /// delimiters.
    pub(super) fn starts_with(&self, word: &str) -> bool {
        let start = self.bytes.iter().position(|byte| !b" \t\",;".contains(byte)).unwrap_or(0);
        self.bytes[start..]
            .get(..word.len())
            .is_some_and(|own| own.eq_ignore_ascii_case(word.as_bytes()))
    }

    /// If the line starts with the whole word `key`, returns the rest without the punctuation
    /// around it. For the key `nRows`, the line `nRows=250` gives `250`.
    pub(super) fn value_after(&self, key: &str) -> Option<String> {
        const SIGNS: [char; 7] = [' ', '\t', '"', ',', ';', '=', ':'];
        if !self.starts_with(key) {
            return None;
        }
        let text = text::decode(self.bytes);
        let rest = text.trim_start_matches(SIGNS).get(key.len()..)?;
        (rest.is_empty() || rest.starts_with(SIGNS)).then(|| rest.trim_matches(SIGNS).into())
    }

    pub(super) fn contains(&self, word: &str) -> bool {
        memchr::memmem::find(self.bytes, word.as_bytes()).is_some()
    }

    pub(super) fn starts_with_a_word(&self) -> bool {
        starts_with_a_word(self.bytes)
    }

    /// Whether the line starts with `//` or with `#` and a space. A bare `#` is not enough, since
    /// `#Sample` is a heading.
    pub(super) fn is_comment(&self) -> bool {
        self.starts_with("# ") || self.starts_with("//")
    }

    fn words(&self) -> impl Iterator<Item = &[u8]> {
        self.bytes.split(|byte| b" \t,;|\"".contains(byte)).filter(|word| !word.is_empty())
    }

    /// Whether the line starts with a number or a time of day, and at least half of its cells are
    /// numbers or missing values.
    pub(super) fn is_mostly_numbers(&self) -> bool {
        let is_time_of_day = |word: &[u8]| word[0].is_ascii_digit() && word.contains(&b':');
        let is_value = |word: &&[u8]| is_number(word) || is_gap_word(word);
        self.words().next().is_some_and(|first| is_number(first) || is_time_of_day(first))
            && 2 * self.words().filter(is_value).count() >= self.words().count()
    }

    pub(super) fn has_word(&self, is_wanted: impl Fn(&str) -> bool) -> bool {
        self.words().any(|word| is_wanted(&text::decode(word)))
    }

    pub(super) fn has_any_number(&self) -> bool {
        self.words().any(is_number)
    }

    /// Like `is_mostly_numbers`, but also true of a row that starts with a missing value and
    /// contains no text.
    pub(super) fn is_numbers_or_gaps(&self) -> bool {
        self.is_mostly_numbers() || self.words().all(|word| is_number(word) || is_gap_word(word))
    }

    /// Splits the line into cells, and drops the blank cells at its end. Warns if the line's code
    /// page had to be guessed.
    pub(super) fn cells(
        &self,
        delimiter: u8,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<String>> {
        let text = self.text(warnings)?;
        let cells = match delimiter {
            b' ' if !text.contains(['\t', '"']) => {
                text.split_whitespace().map(Into::into).collect()
            }
            b' ' if text.contains('\t') => self.split(&text, b'\t')?,
            _ => self.split(&text, delimiter)?,
        };
        self.trim_and_limit(cells)
    }

    /// Like `cells`, but splits at spaces if the line lacks the delimiter. Some TRC and MOT files
    /// have spaces in their header and tabs in their rows.
    pub(super) fn cells_or_words(
        &self,
        delimiter: u8,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<String>> {
        let sign = char::from(delimiter);
        if text::decode(self.bytes).trim_matches([' ', '\t', sign]).contains(sign) {
            return self.cells(delimiter, warnings);
        }
        self.trim_and_limit(
            self.text(warnings)?.trim_matches(sign).split_whitespace().map(Into::into).collect(),
        )
    }

    fn text(&self, warnings: &mut Vec<Diagnostic>) -> Result<String> {
        let Some((text, is_guessed)) = text::decode_line(self.bytes) else {
            return Err(self.error(error!(Invalid, "{}", text::UNKNOWN_CODE_PAGE)));
        };
        if is_guessed {
            let warning = finding!(CodePage, "is not Unicode, and is read as Windows-1252");
            warnings.push(warning.at(format!("line {}", self.number)));
        }
        Ok(text.into())
    }

    fn split(&self, text: &str, delimiter: u8) -> Result<Vec<String>> {
        if !text.contains('"') {
            return Ok(text.split(char::from(delimiter)).map(|cell| cell.trim().into()).collect());
        }
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .delimiter(delimiter)
            .from_reader(text.as_bytes());
        let record = reader
            .records()
            .next()
            .transpose()
            .map_err(|cause| self.error(error!(Invalid, "{cause}")))?;
        // The CSV reader does not see a quote that follows a space, as in `a, "b"`, so those quotes
        // are removed here.
        let has_late_quotes = text.contains(" \"");
        let unquoted =
            |cell: &str| match cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')) {
                Some(inner) if has_late_quotes => inner.to_owned(),
                _ => cell.to_owned(),
            };
        Ok(record.iter().flatten().map(|cell| unquoted(cell.trim())).collect())
    }

    fn trim_and_limit(&self, mut cells: Vec<String>) -> Result<Vec<String>> {
        while cells.pop_if(|last| last.is_empty()).is_some() {}
        if cells.len() > MOST_COLUMNS {
            let count = cells.len();
            return Err(self.error(error!(
                Limit,
                "{count} columns, but a table may have at most {MOST_COLUMNS}"
            )));
        }
        Ok(cells)
    }
}

fn is_number(word: &[u8]) -> bool {
    let unsigned = word.strip_prefix("\u{2212}".as_bytes()).unwrap_or(word);
    fast_float2::parse::<f64, _>(unsigned).is_ok()
}

//! Splits rows into cells and parses numbers, in the ways that programs and spreadsheets of
//! different countries write them.

use crate::report::error;
use crate::{ErrorKind, Result};

/// The spellings of a missing value, in lower case. Those with `#` or `ind` come from Excel and
/// from Microsoft's C library.
const GAPS: &[&str] = &[
    "",
    "nan",
    "-nan",
    "+nan",
    "na",
    "n/a",
    "#n/a",
    "null",
    "none",
    "nan(ind)",
    "-nan(ind)",
    "1.#qnan",
    "-1.#qnan",
    "-1.#ind",
    "-1.#ind00",
];

/// Whether a line has nothing but blanks, delimiters and the end mark of old DOS files.
#[inline]
pub(super) fn is_blank(line: &[u8]) -> bool {
    line.iter().all(|byte| b" \t\r,;|\"\x1a".contains(byte))
}

pub(super) fn is_gap_word(word: &[u8]) -> bool {
    GAPS.iter().any(|gap| gap.as_bytes().eq_ignore_ascii_case(word))
}

/// Whether a line's first cell starts with a letter, and is not a missing value such as `NaN`.
#[inline]
pub(super) fn starts_with_a_word(line: &[u8]) -> bool {
    let line = line.strip_prefix(b"\"").unwrap_or(line);
    let first_cell = || line.split(|byte| b" \t\r,;|\"".contains(byte)).next().unwrap_or_default();
    line.first().is_some_and(u8::is_ascii_alphabetic) && !is_gap_word(first_cell())
}

fn starts_with_a_bracket(cell: &[u8]) -> bool {
    cell.first().is_some_and(|first| b"([{<".contains(first))
}

/// How a table separates its cells and writes its decimals.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dialect {
    pub(super) delimiter: u8,
    /// Whether any run of spaces and tabs is one delimiter, as in a table of aligned columns.
    pub(super) splits_at_blanks: bool,
    /// The decimal mark. `None` if the first rows do not show it, as when every number looks like
    /// `1,234`.
    pub(super) decimal: Option<u8>,
}

impl Dialect {
    /// A dialect whose decimal mark is not known yet.
    pub(super) fn split_at(delimiter: u8) -> Self {
        Self { delimiter, splits_at_blanks: delimiter == b' ', decimal: None }
    }

    /// Finds the delimiter that most of these rows of numbers use. A row votes for the first
    /// delimiter in `ORDER` that it contains, so `1,5;2,5` votes for the semicolon.
    pub(super) fn delimiter_of<'a>(rows: impl Iterator<Item = &'a [u8]>) -> u8 {
        const ORDER: [u8; 5] = [b'\t', b';', b'|', b',', b' '];
        let mut votes = [0; 5];
        for row in rows {
            let outside_quotes: Vec<_> =
                row.split(|&byte| byte == b'"').step_by(2).flatten().copied().collect();
            // In `0,5 1,5`, spaces separate the numbers and the commas are decimal marks. In
            // `0.5, 1.5`, the commas separate the numbers.
            let spaces_separate = outside_quotes
                .windows(3)
                .any(|three| matches!(three, [b'0'..=b'9', b' ', b'0'..=b'9' | b'-' | b' ']));
            let has = |sign: &u8| {
                outside_quotes.contains(sign)
                    && !(*sign == b',' && spaces_separate && !outside_quotes.contains(&b'.'))
            };
            if let Some(index) = ORDER.iter().position(has) {
                votes[index] += 1;
            }
        }
        let mut delimiter = b',';
        let mut most_votes = 0;
        for (candidate, count) in ORDER.into_iter().zip(votes) {
            if count > most_votes {
                delimiter = candidate;
                most_votes = count;
            }
        }
        delimiter
    }

    /// Takes the decimal mark from the first number that shows it. `0,5` and `1.234,5` do. `1,234`
    /// does not, because its comma could separate thousands.
    pub(super) fn new<'a>(delimiter: u8, rows: impl Iterator<Item = &'a [u8]>) -> Self {
        let dialect = Self::split_at(delimiter);
        // The punctuation of text, such as `walk.1` or `(4, 116)`, is no decimal mark.
        let is_text = |cell: &[u8]| starts_with_a_word(cell) || starts_with_a_bracket(cell);
        let mut cells = rows.flat_map(|row| dialect.cells(row)).filter(|cell| !is_text(cell));
        let decimal = cells.find_map(|cell| {
            let last = cell.iter().rposition(|byte| b".,".contains(byte))?;
            let whole = cell[..last].strip_prefix(b"-").unwrap_or(&cell[..last]);
            let has_other = whole.iter().any(|byte| b".,".contains(byte) && *byte != cell[last]);
            // In `1,234` and in `1,234,567`, the last mark may separate thousands.
            let could_group =
                cell.len() - last == 4 && (1..=3).contains(&whole.len()) && whole[0] != b'0'
                    || whole.contains(&cell[last]);
            (has_other || !could_group).then_some(cell[last])
        });
        Self { decimal, ..dialect }
    }

    /// The cells of a row of numbers, without blanks and quotes around them.
    #[inline]
    pub(super) fn cells(self, row: &[u8]) -> Cells<'_> {
        Cells {
            rest: Some(row),
            delimiter: self.delimiter,
            splits_at_blanks: self.splits_at_blanks,
        }
    }

    pub(super) fn is_gap(self, cell: &[u8]) -> bool {
        self.number(cell).is_ok_and(f64::is_nan)
    }

    /// Whether a cell is text. A number with an ambiguous decimal mark does not count as text.
    pub(super) fn is_text(self, cell: &[u8]) -> bool {
        self.number(cell).is_err_and(|error| error.kind() == ErrorKind::Invalid)
    }

    /// Parses a cell. A missing value gives NaN.
    pub(super) fn number(self, cell: &[u8]) -> Result<f64> {
        if self.decimal != Some(b',')
            && let Ok(number) = fast_float2::parse(cell)
        {
            return Ok(number);
        }
        if cell.len() <= 32 && !cell.contains(&b'.') && self.decimal == Some(b',') {
            let mut digits = [0; 32];
            for (digit, &byte) in digits.iter_mut().zip(cell) {
                *digit = if byte == b',' { b'.' } else { byte };
            }
            if let Ok(number) = fast_float2::parse(&digits[..cell.len()]) {
                return Ok(number);
            }
        }
        self.unusual_number(&crate::text::decode(cell))
    }

    /// The slow path, for missing values, thousands separators and the Unicode minus sign.
    #[cold]
    fn unusual_number(self, cell: &str) -> Result<f64> {
        let plain = cell.trim().replace('\u{2212}', "-");
        if GAPS.contains(&plain.to_lowercase().as_str()) {
            return Ok(f64::NAN);
        }
        let decimal = char::from(self.decimal.unwrap_or(b'.'));
        let (whole, fraction) = plain.rsplit_once(decimal).unwrap_or((&plain, ""));
        let groups: Vec<_> = whole.split(['.', ',', ' ', '\'', '\u{a0}', '\u{202f}']).collect();
        // A dot or a comma separates thousands only if the decimal mark follows, as in `1.234,5`.
        let is_grouped = groups[1..].iter().all(|group| group.len() == 3)
            && (plain.contains(decimal) || !whole.contains(['.', ',']))
            && !whole.contains(decimal);
        let joined = if fraction.is_empty() {
            groups.concat()
        } else {
            format!("{}.{fraction}", groups.concat())
        };
        match joined.parse() {
            Ok(number) if is_grouped => Ok(number),
            _ if plain.replace(',', ".").parse::<f64>().is_err() => {
                Err(error!(Invalid, "{cell:?} is not a number"))
            }
            _ if self.decimal.is_none() => {
                Err(error!(Ambiguous, "{cell:?} may have a decimal comma or a thousands separator"))
            }
            _ => Err(error!(
                Ambiguous,
                "{cell:?} does not have the decimal mark of the rows before it, {decimal:?}"
            )),
        }
    }
}

pub(super) struct Cells<'a> {
    rest: Option<&'a [u8]>,
    delimiter: u8,
    splits_at_blanks: bool,
}

impl<'a> Cells<'a> {
    /// The fast path: reads the next cell if it is just a number with a decimal point, as most
    /// cells are. Otherwise returns `None`, and leaves the cell for [`next`](Iterator::next).
    #[inline]
    pub(super) fn plain_number(&mut self) -> Option<f64> {
        let rest = self.rest?;
        let (number, length) = fast_float2::parse_partial(rest).ok()?;
        match rest.get(length) {
            None => self.rest = None,
            Some(&next) if next == self.delimiter && next != b' ' => {
                self.rest = Some(&rest[length + 1..])
            }
            Some(_) => return None,
        }
        Some(number)
    }

    #[inline]
    pub(super) fn is_at_end(&self) -> bool {
        self.rest.is_none()
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        let splits_at_blanks = self.splits_at_blanks;
        let rest = self.rest.take()?;
        let rest = if splits_at_blanks {
            Some(rest.trim_ascii()).filter(|rest| !rest.is_empty())?
        } else {
            rest
        };
        let mut is_quoted = false;
        let end = rest.iter().position(|&byte| {
            is_quoted ^= byte == b'"';
            !is_quoted && (byte == self.delimiter || splits_at_blanks && byte == b'\t')
        });
        self.rest = end.map(|end| &rest[end + 1..]);
        let cell = rest[..end.unwrap_or(rest.len())].trim_ascii();
        Some(
            cell.strip_prefix(b"\"")
                .and_then(|cell| cell.strip_suffix(b"\""))
                .unwrap_or(cell)
                .trim_ascii(),
        )
    }
}

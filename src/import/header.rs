//! What stands above a table's numbers: its format, its headings, and any rate and units.

use super::cells::Dialect;
use super::lines::{Line, first_lines};
use super::source::Source;
use crate::report::error;
use crate::{Diagnostic, Result, text};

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
            headings: if format == Format::Csv {
                lines[headed].cells(dialect.delimiter, &mut warnings)?
            } else {
                lines[headed].cells_or_words(dialect.delimiter, &mut warnings)?
            },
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
            let cells = line.cells_or_words(self.dialect.delimiter, &mut Vec::new())?;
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

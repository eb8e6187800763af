//! The lines above a plain table's headings: whether they are a title, and the rate that they state.

use std::collections::HashSet;

use super::cells::Dialect;
use super::counters::CounterKind;
use super::header::{Header, rate_in};
use super::headings::{Heading, are_units};
use super::lines::Line;
use crate::report::error;
use crate::{Result, text};

/// In lower case, and without blanks or signs. A bare `Frequency` or `Rate` is not among them,
/// since it may be a filter's or a metronome's.
const RATE_KEYS: &[&str] = &[
    "datarate",
    "framerate",
    "outputrate",
    "samplefrequency",
    "samplerate",
    "samplingfrequency",
    "samplingrate",
    "updaterate",
];

/// A title may stand above the headings, but no other row of headings. `names` are the cells of
/// the headings' line.
pub(super) fn require_title(
    above: &[Line<'_>],
    names: &[String],
    has_units: bool,
    header: &Header,
) -> Result<()> {
    let parts = names.iter().filter(|name| is_part_of_a_name(name)).count();
    let starts_blank = |line: &Line<'_>| header.dialect.cells(line.bytes).next() == Some(b"");
    let are_parts = parts > 3.max(names.len() / 2)
        || has_units && parts == 3 && above.last().is_some_and(starts_blank);
    let full = names.len().saturating_sub(2).max(3).min(names.len().max(2));
    let headings = Headings::of(names);
    let is_more_headings = |line: &&Line<'_>| {
        let is_nearest = above.last().is_some_and(|last| last.number == line.number);
        !line.is_comment()
            && header.filled_cells(line) >= full
            && !headings.allow_in_title(&cells_of(line, header), is_nearest)
    };
    match above.iter().rfind(is_more_headings).or(above.last().filter(|_| are_parts)) {
        None => Ok(()),
        Some(line) => Err(line.error(error!(
            Unsupported,
            "this table has several header rows, in no layout that is known; give it one row of \
             headings, or export C3D or TRC from that program"
        ))),
    }
}

/// A blank or a bare axis means nothing without a name above it.
fn is_part_of_a_name(name: &str) -> bool {
    name.is_empty() || name.len() == 1 && "xyzXYZ".contains(name)
}

/// How far a row of headings can do without the lines above it.
#[derive(PartialEq, Eq)]
enum Headings {
    /// Some are bare axes, blanks or numbers, or the row is itself a line of the title.
    Incomplete,
    /// Each is a name, though two may be the same.
    Named,
    /// They all differ, and one is a time or a counter.
    SelfContained,
}

impl Headings {
    fn of(names: &[String]) -> Self {
        let is_no_name = |name: &String| is_part_of_a_name(name) || name.parse::<f64>().is_ok();
        if names.iter().any(is_no_name) || names.first().is_none_or(|name| has_a_key(name)) {
            return Self::Incomplete;
        }
        let distinct: HashSet<_> = names.iter().collect();
        if distinct.len() == names.len() && names.iter().any(|name| names_a_clock(name)) {
            Self::SelfContained
        } else {
            Self::Named
        }
    }

    /// Whether a line with these `cells`, which is as wide as the table, is part of the title.
    fn allow_in_title(&self, cells: &[String], is_nearest: bool) -> bool {
        let Some(first) = cells.first().filter(|first| !first.is_empty()) else { return false };
        // `Time,Fz` above `seconds,newtons` is the true row of headings.
        let is_of_the_columns = is_nearest && (names_a_clock(first) || are_units(cells));
        match self {
            Self::Incomplete => false,
            Self::Named => has_a_key(first),
            Self::SelfContained => has_a_key(first) || !is_of_the_columns,
        }
    }
}

/// True of `Device:` and `Device: shin`, but not of the label `Wren:HEEL`.
fn has_a_key(cell: &str) -> bool {
    cell.ends_with(':') || cell.contains(": ")
}

/// Whether a heading is surely that of a time or a counter.
pub(super) fn names_a_clock(name: &str) -> bool {
    let heading = Heading::new(0, name);
    heading.is_time()
        || heading.is_absolute_time()
        || CounterKind::of(&heading).is_some_and(|kind| kind != CounterKind::Likely)
}

/// A title may be in any code page, since none of its text is kept.
fn cells_of(line: &Line<'_>, header: &Header) -> Vec<String> {
    let mut dialect = header.dialect;
    // In a table of blanks, a key such as `Sample rate:` is still one cell.
    if dialect.delimiter == b' ' {
        dialect = Dialect::split_at(b'\t');
    }
    dialect.cells(line.bytes).map(|cell| text::decode(cell).into()).collect()
}

/// From `OutputRate:,60Hz`, `# Sample rate = 100` or `Rate (Hz):,500,500`. `None` if the title
/// states several rates.
pub(super) fn stated_rate(above: &[Line<'_>], header: &Header) -> Option<f64> {
    let mut values = Vec::new();
    for line in above {
        let cells = cells_of(line, header);
        for (index, cell) in cells.iter().enumerate() {
            let (key, value) = cell.split_once([':', '=']).unwrap_or((cell, ""));
            if is_rate_key(key) {
                let is_number = |cell: &&String| cell.starts_with(|sign: char| sign.is_numeric());
                values.extend(Some(value.trim().to_owned()).filter(|value| !value.is_empty()));
                values.extend(cells[index + 1..].iter().take_while(is_number).cloned());
                break;
            }
        }
    }
    let rate = hertz_in(values.first()?)?;
    values.iter().all(|value| hertz_in(value) == Some(rate)).then_some(rate)
}

fn is_rate_key(key: &str) -> bool {
    let word = key.to_lowercase().replace(|sign: char| !sign.is_alphanumeric(), "");
    word == "ratehz" || RATE_KEYS.contains(&word.strip_suffix("hz").unwrap_or(&word))
}

fn hertz_in(value: &str) -> Option<f64> {
    let value = value.to_lowercase();
    let number = value.strip_suffix("hz").unwrap_or(&value).trim();
    // `1,000` and `1.000` may be one or a thousand.
    let may_be_grouped = number
        .split_once(['.', ','])
        .is_some_and(|(whole, fraction)| whole.len() <= 2 && fraction.len() == 3);
    rate_in(number).filter(|_| !may_be_grouped)
}

//! Interprets the lines above a plain table's headings.
//!
//! Those lines may be a title, such as `Device: Floor`, which is skipped except for a rate that it
//! states. They may also be further rows of headings, such as `Hip,Knee` above `Angle,Angle`.
//! Skipping those would lose the meaning of the columns, so such a table is refused.

use std::collections::HashSet;

use super::cells::Dialect;
use super::counters::CounterKind;
use super::header::{Header, rate_in};
use super::headings::{Heading, are_units};
use super::lines::Line;
use crate::report::error;
use crate::{Result, text};

/// The keys under which a title states the rate, in lower case and without spaces or punctuation. A
/// bare `Frequency` or `Rate` is not among them, since it may describe a filter or a metronome.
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

/// Fails if one of the lines `above` the headings is another row of headings. `names` are the cells
/// of the last row of headings, and `has_units` says whether a row of units follows it.
pub(super) fn refuse_extra_heading_rows(
    above: &[Line<'_>],
    names: &[String],
    has_units: bool,
    header: &Header,
) -> Result<()> {
    // Headings such as `X,Y,Z,X,Y,Z` mean nothing without a row of names above them.
    let parts = names.iter().filter(|name| is_part_of_a_name(name)).count();
    let starts_blank = |line: &Line<'_>| header.dialect.cells(line.bytes).next() == Some(b"");
    let needs_names_above = parts > 3.max(names.len() / 2)
        || has_units && parts == 3 && above.last().is_some_and(starts_blank);
    // A further row of headings may leave two cells blank, such as those above the frame and the
    // time. It must still fill at least three cells, or all of them in a narrower table.
    let full_width = if names.len() <= 3 { names.len().max(2) } else { (names.len() - 2).max(3) };
    let naming = Naming::of(names);
    let is_more_headings = |line: &&Line<'_>| {
        let is_nearest = above.last().is_some_and(|last| last.number == line.number);
        !line.is_comment()
            && header.filled_cells(line) >= full_width
            && !naming.allows_in_title(&cells_of(line, header), is_nearest)
    };
    match above.iter().rfind(is_more_headings).or(above.last().filter(|_| needs_names_above)) {
        None => Ok(()),
        Some(line) => Err(line.error(error!(
            Unsupported,
            "this table has several header rows, in no layout that is known; give it one row of \
             headings, or export C3D or TRC from that program"
        ))),
    }
}

/// Whether a heading is blank or only `X`, `Y` or `Z`, so that it needs a name in the row above.
fn is_part_of_a_name(name: &str) -> bool {
    name.is_empty() || name.len() == 1 && "xyzXYZ".contains(name)
}

/// How fully the last row of headings names the columns. This decides whether a line above it that
/// is as wide as the table may be skipped as title, or must be a further row of headings.
#[derive(PartialEq, Eq)]
enum Naming {
    /// Some headings are blanks, numbers or bare axes, or the row starts with a key such as
    /// `Device:`.
    Incomplete,
    /// Every heading is a name, but two are the same or none is a time or a counter.
    Named,
    /// The headings all differ, and one of them is a time or a counter.
    SelfContained,
}

impl Naming {
    fn of(names: &[String]) -> Self {
        let is_no_name = |name: &String| is_part_of_a_name(name) || name.parse::<f64>().is_ok();
        if names.iter().any(is_no_name) || names.first().is_none_or(|name| has_a_key(name)) {
            return Self::Incomplete;
        }
        let distinct: HashSet<_> = names.iter().collect();
        if distinct.len() == names.len() && names.iter().any(|name| is_time_or_counter(name)) {
            Self::SelfContained
        } else {
            Self::Named
        }
    }

    /// Whether a line that is as wide as the table may be part of the title. `is_nearest` says that
    /// the line is directly above the headings.
    fn allows_in_title(&self, cells: &[String], is_nearest: bool) -> bool {
        let Some(first) = cells.first().filter(|first| !first.is_empty()) else { return false };
        // If the nearest line is `Time,Fz` or `s,N`, it describes the columns and is no title.
        let describes_columns = is_nearest && (is_time_or_counter(first) || are_units(cells));
        match self {
            Self::Incomplete => false,
            Self::Named => has_a_key(first),
            Self::SelfContained => has_a_key(first) || !describes_columns,
        }
    }
}

/// Whether a cell starts with a key, as `Device:` and `Device: shin` do. The label `Wren:HEEL` does
/// not.
fn has_a_key(cell: &str) -> bool {
    cell.ends_with(':') || cell.contains(": ")
}

/// Whether a heading is surely that of a time or a counter.
pub(super) fn is_time_or_counter(name: &str) -> bool {
    let heading = Heading::new(0, name);
    heading.is_time()
        || heading.is_absolute_time()
        || CounterKind::of(&heading).is_some_and(|kind| kind != CounterKind::Likely)
}

/// Splits a line of the title into cells. Its code page is not checked, since none of its text goes
/// into the C3D file.
fn cells_of(line: &Line<'_>, header: &Header) -> Vec<String> {
    let mut dialect = header.dialect;
    // In a table separated by spaces, a key such as `Sample rate:` must stay one cell.
    if dialect.delimiter == b' ' {
        dialect = Dialect::split_at(b'\t');
    }
    dialect.cells(line.bytes).map(|cell| text::decode(cell).into()).collect()
}

/// Reads the rate from a line such as `OutputRate:,60Hz`, `# Sample rate = 100` or `Rate
/// (Hz):,500,500`. Returns `None` if the title states no rate, or several different ones.
pub(super) fn stated_rate(above: &[Line<'_>], header: &Header) -> Option<f64> {
    let mut values = Vec::new();
    for line in above {
        let cells = cells_of(line, header);
        for (index, cell) in cells.iter().enumerate() {
            let (key, value) = cell.split_once([':', '=']).unwrap_or((cell, ""));
            if is_rate_key(key) {
                let is_number = |cell: &&String| cell.starts_with(|sign: char| sign.is_numeric());
                if !value.trim().is_empty() {
                    values.push(value.trim().to_owned());
                }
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
    // `1,000` and `1.000` mean 1 or 1000, depending on the locale, so such a rate is not used.
    let may_be_grouped = number
        .split_once(['.', ','])
        .is_some_and(|(whole, fraction)| whole.len() <= 2 && fraction.len() == 3);
    rate_in(number).filter(|_| !may_be_grouped)
}

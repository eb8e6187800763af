//! A plain table: an optional title, one row of headings, an optional row of units, and then the
//! rows of numbers.

use std::collections::HashSet;

use crate::data::ChannelInfo;
use crate::import::cells::Dialect;
use crate::import::columns::{Channel, Columns, Time};
use crate::import::counters::{Counter, CounterKind};
use crate::import::header::{Header, Options};
use crate::import::headings::{Heading, are_units, without_brackets};
use crate::import::lines::Line;
use crate::import::title::{is_time_or_counter, refuse_extra_heading_rows, stated_rate};
use crate::import::triples::points_among;
use crate::report::{error, finding};
use crate::{Result, text};

/// The cells of the first rows.
type FirstRows<'a> = [Vec<&'a [u8]>];

pub(super) fn read(lines: &[Line<'_>], options: Options<'_>) -> Result<Option<Header>> {
    let first_row = (0..lines.len()).find(|&index| starts_rows(lines, index));
    let Some(first_row) = first_row
        .or_else(|| text_rows_under_first_line(lines))
        .or_else(|| text_rows_under_title(lines))
    else {
        return Ok(None);
    };
    let Some(mut headings_index) = first_row.checked_sub(1) else {
        return Err(lines[0].error(error!(Invalid, "the numbers have no headings above them")));
    };
    let mut header = Header::new(lines, headings_index, first_row);
    let mut names = header.cells(&lines[headings_index])?;
    let mut units = Vec::new();
    if headings_index > 0
        && are_units(&names)
        && header.filled_cells(&lines[headings_index - 1]) + 1 >= names.len()
    {
        headings_index -= 1;
        units = std::mem::replace(&mut names, header.cells(&lines[headings_index])?);
        header.line = lines[headings_index].number;
    }
    refuse_extra_heading_rows(&lines[..headings_index], &names, !units.is_empty(), &header)?;

    let headings = headings_of(&names, &units);
    header.columns.names = names;
    detect_empty_cells_between_spaces(lines, &mut header);
    let first_cells = header.first_cells(lines);
    find_counters(&headings, &mut header.columns);
    let headings = take_times_and_frames(headings, &first_cells, &mut header);
    if header.columns.time.is_none() {
        header.stated_rate = stated_rate(&lines[..headings_index], &header);
    }
    refuse_long_format(&first_cells, &headings, &header)?;
    let headings = leave_out_text(headings, &first_cells, &mut header);
    add_points_and_channels(headings, &first_cells, options, &mut header);
    Ok(Some(header))
}

/// Whether the rows of numbers start at this line. A single line of numbers, such as a date, can be
/// part of a title, so the following lines must be numbers too.
fn starts_rows(lines: &[Line<'_>], index: usize) -> bool {
    // The second row may be damaged. It is still a row, and gets its own error later, if numbers
    // follow it and it does not look like headings.
    let has_cells = || lines[index].bytes.iter().any(|byte| b",;\t".contains(byte));
    let numbers_resume = || lines[index..].iter().skip(2).take(2).all(Line::is_mostly_numbers);
    let is_above_headings = || lines[index + 1].has_word(is_time_or_counter);
    lines[index].is_mostly_numbers()
        && (lines.get(index + 1).is_none_or(Line::is_mostly_numbers)
            || index > 0 && has_cells() && numbers_resume() && !is_above_headings())
}

/// Recognises rows that start with text, such as `S01,0.01,2`. The first line must be headings
/// without a number, and every later line must contain a number. Returns the index of the first
/// row.
fn text_rows_under_first_line(lines: &[Line<'_>]) -> Option<usize> {
    let [headings, rows @ ..] = lines else { return None };
    (!headings.has_any_number() && !rows.is_empty() && rows.iter().all(Line::has_any_number))
        .then_some(1)
}

/// Recognises rows that start with text when a title or several rows of headings come first. The
/// table is the last run of lines that have equally many cells, and its first row is where the
/// numbers begin.
fn text_rows_under_title(lines: &[Line<'_>]) -> Option<usize> {
    let last = lines.last()?;
    let delimiter = Dialect::delimiter_of([last.bytes].into_iter());
    let width = |line: &Line<'_>| Dialect::split_at(delimiter).cells(line.bytes).count();
    let full = width(last);
    if delimiter == b' ' || full < 2 {
        return None;
    }
    let start = lines.iter().rposition(|line| width(line) != full).map_or(0, |above| above + 1);
    (start + 1..lines.len())
        .find(|&index| lines[index].has_any_number() && !lines[index - 1].has_any_number())
}

/// Xsens MT Manager can separate cells by one space each, so that two spaces enclose an empty cell.
/// That reading is chosen if some rows would otherwise be short, and it makes them all complete.
fn detect_empty_cells_between_spaces(lines: &[Line<'_>], header: &mut Header) {
    let columns = header.columns.names.len();
    let lacks_cells =
        |header: &Header| header.first_cells(lines).iter().any(|row| row.len() < columns);
    if header.dialect.splits_at_blanks && lacks_cells(header) {
        header.dialect.splits_at_blanks = false;
        let fits = header.first_cells(lines).iter().all(|row| row.len() == columns);
        header.dialect.splits_at_blanks = !fits;
    }
}

fn headings_of(names: &[String], units: &[String]) -> Vec<Heading> {
    // A comma can be part of a label. So `SOLEUS,uV` is split into a name and a unit only if the
    // time is written in the same way, as `Time,s`.
    let has_units_after_commas = names
        .iter()
        .any(|name| name.contains(',') && Heading::new(0, name).with_unit_after_comma().is_time());
    let mut headings = Vec::new();
    for (column, name) in names.iter().enumerate() {
        let mut heading = Heading::new(column, name);
        if has_units_after_commas {
            heading = heading.with_unit_after_comma();
        }
        if let Some(unit) = units.get(column).filter(|_| heading.unit.is_empty()) {
            heading.unit = without_brackets(unit).into();
        }
        headings.push(heading);
    }
    headings
}

fn find_counters(headings: &[Heading], columns: &mut Columns) {
    let find = |kind| {
        let heading = headings.iter().find(|heading| CounterKind::of(heading) == Some(kind))?;
        Some(Counter { column: heading.column, kind })
    };
    let row_numbers = headings.first().filter(|first| are_row_numbers(first));
    columns.packets = find(CounterKind::Packets)
        .or(find(CounterKind::Likely))
        .or(row_numbers.map(|_| Counter { column: 0, kind: CounterKind::Likely }));
    columns.ticks = find(CounterKind::Ticks).map(|counter| counter.column);
}

/// pandas and R write their row numbers under no heading.
fn are_row_numbers(heading: &Heading) -> bool {
    heading.column == 0 && heading.name.is_empty()
}

/// Records the columns of times and frame numbers in `header`, and returns the remaining headings.
fn take_times_and_frames(
    headings: Vec<Heading>,
    first_cells: &FirstRows<'_>,
    header: &mut Header,
) -> Vec<Heading> {
    // A logger may write both `Time`, as 12:00:01, and `Timestamp (ms)`. The numbers are preferred.
    let times = || headings.iter().filter(|heading| heading.is_time());
    let numeric_time = times().find(|heading| !holds_text(heading, first_cells, header.dialect));
    let time_column = numeric_time.or(times().next()).map(|heading| heading.column);
    let columns = &mut header.columns;
    let has_other_clock = headings.iter().any(|heading| heading.is_time() || heading.is_frame());
    let mut others = Vec::new();
    for heading in headings {
        let column = heading.column;
        match columns.time {
            None if time_column == Some(column) => {
                columns.time = Some(Time { column, seconds: heading.seconds() })
            }
            None if column == 0 && heading.is_absolute_time() && !has_other_clock => {
                columns.time = Some(Time::in_seconds(column))
            }
            Some(time) if columns.names[column] == columns.names[time.column] => {
                columns.other_times.push(column);
                others.push(heading);
            }
            _ if heading.is_frame() && columns.frame.is_none() => columns.frame = Some(column),
            _ if are_row_numbers(&heading) => {}
            _ => others.push(heading),
        }
    }
    if columns.time.is_none() && columns.frame.is_some() {
        others.retain(|heading| !heading.is_subframe());
    }
    others
}

fn cell<'a>(row: &[&'a [u8]], column: usize) -> &'a [u8] {
    row.get(column).copied().unwrap_or_default()
}

/// Refuses a table in long format, which has a row for each time and marker, such as
/// `time,marker,x,y,z`. Such a table has a column that repeats the same list of values at each
/// time.
fn refuse_long_format(
    first_cells: &FirstRows<'_>,
    headings: &[Heading],
    header: &Header,
) -> Result<()> {
    let time = header.columns.time.map(|time| time.column);
    let Some(clock) = time.or(header.columns.frame) else { return Ok(()) };
    // Each run is the rows that share one time.
    let runs: Vec<_> =
        first_cells.chunk_by(|a, b| cell(a, clock) == cell(b, clock)).take(10).collect();
    let [first, second, ..] = runs[..] else { return Ok(()) };
    if first.len() < 2 || second.len() != first.len() {
        return Ok(());
    }
    let repeats_a_list = |heading: &&Heading| {
        let of_row = |row: &Vec<&[u8]>| cell(row, heading.column).to_vec();
        let is_as_first = |run: &&FirstRows<'_>| {
            run.iter().zip(first).all(|(row, in_first)| of_row(row) == of_row(in_first))
        };
        !heading.is_subframe()
            && of_row(&first[0]) != of_row(&first[1])
            && runs.iter().all(is_as_first)
    };
    match headings.iter().find(repeats_a_list) {
        None => Ok(()),
        Some(heading) => Err(header.error(error!(
            Unsupported,
            "the {} are repeated, with {} rows each, one for each {:?}; rearrange the table so \
             that each of those has its own columns",
            if time.is_some() { "times" } else { "frames" },
            first.len(),
            heading.name
        ))),
    }
}

/// Whether a column's first rows have some text and no number.
fn holds_text(heading: &Heading, first_cells: &FirstRows<'_>, dialect: Dialect) -> bool {
    let cells = || first_cells.iter().map(|row| cell(row, heading.column));
    cells().any(|cell| dialect.is_text(cell))
        && cells().all(|cell| dialect.is_text(cell) || dialect.is_gap(cell))
}

/// Drops the columns of text with a warning, and returns the remaining headings.
fn leave_out_text(
    headings: Vec<Heading>,
    first_cells: &FirstRows<'_>,
    header: &mut Header,
) -> Vec<Heading> {
    let is_text = |heading: &Heading| holds_text(heading, first_cells, header.dialect);
    let (texts, others): (Vec<_>, Vec<_>) = headings.into_iter().partition(is_text);
    if !texts.is_empty() {
        let names = text::listed(texts.iter().map(|heading| &heading.name));
        header.warnings.push(finding!(TableAssumed, "columns of text are left out: {names}"));
    }
    others
}

fn add_points_and_channels(
    mut headings: Vec<Heading>,
    first_cells: &FirstRows<'_>,
    options: Options<'_>,
    header: &mut Header,
) {
    // This crate's CSV export of channels has several rows for each frame, each with its time. Its
    // columns stay channels, even if they are named like `A_X`.
    let starts_with_frames = header.columns.frame == Some(0);
    let has_analog_rows = starts_with_frames
        && matches!(first_cells, [first, second, ..] if cell(first, 0) == cell(second, 0));
    if !has_analog_rows || header.columns.time.is_none() || options.markers.is_some() {
        header.columns.triples = points_among(&headings, options, &mut header.warnings);
    }
    resolve_fourth_components(&mut headings, first_cells, header);
    for Heading { column, name, unit } in header.columns.not_in_triples(headings) {
        let may_be_text = unit.is_empty()
            && first_cells.iter().all(|row| header.dialect.is_gap(cell(row, column)));
        let info = ChannelInfo::new(name).with_unit(unit);
        header.columns.channels.push(Channel { column, info, may_be_text });
    }
}

/// Handles a column `A[3]` after `A[0]` to `A[2]`. If it holds only ones, it is a homogeneous
/// coordinate and is left out. Otherwise `A` is not a position, and all four columns become
/// channels.
fn resolve_fourth_components(
    headings: &mut Vec<Heading>,
    first_cells: &FirstRows<'_>,
    header: &mut Header,
) {
    let dialect = header.dialect;
    let is_one = |cell| dialect.number(cell).is_ok_and(|number| number == 1.0 || number.is_nan());
    let mut ones = HashSet::new();
    let names = &header.columns.names;
    header.columns.triples.retain(|triple| {
        let fourth = triple.columns[2] + 1;
        if !names.get(fourth).is_some_and(|name| name.starts_with(&format!("{}[3]", triple.label)))
        {
            return true;
        }
        let is_homogeneous = first_cells.iter().all(|row| is_one(cell(row, fourth)));
        if is_homogeneous {
            ones.insert(fourth);
        }
        is_homogeneous
    });
    if !ones.is_empty() {
        headings.retain(|heading| !ones.contains(&heading.column));
        header
            .warnings
            .push(finding!(TableNote, "each marker's fourth column holds ones, and is left out"));
    }
}

//! A plain table: maybe a title, one row of headings, maybe a row of units, and then the rows.

use std::collections::HashSet;

use crate::data::ChannelInfo;
use crate::import::cells::Dialect;
use crate::import::columns::{Channel, Columns, Time};
use crate::import::counters::{Counter, CounterKind};
use crate::import::header::{Given, Header};
use crate::import::headings::{Heading, are_units, without_brackets};
use crate::import::lines::Line;
use crate::import::title::{names_a_clock, require_title, stated_rate};
use crate::import::triples::points_among;
use crate::report::{error, finding};
use crate::{Result, text};

/// The cells of the first rows.
type Sample<'a> = [Vec<&'a [u8]>];

pub(super) fn read(lines: &[Line<'_>], given: Given<'_>) -> Result<Option<Header>> {
    let first_row = (0..lines.len()).find(|&index| starts_rows(lines, index));
    let Some(first_row) =
        first_row.or_else(|| rows_among_text(lines)).or_else(|| block_of_text_rows(lines))
    else {
        return Ok(None);
    };
    let Some(mut named) = first_row.checked_sub(1) else {
        return Err(lines[0].error(error!(Invalid, "the numbers have no headings above them")));
    };
    let mut header = Header::new(lines, named, first_row);
    let mut names = header.cells(&lines[named])?;
    let mut units = Vec::new();
    if named > 0 && are_units(&names) && header.filled_cells(&lines[named - 1]) + 1 >= names.len() {
        named -= 1;
        units = std::mem::replace(&mut names, header.cells(&lines[named])?);
        header.line = lines[named].number;
    }
    require_title(&lines[..named], &names, !units.is_empty(), &header)?;

    let headings = headings_of(&names, &units);
    header.columns.names = names;
    detect_empty_cells_between_spaces(lines, &mut header);
    let sample = header.sample(lines);
    find_counters(&headings, &mut header.columns);
    let headings = take_clock(headings, &mut header);
    if header.columns.time.is_none() {
        header.stated_rate = stated_rate(&lines[..named], &header);
    }
    require_wide(&sample, &headings, &header)?;
    let headings = leave_out_text(headings, &sample, &mut header);
    take_samples(headings, &sample, given, &mut header);
    Ok(Some(header))
}

/// A lone line of numbers can be part of a title.
fn starts_rows(lines: &[Line<'_>], index: usize) -> bool {
    let has_cells = || lines[index].bytes.iter().any(|byte| b",;\t".contains(byte));
    let goes_on_after_one = || lines[index..].iter().skip(2).take(2).all(Line::has_numbers);
    let is_above_headings = || lines[index + 1].has_word(names_a_clock);
    lines[index].has_numbers()
        && (lines.get(index + 1).is_none_or(Line::has_numbers)
            || index > 0 && has_cells() && goes_on_after_one() && !is_above_headings())
}

/// Rows that start with text, or are mostly text, are told only under headings without a number.
fn rows_among_text(lines: &[Line<'_>]) -> Option<usize> {
    let [headings, rows @ ..] = lines else { return None };
    (!headings.has_any_number() && !rows.is_empty() && rows.iter().all(Line::has_any_number))
        .then_some(1)
}

/// Finds such rows under a title or several rows of headings, by their equal numbers of cells.
fn block_of_text_rows(lines: &[Line<'_>]) -> Option<usize> {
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
/// A table is read that way if only that gives each of its first rows a cell for every heading.
fn detect_empty_cells_between_spaces(lines: &[Line<'_>], header: &mut Header) {
    let columns = header.columns.names.len();
    let lacks_cells = |header: &Header| header.sample(lines).iter().any(|row| row.len() < columns);
    if header.dialect.splits_at_blanks && lacks_cells(header) {
        header.dialect.splits_at_blanks = false;
        let fits = header.sample(lines).iter().all(|row| row.len() == columns);
        header.dialect.splits_at_blanks = !fits;
    }
}

fn headings_of(names: &[String], units: &[String]) -> Vec<Heading> {
    // A comma can be part of a label, so a unit follows it only in a table with `Time,s`.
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

/// Takes the columns of times and frames, and gives the others.
fn take_clock(headings: Vec<Heading>, header: &mut Header) -> Vec<Heading> {
    let columns = &mut header.columns;
    let has_other_clock = headings.iter().any(|heading| heading.is_time() || heading.is_frame());
    let mut others = Vec::new();
    for heading in headings {
        let column = heading.column;
        match columns.time {
            None if heading.is_time() => {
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

/// Refuses a table with a row for each time and marker, in which some column lists the markers anew
/// at each time.
fn require_wide(sample: &Sample<'_>, headings: &[Heading], header: &Header) -> Result<()> {
    let time = header.columns.time.map(|time| time.column);
    let Some(key) = time.or(header.columns.frame) else { return Ok(()) };
    let runs: Vec<_> = sample.chunk_by(|a, b| cell(a, key) == cell(b, key)).take(10).collect();
    let [first, second, ..] = runs[..] else { return Ok(()) };
    if first.len() < 2 || second.len() != first.len() {
        return Ok(());
    }
    let lists_anew = |heading: &&Heading| {
        let of_row = |row: &Vec<&[u8]>| cell(row, heading.column).to_vec();
        let is_as_first = |run: &&Sample<'_>| {
            run.iter().zip(first).all(|(row, model)| of_row(row) == of_row(model))
        };
        !heading.is_subframe()
            && of_row(&first[0]) != of_row(&first[1])
            && runs.iter().all(is_as_first)
    };
    match headings.iter().find(lists_anew) {
        None => Ok(()),
        Some(heading) => Err(header.error(error!(
            Unsupported,
            "the {} are repeated, {} rows each, once for each {:?}; give each of those its own columns",
            if time.is_some() { "times" } else { "frames" },
            first.len(),
            heading.name
        ))),
    }
}

/// A column is of text if its first rows have some text and no number.
fn leave_out_text(
    headings: Vec<Heading>,
    sample: &Sample<'_>,
    header: &mut Header,
) -> Vec<Heading> {
    let is_text = |heading: &Heading| {
        let cells = || sample.iter().map(|row| cell(row, heading.column));
        cells().any(|cell| header.dialect.is_text(cell))
            && cells().all(|cell| header.dialect.is_text(cell) || header.dialect.is_gap(cell))
    };
    let (texts, others): (Vec<_>, Vec<_>) = headings.into_iter().partition(is_text);
    if !texts.is_empty() {
        let names = text::listed(texts.iter().map(|heading| &heading.name));
        header.warnings.push(finding!(TableAssumed, "columns of text are left out: {names}"));
    }
    others
}

fn take_samples(
    mut headings: Vec<Heading>,
    sample: &Sample<'_>,
    given: Given<'_>,
    header: &mut Header,
) {
    // Our own export of channels has the frame, and then the time of each of its samples.
    let starts_with_frames = header.columns.frame == Some(0);
    let has_analog_rows = starts_with_frames
        && matches!(sample, [first, second, ..] if cell(first, 0) == cell(second, 0));
    if !has_analog_rows || header.columns.time.is_none() || given.markers.is_some() {
        header.columns.triples = points_among(&headings, given, &mut header.warnings);
    }
    settle_fourth_indexes(&mut headings, sample, header);
    for Heading { column, name, unit } in header.columns.not_in_triples(headings) {
        let may_be_text =
            unit.is_empty() && sample.iter().all(|row| header.dialect.is_gap(cell(row, column)));
        let info = ChannelInfo::new(name).with_unit(unit);
        header.columns.channels.push(Channel { column, info, may_be_text });
    }
}

/// After `A[0]` to `A[2]`, an `A[3]` of ones is a homogeneous coordinate. Any other shows that `A`
/// is no position.
fn settle_fourth_indexes(headings: &mut Vec<Heading>, sample: &Sample<'_>, header: &mut Header) {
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
        sample.iter().all(|row| is_one(cell(row, fourth))) && ones.insert(fourth)
    });
    if !ones.is_empty() {
        headings.retain(|heading| !ones.contains(&heading.column));
        header
            .warnings
            .push(finding!(TableNote, "each marker's fourth column holds ones, and is left out"));
    }
}

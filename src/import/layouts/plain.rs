//! A plain table: maybe a title, one row of headings, maybe a row of units, and then the rows.

use std::collections::HashSet;

use crate::data::ChannelInfo;
use crate::import::columns::{Channel, Frame, Time};
use crate::import::header::{Given, Header};
use crate::import::headings::{Heading, is_known_unit};
use crate::import::lines::Line;
use crate::import::triples::points_among;
use crate::report::{error, finding};
use crate::{Result, text};

/// The cells of the first rows.
type Sample<'a> = [Vec<&'a [u8]>];

pub(super) fn read(lines: &[Line<'_>], given: Given<'_>) -> Result<Option<Header>> {
    let first_row = (0..lines.len()).find(|&index| starts_rows(lines, index));
    let Some(first_row) = first_row.or_else(|| rows_among_text(lines)) else {
        return Ok(None);
    };
    let Some(mut named) = first_row.checked_sub(1) else {
        return Err(lines[0].error(error!(Invalid, "the numbers have no headings above them")));
    };
    let mut header = Header::new(lines, named, first_row);
    let mut names = header.cells(&lines[named])?;
    let mut units = Vec::new();
    if named > 0 && are_units(&names) && filled(&lines[named - 1], &header) + 1 >= names.len() {
        named -= 1;
        units = std::mem::replace(&mut names, header.cells(&lines[named])?);
        header.line = lines[named].number;
    }
    require_one_row(&lines[..named], &names, !units.is_empty(), &header)?;

    let mut headings: Vec<_> =
        names.iter().enumerate().map(|(column, name)| Heading::new(column, name)).collect();
    for (heading, unit) in
        headings.iter_mut().zip(&units).filter(|(heading, _)| heading.unit.is_empty())
    {
        heading.unit = without_brackets(unit).into();
    }
    header.columns.names = names;
    let sample = header.sample(lines);
    let headings = take_clock(headings, &mut header);
    require_wide(&sample, &headings, &header)?;
    let headings = leave_out_text(headings, &sample, &mut header);
    take_samples(headings, &sample, given, &mut header);
    Ok(Some(header))
}

/// A lone line of numbers can be part of a title.
fn starts_rows(lines: &[Line<'_>], index: usize) -> bool {
    let has_cells = || lines[index].bytes.iter().any(|byte| b",;\t".contains(byte));
    let goes_on_after_one = || lines[index..].iter().skip(2).take(2).all(Line::has_numbers);
    lines[index].has_numbers()
        && (lines.get(index + 1).is_none_or(Line::has_numbers)
            || index > 0 && has_cells() && goes_on_after_one())
}

/// Rows that start with text, or are mostly text, are told only under headings without a number.
fn rows_among_text(lines: &[Line<'_>]) -> Option<usize> {
    let [headings, rows @ ..] = lines else { return None };
    (!headings.has_any_number() && !rows.is_empty() && rows.iter().all(Line::has_any_number))
        .then_some(1)
}

fn without_brackets(cell: &str) -> &str {
    cell.trim_matches(['(', ')', '[', ']'])
}

fn are_units(cells: &[String]) -> bool {
    let filled = || cells.iter().filter(|cell| !cell.is_empty());
    let known = filled()
        .filter(|cell| !cell.contains(' ') && is_known_unit(without_brackets(cell)))
        .count();
    // A heading such as `Time(s)` or `Left-EMG` is longer than a unit, or has brackets inside.
    let is_short = |cell: &String| {
        cell.chars().count() <= 12 && !without_brackets(cell).contains(['(', '[', '_'])
    };
    let names_the_clock = |cell: &String| {
        let heading = Heading::new(0, cell);
        heading.is_frame() || heading.is_time() && heading.seconds().is_none()
    };
    3 * known >= 2 * filled().count() && filled().all(is_short) && !filled().any(names_the_clock)
}

fn filled(line: &Line<'_>, header: &Header) -> usize {
    header.dialect.cells(line.bytes).filter(|cell| !cell.is_empty()).count()
}

/// A title may stand above the headings, but no other row of them.
fn require_one_row(
    above: &[Line<'_>],
    names: &[String],
    has_units: bool,
    header: &Header,
) -> Result<()> {
    let is_part = |name: &&String| name.is_empty() || name.len() == 1 && "xyzXYZ".contains(*name);
    let parts = names.iter().filter(is_part).count();
    let starts_blank = |line: &Line<'_>| header.dialect.cells(line.bytes).next() == Some(b"");
    let are_parts = parts > 3.max(names.len() / 2)
        || has_units && parts == 3 && above.last().is_some_and(starts_blank);
    let full = names.len().saturating_sub(2).max(3).min(names.len().max(2));
    let other = above.iter().rfind(|line| !line.is_comment() && filled(line, header) >= full);
    match other.or(above.last().filter(|_| are_parts)) {
        None => Ok(()),
        Some(line) => Err(line.error(error!(
            Unsupported,
            "this table has several header rows, in no layout that is known; give it one row of \
             headings, or export C3D or TRC from that program"
        ))),
    }
}

/// Takes the columns of times and frames, and gives the others.
fn take_clock(headings: Vec<Heading>, header: &mut Header) -> Vec<Heading> {
    let columns = &mut header.columns;
    let mut others = Vec::new();
    for heading in headings {
        let column = heading.column;
        match columns.time {
            None if heading.is_time() => {
                columns.time = Some(Time { column, seconds: heading.seconds() })
            }
            Some(time) if columns.names[column] == columns.names[time.column] => {
                columns.other_times.push(column);
                others.push(heading);
            }
            _ if heading.is_frame() && columns.frame.is_none() => {
                columns.frame = Some(Frame::at(column))
            }
            // pandas and R write their row numbers under no heading.
            _ if column == 0 && heading.name.is_empty() => {}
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
    let Some(key) = time.or(header.columns.frame.map(|frame| frame.column)) else { return Ok(()) };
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
    let starts_with_frames = header.columns.frame.is_some_and(|frame| frame.column == 0);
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

//! The TSV export of Qualisys Track Manager. Lines of `KEY value` include the markers' names. A row
//! of headings is optional, and so are the frame and the time at the start of each row. Lengths are
//! in millimetres.

use super::{find, no_rows, plain, value_of};
use crate::Result;
use crate::import::columns::{Time, Triple};
use crate::import::header::{Header, Options, ShortRows, rate_in};
use crate::import::lines::Line;
use crate::report::{error, finding};

pub(super) fn read(lines: &[Line<'_>], options: Options<'_>) -> Result<Option<Header>> {
    let Some(content) = find(lines, "NO_OF_FRAMES").and(value_of(lines, "DATA_INCLUDED")) else {
        return Ok(None);
    };
    let mut header = match find(lines, "MARKER_NAMES") {
        Some(headings_index) if content == "3D" => markers(lines, headings_index)?,
        _ => plain::read(lines, options).ok().flatten().ok_or_else(|| {
            error!(Unsupported, "is QTM's TSV of {content} data; export 3D data, or C3D")
        })?,
    };
    header.stated_rate = value_of(lines, "FREQUENCY").and_then(|rate| rate_in(&rate));
    header.stated_rows = value_of(lines, "NO_OF_FRAMES").and_then(|rows| rows.parse().ok());
    if value_of(lines, "EVENT").is_some() {
        header.warnings.push(finding!(TableAssumed, "the header's events are left out"));
    }
    Ok(Some(header))
}

fn markers(lines: &[Line<'_>], headings_index: usize) -> Result<Header> {
    let first_row =
        (headings_index + 1..lines.len()).find(|&index| lines[index].is_numbers_or_gaps());
    let first_row = first_row.ok_or_else(no_rows)?;
    let mut header = Header::new(lines, headings_index, first_row);
    header.row_format.zeros_are_gaps = true;
    header.row_format.short_rows = ShortRows::Accept;
    let names = header.cells(&lines[headings_index])?.into_iter().skip(1).collect::<Vec<_>>();
    let stated = value_of(lines, "NO_OF_MARKERS").and_then(|count| count.parse::<usize>().ok());
    if let Some(stated) = stated.filter(|&stated| stated != names.len()) {
        header.warnings.push(finding!(
            TableAssumed,
            "the header says {stated} markers, but {} are named",
            names.len()
        ));
        header.row_format.has_unnamed_markers = true;
    }

    let mut headings = header.cells(&lines[first_row - 1])?;
    if !headings.iter().any(|heading| heading.ends_with(" X")) {
        headings = implied_headings(&names, stated.unwrap_or(0), header.width(lines))
            .map_err(|error| lines[first_row].error(error))?;
    }
    let place = |word: &str| headings.iter().take(2).position(|heading| heading == word);
    header.columns.frame = place("Frame");
    header.columns.time = place("Time").map(Time::in_seconds);
    header.columns.names.clone_from(&headings);
    for (column, heading) in headings.iter().enumerate() {
        if let Some(label) = heading.strip_suffix(" X") {
            header.columns.add_triple(Triple::marker(label, "mm", column));
        }
    }
    Ok(header)
}

/// Makes headings for an export that has none. Each marker has three cells, so two cells left over
/// in the rows' `width` are the frame and the time.
fn implied_headings(names: &[String], stated: usize, width: usize) -> Result<Vec<String>> {
    let most = 3 * names.len().max(stated);
    let mut headings: Vec<String> = match width % 3 {
        0 if width <= most => Vec::new(),
        2 if width <= most + 2 => vec!["Frame".into(), "Time".into()],
        _ => {
            return Err(error!(
                Ambiguous,
                "{width} cells do not fit {} markers; export it with a row of headings",
                names.len()
            ));
        }
    };
    for name in names {
        headings.extend(["X", "Y", "Z"].map(|axis| format!("{name} {axis}")));
    }
    Ok(headings)
}

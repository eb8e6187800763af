//! TRC files, as Cortex and OpenSim write them. The header has a row of keys, a row of their
//! values, the markers' names and a row of axes. Each row then has the frame, the time and three
//! cells for each marker.

use super::{find, no_rows};
use crate::Result;
use crate::import::columns::{Time, Triple};
use crate::import::header::{Header, Options, RowFormat, ShortRows, rate_in};
use crate::import::headings::label_and_axis_splits;
use crate::import::lines::Line;
use crate::report::{error, finding};

pub(super) fn read(lines: &[Line<'_>], _: Options<'_>) -> Result<Option<Header>> {
    let keys = find(lines, "DataRate");
    let headings_index = match find(lines, "Frame#") {
        _ if keys.is_none() && find(lines, "PathFileType").is_none() => return Ok(None),
        Some(headings_index) => headings_index,
        None if find(lines, "endheader").is_some() => return Ok(None),
        None => {
            return Err(error!(
                Invalid,
                "starts as a TRC, but no line has Frame# and the markers' names"
            ));
        }
    };
    let first_row = (headings_index + 1..lines.len()).find(|&index| !lines[index].starts_with("X"));
    let mut header = Header::new(lines, headings_index, first_row.ok_or_else(no_rows)?);
    header.row_format =
        RowFormat { is_indented: true, short_rows: ShortRows::Accept, ..RowFormat::default() };

    let mut unit = String::new();
    let mut stated_markers = None;
    if let Some(keys) = keys.filter(|keys| keys + 1 < headings_index) {
        for (key, value) in
            words(&lines[keys], &header)?.iter().zip(words(&lines[keys + 1], &header)?)
        {
            match key.to_lowercase().as_str() {
                "datarate" => header.stated_rate = rate_in(&value),
                "numframes" => header.stated_rows = value.parse().ok(),
                "nummarkers" => stated_markers = value.parse().ok(),
                "units" => unit = value,
                _ => {}
            }
        }
    }
    let cells =
        lines[headings_index].cells_or_words(header.dialect.delimiter, &mut header.warnings)?;
    let markers_in_rows = header.width(lines).saturating_sub(2).div_ceil(3);
    let names = marker_names(&cells, stated_markers, markers_in_rows, &mut header)
        .map_err(|error| lines[headings_index].error(error))?;
    header.columns.names = vec!["Frame#".into(), "Time".into()];
    header.columns.frame = Some(0);
    header.columns.time = Some(Time::in_seconds(1));
    for (index, name) in names.iter().enumerate() {
        header.columns.add_triple(Triple::marker(name, &unit, 2 + 3 * index));
    }
    Ok(Some(header))
}

fn words(line: &Line<'_>, header: &Header) -> Result<Vec<String>> {
    let cells = line.cells_or_words(header.dialect.delimiter, &mut Vec::new())?;
    Ok(cells.iter().flat_map(|cell| cell.split_whitespace()).map(Into::into).collect())
}

/// Returns the markers' names from the `cells` of the line that starts with `Frame#`.
///
/// A missing name, or a name split at a space, would put every later name over the wrong columns.
/// So the names are checked against their positions in the line, the `stated` `NumMarkers`, and the
/// number of markers `in_rows`.
fn marker_names<'a>(
    cells: &'a [String],
    stated: Option<usize>,
    in_rows: usize,
    header: &mut Header,
) -> Result<Vec<&'a str>> {
    let places: Vec<_> =
        (0..cells.len()).filter(|&place| !cells[place].is_empty()).skip(2).collect();
    let mut names: Vec<_> = places.iter().map(|&place| cells[place].as_str()).collect();
    if names.is_empty() {
        return Err(error!(Invalid, "no marker has a name, as in an export of untracked markers"));
    }
    // After `Frame#` and `Time`, a name belongs in every third cell, above its marker's X.
    let is_aligned = places.iter().all(|place| place % 3 == 2);
    if !is_aligned && names.len() > in_rows.max(stated.unwrap_or(0)) {
        names = labels_repeated_per_axis(&names).unwrap_or(names);
    }
    let count = names.len();
    let has_blank_name = is_aligned && places[count - 1] / 3 >= count;
    let expected = stated.unwrap_or(in_rows);
    let has_extra_names = !is_aligned && count > expected.max(in_rows) && stated.is_some();
    if has_blank_name && count < expected.max(in_rows) || has_extra_names {
        return Err(error!(
            Ambiguous,
            "{count} names do not fit NumMarkers, {expected}; give each marker one name, above its X"
        ));
    }
    header.row_format.has_unnamed_markers = is_aligned || stated == Some(count);
    if let Some(stated) = stated.filter(|&stated| stated != count) {
        header.warnings.push(finding!(
            TableAssumed,
            "the header says {stated} markers, but {count} are named"
        ));
    }
    Ok(names)
}

/// Reduces `A A A` or `A_x A_y A_z` to the label `A`. Returns `None` unless all the names come in
/// such groups of three.
fn labels_repeated_per_axis<'a>(names: &[&'a str]) -> Option<Vec<&'a str>> {
    let label_at = |name: &'a str, axis| {
        label_and_axis_splits(name)
            .into_iter()
            .find(|split| split.axis == axis)
            .map(|split| split.label)
    };
    let label_of = |&[x, y, z]: &[&'a str; 3]| {
        if x == y && y == z {
            return Some(x);
        }
        label_at(x, 0)
            .filter(|&label| label_at(y, 1) == Some(label) && label_at(z, 2) == Some(label))
    };
    let (triples, []) = names.as_chunks() else { return None };
    triples.iter().map(label_of).collect()
}

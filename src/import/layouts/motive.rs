//! The CSV export of OptiTrack Motive. Its first line alternates keys and values. The next lines
//! give each column's type, name, ID, quantity and axis.

use std::collections::BTreeSet;

use super::{find, row_at};
use crate::import::columns::{Time, Triple};
use crate::import::header::{Header, Options, ShortRows, rate_in};
use crate::import::lines::Line;
use crate::report::{error, finding};
use crate::{Result, text};

pub(super) fn read(lines: &[Line<'_>], _: Options<'_>) -> Result<Option<Header>> {
    let Some(start) = find(lines, "Format Version") else { return Ok(None) };
    let Some(headings_index) =
        find(lines, "Frame").filter(|&headings_index| headings_index >= start + 4)
    else {
        return Ok(None);
    };
    let mut header = Header::new(lines, headings_index, row_at(lines, headings_index + 1)?);
    let settings = header.cells(&lines[start])?;
    let setting =
        |key: &str| settings.windows(2).find(|pair| pair[0] == key).map(|pair| pair[1].as_str());
    let captured = setting("Capture Frame Rate").and_then(rate_in);
    header.stated_rate = setting("Export Frame Rate").and_then(rate_in).or(captured);
    header.stated_rows = setting("Total Exported Frames").and_then(|rows| rows.parse().ok());
    // An export at a lower rate than the capture skips frame numbers without having lost any.
    header.row_format.skips_frames = captured.is_none() || captured == header.stated_rate;
    header.row_format.short_rows = ShortRows::Accept;

    let types = header.cells(&lines[start + 1])?;
    let names = header.cells(&lines[start + 2])?;
    let quantities = header.cells(&lines[headings_index - 1])?;
    let axes = header.cells(&lines[headings_index])?;
    header.columns.names = axes.clone();
    header.columns.names.resize(types.len().max(axes.len()).max(2), String::new());
    header.columns.frame = Some(0);
    header.columns.time = Some(Time::in_seconds(1));
    let unit = setting("Length Units").unwrap_or_default();
    let mut left_out = BTreeSet::new();
    for (column, kind) in types.iter().enumerate().skip(2).filter(|(_, kind)| !kind.is_empty()) {
        let is_position = quantities.get(column).is_some_and(|quantity| quantity == "Position");
        if kind != "Marker" || !is_position {
            left_out
                .insert(format!("{kind} {}", quantities.get(column).map_or("", String::as_str)));
        } else if axes.get(column..column + 3).is_some_and(|axes| axes == ["X", "Y", "Z"]) {
            let name = names.get(column).map_or("", String::as_str);
            header.columns.add_triple(Triple::marker(name, unit, column));
        }
    }
    let left_out = text::listed(left_out);
    if header.columns.triples.is_empty() {
        return Err(header.error(error!(
            Unsupported,
            "this export from Motive has no markers, only: {left_out}"
        )));
    } else if !left_out.is_empty() {
        header.warnings.push(finding!(
            TableNote,
            "only the markers' positions are taken; left out: {left_out}"
        ));
    }
    Ok(Some(header))
}

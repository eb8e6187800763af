//! OpenSim's MOT and STO: keys and free text up to `endheader`, and then one row of headings.

use super::{find, row_at, value_of};
use crate::data::ChannelInfo;
use crate::geometry::LengthUnit;
use crate::import::columns::Time;
use crate::import::header::{Given, Habits, Header, ShortRows, rate_in};
use crate::import::headings::Heading;
use crate::import::lines::Line;
use crate::import::triples::points_among;
use crate::report::error;
use crate::{Result, text};

pub(super) fn read(lines: &[Line<'_>], given: Given<'_>) -> Result<Option<Header>> {
    let Some(end) = find(lines, "endheader") else { return Ok(None) };
    let stated = |key| value_of(&lines[..end], key);
    if let Some(kind) = stated("DataType").filter(|kind| !kind.eq_ignore_ascii_case("double")) {
        return Err(error!(
            Unsupported,
            "is an STO of {kind}, with several numbers in a cell; flatten it in OpenSim"
        ));
    }
    let first_row = row_at(lines, end + 2)?;
    let mut header = Header::new(lines, end + 1, first_row);
    header.habits =
        Habits { is_indented: true, short_rows: ShortRows::Damaged, ..Habits::default() };
    header.stated_rate = stated("DataRate").and_then(|rate| rate_in(&rate));
    header.stated_rows =
        stated("nRows").or_else(|| stated("datarows")).and_then(|rows| rows.parse().ok());

    let mut names =
        lines[end + 1].cells_or_words(header.dialect.delimiter, &mut header.warnings)?;
    names.retain(|name| !name.is_empty());
    let Some(time) = names.iter().position(|name| name.eq_ignore_ascii_case("time")) else {
        return Err(header.error(error!(Invalid, "no column is called time")));
    };
    let mut units = units_in_title(&lines[0], names.len() - 1).into_iter();
    let mut headings = Vec::new();
    for (column, name) in names.iter().enumerate().filter(|(column, _)| *column != time) {
        let unit = units.next().unwrap_or_else(|| unit_of_load(name).into());
        headings.push(Heading { column, name: name.clone(), unit });
    }
    if headings.iter().any(|heading| heading.unit.is_empty()) {
        header.in_degrees = stated("inDegrees").map(|answer| answer.eq_ignore_ascii_case("yes"));
    }
    if given.markers.is_some() {
        header.columns.triples = points_among(&headings, given, &mut header.warnings);
    }
    // `Units` also starts a sentence in many headers, so it counts only with a unit of length.
    if let Some(unit) = stated("Units").filter(|unit| unit.parse::<LengthUnit>().is_ok()) {
        for marker in header.columns.triples.iter_mut().filter(|marker| marker.unit.is_empty()) {
            marker.unit.clone_from(&unit);
        }
    }
    for Heading { column, name, unit } in header.columns.not_in_triples(headings) {
        header.columns.add_channel(column, ChannelInfo::new(name).with_unit(unit));
    }
    header.columns.time = Some(Time::in_seconds(time));
    header.columns.names = names;
    Ok(Some(header))
}

/// Our own export has them there.
fn units_in_title(title: &Line<'_>, count: usize) -> Vec<String> {
    let title = text::decode(title.bytes);
    let inside = |rest: &str| Some(rest.split_once(']')?.0.to_owned());
    let units: Vec<_> = title.split('[').skip(1).filter_map(inside).collect();
    let is_ours = title.trim_start_matches('"').starts_with("analog [") && units.len() == count;
    if is_ours { units } else { Vec::new() }
}

/// Ground reactions are in newtons and metres.
fn unit_of_load(name: &str) -> &'static str {
    let Some(stem) = name.strip_suffix(['x', 'y', 'z']) else { return "" };
    let is_moment = name.contains("torque") || name.contains("moment");
    if name.contains("force") && stem.ends_with("_v") {
        "N"
    } else if name.contains("force") && stem.ends_with("_p") {
        "m"
    } else if is_moment && (stem.ends_with('_') || stem.ends_with("_m")) {
        "Nm"
    } else {
        ""
    }
}

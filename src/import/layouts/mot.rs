//! OpenSim's MOT and STO files. Lines of `key=value` and free text end with `endheader`, and one
//! row of headings follows.

use super::{find, row_at, value_of};
use crate::data::ChannelInfo;
use crate::geometry::LengthUnit;
use crate::import::columns::Time;
use crate::import::header::{Header, Options, RowFormat, ShortRows, rate_in};
use crate::import::headings::Heading;
use crate::import::lines::Line;
use crate::import::triples::points_among;
use crate::report::error;
use crate::{Result, text};

pub(super) fn read(lines: &[Line<'_>], options: Options<'_>) -> Result<Option<Header>> {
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
    header.row_format =
        RowFormat { is_indented: true, short_rows: ShortRows::Refuse, ..RowFormat::default() };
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
    if options.markers.is_some() {
        header.columns.triples = points_among(&headings, options, &mut header.warnings);
    }
    // Many headers have the sentence "Units are S.I. units", so `Units` counts only if a unit of
    // length follows it.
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

/// Reads the units of `count` channels from the first line. MOT has no place for units, so this
/// crate's export lists them there, each in square brackets.
fn units_in_title(title: &Line<'_>, count: usize) -> Vec<String> {
    let title = text::decode(title.bytes);
    let inside = |rest: &str| Some(rest.split_once(']')?.0.to_owned());
    let units: Vec<_> = title.split('[').skip(1).filter_map(inside).collect();
    let is_ours = title.trim_start_matches('"').starts_with("analog [") && units.len() == count;
    if is_ours { units } else { Vec::new() }
}

/// The unit of a ground reaction's column, by OpenSim's names: `ground_force_vx` is a force,
/// `ground_force_px` a position and `ground_torque_x` a moment. Any other column has no unit.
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

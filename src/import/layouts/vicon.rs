//! One section of the text export of Vicon Nexus or Workstation. A section from Nexus begins:
//!
//! ```text
//! Trajectories             the title
//! 100                      the rate
//! ,,Wren:HEEL,,            the name of each group of columns
//! Frame,Sub Frame,X,Y,Z    each column's component
//! ,,mm,mm,mm               each column's unit
//! ```
//!
//! The older Workstation writes `Field #` for `Frame`, and may have no row of units.

use std::collections::HashMap;

use crate::Result;
use crate::data::{ChannelInfo, PointKind};
use crate::import::columns::Triple;
use crate::import::header::{Header, Options, ShortRows, rate_in};
use crate::import::headings::{Heading, kind_of, kind_of_output};
use crate::import::lines::Line;
use crate::report::finding;
use crate::trial::Event;

struct Column<'a> {
    index: usize,
    group: &'a str,
    component: &'a str,
    unit: &'a str,
}

/// The indexes of a section's title, its row of components and its first row of numbers.
struct Section {
    title: usize,
    headings_index: usize,
    first_row: usize,
}

pub(super) fn read(lines: &[Line<'_>], options: Options<'_>) -> Result<Option<Header>> {
    let Some(Section { title, headings_index, first_row }) =
        (0..lines.len()).find_map(|title| section_at(lines, title))
    else {
        return Ok(None);
    };
    let mut header = Header::new(lines, headings_index, first_row);
    header.first_line = lines[title].number;
    header.row_format.has_sections = true;
    header.row_format.short_rows = ShortRows::Accept;
    header.stated_rate = header.cells(&lines[title + 1])?.first().and_then(|rate| rate_in(rate));
    read_events(&lines[..title], &mut header)?;

    let groups = if headings_index > title + 2 {
        header.cells(&lines[headings_index - 1])?
    } else {
        Vec::new()
    };
    let units = if first_row > headings_index + 1 {
        header.cells(&lines[headings_index + 1])?
    } else {
        Vec::new()
    };
    let components = header.cells(&lines[headings_index])?;
    let mut columns = Vec::new();
    let mut group = "";
    for (index, component) in components.iter().enumerate().skip(1) {
        group = groups.get(index).filter(|name| !name.is_empty()).map_or(group, String::as_str);
        if !Heading::new(index, component).is_subframe() {
            columns.push(Column {
                index,
                group,
                component,
                unit: units.get(index).map_or("", String::as_str),
            });
        }
    }
    header.columns.frame = Some(0);
    header.columns.names.clone_from(&components);
    if lines[title].starts_with("Devices") || lines[title].starts_with("Analog") {
        add_channels(&columns, &mut header);
    } else {
        add_points(&columns, options, &mut header);
    }
    Ok(Some(header))
}

fn section_at(lines: &[Line<'_>], title: usize) -> Option<Section> {
    const TITLES: [&str; 6] =
        ["Devices", "Trajectories", "Model Outputs", "Segments", "Joints", "Analog"];
    let is_title = TITLES
        .iter()
        .any(|word| lines[title].value_after(word).is_some_and(|rest| rest.is_empty()));
    if !is_title || !lines.get(title + 1)?.is_mostly_numbers() {
        return None;
    }
    let names_columns = |line: &Line<'_>| {
        ["Frame", "Field #", "Sample #"].iter().any(|word| line.value_after(word).is_some())
    };
    let headings_index =
        (title + 2..title + 4).find(|&index| lines.get(index).is_some_and(names_columns))?;
    let first_row = (headings_index + 1..headings_index + 3)
        .find(|&index| lines.get(index).is_some_and(Line::is_mostly_numbers))?;
    // If this section has no rows, the numbers found are the rate under the next section's title.
    let is_followed_by_title = TITLES.iter().any(|word| lines[first_row - 1].starts_with(word));
    (!is_followed_by_title).then_some(Section { title, headings_index, first_row })
}

/// Adds the columns of a `Devices` section as channels. A channel's label is its component, such as
/// `Fz`. If that is a bare number or is not unique, the group goes in front: `Plate 1.Fz`.
fn add_channels(columns: &[Column<'_>], header: &mut Header) {
    let mut uses = HashMap::new();
    for column in columns {
        *uses.entry(column.component).or_insert(0) += 1;
    }
    for &Column { index, group, component, unit } in columns {
        let is_plain = uses[component] == 1 && component.parse::<u32>().is_err();
        let label = if is_plain || group.is_empty() {
            component.into()
        } else {
            format!("{group}.{component}")
        };
        header
            .columns
            .add_channel(index, ChannelInfo::new(label).with_unit(unit).with_description(group));
    }
}

/// Adds each X, Y and Z as a point, or as three channels if its unit does not allow a point. Other
/// columns are left out.
fn add_points(mut columns: &[Column<'_>], options: Options<'_>, header: &mut Header) {
    let mut lacks_unit = false;
    while let [first, rest @ ..] = columns {
        let Some(mut triple) = triple_at(columns) else {
            header.left_out.push(first.group.into());
            columns = rest;
            continue;
        };
        columns = &columns[3..];
        if triple.kind == PointKind::Marker
            && triple.unit.is_empty()
            && options.length_unit.is_none()
        {
            triple.unit = "mm".into();
            lacks_unit = true;
        }
        if triple.kind != PointKind::Scalar && triple.has_unit_of_its_kind(&header.columns.triples)
        {
            header.columns.add_triple(triple);
        } else {
            header.columns.add_triple_as_channels(triple);
        }
    }
    if lacks_unit {
        header
            .warnings
            .push(finding!(TableAssumed, "the markers state no unit; Vicon's mm is assumed"));
    }
}

/// Returns the triple at the start of `columns`, if they begin with X, Y and Z. Its kind is
/// `Scalar` if no other kind of point has its unit, as for mm/s.
fn triple_at(columns: &[Column<'_>]) -> Option<Triple> {
    let [x, y, z, ..] = columns else { return None };
    if [x.component, y.component, z.component] != ["X", "Y", "Z"] || z.index != x.index + 2 {
        return None;
    }
    let by_name = kind_of_output(x.group).filter(|_| x.unit.is_empty());
    let kind = by_name.or(kind_of(x.unit)).unwrap_or(PointKind::Scalar);
    Some(Triple { kind, ..Triple::marker(x.group, x.unit, x.index) })
}

/// Reads the `Events` section, if the lines `above` the first section of samples have one. Warns of
/// any other rows of numbers there.
fn read_events(above: &[Line<'_>], header: &mut Header) -> Result<()> {
    let mut is_in_events = false;
    let mut skipped = None;
    for line in above {
        let cells = header.cells(line)?;
        let text = |index: usize| cells.get(index).map_or("", String::as_str);
        let time = header.dialect.number(text(3).as_bytes()).ok().filter(|time| time.is_finite());
        is_in_events |= text(1) == "Context" && text(3).starts_with("Time");
        if let Some(time) = time.filter(|_| is_in_events) {
            let event = Event::new(time, text(2)).with_subject(text(0)).with_context(text(1));
            header.events.push(event.with_description(text(4)));
        } else if line.is_mostly_numbers() && cells.len() > 2 {
            skipped.get_or_insert(line.number);
        }
    }
    if let Some(number) = skipped {
        let warning =
            finding!(TableAssumed, "these numbers are not a table of samples, and are left out");
        header.warnings.push(warning.at(format!("line {number}")));
    }
    Ok(())
}

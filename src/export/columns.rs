//! Builds the columns of a table of points, analog channels or rotations.

use super::rows::{Columns, Heading, RowSource};
use super::space::SpaceChange;
use super::{Export, Format, names};
use crate::data::{
    ChannelInfo, Frame, Layout, PointInfo, PointKind, Selection, outputs_not_converted,
    unmatched_kinds,
};
use crate::geometry::LengthUnit;
use crate::report::{error, finding};
use crate::{Diagnostic, Result, text};

/// Selects the points that the user named. Without labels, TRC gets the markers, and the other
/// formats get every point.
pub(super) fn point_selection<'a>(
    export: &Export<'_>,
    format: Format,
    frames: Selection<'a>,
) -> Selection<'a> {
    let markers = || {
        export
            .c3d
            .points()
            .into_iter()
            .enumerate()
            .filter(|(_, point)| point.kind() == PointKind::Marker)
            .map(|(index, _)| index)
    };
    match &export.labels {
        Some(labels) => frames.points(labels.clone()),
        None if format == Format::Trc => frames.points(markers()),
        None => frames,
    }
}

pub(super) fn points(export: &Export<'_>, format: Format, info: &[PointInfo]) -> Result<Columns> {
    if let Some(other) =
        info.iter().find(|point| format == Format::Trc && point.kind() != PointKind::Marker)
    {
        return Err(error!(
            Invalid,
            "{} is of the kind {}, and TRC holds only markers",
            other.label(),
            other.kind()
        ));
    }
    let (mut space, unit_warning) = SpaceChange::new(export, export.length_unit);
    // Unless all markers must be in one known unit, each keeps the unit that the file states.
    let has_common_unit = export.length_unit.is_some() || format == Format::Trc;
    let (names, renamed) = names::distinct(info.iter().map(PointInfo::label), "point", format);
    let mut diagnostics: Vec<_> =
        unit_warning.filter(|_| has_common_unit).into_iter().chain(renamed).collect();
    if format == Format::Trc {
        diagnostics.extend(fit_unit_to_trc(export, &mut space));
        let left_out = export.c3d.layout().points.saturating_sub(info.len());
        if export.labels.is_none() && left_out > 0 {
            diagnostics.push(finding!(
                LeftOut,
                "TRC holds only markers, so {left_out} angles, forces and the like are left out"
            ));
        }
    }
    let headings = point_headings(names, info, has_common_unit.then_some(space.unit), format);
    // Only markers are converted. Model outputs, such as joint angles, are not positions in the
    // lab.
    let space_of = |point: &PointInfo| {
        let own_unit = point.unit().parse().ok().filter(|_| has_common_unit);
        (point.kind() == PointKind::Marker)
            .then(|| own_unit.map_or(space, |own| space.for_unit(own)))
    };
    let spaces: Vec<_> = info.iter().map(space_of).collect();
    let is_as_stored = spaces.iter().flatten().all(SpaceChange::changes_nothing);
    let outputs = spaces.iter().filter(|space| space.is_none()).count();
    if !space.changes_nothing() {
        diagnostics.extend(outputs_not_converted(outputs));
        diagnostics.extend(unmatched_kinds(export.c3d.parameters(), info));
    }
    let rows = move |frame: &Frame<'_>, _, row: &mut Vec<f32>| {
        if is_as_stored {
            return row.extend_from_slice(frame.positions().as_flattened());
        }
        for (&position, space) in frame.positions().iter().zip(&spaces) {
            row.extend(space.map_or(position, |space| space.length(position.map(f64::from))));
        }
    };
    Ok(Columns {
        headings,
        shape: vec![info.len(), 3],
        rows_per_frame: 1,
        rows: Box::new(rows),
        diagnostics,
    })
}

/// OpenSim reads only mm, cm and m. Any other unit becomes mm, unless the user asked for it.
fn fit_unit_to_trc(export: &Export<'_>, space: &mut SpaceChange) -> Option<Diagnostic> {
    let unit = space.unit;
    if matches!(unit, LengthUnit::Millimetres | LengthUnit::Centimetres | LengthUnit::Metres) {
        None
    } else if export.length_unit.is_some() {
        Some(finding!(UnitChanged, "the TRC is in {unit}, as asked, but OpenSim rejects that unit"))
    } else {
        *space = SpaceChange::new(export, Some(LengthUnit::Millimetres)).0;
        Some(finding!(UnitChanged, "OpenSim does not know {unit}, so the TRC is in mm"))
    }
}

struct AnalogRows {
    channels: usize,
    /// How many NaN or infinite samples were written as 0. `None` if the format can hold them.
    zeroed: Option<usize>,
}

impl RowSource for AnalogRows {
    fn fill(&mut self, frame: &Frame<'_>, sample: usize, row: &mut Vec<f32>) {
        row.extend(&frame.analog()[sample * self.channels..][..self.channels]);
        if let Some(zeroed) = &mut self.zeroed {
            for value in row.iter_mut().filter(|value| !value.is_finite()) {
                *value = 0.0;
                *zeroed += 1;
            }
        }
    }

    fn diagnostics(self: Box<Self>) -> Vec<Diagnostic> {
        let Some(count @ 1..) = self.zeroed else { return Vec::new() };
        vec![finding!(
            SamplesMissing,
            "OpenSim stops at a missing or infinite value, so 0 is written for {}",
            text::counted(count, "analog sample")
        )]
    }
}

pub(super) fn analog(info: &[ChannelInfo], layout: &Layout, format: Format) -> Columns {
    let (names, renamed) = names::distinct(info.iter().map(ChannelInfo::label), "channel", format);
    let headings = names
        .into_iter()
        .zip(info)
        .map(|(name, channel)| Heading { name, unit: channel.unit().into() })
        .collect();
    let count = info.len();
    let rows = AnalogRows { channels: count, zeroed: (format == Format::Mot).then_some(0) };
    Columns {
        headings,
        shape: vec![count],
        rows_per_frame: layout.analog_per_frame,
        rows: Box::new(rows),
        diagnostics: renamed.into_iter().collect(),
    }
}

pub(super) fn rotations(
    export: &Export<'_>,
    format: Format,
    labels: &[String],
    layout: &Layout,
) -> Columns {
    let (space, unit_warning) = SpaceChange::new(export, export.length_unit);
    let states_unit = export.length_unit.is_some() || unit_warning.is_none();
    let mut headings = Vec::new();
    let (names, renamed) = names::distinct(labels.iter().map(String::as_str), "segment", format);
    for name in names {
        for row in 1..=4 {
            for column in 1..=4 {
                // The fourth column is the segment's position. The rest of the matrix has no unit.
                let has_unit = states_unit && column == 4 && row < 4;
                let unit = if has_unit { space.unit.to_string() } else { String::new() };
                headings.push(Heading { name: format!("{name}_{row}{column}"), unit });
            }
        }
    }
    let count = labels.len();
    let rows = move |frame: &Frame<'_>, sample: usize, row: &mut Vec<f32>| {
        for matrix in &frame.rotations()[sample * count..][..count] {
            let column = |column: usize| [0, 1, 2].map(|row| f64::from(matrix[row][column]));
            let columns = [
                space.direction(column(0)),
                space.direction(column(1)),
                space.direction(column(2)),
                space.length(column(3)),
            ];
            for axis in 0..3 {
                row.extend(columns.map(|column| column[axis]));
            }
            row.extend(matrix[3]);
        }
    };
    let diagnostics = unit_warning.filter(|_| states_unit).into_iter().chain(renamed).collect();
    Columns {
        headings,
        shape: vec![count, 4, 4],
        rows_per_frame: layout.rotations_per_frame,
        rows: Box::new(rows),
        diagnostics,
    }
}

/// If `length_unit` is given, the markers' headings have that unit in place of their own.
fn point_headings(
    names: Vec<String>,
    info: &[PointInfo],
    length_unit: Option<LengthUnit>,
    format: Format,
) -> Vec<Heading> {
    let suffixes = if format == Format::Trc { &[""][..] } else { &["_X", "_Y", "_Z"] };
    let mut headings = Vec::new();
    for (name, point) in names.into_iter().zip(info) {
        let unit = match length_unit {
            Some(unit) if point.kind() == PointKind::Marker => unit.to_string(),
            _ => point.unit().into(),
        };
        for axis in suffixes {
            headings.push(Heading { name: format!("{name}{axis}"), unit: unit.clone() });
        }
    }
    headings
}

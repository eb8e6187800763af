//! Points, channels and rotations as the columns of a table.

use super::rows::{Columns, Heading, Rows};
use super::space::Space;
use super::{Export, Format, names};
use crate::data::{
    ChannelInfo, Frame, Layout, PointInfo, PointKind, Selection, outputs_not_converted,
    unmatched_kinds,
};
use crate::geometry::LengthUnit;
use crate::report::{error, finding};
use crate::{Diagnostic, Result, text};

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
    let (mut space, assumption) = Space::new(export, export.length_unit);
    let states_unit = export.length_unit.is_some() || format == Format::Trc;
    let (names, renamed) = names::distinct(info.iter().map(PointInfo::label), "point", format);
    let mut diagnostics: Vec<_> =
        assumption.filter(|_| states_unit).into_iter().chain(renamed).collect();
    if format == Format::Trc {
        diagnostics.extend(fit_unit_to_trc(export, &mut space));
        let left_out = export.c3d.layout().points - info.len().min(export.c3d.layout().points);
        if export.labels.is_none() && left_out > 0 {
            diagnostics.push(finding!(
                LeftOut,
                "TRC holds only markers, so {left_out} angles, forces and the like are left out"
            ));
        }
    }
    let headings = point_headings(names, info, states_unit.then_some(space.unit), format);
    let space_of = |point: &PointInfo| {
        let own_unit = point.unit().parse().ok().filter(|_| states_unit);
        (point.kind() == PointKind::Marker)
            .then(|| own_unit.map_or(space, |own| space.for_unit(own)))
    };
    let spaces: Vec<_> = info.iter().map(space_of).collect();
    let is_as_stored = spaces.iter().flatten().all(Space::changes_nothing);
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

/// OpenSim knows only mm, cm and m.
fn fit_unit_to_trc(export: &Export<'_>, space: &mut Space) -> Option<Diagnostic> {
    let unit = space.unit;
    if matches!(unit, LengthUnit::Millimetres | LengthUnit::Centimetres | LengthUnit::Metres) {
        None
    } else if export.length_unit.is_some() {
        Some(finding!(UnitChanged, "the TRC is in {unit}, as asked, but OpenSim rejects that unit"))
    } else {
        *space = Space::new(export, Some(LengthUnit::Millimetres)).0;
        Some(finding!(UnitChanged, "OpenSim does not know {unit}, so the TRC is in mm"))
    }
}

struct AnalogRows {
    channels: usize,
    /// The samples that were written as 0, if the format cannot hold NaN.
    zeroed: Option<usize>,
}

impl Rows for AnalogRows {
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
        let zeroed = self.zeroed.filter(|&count| count > 0).into_iter();
        zeroed
            .map(|count| {
                finding!(
                    SamplesMissing,
                    "OpenSim would stop at what is not a number, so 0 is written for {}",
                    text::counted(count, "analog sample")
                )
            })
            .collect()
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
    let (space, assumption) = Space::new(export, export.length_unit);
    let states_unit = export.length_unit.is_some() || assumption.is_none();
    let mut headings = Vec::new();
    let (names, renamed) = names::distinct(labels.iter().map(String::as_str), "segment", format);
    for name in names {
        headings.extend((0..16).map(|cell| (cell / 4 + 1, cell % 4 + 1)).map(|(row, column)| {
            Heading {
                name: format!("{name}_{row}{column}"),
                unit: if states_unit && column == 4 && row < 4 {
                    space.unit.to_string()
                } else {
                    String::new()
                },
            }
        }));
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
            row.extend((0..3).flat_map(|row| columns.map(|column| column[row])).chain(matrix[3]));
        }
    };
    let diagnostics = assumption.filter(|_| states_unit).into_iter().chain(renamed).collect();
    Columns {
        headings,
        shape: vec![count, 4, 4],
        rows_per_frame: layout.rotations_per_frame,
        rows: Box::new(rows),
        diagnostics,
    }
}

/// `length_unit` is that of the markers, if it is not the one that they state.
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

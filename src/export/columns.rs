//! Points, channels and rotations as the columns of a table.

use super::rows::{Columns, Heading};
use super::space::Space;
use super::{Export, Format, names};
use crate::Result;
use crate::data::{ChannelInfo, Frame, Layout, PointInfo, PointKind, Selection};
use crate::report::error;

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

pub(super) fn points(
    export: &Export<'_>,
    format: Format,
    info: &[PointInfo],
    clean: fn(&str) -> String,
) -> Result<Columns> {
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
    let (space, assumption) = Space::new(export, export.length_unit);
    let states_unit = export.length_unit.is_some() || format == Format::Trc;
    let mut headings = Vec::new();
    for (name, point) in
        names::distinct(info.iter().map(PointInfo::label), "point", clean).into_iter().zip(info)
    {
        let unit = if states_unit && point.kind() == PointKind::Marker {
            space.unit.to_string()
        } else {
            point.unit().into()
        };
        let suffixes = if format == Format::Trc { &[""][..] } else { &["_X", "_Y", "_Z"] };
        headings.extend(
            suffixes
                .iter()
                .map(|axis| Heading { name: format!("{name}{axis}"), unit: unit.clone() }),
        );
    }
    let is_marker: Vec<_> = info.iter().map(|point| point.kind() == PointKind::Marker).collect();
    let rows = move |frame: &Frame<'_>, _, row: &mut Vec<f32>| {
        let moved = |(&position, &is_marker): (&[f32; 3], _)| {
            if is_marker { space.length(position.map(f64::from)) } else { position }
        };
        row.extend(frame.positions().iter().zip(&is_marker).flat_map(moved));
    };
    let diagnostics = assumption.filter(|_| states_unit).into_iter().collect();
    Ok(Columns {
        headings,
        shape: vec![info.len(), 3],
        rows_per_frame: 1,
        rows: Box::new(rows),
        diagnostics,
    })
}

pub(super) fn analog(info: &[ChannelInfo], layout: &Layout, clean: fn(&str) -> String) -> Columns {
    let names = names::distinct(info.iter().map(ChannelInfo::label), "channel", clean);
    let headings = names
        .into_iter()
        .zip(info)
        .map(|(name, channel)| Heading { name, unit: channel.unit().into() })
        .collect();
    let count = info.len();
    let rows = move |frame: &Frame<'_>, sample: usize, row: &mut Vec<f32>| {
        row.extend(&frame.analog()[sample * count..][..count])
    };
    Columns {
        headings,
        shape: vec![count],
        rows_per_frame: layout.analog_per_frame,
        rows: Box::new(rows),
        diagnostics: Vec::new(),
    }
}

pub(super) fn rotations(export: &Export<'_>, labels: &[String], layout: &Layout) -> Columns {
    let (space, assumption) = Space::new(export, export.length_unit);
    let states_unit = export.length_unit.is_some() || assumption.is_none();
    let mut headings = Vec::new();
    for name in names::distinct(labels.iter().map(String::as_str), "segment", str::to_owned) {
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
    let diagnostics = assumption.filter(|_| states_unit).into_iter().collect();
    Columns {
        headings,
        shape: vec![count, 4, 4],
        rows_per_frame: layout.rotations_per_frame,
        rows: Box::new(rows),
        diagnostics,
    }
}

//! Any content as rows of numbers, which is all that the formats need to know.

use super::space::Space;
use super::{Content, Export, Format, forces, names};
use crate::data::{ChannelInfo, Frame, Layout, PointInfo, PointKind, Selection, Stream};
use crate::error::error;
use crate::{Diagnostic, Result};

pub(super) struct Heading {
    pub(super) name: String,
    pub(super) unit: String,
}

/// Makes the numbers of a table's rows.
pub(super) trait Rows {
    /// Appends the numbers of one of a frame's samples.
    fn fill(&mut self, frame: &Frame<'_>, sample: usize, row: &mut Vec<f32>);

    /// What was noticed on the way.
    fn diagnostics(&self) -> Vec<Diagnostic> {
        Vec::new()
    }
}

impl<F: Fn(&Frame<'_>, usize, &mut Vec<f32>)> Rows for F {
    fn fill(&mut self, frame: &Frame<'_>, sample: usize, row: &mut Vec<f32>) {
        self(frame, sample, row);
    }
}

/// What a content puts into a table.
pub(super) struct Columns {
    /// One for each number of a row; in TRC, one for each marker.
    pub(super) headings: Vec<Heading>,
    /// A row as an array.
    pub(super) shape: Vec<usize>,
    pub(super) rows_per_frame: usize,
    pub(super) rows: Box<dyn Rows>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

pub(super) struct Table<'a> {
    pub(super) columns: Columns,
    pub(super) layout: Layout,
    stream: Stream<'a>,
    progress: &'a dyn Fn(usize, usize),
}

impl<'a> Table<'a> {
    pub(super) fn of(export: &'a Export<'a>, format: Format) -> Result<Self> {
        let (c3d, labels) = (export.c3d, export.labels.clone());
        let frames = c3d.select().frames(export.frames);
        let clean: fn(&str) -> String = if matches!(format, Format::Trc | Format::Mot) {
            names::for_opensim
        } else {
            str::to_owned
        };
        let (stream, columns) = match export.content {
            Content::Points => {
                let stream = point_selection(export, format, frames)
                    .without_analog()
                    .without_rotations()
                    .stream()?;
                let columns = points(export, format, stream.columns().points().info(), clean)?;
                (stream, columns)
            }
            Content::Analog => {
                if export.length_unit.is_some() || export.vertical.is_some() {
                    return Err(error!(
                        Invalid,
                        "analog channels have no lengths or axes to convert; export forces for that"
                    ));
                }
                let stream = labels
                    .into_iter()
                    .fold(frames, Selection::channels)
                    .without_points()
                    .without_rotations()
                    .stream()?;
                let columns = analog(stream.columns().analog().info(), &stream.layout(), clean);
                (stream, columns)
            }
            Content::Rotations => {
                let stream = labels
                    .into_iter()
                    .fold(frames, Selection::rotations)
                    .without_points()
                    .without_analog()
                    .stream()?;
                let columns =
                    rotations(export, stream.columns().rotations().labels(), &stream.layout());
                (stream, columns)
            }
            Content::Forces | Content::Events => (
                frames.without_points().without_rotations().stream()?,
                forces::columns(export, format)?,
            ),
        };
        // An empty array is a fair answer for a program; an empty sheet only puzzles a person.
        if columns.headings.is_empty() && format != Format::Npy {
            let what = match (export.content, format) {
                (Content::Points, Format::Trc) => "markers",
                (Content::Points, _) => "points",
                (Content::Analog, _) => "analog channels",
                _ => "rotations",
            };
            return Err(error!(NotFound, "there are no {what} to export"));
        }
        Ok(Self { columns, layout: stream.layout(), stream, progress: &export.progress })
    }

    pub(super) fn row_count(&self) -> usize {
        self.layout.frames * self.columns.rows_per_frame
    }

    /// Hands over each row with its frame number and time.
    pub(super) fn for_each_row(
        mut self,
        mut take: impl FnMut(u32, f64, &[f32]) -> Result<()>,
    ) -> Result<Vec<Diagnostic>> {
        let Columns { rows_per_frame, mut rows, mut diagnostics, .. } = self.columns;
        let (mut row, mut done) = (Vec::new(), 0);
        while let Some(block) = self.stream.next_block()? {
            for frame in block.frames() {
                for sample in 0..rows_per_frame {
                    row.clear();
                    rows.fill(&frame, sample, &mut row);
                    take(
                        frame.number(),
                        self.layout.sample_time(done * rows_per_frame + sample, rows_per_frame),
                        &row,
                    )?;
                }
                done += 1;
            }
            (self.progress)(done, self.layout.frames);
        }
        diagnostics.extend(rows.diagnostics());
        Ok(diagnostics)
    }
}

fn point_selection<'a>(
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

fn points(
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

fn analog(info: &[ChannelInfo], layout: &Layout, clean: fn(&str) -> String) -> Columns {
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

fn rotations(export: &Export<'_>, labels: &[String], layout: &Layout) -> Columns {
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

//! Presents points, channels, rotations or forces as rows of numbers, so that the CSV, NPY, TRC and
//! MOT writers need not know which they have.

use super::columns::{analog, point_selection, points, rotations};
use super::rows::Columns;
use super::{Content, Export, Format, forces};
use crate::data::{Layout, Selection, Stream, zero_positions};
use crate::report::error;
use crate::{Diagnostic, Result};

pub(super) struct Table<'a> {
    pub(super) columns: Columns,
    pub(super) layout: Layout,
    stream: Stream<'a>,
    progress: &'a dyn Fn(usize, usize),
    content: Content,
}

impl<'a> Table<'a> {
    pub(super) fn of(export: &'a Export<'a>, format: Format) -> Result<Self> {
        // Contradictory axes are refused here, so `SpaceChange::new` need not fail.
        export.turn()?;
        let stream = selection(export, format)?.stream()?;
        let chosen = stream.columns();
        let columns = match export.content {
            Content::Points => points(export, format, chosen.points().info())?,
            Content::Analog => analog(chosen.analog().info(), &stream.layout(), format),
            Content::Rotations => {
                rotations(export, format, chosen.rotations().labels(), &stream.layout())
            }
            // Events and a whole trial have their own writers, and never get here.
            Content::Forces | Content::Events | Content::Trial => forces::columns(export, format)?,
        };
        // A program can handle an NPY array without columns. A text table without any would look
        // like a failed export, so that is an error.
        if columns.headings.is_empty() && format != Format::Npy {
            let what = match (export.content, format) {
                (Content::Points, Format::Trc) => "markers",
                (Content::Points, _) => "points",
                (Content::Analog, _) => "analog channels",
                _ => "rotations",
            };
            return Err(error!(NotFound, "there are no {what} to export"));
        }
        Ok(Self {
            columns,
            layout: stream.layout(),
            stream,
            progress: &export.progress,
            content: export.content,
        })
    }

    pub(super) fn row_count(&self) -> usize {
        self.layout.frames * self.columns.rows_per_frame
    }

    /// Calls `take` with each row's frame number, time and values. Returns the export's warnings.
    pub(super) fn for_each_row(
        mut self,
        mut take: impl FnMut(u32, f64, &[f32]) -> Result<()>,
    ) -> Result<Vec<Diagnostic>> {
        let Columns { rows_per_frame, mut rows, mut diagnostics, .. } = self.columns;
        let mut row = Vec::new();
        let mut frames_done = 0;
        let mut zeros = 0;
        while let Some(block) = self.stream.next_block()? {
            if self.content == Content::Points {
                zeros += block.points().zero_positions();
            }
            for frame in block.frames() {
                for sample in 0..rows_per_frame {
                    row.clear();
                    rows.fill(&frame, sample, &mut row);
                    let index = frames_done * rows_per_frame + sample;
                    take(frame.number(), self.layout.sample_time(index, rows_per_frame), &row)?;
                }
                frames_done += 1;
            }
            (self.progress)(frames_done, self.layout.frames);
        }
        diagnostics.extend(rows.diagnostics().into_iter().chain(zero_positions(zeros)));
        Ok(diagnostics)
    }
}

/// The frames and columns that the table is made from.
fn selection<'a>(export: &'a Export<'a>, format: Format) -> Result<Selection<'a>> {
    let mut frames = export.c3d.select().frames(export.frames);
    if export.zeros_as_gaps {
        frames = frames.zeros_as_gaps();
    }
    let changes_space =
        export.length_unit.is_some() || export.vertical.is_some() || export.forward.is_some();
    Ok(match (export.content, export.labels.clone()) {
        (Content::Points, _) => {
            point_selection(export, format, frames).without_analog().without_rotations()
        }
        (Content::Analog, _) if changes_space => {
            return Err(error!(
                Invalid,
                "analog channels have no lengths or axes to convert; export forces for that"
            ));
        }
        (Content::Analog, Some(labels)) => {
            frames.channels(labels).without_points().without_rotations()
        }
        (Content::Analog, None) => frames.without_points().without_rotations(),
        (Content::Rotations, Some(labels)) => {
            frames.rotations(labels).without_points().without_analog()
        }
        (Content::Rotations, None) => frames.without_points().without_analog(),
        (Content::Forces | Content::Events | Content::Trial, _) => frames.without_rotations(),
    })
}

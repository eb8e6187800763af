//! Frames put together from stored columns and given ones. Stored samples are copied bit for bit.

use std::sync::Arc;

use super::C3d;
use crate::Result;
use crate::data::{Layout, Span};

/// A point or a channel.
#[derive(Clone, Debug)]
pub(crate) enum Column {
    /// The column at this index of the stored frames.
    Stored(usize),
    /// Every sample, already in the file's form.
    Given(Arc<[u8]>),
}

/// One plan for any run of edits to columns, so that they do not stack up.
#[derive(Clone, Debug)]
pub(crate) struct Columns<'a> {
    stored: Span<'a>,
    stored_layout: Layout,
    pub(crate) points: Vec<Column>,
    pub(crate) channels: Vec<Column>,
    pub(crate) analog_per_frame: usize,
}

/// The bytes of each column that was asked for.
pub(crate) struct StoredColumns {
    pub(crate) points: Vec<Vec<u8>>,
    pub(crate) channels: Vec<Vec<u8>>,
}

impl<'a> C3d<'a> {
    pub(crate) fn change_columns(&mut self, change: impl FnOnce(&mut Columns<'a>)) -> Result<()> {
        let old = self.placement.layout;
        let layout = &mut self.placement.layout;
        let mut columns = self.columns.take().unwrap_or_else(|| Columns {
            stored: self.body.frames.clone(),
            stored_layout: *layout,
            points: (0..layout.points).map(Column::Stored).collect(),
            channels: (0..layout.channels).map(Column::Stored).collect(),
            analog_per_frame: layout.analog_per_frame,
        });
        change(&mut columns);
        layout.points = columns.points.len();
        layout.channels = columns.channels.len();
        layout.analog_per_frame = if layout.channels == 0 { 0 } else { columns.analog_per_frame };
        let layout = *layout;
        let plan = columns.clone();
        let frames = Span::computed(layout.frames, layout.frame_bytes(), move |first, out| {
            plan.fill(&layout, first, out)
        });
        if layout == old && !self.placement.uncounted {
            self.replace_frames(frames);
        } else {
            self.replace_data(layout, frames, self.body.rotations.clone())?;
            self.write_shape()?;
        }
        self.columns = Some(columns);
        Ok(())
    }

    /// The stored bytes of some points and of some channels, a column at a time.
    pub(crate) fn stored_columns(
        &self,
        points: &[usize],
        channels: &[usize],
    ) -> Result<StoredColumns> {
        let layout = self.placement.layout;
        let size = layout.storage.size();
        let mut columns = StoredColumns {
            points: vec![Vec::new(); points.len()],
            channels: vec![Vec::new(); channels.len()],
        };
        self.body.frames.for_each_block(layout.frame_bytes(), |_, block| {
            for frame in block.chunks_exact(layout.frame_bytes()) {
                let (of_points, analog) = frame.split_at(layout.point_bytes());
                for (column, point) in columns.points.iter_mut().zip(points) {
                    column.extend_from_slice(&of_points[4 * size * point..][..4 * size]);
                }
                for (column, channel) in columns.channels.iter_mut().zip(channels) {
                    for row in analog.chunks_exact(layout.channels * size) {
                        column.extend_from_slice(&row[size * channel..][..size]);
                    }
                }
            }
            Ok(())
        })?;
        Ok(columns)
    }
}

impl Columns<'_> {
    fn fill(&self, layout: &Layout, first: usize, out: &mut [u8]) -> Result<()> {
        let from = &self.stored_layout;
        let size = layout.storage.size();
        // When few columns are left, the stored frames are many times the size of the new ones.
        let step = Span::frames_per_block(from.frame_bytes());
        let mut stored = Vec::new();
        for (block, out) in out.chunks_mut(step * layout.frame_bytes()).enumerate() {
            let first = first + block * step;
            stored.resize(out.len() / layout.frame_bytes() * from.frame_bytes(), 0);
            self.stored.read_frames(first, from.frame_bytes(), &mut stored)?;
            for (index, frame) in out.chunks_exact_mut(layout.frame_bytes()).enumerate() {
                let (stored_points, stored_analog) =
                    stored[index * from.frame_bytes()..].split_at(from.point_bytes());
                let (points, analog) = frame.split_at_mut(layout.point_bytes());
                fill_row(&self.points, 4 * size, stored_points, first + index, points);
                for (sample, row) in
                    analog.chunks_exact_mut((layout.channels * size).max(1)).enumerate()
                {
                    let stored_row =
                        stored_analog.get(sample * from.channels * size..).unwrap_or_default();
                    fill_row(
                        &self.channels,
                        size,
                        stored_row,
                        (first + index) * layout.analog_per_frame + sample,
                        row,
                    );
                }
            }
        }
        Ok(())
    }
}

fn fill_row(columns: &[Column], size: usize, stored: &[u8], row: usize, out: &mut [u8]) {
    for (column, cell) in columns.iter().zip(out.chunks_exact_mut(size)) {
        cell.copy_from_slice(match column {
            Column::Stored(index) => &stored[index * size..][..size],
            Column::Given(samples) => &samples[row * size..][..size],
        });
    }
}

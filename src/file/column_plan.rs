//! Frames that are assembled from stored columns and new ones. Stored samples are copied bit for
//! bit.

use std::sync::Arc;

use crate::Result;
use crate::data::{Layout, Span};

/// Where the samples of a point or a channel come from.
#[derive(Clone, Debug)]
pub(crate) enum Column {
    /// The column at this index of the stored frames.
    Stored(usize),
    /// A new column: all its samples, already in the file's number format and storage.
    Given(Arc<[u8]>),
}

/// The columns of the new frames, in terms of the stored ones.
///
/// Consecutive edits of columns all change one plan. If each wrapped the frames of the edit before,
/// adding 100 points would copy every frame 100 times.
#[derive(Clone, Debug)]
pub(crate) struct ColumnPlan<'a> {
    stored: Span<'a>,
    stored_layout: Layout,
    pub(crate) points: Vec<Column>,
    pub(crate) channels: Vec<Column>,
    pub(crate) analog_per_frame: usize,
}

impl<'a> ColumnPlan<'a> {
    /// A plan that keeps every column of the `stored` frames in its place.
    pub(super) fn keeping_all(stored: Span<'a>, layout: Layout) -> Self {
        Self {
            stored,
            stored_layout: layout,
            points: (0..layout.points).map(Column::Stored).collect(),
            channels: (0..layout.channels).map(Column::Stored).collect(),
            analog_per_frame: layout.analog_per_frame,
        }
    }

    /// Fills `out` with new frames of `layout`, from index `first` on.
    pub(super) fn fill(&self, layout: &Layout, first: usize, out: &mut [u8]) -> Result<()> {
        let from = &self.stored_layout;
        let size = layout.storage.size();
        // If most columns were dropped, the stored frames are many times the size of `out`. They
        // are read a block at a time, so that memory stays constant.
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
                    let row_index = (first + index) * layout.analog_per_frame + sample;
                    fill_row(&self.channels, size, stored_row, row_index, row);
                }
            }
        }
        Ok(())
    }
}

/// Fills one row: the points of a frame, or the channels of an analog sample. `size` is the bytes
/// of one cell, and `row` is the row's index in the whole file.
fn fill_row(columns: &[Column], size: usize, stored: &[u8], row: usize, out: &mut [u8]) {
    for (column, cell) in columns.iter().zip(out.chunks_exact_mut(size)) {
        cell.copy_from_slice(match column {
            Column::Stored(index) => &stored[index * size..][..size],
            Column::Given(samples) => &samples[row * size..][..size],
        });
    }
}

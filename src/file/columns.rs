//! Frames put together from stored columns and given ones. Stored samples are copied bit for bit.

use std::sync::Arc;

use super::C3d;
use crate::Result;
use crate::data::{Layout, Pick, Span};
use crate::error::error;

/// A point or a channel.
#[derive(Clone, Debug)]
pub(super) enum Column {
    /// The column at this index of the stored frames.
    Stored(usize),
    /// Every sample, already in the file's form.
    Given(Arc<[u8]>),
}

/// One plan for any run of edits to columns, so that they do not stack up.
#[derive(Clone, Debug)]
pub(super) struct Columns<'a> {
    stored: Span<'a>,
    stored_layout: Layout,
    pub(super) points: Vec<Column>,
    pub(super) channels: Vec<Column>,
}

impl<'a> C3d<'a> {
    pub(super) fn change_columns(&mut self, change: impl FnOnce(&mut Columns<'a>)) -> Result<()> {
        let layout = &mut self.placement.layout;
        let mut columns = self.columns.take().unwrap_or_else(|| Columns {
            stored: self.body.frames.clone(),
            stored_layout: *layout,
            points: (0..layout.points).map(Column::Stored).collect(),
            channels: (0..layout.channels).map(Column::Stored).collect(),
        });
        change(&mut columns);
        (layout.points, layout.channels) = (columns.points.len(), columns.channels.len());
        if layout.channels == 0 {
            layout.analog_per_frame = 0;
        }
        let (layout, plan) = (*layout, columns.clone());
        let frames = Span::computed(layout.frames, layout.frame_bytes(), move |first, out| {
            plan.fill(&layout, first, out)
        });
        self.replace_data(frames, self.body.rotations.clone())?;
        self.columns = Some(columns);
        Ok(())
    }
}

impl Columns<'_> {
    fn fill(&self, layout: &Layout, first: usize, out: &mut [u8]) -> Result<()> {
        let (from, size) = (&self.stored_layout, layout.storage.size());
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

/// For each of `labels`, whether one of `picks` means it.
pub(super) fn picked(
    noun: &str,
    picks: impl IntoIterator<Item: Into<Pick>>,
    labels: &[String],
) -> Result<Vec<bool>> {
    let mut picked = vec![false; labels.len()];
    for pick in picks {
        picked[pick.into().among(noun, labels.iter().map(String::as_str))?] = true;
    }
    Ok(picked)
}

pub(super) fn remove_picked(columns: &mut Vec<Column>, picked: &[bool]) {
    let mut picked = picked.iter();
    columns.retain(|_| picked.next() != Some(&true));
}

/// Refuses a label that could not be used to find its column again.
pub(super) fn require_distinct(
    noun: &str,
    label: &str,
    labels: &[String],
    own_index: usize,
) -> Result<()> {
    if label.trim() != label || label.is_empty() {
        return Err(error!(
            Invalid,
            "a {noun}'s label must not be blank, nor start or end with a blank"
        ));
    }
    match labels.iter().enumerate().find(|(index, other)| *index != own_index && *other == label) {
        Some((index, _)) => Err(error!(Invalid, "{noun} #{index} is already labelled {label:?}")),
        None => Ok(()),
    }
}

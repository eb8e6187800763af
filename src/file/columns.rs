//! Adding, removing and extracting the samples of whole points and channels.

use super::C3d;
use super::column_plan::ColumnPlan;
use crate::Result;
use crate::data::{Layout, Span};

/// The bytes of each column that was asked for.
pub(crate) struct StoredColumns {
    pub(crate) points: Vec<Vec<u8>>,
    pub(crate) channels: Vec<Vec<u8>>,
}

impl<'a> C3d<'a> {
    /// Lets `change` edit the lists of columns, and makes the frames and the counts match.
    pub(crate) fn change_columns(
        &mut self,
        change: impl FnOnce(&mut ColumnPlan<'a>),
    ) -> Result<()> {
        let old = self.placement.layout;
        let earlier_plan = self.column_plan.take();
        let mut plan =
            earlier_plan.unwrap_or_else(|| ColumnPlan::keeping_all(self.body.frames.clone(), old));
        change(&mut plan);
        let layout = Layout {
            points: plan.points.len(),
            channels: plan.channels.len(),
            analog_per_frame: if plan.channels.is_empty() { 0 } else { plan.analog_per_frame },
            ..old
        };
        let plan_for_span = plan.clone();
        let frames = Span::computed(layout.frames, layout.frame_bytes(), move |first, out| {
            plan_for_span.fill(&layout, first, out)
        });
        if layout == old && !self.placement.uncounted {
            self.replace_frames(frames);
        } else {
            self.replace_data(layout, frames, self.body.rotations.clone())?;
            self.write_counts_except_trial()?;
        }
        self.column_plan = Some(plan);
        Ok(())
    }

    /// Copies out the stored bytes of the points and the channels with these indexes.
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

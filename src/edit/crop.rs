//! Keeping a range of frames.

use std::ops::RangeBounds;

use crate::parameters::{Data, Items};
use crate::report::finding;
use crate::{C3d, Diagnostic, Result, trial};

impl C3d<'_> {
    /// Keeps the frames with these numbers, with their stored bits, numbers and times.
    ///
    /// Events in other frames are removed, and `FORCE_PLATFORM:ZERO` is narrowed to the frames that
    /// are left. The result has a diagnostic if no baseline frame is left, and one if frame 0 was
    /// dropped: the format then counts time from frame 1, so the events move to stay on their frames.
    pub fn crop(&mut self, numbers: impl RangeBounds<u32>) -> Result<Vec<Diagnostic>> {
        self.reshape(|c3d| {
            let old = c3d.layout();
            let indexes = old.indexes_of(&numbers)?;
            let mut new = old.window(indexes.start, indexes.len());
            new.start_at(new.first_frame);
            let kept = new.frame_numbers();
            let mut notes = Vec::new();

            if indexes.len() < old.frames {
                let outside = |event: &trial::Event| {
                    !event.frame().is_some_and(|frame| kept.contains(&frame))
                };
                c3d.remove_events(outside)?;
                notes.extend(c3d.narrow_baseline(*kept.start(), *kept.end())?);
            }
            if new.frame_at_zero != old.frame_at_zero {
                let step = -1.0 / f64::from(old.rate);
                c3d.change_events(|header, parameters| {
                    trial::shift_events(header, parameters, step)
                })?;
                notes.push(finding!(
                    ClockMoved,
                    "without frame 0, time counts from frame 1: frames and events are all one \
                     frame earlier"
                ));
            }
            let frames = c3d.body().frames.frames(&indexes, old.frame_bytes());
            let rotations = c3d.body().rotations.frames(&indexes, old.rotation_bytes());
            c3d.replace_data(new, frames, rotations)?;
            Ok(notes)
        })
    }

    fn narrow_baseline(&mut self, first: u32, last: u32) -> Result<Option<Diagnostic>> {
        const KEY: &str = "FORCE_PLATFORM:ZERO";
        let Some(old) = trial::baseline_frames(self.parameters()) else { return Ok(None) };
        let new = first.max(*old.start())..=last.min(*old.end());
        if new != old {
            let ends = if new.is_empty() { [0, 0] } else { [*new.start(), *new.end()] };
            self.edit_unchecked().put(KEY, Data::numbers(ends))?;
        }
        let lost = new.is_empty() && self.count_of(Items::Plates) > 0;
        Ok(lost.then(|| {
            finding!(
                PlateBaseline,
                "none of the baseline frames {} to {} is left; it is now 0, 0",
                old.start(),
                old.end()
            )
            .at(KEY)
        }))
    }
}

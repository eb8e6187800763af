//! Keeping a range of frames.

use std::ops::RangeBounds;

use crate::data::{Layout, stated};
use crate::parameters::{Data, Items, keys};
use crate::report::finding;
use crate::trial::{self, Event, Intent};
use crate::{C3d, Diagnostic, Result, text};

/// # Crop
impl C3d<'_> {
    /// Keeps only the frames with these numbers. They keep their numbers, times and stored bytes.
    ///
    /// Events on the other frames are removed, and the plates' baseline, `FORCE_PLATFORM:ZERO`, is
    /// narrowed to the frames that are left.
    ///
    /// Returns a warning if no baseline frame is left, and a warning if the crop removes frame 0.
    /// Without frame 0, time counts from frame 1, so the events are moved to stay on their frames.
    /// [`take_warnings`](Self::take_warnings) gives these warnings too, and also one that lists
    /// the events that were removed.
    ///
    /// Locks do not stop a crop, since the counts and events must match the frames. Locked
    /// parameters stay locked.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.crop(51..=150)?;
    /// assert_eq!(c3d.layout().frame_time(0), 0.5);
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The file lacks some of these frames.
    pub fn crop(&mut self, numbers: impl RangeBounds<u32>) -> Result<Vec<Diagnostic>> {
        self.reshape(|c3d| {
            let old = c3d.layout();
            let indexes = old.indexes_of(&numbers)?;
            let mut new = old.window(indexes.start, indexes.len());
            new.start_at(new.first_frame);

            c3d.intend(Intent::RemovingEvents);
            let cut_time = old.frame_time(indexes.start) - old.frame_time(0);
            c3d.tell_guard(|guard| guard.expect_events_later(-cut_time));

            let mut notes = Vec::new();
            if indexes.len() < old.frames {
                c3d.remove_events_of_lost_frames(&old, &new)?;
                notes.extend(c3d.narrow_baseline(&old, &new)?);
            }
            if new.frame_at_zero == old.frame_at_zero {
                c3d.change_events().forced().shift(0.0, &new)?;
            } else {
                notes.push(c3d.change_events().drop_frame_zero(&new)?);
            }

            let trial_offset = stated::trial_offset(c3d.parameters(), &old);
            let frames = c3d.body().frames.frames(&indexes, old.frame_bytes());
            let rotations = c3d.body().rotations.frames(&indexes, old.rotation_bytes());
            c3d.replace_data(new, frames, rotations)?;
            c3d.number_trial(trial_offset.unwrap_or(0))?;
            for note in &notes {
                c3d.warn(note.clone());
            }
            Ok(notes)
        })
    }

    /// Removes the events on the frames that are cut off. An event that was outside the trial
    /// already is kept: its time may be wrong, so its true frame is not known.
    fn remove_events_of_lost_frames(&mut self, old: &Layout, new: &Layout) -> Result<()> {
        let mut lost = Vec::new();
        self.change_events().forced().remove(|event: &Event| {
            let is_lost = event.is_within(old) && !event.is_within(new);
            if is_lost {
                lost.push(event.summary());
            }
            is_lost
        })?;
        if !lost.is_empty() {
            let count = text::counted(lost.len(), "event");
            self.warn(finding!(
                EventsRemoved,
                "removed {count} outside the frames kept: {}",
                text::listed(lost)
            ));
        }
        Ok(())
    }

    /// Narrows `FORCE_PLATFORM:ZERO`, the frames in which the plates are unloaded, to those that
    /// are kept. Returns a warning if none is.
    fn narrow_baseline(&mut self, old: &Layout, new: &Layout) -> Result<Option<Diagnostic>> {
        let Some(stored) = trial::baseline_frames(self.parameters()) else { return Ok(None) };
        let baseline = trial::baseline_within(&stored, old);
        let left =
            new.first_frame.max(*baseline.start())..=*new.frame_numbers().end().min(baseline.end());
        let reads_the_same =
            !left.is_empty() && left == baseline && trial::baseline_within(&stored, new) == left;
        if !reads_the_same {
            let ends = if left.is_empty() { [0, 0] } else { [*left.start(), *left.end()] };
            self.edit_unchecked().write_value(keys::PLATE_ZERO, Data::numbers(ends))?;
        }
        let is_lost = left.is_empty() && self.count_of(Items::Plates) > 0;
        let (first, last) = baseline.into_inner();
        Ok(is_lost.then(|| {
            finding!(
                PlateBaseline,
                "none of the baseline frames {first} to {last} is left; it is now 0, 0"
            )
            .at(keys::PLATE_ZERO)
        }))
    }
}

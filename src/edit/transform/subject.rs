//! Keeping one subject of several.

use crate::data::{Layout, ROTATION_FLOATS, Span};
use crate::parameters::Items;
use crate::report::{error, finding};
use crate::trial::subjects;
use crate::{C3d, Result, text};

impl C3d<'_> {
    pub(super) fn keep_subject(&mut self, name: &str) -> Result<()> {
        let all = subjects::all(self.parameters());
        let kept = subjects::find(&all, name)?;
        let subject = &all[kept];
        if all.iter().filter(|other| other.prefix.is_empty()).count() > 1
            && subject.prefix.is_empty()
        {
            return Err(error!(
                Ambiguous,
                "no prefix tells the points of {} from those of the other subjects", subject.name
            ));
        }
        // The points without a prefix belong to the subject that has none, or else to nobody.
        let is_foreign = |label: &String| {
            subjects::owner(&all, label)
                .map_or(!subject.prefix.is_empty() && all.len() > 1, |owner| owner != kept)
        };
        let is_other = |name: &str| {
            subjects::find(&all, name).is_ok_and(|index| index != kept && !name.is_empty())
        };

        let points: Vec<_> = self
            .point_labels()
            .iter()
            .enumerate()
            .filter(|(_, label)| is_foreign(label))
            .map(|(index, _)| index)
            .collect();
        let segments: Vec<_> = self
            .rotation_labels()
            .iter()
            .map(|label| subjects::owner(&all, label).is_some_and(|owner| owner != kept))
            .collect();
        let events = self.remove_events(|event| is_other(event.subject()))?;
        for (group, key) in [("SUBJECTS", "SUBJECTS:NAMES"), ("ANALYSIS", "ANALYSIS:SUBJECTS")] {
            self.remove_rows(
                group,
                &Vec::from_iter(self.parameters().strings(key).iter().map(|name| is_other(name))),
            )?;
        }
        if !points.is_empty() {
            self.remove_points(points.iter().copied())?;
        }
        self.remove_segments(&segments)?;

        let counts = [
            (points.len(), "point"),
            (segments.iter().filter(|&&gone| gone).count(), "segment"),
            (events, "event"),
        ];
        let removed = text::listed(
            counts
                .into_iter()
                .filter(|(count, _)| *count > 0)
                .map(|(count, noun)| text::counted(count, noun)),
        );
        if !removed.is_empty() {
            self.warn(finding!(PartRemoved, "left out as not of {}: {removed}", subject.name));
        }
        Ok(())
    }

    /// Removes items from each list of `group` that has one for each of `removed`.
    fn remove_rows(&mut self, group: &str, removed: &[bool]) -> Result<()> {
        let Some(lists) = self.parameters().group(group).ok().filter(|_| removed.contains(&true))
        else {
            return Ok(());
        };
        let keys: Vec<_> = lists
            .parameters()
            .filter(|list| list.item_count() == removed.len())
            .map(|list| list.key())
            .collect();
        keys.iter().try_for_each(|key| self.edit_as_asked().remove_from_list(key, removed))?;
        let (used, left) = (format!("{group}:USED"), removed.iter().filter(|&&gone| !gone).count());
        if self.parameters().find(&used).is_some() {
            self.edit_as_asked().put_number(&used, left as f64)
        } else {
            Ok(())
        }
    }

    fn remove_segments(&mut self, removed: &[bool]) -> Result<()> {
        const SIZE: usize = 4 * ROTATION_FLOATS;
        if !removed.contains(&true) {
            return Ok(());
        }
        let (old, stored, removed_here) =
            (self.layout(), self.body().rotations.clone(), removed.to_vec());
        let left = removed.iter().filter(|&&gone| !gone).count();
        let new = Layout {
            rotations: left,
            rotations_per_frame: if left > 0 { old.rotations_per_frame } else { 0 },
            ..old
        };
        let rotations = Span::computed(new.frames, new.rotation_bytes(), move |first, out| {
            let mut all = vec![0; out.len() / new.rotation_bytes() * old.rotation_bytes()];
            stored.read_frames(first, old.rotation_bytes(), &mut all)?;
            let kept = all
                .as_chunks::<SIZE>()
                .0
                .iter()
                .zip(removed_here.iter().cycle())
                .filter(|(_, gone)| !**gone);
            out.as_chunks_mut()
                .0
                .iter_mut()
                .zip(kept)
                .for_each(|(out, (record, _))| *out = *record);
            Ok(())
        });
        self.edit_unchecked().remove_items(Items::Rotations, removed)?;
        self.reshape(|c3d| c3d.replace_data(new, c3d.body().frames.clone(), rotations))
    }
}

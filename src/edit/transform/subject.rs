//! Keeps one subject of a trial that has several, and removes the others' points, segments and
//! events.

use crate::data::{Layout, ROTATION_FLOATS, Span};
use crate::parameters::{Arrangement, Items, keys};
use crate::report::{error, finding};
use crate::trial::{Intent, subjects};
use crate::{C3d, Result, text};

impl C3d<'_> {
    pub(super) fn keep_subject(&mut self, name: &str) -> Result<()> {
        let all = subjects::all(self.parameters());
        let kept = subjects::find(&all, name)?;
        let subject = &all[kept];
        if subject.prefix.is_empty()
            && all.iter().filter(|other| other.prefix.is_empty()).count() > 1
        {
            return Err(error!(
                Ambiguous,
                "the points of {} have no prefix, so they cannot be told from the other subjects'",
                subject.name
            ));
        }
        // Flags the columns to remove. Those without a prefix are removed if the kept subject has
        // prefixed columns of that kind, and are otherwise taken to be that subject's.
        let unwanted = |labels: Vec<String>| -> Vec<bool> {
            let has_prefix = labels.iter().any(|label| subjects::owner(&all, label) == Some(kept));
            let is_unwanted = |label: &String| {
                subjects::owner(&all, label).map_or(has_prefix, |owner| owner != kept)
            };
            labels.iter().map(is_unwanted).collect()
        };
        let is_other = |name: &str| {
            !name.is_empty() && subjects::find(&all, name).is_ok_and(|index| index != kept)
        };
        let points = unwanted(self.labels(Items::Points));
        let segments = unwanted(self.labels(Items::Rotations));

        self.intend(Intent::Subjects);
        let events = self.remove_events(|event| is_other(event.subject()))?;
        for (group, names) in
            [(keys::SUBJECTS, keys::SUBJECTS_NAMES), (keys::ANALYSIS, keys::ANALYSIS_SUBJECTS)]
        {
            let removed: Vec<_> =
                self.parameters().strings(names).iter().map(|name| is_other(name)).collect();
            self.remove_rows(group, &removed)?;
        }
        if points.contains(&true) {
            self.remove_points((0..points.len()).filter(|&index| points[index]))?;
        }
        self.remove_segments(&segments)?;

        let mut removed = Vec::new();
        for (count, noun) in
            [(count(&points), "point"), (count(&segments), "segment"), (events, "event")]
        {
            if count > 0 {
                removed.push(text::counted(count, noun));
            }
        }
        if !removed.is_empty() {
            self.warn(finding!(
                PartRemoved,
                "removed what does not belong to {}: {}",
                subject.name,
                text::listed(removed)
            ));
        }
        Ok(())
    }

    /// Treats `group` as a table whose columns are its lists, and removes the rows that are marked
    /// in `removed`. A list of another length is left alone.
    fn remove_rows(&mut self, group: &str, removed: &[bool]) -> Result<()> {
        if !removed.contains(&true) {
            return Ok(());
        }
        let members = self.parameters().group(group)?.parameters();
        let lists: Vec<_> = members
            .filter(|list| list.item_count() == removed.len())
            .map(|list| list.key())
            .collect();
        for key in lists {
            self.edit_as_asked().remove_from_list(&key, removed)?;
        }
        let used = format!("{group}:USED");
        if self.parameters().find(&used).is_some() {
            self.edit_as_asked().write_number(&used, (removed.len() - count(removed)) as f64)?;
        }
        Ok(())
    }

    fn remove_segments(&mut self, removed: &[bool]) -> Result<()> {
        const SIZE: usize = 4 * ROTATION_FLOATS;
        if !removed.contains(&true) {
            return Ok(());
        }
        self.arrange(&Arrangement::without(Items::Rotations, removed))?;
        let old = self.layout();
        let left = removed.len() - count(removed);
        let rotations_per_frame = if left > 0 { old.rotations_per_frame } else { 0 };
        let new = Layout { rotations: left, rotations_per_frame, ..old };
        let stored = self.body().rotations.clone();
        let removed = removed.to_vec();
        let rotations = Span::computed(new.frames, new.rotation_bytes(), move |first, out| {
            let mut all = vec![0; out.len() / new.rotation_bytes() * old.rotation_bytes()];
            stored.read_frames(first, old.rotation_bytes(), &mut all)?;
            let records = all.as_chunks::<SIZE>().0.iter().zip(removed.iter().cycle());
            let kept = records.filter(|(_, is_removed)| !**is_removed);
            for (out, (record, _)) in out.as_chunks_mut().0.iter_mut().zip(kept) {
                *out = *record;
            }
            Ok(())
        });
        self.reshape(|c3d| c3d.replace_data(new, c3d.body().frames.clone(), rotations))
    }
}

fn count(removed: &[bool]) -> usize {
    removed.iter().filter(|&&is_removed| is_removed).count()
}

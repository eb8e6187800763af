//! The guard's summary of the events: what each is called, and where it falls among the frames.

use std::collections::BTreeMap;

use super::intent::Intent;
use super::numbers::rounded;
use crate::data::Layout;
use crate::parameters::Metadata;
use crate::text;
use crate::trial::{Event, events};

#[derive(Clone, Debug)]
pub(super) struct Events {
    /// In order of time.
    all: Vec<Event>,
    /// The time of the first frame.
    start: f64,
    rate: f64,
}

/// The events that share a label, context and subject, before and after the change. Both lists are
/// in order of time.
#[derive(Default)]
struct SameName<'a> {
    old: Vec<&'a Event>,
    new: Vec<&'a Event>,
}

impl Events {
    pub(super) fn of(file: Metadata<'_>, layout: &Layout) -> Self {
        let all = events(file.header, file.parameters, layout);
        Self { all, start: layout.frame_time(0), rate: layout.rate.into() }
    }

    pub(super) fn count(&self) -> usize {
        self.all.len()
    }

    /// Makes every event `seconds` later relative to the first frame, by moving that frame's time
    /// back.
    pub(super) fn shift(&mut self, seconds: f64) {
        self.start -= seconds;
    }

    /// A sentence each for the events that moved, were removed and were added, unless `intents`
    /// allow that.
    ///
    /// An event should stay on its frame: if the first frame's time changes by 1 s, so should the
    /// event's. A new frame rate has a warning of its own, so the events then only need to keep
    /// their times.
    pub(super) fn changes_to(
        &self,
        now: &Self,
        has_new_rate: bool,
        intents: &[Intent],
    ) -> Vec<String> {
        let clock_shift = if has_new_rate { 0.0 } else { now.start - self.start };
        // An operation that both adds and removes events may replace one with another of the
        // same name, which is no move.
        let may_replace =
            intents.contains(&Intent::AddingEvents) && intents.contains(&Intent::RemovingEvents);
        let mut removed = Vec::new();
        let mut added = Vec::new();
        let mut moved = Vec::new();
        for same_name in self.by_name(now, intents.contains(&Intent::EventText)) {
            let unmatched = same_name.unmatched(clock_shift);
            if unmatched.old.len() == unmatched.new.len() && !may_replace {
                for (old, new) in unmatched.old.iter().zip(unmatched.new) {
                    let frames = rounded((new.time() - old.time() - clock_shift) * now.rate);
                    moved.push(format!("{} by {frames} frames", old.summary()));
                }
                continue;
            }
            if !intents.contains(&Intent::RemovingEvents) {
                removed.extend(unmatched.old.iter().map(|event| event.summary()));
            }
            if !intents.contains(&Intent::AddingEvents) {
                added.extend(unmatched.new.iter().map(|event| event.summary()));
            }
        }
        let mut changes = Vec::new();
        for (what, events) in
            [("moved among the samples", moved), ("went", removed), ("came", added)]
        {
            if !events.is_empty() {
                let count = text::counted(events.len(), "event");
                changes.push(format!("{count} {what}: {}", text::listed(events)));
            }
        }
        changes
    }

    /// Groups the old and new events by name. With `ignores_text`, they all form one group.
    fn by_name<'a>(
        &'a self,
        now: &'a Self,
        ignores_text: bool,
    ) -> impl Iterator<Item = SameName<'a>> {
        let name = |event: &'a Event| {
            if ignores_text { [""; 3] } else { [event.label(), event.context(), event.subject()] }
        };
        let mut by_name: BTreeMap<_, SameName<'_>> = BTreeMap::new();
        for event in &self.all {
            by_name.entry(name(event)).or_default().old.push(event);
        }
        for event in &now.all {
            by_name.entry(name(event)).or_default().new.push(event);
        }
        by_name.into_values()
    }
}

impl SameName<'_> {
    /// Drops each pair of an old and a new event that are at the same time, once `clock_shift` is
    /// added to the old event's. Gives the events that remain.
    fn unmatched(&self, clock_shift: f64) -> Self {
        let mut unmatched = Self::default();
        let mut new = self.new.iter().copied().peekable();
        for &old in &self.old {
            let time = old.time() + clock_shift;
            // Allows for rounding: the times are stored as 32-bit floats, and so is the rate from
            // which `clock_shift` was computed.
            let tolerance = 1e-5 + 1e-6 * time.abs().max(old.time().abs());
            while let Some(earlier) = new.next_if(|new| new.time() < time - tolerance) {
                unmatched.new.push(earlier);
            }
            let is_partner = |new: &&Event| new.time() <= time + tolerance || !time.is_finite();
            if new.next_if(is_partner).is_none() {
                unmatched.old.push(old);
            }
        }
        unmatched.new.extend(new);
        unmatched
    }
}

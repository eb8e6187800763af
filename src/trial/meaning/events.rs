//! What each event is called, and which sample it falls on.

use std::collections::BTreeMap;

use super::{Guard, Intent, brief};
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

/// The events of one name, before and after.
#[derive(Default)]
struct Namesakes<'a> {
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

    pub(super) fn shift(&mut self, seconds: f64) {
        self.start -= seconds;
    }

    /// With a new rate, which is a change of its own, the events need only keep their times.
    pub(super) fn changes_to(&self, now: &Self, has_new_rate: bool, guard: &Guard) -> Vec<String> {
        let clock_shift = if has_new_rate { 0.0 } else { now.start - self.start };
        let mut gone = Vec::new();
        let mut new = Vec::new();
        let mut moved = Vec::new();
        for namesakes in self.by_name(now, guard.allows(Intent::EventText)) {
            let left = namesakes.unmatched(clock_shift);
            let may_come_or_go =
                guard.allows(Intent::AddingEvents) && guard.allows(Intent::RemovingEvents);
            if left.old.len() == left.new.len() && !may_come_or_go {
                for (old, new) in left.old.iter().zip(left.new) {
                    let frames = brief((new.time() - old.time() - clock_shift) * now.rate);
                    moved.push(format!("{} by {frames} frames", old.summary()));
                }
                continue;
            }
            if !guard.allows(Intent::RemovingEvents) {
                gone.extend(left.old.iter().map(|event| event.summary()));
            }
            if !guard.allows(Intent::AddingEvents) {
                new.extend(left.new.iter().map(|event| event.summary()));
            }
        }
        let mut changes = Vec::new();
        for (what, events) in [("moved among the samples", moved), ("went", gone), ("came", new)] {
            if !events.is_empty() {
                let count = text::counted(events.len(), "event");
                changes.push(format!("{count} {what}: {}", text::listed(events)));
            }
        }
        changes
    }

    fn by_name<'a>(
        &'a self,
        now: &'a Self,
        ignores_text: bool,
    ) -> impl Iterator<Item = Namesakes<'a>> {
        let name = |event: &'a Event| {
            if ignores_text { [""; 3] } else { [event.label(), event.context(), event.subject()] }
        };
        let mut by_name: BTreeMap<_, Namesakes<'_>> = BTreeMap::new();
        for event in &self.all {
            by_name.entry(name(event)).or_default().old.push(event);
        }
        for event in &now.all {
            by_name.entry(name(event)).or_default().new.push(event);
        }
        by_name.into_values()
    }
}

impl Namesakes<'_> {
    /// Those that have no partner at their time, once the old ones are `clock_shift` later.
    fn unmatched(&self, clock_shift: f64) -> Self {
        let mut left = Self::default();
        let mut new = self.new.iter().copied().peekable();
        for &old in &self.old {
            let time = old.time() + clock_shift;
            // A time is stored as a float, and so is the rate that a shift is worked out from.
            let tolerance = 1e-5 + 1e-6 * time.abs().max(old.time().abs());
            while let Some(earlier) = new.next_if(|new| new.time() < time - tolerance) {
                left.new.push(earlier);
            }
            let is_partner = |new: &&Event| new.time() <= time + tolerance || !time.is_finite();
            if new.next_if(is_partner).is_none() {
                left.old.push(old);
            }
        }
        left.new.extend(new);
        left
    }
}

//! Adding, removing and moving events.

use super::Event;
use super::read::{group_event_times, group_events, has_bare_seconds, header_events, header_times};
use crate::data::{Layout, stated};
use crate::grammar::Header;
use crate::parameters::{Arrangement, Editor, Item, Items, Parameters, keys};
use crate::report::{error, finding};
use crate::{Diagnostic, Result};

/// The two places where a file keeps events, to be changed together.
pub(crate) struct EventTables<'a> {
    pub(crate) header: &'a mut Header,
    pub(crate) parameters: &'a mut Parameters,
    pub(crate) layout: Layout,
    pub(crate) is_forced: bool,
}

impl EventTables<'_> {
    /// For events that must follow the frames, whatever their locks.
    pub(crate) fn forced(self) -> Self {
        Self { is_forced: true, ..self }
    }

    pub(crate) fn add(&mut self, event: &Event) -> Result<()> {
        if !event.time().is_finite() {
            return Err(error!(
                Invalid,
                "the time of event {:?} is {}",
                event.label(),
                event.time()
            )
            .at(keys::EVENT_TIMES));
        }
        self.store_times_as_pairs()?;
        let index = group_event_times(self.parameters).len();
        // Vicon's programs tell strikes from offs by these icons, and not by the label.
        let icon = match event.label() {
            "Foot Strike" => 1.0,
            "Foot Off" => 2.0,
            _ => 0.0,
        };
        let items = [
            (keys::EVENT_TIMES, stored_time(event.time())),
            (keys::EVENT_LABELS, Item::text(event.label())),
            (keys::EVENT_CONTEXTS, Item::text(event.context())),
            (keys::EVENT_SUBJECTS, Item::text(event.subject())),
            (keys::EVENT_DESCRIPTIONS, Item::text(event.description())),
            (keys::EVENT_ICON_IDS, Item::number(icon)),
            (keys::EVENT_GENERIC_FLAGS, Item::number(0.0)),
        ];
        self.editor().write_number(keys::EVENT_USED, index as f64 + 1.0)?;
        self.editor().insert_item(Items::Events, index, &items)?;
        self.add_context(event.context())
    }

    pub(crate) fn remove(&mut self, mut unwanted: impl FnMut(&Event) -> bool) -> Result<usize> {
        let in_header: Vec<_> =
            header_events(self.header, &self.layout).iter().map(&mut unwanted).collect();
        let in_group: Vec<_> =
            group_events(self.parameters, &self.layout).iter().map(&mut unwanted).collect();
        let count = |removed: &[bool]| removed.iter().filter(|&&removed| removed).count();
        let mut times = header_times(self.header, &self.layout);
        for slot in (0..in_header.len()).rev().filter(|&slot| in_header[slot]) {
            self.header.remove_event(slot)?;
            times.remove(slot);
        }
        self.set_header_times(&times)?;
        if count(&in_group) > 0 {
            self.store_times_as_pairs()?;
            self.editor().rearrange_lists(&Arrangement::without(Items::Events, &in_group))?;
            self.editor()
                .write_number(keys::EVENT_USED, (in_group.len() - count(&in_group)) as f64)?;
        }
        Ok(count(&in_header) + count(&in_group))
    }

    /// Moves every event by `seconds`, for a file that is about to get the layout `next`.
    pub(crate) fn shift(&mut self, seconds: f64, next: &Layout) -> Result<()> {
        let times: Vec<_> =
            header_times(self.header, &self.layout).iter().map(|time| time + seconds).collect();
        self.layout = *next;
        self.set_header_times(&times)?;
        if seconds == 0.0 {
            return Ok(());
        }
        self.store_times_as_pairs()?;
        let times = group_event_times(self.parameters);
        self.editor().change_list(keys::EVENT_TIMES, |items| {
            for (item, time) in items.iter_mut().zip(times) {
                *item = stored_time(time + seconds);
            }
        })
    }

    /// Keeps the events on their frames in a file that loses frame 0, and gives the warning.
    pub(crate) fn drop_frame_zero(self, next: &Layout) -> Result<Diagnostic> {
        self.forced().shift(-1.0 / f64::from(next.rate), next)?;
        Ok(finding!(
            ClockMoved,
            "without frame 0, time counts from frame 1: frames and events are all one frame earlier"
        ))
    }

    /// Which clock the header's times are read on depends on the times and the frames, so this
    /// stores them on one that reads back right.
    fn set_header_times(&mut self, times: &[f64]) -> Result<()> {
        let reads_right = |header: &Header, layout: &Layout| {
            let is_close = |(read, time): (&f64, &f64)| {
                (read - time).abs() <= 1e-6 * time.abs().max(1.0) || !time.is_finite()
            };
            header_times(header, layout).iter().zip(times).all(is_close)
        };
        for origin in [0.0, self.layout.frame_time(0)] {
            if reads_right(self.header, &self.layout) {
                return Ok(());
            }
            self.store_header_times(times, origin)?;
        }
        if !reads_right(self.header, &self.layout) {
            // No clock reads them right, which the guard will tell of.
            self.store_header_times(times, 0.0)?;
        }
        Ok(())
    }

    /// Stores the times in the header, as seconds after `origin`.
    fn store_header_times(&mut self, times: &[f64], origin: f64) -> Result<()> {
        for (slot, time) in times.iter().enumerate() {
            self.header.set_event_time(slot, (time - origin) as f32)?;
        }
        Ok(())
    }

    fn editor(&mut self) -> Editor<'_> {
        self.parameters.edit_forced_if(self.is_forced)
    }

    fn store_times_as_pairs(&mut self) -> Result<()> {
        if !has_bare_seconds(self.parameters) {
            return Ok(());
        }
        let pairs = group_event_times(self.parameters).into_iter().map(stored_time).collect();
        self.editor().write_list(keys::EVENT_TIMES, pairs)
    }

    fn add_context(&mut self, context: &str) -> Result<()> {
        let mut contexts = self.parameters.strings(keys::EVENT_CONTEXT_LABELS);
        contexts.truncate(
            stated::small_count(self.parameters, keys::EVENT_CONTEXT_USED).unwrap_or(usize::MAX),
        );
        if context.is_empty() || contexts.iter().any(|known| known == context) {
            return Ok(());
        }
        let (icon, colour) = match context {
            "Left" => (1.0, [192.0, 0.0, 0.0]),
            "Right" => (2.0, [0.0, 192.0, 0.0]),
            _ => (0.0, [0.0, 0.0, 192.0]),
        };
        let items = [
            (keys::EVENT_CONTEXT_LABELS, Item::text(context)),
            (keys::EVENT_CONTEXT_DESCRIPTIONS, Item::text("")),
            (keys::EVENT_CONTEXT_ICON_IDS, Item::number(icon)),
            (keys::EVENT_CONTEXT_COLOURS, Item::Numbers(colour.into())),
        ];
        self.editor().write_number(keys::EVENT_CONTEXT_USED, contexts.len() as f64 + 1.0)?;
        self.editor().insert_item(Items::Contexts, contexts.len(), &items)
    }
}

fn stored_time(time: f64) -> Item {
    let minutes = (time / 60.0).trunc();
    Item::Numbers(vec![minutes, time - 60.0 * minutes])
}

//! Adds, removes and moves events.

use super::Event;
use super::read::{group_event_times, group_events, has_bare_seconds, header_events, header_times};
use crate::data::{Layout, stated};
use crate::grammar::Header;
use crate::parameters::{Arrangement, Editor, Item, Items, Parameters, keys};
use crate::report::{error, finding};
use crate::{Diagnostic, Result};

/// An editor for both places where a file keeps events: the header and the `EVENT` group.
pub(crate) struct EventTables<'a> {
    pub(crate) header: &'a mut Header,
    pub(crate) parameters: &'a mut Parameters,
    pub(crate) layout: Layout,
    /// Whether locked parameters may be changed.
    pub(crate) is_forced: bool,
}

impl EventTables<'_> {
    /// Ignores locks. When frames are cut or renumbered, the events must change with them.
    pub(crate) fn forced(self) -> Self {
        Self { is_forced: true, ..self }
    }

    /// Appends an event to the `EVENT` group. New events never go into the header.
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
        // Vicon's programs recognise foot strikes and foot offs by these icon numbers, and not by
        // the label.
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

    /// Removes the `unwanted` events from the header and the group, and returns how many there
    /// were.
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

    /// Moves every event by `seconds`, in a file that is about to get the layout `next`.
    ///
    /// Call this with 0 seconds whenever the frames change. How the header's times are read depends
    /// on the frames, so they may have to be rewritten in order to keep their meaning.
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

    /// Keeps the events on their frames when a file loses frame 0, and returns a warning.
    ///
    /// Time 0 is at frame 0 in a file that has such a frame, and otherwise at frame 1. So without
    /// frame 0, every other frame's time is one frame earlier.
    pub(crate) fn drop_frame_zero(self, next: &Layout) -> Result<Diagnostic> {
        self.forced().shift(-1.0 / f64::from(next.rate), next)?;
        Ok(finding!(
            ClockMoved,
            "without frame 0, time counts from frame 1: frames and events are all one frame earlier"
        ))
    }

    /// Stores `times` in the header so that [`header_times`] reads them back. That function infers
    /// whether they count from frame 1 or from the file's first frame, so both are tried. Nothing
    /// is written if the header already reads correctly.
    fn set_header_times(&mut self, times: &[f64]) -> Result<()> {
        let reads_back = |header: &Header, layout: &Layout| {
            let is_close = |(read, time): (&f64, &f64)| {
                (read - time).abs() <= 1e-6 * time.abs().max(1.0) || !time.is_finite()
            };
            header_times(header, layout).iter().zip(times).all(is_close)
        };
        for origin in [0.0, self.layout.frame_time(0)] {
            if reads_back(self.header, &self.layout) {
                return Ok(());
            }
            self.store_header_times(times, origin)?;
        }
        if !reads_back(self.header, &self.layout) {
            // Neither origin works. Use the default one; the guard will warn that the events moved.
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

    /// Converts `EVENT:TIMES` to the standard pairs of minutes and seconds, if it has bare seconds.
    fn store_times_as_pairs(&mut self) -> Result<()> {
        if !has_bare_seconds(self.parameters) {
            return Ok(());
        }
        let pairs = group_event_times(self.parameters).into_iter().map(stored_time).collect();
        self.editor().write_list(keys::EVENT_TIMES, pairs)
    }

    /// Adds `context` to the `EVENT_CONTEXT` group, unless it is there already. Left is shown in
    /// red, right in green, and anything else in blue.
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

/// A time as `EVENT:TIMES` stores it: whole minutes, and then seconds.
fn stored_time(time: f64) -> Item {
    let minutes = (time / 60.0).trunc();
    Item::Numbers(vec![minutes, time - 60.0 * minutes])
}

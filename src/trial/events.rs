//! One list of events over the header's table and the EVENT group.

use crate::Result;
use crate::data::{Layout, stated};
use crate::grammar::Header;
use crate::parameters::{Item, Items, Parameters};
use crate::report::error;

const TIMES: &str = "EVENT:TIMES";

/// A moment in the recording, such as a heel strike.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Event {
    time: f64,
    frame: Option<u32>,
    label: String,
    context: String,
    subject: String,
    description: String,
}

impl Event {
    /// An event at `time` seconds, on the clock of [`Layout`].
    pub fn new(time: f64, label: impl Into<String>) -> Self {
        Self { time, label: label.into(), ..Self::default() }
    }

    /// The same with a context, such as `Left`, `Right` or `General`.
    #[must_use]
    pub fn with_context(self, context: impl Into<String>) -> Self {
        Self { context: context.into(), ..self }
    }

    /// The same with a subject.
    #[must_use]
    pub fn with_subject(self, subject: impl Into<String>) -> Self {
        Self { subject: subject.into(), ..self }
    }

    /// The same with a description.
    #[must_use]
    pub fn with_description(self, description: impl Into<String>) -> Self {
        Self { description: description.into(), ..self }
    }

    /// The time in seconds.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The number of the nearest frame; `None` before frame 0, and for an event not from a file.
    pub fn frame(&self) -> Option<u32> {
        self.frame
    }

    /// The label.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The context; blank if there is none, as for every event in the header.
    pub fn context(&self) -> &str {
        &self.context
    }

    /// The subject; blank if there is none.
    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// The description; blank if there is none.
    pub fn description(&self) -> &str {
        &self.description
    }
}

/// The decimal that the float was rounded from: 1.3, not 1.2999999523.
fn decimal(seconds: f32) -> f64 {
    seconds.to_string().parse().unwrap_or(seconds.into())
}

fn stored_time(time: f64) -> Item {
    let minutes = (time / 60.0).trunc();
    Item::Numbers(vec![minutes, time - 60.0 * minutes])
}

/// Whether a writer stored one number of seconds for each event, not minutes and seconds.
fn has_bare_seconds(parameters: &Parameters) -> bool {
    let is_flat = parameters
        .find(TIMES)
        .is_some_and(|times| matches!(times.dimensions().extents(), [] | [_] | [1, _]));
    is_flat
        && stated::small_count(parameters, "EVENT:USED") == Some(parameters.numbers(TIMES).len())
}

/// The times of the EVENT group's events: as many as USED says, if TIMES has them.
pub(crate) fn listed_events(parameters: &Parameters) -> Vec<f64> {
    let numbers: Vec<_> =
        parameters.numbers(TIMES).into_iter().map(|number| decimal(number as f32)).collect();
    let mut times = match has_bare_seconds(parameters) {
        true => numbers,
        false => numbers
            .as_chunks()
            .0
            .iter()
            .map(|[minutes, seconds]| 60.0 * minutes + seconds)
            .collect(),
    };
    times.truncate(stated::small_count(parameters, "EVENT:USED").unwrap_or(usize::MAX));
    times
}

/// The header's events and the group's, each in stored order.
fn stored(header: &Header, parameters: &Parameters, layout: &Layout) -> [Vec<Event>; 2] {
    let at = |time: f64, label: String| Event {
        frame: layout.frame_at(time),
        ..Event::new(time, label)
    };
    let in_header =
        header.events().map(|event| at(decimal(event.time()), event.label().into())).collect();
    let mut lists = ["EVENT:LABELS", "EVENT:CONTEXTS", "EVENT:SUBJECTS", "EVENT:DESCRIPTIONS"]
        .map(|key| parameters.strings(key).into_iter());
    let describe = |time| {
        let [label, context, subject, description] =
            lists.each_mut().map(|list| list.next().unwrap_or_default());
        Event { context, subject, description, ..at(time, label) }
    };
    [in_header, listed_events(parameters).into_iter().map(describe).collect()]
}

pub(crate) fn events(header: &Header, parameters: &Parameters, layout: &Layout) -> Vec<Event> {
    let mut events = stored(header, parameters, layout).concat();
    events.sort_by(|a, b| a.time.total_cmp(&b.time));
    events
}

fn store_times_as_pairs(parameters: &mut Parameters) -> Result<()> {
    if !has_bare_seconds(parameters) {
        return Ok(());
    }
    let pairs = listed_events(parameters).into_iter().map(stored_time).collect();
    parameters.edit_unchecked().put_list(TIMES, pairs)
}

pub(crate) fn add_event(parameters: &mut Parameters, event: &Event) -> Result<()> {
    if !event.time.is_finite() {
        return Err(
            error!(Invalid, "the time of event {:?} is {}", event.label, event.time).at(TIMES)
        );
    }
    store_times_as_pairs(parameters)?;
    let index = listed_events(parameters).len();
    // Vicon's programs tell strikes from offs by these icons, and not by the label.
    let icon = ["Foot Strike", "Foot Off"]
        .iter()
        .position(|label| *label == event.label)
        .map_or(0.0, |icon| icon as f64 + 1.0);
    let items = [
        (TIMES, stored_time(event.time)),
        ("EVENT:LABELS", Item::text(&event.label)),
        ("EVENT:CONTEXTS", Item::text(&event.context)),
        ("EVENT:SUBJECTS", Item::text(&event.subject)),
        ("EVENT:DESCRIPTIONS", Item::text(&event.description)),
        ("EVENT:ICON_IDS", Item::number(icon)),
        ("EVENT:GENERIC_FLAGS", Item::number(0.0)),
    ];
    parameters.edit_unchecked().put_number("EVENT:USED", index as f64 + 1.0)?;
    parameters.edit_unchecked().insert_item(Items::Events, index, &items)?;
    add_context(parameters, &event.context)
}

fn add_context(parameters: &mut Parameters, context: &str) -> Result<()> {
    let mut contexts = parameters.strings("EVENT_CONTEXT:LABELS");
    contexts.truncate(stated::small_count(parameters, "EVENT_CONTEXT:USED").unwrap_or(usize::MAX));
    if context.is_empty() || contexts.iter().any(|known| known == context) {
        return Ok(());
    }
    let (icon, colour) = match context {
        "Left" => (1.0, [192.0, 0.0, 0.0]),
        "Right" => (2.0, [0.0, 192.0, 0.0]),
        _ => (0.0, [0.0, 0.0, 192.0]),
    };
    let items = [
        ("EVENT_CONTEXT:LABELS", Item::text(context)),
        ("EVENT_CONTEXT:DESCRIPTIONS", Item::text("")),
        ("EVENT_CONTEXT:ICON_IDS", Item::number(icon)),
        ("EVENT_CONTEXT:COLOURS", Item::Numbers(colour.into())),
    ];
    parameters.edit_unchecked().put_number("EVENT_CONTEXT:USED", contexts.len() as f64 + 1.0)?;
    parameters.edit_unchecked().insert_item(Items::Contexts, contexts.len(), &items)
}

pub(crate) fn remove_events(
    header: &mut Header,
    parameters: &mut Parameters,
    layout: &Layout,
    mut unwanted: impl FnMut(&Event) -> bool,
) -> Result<usize> {
    let [in_header, in_group] = stored(header, parameters, layout)
        .map(|events| events.iter().map(&mut unwanted).collect::<Vec<_>>());
    let count = |removed: &[bool]| removed.iter().filter(|&&removed| removed).count();
    (0..in_header.len())
        .rev()
        .filter(|&slot| in_header[slot])
        .for_each(|slot| header.remove_event(slot));
    if count(&in_group) > 0 {
        store_times_as_pairs(parameters)?;
        parameters.edit_unchecked().remove_items(Items::Events, &in_group)?;
        parameters
            .edit_unchecked()
            .put_number("EVENT:USED", (in_group.len() - count(&in_group)) as f64)?;
    }
    Ok(count(&in_header) + count(&in_group))
}

pub(crate) fn shift_events(
    header: &mut Header,
    parameters: &mut Parameters,
    seconds: f64,
) -> Result<()> {
    header.shift_events(seconds)?;
    store_times_as_pairs(parameters)?;
    let times = listed_events(parameters);
    parameters.edit_unchecked().change_list(TIMES, |items| {
        items.iter_mut().zip(times).for_each(|(item, time)| *item = stored_time(time + seconds))
    })
}

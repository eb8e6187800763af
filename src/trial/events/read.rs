//! Reading the events, each on the clock of the frames.

use super::Event;
use crate::data::{Layout, stated};
use crate::grammar::Header;
use crate::parameters::{Parameters, keys};
use crate::report::finding;
use crate::{Diagnostic, text};

/// The decimal that the float was rounded from: 1.3, not 1.2999999523.
fn decimal(seconds: f32) -> f64 {
    seconds.to_string().parse().unwrap_or(seconds.into())
}

/// Whether a writer stored one number of seconds for each event, not minutes and seconds.
pub(super) fn has_bare_seconds(parameters: &Parameters) -> bool {
    let is_flat = parameters
        .find(keys::EVENT_TIMES)
        .is_some_and(|times| matches!(times.dimensions().extents(), [] | [_] | [1, _]));
    is_flat
        && stated::small_count(parameters, keys::EVENT_USED)
            == Some(parameters.numbers(keys::EVENT_TIMES).len())
}

/// The times of the EVENT group's events: as many as USED says, if TIMES has them.
pub(crate) fn group_event_times(parameters: &Parameters) -> Vec<f64> {
    let numbers: Vec<_> = parameters
        .numbers(keys::EVENT_TIMES)
        .into_iter()
        .map(|number| decimal(number as f32))
        .collect();
    let mut times = match has_bare_seconds(parameters) {
        true => numbers,
        false => numbers
            .as_chunks()
            .0
            .iter()
            .map(|[minutes, seconds]| 60.0 * minutes + seconds)
            .collect(),
    };
    times.truncate(stated::small_count(parameters, keys::EVENT_USED).unwrap_or(usize::MAX));
    times
}

/// How many of `times`, each plus `origin`, lie within the frames.
fn count_within(times: &[f64], origin: f64, layout: &Layout) -> usize {
    times.iter().filter(|&time| layout.has_frame_at(time + origin)).count()
}

/// The times of the header's events. The user guide counts them from the file's first frame and
/// BTK from frame 1; the guide's clock is taken where only it puts them inside the trial.
pub(super) fn header_times(header: &Header, layout: &Layout) -> Vec<f64> {
    let times: Vec<_> = header.events().map(|event| decimal(event.time())).collect();
    let start = layout.frame_time(0);
    let by_btk = count_within(&times, 0.0, layout);
    let by_guide = count_within(&times, start, layout);
    let follows_guide = by_guide > by_btk && (by_btk == 0 || by_guide == times.len());
    times.into_iter().map(|time| if follows_guide { time + start } else { time }).collect()
}

fn event_at(time: f64, label: String, layout: &Layout) -> Event {
    let mut event = Event::new(time, label);
    event.frame = layout.frame_at(time);
    event
}

/// The events of the header, in stored order.
pub(crate) fn header_events(header: &Header, layout: &Layout) -> Vec<Event> {
    let timed = header.events().zip(header_times(header, layout));
    timed.map(|(event, time)| event_at(time, event.label().into(), layout)).collect()
}

/// The events of the EVENT group, in stored order.
pub(super) fn group_events(parameters: &Parameters, layout: &Layout) -> Vec<Event> {
    let texts = |key| parameters.strings(key).into_iter();
    let mut labels = texts(keys::EVENT_LABELS);
    let mut contexts = texts(keys::EVENT_CONTEXTS);
    let mut subjects = texts(keys::EVENT_SUBJECTS);
    let mut descriptions = texts(keys::EVENT_DESCRIPTIONS);
    let event = |time| {
        event_at(time, labels.next().unwrap_or_default(), layout)
            .with_context(contexts.next().unwrap_or_default())
            .with_subject(subjects.next().unwrap_or_default())
            .with_description(descriptions.next().unwrap_or_default())
    };
    group_event_times(parameters).into_iter().map(event).collect()
}

pub(crate) fn events(header: &Header, parameters: &Parameters, layout: &Layout) -> Vec<Event> {
    let mut events = header_events(header, layout);
    events.extend(group_events(parameters, layout));
    events.sort_by(|a, b| a.time().total_cmp(&b.time()));
    events
}

/// The diagnostic for events that lie outside the frames, with the likely cause.
pub(crate) fn events_outside(events: &[Event], layout: &Layout) -> Option<Diagnostic> {
    let outside: Vec<_> = events.iter().filter(|event| !event.is_within(layout)).collect();
    if outside.is_empty() || layout.frames == 0 {
        return None;
    }
    let times: Vec<_> = events.iter().map(Event::time).collect();
    let start = layout.frame_time(0);
    let end = layout.frame_time(layout.frames - 1);
    let cause = match count_within(&times, start, layout) == times.len() {
        true => format!(
            "the writer likely counted from the first frame, which makes them {start:.3} s early"
        ),
        false => "the trial was likely cut, or given another rate, without its events".into(),
    };
    let listed = text::listed(outside.iter().map(|event| event.summary()));
    Some(
        finding!(
            EventOutside,
            "outside the frames, {start:.3} to {end:.3} s, and read as stored: {listed}; {cause}"
        )
        .at("events"),
    )
}

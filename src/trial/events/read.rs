//! Reads the events of the header and of the `EVENT` group.

use super::Event;
use crate::data::{Layout, stated};
use crate::grammar::Header;
use crate::parameters::{Parameters, keys};
use crate::report::finding;
use crate::{Diagnostic, text};

/// Widens a stored time to the decimal number that the writer most likely meant: 1.3, and not
/// 1.2999999523.
fn as_decimal(seconds: f32) -> f64 {
    seconds.to_string().parse().unwrap_or(seconds.into())
}

/// Whether `EVENT:TIMES` has one number of seconds for each event, as some writers store it. The
/// standard form is a pair of minutes and seconds.
pub(super) fn has_bare_seconds(parameters: &Parameters) -> bool {
    let is_flat = parameters
        .find(keys::EVENT_TIMES)
        .is_some_and(|times| matches!(times.dimensions().extents(), [] | [_] | [1, _]));
    is_flat
        && stated::small_count(parameters, keys::EVENT_USED)
            == Some(parameters.numbers(keys::EVENT_TIMES).len())
}

/// The time in seconds of each event in the `EVENT` group. There are as many as `EVENT:USED` says,
/// or fewer if `EVENT:TIMES` is too short.
pub(crate) fn group_event_times(parameters: &Parameters) -> Vec<f64> {
    let stored = parameters.numbers(keys::EVENT_TIMES);
    let mut times: Vec<_> = stored.into_iter().map(|number| as_decimal(number as f32)).collect();
    if !has_bare_seconds(parameters) {
        let pairs = times.as_chunks().0;
        times = pairs.iter().map(|[minutes, seconds]| 60.0 * minutes + seconds).collect();
    }
    times.truncate(stated::small_count(parameters, keys::EVENT_USED).unwrap_or(usize::MAX));
    times
}

/// How many of `times` lie within the frames, if they count from `origin` seconds.
fn count_within(times: &[f64], origin: f64, layout: &Layout) -> usize {
    times.iter().filter(|&time| layout.has_frame_at(time + origin)).count()
}

/// The times of the header's events, on the clock of the frames.
///
/// Writers disagree on where these times count from: the user guide says the file's first frame,
/// and the BTK library uses frame 1. That matters for a trial that starts at a later frame. BTK's
/// reading is the default. The guide's is taken if it puts more events inside the trial, and either
/// it puts all of them there or BTK's puts none.
pub(super) fn header_times(header: &Header, layout: &Layout) -> Vec<f64> {
    let times: Vec<_> = header.events().map(|event| as_decimal(event.time())).collect();
    let start = layout.frame_time(0);
    let inside_by_btk = count_within(&times, 0.0, layout);
    let inside_by_guide = count_within(&times, start, layout);
    let follows_guide =
        inside_by_guide > inside_by_btk && (inside_by_btk == 0 || inside_by_guide == times.len());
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

/// The events of the header and of the `EVENT` group, in order of time.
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
    let cause = if count_within(&times, start, layout) == times.len() {
        format!(
            "the writer likely counted from the first frame, which makes them {start:.3} s early"
        )
    } else {
        "the trial was likely cut, or given another rate, without its events".into()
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

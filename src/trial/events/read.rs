//! Reading the events, each on the clock of the frames.

use super::Event;
use crate::data::{Layout, stated};
use crate::grammar::Header;
use crate::parameters::Parameters;
use crate::report::finding;
use crate::{Diagnostic, text};

pub(super) const TIMES: &str = "EVENT:TIMES";

/// The decimal that the float was rounded from: 1.3, not 1.2999999523.
fn decimal(seconds: f32) -> f64 {
    seconds.to_string().parse().unwrap_or(seconds.into())
}

/// Whether a writer stored one number of seconds for each event, not minutes and seconds.
pub(super) fn has_bare_seconds(parameters: &Parameters) -> bool {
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

/// How many of `times`, each plus `origin`, lie within the frames.
fn count_within(times: &[f64], origin: f64, layout: &Layout) -> usize {
    times.iter().filter(|&time| layout.has_frame_at(time + origin)).count()
}

/// The times of the header's events. The user guide counts them from the file's first frame and
/// BTK from frame 1; the guide's clock is taken where only it puts them inside the trial.
pub(crate) fn header_times(header: &Header, layout: &Layout) -> Vec<f64> {
    let times: Vec<_> = header.events().map(|event| decimal(event.time())).collect();
    let start = layout.frame_time(0);
    let (by_btk, by_guide) =
        (count_within(&times, 0.0, layout), count_within(&times, start, layout));
    let follows_guide = by_guide > by_btk && (by_btk == 0 || by_guide == times.len());
    times.into_iter().map(|time| if follows_guide { time + start } else { time }).collect()
}

/// The header's events and the group's, each in stored order.
pub(super) fn stored(header: &Header, parameters: &Parameters, layout: &Layout) -> [Vec<Event>; 2] {
    let at = |time: f64, label: String| {
        let mut event = Event::new(time, label);
        event.frame = layout.frame_at(time);
        event
    };
    let in_header = header.events().zip(header_times(header, layout));
    let in_header = in_header.map(|(event, time)| at(time, event.label().into())).collect();
    let mut lists = ["EVENT:LABELS", "EVENT:CONTEXTS", "EVENT:SUBJECTS", "EVENT:DESCRIPTIONS"]
        .map(|key| parameters.strings(key).into_iter());
    let describe = |time| {
        let [label, context, subject, description] =
            lists.each_mut().map(|list| list.next().unwrap_or_default());
        at(time, label).with_context(context).with_subject(subject).with_description(description)
    };
    [in_header, listed_events(parameters).into_iter().map(describe).collect()]
}

pub(crate) fn events(header: &Header, parameters: &Parameters, layout: &Layout) -> Vec<Event> {
    let mut events = stored(header, parameters, layout).concat();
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
    let (start, end) = (layout.frame_time(0), layout.frame_time(layout.frames - 1));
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

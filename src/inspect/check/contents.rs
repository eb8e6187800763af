//! The rules for what the parameters say about the points, channels, frames and events.

use std::collections::{HashMap, HashSet};

use crate::data::{PointKind, stated};
use crate::grammar::{BLOCK, ElementType};
use crate::parameters::{Items, Known, keys};
use crate::report::finding;
use crate::{C3d, Diagnostic, trial};

pub(super) fn findings(c3d: &C3d<'_>) -> Vec<Diagnostic> {
    let parameters = c3d.parameters();
    let layout = c3d.layout();
    let mut found = frame_findings(c3d);
    for (known, stored, count) in short_lists(c3d) {
        found.push(
            finding!(ListShort, "has {stored} items, where there should be {count}")
                .at(known.key()),
        );
    }
    found.extend(label_findings(c3d, keys::POINT_LABELS, "point", layout.points));
    found.extend(label_findings(c3d, keys::ANALOG_LABELS, "channel", layout.channels));
    let labels: HashSet<_> = parameters.strings(keys::POINT_LABELS).into_iter().collect();
    for list in PointKind::LISTED.map(|kind| kind.list) {
        let absent = parameters
            .strings(list)
            .into_iter()
            .find(|label| !label.is_empty() && !labels.contains(label));
        found.extend(absent.map(|label| {
            finding!(KindUnmatched, "lists {label:?}, which no point is labelled").at(list)
        }));
    }
    if layout.points > 0 && parameters.find(keys::POINT_UNITS).is_some() {
        found.extend(trial::length_unit(parameters).1);
    }
    found.extend(calibration_findings(c3d));
    found.extend(event_findings(c3d));
    found
}

fn frame_findings(c3d: &C3d<'_>) -> Vec<Diagnostic> {
    let parameters = c3d.parameters();
    let layout = c3d.layout();
    let mut found = Vec::new();
    if layout.first_frame == 0 {
        found.push(
            finding!(FirstFrameZero, "the first frame is 0; frame n is at n / rate")
                .at_byte(c3d.leading_zeros() + 6),
        );
    }
    let has_both = stated::trial_frames(parameters).is_some()
        && parameters.find(keys::POINT_LONG_FRAMES).is_some();
    if layout.frames > stated::SATURATED as usize && !has_both && !c3d.placement().uncounted {
        found.push(
            finding!(
                LongCount,
                "programs look for {} frames in TRIAL or in POINT:LONG_FRAMES; both should have it",
                layout.frames
            )
            .at(keys::POINT_FRAMES),
        );
    }
    let trailer = &c3d.body().trailer;
    if trailer.len() > BLOCK as u64 && !c3d.placement().cut_short {
        found.push(
            finding!(
                DataExtra,
                "{} bytes follow the last frame; they are kept, and not read",
                trailer.len()
            )
            .at_byte(trailer.start()),
        );
    }
    found
}

/// Each list that is too short, with its length and the length it should have: the required lists
/// of text, and those that the user declared.
pub(crate) fn short_lists(c3d: &C3d<'_>) -> Vec<(Known, usize, usize)> {
    let parameters = c3d.parameters();
    let of = |items| {
        parameters.lists_of(items).into_iter().map(move |known| (known, c3d.count_of(items)))
    };
    let lists = [Items::Points, Items::Channels, Items::Rotations].into_iter().flat_map(of);
    let is_checked = |known: &Known| {
        known.is_required() && known.element_type() == ElementType::Char || known.is_users_own
    };
    let stored = |known: &Known| {
        let list = parameters.find(known.key())?;
        (list.is_text() == (known.element_type() == ElementType::Char))
            .then(|| parameters.items(known.key()).len())
    };
    lists
        .filter(|(known, _)| is_checked(known))
        .filter_map(|(known, count)| {
            let stored = stored(&known).filter(|&stored| stored < count)?;
            Some((known, stored, count))
        })
        .collect()
}

fn label_findings(c3d: &C3d<'_>, key: &str, noun: &str, count: usize) -> Vec<Diagnostic> {
    let labels = c3d.parameters().strings(key);
    let mut found = Vec::new();
    let mut first_with = HashMap::new();
    for (index, label) in labels.iter().take(count).enumerate() {
        let first = *first_with.entry(label).or_insert(index);
        if label.is_empty() && first == index {
            let blanks = labels.iter().take(count).filter(|label| label.is_empty()).count();
            found.push(
                finding!(
                    LabelBlank,
                    "{blanks} of {count} {noun}s have no label, the first being #{index}"
                )
                .at(key),
            );
        } else if !label.is_empty() && first != index {
            found.push(
                finding!(
                    LabelRepeated,
                    "{noun}s #{first} and #{index} are both labelled {label:?}"
                )
                .at(key),
            );
        }
    }
    if labels.iter().skip(count).any(|label| !label.is_empty()) {
        found.push(
            finding!(
                ListLong,
                "has {} labels for {count} {noun}s; the rest are ignored",
                labels.len()
            )
            .at(key),
        );
    }
    found
}

fn calibration_findings(c3d: &C3d<'_>) -> Vec<Diagnostic> {
    let parameters = c3d.parameters();
    let calibration = c3d.calibration();
    let mut found = Vec::new();
    if calibration.unsigned
        && parameters.string(keys::ANALOG_FORMAT).eq_ignore_ascii_case("UNSIGNED")
    {
        found.push(
            finding!(
                Unsigned,
                "the samples are unsigned, which is valid, but not every program knows it"
            )
            .at(keys::ANALOG_FORMAT),
        );
    }

    if calibration.offsets.iter().any(|&offset| offset < 0.0) {
        found.push(
            finding!(Portability, "has negative offsets, whose sign ezc3d drops")
                .at(keys::ANALOG_OFFSET),
        );
    }
    found
}

fn event_findings(c3d: &C3d<'_>) -> Vec<Diagnostic> {
    let parameters = c3d.parameters();
    let mut found = Vec::new();
    let declared = c3d.count_of(Items::Events);
    let timed = trial::group_event_times(parameters).len();
    if timed < declared {
        found.push(
            finding!(
                EventsIncomplete,
                "has times for {timed} of {declared} events; those are read"
            )
            .at(keys::EVENT_TIMES),
        );
    }
    if c3d.stored_header().has_too_many_events() {
        found.push(
            finding!(
                EventsIncomplete,
                "the header counts more events than the 18 it holds; none is read"
            )
            .at_byte(c3d.leading_zeros() + 300),
        );
    }
    found
}

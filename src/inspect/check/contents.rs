//! Checks that the parameters agree with the points, channels, frames and events that the file has.

use std::collections::{HashMap, HashSet};

use crate::data::{PointKind, stated};
use crate::grammar::{BLOCK, ElementType};
use crate::parameters::{Items, keys};
use crate::report::finding;
use crate::{C3d, Diagnostic, trial};

pub(super) fn findings(c3d: &C3d<'_>) -> Vec<Diagnostic> {
    let parameters = c3d.parameters();
    let layout = c3d.layout();
    let mut found = frame_findings(c3d);
    for ShortList { key, length, wanted } in short_lists(c3d) {
        found.push(
            finding!(ListShort, "has {length} items, where there should be {wanted}").at(key),
        );
    }
    found.extend(label_findings(c3d, Items::Points));
    found.extend(label_findings(c3d, Items::Channels));
    let labels: HashSet<_> = parameters.strings(keys::POINT_LABELS).into_iter().collect();
    for list in PointKind::LISTED.map(|kind| kind.list) {
        let absent = parameters
            .strings(list)
            .into_iter()
            .find(|label| !label.is_empty() && !labels.contains(label));
        if let Some(label) = absent {
            found.push(
                finding!(KindUnmatched, "lists {label:?}, which no point is labelled").at(list),
            );
        }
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
    // `POINT:FRAMES` is a 16-bit word. There are two conventions for storing a larger count, and
    // some programs know only one of them.
    let has_both = stated::trial_frames(parameters).is_some()
        && parameters.find(keys::POINT_LONG_FRAMES).is_some();
    if layout.frames > stated::SATURATED as usize && !has_both && !c3d.placement().uncounted {
        found.push(
            finding!(
                LongCount,
                "the count of {} frames should be in both TRIAL and POINT:LONG_FRAMES, since some \
                 programs read only one",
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

/// A list such as `POINT:LABELS` that has fewer items than the file has columns.
pub(crate) struct ShortList {
    pub(crate) key: &'static str,
    length: usize,
    pub(crate) wanted: usize,
}

/// Finds the lists that have too few items. It checks the required lists of text, and the lists
/// that the user added to the schema. Short lists of analog scales and offsets are reported
/// elsewhere, when the calibration is read.
pub(crate) fn short_lists(c3d: &C3d<'_>) -> Vec<ShortList> {
    let parameters = c3d.parameters();
    let mut short = Vec::new();
    for items in Items::COLUMNS {
        let wanted = c3d.count_of(items);
        for known in parameters.lists_of(items) {
            let key = known.key();
            let is_text = known.element_type() == ElementType::Char;
            let is_checked = known.is_required() && is_text || known.is_users_own;
            if is_checked && parameters.find(key).is_some_and(|list| list.is_text() == is_text) {
                let length = parameters.items(key).len();
                if length < wanted {
                    short.push(ShortList { key, length, wanted });
                }
            }
        }
    }
    short
}

/// Finds blank, repeated and surplus labels of the points or the channels.
fn label_findings(c3d: &C3d<'_>, items: Items) -> Vec<Diagnostic> {
    let key = items.labels_key();
    let noun = items.noun();
    let count = c3d.count_of(items);
    let labels = c3d.parameters().strings(key);
    let mut found = Vec::new();
    let mut first_index_of = HashMap::new();
    for (index, label) in labels.iter().take(count).enumerate() {
        let first = *first_index_of.entry(label).or_insert(index);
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
                "has times for {timed} of {declared} events; only those are read"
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

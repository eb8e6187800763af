//! Adds the other file's events, subjects, and labels and other list items to ours.

use super::common_format::name_of;
use crate::data::{Layout, PointKind};
use crate::parameters::{Arrangement, Item, Items, Known, ToParameter, keys};
use crate::report::finding;
use crate::trial::{Event, Intent, label_lists};
use crate::{C3d, Result, text};

/// Adds the other file's events, each moved by `seconds`. An event that we already have is skipped,
/// and one outside the frames `kept` is left out with a warning.
pub(super) fn add_events(
    c3d: &mut C3d<'_>,
    other: &C3d<'_>,
    kept: &Layout,
    seconds: f64,
) -> Result<()> {
    let own = c3d.events();
    let mut lost = Vec::new();
    for event in other.events() {
        let moved = Event::new(event.time() + seconds, event.label())
            .with_context(event.context())
            .with_subject(event.subject())
            .with_description(event.description());
        let is_same = |old: &Event| {
            (old.time() - moved.time()).abs() < 1e-5
                && old.label() == moved.label()
                && old.context() == moved.context()
                && old.subject() == moved.subject()
        };
        if own.iter().any(is_same) {
            continue;
        } else if kept.has_frame_at(event.time()) {
            c3d.add_event(&moved)?;
        } else {
            lost.push(event.summary());
        }
    }
    if !lost.is_empty() {
        let name = name_of(other);
        c3d.warn(finding!(
            EventsRemoved,
            "events of {name} outside the frames are left out: {}",
            text::listed(lost)
        ));
    }
    Ok(())
}

/// Adds the other file's items to each list that has an item for every point, channel or segment.
/// Returns the keys of those lists.
pub(super) fn add_columns(c3d: &mut C3d<'_>, other: &C3d<'_>) -> Result<Vec<String>> {
    // Scales and offsets are not copied here. They are computed for both files together, and
    // written later.
    let mut theirs = other.parameters().clone();
    for key in [keys::ANALOG_SCALE, keys::ANALOG_OFFSET] {
        theirs.edit_unchecked().change_list(key, Vec::clear)?;
    }
    let mut taken = label_lists(c3d.parameters());
    for items in Items::COLUMNS.into_iter().filter(|&items| other.count_of(items) > 0) {
        let count = c3d.count_of(items);
        let joined = Arrangement::joined(items, count, &theirs, other.count_of(items));
        let lists = c3d.parameters().following_lists(items, count).into_iter();
        taken.extend(
            lists.filter(|key| joined.takes_others(c3d.parameters(), key)).map(String::from),
        );
        c3d.arrange(&joined)?;
    }
    // Only angles, forces and other model outputs need their kind and unit recorded. The markers
    // have already been converted to our unit.
    let mut outputs = other.points();
    outputs.retain(|point| point.kind() != PointKind::Marker);
    c3d.write_kinds(&outputs)?;
    Ok(taken)
}

/// Adds the subjects that our file does not have. Returns the keys of the lists that were joined.
pub(super) fn add_subjects(c3d: &mut C3d<'_>, other: &C3d<'_>) -> Result<Vec<String>> {
    let ours = c3d.parameters().strings(keys::SUBJECTS_NAMES);
    let theirs = other.parameters().strings(keys::SUBJECTS_NAMES);
    let is_new = |&index: &usize| !theirs[index].is_empty() && !ours.contains(&theirs[index]);
    let added: Vec<_> = (0..theirs.len()).filter(is_new).collect();
    if added.is_empty() {
        return Ok(Vec::new());
    }
    c3d.intend(Intent::Subjects);
    let lists = c3d
        .parameters()
        .rows(|row| row.is_list() && row.items().is_none() && row.group() == keys::SUBJECTS);
    for key in lists.iter().map(Known::key) {
        let their_items = other.parameters().items(key);
        if their_items.is_empty() && c3d.parameters().items(key).is_empty() {
            continue;
        }
        let blank = c3d.parameters().blank_item(key);
        let fits = |item: &&Item| item.size() == blank.size();
        c3d.edit_unchecked().change_list(key, |items| {
            items.resize(ours.len(), blank.clone());
            for &index in &added {
                items.push(their_items.get(index).filter(fits).unwrap_or(&blank).clone());
            }
        })?;
    }
    if other.parameters().number(keys::SUBJECTS_USES_PREFIXES) == Some(1.0) {
        c3d.edit_unchecked().write_value(keys::SUBJECTS_USES_PREFIXES, true.to_parameter()?)?;
    }
    c3d.edit_unchecked()
        .write_value(keys::SUBJECTS_USED, (ours.len() + added.len()).to_parameter()?)?;
    Ok(lists.iter().map(|row| row.key().into()).collect())
}

//! Keeps the parameters in step when points, channels or segments are added, removed or reordered.
//!
//! Three things refer to columns, and all are updated from one [`Arrangement`]: lists with an item
//! for each column, such as `ANALOG:UNITS`; lists of labels, such as `POINT:ANGLES`; and the
//! channel numbers in `FORCE_PLATFORM:CHANNEL`.

use std::collections::HashSet;

use super::StoredPlate;
use crate::Result;
use crate::data::PointKind;
use crate::parameters::{Arrangement, Data, Item, Items, Parameters, keys};
use crate::report::error;

/// Updates every parameter that refers to the columns, even if it is locked. Fails if a force plate
/// would lose a channel.
pub(crate) fn rearrange_columns(
    parameters: &mut Parameters,
    arrangement: &Arrangement<'_>,
) -> Result<()> {
    match arrangement.items {
        Items::Points => {
            for key in label_lists(parameters) {
                let labels = listed_labels(parameters, &key, arrangement);
                parameters.edit_unchecked().change_list(&key, |old| *old = labels)?;
            }
        }
        Items::Channels => {
            let places = channel_places_for_plates(arrangement);
            require_plate_channels(parameters, &places, "which would be removed")?;
            renumber_plate_channels(parameters, &places)?;
        }
        _ => {}
    }
    parameters.edit_unchecked().rearrange_lists(arrangement)
}

/// For each old channel, the index that a force plate should read instead; `None` if the channel is
/// removed.
///
/// If a new channel takes the index of a removed one, it may be the same channel under a new label.
/// A plate then goes on reading that index, and the guard warns of it.
pub(crate) fn channel_places_for_plates(arrangement: &Arrangement<'_>) -> Vec<Option<usize>> {
    let mut places = arrangement.own_places();
    for (index, source) in arrangement.sources.iter().enumerate().take(places.len()) {
        if places[index].is_none() && source.own.is_none() {
            places[index] = Some(index);
        }
    }
    places
}

/// Fails if a force plate reads a channel whose entry in `places` is `None`. `reason` is the end of
/// the error's message.
pub(super) fn require_plate_channels(
    parameters: &Parameters,
    places: &[Option<usize>],
    reason: &str,
) -> Result<()> {
    for plate in StoredPlate::all(parameters) {
        if let Some(lost) = plate.used_channels().find(|&index| places.get(index) == Some(&None)) {
            let label = &parameters.labels(Items::Channels, places.len())[lost];
            let cause = error!(
                Structural,
                "force plate {} uses channel #{lost} {label}, {reason}", plate.number
            );
            return Err(cause.at(keys::PLATE_CHANNEL));
        }
    }
    Ok(())
}

/// Rewrites `FORCE_PLATFORM:CHANNEL`, which counts from 1. `places[old]` is a channel's new index,
/// and a channel without one becomes 0.
pub(super) fn renumber_plate_channels(
    parameters: &mut Parameters,
    places: &[Option<usize>],
) -> Result<()> {
    let renumbered = |&number: &f64| {
        let index = num_traits::cast::<f64, usize>(number - 1.0);
        match index.and_then(|index| places.get(index)) {
            Some(Some(place)) => (place + 1) as f64,
            Some(None) => 0.0,
            None => number,
        }
    };
    let old = parameters.numbers(keys::PLATE_CHANNEL);
    let new: Vec<_> = old.iter().map(renumbered).collect();
    if new == old {
        return Ok(());
    }
    parameters.edit_unchecked().write_value(keys::PLATE_CHANNEL, Data::numbers(new))
}

/// The keys of the parameters that list points by label, such as `POINT:ANGLES`: the standard ones,
/// and those that `POINT:TYPE_GROUPS` names.
pub(crate) fn label_lists(parameters: &Parameters) -> Vec<String> {
    let mut lists: Vec<_> = PointKind::LISTED.iter().map(|kind| kind.list.to_owned()).collect();
    lists.extend(vendor_label_lists(parameters));
    lists.sort();
    lists.dedup();
    lists
}

/// The keys of the lists that `POINT:TYPE_GROUPS` names and the built-in schema does not know.
pub(crate) fn vendor_label_lists(parameters: &Parameters) -> Vec<String> {
    // The names come in pairs of plural and singular, as in `ANGLES`, `ANGLE`. The list has the
    // plural name.
    let names = parameters.strings(keys::POINT_TYPE_GROUPS).into_iter().step_by(2);
    let lists = names.map(|name| format!("{}:{}", keys::POINT, name.to_uppercase()));
    lists.filter(|key| parameters.known(key).is_none_or(|row| row.is_users_own)).collect()
}

/// The new contents of a list of labels, such as `POINT:ANGLES`.
///
/// A removed point is dropped from the list. A point that takes its items from the other file is
/// listed if that file lists it. A label that belongs to no point stays.
pub(super) fn listed_labels(
    own: &Parameters,
    key: &str,
    arrangement: &Arrangement<'_>,
) -> Vec<Item> {
    let own_labels = own.labels(Items::Points, arrangement.own_count);
    let mut dropped: HashSet<_> = own_labels.iter().collect();
    for source in arrangement.sources.iter().filter(|source| source.other.is_none()) {
        if let Some(index) = source.own {
            dropped.remove(&own_labels[index]);
        }
    }
    let mut list = items_where(own, key, |label| !dropped.contains(label));
    if let Some(other) = arrangement.other {
        let labels = other.labels(Items::Points, arrangement.other_count);
        let taken = arrangement.sources.iter().filter_map(|source| source.other);
        let taken: HashSet<_> = taken.map(|index| &labels[index]).collect();
        list.extend(items_where(other, key, |label| taken.contains(label)));
    }
    list
}

/// The items of the list `key` whose text is `wanted`, with their stored bytes.
fn items_where(parameters: &Parameters, key: &str, wanted: impl Fn(&String) -> bool) -> Vec<Item> {
    let labelled = parameters.items(key).into_iter().zip(parameters.strings(key));
    labelled.filter(|(_, label)| wanted(label)).map(|(item, _)| item).collect()
}

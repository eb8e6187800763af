//! The one path by which columns move: their items in every list, their labels in POINT:ANGLES and
//! its kin, and the plates' channel numbers all follow an [`Arrangement`].

use std::collections::HashSet;

use super::StoredPlate;
use crate::Result;
use crate::data::PointKind;
use crate::parameters::{Arrangement, Data, Item, Items, Parameters, keys};
use crate::report::error;

/// Makes all that describes the columns follow `arrangement`. Locks do not stop it.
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
            require_plate_channels(parameters, &places, "which would be gone")?;
            renumber_plate_channels(parameters, &places)?;
        }
        _ => {}
    }
    parameters.edit_unchecked().rearrange_lists(arrangement)
}

/// Where each channel is for the plates. A new channel that stands in the place of one that is
/// gone may be that one under another label, so a plate goes on reading it, and the guard says so.
pub(crate) fn channel_places_for_plates(arrangement: &Arrangement<'_>) -> Vec<Option<usize>> {
    let mut places = arrangement.own_places();
    for (index, source) in arrangement.sources.iter().enumerate().take(places.len()) {
        if places[index].is_none() && source.own.is_none() {
            places[index] = Some(index);
        }
    }
    places
}

/// Refuses `places` that have none for a channel that a plate reads. `fate` ends the error.
pub(super) fn require_plate_channels(
    parameters: &Parameters,
    places: &[Option<usize>],
    fate: &str,
) -> Result<()> {
    for plate in StoredPlate::all(parameters) {
        if let Some(lost) = plate.used_channels().find(|&index| places.get(index) == Some(&None)) {
            let label = &parameters.labels(Items::Channels, places.len())[lost];
            let cause = error!(
                Structural,
                "force plate {} uses channel #{lost} {label}, {fate}", plate.number
            );
            return Err(cause.at(keys::PLATE_CHANNEL));
        }
    }
    Ok(())
}

/// Gives the plates the numbers that their channels have in `places`, or 0 for one that has none.
pub(crate) fn renumber_plate_channels(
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

/// The parameters that list points by label: the standard ones, and any in POINT:TYPE_GROUPS.
pub(crate) fn label_lists(parameters: &Parameters) -> Vec<String> {
    let mut lists: Vec<_> = PointKind::LISTED.iter().map(|kind| kind.list.to_owned()).collect();
    lists.extend(vendors_label_lists(parameters));
    lists.sort();
    lists.dedup();
    lists
}

pub(crate) fn vendors_label_lists(parameters: &Parameters) -> Vec<String> {
    // Each name is followed by its singular.
    let names = parameters.strings(keys::POINT_TYPE_GROUPS).into_iter().step_by(2);
    let lists = names.map(|name| format!("{}:{}", keys::POINT, name.to_uppercase()));
    lists.filter(|key| parameters.known(key).is_none_or(|row| row.is_users_own)).collect()
}

/// The list of labels `key` in the result. Each point is listed as in the file that it takes its
/// items from, and a label that no point had stays.
pub(super) fn listed_labels(
    own: &Parameters,
    key: &str,
    arrangement: &Arrangement<'_>,
) -> Vec<Item> {
    let own_labels = own.labels(Items::Points, arrangement.own_count);
    let mut unlisted: HashSet<_> = own_labels.iter().collect();
    for source in arrangement.sources.iter().filter(|source| source.other.is_none()) {
        if let Some(index) = source.own {
            unlisted.remove(&own_labels[index]);
        }
    }
    let mut list = items_where(own, key, |label| !unlisted.contains(label));
    if let Some(other) = arrangement.other {
        let labels = other.labels(Items::Points, arrangement.other_count);
        let taken = arrangement.sources.iter().filter_map(|source| source.other);
        let taken: HashSet<_> = taken.map(|index| &labels[index]).collect();
        list.extend(items_where(other, key, |label| taken.contains(label)));
    }
    list
}

fn items_where(parameters: &Parameters, key: &str, wanted: impl Fn(&String) -> bool) -> Vec<Item> {
    let labelled = parameters.items(key).into_iter().zip(parameters.strings(key));
    labelled.filter(|(_, label)| wanted(label)).map(|(item, _)| item).collect()
}

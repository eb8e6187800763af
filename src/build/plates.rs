//! The force plates of a new file. They come from the starting parameters, but the new file may
//! lack some of their channels.

use crate::parameters::{Arrangement, Data, Items, Need, Parameters, Shape, keys};
use crate::report::{error, finding};
use crate::trial::{self, StoredPlate};
use crate::{C3d, Result};

/// Fails if a plate uses a channel that the new file has neither under its label nor at its number.
pub(super) fn require_channels(parameters: &Parameters, channels: &Arrangement<'_>) -> Result<()> {
    let places = channels.own_places();
    let count = channels.sources.len();
    for plate in StoredPlate::all(parameters) {
        let is_lost =
            |&index: &usize| index >= count && places.get(index).is_none_or(Option::is_none);
        if let Some(index) = plate.used_channels().find(is_lost) {
            let cause = error!(
                Invalid,
                "force plate {} uses channel {}, but there are {count} channels",
                plate.number,
                index + 1
            );
            return Err(cause.at(keys::PLATE_CHANNEL));
        }
    }
    Ok(())
}

/// Removes each plate that lacks a channel, with a warning.
pub(super) fn leave_out_incomplete(c3d: &mut C3d<'_>, channels: &Arrangement<'_>) -> Result<()> {
    let places = trial::channel_places_for_plates(channels);
    let labels = c3d.labels(Items::Channels);
    let is_lost = |&index: &usize| match places.get(index) {
        Some(place) => place.is_none(),
        None => index >= channels.sources.len(),
    };
    let mut removed = Vec::new();
    for plate in StoredPlate::all(c3d.parameters()) {
        let lost = plate.used_channels().find(is_lost);
        removed.push(lost.is_some());
        let Some(index) = lost else { continue };
        let label = labels.get(index).filter(|label| !label.is_empty());
        let warning = finding!(
            PartRemoved,
            "plate {} is left out, because the new trial lacks its channel {}",
            plate.number,
            label.cloned().unwrap_or_else(|| format!("#{index}"))
        );
        c3d.warn(warning.at(keys::FORCE_PLATFORM));
    }
    if !removed.contains(&true) {
        return Ok(());
    }
    c3d.tell_guard(|guard| guard.expect_plates_removed(&removed));
    c3d.change_records(|parameters| trial::remove_plates(parameters, &removed))
}

/// Adds the plates' parameters, empty. The C3D user guide asks for them even in a file without
/// plates.
pub(super) fn write_empty_group(c3d: &mut C3d<'_>) -> Result<()> {
    for known in c3d.parameters().rows(|row| row.need == Need::With(Items::Plates)) {
        let dimensions: Vec<_> = match known.shape {
            // An extent of 0 in the schema stands for a plate's number of channels, and most types
            // of plate have six. The last extent counts the plates.
            Shape::Per(_, leading) => leading
                .iter()
                .map(|&extent| if extent == 0 { 6 } else { extent })
                .chain([0])
                .collect(),
            Shape::Fixed(dimensions) => dimensions.into(),
            Shape::One | Shape::List => Vec::new(),
        };
        if !c3d.requires(&known) && c3d.parameters().find(known.key()).is_none() {
            c3d.edit_unchecked()
                .write_value(known.key(), Data::blank().with_dimensions(&dimensions))?;
        }
    }
    Ok(())
}

//! The guard's summary of the force plates: each plate's type, position, calibration and channels.

use super::columns::Columns;
use super::intent::Intent;
use super::numbers::{is_close, rounded};
use crate::data::Layout;
use crate::geometry::{Vector, length, scaled, sub};
use crate::parameters::{Items, Parameters};
use crate::trial::{ForcePlate, StoredPlate, length_unit};

/// Positions that are closer than this, in metres, differ only by the rounding of 32-bit floats.
const SAME_PLACE: f64 = 1e-5;

#[derive(Clone, Debug)]
struct Plate {
    /// The plate's parameters, with the corners and the origin converted to metres.
    stored: StoredPlate,
    /// The plate's channels as a message names them, such as `Fx1 to Mz1`.
    channel_names: String,
    /// Why no forces can be computed from the plate, if that is so.
    flaw: Option<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Plates(Vec<Plate>);

impl Plates {
    pub(super) fn of(parameters: &Parameters, layout: &Layout) -> Self {
        let all = StoredPlate::all(parameters);
        if all.is_empty() {
            return Self(Vec::new());
        }
        let metres = length_unit(parameters).0.metres();
        let labels = parameters.labels(Items::Channels, layout.channels);
        let mut plates = Vec::new();
        for (mut stored, usable) in
            all.into_iter().zip(ForcePlate::all(parameters, layout.channels))
        {
            stored.corners = stored.corners.map(|all| all.map(|corner| scaled(corner, metres)));
            stored.origin = stored.origin.map(|origin| scaled(origin, metres));
            let label = |index: usize| labels.get(index).filter(|label| !label.is_empty()).cloned();
            let channel_names = names_of(&stored.channels, label);
            let flaw = usable.err().map(|error| error.message().into());
            plates.push(Plate { stored, channel_names, flaw });
        }
        Self(plates)
    }

    /// Follows channels that were removed or reordered: `places[old]` is a channel's new index. An
    /// index that was beyond the file's channels is left as it is.
    pub(super) fn renumber(&mut self, places: &[Option<usize>]) {
        for plate in &mut self.0 {
            for channel in &mut plate.stored.channels {
                if let Some(place) = channel.and_then(|index| places.get(index)) {
                    *channel = *place;
                }
            }
        }
    }

    pub(super) fn remove(&mut self, removed: &[bool]) {
        let mut removed = removed.iter();
        self.0.retain(|_| removed.next() != Some(&true));
    }

    /// Adds the plates of a merged file, whose channels now follow this file's `own_channels`.
    pub(super) fn join(&mut self, other: Self, own_channels: usize) {
        for mut plate in other.0 {
            for channel in plate.stored.channels.iter_mut().flatten() {
                *channel += own_channels;
            }
            self.0.push(plate);
        }
    }

    /// A sentence for each difference from `self` to `now` that `intents` do not allow.
    pub(super) fn changes_to(
        &self,
        now: &Self,
        [old_columns, new_columns]: [&Columns; 2],
        intents: &[Intent],
    ) -> Vec<String> {
        // A channel is called by its label from before the change, since the same change may have
        // moved the labels too. Only a new channel is called by its new label.
        let name =
            |index| old_columns.channel_name(index).or_else(|| new_columns.channel_name(index));
        let reads = |plate: &Plate| names_of(&plate.stored.channels, name);
        let mut changes = Vec::new();
        for index in 0..self.0.len().max(now.0.len()) {
            let of_plate = match (self.0.get(index), now.0.get(index)) {
                (Some(old), Some(new)) => old.changes_to(new, &reads(new), intents),
                (None, Some(new)) if new.flaw.is_none() => {
                    vec![format!("is new, and reads {}", reads(new))]
                }
                (None, Some(_)) => vec!["is new, and cannot be used yet".into()],
                (_, None) => vec!["is gone".into()],
            };
            changes.extend(of_plate.iter().map(|change| format!("plate {} {change}", index + 1)));
        }
        changes
    }
}

impl Plate {
    /// Each change is the end of a sentence that starts "plate 1". `reads` names the channels of
    /// `now`.
    fn changes_to(&self, now: &Self, reads: &str, intents: &[Intent]) -> Vec<String> {
        match (&self.flaw, &now.flaw) {
            (None, Some(flaw)) => return vec![format!("can no longer be used: {flaw}")],
            (Some(_), None) => return vec![format!("can now be used, and reads {reads}")],
            _ => {}
        }
        let old = &self.stored;
        let new = &now.stored;
        let mut changes = Vec::new();
        if let (Some(old), Some(new)) = (old.type_number, new.type_number)
            && old != new
        {
            changes.push(format!("is now of type {new}, not {old}"));
        }
        if old.used_channels().ne(new.used_channels()) {
            changes.push(format!("now reads {reads}, not {}", self.channel_names));
        }
        if let (Some(old), Some(new)) = (old.corners, new.corners) {
            changes.extend(corner_change(old, new, intents.contains(&Intent::Space)));
        }
        if let (Some(old), Some(new)) = (old.origin, new.origin)
            && length(sub(old, new)) > SAME_PLACE
        {
            let millimetres = |origin: Vector| origin.map(|part| rounded(1000.0 * part));
            changes.push(format!(
                "now has the origin {:?} mm, not {:?}",
                millimetres(new),
                millimetres(old)
            ));
        }
        let is_recalibrated =
            differ(&old.matrix, &new.matrix) || differ(&old.polynomial, &new.polynomial);
        if is_recalibrated && !intents.contains(&Intent::Space) {
            changes.push("now has another calibration, and so other loads".into());
        }
        changes
    }
}

/// Describes a change in a plate's size or position. If the lab's axes changed on purpose, the
/// plate `may_move`, but must still keep its size.
fn corner_change(old: [Vector; 4], new: [Vector; 4], may_move: bool) -> Option<String> {
    let long_side = |[a, b, c, _]: [Vector; 4]| length(sub(a, b)).max(length(sub(b, c)));
    let old_length = long_side(old);
    let new_length = long_side(new);
    if (old_length - new_length).abs() > 0.01 * old_length.max(SAME_PLACE) {
        return Some(format!(
            "is now {} m long, not {} m",
            rounded(new_length),
            rounded(old_length)
        ));
    }
    let distance = (0..4).map(|corner| length(sub(old[corner], new[corner]))).fold(0.0, f64::max);
    (!may_move && distance > SAME_PLACE * old_length.max(1.0))
        .then(|| format!("now lies elsewhere: a corner moved by {} mm", rounded(1000.0 * distance)))
}

fn differ(old: &[f64], new: &[f64]) -> bool {
    old.iter().zip(new).any(|(&old, &new)| !is_close(old, new))
}

/// Names channels for a message: `Fx1 to Mz1` if they are consecutive, and otherwise one by one.
fn names_of(channels: &[Option<usize>], label: impl Fn(usize) -> Option<String>) -> String {
    let indexes: Vec<_> = channels.iter().flatten().copied().collect();
    let name = |&index: &usize| label(index).unwrap_or_else(|| format!("#{index}"));
    let is_run = indexes.windows(2).all(|pair| pair[0] + 1 == pair[1]);
    match &indexes[..] {
        [] => "none".into(),
        [first, _, .., last] if is_run => format!("{} to {}", name(first), name(last)),
        _ => indexes.iter().map(name).collect::<Vec<_>>().join(", "),
    }
}

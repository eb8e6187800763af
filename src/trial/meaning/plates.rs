//! What each force plate is: its type, place, calibration and channels.

use super::columns::Columns;
use super::{Guard, Intent, brief};
use crate::data::Layout;
use crate::geometry::{Vector, length, scaled, sub};
use crate::parameters::{Items, Parameters};
use crate::trial::{ForcePlate, StoredPlate, length_unit};

/// In metres: what a stored float cannot tell apart in a lab.
const SAME_PLACE: f64 = 1e-5;

#[derive(Clone, Debug)]
struct Plate {
    /// With the corners and the origin in metres.
    stored: StoredPlate,
    /// Its channels, as a person would name them.
    reads: String,
    /// Why it cannot be used.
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
            let reads = names_of(&stored.channels, label);
            plates.push(Plate {
                stored,
                reads,
                flaw: usable.err().map(|error| error.message().into()),
            });
        }
        Self(plates)
    }

    /// Gives each channel its index among `places`. One that is not there stays out of reach.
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

    /// Adds the plates of a file whose channels come after `own_channels`.
    pub(super) fn join(&mut self, other: Self, own_channels: usize) {
        for mut plate in other.0 {
            for channel in plate.stored.channels.iter_mut().flatten() {
                *channel += own_channels;
            }
            self.0.push(plate);
        }
    }

    pub(super) fn changes_to(&self, now: &Self, columns: &Columns, guard: &Guard) -> Vec<String> {
        let mut changes = Vec::new();
        for index in 0..self.0.len().max(now.0.len()) {
            // The samples go by the labels that they had, in case those moved too.
            let name = |channel| {
                guard
                    .expected
                    .columns
                    .channel_name(channel)
                    .or_else(|| columns.channel_name(channel))
            };
            let reads = |plate: &Plate| names_of(&plate.stored.channels, name);
            let of_plate = match (self.0.get(index), now.0.get(index)) {
                (Some(old), Some(new)) => old.changes_to(new, &reads(new), guard),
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
    fn changes_to(&self, now: &Self, reads: &str, guard: &Guard) -> Vec<String> {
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
            changes.push(format!("now reads {reads}, not {}", self.reads));
        }
        if let (Some(old), Some(new)) = (old.corners, new.corners) {
            changes.extend(corner_change(old, new, guard.allows(Intent::Space)));
        }
        if let (Some(old), Some(new)) = (old.origin, new.origin)
            && length(sub(old, new)) > SAME_PLACE
        {
            let millimetres = |origin: Vector| origin.map(|part| brief(1000.0 * part));
            changes.push(format!(
                "now has the origin {:?} mm, not {:?}",
                millimetres(new),
                millimetres(old)
            ));
        }
        let is_recalibrated =
            differ(&old.matrix, &new.matrix) || differ(&old.polynomial, &new.polynomial);
        if is_recalibrated && !guard.allows(Intent::Space) {
            changes.push("now has another calibration, and so other loads".into());
        }
        changes
    }
}

/// A plate that is `turned` with the lab must still keep its size.
fn corner_change(old: [Vector; 4], new: [Vector; 4], turned: bool) -> Option<String> {
    let long_side = |[a, b, c, _]: [Vector; 4]| length(sub(a, b)).max(length(sub(b, c)));
    let old_length = long_side(old);
    let new_length = long_side(new);
    if (old_length - new_length).abs() > 0.01 * old_length.max(SAME_PLACE) {
        return Some(format!("is now {} m long, not {} m", brief(new_length), brief(old_length)));
    }
    let way = (0..4).map(|corner| length(sub(old[corner], new[corner]))).fold(0.0, f64::max);
    (!turned && way > SAME_PLACE * old_length.max(1.0))
        .then(|| format!("now lies elsewhere: a corner moved by {} mm", brief(1000.0 * way)))
}

fn differ(old: &[f64], new: &[f64]) -> bool {
    old.iter().zip(new).any(|(&old, &new)| !super::is_close(old, new))
}

/// `Fx1 to Mz1` for a run of channels, and otherwise each of them.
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

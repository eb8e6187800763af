//! Compares a plate's centre of pressure with the feet: which foot it is under, and how closely it
//! follows that foot.

use super::contact::Foot;
use crate::geometry::{Vector, add, dot, horizontal, length, scaled, sub};
use crate::trial::feet::FootMarkers;
use crate::trial::thresholds::{
    ASTRAY_SHARE, BESIDE_FOOT, FOOT_LENGTH, FOOT_REACH, MAIN_SHARE, ON_GROUND, SECOND_FOOT_SHARE,
    UNDER_FOOT,
};
use crate::trial::{Feet, ForcePlate, Side, Sides};

/// What a plate measures at the start of a frame.
#[derive(Clone, Copy)]
pub(super) struct Load {
    /// The force along the plate's normal.
    pub(super) push: f64,
    pub(super) centre: Option<Vector>,
    /// The force is well above the plate's noise and offset.
    pub(super) is_clear: bool,
}

/// Divides a contact's impulse between the left foot, the right foot and the space between them.
/// Each share is the sum of the pushes in the frames in which the centre of pressure was there.
#[derive(Default)]
pub(super) struct LoadShares {
    total: f64,
    by_foot: Sides<f64>,
    between_feet: f64,
    pressures: Sides<PressureFit>,
}

/// How closely the centre of pressure followed one foot. Each field is a sum over the frames with a
/// clear load.
#[derive(Clone, Copy, Default)]
pub(super) struct PressureFit {
    force: f64,
    /// The force in the frames that have both a heel and a toe marker of the foot.
    compared_force: f64,
    /// `compared_force`, with each frame's force multiplied by the distance from the centre of
    /// pressure to the foot.
    weighted_distance: f64,
    /// The part of `compared_force` that acted while the foot was far away or in the air.
    astray_force: f64,
}

impl PressureFit {
    fn see(&mut self, push: f64, place: &FootPlace) {
        self.force += push;
        if !place.are_both_ends_seen {
            return;
        }
        self.compared_force += push;
        self.weighted_distance += push * place.distance;
        if place.distance > FOOT_REACH || !place.is_on_ground {
            self.astray_force += push;
        }
    }

    /// Whether the foot was seen for most of the impulse.
    pub(super) fn is_known(&self) -> bool {
        self.compared_force > self.force / 2.0
    }

    /// The mean distance from the centre of pressure to the foot, in metres.
    pub(super) fn mean_distance(&self) -> f64 {
        self.weighted_distance / self.compared_force
    }

    pub(super) fn is_under_foot(&self) -> bool {
        self.mean_distance() < BESIDE_FOOT && self.astray_force < ASTRAY_SHARE * self.compared_force
    }
}

impl LoadShares {
    pub(super) fn pressure(&self, side: Side) -> PressureFit {
        self.pressures[side]
    }

    pub(super) fn foot(&self) -> Foot {
        let Sides { left, right } = self.by_foot;
        if left.min(right) > SECOND_FOOT_SHARE * self.total
            || self.between_feet > MAIN_SHARE * self.total
        {
            Foot::Both
        } else if left.max(right) <= MAIN_SHARE * self.total {
            Foot::Unknown
        } else if left > right {
            Foot::Left
        } else {
            Foot::Right
        }
    }

    pub(super) fn see(
        &mut self,
        plate: &ForcePlate,
        load: Load,
        feet: &Feet,
        positions: &[[f32; 3]],
    ) {
        let push = load.push;
        self.total += push;
        let Some(centre) = load.centre else { return };
        let places = Sides::from_fn(|side| FootPlace::of(&feet[side], positions, plate, centre));
        if load.is_clear {
            self.pressures.left.see(push, &places.left);
            self.pressures.right.see(push, &places.right);
        }
        let Sides { left, right } = places;
        let nearer = if right.distance + right.lift < left.distance + left.lift {
            Side::Right
        } else {
            Side::Left
        };
        let near = places[nearer];
        let far = places[nearer.other()];
        // Someone who stands on both feet has the centre of pressure between them, under neither.
        if near.is_on_plate && far.is_on_plate && near.distance > UNDER_FOOT.max(far.distance / 3.0)
        {
            self.between_feet += push;
        }
        if near.distance < FOOT_REACH {
            self.by_foot[nearer] += push;
        }
    }
}

/// Where a foot is in one frame, relative to the centre of pressure. Lengths are in metres.
#[derive(Clone, Copy)]
struct FootPlace {
    /// The horizontal distance from the centre of pressure to the nearest line that joins two of
    /// the foot's markers.
    distance: f64,
    /// How far the foot's lowest marker is above `ON_GROUND / 2`, or 0 if it is lower. It is added
    /// to `distance` when the nearer foot is chosen, so that a swinging foot loses.
    lift: f64,
    are_both_ends_seen: bool,
    is_on_ground: bool,
    is_on_plate: bool,
}

impl FootPlace {
    fn of(foot: &FootMarkers, positions: &[[f32; 3]], plate: &ForcePlate, centre: Vector) -> Self {
        let seen =
            foot.all.iter().map(|&index| positions[index]).filter(|marker| marker[0].is_finite());
        let up = plate.normal();
        let metres = plate.length_unit().metres();
        let mut offsets = Vec::with_capacity(foot.all.len());
        offsets.extend(seen.clone().map(|at| scaled(sub(at.map(f64::from), centre), metres)));
        let lowest = offsets.iter().map(|offset| dot(*offset, up)).fold(f64::INFINITY, f64::min);
        // Ignore markers far above the lowest one, since labels can mislead: FT is a foot in one
        // marker set, and a fingertip in another.
        offsets.retain(|offset| dot(*offset, up) < lowest + FOOT_LENGTH);
        for offset in &mut offsets {
            *offset = horizontal(*offset, up);
        }
        let is_on_foot =
            |index: usize| plate.height_of(positions[index].map(f64::from)) < lowest + FOOT_LENGTH;
        let mut least_square = f64::INFINITY;
        for (index, &from) in offsets.iter().enumerate() {
            least_square = least_square.min(dot(from, from));
            for &to in &offsets[index + 1..] {
                let nearest = nearest_to_origin(from, to);
                least_square = least_square.min(dot(nearest, nearest));
            }
        }
        Self {
            distance: least_square.sqrt(),
            are_both_ends_seen: foot.are_both_ends_seen(is_on_foot),
            is_on_ground: lowest < ON_GROUND,
            lift: (lowest - ON_GROUND / 2.0).max(0.0),
            is_on_plate: lowest < ON_GROUND
                && seen.clone().any(|marker| plate.covers(marker.map(f64::from))),
        }
    }
}

/// The point between `from` and `to` that is nearest to (0, 0, 0).
fn nearest_to_origin(from: Vector, to: Vector) -> Vector {
    let along = sub(to, from);
    let share = -dot(from, along) / dot(along, along).max(1e-12);
    add(from, scaled(along, share.clamp(0.0, 1.0)))
}

/// Whether both feet are seen, and are well away from the plate.
pub(super) fn are_feet_far_from(plate: &ForcePlate, feet: &Feet, positions: &[[f32; 3]]) -> bool {
    let reach =
        length(sub(plate.corners()[0], plate.centre())) + FOOT_REACH / plate.length_unit().metres();
    Side::BOTH.into_iter().all(|side| {
        let markers = &feet[side].all;
        let distances = markers
            .iter()
            .map(|&index| length(sub(positions[index].map(f64::from), plate.centre())));
        distances.reduce(f64::min).is_some_and(|nearest| nearest > reach)
    })
}

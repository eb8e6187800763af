//! Which foot a plate's centre of pressure is under.

use super::Foot;
use crate::geometry::{Vector, add, dot, horizontal, length, scaled, sub};
use crate::trial::thresholds::{
    FOOT_LENGTH, FOOT_REACH, MAIN_SHARE, ON_GROUND, SECOND_FOOT_SHARE, UNDER_FOOT,
};
use crate::trial::{Feet, ForcePlate, Side, Sides};

/// Where a contact's load has acted so far. Each share is a sum of forces.
#[derive(Default)]
pub(super) struct Shares {
    total: f64,
    by_foot: Sides<f64>,
    between_feet: f64,
}

impl Shares {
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
        push: f64,
        centre: Option<Vector>,
        feet: &Feet,
        positions: &[[f32; 3]],
    ) {
        self.total += push;
        let Some(centre) = centre else { return };
        let placings =
            Sides::from_fn(|side| Placing::of(&feet[side].all, positions, plate, centre));
        let Sides { left, right } = placings;
        let nearer = if right.distance + right.lift < left.distance + left.lift {
            Side::Right
        } else {
            Side::Left
        };
        let near = placings[nearer];
        let far = placings[nearer.other()];
        if near.is_on_plate && far.is_on_plate && near.distance > UNDER_FOOT.max(far.distance / 3.0)
        {
            self.between_feet += push;
        }
        if near.distance < FOOT_REACH {
            self.by_foot[nearer] += push;
        }
    }
}

/// Where a foot is, in metres from the centre of pressure.
#[derive(Clone, Copy)]
struct Placing {
    /// Along the surface, to the nearest line between two of its markers.
    distance: f64,
    /// How much higher it is than a foot on the ground.
    lift: f64,
    is_on_plate: bool,
}

impl Placing {
    fn of(markers: &[usize], positions: &[[f32; 3]], plate: &ForcePlate, centre: Vector) -> Self {
        let seen =
            markers.iter().map(|&index| positions[index]).filter(|marker| marker[0].is_finite());
        let up = plate.normal();
        let metres = plate.length_unit().metres();
        let mut offsets: Vec<_> =
            seen.clone().map(|marker| scaled(sub(marker.map(f64::from), centre), metres)).collect();
        let lowest = offsets.iter().map(|offset| dot(*offset, up)).fold(f64::INFINITY, f64::min);
        // The label FT is a foot in one marker set, and a fingertip in another.
        offsets.retain(|offset| dot(*offset, up) < lowest + FOOT_LENGTH);
        let level = |offset: &Vector| horizontal(*offset, up);
        let to_line = |a: Vector, b: Vector| {
            let along = sub(b, a);
            let share = -dot(a, along) / dot(along, along).max(1e-12);
            length(add(a, scaled(along, share.clamp(0.0, 1.0))))
        };
        let distances =
            offsets.iter().flat_map(|a| offsets.iter().map(move |b| to_line(level(a), level(b))));
        Self {
            distance: distances.fold(f64::INFINITY, f64::min),
            lift: (lowest - ON_GROUND / 2.0).max(0.0),
            is_on_plate: lowest < ON_GROUND
                && seen.clone().any(|marker| plate.covers(marker.map(f64::from))),
        }
    }
}

/// Whether both feet are seen, and are well away from the plate.
pub(super) fn is_deserted(plate: &ForcePlate, feet: &Feet, positions: &[[f32; 3]]) -> bool {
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

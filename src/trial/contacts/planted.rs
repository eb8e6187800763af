//! Finds the heel and toe markers that are planted, which means at rest near the floor.

use crate::data::Layout;
use crate::geometry::{LengthUnit, Vector, length, sub};
use crate::trial::thresholds::{PLANTED_HEIGHT, STILL_DISTANCE, STILL_TIME};
use crate::trial::{Feet, ForcePlate, Side};

pub(crate) struct PlantedMarkers {
    feet: Feet,
    /// One for each point of the file.
    rests: Vec<Rest>,
    metres: f64,
    /// How many frames make `STILL_TIME`.
    least_frames: usize,
    samples_per_frame: usize,
}

/// Where a marker last came to rest, and for how many frames it has stayed near there.
#[derive(Clone, Copy)]
struct Rest {
    position: Vector,
    frames: usize,
}

impl PlantedMarkers {
    pub(crate) fn new(feet: &Feet, layout: &Layout, unit: LengthUnit) -> Self {
        let frames = (STILL_TIME * f64::from(layout.rate)).round() as usize;
        Self {
            feet: feet.clone(),
            rests: vec![Rest { position: [f64::NAN; 3], frames: 0 }; layout.points],
            metres: unit.metres(),
            least_frames: frames.max(1).min(layout.frames.saturating_sub(1)),
            samples_per_frame: layout.analog_per_frame,
        }
    }

    /// Takes the next frame.
    pub(crate) fn see(&mut self, positions: &[[f32; 3]]) {
        for index in Side::BOTH.into_iter().flat_map(|side| self.feet[side].sole()) {
            let position = positions[index].map(f64::from);
            let rest = &mut self.rests[index];
            if length(sub(position, rest.position)) * self.metres <= STILL_DISTANCE {
                rest.frames += 1;
            } else {
                *rest = Rest { position, frames: 0 };
            }
        }
    }

    /// Whether the foot has a known heel and toe, and at least two such markers are seen.
    pub(crate) fn is_seen(&self, side: Side) -> bool {
        let foot = &self.feet[side];
        let seen = foot.sole().filter(|&index| self.rests[index].position[0].is_finite());
        foot.has_both_ends() && seen.count() >= 2
    }

    /// The foot's markers that are planted at the level of `plate`, each with the number of analog
    /// samples since it came to rest.
    pub(crate) fn on_the_floor(
        &self,
        side: Side,
        plate: &ForcePlate,
    ) -> impl Iterator<Item = (Vector, usize)> {
        let is_planted = |rest: &Rest| {
            rest.frames >= self.least_frames
                && plate.height_of(rest.position).abs() < PLANTED_HEIGHT
        };
        let rests = self.feet[side].sole().map(|index| self.rests[index]);
        rests.filter(is_planted).map(|rest| (rest.position, rest.frames * self.samples_per_frame))
    }
}

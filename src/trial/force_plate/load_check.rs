//! Detects loads that are physically impossible: a plate that pulls on the subject, or a force that
//! acts away from both the plate and the feet.

use super::ForcePlate;
use crate::Diagnostic;
use crate::geometry::{Vector, cross, dot, length, sub, unit};
use crate::report::finding;
use crate::trial::thresholds::{FOOT_REACH, HEAVY_LOAD, HIGHEST_STEP, LEAST_FOOT_LOAD};

pub(crate) struct LoadCheck {
    plate: ForcePlate,
    /// `None` for a user's plate type, whose formula may not be linear.
    weights: Option<PushWeights>,
    /// The greatest force so far in each direction along the plate's normal.
    greatest_push: f64,
    greatest_pull: f64,
    loaded_frames: u64,
    /// The loaded frames whose centre of pressure is off the plate and away from the feet.
    stray_frames: u64,
}

/// Computes the force along the plate's normal as a weighted sum of the channels. That is much
/// faster than computing all forces and moments, and for most samples nothing more is needed.
struct PushWeights {
    at_zero: f64,
    /// Each channel's index in the file, and its weight.
    weights: Vec<(usize, f64)>,
}

impl PushWeights {
    fn of(plate: &ForcePlate) -> Self {
        let at_zero = plate.push_from(|_| 0.0);
        let mut weights = Vec::new();
        for (own, &channel) in plate.channels.iter().enumerate() {
            let weight = plate.push_from(|other| f64::from(other == own)) - at_zero;
            // Rounding in the plate's axes gives tiny weights to channels that do not count.
            if weight.is_nan() || weight.abs() > 1e-12 {
                weights.push((channel, weight));
            }
        }
        Self { at_zero, weights }
    }

    fn push(&self, sample: &[f32]) -> f64 {
        let mut push = self.at_zero;
        for &(channel, weight) in &self.weights {
            push += weight * f64::from(sample[channel]);
        }
        push
    }
}

impl LoadCheck {
    pub(crate) fn new(plate: ForcePlate) -> Self {
        let weights = plate.kind.is_built_in.then(|| PushWeights::of(&plate));
        Self {
            plate,
            weights,
            greatest_push: 0.0,
            greatest_pull: 0.0,
            loaded_frames: 0,
            stray_frames: 0,
        }
    }

    pub(crate) fn plate(&self) -> &ForcePlate {
        &self.plate
    }

    /// Whether the force along the normal is smaller than `newtons`, in either direction, in all
    /// the `samples`. Always false for a user's plate type, which has no such quick test.
    pub(crate) fn is_below<'a>(
        &self,
        newtons: f64,
        mut samples: impl Iterator<Item = &'a [f32]>,
    ) -> bool {
        let Some(weights) = &self.weights else { return false };
        samples.all(|sample| weights.push(sample).abs() < newtons)
    }

    /// Takes an analog sample that has all the file's channels, and returns its force along the
    /// plate's normal.
    #[inline]
    pub(crate) fn see_push(&mut self, sample: &[f32]) -> f64 {
        let push = self.push_in(sample);
        if push > self.greatest_push {
            self.greatest_push = push;
        } else if -push > self.greatest_pull {
            self.greatest_pull = -push;
        }
        push
    }

    #[inline]
    fn push_in(&self, sample: &[f32]) -> f64 {
        if let Some(weights) = &self.weights {
            let push = weights.push(sample);
            // The sum leaves out channels such as Fx. Under a foot, a NaN in one of those also
            // makes the sample unusable, so that case takes the full computation below.
            let is_finite = |&channel: &usize| sample[channel].is_finite();
            if push.abs() < LEAST_FOOT_LOAD || self.plate.channels.iter().all(is_finite) {
                return push;
            }
        }
        self.plate.push(&self.plate.reaction(sample))
    }

    /// Takes the first analog sample of a frame and the frame's markers, and returns the centre of
    /// pressure.
    pub(crate) fn see_centre(&mut self, sample: &[f32], markers: &[[f32; 3]]) -> Option<Vector> {
        let plate = &self.plate;
        let reaction = plate.reaction(sample);
        let centre = reaction.centre_of_pressure()?;
        if plate.push(&reaction).abs() > HEAVY_LOAD {
            self.loaded_frames += 1;
            if !plate.covers(centre) && !points_at_a_marker(plate, centre, reaction.force, markers)
            {
                self.stray_frames += 1;
            }
        }
        Some(centre)
    }

    pub(crate) fn warning(&self) -> Option<Diagnostic> {
        let finding = if self.greatest_pull > HEAVY_LOAD.max(2.0 * self.greatest_push) {
            finding!(
                PlateConvention,
                "it pulls with up to {:.0} N; if the file holds the force on the plate, reverse \
                 the forces",
                self.greatest_pull
            )
        } else if 2 * self.stray_frames > self.loaded_frames {
            finding!(
                PlateConvention,
                "its centre of pressure lies mostly off the plate and away from the feet; the \
                 offsets or scales of its channels are probably wrong"
            )
        } else {
            return None;
        };
        Some(finding.at(format!("force plate {}", self.plate.number())))
    }
}

/// Whether the line of the force passes near a marker. If a stair or a ramp stands on the plate, a
/// true centre of pressure can lie beyond the plate's edge.
fn points_at_a_marker(
    plate: &ForcePlate,
    centre: Vector,
    force: Vector,
    markers: &[[f32; 3]],
) -> bool {
    let metres = plate.length_unit().metres();
    let direction = unit(force);
    markers.iter().filter(|marker| **marker != [0.0; 3]).any(|marker| {
        let offset = sub(marker.map(f64::from), centre);
        length(cross(offset, direction)) * metres < FOOT_REACH
            && dot(offset, plate.normal()).abs() * metres < HIGHEST_STEP
    })
}

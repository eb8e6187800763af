//! The evidence that is gathered during one contact.

use std::ops::Range;

use super::contact::Contact;
use super::departure::Departure;
use super::footprint::{Footprint, SoleAverages};
use super::pressure::{Load, LoadShares, PressureFit};
use super::scene::Scene;
use super::unchecked::Unchecked;
use crate::geometry::Vector;
use crate::trial::thresholds::{CLEAR_LOAD, LONGEST_RISE, OFF_PLATE, ON_PLATE, SHORTEST_CONTACT};
use crate::trial::{ForcePlate, Side, Sides};

/// A contact that has ended, with the evidence for its verdict. If the contact belongs to neither
/// foot, the evidence about the foot is empty.
pub(super) struct Step {
    pub(super) contact: Contact,
    /// The analog samples from the first with a clear load to the last with one.
    pub(super) clear: Range<usize>,
    pub(super) footprint: Footprint,
    pub(super) pressure: PressureFit,
    /// How the foot moved before the load, followed backwards in time.
    pub(super) landing: Departure,
    /// How the foot moved after the load.
    pub(super) lift: Departure,
    /// Markers of both feet were seen during the contact.
    pub(super) are_feet_seen: bool,
    /// The force just before or just after the contact is missing (NaN or infinite), so the contact
    /// may have lasted longer.
    pub(super) is_interrupted: bool,
    /// The plate does not read zero at rest: the load lingered just above the threshold, or the
    /// plate has a negative offset.
    pub(super) has_offset: bool,
}

/// A contact that has not ended yet. Its foot is not known until then, so evidence is gathered for
/// both feet.
pub(super) struct OpenStep {
    first_sample: usize,
    follows_a_gap: bool,
    /// The first centre of pressure under a clear load.
    first_point: Option<Vector>,
    clear: Option<Range<usize>>,
    shares: LoadShares,
    feet: Sides<FootEvidence>,
}

/// What one foot did under a clear load.
#[derive(Default)]
struct FootEvidence {
    is_seen: bool,
    /// The analog samples in which a heel or toe was planted on this plate.
    on_plate: Option<Range<usize>>,
    /// The analog samples in which a heel or toe was planted beside all plates.
    off_plates: Option<Range<usize>>,
    averages: SoleAverages,
    landing: Option<Departure>,
    lift: Departure,
}

fn extend(range: &mut Option<Range<usize>>, more: Range<usize>) {
    range.get_or_insert(more.clone()).end = more.end;
}

impl OpenStep {
    /// `follows_a_gap` says that the force before `first_sample` was not a number.
    pub(super) fn new(first_sample: usize, follows_a_gap: bool) -> Self {
        Self {
            first_sample,
            follows_a_gap,
            first_point: None,
            clear: None,
            shares: LoadShares::default(),
            feet: Sides::default(),
        }
    }

    pub(super) fn start_frame(&mut self, scene: &Scene) {
        for side in Side::BOTH {
            self.feet[side].lift.see(scene.recent_soles.latest());
        }
    }

    /// Takes one analog sample of the contact. `point` computes where the force acts, and is called
    /// only for the first sample with a clear load.
    pub(super) fn see_sample(&mut self, index: usize, push: f64, point: impl FnOnce() -> Vector) {
        if push >= CLEAR_LOAD {
            self.first_point.get_or_insert_with(point);
            extend(&mut self.clear, index..index + 1);
        }
    }

    /// Compares the feet with the load in the analog sample at `index`, which starts a frame.
    pub(super) fn see_feet(&mut self, index: usize, load: Load, plate: &ForcePlate, scene: &Scene) {
        self.shares.see(plate, load, &scene.feet, &scene.positions);
        if !load.is_clear {
            return;
        }
        let frame_end = index + scene.layout.analog_per_frame;
        for side in Side::BOTH {
            let foot = &mut self.feet[side];
            foot.is_seen |= scene.planted.is_seen(side);
            foot.averages.see(&scene.feet[side], &scene.positions, plate, load.push);
            foot.landing.get_or_insert_with(|| scene.recent_soles.landing(side));
            foot.lift = scene.recent_soles.departure(side);
            for (marker, since) in scene.planted.on_the_floor(side, plate) {
                let samples = index.saturating_sub(since).max(self.first_sample)..frame_end;
                if plate.distance_outside(marker) < -ON_PLATE {
                    extend(&mut foot.on_plate, samples);
                } else if scene.plates.iter().all(|any| any.distance_outside(marker) > OFF_PLATE) {
                    extend(&mut foot.off_plates, samples);
                }
            }
        }
    }

    /// The step that ends before the sample `end`, or `None` if the load was only noise.
    pub(super) fn close(
        mut self,
        end: usize,
        precedes_a_gap: bool,
        plate: &ForcePlate,
        scene: &Scene,
    ) -> Option<Step> {
        let layout = &scene.layout;
        let clear = self.clear?;
        let times_of = |samples: Range<usize>| {
            layout.analog_time(samples.start)..layout.analog_time(samples.end.min(end))
        };
        let times = times_of(self.first_sample..end);
        if times.end - times.start < SHORTEST_CONTACT.min(layout.duration() / 2.0) {
            return None;
        }
        let foot = self.shares.foot();
        let mut own = FootEvidence::default();
        let mut other = FootEvidence::default();
        let mut footprint = Footprint::default();
        let mut pressure = PressureFit::default();
        if let Some(side) = foot.side() {
            own = std::mem::take(&mut self.feet[side]);
            other = std::mem::take(&mut self.feet[side.other()]);
            footprint = own.averages.footprint(&scene.feet[side], plate);
            pressure = self.shares.pressure(side);
        }
        let longest_wait = (clear.start - self.first_sample).max(end - clear.end);
        let contact = Contact {
            plate: plate.number(),
            times,
            foot,
            samples: self.first_sample..end,
            first_point: self.first_point?,
            heel_and_toe: footprint.heel_and_toe,
            // `verdict` replaces this when it judges the step.
            unchecked: Some(Unchecked::UnknownMarkers),
            off_plate: own.off_plates.map(times_of),
            second_foot: other.on_plate.map(times_of),
            pressure_beside: None,
        };
        Some(Step {
            contact,
            clear,
            footprint,
            pressure,
            landing: own.landing.unwrap_or_default(),
            lift: own.lift,
            are_feet_seen: own.is_seen && other.is_seen,
            is_interrupted: self.follows_a_gap || precedes_a_gap,
            has_offset: scene.seconds(longest_wait) > LONGEST_RISE,
        })
    }
}

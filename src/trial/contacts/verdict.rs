//! Judges the steps. A step is clean only if the markers and the plate agree on where and when the
//! foot stood, and on where its load acted.

use std::ops::Range;

use super::contact::Foot;
use super::departure::Timing;
use super::footprint::Footprint;
use super::scene::Scene;
use super::step::Step;
use super::survey::Survey;
use super::unchecked::Unchecked;
use crate::geometry::Vector;
use crate::trial::ForcePlate;
use crate::trial::thresholds::{
    HALF_ON_PLATE, LAG_SHARE, LEAST_LAG, LONGEST_LAG, OFF_PLATE, ON_PLATE, SEAM, TURNING_TIME,
};

/// The steps of one foot that overlap in time: one for each plate that the foot stood on.
struct Stance<'a> {
    steps: Vec<Step>,
    plates: Vec<&'a ForcePlate>,
}

/// Whether the plates of a stance carried the whole foot.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Support {
    Whole,
    OffPlate,
    Undecided(Unchecked),
}

/// Adds the contacts of `steps` to the `survey`, each with its verdict.
pub(super) fn judge(mut steps: Vec<Step>, scene: &Scene, survey: &mut Survey) {
    mark_steps_on_belts(&mut steps, scene);
    for step in &mut steps {
        step.has_offset |= survey.negative_offsets.contains_key(&step.contact.plate);
    }
    steps.sort_unstable_by_key(|step| (step.contact.foot as u8, step.contact.samples.start));
    let mut steps = steps.into_iter().peekable();
    while let Some(first) = steps.next() {
        let foot = first.contact.foot;
        let mut end = first.contact.samples.end;
        let mut together = vec![first];
        while let Some(next) =
            steps.next_if(|next| next.contact.foot == foot && next.contact.samples.start < end)
        {
            end = end.max(next.contact.samples.end);
            together.push(next);
        }
        let mut stance = Stance::without_repeats(together, scene, survey);
        if matches!(foot, Foot::Left | Foot::Right) {
            stance.judge(scene);
        }
        survey.contacts.extend(stance.steps.into_iter().map(|step| step.contact));
    }
    survey.contacts.sort_unstable_by_key(|contact| (contact.samples.start, contact.plate));
}

/// Marks all steps on a plate as treadmill steps if the foot travels under its load in more than
/// half of them. That also catches a step of which too little is recorded to show the travel.
fn mark_steps_on_belts(steps: &mut [Step], scene: &Scene) {
    for plate in &scene.plates {
        let mut own: Vec<_> =
            steps.iter_mut().filter(|step| step.contact.plate == plate.number()).collect();
        if 2 * own.iter().filter(|step| step.footprint.is_carried).count() > own.len() {
            own.iter_mut().for_each(|step| step.footprint.is_carried = true);
        }
    }
}

/// The reason why the markers cannot show where the foot of `step` stood; `None` if they can.
fn missing_markers(step: &Step, scene: &Scene) -> Option<Unchecked> {
    if !(scene.feet.left.has_both_ends() && scene.feet.right.has_both_ends()) {
        Some(Unchecked::UnknownMarkers)
    } else if !(step.are_feet_seen && step.pressure.is_known()) {
        Some(Unchecked::MarkerGap)
    } else if step.footprint.on_floor.is_empty() {
        // The foot is on a stair or a box. The centre of pressure is computed in the plate's
        // surface, further down, so it need not lie under the foot.
        Some(Unchecked::AboveThePlate)
    } else {
        None
    }
}

impl<'a> Stance<'a> {
    /// Overlapping plates measure the same load, so only the one with the lowest number keeps its
    /// step.
    fn without_repeats(mut steps: Vec<Step>, scene: &'a Scene, survey: &mut Survey) -> Self {
        steps.sort_by_key(|step| step.contact.plate);
        let mut stance = Self { steps: Vec::new(), plates: Vec::new() };
        for step in steps {
            let number = step.contact.plate;
            let Some(plate) = scene.plates.iter().find(|plate| plate.number() == number) else {
                continue;
            };
            if stance.plates.iter().any(|kept| kept.overlaps(plate)) {
                survey.repeating_plates.insert(number);
                continue;
            }
            if stance.plates.last().is_none_or(|last| last.number() != number) {
                stance.plates.push(plate);
            }
            stance.steps.push(step);
        }
        stance
    }

    fn judge(&mut self, scene: &Scene) {
        let support = self.support(scene);
        for step in &mut self.steps {
            let contact = &mut step.contact;
            match support {
                Support::OffPlate => {
                    contact.off_plate.get_or_insert(contact.times.clone());
                }
                Support::Undecided(Unchecked::Treadmill) => {
                    // On a treadmill, a swinging foot is briefly still when it changes direction.
                    // That must not count as a planted foot.
                    let is_brief = |times: &mut Range<f64>| times.end - times.start < TURNING_TIME;
                    contact.off_plate.take_if(is_brief);
                    contact.second_foot.take_if(is_brief);
                }
                Support::Whole | Support::Undecided(_) => {}
            }
            if let Some(unchecked) = missing_markers(step, scene) {
                step.contact.unchecked = Some(unchecked);
            } else if step.has_offset {
                // An offset changes the contact's times, its force and its centre of pressure.
                step.contact.unchecked = Some(Unchecked::PlateOffset);
            } else if step.pressure.is_under_foot() {
                step.contact.unchecked = match support {
                    Support::Undecided(unchecked) => Some(unchecked),
                    Support::Whole | Support::OffPlate => None,
                };
            } else if step.contact.is_clean().is_none() {
                // A centre of pressure beside the foot is reported only if the step has no other
                // flaw. A foot partly off the plate, or a second foot on it, would explain it.
                step.contact.pressure_beside = Some(step.pressure.mean_distance());
            }
        }
    }

    fn support(&self, scene: &Scene) -> Support {
        let metres = self.plates[0].length_unit().metres();
        let outside = |point: Vector| self.distance_outside(point);
        let is_beyond = |point: Option<Vector>, limit| point.is_some_and(|at| outside(at) > limit);
        let in_any_step =
            |test: &dyn Fn(&Footprint) -> bool| self.steps.iter().any(|step| test(&step.footprint));
        if in_any_step(&|foot| foot.is_carried) {
            // On a belt, a foot's landing and lift cannot be told from its stance.
            return Support::Undecided(Unchecked::Treadmill);
        }
        if !in_any_step(&|foot| !foot.on_floor.is_empty()) {
            // A stair that stands on a plate may reach beyond the plate's edges.
            return Support::Undecided(Unchecked::AboveThePlate);
        }
        if in_any_step(&|foot| {
            foot.on_floor.iter().any(|&marker| outside(marker) > OFF_PLATE)
                || is_beyond(foot.middle(), -HALF_ON_PLATE)
                || is_beyond(foot.ball(), 0.0)
        }) {
            return Support::OffPlate;
        }
        if self.steps.iter().any(|step| step.is_interrupted) {
            return Support::Undecided(Unchecked::MissingForces);
        }

        // Many good steps have a shoe that may reach over an edge. The floor took a part of the
        // load only if the foot was also down at a time when the plate felt nothing.
        let is_heel_over = in_any_step(&|foot| is_beyond(foot.heel(), 0.0));
        let is_tip_over = in_any_step(&|foot| foot.is_tip_over_edge(outside, metres));
        let [landing, lift] = self.timings(scene);
        if (is_heel_over || is_tip_over) && [landing, lift].contains(&Timing::Disagrees) {
            return Support::OffPlate;
        }
        // A foot that overhangs the side of the plate puts load on the floor, but still lands and
        // lifts with its load. The timing cannot show that, so the step stays unchecked.
        if in_any_step(&|foot| is_beyond(foot.middle(), -ON_PLATE)) {
            return Support::Undecided(Unchecked::NearAnEdge);
        }
        let doubt = |timing: Timing, is_over_edge: bool| match timing {
            Timing::Agrees => None,
            Timing::Disagrees => Some(Unchecked::DownWithoutLoad),
            Timing::NotRecorded => is_over_edge.then_some(Unchecked::CutAtAnEdge),
            Timing::Hidden => Some(Unchecked::MarkerGap),
        };
        let unchecked = doubt(landing, is_heel_over).or(doubt(lift, is_tip_over));
        unchecked.map_or(Support::Whole, Support::Undecided)
    }

    /// Compares the start of the stance's first load with the landing, and the end of its last load
    /// with the lift.
    fn timings(&self, scene: &Scene) -> [Timing; 2] {
        let first = self.steps.iter().min_by_key(|step| step.clear.start);
        let last = self.steps.iter().max_by_key(|step| step.clear.end);
        let (Some(first), Some(last)) = (first, last) else { return [Timing::Hidden; 2] };
        let duration = scene.seconds(last.clear.end - first.clear.start);
        let lag = (LEAST_LAG + LAG_SHARE * duration).min(LONGEST_LAG);
        let allowed = (lag * f64::from(scene.layout.rate)) as usize;
        [first.landing.timing(allowed), last.lift.timing(allowed)]
    }

    /// How many metres `point` lies beyond the edges of the stance's plates; negative inside. A
    /// point on the seam between two of these plates counts as inside.
    fn distance_outside(&self, point: Vector) -> f64 {
        let distances = self.plates.iter().map(|plate| plate.distance_outside(point));
        if distances.clone().filter(|&distance| distance < SEAM).count() >= 2 {
            return f64::NEG_INFINITY;
        }
        distances.fold(f64::INFINITY, f64::min)
    }
}

//! Measures whether a foot lands when its load starts, and lifts when its load ends. Played
//! backwards, a landing looks like a lift, so `Departure` measures both.

use std::collections::VecDeque;

use crate::data::Layout;
use crate::geometry::{LengthUnit, Vector, length, scaled, sub};
use crate::trial::thresholds::{DEPARTED, LONGEST_LAG};
use crate::trial::{Feet, Side, Sides};

/// The most frames that are kept, so that a file with an absurd rate cannot exhaust the memory.
const MOST_FRAMES: usize = 2000;

/// The heel and toe markers of each foot in one frame, in metres.
type Soles = Sides<Vec<Vector>>;

/// The heel and toe markers of the latest frames. A contact is only noticed once its load has
/// started, and these frames show how the foot arrived.
pub(super) struct RecentSoles {
    /// The latest frame comes first.
    frames: VecDeque<Soles>,
    most_frames: usize,
    metres: f64,
}

impl RecentSoles {
    pub(super) fn new(layout: &Layout, unit: LengthUnit) -> Self {
        let longest_lag = (LONGEST_LAG * f64::from(layout.rate)) as usize;
        Self {
            frames: VecDeque::new(),
            most_frames: longest_lag.min(MOST_FRAMES) + 2,
            metres: unit.metres(),
        }
    }

    pub(super) fn see(&mut self, feet: &Feet, positions: &[[f32; 3]]) {
        let in_metres = |index: usize| scaled(positions[index].map(f64::from), self.metres);
        // Reuse the vectors of the oldest frame, to avoid an allocation for each frame.
        let oldest =
            if self.frames.len() > self.most_frames { self.frames.pop_back() } else { None };
        let mut soles = oldest.unwrap_or_default();
        for side in Side::BOTH {
            soles[side].clear();
            soles[side].extend(feet[side].sole().map(in_metres));
        }
        self.frames.push_front(soles);
    }

    /// Call this only after `see`.
    pub(super) fn latest(&self) -> &Soles {
        &self.frames[0]
    }

    /// Starts to measure how long a foot stays where it is in the latest frame.
    pub(super) fn departure(&self, side: Side) -> Departure {
        let place = Some((side, self.latest()[side].clone()));
        Departure { place, most_frames: self.most_frames, ..Departure::default() }
    }

    /// Measures how long a foot has already been in the place that it has in the latest frame.
    pub(super) fn landing(&self, side: Side) -> Departure {
        let mut backwards = self.departure(side);
        for soles in self.frames.iter().skip(1) {
            backwards.see(soles);
        }
        backwards.place = None;
        backwards
    }
}

/// Counts the frames for which a foot stays in place after its load has ended. If it is given the
/// earlier frames in reverse order, it counts those before the load started.
#[derive(Default)]
pub(super) struct Departure {
    /// The foot, and where its markers were. `None` once the foot has left, or has stayed for
    /// `most_frames`.
    place: Option<(Side, Vec<Vector>)>,
    most_frames: usize,
    frames_seen: usize,
    /// The last of the frames seen in which a marker was still in its place, counted from 1.
    last_in_place: usize,
    /// In the latest frame, the foot was away from its place.
    has_left: bool,
}

/// Whether the start of a load fits the landing, or its end fits the lift.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Timing {
    /// The load starts as the foot lands, or ends as it lifts.
    Agrees,
    /// The foot was on the ground without a load.
    Disagrees,
    /// The recording starts or ends during the stance.
    NotRecorded,
    /// The markers have a gap at the landing or the lift.
    Hidden,
}

impl Departure {
    pub(super) fn is_finished(&self) -> bool {
        self.place.is_none()
    }

    /// Takes the next frame.
    pub(super) fn see(&mut self, soles: &Soles) {
        let Some((side, place)) = &self.place else { return };
        let moves = place.iter().zip(&soles[*side]).map(|(old, new)| length(sub(*new, *old)));
        let mut moves = moves.filter(|distance| distance.is_finite());
        self.frames_seen += 1;
        // A heel rises long before its foot leaves, so one marker alone shows no departure.
        let are_enough_seen = moves.clone().count() >= place.len().clamp(1, 2);
        if moves.any(|distance| distance < DEPARTED) {
            self.last_in_place = self.frames_seen;
        } else {
            self.has_left = are_enough_seen;
        }
        if self.has_left || self.frames_seen >= self.most_frames {
            self.place = None;
        }
    }

    /// Judges whether the foot moved away in time. `allowed` is the number of frames for which the
    /// foot may stay in its place without a load.
    pub(super) fn timing(&self, allowed: usize) -> Timing {
        if self.last_in_place > allowed {
            Timing::Disagrees
        } else if self.has_left && self.frames_seen <= allowed.saturating_add(1) {
            Timing::Agrees
        } else if self.frames_seen <= allowed {
            Timing::NotRecorded
        } else {
            Timing::Hidden
        }
    }
}

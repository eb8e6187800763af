//! Every threshold by which plates, feet and the vertical are judged, with its reason. Lengths are
//! in metres, forces in newtons and times in seconds.

use std::ops::RangeInclusive;

// Loads

/// A force that no drift explains, and that is still below a child's weight.
pub(super) const HEAVY_LOAD: f64 = 150.0;
/// A force that is well above a plate's noise. A contact must reach it. A toddler weighs twice as
/// much.
pub(super) const CLEAR_LOAD: f64 = 50.0;
/// A load that is shorter than this is the plate vibrating. Even a sprinter's contact lasts four
/// times as long.
pub(super) const SHORTEST_CONTACT: f64 = 0.02;
/// If a plate reads less than this while no foot is near it, the reading is taken as its zero
/// offset. A larger force may come from a cane or a chair.
pub(super) const MOST_OFFSET: f64 = 100.0;
/// A plate that reads this much below zero at rest loses 3% of an adult's weight from each step.
pub(super) const LEAST_NEGATIVE_OFFSET: f64 = 20.0;
/// The force of a step passes `CLEAR_LOAD` within 0.05 s. A small force that lasts longer than this
/// is the plate's zero offset.
pub(super) const LONGEST_RISE: f64 = 0.2;
/// A foot that rests on a plate presses on it with more than this force.
pub(super) const LEAST_FOOT_LOAD: f64 = 10.0;

// Feet

/// How far the centre of pressure may lie from a foot's markers and still belong to that foot. The
/// sole is larger than the area that the markers outline.
pub(super) const FOOT_REACH: f64 = 0.15;
/// A marker that is more than this above a foot's lowest marker is on another part of the body.
pub(super) const FOOT_LENGTH: f64 = 0.3;
/// A foot is on the ground if its lowest marker is below this height. That allows for a foot whose
/// only marker is on the ankle.
pub(super) const ON_GROUND: f64 = 0.12;
/// How far above a plate a foot may be and still load it, through a stair that stands on the plate.
pub(super) const HIGHEST_STEP: f64 = 1.0;
/// A contact is by both feet if each is the nearer to the centre of pressure for more than this
/// share of the impulse. A foot that only swings past gets a smaller share.
pub(super) const SECOND_FOOT_SHARE: f64 = 0.04;
/// A contact belongs to one foot if more than this share of the impulse acts at that foot, and to
/// both if that much acts between them. The share is under half because markers have gaps.
pub(super) const MAIN_SHARE: f64 = 0.4;
/// A centre of pressure nearer than this to a foot's markers is under that foot.
pub(super) const UNDER_FOOT: f64 = 0.04;

// Clean steps

/// A heel or toe marker can only be planted, that is at rest on the floor, below this height. Such
/// markers sit 0.02 to 0.07 above the sole.
pub(super) const PLANTED_HEIGHT: f64 = 0.09;
/// A planted marker stays within this distance for `STILL_TIME`. The distance is larger than the
/// markers' noise.
pub(super) const STILL_DISTANCE: f64 = 0.01;
/// How long a marker must stay within `STILL_DISTANCE` to be planted. A swinging foot moves ten
/// times as far in that time.
pub(super) const STILL_TIME: f64 = 0.05;
/// A planted heel or toe that is more than this outside a plate's edge is off the plate. In public
/// trials they lay at most 0.035 outside on good steps, and 0.06 to 0.19 on bad ones.
pub(super) const OFF_PLATE: f64 = 0.05;
/// A marker must be this far inside a plate's edge to show that the foot is on the plate, because
/// markers stand out from the shoe.
pub(super) const ON_PLATE: f64 = 0.02;
/// The middle of a foot must be this far inside a plate's edge. A sole is 0.06 to 0.1 wide, so
/// otherwise nearly half of it is outside.
pub(super) const HALF_ON_PLATE: f64 = 0.01;
/// The toe marker usually sits on the ball of the foot, and a shoe reaches this far beyond it.
pub(super) const SHOE_TIP: f64 = 0.07;
/// A point that is this near to two plates lies on the seam between them. Neighbouring plates are
/// laid up to 0.02 apart.
pub(super) const SEAM: f64 = 0.03;
/// A foot has left its place once every heel and toe marker has moved this far. In public trials,
/// the foot moved at least 0.11 in the 0.1 s after a whole step, and at most 0.01 after half a
/// step.
pub(super) const DEPARTED: f64 = 0.03;
/// The time that a foot needs to move by `DEPARTED` just before it lands or after it lifts.
pub(super) const LEAST_LAG: f64 = 0.03;
/// The foot may take longer by this share of the load's duration, so that the limit is short for a
/// runner and long for a slow walker. In public trials, good steps took up to 0.06 at a run, and
/// up to 0.08 at a walk.
pub(super) const LAG_SHARE: f64 = 0.15;
/// The limit for a load that lasts long, as when someone stands on the plate.
pub(super) const LONGEST_LAG: f64 = 0.25;
/// During a step even the stillest marker of a foot moves, as the foot rolls off, but by less than
/// this. A foot that moves further is being carried by a treadmill's belt.
pub(super) const MOST_ROLL: f64 = 0.17;
/// On a treadmill, a swinging foot seems to be still at the moment when it changes direction. That
/// lasts less than this time.
pub(super) const TURNING_TIME: f64 = 0.1;
/// The largest mean distance between the centre of pressure and the lines that join the foot's
/// markers. In public trials most good steps had less than 0.045, and a wrongly placed plate had
/// 0.083.
pub(super) const BESIDE_FOOT: f64 = 0.06;
/// The largest share of a clean step's impulse that may act while the foot is in the air, or
/// further than `FOOT_REACH` from the centre of pressure.
pub(super) const ASTRAY_SHARE: f64 = 0.1;

// The lab

/// Two plates are in the same floor if their heights differ by less than this. A stair's step is
/// 0.15 high.
pub(super) const SAME_LEVEL: f64 = 0.05;
/// Two measurements of one plate's place or size differ by less than this.
pub(super) const SAME_PLACE: f64 = 0.03;
/// How far markers may seem to be below the floor. That happens where the lab's origin was set on a
/// raised wand or plate.
pub(super) const BELOW_FLOOR: f64 = 0.15;
/// A person is on the floor if their lowest marker is usually below this height. That holds for a
/// runner too.
pub(super) const ANKLE_HEIGHT: f64 = 0.2;
/// The least height that the markers of a standing person span. It allows for a child with markers
/// only on the legs.
pub(super) const BODY_HEIGHT: f64 = 0.45;
/// Markers that move further than this are travelling through the lab. Swaying, or a foot's stride
/// on a treadmill, is shorter.
pub(super) const TRAVEL: f64 = 0.9;
/// The plausible sizes of the box around one frame's markers: from a finger to a sports hall.
pub(super) const MARKER_SPANS: RangeInclusive<f64> = 0.01..=50.0;
/// The plausible diagonals of a force plate: from one for small animals to one in a running track.
pub(super) const PLATE_DIAGONALS: RangeInclusive<f64> = 0.05..=10.0;

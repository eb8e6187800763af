//! Every threshold by which plates, feet and the vertical are judged, with its reason. Lengths are
//! in metres, forces in newtons and times in seconds.

use std::ops::RangeInclusive;

// Loads

/// Well above noise and drift, and below the weight of a child.
pub(super) const CLEAR_LOAD: f64 = 150.0;
/// A load that never reaches this is noise: a toddler weighs twice as much.
pub(super) const LEAST_PEAK: f64 = 50.0;
/// A shorter load is ringing: a sprinter's contact lasts four times as long.
pub(super) const SHORTEST_CONTACT: f64 = 0.02;
/// Up to this, what a plate reads with no foot near it is its offset, and not a cane or a chair.
pub(super) const MOST_OFFSET: f64 = 100.0;
/// A step passes `LEAST_PEAK` within 0.05 s, so a longer wait for it is an offset.
pub(super) const LONGEST_RISE: f64 = 0.2;
/// A resting foot weighs more than this.
pub(super) const LEAST_FOOT_LOAD: f64 = 10.0;

// Feet

/// The markers outline less than the sole, so the centre of pressure may lie this far from them.
pub(super) const FOOT_REACH: f64 = 0.15;
/// A marker further above a foot's lowest is on another part of the body.
pub(super) const FOOT_LENGTH: f64 = 0.3;
/// The lowest marker of a foot on the ground is no higher, even if that is the ankle's.
pub(super) const ON_GROUND: f64 = 0.12;
/// The highest step of a stair that stands on a plate.
pub(super) const HIGHEST_STEP: f64 = 1.0;
/// The other foot has a part in a contact if it is nearer for this share of the impulse. Where
/// the feet pass each other, noise gives it less.
pub(super) const SECOND_FOOT_SHARE: f64 = 0.04;
/// A foot, or the space between the feet, has a contact if it has this share of the impulse. It is
/// under half, since markers have gaps.
pub(super) const MAIN_SHARE: f64 = 0.4;
/// A centre of pressure nearer than this to a foot's markers is under that foot.
pub(super) const UNDER_FOOT: f64 = 0.04;

// Clean steps

/// A heel or toe is planted while it is this low: such markers sit 0.02 to 0.07 above the sole.
pub(super) const PLANTED_HEIGHT: f64 = 0.09;
/// It must also stay within this distance, which is above the markers' noise, ...
pub(super) const STILL_DISTANCE: f64 = 0.01;
/// ... for this long. A swinging foot is ten times as fast.
pub(super) const STILL_TIME: f64 = 0.05;
/// In public trials, planted heels and toes lay at most 0.035 beside the plate on good steps, and
/// 0.06 to 0.19 on bad ones.
pub(super) const OFF_PLATE: f64 = 0.05;
/// A marker stands out from the shoe, so the foot is on a plate only if it is this far inside.
pub(super) const ON_PLATE: f64 = 0.02;
/// A sole is 0.06 to 0.1 wide. If its middle is not this far inside, nearly half of it is outside.
pub(super) const HALF_ON_PLATE: f64 = 0.01;
/// The toe marker usually sits on the ball of the foot, and a shoe reaches this far beyond it.
pub(super) const SHOE_TIP: f64 = 0.07;
/// A point this near to two plates lies on their seam. Plates are laid up to 0.02 apart.
pub(super) const SEAM: f64 = 0.03;
/// A foot has left its place once every heel and toe marker has moved this far. In public trials,
/// the foot moved at least 0.11 in the 0.1 s after a whole step, and at most 0.01 after half a step.
pub(super) const DEPARTED: f64 = 0.03;
/// A foot may be in its place before and after its load for this share of the load's duration, so
/// that the limit is short for a runner and long for a slow walker, ...
pub(super) const LAG_SHARE: f64 = 0.2;
/// ... but the limit is within these times.
pub(super) const LAG: RangeInclusive<f64> = 0.05..=0.25;
/// As a foot rolls off, even its stillest marker moves, but less than this. A belt takes it further.
pub(super) const MOST_ROLL: f64 = 0.17;
/// On a treadmill, a swinging foot seems still for less than this time, where it turns around.
pub(super) const TURNING_TIME: f64 = 0.1;
/// On average, a centre of pressure lies nearer than this to the lines between the foot's markers.
/// In public trials, most good steps had less than 0.045, and a wrongly placed plate had 0.083.
pub(super) const BESIDE_FOOT: f64 = 0.06;
/// No more of the impulse may act while the foot is out of reach or in the air.
pub(super) const ASTRAY_SHARE: f64 = 0.1;

// The lab

/// Plates whose surfaces are nearer than this in height lie in one floor. A stair is 0.15 high.
pub(super) const SAME_LEVEL: f64 = 0.05;
/// Markers seem this far below the floor where the origin was set on a raised wand or plate.
pub(super) const BELOW_FLOOR: f64 = 0.15;
/// The lowest marker of someone on the floor is no higher, even in a running stride.
pub(super) const ANKLE_HEIGHT: f64 = 0.2;
/// The least height of a body, or of a pair of legs: a child's.
pub(super) const BODY_HEIGHT: f64 = 0.45;
/// More than a sway, or than a foot's way on a treadmill.
pub(super) const TRAVEL: f64 = 0.9;
/// The markers of a frame span a finger at the least, and a sports hall at the most.
pub(super) const MARKER_SPANS: RangeInclusive<f64> = 0.01..=50.0;
/// A plate's diagonal lies between an animal's plate and a running track's.
pub(super) const PLATE_DIAGONALS: RangeInclusive<f64> = 0.05..=10.0;

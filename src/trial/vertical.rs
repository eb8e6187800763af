//! Which way is up. Plates lie flat, and a body stands along the vertical, above the floor.

use std::fmt;

use super::force_plate::plate_corners;
use super::length_unit;
use super::poses::{Pose, quantile};
use crate::data::Selection;
use crate::geometry::{Axis, cross, dot, sub, unit};
use crate::parameters::{Parameters, keys};
use crate::report::{error, finding};
use crate::{Diagnostic, Result};

/// How far below the floor a marker may seem to be, in metres.
const BELOW_FLOOR: f64 = 0.15;
/// How high the lowest marker of someone on the floor may be.
const ANKLE_HEIGHT: f64 = 0.2;
/// The least height of a body, or of a pair of legs.
const BODY_HEIGHT: f64 = 0.45;

/// The lab's upward axis and what shows it. It prints as `+Z is up, from the force plates`.
#[derive(Clone, Debug, PartialEq)]
pub struct Vertical {
    axis: Axis,
    evidence: &'static str,
    doubt: Option<Diagnostic>,
}

impl Vertical {
    /// The axis that points up.
    pub fn axis(&self) -> Axis {
        self.axis
    }

    /// A warning, if the evidence conflicts or is weak.
    pub fn doubt(&self) -> Option<&Diagnostic> {
        self.doubt.as_ref()
    }
}

impl fmt::Display for Vertical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is up, from {}", self.axis, self.evidence)
    }
}

/// How the markers look if `axis` is up.
#[derive(Clone, Copy)]
struct Posture {
    axis: Axis,
    is_above_floor: bool,
    touches_floor: bool,
    /// They spread further along it than along the other axes, and as far as a body does.
    is_upright: bool,
}

impl Posture {
    fn of(axis: Axis, poses: &[Pose], floor: f64) -> Self {
        let (along, is_negative) = axis.index_and_sign();
        let lowest = || {
            poses.iter().map(|pose| {
                let [least, greatest] = pose.range(along);
                let lowest = if is_negative { -greatest } else { least };
                lowest - floor
            })
        };
        let extent = |axis: usize| quantile(poses.iter().map(|pose| pose.extent(axis)), 0.5);
        let across = extent((along + 1) % 3).max(extent((along + 2) % 3));
        // The floor may be at the plates or at the origin.
        let is_above_floor = quantile(lowest(), 0.1) > -BELOW_FLOOR - floor.max(0.0);
        Self {
            axis,
            is_above_floor,
            touches_floor: is_above_floor && quantile(lowest(), 0.6) < ANKLE_HEIGHT,
            is_upright: extent(along) > BODY_HEIGHT.max(1.1 * across),
        }
    }

    fn stands(&self) -> bool {
        self.is_upright && self.touches_floor
    }

    fn score(&self) -> u8 {
        u8::from(self.is_above_floor)
            * (1 + 2 * u8::from(self.touches_floor) + 3 * u8::from(self.is_upright))
    }
}

pub(crate) fn vertical(parameters: &Parameters, file: Selection<'_>) -> Result<Vertical> {
    let length = length_unit(parameters).0;
    let poses = Pose::sample(file, length)?;
    let plate = plate_corners(parameters).into_iter().find_map(|[first, second, _, fourth]| {
        let normal = unit(cross(sub(first, fourth), sub(first, second)));
        let axis = Axis::ALL.into_iter().find(|axis| dot(axis.vector(), normal) > 0.9)?;
        Some((axis, dot(axis.vector(), first) * length.metres()))
    });
    let floor = |axis| plate.filter(|&(up, _)| up == axis).map_or(0.0, |(_, height)| height);
    let postures = Axis::ALL.map(|axis| Posture::of(axis, &poses, floor(axis)));
    let screen = parameters.string(keys::POINT_Y_SCREEN).parse().ok();
    let by_markers = from_markers(&postures, screen);

    let found = |axis, evidence, doubt| Ok(Vertical { axis, evidence, doubt });
    match (plate, by_markers) {
        (Some((axis, _)), _) if poses.is_empty() => found(axis, "the force plates", None),
        (Some((axis, _)), _) => Ok(checked_by_markers(axis, &postures)),
        (None, Some(vertical)) => Ok(vertical),
        (None, None) => match screen.filter(|_| poses.is_empty()) {
            Some(axis) => found(
                axis,
                keys::POINT_Y_SCREEN,
                Some(finding!(
                    VerticalDoubtful,
                    "the vertical is taken from a viewer's setting, and no marker or plate \
                     confirms it"
                )),
            ),
            None => Err(error!(
                NotFound,
                "neither force plates nor markers show which axis is the vertical"
            )),
        },
    }
}

fn checked_by_markers(axis: Axis, postures: &[Posture; 6]) -> Vertical {
    let own = postures[axis as usize];
    let rival = postures
        .iter()
        .filter(|other| other.axis != axis && other.is_upright && other.is_above_floor)
        .max_by_key(|other| other.score());
    match rival.filter(|rival| !own.is_above_floor || rival.stands() && !own.touches_floor) {
        Some(rival) => {
            let doubt = finding!(
                VerticalDoubtful,
                "by the force plates the vertical is {axis}, but the markers stand along {}, \
                 which is taken; forces and markers may not fit together",
                rival.axis
            );
            Vertical { axis: rival.axis, evidence: "the markers", doubt: Some(doubt) }
        }
        None if own.is_above_floor => {
            Vertical { axis, evidence: "the force plates and the markers", doubt: None }
        }
        None => {
            let doubt = finding!(
                VerticalDoubtful,
                "by the force plates the vertical is {axis}, which is taken, but the markers then \
                 lie below the floor"
            );
            Vertical { axis, evidence: "the force plates", doubt: Some(doubt) }
        }
    }
}

/// `screen` is POINT:Y_SCREEN, which is only a viewer's setting, and so only breaks a tie.
fn from_markers(postures: &[Posture; 6], screen: Option<Axis>) -> Option<Vertical> {
    let best = postures.iter().map(Posture::score).max().filter(|&best| best > 0)?;
    let tied: Vec<_> = postures.iter().filter(|posture| posture.score() == best).collect();
    let (posture, evidence) = match tied[..] {
        [only] => (only, "the markers"),
        _ => (
            *tied.iter().find(|posture| Some(posture.axis) == screen)?,
            "the markers and POINT:Y_SCREEN",
        ),
    };
    let is_sure =
        posture.stands() || Some(posture.axis) == screen || tied.len() == 1 && posture.is_upright;
    let doubt = finding!(
        VerticalDoubtful,
        "the markers suggest {} as the vertical, but show no standing body",
        posture.axis
    );
    Some(Vertical { axis: posture.axis, evidence, doubt: (!is_sure).then_some(doubt) })
}

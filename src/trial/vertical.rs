//! Which way is up. Plates lie flat, and a body stands along the vertical, above the floor.

use std::fmt;
use std::ops::RangeInclusive;

use super::force_plate::plate_corners;
use super::length_unit;
use super::poses::{Pose, quantile};
use super::thresholds::{ANKLE_HEIGHT, BELOW_FLOOR, BODY_HEIGHT, MARKER_SPANS, PLATE_DIAGONALS};
use super::units::plate_diagonal;
use crate::data::Selection;
use crate::geometry::{Axis, cross, dot, sub, unit};
use crate::parameters::{Parameters, keys};
use crate::report::{error, finding};
use crate::{Diagnostic, Result};

/// The lab's upward axis and what shows it. It prints as `+Z is up, from the force plates`.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let vertical = c3d.vertical()?;
/// assert_eq!((vertical.axis(), vertical.doubt()), (nom_c3d::Axis::Z, None));
/// # Ok::<(), nom_c3d::Error>(())
/// ```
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
        let along = axis.index();
        let is_negative = axis.is_negative();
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

/// The first plate that lies along an axis.
#[derive(Clone, Copy)]
struct Floor {
    axis: Axis,
    /// In metres.
    height: f64,
    /// The plates and the markers have sizes that one unit can give.
    suits_markers: bool,
}

impl Vertical {
    fn sure(axis: Axis, evidence: &'static str) -> Self {
        Self { axis, evidence, doubt: None }
    }

    fn doubtful(axis: Axis, evidence: &'static str, why: fmt::Arguments<'_>) -> Self {
        Self { axis, evidence, doubt: Some(finding!(VerticalDoubtful, "{why}")) }
    }
}

/// The factor that undoes a mix-up of metres and millimetres, if `size` shows one.
fn correction(size: f64, usual: RangeInclusive<f64>) -> f64 {
    if size > 0.0 && size < *usual.start() {
        1000.0
    } else if size > *usual.end() {
        0.001
    } else {
        1.0
    }
}

pub(crate) fn vertical(parameters: &Parameters, file: Selection<'_>) -> Result<Vertical> {
    let length = length_unit(parameters).0;
    let mut poses = Pose::sample(file, length)?;
    let marker_factor = correction(Pose::usual_span(&poses), MARKER_SPANS);
    for pose in &mut poses {
        pose.scale(marker_factor);
    }
    let diagonal = plate_diagonal(parameters).unwrap_or(0.0) * length.metres();
    let plate_factor = correction(diagonal, PLATE_DIAGONALS);
    let floor = plate_corners(parameters).into_iter().find_map(|[first, second, _, fourth]| {
        let normal = unit(cross(sub(first, fourth), sub(first, second)));
        let axis = Axis::ALL.into_iter().find(|axis| dot(axis.vector(), normal) > 0.9)?;
        let height = dot(axis.vector(), first) * length.metres() * plate_factor;
        Some(Floor { axis, height, suits_markers: plate_factor == marker_factor })
    });
    let height = |axis| floor.filter(|floor| floor.axis == axis).map_or(0.0, |floor| floor.height);
    let postures = Axis::ALL.map(|axis| Posture::of(axis, &poses, height(axis)));
    let screen = parameters.string(keys::POINT_Y_SCREEN).parse().ok();

    let found = match floor {
        Some(floor) if poses.is_empty() => Some(Vertical::sure(floor.axis, "the force plates")),
        Some(floor) => Some(checked_by_markers(floor, &postures)),
        None if poses.is_empty() => screen.map(|axis| {
            let why = format_args!(
                "the vertical is taken from a viewer's setting, and no marker or plate confirms it"
            );
            Vertical::doubtful(axis, keys::POINT_Y_SCREEN, why)
        }),
        None => from_markers(&postures, screen),
    };
    found.ok_or_else(|| {
        error!(NotFound, "neither force plates nor markers show which axis is the vertical")
    })
}

fn checked_by_markers(floor: Floor, postures: &[Posture; 6]) -> Vertical {
    let axis = floor.axis;
    let own = postures[axis as usize];
    let rivals = postures
        .iter()
        .filter(|other| other.axis != axis && other.is_upright && other.is_above_floor);
    let by_plates = format!("by the force plates the vertical is {axis}");
    match rivals.max_by_key(|other| other.score()) {
        Some(rival)
            if !own.is_above_floor
                || !floor.suits_markers
                || rival.stands() && !own.touches_floor =>
        {
            Vertical::doubtful(
                rival.axis,
                "the markers",
                format_args!(
                    "{by_plates}, but the markers stand along {}, which is taken; forces and markers may not fit together",
                    rival.axis
                ),
            )
        }
        Some(rival) if rival.stands() && is_usual(rival.axis) => Vertical::doubtful(
            axis,
            "the force plates",
            format_args!(
                "{by_plates}, which is taken, but the markers seem to stand along {}",
                rival.axis
            ),
        ),
        _ if own.is_above_floor => Vertical::sure(axis, "the force plates and the markers"),
        _ => Vertical::doubtful(
            axis,
            "the force plates",
            format_args!("{by_plates}, which is taken, but the markers then lie below the floor"),
        ),
    }
}

/// Along any other axis, a body more likely lies than stands.
fn is_usual(axis: Axis) -> bool {
    matches!(axis, Axis::Y | Axis::Z)
}

/// `screen` is POINT:Y_SCREEN, which is only a viewer's setting: it breaks a tie, or casts doubt.
fn from_markers(postures: &[Posture; 6], screen: Option<Axis>) -> Option<Vertical> {
    let best = postures.iter().map(Posture::score).max().filter(|&best| best > 0)?;
    let tied: Vec<_> = postures.iter().filter(|posture| posture.score() == best).collect();
    let [posture] = tied[..] else {
        let axis = screen.filter(|&axis| tied.iter().any(|posture| posture.axis == axis))?;
        return Some(Vertical::sure(axis, "the markers and POINT:Y_SCREEN"));
    };
    let axis = posture.axis;
    let why = match screen {
        Some(screen) if screen == axis => return Some(Vertical::sure(axis, "the markers")),
        Some(screen) => format!("POINT:Y_SCREEN says {screen}"),
        None if !posture.is_upright => "show no standing body".into(),
        None if !is_usual(axis) || axis == Axis::Y && postures[Axis::Z as usize].touches_floor => {
            "the body may also be lying".into()
        }
        None => return Some(Vertical::sure(axis, "the markers")),
    };
    Some(Vertical::doubtful(
        axis,
        "the markers",
        format_args!("the markers suggest {axis} as the vertical, but {why}"),
    ))
}

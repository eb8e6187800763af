//! Infers which axis of the lab points up. The C3D format does not record that.
//!
//! There are three sources of evidence. Force plates lie flat, so their normal is vertical. A
//! standing body is taller than it is wide, and is above the floor. `POINT:Y_SCREEN` names the axis
//! that a viewer should show as up, but is often wrong. Start reading at [`vertical`].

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

/// The lab's upward axis, with the evidence for it. It prints as `+Z is up, from the force plates`.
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

/// How the body that the markers outline would be placed if `axis` were up.
#[derive(Clone, Copy)]
struct Posture {
    axis: Axis,
    is_above_floor: bool,
    touches_floor: bool,
    /// The markers spread further along `axis` than along the other two, and at least as far as a
    /// body is tall.
    is_upright: bool,
}

impl Posture {
    /// `floor` is the floor's height along `axis`, in metres.
    fn of(axis: Axis, poses: &[Pose], floor: f64) -> Self {
        let along = axis.index();
        let is_negative = axis.is_negative();
        // The height above the floor of the lowest marker, in each pose.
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

    /// How plausible it is that this axis is up, from 0 to 6. Markers below the floor rule it out,
    /// and being upright counts for more than touching the floor.
    fn score(&self) -> u8 {
        if !self.is_above_floor {
            return 0;
        }
        1 + 2 * u8::from(self.touches_floor) + 3 * u8::from(self.is_upright)
    }
}

/// The floor, as given by the first force plate whose normal is close to an axis.
#[derive(Clone, Copy)]
struct Floor {
    axis: Axis,
    /// The plate's position along `axis`, in metres.
    height: f64,
    /// Whether the sizes of the plates and of the markers suggest that both are in the same unit.
    has_markers_unit: bool,
}

impl Vertical {
    fn sure(axis: Axis, evidence: &'static str) -> Self {
        Self { axis, evidence, doubt: None }
    }

    fn doubtful(axis: Axis, evidence: &'static str, why: &str) -> Self {
        Self { axis, evidence, doubt: Some(finding!(VerticalDoubtful, "{why}")) }
    }
}

/// 1000 or 0.001 if `size` is so far from the `usual` sizes that metres and millimetres must have
/// been confused, and otherwise 1.
fn unit_correction(size: f64, usual: RangeInclusive<f64>) -> f64 {
    if size > 0.0 && size < *usual.start() {
        1000.0
    } else if size > *usual.end() {
        0.001
    } else {
        1.0
    }
}

/// Takes the vertical from the force plates, checked against the markers. Without plates the
/// markers decide, and without either `POINT:Y_SCREEN` does.
pub(crate) fn vertical(parameters: &Parameters, file: Selection<'_>) -> Result<Vertical> {
    let length = length_unit(parameters).0;
    let mut poses = Pose::sample(file, length)?;
    let marker_factor = unit_correction(Pose::usual_span(&poses), MARKER_SPANS);
    for pose in &mut poses {
        pose.scale(marker_factor);
    }
    let diagonal = plate_diagonal(parameters).unwrap_or(0.0) * length.metres();
    let plate_factor = unit_correction(diagonal, PLATE_DIAGONALS);
    let floor = plate_corners(parameters).into_iter().find_map(|[first, second, _, fourth]| {
        let normal = unit(cross(sub(first, fourth), sub(first, second)));
        let axis = Axis::ALL.into_iter().find(|axis| dot(axis.vector(), normal) > 0.9)?;
        let height = dot(axis.vector(), first) * length.metres() * plate_factor;
        Some(Floor { axis, height, has_markers_unit: plate_factor == marker_factor })
    });
    let height = |axis| floor.filter(|floor| floor.axis == axis).map_or(0.0, |floor| floor.height);
    let postures = Axis::ALL.map(|axis| Posture::of(axis, &poses, height(axis)));
    let screen = parameters.string(keys::POINT_Y_SCREEN).parse().ok();

    let found = match floor {
        Some(floor) if poses.is_empty() => Some(Vertical::sure(floor.axis, "the force plates")),
        Some(floor) => Some(checked_by_markers(floor, &postures)),
        None if poses.is_empty() => screen.map(|axis| {
            let why =
                "the vertical is taken from a viewer's setting, and no marker or plate confirms it";
            Vertical::doubtful(axis, keys::POINT_Y_SCREEN, why)
        }),
        None => from_markers(&postures, screen),
    };
    found.ok_or_else(|| {
        error!(NotFound, "neither force plates nor markers show which axis is the vertical")
    })
}

/// Compares the axis that the plates give with its strongest rival: another axis along which the
/// markers would be upright and above the floor.
fn checked_by_markers(floor: Floor, postures: &[Posture; 6]) -> Vertical {
    let axis = floor.axis;
    let on_plates = postures[axis as usize];
    let rivals = postures
        .iter()
        .filter(|other| other.axis != axis && other.is_upright && other.is_above_floor);
    let by_plates = format!("by the force plates the vertical is {axis}");
    if let Some(rival) = rivals.max_by_key(|other| other.score()) {
        let rival_wins = !on_plates.is_above_floor
            || !floor.has_markers_unit
            || rival.stands() && !on_plates.touches_floor;
        if rival_wins {
            let why = format!(
                "{by_plates}, but the markers stand along {}, which is used; forces and markers \
                 may not fit together",
                rival.axis
            );
            return Vertical::doubtful(rival.axis, "the markers", &why);
        }
        if rival.stands() && is_usual(rival.axis) {
            let why = format!(
                "{by_plates}, which is used, but the markers seem to stand along {}",
                rival.axis
            );
            return Vertical::doubtful(axis, "the force plates", &why);
        }
    }
    if on_plates.is_above_floor {
        return Vertical::sure(axis, "the force plates and the markers");
    }
    let why = format!("{by_plates}, which is used, but the markers then lie below the floor");
    Vertical::doubtful(axis, "the force plates", &why)
}

/// Nearly all labs have +Y or +Z up. A body that extends along another axis is more likely lying
/// than standing.
fn is_usual(axis: Axis) -> bool {
    matches!(axis, Axis::Y | Axis::Z)
}

/// The axis whose posture scores best. `screen` is `POINT:Y_SCREEN`. That is only a viewer's
/// setting, so it can break a tie or raise a doubt, but cannot overrule the markers.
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
    let why = format!("the markers suggest {axis} as the vertical, but {why}");
    Some(Vertical::doubtful(axis, "the markers", &why))
}

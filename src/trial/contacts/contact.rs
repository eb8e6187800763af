//! One contact of a foot with a plate.

use std::fmt;
use std::ops::Range;

use super::unchecked::Unchecked;
use crate::geometry::Vector;
use crate::trial::Side;

/// The foot that a [`Contact`] belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Foot {
    /// The left foot.
    Left,
    /// The right foot.
    Right,
    /// Both feet were on the plate, so neither foot's own load is known.
    Both,
    /// No foot marker was near.
    Unknown,
}

impl Foot {
    pub(crate) fn side(self) -> Option<Side> {
        match self {
            Self::Left => Some(Side::Left),
            Self::Right => Some(Side::Right),
            Self::Both | Self::Unknown => None,
        }
    }
}

/// A period in which a force plate is loaded without a break.
///
/// It prints as `plate 1, 0.704 to 1.298 s: right foot, clean`.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// for step in nom_c3d::export::OpenSim::new(&c3d, nom_c3d::Axis::Z).contacts()? {
///     assert_eq!((step.foot(), step.is_clean()), (nom_c3d::trial::Foot::Right, Some(true)));
/// }
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Contact {
    pub(super) plate: usize,
    pub(super) times: Range<f64>,
    pub(super) foot: Foot,
    /// The indexes of its analog samples.
    pub(crate) samples: Range<usize>,
    /// The first centre of pressure at which the force was well above the plate's noise.
    pub(crate) first_point: Vector,
    /// Where the heel and the foremost toe marker stood, seen from above.
    pub(crate) heel_and_toe: Option<[Vector; 2]>,
    /// Why no verdict could be given; `None` if there was enough evidence.
    pub(super) unchecked: Option<Unchecked>,
    pub(super) off_plate: Option<Range<f64>>,
    pub(super) second_foot: Option<Range<f64>>,
    /// The mean distance in metres from the centre of pressure to the foot. It is set only if the
    /// centre of pressure was not under the foot.
    pub(super) pressure_beside: Option<f64>,
}

impl Contact {
    /// The plate's number, from 1.
    pub fn plate(&self) -> usize {
        self.plate
    }

    /// The start and the end in seconds.
    pub fn times(&self) -> Range<f64> {
        self.times.clone()
    }

    /// The foot whose markers are nearest the centre of pressure.
    pub fn foot(&self) -> Foot {
        self.foot
    }

    /// `Some(true)` if the markers and the plate agree: the foot lay on the plates and the other
    /// foot did not, the load started when the foot landed and ended when it lifted, and the centre
    /// of pressure stayed under the foot. `Some(false)` if they show that the load is wrong. `None`
    /// if they do not settle it, as on a treadmill or without heels and toes.
    pub fn is_clean(&self) -> Option<bool> {
        let is_flawed = self.foot == Foot::Both
            || self.off_plate.is_some()
            || self.second_foot.is_some()
            || self.pressure_beside.is_some();
        (is_flawed || self.unchecked.is_none()).then_some(!is_flawed)
    }

    /// Why a foot's contact is `not checked`, such as "a heel or toe marker has a gap". The text is
    /// for people to read, and its wording may change.
    pub fn why_not_checked(&self) -> Option<&'static str> {
        let is_not_checked = self.is_clean().is_none() && self.foot != Foot::Unknown;
        self.unchecked.filter(|_| is_not_checked).map(Unchecked::reason)
    }

    /// The period, in seconds, in which part of the foot was beside the plates, so that the
    /// measured load is too small. If a heel or toe marker was at rest on the floor beside the
    /// plates, it is the period of that rest. Otherwise it is the whole contact.
    pub fn off_plate(&self) -> Option<Range<f64>> {
        self.off_plate.clone()
    }

    /// The period, in seconds, in which the other foot also stood on the plate, so that the
    /// measured load is too large.
    pub fn second_foot(&self) -> Option<Range<f64>> {
        self.second_foot.clone()
    }
}

impl fmt::Display for Contact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let foot = match self.foot {
            Foot::Left => "left foot",
            Foot::Right => "right foot",
            Foot::Both => "both feet",
            Foot::Unknown => "no foot near",
        };
        let Range { start, end } = self.times;
        write!(f, "plate {}, {start:.3} to {end:.3} s: {foot}", self.plate)?;
        if self.off_plate.is_some() {
            f.write_str(", partly off the plate")?;
        }
        if self.second_foot.is_some() {
            f.write_str(", with the other foot on the plate")?;
        }
        if self.pressure_beside.is_some() {
            f.write_str(", with the centre of pressure beside the foot")?;
        }
        match self.is_clean() {
            Some(true) => f.write_str(", clean"),
            None if self.foot != Foot::Unknown => f.write_str(", not checked"),
            _ => Ok(()),
        }
    }
}

//! What a plate measures in one sample.

use crate::geometry::Vector;

/// The ground's action on the subject in one analog sample, in lab axes and in the units of
/// [`ForcePlate::length_unit`](super::ForcePlate::length_unit).
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let reactions = c3d.force_plates().remove(0)?.read(c3d.select())?;
/// assert!(reactions[0].centre_of_pressure().is_none()); // nobody is on it yet
/// assert!(reactions[500].force()[2] > 500.0);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reaction {
    pub(super) force: Vector,
    pub(super) moment: Vector,
    /// The centre of pressure and the free moment.
    pub(super) contact: Option<(Vector, Vector)>,
}

impl Reaction {
    /// The ground reaction force.
    pub fn force(&self) -> [f64; 3] {
        self.force
    }

    /// The moment about the centre of the plate's surface.
    pub fn moment(&self) -> [f64; 3] {
        self.moment
    }

    /// The point of the surface at which the force acts; `None` below the plate's threshold.
    pub fn centre_of_pressure(&self) -> Option<[f64; 3]> {
        self.contact.map(|(centre, _)| centre)
    }

    /// The moment about the plate's normal at the centre of pressure; `None` below the plate's
    /// threshold.
    pub fn free_moment(&self) -> Option<[f64; 3]> {
        self.contact.map(|(_, moment)| moment)
    }
}

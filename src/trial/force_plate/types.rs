//! How each type of plate turns its channels into a load. A new type is a row in `TYPES` and the
//! function that it names.

use std::sync::Arc;

use super::parameters::{Calibrations, PerPlate};
use crate::geometry::{Vector, add, cross, scaled};
use crate::parameters::Parameters;
use crate::report::{error, finding};
use crate::{Diagnostic, Result};

const TYPES: &[PlateType] = &[
    PlateType { number: 1, channels: 6, sensor: force_and_centre_of_pressure },
    PlateType { number: 2, channels: 6, sensor: force_and_moment },
    PlateType { number: 3, channels: 8, sensor: four_corner_sensors },
    PlateType { number: 4, channels: 6, sensor: calibrated_force_and_moment },
];

pub(super) const MOST_CHANNELS: usize = 8;
const ORIGIN: &str = "FORCE_PLATFORM:ORIGIN";

pub(super) struct PlateType {
    number: i32,
    pub(super) channels: usize,
    pub(super) sensor: fn(&mut Setup<'_>) -> Result<Sensor>,
}

pub(super) fn find(number: i32) -> Option<&'static PlateType> {
    TYPES.iter().find(|kind| kind.number == number)
}

/// The plate whose sensor is being set up.
pub(super) struct Setup<'a> {
    pub(super) parameters: &'a Parameters,
    pub(super) index: usize,
    pub(super) diagnostics: Vec<Diagnostic>,
    /// Kistler's correction of the centre of pressure.
    pub(super) polynomial: Option<[f64; 12]>,
    /// The channels that hold a position, not a load, so that no baseline or sign applies to them.
    pub(super) positions: &'static [usize],
}

/// From a plate's channels to the force, and the moment about the centre of its surface, both in
/// the plate's axes.
pub(super) type Sensor = Arc<dyn Fn([f64; MOST_CHANNELS]) -> (Vector, Vector) + Send + Sync>;

/// Type 1: Fx, Fy, Fz, Px, Py and the free moment.
fn force_and_centre_of_pressure(setup: &mut Setup<'_>) -> Result<Sensor> {
    setup.positions = &[3, 4];
    Ok(Arc::new(|[fx, fy, fz, px, py, free, ..]| {
        ([fx, fy, fz], add(cross([px, py, 0.0], [fx, fy, fz]), [0.0, 0.0, free]))
    }))
}

/// Type 2: Fx, Fy, Fz, and Mx, My, Mz about the sensors' origin.
fn force_and_moment(setup: &mut Setup<'_>) -> Result<Sensor> {
    let mut to_surface = setup.origin()?;
    if to_surface[2] > 0.0 {
        // Old AMTI sheets give the vector from the surface to the sensors, and labs copied it.
        to_surface = scaled(to_surface, -1.0);
        setup.note_origin("the whole vector is reversed");
    }
    Ok(Arc::new(move |[fx, fy, fz, mx, my, mz, ..]| {
        ([fx, fy, fz], add([mx, my, mz], cross([fx, fy, fz], to_surface)))
    }))
}

/// Type 3 (Kistler): Fx12, Fx34, Fy14, Fy23, and Fz at each of four sensors.
fn four_corner_sensors(setup: &mut Setup<'_>) -> Result<Sensor> {
    let stored = setup.origin()?;
    // The first two are distances. Reversing them with the depth would mirror the centre of pressure.
    let [mut a, mut b, depth] = stored.map(f64::abs);
    if stored[2] > 0.0 || stored[0] < 0.0 || stored[1] < 0.0 {
        setup.note_origin("the sensor distances are taken as positive and the depth as negative");
    }
    if a == 0.0 || b == 0.0 {
        (a, b) = (f64::NAN, f64::NAN);
        let finding = finding!(
            PlateUnusable,
            "plate {} has no sensor distances, so only its force is known",
            setup.index + 1
        );
        setup.diagnostics.push(finding.at(ORIGIN));
    }
    if let Some(parameter) = setup.parameters.find("FORCE_PLATFORM:FPCOPPOLY") {
        setup.polynomial = parameter.read::<PerPlate<12>>()?.of(setup.index);
    }
    Ok(Arc::new(move |[x12, x34, y14, y23, z1, z2, z3, z4]| {
        let force = [x12 + x34, y14 + y23, z1 + z2 + z3 + z4];
        let moment =
            [b * (z1 + z2 - z3 - z4), a * (z2 + z3 - z1 - z4), b * (x34 - x12) + a * (y14 - y23)];
        (force, add(moment, cross(force, [0.0, 0.0, -depth])))
    }))
}

/// Type 4: as type 2, after CAL_MATRIX.
fn calibrated_force_and_moment(setup: &mut Setup<'_>) -> Result<Sensor> {
    const KEY: &str = "FORCE_PLATFORM:CAL_MATRIX";
    let is_usable = |matrix: &[[f64; 6]; 6]| {
        let cells = matrix.as_flattened();
        cells.iter().all(|cell| cell.is_finite()) && cells.iter().any(|&cell| cell != 0.0)
    };
    let matrix = setup.parameters.get::<Calibrations>(KEY)?.of(setup.index).filter(is_usable);
    let matrix = matrix.ok_or_else(|| error!(Damaged, "has no 6x6 matrix for it").at(KEY))?;
    let calibrated = force_and_moment(setup)?;
    Ok(Arc::new(move |volts| {
        let row = |row: &[f64; 6]| row.iter().zip(volts).map(|(cell, volts)| cell * volts).sum();
        calibrated(std::array::from_fn(|channel| matrix.get(channel).map_or(0.0, row)))
    }))
}

impl Setup<'_> {
    fn origin(&self) -> Result<Vector> {
        let origin = self.parameters.get::<PerPlate<3>>(ORIGIN)?.of(self.index);
        origin
            .filter(|origin| origin.iter().all(|number| number.is_finite()))
            .ok_or_else(|| error!(Damaged, "has no three numbers for it").at(ORIGIN))
    }

    fn note_origin(&mut self, correction: &str) {
        let finding = finding!(
            PlateOrigin,
            "plate {}'s origin has the wrong sign; {correction}",
            self.index + 1
        );
        self.diagnostics.push(finding.at(ORIGIN));
    }
}

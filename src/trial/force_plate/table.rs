//! The built-in types of plate. To add a type, add a row to `TYPES`, and a formula if none here
//! fits. A formula takes the signals and `ORIGIN`, and returns the force and the moment about the
//! centre of the surface, in the plate's axes.

use crate::geometry::{Vector, add, cross};
use crate::parameters::Parameters;
use crate::parameters::plate_type::{Origin, PlateType};

const TYPES: &[PlateType] = &[
    PlateType {
        positions: &[3, 4],
        lengths: Some(&[3, 4, 5]),
        is_built_in: true,
        ..PlateType::new(1, 6, force_and_centre_of_pressure)
    },
    six_components(2, 6),
    corner_sensors(3, 8, paired_shear),
    six_components(4, 6).calibrated(6),
    six_components(5, 8).calibrated(6),
    corner_sensors(6, 12, separate_shear).calibrated(12),
    corner_sensors(7, 8, paired_shear).calibrated(8),
];

impl PlateType {
    /// Every built-in type.
    pub fn all() -> &'static [Self] {
        TYPES
    }

    /// The types that the user declared, followed by the built-in ones.
    pub(super) fn of(parameters: &Parameters) -> impl Iterator<Item = &Self> {
        parameters.declared_plate_types().iter().chain(TYPES)
    }

    pub(super) fn find(parameters: &Parameters, number: i32) -> Option<Self> {
        Self::of(parameters).find(|kind| kind.number == number).copied()
    }
}

const fn six_components(number: i32, channels: usize) -> PlateType {
    PlateType {
        origin: Origin::ToSurface,
        lengths: Some(&[3, 4, 5]),
        is_built_in: true,
        ..PlateType::new(number, channels, force_and_moment)
    }
}

const fn corner_sensors(
    number: i32,
    channels: usize,
    formula: fn(&[f64], Vector) -> [Vector; 2],
) -> PlateType {
    PlateType {
        origin: Origin::Distances,
        lengths: Some(&[]),
        is_built_in: true,
        ..PlateType::new(number, channels, formula)
    }
}

fn first<const N: usize>(signals: &[f64]) -> [f64; N] {
    std::array::from_fn(|index| signals[index])
}

/// Fx, Fy, Fz, Px, Py and the free moment.
fn force_and_centre_of_pressure(signals: &[f64], _: Vector) -> [Vector; 2] {
    let [fx, fy, fz, px, py, free] = first(signals);
    [[fx, fy, fz], add(cross([px, py, 0.0], [fx, fy, fz]), [0.0, 0.0, free])]
}

/// Fx, Fy, Fz, and Mx, My, Mz about the sensors' origin.
fn force_and_moment(signals: &[f64], to_surface: Vector) -> [Vector; 2] {
    let [fx, fy, fz, mx, my, mz] = first(signals);
    [[fx, fy, fz], add([mx, my, mz], cross([fx, fy, fz], to_surface))]
}

/// Kistler's Fx12, Fx34, Fy14, Fy23, and Fz at each of four sensors.
fn paired_shear(signals: &[f64], [a, b, depth]: Vector) -> [Vector; 2] {
    let [x12, x34, y14, y23, z1, z2, z3, z4] = first(signals);
    let force = [x12 + x34, y14 + y23, z1 + z2 + z3 + z4];
    let moment =
        [b * (z1 + z2 - z3 - z4), a * (z2 + z3 - z1 - z4), b * (x34 - x12) + a * (y14 - y23)];
    [force, add(moment, cross(force, [0.0, 0.0, -depth]))]
}

/// Fx, Fy and Fz at each of four sensors.
fn separate_shear(signals: &[f64], origin: Vector) -> [Vector; 2] {
    let [x1, y1, z1, x2, y2, z2, x3, y3, z3, x4, y4, z4] = first(signals);
    paired_shear(&[x1 + x2, x3 + x4, y1 + y4, y2 + y3, z1, z2, z3, z4], origin)
}

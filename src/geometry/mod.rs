//! Units of length, the lab's axes, and vectors.

mod axis;
mod length_unit;
mod turn;
mod vector;

pub use axis::Axis;
pub use length_unit::LengthUnit;
pub(crate) use turn::Turn;
pub(crate) use vector::{Vector, add, cross, dot, horizontal, length, scaled, sub, unit};

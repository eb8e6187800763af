//! Geometry that does not depend on the C3D format.
//!
//! `axis.rs` has the six directions along the lab's axes; read it first. `turn.rs` rotates the lab
//! so that another axis points up or forward. `length_unit.rs` has the units of length, and
//! `vector.rs` has arithmetic on 3D vectors.

mod axis;
mod length_unit;
mod turn;
mod vector;

pub use axis::Axis;
pub use length_unit::LengthUnit;
pub(crate) use turn::Turn;
pub(crate) use vector::{Vector, add, cross, dot, horizontal, length, scaled, sub, unit};

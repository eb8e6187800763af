//! Writing a file's data for other programs: CSV, NPY, OpenSim's TRC and MOT, and MAT-files.

mod columns;
#[cfg(feature = "csv")]
mod csv;
mod digits;
mod forces;
#[cfg(feature = "mat")]
mod mat;
mod names;
mod npy;
mod opensim;
mod options;
mod plate_options;
#[cfg(feature = "plot")]
mod plot;
mod rows;
mod space;
mod steps;
mod table;
mod trc_mot;
mod write;

pub use opensim::{OpenSim, OpenSimFiles};
pub use options::{Content, Export, Format};
#[cfg(feature = "plot")]
pub use plot::Plot;

pub use crate::geometry::Axis;

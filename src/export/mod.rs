//! Writes a file's data for other programs: CSV, NPY, OpenSim's TRC and MOT, and MAT-files. Start
//! with [`Export`], or with [`OpenSim`] for all the files that OpenSim needs.

// Read `write.rs` first: it picks a writer for the options in `options.rs`. `table.rs` presents any
// content as rows of numbers, with the columns from `columns.rs` or `forces.rs`. `csv.rs`, `npy.rs`
// and `trc_mot.rs` write those rows. A MAT-file, the OpenSim files and the plot are not single
// tables, so each has its own folder.

mod columns;
mod contact_options;
#[cfg(feature = "csv")]
mod csv;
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
mod table;
mod text_rows;
mod trc_mot;
mod write;

pub use opensim::{OpenSim, OpenSimFiles};
pub use options::{Content, Export, Format};
#[cfg(feature = "plot")]
pub use plot::Plot;

pub use crate::geometry::Axis;

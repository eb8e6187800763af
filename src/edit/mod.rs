//! What changes a trial. Each operation is a method of [`C3d`](crate::C3d).

mod channels;
mod convert;
mod crop;
mod labels;
mod points;

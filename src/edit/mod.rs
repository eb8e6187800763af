//! What changes a trial. Each operation is a method of [`C3d`](crate::C3d).

mod anonymise;
mod apply;
mod channels;
mod convert;
mod crop;
mod encode;
mod events;
mod labels;
mod merge;
mod overwrite;
mod points;
mod transform;

pub use anonymise::{Anonymised, Anonymiser, Kept};
pub use transform::Transform;

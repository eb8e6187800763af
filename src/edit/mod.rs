//! What changes a trial. Each operation is a method of [`C3d`](crate::C3d).

mod encode;
mod labels;

// In the order in which the page of `C3d` shows their methods.
mod apply;

mod events;

mod overwrite;

mod points;

mod channels;

mod crop;

mod convert;

mod transform;

mod merge;

mod anonymise;

pub use anonymise::{Anonymised, Anonymiser, Kept, RenamedPath};
pub use transform::Transform;

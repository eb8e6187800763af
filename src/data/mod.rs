//! Points, analog channels and rotations.
//!
//! [`C3d::read`](crate::C3d::read) gives all [`Samples`] at once, [`C3d::stream`](crate::C3d::stream)
//! a block or a frame at a time, and [`C3d::select`](crate::C3d::select) a part of them either way.

mod analog;
mod calibration;
pub(crate) mod codec;
mod decode;
mod disagreement;
mod info;
mod layout;
mod pick;
mod points;
mod reader;
mod resolve;
mod rotations;
mod samples;
mod selection;
mod span;
mod stream;
#[cfg(feature = "ndarray")]
mod views;
pub(crate) mod witness;

pub use analog::Analog;
pub use info::{ChannelInfo, PointInfo, PointKind};
pub use layout::{Layout, Storage};
pub use pick::Pick;
pub use points::Points;
pub use rotations::Rotations;
pub use samples::{Frame, Samples};
pub use selection::Selection;
pub use stream::Stream;

pub(crate) use calibration::Calibration;
pub(crate) use disagreement::disagreements;
pub(crate) use info::rotation_labels;
pub(crate) use layout::ROTATION_FLOATS;
pub(crate) use reader::threads_for;
pub(crate) use resolve::{Extent, Placement, block_offset, resolve};
pub(crate) use span::{Body, Span};

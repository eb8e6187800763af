//! Points, analog channels and rotations.
//!
//! [`C3d::read`](crate::C3d::read) gives all [`Samples`] at once,
//! [`C3d::stream`](crate::C3d::stream) a block or a frame at a time, and
//! [`C3d::select`](crate::C3d::select) a part of them either way.

mod analog;
mod calibration;
pub(crate) mod codec;
mod decode;
mod info;
mod layout;
mod lazy_list;
mod points;
mod reader;
mod rotations;
mod samples;
mod selection;
mod span;
mod stream;
#[cfg(feature = "ndarray")]
mod views;

pub use analog::Analog;
pub(crate) use calibration::Calibration;
pub use info::{ChannelInfo, PointInfo, PointKind};
pub(crate) use info::{rotation_labels, unmatched_kinds};
pub use layout::{Layout, Storage};
pub(crate) use layout::{Placement, ROTATION_FLOATS, block_offset, disagreements, resolve, stated};
pub use points::Points;
pub(crate) use points::{outputs_not_converted, zero_positions};
pub(crate) use reader::threads_for;
pub use rotations::Rotations;
pub use samples::{Frame, Samples};
pub use selection::Selection;
pub(crate) use span::{Body, Span};
pub use stream::Stream;

pub use crate::parameters::pick::Pick;

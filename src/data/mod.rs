//! Points, analog channels and rotations.
//!
//! [`C3d::read`](crate::C3d::read) reads all [`Samples`] at once, and
//! [`C3d::stream`](crate::C3d::stream) reads them a block or a frame at a time.
//! [`C3d::select`](crate::C3d::select) narrows either kind of read to some frames and columns. A
//! *column* is a point, an analog channel, or a body segment that has rotations.

// Read `selection.rs` first. It turns a request into a `Reader` (`reader.rs`), which takes blocks
// of stored frames from a `Span` (`span.rs`) and runs the loops of `decode.rs` on them. `codec.rs`
// explains how one sample is stored, and `layout/` works out how many of each kind a file holds.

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
pub(crate) use layout::{
    BLOCK_BYTES, Placement, ROTATION_FLOATS, block_offset, disagreements, resolve, stated,
};
pub use layout::{Layout, Storage};
pub use points::Points;
pub(crate) use points::{outputs_not_converted, zero_positions};
pub(crate) use reader::threads_for;
pub use rotations::Rotations;
pub use samples::{Frame, Samples};
pub use selection::Selection;
pub(crate) use span::{Body, Span};
pub use stream::Stream;

pub use crate::parameters::pick::Pick;

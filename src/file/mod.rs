//! Whole files: opening, saving, converting, building and reshaping them.

mod arrays;
mod atomic;
mod build;
mod c3d;
mod columns;
mod convert;
mod crop;
mod describe_new;
mod explain;
mod frame_writer;
mod head;
mod input;
mod open;
mod quantise;
mod required;
mod reshape_channels;
mod reshape_points;
mod save;
mod sniff;
mod survey;
mod transcode;
mod upkeep;
mod write_behind;

pub use arrays::Arrays;
pub use build::Builder;
pub use c3d::C3d;
pub use explain::Explanation;
pub use frame_writer::FrameWriter;
pub use quantise::Rounding;

pub(crate) use atomic::write_atomically;

//! New files, from arrays.

mod arrays;
mod builder;
mod frame_writer;
mod new_parameters;
mod plates;
mod timing;

pub use arrays::Arrays;
pub(crate) use arrays::Precision;
pub use builder::Builder;
pub use frame_writer::FrameWriter;

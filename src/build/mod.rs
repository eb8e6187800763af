//! New files, from arrays.

mod arrays;
mod builder;
mod frame_writer;
mod new_parameters;

pub use arrays::Arrays;
pub use builder::Builder;
pub use frame_writer::FrameWriter;

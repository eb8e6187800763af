//! Making a new file from arrays.
//!
//! Read `builder.rs` first, for the settings, and then `assemble.rs`, which uses them.
//! `new_parameters.rs` and `plates.rs` write the parameters, `timing.rs` numbers the frames, and
//! `arrays.rs` encodes the samples. `frame_writer.rs` does the same for frames that arrive a few at
//! a time.

mod arrays;
mod assemble;
mod builder;
mod frame_writer;
mod new_parameters;
mod plates;
mod timing;

pub use arrays::Arrays;
pub(crate) use arrays::Precision;
pub use builder::Builder;
pub use frame_writer::FrameWriter;

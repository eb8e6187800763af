//! Saving a file.
//!
//! Read `save.rs` first: it writes the parts of a C3D file in order. `atomic.rs` replaces the
//! target completely or not at all, and the exports use it too. The other files support
//! `atomic.rs`.

mod atomic;
mod permissions;
mod save;
mod target;
mod write_behind;

pub(crate) use atomic::write_atomically;
#[cfg(feature = "import")]
pub(crate) use permissions::{is_unsupported, make_private};
pub(crate) use target::{folder_of, target_of};

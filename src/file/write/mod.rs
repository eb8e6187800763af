//! Saving: the parts of a file in order, to a target that is replaced whole or not at all.

pub(crate) mod atomic;
mod permissions;
mod save;
mod write_behind;

pub(crate) use atomic::write_atomically;
#[cfg(feature = "import")]
pub(crate) use permissions::{is_unsupported, make_private};

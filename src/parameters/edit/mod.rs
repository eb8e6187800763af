//! Editing parameters. This folder checks the locks and chooses each value's stored type and shape.
//! The grammar crate then splices the changed records into the section.
//!
//! Read `editor.rs` first, which has the public methods. A new value goes through `locks.rs`,
//! `encode.rs` and `store.rs`. `link.rs` connects an editor to its file, `lists.rs` edits the lists
//! that describe points and channels, and `apply.rs` stores a whole set of settings.

mod apply;
mod editor;
mod encode;
mod fit;
mod item;
mod link;
mod lists;
mod locks;
mod misspelling;
mod rates;
mod store;
mod update;

pub use editor::Editor;
#[cfg(feature = "toml")]
pub(super) use encode::Target;
pub(crate) use link::{DataLink, Interpreter, Metadata};
pub(crate) use rates::multiple_of_rate;

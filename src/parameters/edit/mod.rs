//! Changing parameters: the locks, and the choice of the stored type and shape. The grammar then
//! splices the records. Read `editor.rs` first.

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
pub(crate) use lists::Item;
pub(crate) use rates::multiple_of_rate;

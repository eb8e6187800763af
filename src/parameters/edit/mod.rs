//! Changing parameters: the locks, the choice of stored form, and the splicing of records.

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
mod rebuild;
mod splice;
mod store;
mod update;

pub use editor::Editor;
#[cfg(feature = "toml")]
pub(super) use encode::Target;
pub(crate) use link::{DataLink, Described, Trial};
pub(crate) use lists::Item;
pub(crate) use locks::DataShape;
pub(crate) use rates::multiple_of_rate;
pub(crate) use splice::Splice;

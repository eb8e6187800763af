//! Changing parameters: the locks, the choice of stored form, and the splicing of records.

mod apply;
mod editor;
mod effects;
mod encode;
mod item;
mod lists;
mod locks;
mod rates;
mod rebuild;
mod splice;
mod store;
mod update;

pub(crate) use editor::DataLink;
pub use editor::Editor;
#[cfg(feature = "toml")]
pub(super) use encode::Target;
pub(crate) use lists::Item;
pub(crate) use locks::DataShape;
pub(crate) use rates::multiple_of_rate;
pub(crate) use splice::Splice;

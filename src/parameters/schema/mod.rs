//! What is known of each parameter.

mod known;

pub use known::Known;
pub(crate) use known::{GROUPS, Guard, Items, Need, Shape};

//! Finding, reading and editing parameters.
//!
//! A parameter is named by a key, `GROUP:NAME`. Letter case and punctuation are ignored, unless the
//! file has two names that differ in nothing else. `#5:NAME` means the parameter `NAME` in the
//! group with ID 5; this form also finds parameters whose group record is missing.
//!
//! One record holds at most 255 items, so a longer list such as `POINT:LABELS` goes on in
//! `LABELS2`, `LABELS3` and so on. These docs call those records its *continuations*.
//!
//! ```
//! use nom_c3d::Processor;
//! use nom_c3d::parameters::Parameters;
//!
//! let mut parameters = Parameters::new(Processor::Intel);
//! parameters.edit().set("subject:mass", 71.5)?;
//! assert_eq!(parameters.get::<f64>("SUBJECT:MASS")?, 71.5);
//!
//! let error = parameters.get::<u8>("SUBJECT:MASS").unwrap_err();
//! assert!(error.to_string().contains("71.5"));
//! # Ok::<(), nom_c3d::Error>(())
//! ```

// Read `lookup.rs` first, which defines `Parameters`, and then `parameter.rs`. `convert/` and
// `serde/` turn values into Rust types and back, `edit/` changes records, and `schema/` lists the
// standard parameters. `settings.rs` and `toml/` carry values from one file to another.

mod arrangement;
mod convert;
mod damage;
mod data;
mod edit;
mod group;
mod index;
mod list_items;
mod lookup;
mod parameter;
pub(crate) mod pick;
mod schema;
#[cfg(feature = "serde")]
mod serde;
mod settings;
#[cfg(feature = "toml")]
mod toml;

pub(crate) use arrangement::{Arrangement, match_labels};
pub use convert::{Array, Element, FromParameter, ToParameter};
pub use data::Data;
pub use edit::Editor;
pub(crate) use edit::{DataLink, Interpreter, Metadata, multiple_of_rate};
pub use group::Group;
pub(crate) use list_items::Item;
pub use lookup::Parameters;
pub(crate) use lookup::TrialShape;
pub use parameter::Parameter;
pub(crate) use pick::Pick;
pub use schema::Known;
pub(crate) use schema::{Items, Need, Shape, keys, plate_type};
pub use settings::Settings;
#[cfg(feature = "toml")]
pub(crate) use toml::MOST_TOML_BYTES;

//! The manual. Start with the [`tutorial`] for the library, or with [`commands`] for `c3dtool`.
//!
//! The examples use the sample `tests/sample/walk.c3d`, and run as tests.

// A page links to another as `[Reading]`, and ends with `[Reading]: reading.md`. That target works in
// the repository but not in rustdoc, so each page is preceded by rustdoc's own targets. In Markdown,
// the first definition of a link wins.

#[doc = include_str!("rustdoc-links.md")]
#[doc = include_str!("tutorial.md")]
pub mod tutorial {}

#[doc = include_str!("rustdoc-links.md")]
#[doc = include_str!("commands.md")]
pub mod commands {}

#[doc = include_str!("rustdoc-links.md")]
#[doc = include_str!("recipes.md")]
pub mod recipes {}

#[doc = include_str!("rustdoc-links.md")]
#[doc = include_str!("python.md")]
pub mod python {}

#[doc = include_str!("rustdoc-links.md")]
#[doc = include_str!("matlab.md")]
pub mod matlab {}

#[doc = include_str!("rustdoc-links.md")]
#[doc = include_str!("reading.md")]
pub mod reading {}

#[doc = include_str!("rustdoc-links.md")]
#[doc = include_str!("writing.md")]
pub mod writing {}

#[doc = include_str!("rustdoc-links.md")]
#[doc = include_str!("studies.md")]
pub mod studies {}

#[doc = include_str!("rustdoc-links.md")]
#[doc = include_str!("exchange.md")]
pub mod exchange {}

#[doc = include_str!("rustdoc-links.md")]
#[doc = include_str!("merging.md")]
pub mod merging {}

#[doc = include_str!("rustdoc-links.md")]
#[doc = include_str!("forces.md")]
pub mod forces {}

#[doc = include_str!("rustdoc-links.md")]
#[doc = include_str!("checking.md")]
pub mod checking {}

#[doc = include_str!("rustdoc-links.md")]
#[doc = include_str!("limits.md")]
pub mod limits {}

#[doc = include_str!("rustdoc-links.md")]
#[doc = include_str!("speed.md")]
pub mod speed {}

#[doc = include_str!("rustdoc-links.md")]
#[doc = include_str!("testing.md")]
pub mod testing {}

#[doc = include_str!("../../grammar-notes/listing-records.md")]
pub mod listing_records {}

#[cfg_attr(feature = "serde", doc = include_str!("../../grammar-notes/adding-a-parameter-type.md"))]
#[cfg_attr(not(feature = "serde"), doc = "This page is built with the `serde` feature.")]
pub mod adding_a_parameter_type {}

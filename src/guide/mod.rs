//! The manual. Start with the [`tutorial`] for the library, or with [`commands`] for `c3dtool`.
//!
//! | To | Read |
//! |---|---|
//! | Use another language | [`python`], [`ezc3d`] for a Python program that was written for ezc3d, and [`matlab`] |
//! | Fix or publish a whole study | [`recipes`] for worked examples, and [`studies`] for the rules |
//! | Find and mend faults, compare files, or look up a warning's code | [`checking`] |
//! | Get ground reactions, or export for OpenSim | [`forces`] |
//! | Make a C3D file from TRC, MOT, CSV or a vendor's table | [`exchange`] |
//! | Join trials, or change their units, axes or labels | [`merging`] |
//! | Learn what a C3D file holds, and how it is read | [`reading`] |
//! | Learn what an edit changes, and how files are saved | [`writing`] |
//! | Learn what fits in a file, and how fast the crate is | [`limits`] and [`speed`] |
//! | Extend the crate, or work on it | [`adding_a_parameter_type`], [`listing_records`] and [`testing`] |
//!
//! The examples use the sample `tests/sample/walk.c3d`, and tests check the output that they show.

/// Makes a module of each Markdown page in this folder.
///
/// One page links to another by writing `[Reading]`, and ending with `[Reading]: reading.md`. That
/// target works in the repository but not in rustdoc, so rustdoc's own targets are put before each
/// page. In Markdown, the first definition of a link wins.
macro_rules! pages {
    ($($page:ident),*) => {
        macro_rules! link_targets {
            () => { concat!($("[", stringify!($page), "]: crate::guide::", stringify!($page), "\n"),*) };
        }
        $(
            #[doc = link_targets!()]
            #[doc = include_str!(concat!(stringify!($page), ".md"))]
            // Warnings are long, so transcripts wrap their lines as a terminal does.
            #[doc = "<style>.docblock .language-console code { white-space: pre-wrap }</style>"]
            pub mod $page {}
        )*
    };
}

pages!(
    tutorial, commands, recipes, python, ezc3d, matlab, reading, writing, studies, exchange,
    merging, forces, checking, limits, speed, testing
);

#[doc = include_str!("../../grammar-notes/listing-records.md")]
pub mod listing_records {}

#[cfg_attr(feature = "serde", doc = include_str!("../../grammar-notes/adding-a-parameter-type.md"))]
#[cfg_attr(not(feature = "serde"), doc = "This page is built with the `serde` feature.")]
pub mod adding_a_parameter_type {}

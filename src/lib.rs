//! Read, edit and write C3D, the file format of motion capture and gait labs, without changing
//! anything that was not asked for.
//!
//! ```
//! let c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
//! let samples = c3d.read()?;
//! let heel: Vec<[f32; 3]> = samples.points().trajectory("LHEE")?.collect();
//! # assert_eq!(heel.len(), c3d.layout().frames());
//! # Ok::<(), nom_c3d::Error>(())
//! ```
//!
//! Start at [`C3d`] to open a file, and at [`Builder`] to make a new one. The
//! [tutorial](guide::tutorial) goes through both, and the [`guide`] has the rest of the manual.
//!
//! If you only need to parse and edit a file's parameter section, use the small crate
//! `nom-c3d-grammar`. This crate is built on it, and re-exports it as [`grammar`].
//!
//! No input makes this crate panic. Every count in a file is compared with the file's length before
//! memory is allocated for it, so a damaged count cannot exhaust memory. See the
//! [limits](guide::limits).
//!
//! # Cargo features
//!
//! Reading, editing, checking and saving C3D files need no feature, and neither do the exports to
//! NPY, TRC and MOT. A library can therefore set `default-features = false`, and add what it uses.
//!
//! | Feature | Adds |
//! |---|---|
//! | `cli` (default) | The `c3dtool` command. It also turns on `csv`, `import`, `mat`, `plot` and `toml` |
//! | `csv` | Exporting to CSV |
//! | `import` | Importing TRC, MOT, STO, CSV and vendors' tables, and reading and saving an [`Anonymiser`]'s table of pseudonyms |
//! | `mat` | Exporting a whole trial as a MAT-file, for MATLAB and Octave |
//! | `plot` | Drawing a trial as SVG |
//! | `toml` | Reading and writing parameters as TOML |
//! | `serde` (default) | Reading and writing groups and parameters as your own types, with serde's derive macros |
//! | `ndarray` | Viewing the samples as `ndarray` arrays |

#![forbid(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations, unreachable_pub)]

mod build;
pub mod data;
mod edit;
pub mod export;
mod file;
mod geometry;
#[cfg(any(doc, doctest))]
pub mod guide;
#[cfg(feature = "import")]
pub mod import;
mod inspect;
pub mod parameters;
mod report;
mod text;
mod threads;
pub mod trial;

pub use build::{Arrays, Builder, FrameWriter};
pub use data::Storage;
#[doc(no_inline)]
pub use data::{ChannelInfo, PointInfo};
pub use edit::{Anonymised, Anonymiser, Kept, RenamedPath, Transform};
pub use file::{C3d, Rounding};
pub use inspect::{Difference, DifferenceKind, Explanation};
#[cfg(feature = "ndarray")]
pub use ndarray;
/// The records of a C3D file as nom parsers, with their writers.
///
#[doc(inline)]
pub use nom_c3d_grammar as grammar;
pub use nom_c3d_grammar::nom;
#[doc(inline)]
pub use nom_c3d_grammar::{Error, ErrorKind, Processor, Remedy, Result};
pub use report::{Code, Diagnostic, Severity};
#[doc(no_inline)]
pub use trial::{Axis, Event, LengthUnit};

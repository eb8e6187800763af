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
//! Start at [`C3d`] for a file that exists and at [`Builder`] for a new one. The
//! [tutorial](guide::tutorial) goes through both. [`grammar`] has the format as nom parsers; it is
//! the crate `nom-c3d-grammar`, which you can also use alone.
//!
//! No input makes this crate panic. A count in a file is checked against the file's length before
//! it sizes an allocation, so a damaged count cannot exhaust memory. See the
//! [limits](guide::limits).
//!
//! | Feature | Adds |
//! |---|---|
//! | `cli` (default) | The `c3dtool` command, with `csv`, `import`, `mat`, `plot` and `toml` |
//! | `csv` | Export to CSV |
//! | `import` | Import from TRC, MOT, STO, CSV and vendors' tables; the key of `anonymise` |
//! | `mat` | A whole trial as a MAT-file, for MATLAB and Octave |
//! | `plot` | A trial as an SVG sheet |
//! | `toml` | Parameters to and from TOML |
//! | `serde` (default) | Groups and parameters as derived types |
//! | `ndarray` | Views of the samples as `ndarray` arrays |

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
#[doc(inline)]
pub use nom_c3d_grammar as grammar;
pub use nom_c3d_grammar::nom;
#[doc(inline)]
pub use nom_c3d_grammar::{Error, ErrorKind, Processor, Remedy, Result};
pub use report::{Code, Diagnostic, Severity};
#[doc(no_inline)]
pub use trial::{Axis, Event, LengthUnit};

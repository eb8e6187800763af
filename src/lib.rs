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
//! [tutorial](guide::tutorial) goes through both, and [`grammar`] has the format as nom parsers.
//!
//! No input makes this crate panic, and no allocation is sized by a count that the bytes present
//! do not bear out; see the [limits](guide::limits).
//!
//! | Feature | Adds |
//! |---|---|
//! | `cli` (default) | The `c3dtool` command, with `csv` and `plot` |
//! | `csv` | Export to CSV |
//! | `plot` | A trial as an SVG sheet |
//! | `ndarray` | Views of the samples as `ndarray` arrays |

#![forbid(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations, unreachable_pub)]

mod check;
mod code;
pub mod data;
mod diagnostic;
mod error;
pub mod export;
mod file;
pub mod grammar;
#[cfg(any(doc, doctest))]
pub mod guide;
pub mod parameters;
mod processor;
mod text;
pub mod trial;

pub use check::{Difference, DifferenceKind};
pub use code::Code;
pub use data::Storage;
pub use diagnostic::{Diagnostic, Severity};
pub use error::{Error, ErrorKind, Result};
pub use file::{Arrays, Builder, C3d, Explanation, FrameWriter, Rounding};
#[cfg(feature = "ndarray")]
pub use ndarray;
pub use nom;
pub use processor::Processor;

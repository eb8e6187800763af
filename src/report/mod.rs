//! How the library reports problems.
//!
//! A problem that stops an operation is an [`Error`](crate::Error), made with the macro in
//! `error.rs`. A problem that the library can work around is a [`Diagnostic`]. Read `diagnostic.rs`
//! first; `code.rs` lists every kind of diagnostic, with its severity and advice.

mod code;
mod diagnostic;
mod error;

pub use code::{Code, Severity};
pub use diagnostic::Diagnostic;
pub(crate) use diagnostic::finding;
pub(crate) use error::{error, formatted_error};

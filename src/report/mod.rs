//! Errors, diagnostics and their codes.

mod code;
mod diagnostic;
mod error;

pub use code::{Code, Severity};
pub use diagnostic::Diagnostic;
pub(crate) use diagnostic::finding;
pub(crate) use error::{error, formatted_error};

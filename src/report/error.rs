//! Making an [`Error`]. The type itself is in the grammar's crate, whose constructors return it.

use std::fmt;

use crate::{Error, ErrorKind};

/// Kept out of line, so that the functions that can fail stay small.
#[cold]
#[inline(never)]
pub(crate) fn formatted_error(kind: ErrorKind, cause: fmt::Arguments<'_>) -> Error {
    Error::new(kind, cause.to_string())
}

/// An [`Error`] of the named kind, with a formatted cause.
macro_rules! error {
    ($kind:ident, $($cause:tt)+) => {
        $crate::report::formatted_error($crate::ErrorKind::$kind, format_args!($($cause)+))
    };
}
pub(crate) use error;

//! A macro that makes an [`Error`]. The type itself is defined in `nom-c3d-grammar`.

use std::fmt;

use crate::{Error, ErrorKind};

/// The body of `error!`. It is never inlined, so that formatting code does not bloat every function
/// that can fail.
#[cold]
#[inline(never)]
pub(crate) fn formatted_error(kind: ErrorKind, cause: fmt::Arguments<'_>) -> Error {
    Error::new(kind, cause.to_string())
}

/// Makes an [`Error`] from an [`ErrorKind`] and a format string: `error!(NotFound, "no {name}")`.
macro_rules! error {
    ($kind:ident, $($cause:tt)+) => {
        $crate::report::formatted_error($crate::ErrorKind::$kind, format_args!($($cause)+))
    };
}
pub(crate) use error;

//! A problem that was noticed, but did not stop the operation.

use std::fmt;

use super::{Code, Severity};
use crate::{Error, Remedy};

/// An error, warning or note about a file: what was found, where, and what was assumed instead.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// for found in c3d.check()? {
///     println!("{found} [{}] {}", found.code(), found.code().advice());
/// }
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    code: Code,
    offset: Option<u64>,
    place: Option<String>,
    message: String,
    remedy: Option<Remedy>,
}

impl Diagnostic {
    /// Makes a diagnostic for a rule of your own; see [`C3d::check_with`](crate::C3d::check_with).
    /// `place` is usually a `GROUP:NAME`.
    pub fn from_rule(
        severity: Severity,
        place: impl Into<String>,
        message: impl Into<String>,
    ) -> Self {
        let code = match severity {
            Severity::Note => Code::RuleNote,
            Severity::Warning => Code::RuleWarning,
            Severity::Error => Code::RuleError,
        };
        Self::new(code, message.into()).at(place)
    }

    pub(crate) fn new(code: Code, message: String) -> Self {
        Self { code, offset: None, place: None, message, remedy: None }
    }

    pub(crate) fn at_byte(self, offset: u64) -> Self {
        Self { offset: Some(offset), ..self }
    }

    pub(crate) fn at(self, place: impl Into<String>) -> Self {
        Self { place: Some(place.into()), ..self }
    }

    pub(crate) fn with_remedy(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }

    /// The kind of problem. The code also gives a summary and advice.
    pub fn code(&self) -> Code {
        self.code
    }

    /// How much the problem matters. This depends only on the code.
    pub fn severity(&self) -> Severity {
        self.code.severity()
    }

    /// The byte concerned, counted from the start of the file.
    pub fn offset(&self) -> Option<u64> {
        self.offset
    }

    /// The `GROUP:NAME`, sample or plate concerned.
    pub fn place(&self) -> Option<&str> {
        self.place.as_deref()
    }

    /// What was found and what was assumed.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The option that the message advises the user to set, if any. The message describes the
    /// option in words, so that a program can add the name of its own flag or argument.
    pub fn remedy(&self) -> Option<Remedy> {
        self.remedy
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.offset, self.place()) {
            (Some(offset), Some(place)) => write!(f, "byte {offset:#x}, {place}: ")?,
            (Some(offset), None) => write!(f, "byte {offset:#x}: ")?,
            (None, Some(place)) => write!(f, "{place}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.message)
    }
}

/// Turns an error into an `unreadable` diagnostic, so that a report on many files can include those
/// that failed to open.
impl From<&Error> for Diagnostic {
    fn from(error: &Error) -> Self {
        Self {
            code: Code::Unreadable,
            offset: error.offset(),
            place: error.place().map(Into::into),
            message: error.message().into(),
            remedy: error.remedy(),
        }
    }
}

/// Makes a [`Diagnostic`] from a [`Code`] and a format string: `finding!(Orphan, "no group {id}")`.
macro_rules! finding {
    ($code:ident, $($message:tt)+) => {
        $crate::Diagnostic::new($crate::Code::$code, format!($($message)+))
    };
}
pub(crate) use finding;

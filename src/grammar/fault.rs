//! The grammar's error: the field, the byte and the cause.

use std::fmt;

use nom::error::{ContextError, FromExternalError, ParseError};

use crate::Error;

/// What every production returns: the rest of the input and the value, or a [`Fault`].
pub type Parsed<'a, T> = nom::IResult<&'a [u8], T, Fault>;

/// Why a production failed. It does not borrow the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    remaining: usize,
    field: Option<&'static str>,
    cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cause {
    InputEnded,
    Refused(Box<str>),
    Combinator(nom::error::ErrorKind),
}

impl Fault {
    /// Where the faulty field starts in `input`, the slice that was given to the parser.
    pub fn offset_in(&self, input: &[u8]) -> usize {
        input.len().saturating_sub(self.remaining)
    }

    /// Whether more input could have made the parser succeed.
    pub fn is_cut_short(&self) -> bool {
        self.cause == Cause::InputEnded
    }

    pub(crate) fn of(error: nom::Err<Self>) -> Self {
        match error {
            nom::Err::Error(fault) | nom::Err::Failure(fault) => fault,
            nom::Err::Incomplete(_) => Self { remaining: 0, field: None, cause: Cause::InputEnded },
        }
    }
}

impl ParseError<&[u8]> for Fault {
    fn from_error_kind(input: &[u8], kind: nom::error::ErrorKind) -> Self {
        use nom::error::ErrorKind::{Complete, Eof};
        let cause = if matches!(kind, Eof | Complete) {
            Cause::InputEnded
        } else {
            Cause::Combinator(kind)
        };
        Self { remaining: input.len(), field: None, cause }
    }

    fn append(_: &[u8], _: nom::error::ErrorKind, innermost: Self) -> Self {
        innermost
    }
}

impl ContextError<&[u8]> for Fault {
    fn add_context(_: &[u8], field: &'static str, mut fault: Self) -> Self {
        fault.field.get_or_insert(field);
        fault
    }
}

impl FromExternalError<&[u8], Error> for Fault {
    fn from_external_error(input: &[u8], _: nom::error::ErrorKind, error: Error) -> Self {
        Self { remaining: input.len(), field: None, cause: Cause::Refused(error.message().into()) }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let field = self.field.unwrap_or("field");
        match &self.cause {
            Cause::InputEnded => write!(f, "the bytes end before the {field} does"),
            Cause::Refused(cause) => f.write_str(cause),
            Cause::Combinator(kind) => write!(f, "the {field} fails {}", kind.description()),
        }
    }
}

impl std::error::Error for Fault {}

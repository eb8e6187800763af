//! The grammar's error: the field, the byte and the cause.

use std::fmt;

use nom::error::{ContextError, FromExternalError, ParseError};

use crate::{Error, ErrorKind};

/// What every production returns: the rest of the input and the value, or a [`Fault`].
pub type Parsed<'a, T> = nom::IResult<&'a [u8], T, Fault>;

/// Wraps `parser`, so that its errors name the field `name`.
#[inline]
pub(crate) fn field<'a, T>(
    name: &'static str,
    mut parser: impl FnMut(&'a [u8]) -> Parsed<'a, T>,
) -> impl FnMut(&'a [u8]) -> Parsed<'a, T> {
    move |input| parser(input).map_err(|error| error.map(|fault| fault.in_field(name)))
}

/// Why a production failed. It does not borrow the input, and `?` makes it an [`Error`].
///
/// ```
/// use nom_c3d_grammar::dimensions;
/// use nom_c3d_grammar::nom::Finish;
///
/// let fault = dimensions(&[9]).finish().unwrap_err();
/// assert_eq!(fault.to_string(), "9 dimensions, but the format allows at most 7");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault(Box<Details>);

/// Boxed, so that what every small parser returns stays small.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    /// The number of bytes from the faulty field to the end of the input. A parser sees only the rest
    /// of its input, so it cannot count from the start.
    remaining: usize,
    field: Option<&'static str>,
    cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cause {
    InputEnded,
    /// Bytes are left over after a parser that had to take them all, such as `all_consuming`.
    Surplus,
    /// The bytes hold a value that the format does not allow. Holds the message.
    Refused(Box<str>),
    /// One of nom's own combinators failed, such as `tag`.
    Combinator(nom::error::ErrorKind),
}

impl Fault {
    /// Where the faulty field starts in `input`, the slice that was given to the parser.
    pub fn offset_in(&self, input: &[u8]) -> usize {
        input.len().saturating_sub(self.0.remaining)
    }

    /// Whether more input could have made the parser succeed.
    pub fn is_cut_short(&self) -> bool {
        self.0.cause == Cause::InputEnded
    }

    pub(crate) fn from_nom(error: nom::Err<Self>) -> Self {
        match error {
            nom::Err::Error(fault) | nom::Err::Failure(fault) => fault,
            nom::Err::Incomplete(_) => Self::new(&[], Cause::InputEnded),
        }
    }

    fn new(rest: &[u8], cause: Cause) -> Self {
        Self(Box::new(Details { remaining: rest.len(), field: None, cause }))
    }

    #[cold]
    fn in_field(mut self, name: &'static str) -> Self {
        self.0.field.get_or_insert(name);
        // nom reports both too few bytes and too many as `Eof`. Inside a field it means too few.
        if self.0.cause == Cause::Surplus {
            self.0.cause = Cause::InputEnded;
        }
        self
    }
}

impl ParseError<&[u8]> for Fault {
    #[cold]
    fn from_error_kind(input: &[u8], kind: nom::error::ErrorKind) -> Self {
        use nom::error::ErrorKind::{Complete, Eof};
        let cause = match kind {
            Eof if !input.is_empty() => Cause::Surplus,
            Eof | Complete => Cause::InputEnded,
            _ => Cause::Combinator(kind),
        };
        Self::new(input, cause)
    }

    fn append(_: &[u8], _: nom::error::ErrorKind, innermost: Self) -> Self {
        innermost
    }
}

impl ContextError<&[u8]> for Fault {
    fn add_context(_: &[u8], field: &'static str, mut fault: Self) -> Self {
        fault.0.field.get_or_insert(field);
        fault
    }
}

impl FromExternalError<&[u8], Error> for Fault {
    #[cold]
    fn from_external_error(input: &[u8], _: nom::error::ErrorKind, error: Error) -> Self {
        Self::new(input, Cause::Refused(error.message().into()))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let field = self.0.field.unwrap_or("field");
        match &self.0.cause {
            Cause::InputEnded => write!(f, "the bytes end before the {field} does"),
            Cause::Surplus if self.0.remaining == 1 => write!(f, "1 byte left over"),
            Cause::Surplus => write!(f, "{} bytes left over", self.0.remaining),
            Cause::Refused(cause) => f.write_str(cause),
            Cause::Combinator(kind) => write!(f, "the {field} fails {}", kind.description()),
        }
    }
}

impl std::error::Error for Fault {}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::new(ErrorKind::Damaged, fault.to_string())
    }
}

impl From<nom::Err<Fault>> for Error {
    fn from(error: nom::Err<Fault>) -> Self {
        Fault::from_nom(error).into()
    }
}

//! A float that keeps its stored bits.

use nom::IResult;
use nom::combinator::map;
use nom::error::ParseError;
use nom::number::complete::le_u32;

use super::fault::field;
use super::{Parsed, Writer};
use crate::{Processor, Result};

/// `float = byte{4}`, in the format of `processor`.
///
/// ```
/// use nom_c3d::Processor;
/// use nom_c3d::grammar::{Writer, float};
///
/// let bytes = [
///     0x70, 0x43, 0, 0, // 60, in DEC's format
/// ];
/// let (_, rate) = float(Processor::Dec)(&bytes)?;
/// assert_eq!(rate.get(), 60.0);
///
/// let mut out = Writer::new();
/// rate.write("rate", &mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
pub fn float<'a>(processor: Processor) -> impl FnMut(&'a [u8]) -> Parsed<'a, Float> {
    field("float", generic_float(processor))
}

/// The same for the derived parsers, which are generic over their error.
pub(super) fn generic_float<'a, E: ParseError<&'a [u8]>>(
    processor: Processor,
) -> impl FnMut(&'a [u8]) -> IResult<&'a [u8], Float, E> {
    map(le_u32, move |bits| Float { processor, bytes: bits.to_le_bytes() })
}

/// A stored float. It stays undecoded, since a DEC zero has many spellings and `f32` has two.
///
/// Its parser, [`float()`], has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Float {
    processor: Processor,
    bytes: [u8; 4],
}

impl Float {
    /// Refuses a value that `processor` cannot hold.
    ///
    /// # Errors
    /// The processor has no such number.
    pub fn new(processor: Processor, value: f32) -> Result<Self> {
        Ok(Self { processor, bytes: processor.encode_float(value)? })
    }

    pub(super) fn zero(processor: Processor) -> Self {
        Self { processor, bytes: [0; 4] }
    }

    /// The value.
    pub fn get(self) -> f32 {
        self.processor.decode_float(self.bytes)
    }

    /// Writes the four bytes as the field `label`.
    pub fn write(self, label: &'static str, out: &mut Writer) {
        out.field(label, &self.bytes, format_args!("{:?}", self.get()));
    }
}

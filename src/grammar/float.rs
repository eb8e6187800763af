//! A float that keeps its stored bits.

use nom::IResult;
use nom::combinator::map;
use nom::error::ParseError;
use nom::number::complete::le_u32;

use crate::fault::field;
use crate::{Parsed, Processor, Result, Writer};

/// `float = byte{4}`, in the format of `processor`.
///
/// ```
/// use nom_c3d_grammar::{Processor, Writer, float};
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
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
pub fn float<'a>(processor: Processor) -> impl FnMut(&'a [u8]) -> Parsed<'a, Float> {
    field("float", generic_float(processor))
}

/// The same parser as [`float`], but for any error type, as the code that nom-derive generates needs.
pub(crate) fn generic_float<'a, E: ParseError<&'a [u8]>>(
    processor: Processor,
) -> impl FnMut(&'a [u8]) -> IResult<&'a [u8], Float, E> {
    map(le_u32, move |bits| Float { processor, bytes: bits.to_le_bytes() })
}

/// A stored float. It keeps its bytes, because many different DEC bit patterns decode to 0 and
/// could not be written back from an `f32`.
///
/// Its parser, [`float()`], has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Float {
    processor: Processor,
    bytes: [u8; 4],
}

impl Float {
    /// Encodes `value` for `processor`.
    ///
    /// # Errors
    /// The processor cannot hold the value; see [`Processor::encode_float`].
    pub fn new(processor: Processor, value: f32) -> Result<Self> {
        Ok(Self { processor, bytes: processor.encode_float(value)? })
    }

    pub(crate) fn zero(processor: Processor) -> Self {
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

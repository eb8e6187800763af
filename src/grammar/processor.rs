//! The three number formats that a C3D file can use.

use std::fmt;

use nom::number::Endianness;

use crate::{Error, ErrorKind, Result};

/// The number format of a file, named after the computer that first used it. The header, the
/// parameters and the samples all have the same format.
///
/// ```
/// assert_eq!(nom_c3d_grammar::Processor::Mips.encode_word(1), [0, 1]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Processor {
    /// Little-endian words and IEEE 754 floats.
    #[default]
    Intel,
    /// Little-endian words and VAX F floats.
    Dec,
    /// Big-endian words and IEEE 754 floats.
    Mips,
}

impl Processor {
    /// Every processor, in the order of their codes.
    pub const ALL: [Self; 3] = [Self::Intel, Self::Dec, Self::Mips];

    /// Reads a 16-bit word. Cast it to `i16` for the signed, two's complement view.
    #[inline]
    pub fn decode_word(self, bytes: [u8; 2]) -> u16 {
        match self {
            Self::Intel | Self::Dec => u16::from_le_bytes(bytes),
            Self::Mips => u16::from_be_bytes(bytes),
        }
    }

    /// Writes a 16-bit word.
    #[inline]
    pub fn encode_word(self, word: u16) -> [u8; 2] {
        match self {
            Self::Intel | Self::Dec => word.to_le_bytes(),
            Self::Mips => word.to_be_bytes(),
        }
    }

    /// The byte order of words, for nom.
    pub(crate) fn endianness(self) -> Endianness {
        match self {
            Self::Intel | Self::Dec => Endianness::Little,
            Self::Mips => Endianness::Big,
        }
    }

    /// Reads a float.
    ///
    /// ```
    /// # use nom_c3d_grammar::Processor;
    /// assert_eq!(Processor::Dec.decode_float([0x80, 0x40, 0, 0]), 1.0);
    /// ```
    #[inline]
    pub fn decode_float(self, bytes: [u8; 4]) -> f32 {
        match self {
            Self::Intel => f32::from_le_bytes(bytes),
            Self::Dec => from_vax(u32::from_le_bytes(bytes).rotate_left(16)),
            Self::Mips => f32::from_be_bytes(bytes),
        }
    }

    /// Writes a float. DEC has no negative zero, so it stores -0.0 as 0.
    ///
    /// # Errors
    /// The processor is DEC, and the value is NaN, infinite, or nonzero with a magnitude outside
    /// 2⁻¹²⁸ ≤ x < 2¹²⁷.
    #[inline]
    pub fn encode_float(self, value: f32) -> Result<[u8; 4]> {
        if self.holds(value) {
            Ok(self.encode_float_unchecked(value))
        } else {
            Err(beyond_dec(value))
        }
    }

    /// Gives 0 for a value that is too small for this processor, and otherwise the value. Use it
    /// before [`encode_float`](Self::encode_float) if you would rather lose 1e-40 than get an error.
    #[inline]
    pub fn flush_to_zero(self, value: f32) -> f32 {
        if self == Self::Dec && value.abs() < VAX_SMALLEST { 0.0 } else { value }
    }

    /// Whether [`encode_float`](Self::encode_float) accepts the value.
    #[inline]
    pub fn holds(self, value: f32) -> bool {
        let size = value.abs();
        // `|` and not `||`: a loop over samples vectorises only without branches.
        (self != Self::Dec) | (size == 0.0) | (VAX_SMALLEST..=VAX_LARGEST).contains(&size)
    }

    /// As [`encode_float`](Self::encode_float), without its check, so that a loop over many samples
    /// vectorises. The bytes mean nothing if the processor does not [hold](Self::holds) the value.
    #[inline]
    pub fn encode_float_unchecked(self, value: f32) -> [u8; 4] {
        match self {
            Self::Intel => value.to_le_bytes(),
            Self::Dec => to_vax(value).rotate_left(16).to_le_bytes(),
            Self::Mips => value.to_be_bytes(),
        }
    }
}

impl fmt::Display for Processor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Intel => "Intel",
            Self::Dec => "DEC",
            Self::Mips => "MIPS",
        })
    }
}

/// The bits of the exponent, in both IEEE 754 and VAX floats.
const EXPONENT: u32 = 0xff << 23;
/// A VAX float is a quarter of the IEEE 754 float that has the same bits. So for the same number,
/// the VAX exponent is larger by 2.
const EXPONENT_DIFFERENCE: u32 = 2 << 23;
const VAX_SMALLEST: f32 = f32::MIN_POSITIVE / 4.0;
const VAX_LARGEST: f32 = f32::MAX / 2.0;

#[inline]
fn from_vax(bits: u32) -> f32 {
    let exponent = bits & EXPONENT;
    // Exponent 255 is an ordinary VAX number, which IEEE arithmetic would take for NaN.
    let lowered = f32::from_bits(bits.wrapping_sub(EXPONENT_DIFFERENCE));
    let value = if exponent == EXPONENT { lowered } else { f32::from_bits(bits) * 0.25 };
    if exponent == 0 { 0.0 } else { value }
}

#[inline]
fn to_vax(value: f32) -> u32 {
    let bits = value.to_bits();
    // Adding zero turns -0.0 into 0.0. A VAX treats the bits of -0.0 as an invalid number.
    let tiny = (value * 4.0 + 0.0).to_bits();
    if bits & EXPONENT == 0 { tiny } else { bits.wrapping_add(EXPONENT_DIFFERENCE) }
}

#[cold]
fn beyond_dec(value: f32) -> Error {
    let cause = format!(
        "a DEC float cannot hold {value:e}: it holds 0 and sizes from {VAX_SMALLEST:.1e} to \
         {VAX_LARGEST:.1e}"
    );
    Error::new(ErrorKind::Limit, cause)
}

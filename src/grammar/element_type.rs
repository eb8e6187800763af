//! The byte that says what a parameter's elements are.

use std::fmt;
use std::ops::RangeInclusive;

use nom::combinator::map_res;
use nom::number::complete::i8;

use crate::error::error;
use crate::fault::field;
use crate::{Parsed, Writer};

/// `type = -1 | 1 | 2 | 4`: the magnitude is the size of one element.
///
/// ```
/// use nom_c3d_grammar::{ElementType, Writer, element_type};
///
/// let bytes = [
///     0xff, // -1: characters
/// ];
/// let (_, kind) = element_type(&bytes)?;
/// assert_eq!(kind, ElementType::Char);
///
/// let mut out = Writer::new();
/// kind.write(&mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
#[inline]
pub fn element_type(input: &[u8]) -> Parsed<'_, ElementType> {
    let known = |code| match code {
        -1 => Ok(ElementType::Char),
        1 => Ok(ElementType::Byte),
        2 => Ok(ElementType::Int),
        4 => Ok(ElementType::Float),
        _ => Err(error!(Damaged, "type {code}, but the format knows only -1, 1, 2 and 4")),
    };
    field("type", map_res(i8, known))(input)
}

/// The stored type of a parameter's elements.
///
/// A file does not say whether a byte or an int is signed. Most are signed, but counts such as
/// `POINT:FRAMES` are not.
///
/// Its parser, [`element_type()`], has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(i8)]
pub enum ElementType {
    /// One byte of text.
    Char = -1,
    /// An 8-bit integer.
    Byte = 1,
    /// A 16-bit integer.
    Int = 2,
    /// A 32-bit float.
    Float = 4,
}

impl ElementType {
    /// The size of one element in bytes.
    #[inline]
    pub fn size(self) -> usize {
        (self as i8).unsigned_abs().into()
    }

    /// The numbers that a signed byte or int holds. `None` for the other two types.
    pub fn signed_range(self) -> Option<RangeInclusive<f64>> {
        let half = self.bit_patterns()? / 2.0;
        Some(-half..=half - 1.0)
    }

    /// The numbers that an unsigned byte or int holds. `None` for the other two types.
    pub fn unsigned_range(self) -> Option<RangeInclusive<f64>> {
        Some(0.0..=self.bit_patterns()? - 1.0)
    }

    /// Takes a byte or an int that was read as signed, and gives the unsigned number with the same
    /// bits. A float stays as it is.
    ///
    /// ```
    /// use nom_c3d_grammar::ElementType;
    ///
    /// assert_eq!(ElementType::Byte.as_unsigned(-1.0), 255.0);
    /// assert_eq!(ElementType::Int.as_unsigned(-1.0), 65535.0);
    /// assert_eq!(ElementType::Float.as_unsigned(-1.0), -1.0);
    /// ```
    #[inline]
    pub fn as_unsigned(self, number: f64) -> f64 {
        match self.bit_patterns() {
            Some(patterns) if number < 0.0 => number + patterns,
            _ => number,
        }
    }

    /// How many different numbers a byte or an int can hold.
    #[inline]
    fn bit_patterns(self) -> Option<f64> {
        match self {
            Self::Byte => Some(256.0),
            Self::Int => Some(65536.0),
            Self::Char | Self::Float => None,
        }
    }

    /// Writes the byte.
    pub fn write(self, out: &mut Writer) {
        out.field("type", &(self as i8).to_le_bytes(), self);
    }
}

impl fmt::Display for ElementType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Char => "char",
            Self::Byte => "byte",
            Self::Int => "int",
            Self::Float => "float",
        })
    }
}

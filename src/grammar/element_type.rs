//! The byte that says what a parameter's elements are.

use std::fmt;

use nom::combinator::map_res;
use nom::number::complete::i8;

use super::fault::field;
use super::{Parsed, Writer};
use crate::report::error;

/// `type = -1 | 1 | 2 | 4`: the magnitude is the size of one element.
///
/// ```
/// use nom_c3d::grammar::{ElementType, Writer, element_type};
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
/// # Ok::<(), nom_c3d::Error>(())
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
    pub fn size(self) -> usize {
        (self as i8).unsigned_abs().into()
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

//! Encoding numbers and strings as a new value.

use crate::error::error;
use crate::{Dimensions, ElementType, Processor, Result, Value};

impl Value<'_> {
    /// A value of bytes, ints or floats, from `numbers` in [stored order](Dimensions). A byte or an
    /// int may be signed or unsigned, so an int takes -32768 to 65535. A float is rounded to the
    /// nearest `f32`.
    ///
    /// ```
    /// use nom_c3d_grammar::{Dimensions, ElementType, Processor, Value};
    ///
    /// let two = Dimensions::new(&[2])?;
    /// let ints = Value::from_numbers(Processor::Mips, ElementType::Int, two, &[1.0, -2.0])?;
    /// assert_eq!(ints.bytes(), [0, 1, 0xff, 0xfe]);
    /// # Ok::<(), nom_c3d_grammar::Error>(())
    /// ```
    ///
    /// # Errors
    /// The type cannot hold one of the numbers, or their count is not the one that the dimensions
    /// declare.
    pub fn from_numbers(
        processor: Processor,
        element_type: ElementType,
        dimensions: Dimensions,
        numbers: &[f64],
    ) -> Result<Self> {
        let mut bytes = Vec::new();
        for &number in numbers {
            match element_type {
                ElementType::Char => {
                    return Err(error!(Mismatch, "the type char holds no numbers"));
                }
                ElementType::Byte => bytes.push(integer_bits(element_type, number)? as u8),
                ElementType::Int => {
                    bytes.extend(processor.encode_word(integer_bits(element_type, number)?));
                }
                ElementType::Float => bytes.extend(processor.encode_float(nearest_float(number)?)?),
            }
        }
        Self::new(processor, element_type, dimensions, bytes)
    }

    /// A value of text. The bytes of each string are stored as they are, so a `&str` is stored as
    /// UTF-8. The first dimension is the length to which each string is padded with blanks, and the
    /// other dimensions count the strings. One string needs only the first dimension.
    ///
    /// ```
    /// use nom_c3d_grammar::{Dimensions, Processor, Value};
    ///
    /// let two_of_four = Dimensions::new(&[4, 2])?;
    /// let labels = Value::from_strings(Processor::Intel, two_of_four, &["LHEE", "C7"])?;
    /// assert_eq!(labels.bytes(), b"LHEEC7  ");
    /// # Ok::<(), nom_c3d_grammar::Error>(())
    /// ```
    ///
    /// # Errors
    /// A string is longer than the first dimension, or the count of strings is not the one that
    /// the other dimensions declare.
    pub fn from_strings(
        processor: Processor,
        dimensions: Dimensions,
        strings: &[impl AsRef<[u8]>],
    ) -> Result<Self> {
        let (width, declared) = dimensions.string_width_and_count();
        if strings.len() as u64 != declared {
            let given = strings.len();
            return Err(error!(Invalid, "char{dimensions} takes {declared} strings, not {given}"));
        }
        let mut bytes = Vec::new();
        for string in strings {
            let string = string.as_ref();
            if string.len() > width {
                let length = string.len();
                return Err(error!(
                    Limit,
                    "a string of {length} bytes does not fit a first dimension of {width}"
                ));
            }
            bytes.extend_from_slice(string);
            bytes.extend(std::iter::repeat_n(b' ', width - string.len()));
        }
        Self::new(processor, ElementType::Char, dimensions, bytes)
    }
}

/// The bits that store `number` in a byte or an int.
fn integer_bits(element_type: ElementType, number: f64) -> Result<u16> {
    if number.fract() != 0.0 {
        return Err(error!(Mismatch, "the type is {element_type}, which cannot hold {number}"));
    }
    let ranges = [element_type.signed_range(), element_type.unsigned_range()];
    if !ranges.iter().flatten().any(|range| range.contains(&number)) {
        return Err(error!(Limit, "{number} does not fit the type {element_type}"));
    }
    Ok(element_type.as_unsigned(number) as u16)
}

/// Rounds `number` to an `f32`. Refuses a finite number that would become infinite, and a nonzero
/// number that would become 0.
fn nearest_float(number: f64) -> Result<f32> {
    let float = number as f32;
    let overflows = number.is_finite() && float.is_infinite();
    let underflows = number != 0.0 && float == 0.0;
    if overflows || underflows {
        return Err(error!(
            Limit,
            "{number:e} does not fit a float, which holds sizes from 1e-45 to 3.4e38"
        ));
    }
    Ok(float)
}

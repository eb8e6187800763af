//! A parameter's elements.

use std::borrow::Cow;

use nom::bytes::complete::take;
use nom::combinator::map;

use crate::bytes::Bytes;
use crate::error::error;
use crate::fault::field;
use crate::{Dimensions, ElementType, Parsed, Processor, Result, Writer, text};

/// `value = element{product of the dimensions}`. The first [dimension](Dimensions) varies fastest.
///
/// ```
/// use nom_c3d_grammar::{Dimensions, ElementType, Processor, Writer, value};
///
/// let bytes = [
///     1, 0,       // 1
///     0xfe, 0xff, // -2
/// ];
/// let two = Dimensions::new(&[2])?;
/// let (_, ints) = value(Processor::Intel, ElementType::Int, two)(&bytes)?;
/// assert!(ints.numbers().eq([1.0, -2.0]));
///
/// let mut out = Writer::new();
/// ints.write(&mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
#[inline]
pub fn value<'a>(
    processor: Processor,
    element_type: ElementType,
    dimensions: Dimensions,
) -> impl FnMut(&'a [u8]) -> Parsed<'a, Value<'a>> {
    let size = usize::try_from(declared_size(element_type, dimensions)).unwrap_or(usize::MAX);
    let borrow =
        move |bytes| Value { processor, element_type, dimensions, bytes: Bytes::Borrowed(bytes) };
    field("value", map(take(size), borrow))
}

fn declared_size(element_type: ElementType, dimensions: Dimensions) -> u64 {
    dimensions.count() * element_type.size() as u64
}

/// The stored bytes of a value, with all that is needed to decode them.
///
/// Its parser, [`value()`], has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value<'a> {
    pub(crate) processor: Processor,
    pub(crate) element_type: ElementType,
    pub(crate) dimensions: Dimensions,
    pub(crate) bytes: Bytes<'a>,
}

impl<'a> Value<'a> {
    /// A value from elements that are already encoded for `processor`.
    ///
    /// # Errors
    /// The number of bytes is not the one that the type and the dimensions declare.
    pub fn new(
        processor: Processor,
        element_type: ElementType,
        dimensions: Dimensions,
        bytes: impl Into<Cow<'a, [u8]>>,
    ) -> Result<Self> {
        let value = Self { processor, element_type, dimensions, bytes: bytes.into().into() };
        if !value.is_whole() {
            let declared = declared_size(element_type, dimensions);
            let given = value.bytes.len();
            return Err(error!(
                Invalid,
                "{element_type}{dimensions} takes {declared} bytes, not {given}"
            ));
        }
        Ok(value)
    }

    /// The processor in whose format the elements are stored.
    pub fn processor(&self) -> Processor {
        self.processor
    }

    /// The type of the elements.
    pub fn element_type(&self) -> ElementType {
        self.element_type
    }

    /// The declared shape.
    pub fn dimensions(&self) -> Dimensions {
        self.dimensions
    }

    /// The stored bytes.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The elements as numbers, or nothing if the value is text. Bytes and ints are read as signed;
    /// [`ElementType::as_unsigned`] gives the other reading.
    #[inline]
    pub fn numbers(&self) -> impl Iterator<Item = f64> + '_ {
        self.bytes.chunks_exact(self.element_type.size()).filter_map(|element| self.number(element))
    }

    /// The elements as strings, or nothing if the value holds numbers. Each string is padded to the
    /// length of the first dimension; [`text::trimmed`] decodes it and removes the padding.
    ///
    /// A value that declares more than 255 strings of length 0 gives no strings. Such strings take no
    /// bytes, so a tiny record could otherwise declare 255⁶ of them and hang the program.
    #[inline]
    pub fn strings(&self) -> impl Iterator<Item = &[u8]> + '_ {
        let (width, declared) = self.dimensions.string_width_and_count();
        let count = match (self.element_type, width) {
            (ElementType::Char, 0) => u8::try_from(declared).unwrap_or(0).into(),
            (ElementType::Char, _) => self.bytes.len().div_ceil(width),
            _ => 0,
        };
        (0..count)
            .map(move |index| &self.bytes[index * width..self.bytes.len().min((index + 1) * width)])
    }

    /// Writes the elements.
    pub fn write(&self, out: &mut Writer) {
        if !out.is_labelling() {
            return out.field("value", &self.bytes, "");
        }
        for string in self.strings() {
            out.field("value", string, format_args!("{:?}", text::trimmed(string)));
        }
        for (element, number) in self.bytes.chunks(self.element_type.size()).zip(self.numbers()) {
            match self.element_type {
                ElementType::Float => {
                    out.field("value", element, format_args!("{:?}", number as f32))
                }
                _ => out.field("value", element, number),
            }
        }
    }

    #[inline]
    fn number(&self, element: &[u8]) -> Option<f64> {
        match (self.element_type, element) {
            (ElementType::Byte, &[byte]) => Some((byte as i8).into()),
            (ElementType::Int, &[a, b]) => Some((self.processor.decode_word([a, b]) as i16).into()),
            (ElementType::Float, &[a, b, c, d]) => {
                Some(self.processor.decode_float([a, b, c, d]).into())
            }
            _ => None,
        }
    }

    /// Whether the value has all the elements that its dimensions declare. Only a record with a
    /// [short pointer](crate::Damage::ShortPointer) can lack some.
    pub fn is_whole(&self) -> bool {
        self.bytes.len() as u64 == declared_size(self.element_type, self.dimensions)
    }

    #[inline]
    pub(crate) fn into_owned(self) -> Value<'static> {
        Value { bytes: self.bytes.into_owned(), ..self }
    }
}

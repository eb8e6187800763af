//! The text that ends a record.

use std::borrow::Cow;

use nom::bytes::complete::take;
use nom::combinator::{flat_map, map};
use nom::number::complete::u8;

use crate::bytes::Bytes;
use crate::error::error;
use crate::fault::field;
use crate::{Parsed, Result, Writer, text};

/// `description = length:u8 byte{length}`
///
/// ```
/// use nom_c3d_grammar::{Writer, description};
///
/// let bytes = [
///     5,                            // length
///     b'V', b'i', b'd', b'e', b'o', // text
/// ];
/// let (_, about) = description(&bytes)?;
/// assert_eq!(about.text(), "Video");
///
/// let mut out = Writer::new();
/// about.write(&mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
#[inline]
pub fn description(input: &[u8]) -> Parsed<'_, Description<'_>> {
    let text = map(flat_map(u8, take), |bytes| Description(Bytes::Borrowed(bytes)));
    field("description", text)(input)
}

/// What a group or parameter is for, in up to 255 bytes.
///
/// Its parser, [`description()`], has an example.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Description<'a>(pub(crate) Bytes<'a>);

impl<'a> Description<'a> {
    /// A description that is stored as UTF-8.
    ///
    /// # Errors
    /// The text is longer than 255 bytes.
    pub fn new(text: &'a str) -> Result<Self> {
        Self::from_bytes(text.as_bytes())
    }

    /// A description in any encoding, stored as it is given.
    ///
    /// # Errors
    /// There are more than 255 bytes.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self> {
        match bytes.len() {
            0..=255 => Ok(Self(bytes.into())),
            length => Err(error!(
                Limit,
                "a description of {length} bytes, but the format allows at most 255"
            )),
        }
    }

    /// The stored bytes.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// The text, read as UTF-8 or else Windows-1252, without its padding.
    pub fn text(&self) -> Cow<'_, str> {
        text::trimmed(&self.0)
    }

    /// Writes the length and the text.
    pub fn write(&self, out: &mut Writer) {
        self.write_declaring(self.0.len() as u8, out);
    }

    /// Writes `length` and then the text. The two disagree in a damaged record whose pointer ends it
    /// in the middle of its description.
    pub(crate) fn write_declaring(&self, length: u8, out: &mut Writer) {
        out.field("description length", &[length], length);
        out.field("description", &self.0, format_args!("{:?}", self.text()));
    }

    /// The number of stored bytes, including the length byte.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        1 + self.0.len()
    }

    /// The description with its own copy of the text.
    #[inline]
    pub fn into_owned(self) -> Description<'static> {
        Description(self.0.into_owned())
    }
}

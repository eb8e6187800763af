//! The text that ends a record.

use std::borrow::Cow;

use nom::bytes::complete::take;
use nom::combinator::{flat_map, map};
use nom::number::complete::u8;

use super::bytes::Bytes;
use super::fault::field;
use super::{Parsed, Writer};
use crate::report::error;
use crate::{Result, text};

/// `description = length:u8 byte{length}`
///
/// ```
/// use nom_c3d::grammar::{Writer, description};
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
/// # Ok::<(), nom_c3d::Error>(())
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
pub struct Description<'a>(pub(super) Bytes<'a>);

impl<'a> Description<'a> {
    /// Refuses more than 255 bytes of UTF-8.
    ///
    /// # Errors
    /// The text is longer than 255 bytes.
    pub fn new(text: &'a str) -> Result<Self> {
        match text.len() {
            0..=255 => Ok(Self(text.as_bytes().into())),
            length => Err(error!(
                Limit,
                "a description of {length} bytes, but the format allows at most 255"
            )),
        }
    }

    /// As [`new`](Self::new), but in Windows-1252 if only that fits.
    pub(crate) fn fitting(text: &str) -> Result<Description<'static>> {
        match text::encode(text) {
            bytes if bytes.len() <= 255 => Ok(Description(bytes.into_owned().into())),
            _ => Description::new(text).map(Description::into_owned),
        }
    }

    /// The stored bytes.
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

    pub(super) fn write_declaring(&self, length: u8, out: &mut Writer) {
        out.field("description length", &[length], length);
        out.field("description", &self.0, format_args!("{:?}", self.text()));
    }

    pub(super) fn size(&self) -> usize {
        1 + self.0.len()
    }

    pub(crate) fn into_owned(self) -> Description<'static> {
        Description(self.0.into_owned())
    }
}

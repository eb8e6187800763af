//! The bytes of a name, value or description: borrowed from the input, or owned.

use std::borrow::Cow;
use std::fmt;
use std::ops::Deref;

/// The most bytes that fit into a `Bytes` without making it larger.
const SHORT: usize = 22;

/// Like `Cow<[u8]>`, but up to `SHORT` owned bytes are stored inline. Most names and values are that
/// short, and allocating each of them would take a third of the time to open a file.
#[derive(Clone)]
pub(crate) enum Bytes<'a> {
    Borrowed(&'a [u8]),
    /// The length, and a buffer that starts with that many bytes.
    Short(u8, [u8; SHORT]),
    Long(Box<[u8]>),
}

impl Bytes<'_> {
    #[inline]
    pub(crate) fn into_owned(self) -> Bytes<'static> {
        match self {
            Self::Borrowed(bytes) if bytes.len() <= SHORT => {
                let mut short = [0; SHORT];
                short[..bytes.len()].copy_from_slice(bytes);
                Bytes::Short(bytes.len() as u8, short)
            }
            Self::Borrowed(bytes) => Bytes::Long(bytes.into()),
            Self::Short(length, bytes) => Bytes::Short(length, bytes),
            Self::Long(bytes) => Bytes::Long(bytes),
        }
    }
}

impl Deref for Bytes<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Short(length, bytes) => &bytes[..usize::from(*length)],
            Self::Long(bytes) => bytes,
        }
    }
}

impl<'a> From<&'a [u8]> for Bytes<'a> {
    fn from(bytes: &'a [u8]) -> Self {
        Self::Borrowed(bytes)
    }
}

impl From<Vec<u8>> for Bytes<'_> {
    fn from(bytes: Vec<u8>) -> Self {
        Self::Long(bytes.into())
    }
}

impl<'a> From<Cow<'a, [u8]>> for Bytes<'a> {
    fn from(bytes: Cow<'a, [u8]>) -> Self {
        match bytes {
            Cow::Borrowed(bytes) => bytes.into(),
            Cow::Owned(bytes) => bytes.into(),
        }
    }
}

impl Default for Bytes<'_> {
    fn default() -> Self {
        Self::Borrowed(&[])
    }
}

impl PartialEq for Bytes<'_> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for Bytes<'_> {}

impl fmt::Debug for Bytes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "b\"{}\"", self.escape_ascii())
    }
}

//! The first byte of a record, and the name whose length it gives.

use std::borrow::Cow;
use std::fmt;

use nom::bytes::complete::take;
use nom::combinator::{map, map_res};
use nom::number::complete::i8;

use crate::bytes::Bytes;
use crate::error::error;
use crate::fault::field;
use crate::{Parsed, Result, Writer, text};

/// `name-length = i8`: the magnitude is the length of the name. A negative sign means that the record
/// is locked, which asks programs not to change it.
///
/// ```
/// use nom_c3d_grammar::{Writer, name_length};
///
/// let bytes = [
///     0xfc, // -4: four characters, locked
/// ];
/// let (_, length) = name_length(&bytes)?;
/// assert_eq!((length.get(), length.is_locked()), (4, true));
///
/// let mut out = Writer::new();
/// length.write(&mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
#[inline]
pub fn name_length(input: &[u8]) -> Parsed<'_, NameLength> {
    let split = |byte: i8| NameLength::new(byte.unsigned_abs().into(), byte < 0);
    field("name length", map_res(i8, split))(input)
}

/// `name = byte{length}`
///
/// ```
/// use nom_c3d_grammar::{NameLength, Writer, name};
///
/// let bytes = [
///     b'R', b'A', b'T', b'E', // as many bytes as the name length says
/// ];
/// let (_, rate) = name(NameLength::new(4, false)?)(&bytes)?;
/// assert_eq!(rate.text(), "RATE");
///
/// let mut out = Writer::new();
/// rate.write(&mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
pub fn name<'a>(length: NameLength) -> impl FnMut(&'a [u8]) -> Parsed<'a, Name<'a>> {
    field("name", map(take(length.get()), |bytes| Name(Bytes::Borrowed(bytes))))
}

/// The length of a record's name, 1 to 127, and the record's lock.
///
/// Its parser, [`name_length()`], has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NameLength(i8);

impl NameLength {
    /// The first byte of a record whose name has `length` bytes.
    ///
    /// # Errors
    /// The length is not from 1 to 127.
    #[inline]
    pub fn new(length: usize, locked: bool) -> Result<Self> {
        match i8::try_from(length) {
            Ok(length @ 1..) => Ok(Self(if locked { -length } else { length })),
            _ => {
                Err(error!(Limit, "a name of {length} characters, but the format allows 1 to 127"))
            }
        }
    }

    /// The length of the name in bytes.
    pub fn get(self) -> usize {
        self.0.unsigned_abs().into()
    }

    /// Whether the record is locked.
    pub fn is_locked(self) -> bool {
        self.0 < 0
    }

    /// Writes the byte.
    pub fn write(self, out: &mut Writer) {
        let lock = if self.is_locked() { "locked" } else { "unlocked" };
        out.field("name length", &self.0.to_le_bytes(), format_args!("{}, {lock}", self.get()));
    }
}

/// The name of a group or parameter, as stored.
///
/// Its parser, [`name()`], has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name<'a>(Bytes<'a>);

/// How closely a stored name matches the name that is looked for. Closer matches sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum NameMatch {
    /// The names are the same.
    Exact,
    /// The names differ in letter case, as `Mass` and `MASS` do.
    OtherCase,
    /// The names differ in punctuation or spaces, as `$Leg length` and `LEGLENGTH` do.
    OtherPunctuation,
}

impl Name<'_> {
    /// A new name, in upper case. The user guide allows a letter followed by letters, digits and
    /// underscores, 127 at most.
    ///
    /// # Errors
    /// The name does not obey that rule.
    pub fn new(name: &str) -> Result<Name<'static>> {
        let stored = Name(name.to_ascii_uppercase().into_bytes().into());
        NameLength::new(name.len(), false)?;
        if !stored.is_standard() {
            return Err(error!(
                Invalid,
                "{name:?} is not a valid name: it must start with A-Z and hold only A-Z, 0-9 and _"
            ));
        }
        Ok(stored)
    }

    /// A name with any bytes, stored as it is given. Some vendors' programs look for names that
    /// the user guide does not allow, such as `Bodymass`.
    ///
    /// # Errors
    /// The name is empty or longer than 127 bytes.
    pub fn from_bytes(name: &[u8]) -> Result<Name<'static>> {
        NameLength::new(name.len(), false)?;
        Ok(Name(name.to_vec().into()))
    }

    /// How closely this name matches `wanted`. `None` if they are different names.
    ///
    /// ```
    /// use nom_c3d_grammar::{Name, NameMatch};
    ///
    /// let stored = Name::from_bytes(b"Bodymass")?;
    /// assert_eq!(stored.matches("BODYMASS"), Some(NameMatch::OtherCase));
    /// assert_eq!(stored.matches("BODY_MASS"), None);
    /// # Ok::<(), nom_c3d_grammar::Error>(())
    /// ```
    pub fn matches(&self, wanted: &str) -> Option<NameMatch> {
        let stored = self.bytes();
        if stored == wanted.as_bytes() {
            return Some(NameMatch::Exact);
        }
        let differs_in_case = if stored.is_ascii() {
            stored.eq_ignore_ascii_case(wanted.as_bytes())
        } else {
            self.text().to_lowercase() == wanted.to_lowercase()
        };
        if differs_in_case {
            return Some(NameMatch::OtherCase);
        }
        let significant = || text::significant(wanted.as_bytes());
        let is_only_punctuation = significant().next().is_none();
        if !is_only_punctuation && text::significant(stored).eq(significant()) {
            return Some(NameMatch::OtherPunctuation);
        }
        None
    }

    /// The stored bytes.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// The name in its stored letter case.
    pub fn text(&self) -> Cow<'_, str> {
        text::decode(&self.0)
    }

    /// Whether the name is a capital letter followed by capitals, digits and underscores, as the user
    /// guide requires.
    pub fn is_standard(&self) -> bool {
        self.0.first().is_some_and(u8::is_ascii_uppercase)
            && self.0.iter().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_'))
    }

    /// The first byte of a record that has this name and this lock.
    pub fn length(&self, locked: bool) -> NameLength {
        let length = self.0.len() as i8;
        NameLength(if locked { -length } else { length })
    }

    /// Writes the name.
    pub fn write(&self, out: &mut Writer) {
        out.field("name", &self.0, self.text());
    }

    pub(crate) fn into_owned(self) -> Name<'static> {
        Name(self.0.into_owned())
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text())
    }
}

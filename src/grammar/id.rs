//! The second byte of a record, which ties parameters to their group.

use nom::combinator::map_res;
use nom::number::complete::i8;

use crate::error::error;
use crate::fault::field;
use crate::{Parsed, Result, Writer};

/// `id = i8`: negative in a group's record, and the same number, positive, in its parameters.
///
/// ```
/// use nom_c3d_grammar::{GroupId, SignedId, Writer, signed_id};
///
/// let bytes = [
///     0xfe, // -2: this record defines group 2
/// ];
/// let (_, id) = signed_id(&bytes)?;
/// assert_eq!(id, SignedId::Group(GroupId::new(2)?));
///
/// let mut out = Writer::new();
/// id.write(&mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
#[inline]
pub fn signed_id(input: &[u8]) -> Parsed<'_, SignedId> {
    let split = |byte: i8| {
        let kind = if byte < 0 { SignedId::Group } else { SignedId::Parameter };
        GroupId::new(byte.unsigned_abs()).map(kind)
    };
    field("ID", map_res(i8, split))(input)
}

/// A [`signed_id`] that must be negative.
///
/// ```
/// use nom_c3d_grammar::{SignedId, Writer, group_id};
///
/// let bytes = [
///     0xfe, // -2: this record defines group 2
/// ];
/// let (_, id) = group_id(&bytes)?;
/// assert_eq!(id.get(), 2);
///
/// let mut out = Writer::new();
/// SignedId::Group(id).write(&mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
#[inline]
pub fn group_id(input: &[u8]) -> Parsed<'_, GroupId> {
    map_res(signed_id, |id| match id {
        SignedId::Group(id) => Ok(id),
        SignedId::Parameter(_) => Err(error!(Mismatch, "a positive ID, but a group's is negative")),
    })(input)
}

/// A [`signed_id`] that must be positive.
///
/// ```
/// use nom_c3d_grammar::{SignedId, Writer, parameter_id};
///
/// let bytes = [
///     2, // this record is a parameter of group 2
/// ];
/// let (_, id) = parameter_id(&bytes)?;
/// assert_eq!(id.get(), 2);
///
/// let mut out = Writer::new();
/// SignedId::Parameter(id).write(&mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
#[inline]
pub fn parameter_id(input: &[u8]) -> Parsed<'_, GroupId> {
    map_res(signed_id, |id| match id {
        SignedId::Parameter(id) => Ok(id),
        SignedId::Group(_) => Err(error!(Mismatch, "a negative ID, but a parameter's is positive")),
    })(input)
}

/// The number of a group within one file, 1 to 127.
///
/// Its parser, [`group_id()`], has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GroupId(pub(crate) u8);

impl GroupId {
    pub(crate) const MAX: u8 = 127;

    /// The ID with this number.
    ///
    /// # Errors
    /// The number is not from 1 to 127.
    #[inline]
    pub fn new(number: u8) -> Result<Self> {
        match number {
            1..=Self::MAX => Ok(Self(number)),
            _ => Err(error!(Limit, "group ID {number}, but the format allows 1 to 127")),
        }
    }

    /// The number, without its sign.
    pub fn get(self) -> u8 {
        self.0
    }
}

/// A group's number, together with its stored sign, which says whether the record is a group or a
/// parameter.
///
/// Its parser, [`signed_id()`], has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SignedId {
    /// The record defines this group.
    Group(GroupId),
    /// The record is a parameter in this group.
    Parameter(GroupId),
}

impl SignedId {
    /// Writes the byte.
    pub fn write(self, out: &mut Writer) {
        match self {
            Self::Group(GroupId(id)) => {
                out.field("ID", &[id.wrapping_neg()], format_args!("-{id}: defines group {id}"));
            }
            Self::Parameter(GroupId(id)) => {
                out.field("ID", &[id], format_args!("{id}: a parameter of group {id}"));
            }
        }
    }
}

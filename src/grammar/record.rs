//! Either kind of record.

use nom::combinator::{map, peek};
use nom::sequence::preceded;

use super::{
    Description, GroupId, GroupRecord, Name, ParameterRecord, Parsed, Pointer, SignedId, Writer,
    group, name_length, parameter, signed_id,
};
use crate::Processor;

/// `record = group | parameter`, chosen by the sign of the ID.
///
/// ```
/// use nom_c3d::Processor;
/// use nom_c3d::grammar::{Record, Writer, record};
///
/// let bytes = [
///     1,    // name length
///     0xff, // ID: negative, so this is a group
///     b'A', // name
///     3, 0, // pointer
///     0,    // no description
/// ];
/// let (_, found) = record(Processor::Intel)(&bytes)?;
/// assert!(matches!(found, Record::Group(_)));
///
/// let mut out = Writer::new();
/// found.write(&mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
pub fn record<'a>(processor: Processor) -> impl FnMut(&'a [u8]) -> Parsed<'a, Record<'a>> {
    move |input| match peek(preceded(name_length, signed_id))(input)?.1 {
        SignedId::Group(_) => map(group(processor), Record::Group)(input),
        SignedId::Parameter(_) => map(parameter(processor), Record::Parameter)(input),
    }
}

/// A record of the parameter section.
///
/// Its parser, [`record()`], has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Record<'a> {
    /// A group's record.
    Group(GroupRecord<'a>),
    /// A parameter's record.
    Parameter(ParameterRecord<'a>),
}

/// Runs the same expression on either kind of record.
macro_rules! either {
    ($record:expr, $inner:ident => $body:expr) => {
        match $record {
            Record::Group($inner) => $body,
            Record::Parameter($inner) => $body,
        }
    };
}

impl<'a> Record<'a> {
    /// Writes the record.
    pub fn write(&self, out: &mut Writer) {
        either!(self, record => record.write(out));
    }

    /// The group that the record defines or belongs to.
    pub fn id(&self) -> GroupId {
        either!(self, record => record.id)
    }

    /// Whether the lock flag is set.
    pub fn is_locked(&self) -> bool {
        either!(self, record => record.locked)
    }

    /// The record's name.
    pub fn name(&self) -> &Name<'a> {
        either!(self, record => &record.name)
    }

    /// The stored pointer.
    pub fn pointer(&self) -> Pointer {
        either!(self, record => record.pointer)
    }

    /// The record's description.
    pub fn description(&self) -> &Description<'a> {
        either!(self, record => &record.description)
    }

    /// The record with its own copy of what it borrowed.
    #[inline]
    pub fn into_owned(self) -> Record<'static> {
        match self {
            Self::Group(group) => Record::Group(group.into_owned()),
            Self::Parameter(parameter) => Record::Parameter(parameter.into_owned()),
        }
    }

    pub(crate) fn write_up_to_description(&self, out: &mut Writer) {
        either!(self, record => record.write_up_to_description(out));
    }

    pub(crate) fn set_name(&mut self, name: Name<'a>) {
        either!(self, record => record.name = name);
    }

    pub(crate) fn set_lock(&mut self, locked: bool) {
        either!(self, record => record.locked = locked);
    }

    pub(crate) fn set_description(&mut self, description: Description<'a>) {
        either!(self, record => record.description = description);
    }

    pub(crate) fn set_distance(&mut self, distance: u16) {
        self.set_pointer(Pointer::new(self.pointer().processor(), distance));
    }

    /// What a pointer to the byte after the record would say.
    #[inline]
    pub(crate) fn true_distance(&self) -> usize {
        Pointer::SIZE + self.body_size()
    }

    /// The bytes after the pointer.
    #[inline]
    pub(crate) fn body_size(&self) -> usize {
        match self {
            Self::Group(group) => group.description.size(),
            Self::Parameter(parameter) => parameter.body_size(),
        }
    }

    pub(crate) fn set_pointer(&mut self, pointer: Pointer) {
        either!(self, record => record.pointer = pointer);
    }
}

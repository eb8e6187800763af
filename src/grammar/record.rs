//! Either kind of record.

use nom::combinator::{map, peek};
use nom::sequence::preceded;

use crate::{
    Description, GroupId, GroupRecord, Name, ParameterRecord, Parsed, Pointer, Processor, Result,
    SignedId, Writer, group, name_length, parameter, signed_id,
};

/// `record = group | parameter`, chosen by the sign of the ID.
///
/// ```
/// use nom_c3d_grammar::{Processor, Record, Writer, record};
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
/// # Ok::<(), nom_c3d_grammar::Error>(())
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
    #[inline]
    pub fn id(&self) -> GroupId {
        either!(self, record => record.id)
    }

    /// Whether the lock flag is set.
    pub fn is_locked(&self) -> bool {
        either!(self, record => record.locked)
    }

    /// The record's name.
    #[inline]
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

    /// The number of bytes that [`write`](Self::write) gives.
    #[inline]
    pub fn size(&self) -> usize {
        let length_and_id = 2;
        length_and_id + self.name().bytes().len() + self.true_distance()
    }

    /// The same record with another ID. For a parameter, this moves it to another group. For a
    /// group, this changes only the group's own record, so give its parameters the new ID too.
    #[must_use]
    pub fn with_id(mut self, id: GroupId) -> Self {
        either!(&mut self, record => record.id = id);
        self
    }

    /// The same record with its lock set or cleared.
    #[must_use]
    pub fn with_lock(self, locked: bool) -> Self {
        either!(self, record => record.with_lock(locked).into())
    }

    /// The same record with another name.
    #[must_use]
    pub fn with_name(self, name: Name<'a>) -> Self {
        either!(self, record => record.with_name(name).into())
    }

    /// The same record with another description. If the size changes, the pointer is updated.
    ///
    /// # Errors
    /// A parameter's record becomes longer than the 65535 bytes that a pointer can span.
    pub fn with_description(self, description: Description<'a>) -> Result<Self> {
        match self {
            Self::Group(group) => Ok(group.with_description(description).into()),
            Self::Parameter(parameter) => Ok(parameter.with_description(description)?.into()),
        }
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

    pub(crate) fn set_distance(&mut self, distance: u16) {
        self.set_pointer(Pointer::new(self.pointer().processor(), distance));
    }

    /// The distance that a correct pointer has: from the pointer to the byte after the record.
    #[inline]
    pub(crate) fn true_distance(&self) -> usize {
        Pointer::SIZE + self.body_size()
    }

    /// The number of bytes after the pointer.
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

impl<'a> From<GroupRecord<'a>> for Record<'a> {
    fn from(group: GroupRecord<'a>) -> Self {
        Self::Group(group)
    }
}

impl<'a> From<ParameterRecord<'a>> for Record<'a> {
    fn from(parameter: ParameterRecord<'a>) -> Self {
        Self::Parameter(parameter)
    }
}

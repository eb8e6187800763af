//! The record that names a group.

use crate::{
    Description, GroupId, Name, Parsed, Pointer, Processor, SignedId, Writer, description,
    group_id, name, name_length, pointer,
};

/// `group = name-length id name pointer description`
///
/// ```
/// use nom_c3d_grammar::{Processor, Writer, group};
///
/// let bytes = [
///     5,                            // name length: 5, unlocked
///     0xff,                         // ID: defines group 1
///     b'P', b'O', b'I', b'N', b'T', // name
///     5, 0,                         // pointer
///     2, b'3', b'D',                // description
/// ];
/// let (_, point) = group(Processor::Intel)(&bytes)?;
/// assert_eq!(point.name().text(), "POINT");
///
/// let mut out = Writer::new();
/// point.write(&mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
pub fn group<'a>(processor: Processor) -> impl FnMut(&'a [u8]) -> Parsed<'a, GroupRecord<'a>> {
    move |input| {
        let (input, length) = name_length(input)?;
        let (input, id) = group_id(input)?;
        let (input, name) = name(length)(input)?;
        let (input, pointer) = pointer(processor)(input)?;
        let (input, description) = description(input)?;
        Ok((input, GroupRecord { locked: length.is_locked(), id, name, pointer, description }))
    }
}

/// A group's record, as stored.
///
/// Its parser, [`group()`], has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GroupRecord<'a> {
    pub(crate) locked: bool,
    pub(crate) id: GroupId,
    pub(crate) name: Name<'a>,
    pub(crate) pointer: Pointer,
    pub(crate) description: Description<'a>,
}

impl<'a> GroupRecord<'a> {
    /// Writes the record.
    pub fn write(&self, out: &mut Writer) {
        self.write_up_to_description(out);
        self.description.write(out);
    }

    pub(crate) fn write_up_to_description(&self, out: &mut Writer) {
        self.name.length(self.locked).write(out);
        SignedId::Group(self.id).write(out);
        self.name.write(out);
        self.pointer.write(out);
    }

    /// An unlocked record whose pointer leads to the byte after it.
    pub fn new(
        processor: Processor,
        id: GroupId,
        name: Name<'a>,
        description: Description<'a>,
    ) -> Self {
        let pointer = Pointer::new(processor, (Pointer::SIZE + description.size()) as u16);
        Self { locked: false, id, name, pointer, description }
    }

    /// The same record with its lock set or cleared.
    #[must_use]
    pub fn with_lock(self, locked: bool) -> Self {
        Self { locked, ..self }
    }

    /// The same record with another name.
    #[must_use]
    pub fn with_name(self, name: Name<'a>) -> Self {
        Self { name, ..self }
    }

    /// The same record with another description. If the size changes, the pointer is updated.
    #[must_use]
    pub fn with_description(self, description: Description<'a>) -> Self {
        if description.size() == self.description.size() {
            return Self { description, ..self };
        }
        Self::new(self.pointer.processor(), self.id, self.name, description).with_lock(self.locked)
    }

    /// Whether the lock flag is set.
    pub fn is_locked(&self) -> bool {
        self.locked
    }

    /// The number by which parameters refer to this group.
    pub fn id(&self) -> GroupId {
        self.id
    }

    /// The group's name.
    pub fn name(&self) -> &Name<'a> {
        &self.name
    }

    /// The stored pointer.
    pub fn pointer(&self) -> Pointer {
        self.pointer
    }

    /// The group's description.
    pub fn description(&self) -> &Description<'a> {
        &self.description
    }

    pub(crate) fn into_owned(self) -> GroupRecord<'static> {
        GroupRecord {
            name: self.name.into_owned(),
            description: self.description.into_owned(),
            ..self
        }
    }
}

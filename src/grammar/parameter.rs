//! The record that holds a parameter.

use crate::error::error;
use crate::{
    Description, GroupId, Name, Parsed, Pointer, Processor, Result, SignedId, Value, Writer,
    description, dimensions, element_type, name, name_length, parameter_id, pointer, value,
};

/// `parameter = name-length id name pointer type dimensions value description`
///
/// ```
/// use nom_c3d_grammar::{Processor, Writer, parameter};
///
/// let bytes = [
///     0xfc,                   // name length: 4, locked
///     1,                      // ID: a parameter of group 1
///     b'R', b'A', b'T', b'E', // name
///     11, 0,                  // pointer
///     4,                      // type: float
///     0,                      // dimensions: a scalar
///     0, 0, 0x70, 0x42,       // value: 60
///     2, b'H', b'z',          // description
/// ];
/// let (_, rate) = parameter(Processor::Intel)(&bytes)?;
/// assert_eq!(rate.value().numbers().next(), Some(60.0));
///
/// let mut out = Writer::new();
/// rate.write(&mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
pub fn parameter<'a>(
    processor: Processor,
) -> impl FnMut(&'a [u8]) -> Parsed<'a, ParameterRecord<'a>> {
    move |input| {
        let (input, length) = name_length(input)?;
        let (input, id) = parameter_id(input)?;
        let (input, name) = name(length)(input)?;
        let (input, pointer) = pointer(processor)(input)?;
        let (input, element_type) = element_type(input)?;
        let (input, dimensions) = dimensions(input)?;
        let (input, value) = value(processor, element_type, dimensions)(input)?;
        let (input, description) = description(input)?;
        let locked = length.is_locked();
        Ok((input, ParameterRecord { locked, id, name, pointer, value, description }))
    }
}

/// A parameter's record, as stored.
///
/// Its parser, [`parameter()`], has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParameterRecord<'a> {
    pub(crate) locked: bool,
    pub(crate) id: GroupId,
    pub(crate) name: Name<'a>,
    pub(crate) pointer: Pointer,
    pub(crate) value: Value<'a>,
    pub(crate) description: Description<'a>,
}

impl<'a> ParameterRecord<'a> {
    /// Writes the record.
    pub fn write(&self, out: &mut Writer) {
        self.write_up_to_description(out);
        self.description.write(out);
    }

    pub(crate) fn write_up_to_description(&self, out: &mut Writer) {
        self.name.length(self.locked).write(out);
        SignedId::Parameter(self.id).write(out);
        self.name.write(out);
        self.pointer.write(out);
        self.value.element_type().write(out);
        self.value.dimensions().write(out);
        self.value.write(out);
    }

    /// An unlocked record whose pointer leads to the byte after it.
    ///
    /// # Errors
    /// The value is not [whole](Value::is_whole), or the record is longer than the 65535 bytes that
    /// a pointer can span.
    pub fn new(
        id: GroupId,
        name: Name<'a>,
        value: Value<'a>,
        description: Description<'a>,
    ) -> Result<Self> {
        require_whole(&value)?;
        let pointer = Pointer::new(value.processor, 0);
        let mut record = Self { locked: false, id, name, pointer, value, description };
        record.pointer = Pointer::for_body(pointer.processor(), record.body_size())?;
        Ok(record)
    }

    /// The same record with another value, which may have another type and other dimensions. If the
    /// size of the record changes, the pointer is updated. A value that was made for another
    /// processor is converted.
    ///
    /// # Errors
    /// As for [`new`](Self::new), or the record's processor cannot hold one of the numbers.
    pub fn with_value(self, mut value: Value<'a>) -> Result<Self> {
        require_whole(&value)?;
        value.convert(self.value.processor)?;
        let old_size = self.body_size();
        Self { value, ..self }.update_pointer_if_resized(old_size)
    }

    /// The same record with another name.
    #[must_use]
    pub fn with_name(self, name: Name<'a>) -> Self {
        Self { name, ..self }
    }

    /// The same record with another description. If the size changes, the pointer is updated.
    ///
    /// # Errors
    /// The record becomes longer than the 65535 bytes that a pointer can span.
    pub fn with_description(self, description: Description<'a>) -> Result<Self> {
        let old_size = self.body_size();
        Self { description, ..self }.update_pointer_if_resized(old_size)
    }

    /// The same record with its lock set or cleared.
    #[must_use]
    pub fn with_lock(self, locked: bool) -> Self {
        Self { locked, ..self }
    }

    /// Whether the lock flag is set.
    pub fn is_locked(&self) -> bool {
        self.locked
    }

    /// The group that the parameter belongs to.
    pub fn id(&self) -> GroupId {
        self.id
    }

    /// The parameter's name within its group.
    pub fn name(&self) -> &Name<'a> {
        &self.name
    }

    /// The stored pointer.
    pub fn pointer(&self) -> Pointer {
        self.pointer
    }

    /// The type, dimensions and elements.
    pub fn value(&self) -> &Value<'a> {
        &self.value
    }

    /// The parameter's description.
    pub fn description(&self) -> &Description<'a> {
        &self.description
    }

    /// Makes the pointer lead to the byte after the record, unless the record still has `old_size`
    /// bytes after its pointer. An edit that keeps the size must also keep a pointer of 0.
    fn update_pointer_if_resized(mut self, old_size: usize) -> Result<Self> {
        if self.body_size() != old_size {
            self.pointer = Pointer::for_body(self.value.processor, self.body_size())?;
        }
        Ok(self)
    }

    /// The number of bytes after the pointer.
    #[inline]
    pub(crate) fn body_size(&self) -> usize {
        let type_and_rank = 2;
        type_and_rank
            + self.value.dimensions.extents().len()
            + self.value.bytes.len()
            + self.description.size()
    }

    #[inline]
    pub(crate) fn into_owned(self) -> ParameterRecord<'static> {
        ParameterRecord {
            name: self.name.into_owned(),
            value: self.value.into_owned(),
            description: self.description.into_owned(),
            ..self
        }
    }
}

fn require_whole(value: &Value<'_>) -> Result<()> {
    if !value.is_whole() {
        return Err(error!(Invalid, "the value has fewer elements than its dimensions declare"));
    }
    Ok(())
}

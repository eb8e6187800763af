//! The record that holds a parameter.

use super::{
    Description, GroupId, Name, Parsed, Pointer, SignedId, Value, Writer, description, dimensions,
    element_type, name, name_length, parameter_id, pointer, value,
};
use crate::report::error;
use crate::{Processor, Result};

/// `parameter = name-length id name pointer type dimensions value description`
///
/// ```
/// use nom_c3d::Processor;
/// use nom_c3d::grammar::{Writer, parameter};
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
/// # Ok::<(), nom_c3d::Error>(())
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
    /// The value is cut short, or the record is too long for its pointer.
    pub fn new(
        id: GroupId,
        name: Name<'a>,
        value: Value<'a>,
        description: Description<'a>,
    ) -> Result<Self> {
        if !value.is_whole() {
            return Err(error!(
                Invalid,
                "the value has fewer elements than its dimensions declare"
            ));
        }
        let pointer = Pointer::new(value.processor, 0);
        let record = Self { locked: false, id, name, pointer, value, description };
        Ok(Self { pointer: Pointer::over(pointer.processor(), record.body_size())?, ..record })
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

    /// The bytes after the pointer.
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

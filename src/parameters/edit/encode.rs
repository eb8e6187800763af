//! Turns [`Data`] into stored values: chooses the type and the shape, and checks that every element
//! fits.

use crate::grammar::{Dimensions, ElementType, Value};
use crate::parameters::convert::{Number, UNTYPED_LIST};
use crate::parameters::data::{Elements, Form, product};
use crate::parameters::parameter::{LARGEST_EXTENT, MOST_PARTS};
use crate::parameters::{Data, Known, Shape};
use crate::report::error;
use crate::{Processor, Result};

/// The parameter in which the data will be stored.
pub(crate) struct Target<'a> {
    pub(crate) processor: Processor,
    /// The present value, if the parameter exists.
    pub(crate) old: Option<&'a Value<'static>>,
    pub(crate) known: Option<Known>,
    /// Whether the parameter's bytes or ints are usually read as unsigned.
    pub(crate) unsigned: bool,
}

impl Target<'_> {
    /// Returns one value per record. There are several if a list needs continuations.
    pub(crate) fn encode(&self, data: &Data) -> Result<Vec<Value<'static>>> {
        let element_type = self.element_type_for(data);
        let (extents, bytes) = match (&data.elements, element_type) {
            (Elements::Absent, _) => return Err(error!(Invalid, "there is no value to store")),
            (Elements::Numbers(_), ElementType::Char) if data.is_untyped => self.text(data, &[])?,
            (Elements::Numbers(_), ElementType::Float) if self.stays_untyped(data) => {
                (UNTYPED_LIST.to_vec(), Vec::new())
            }
            (Elements::Blank, _) => return Ok(vec![self.blank(data, element_type)?]),
            (Elements::Strings(strings), ElementType::Char) => self.text(data, strings)?,
            (Elements::Strings(_), _) if data.is_untyped => {
                self.numbers(data, element_type, &[])?
            }
            (Elements::Strings(_), _) => {
                return Err(error!(
                    Mismatch,
                    "holds {element_type} numbers, not text; give the type char to change that"
                ));
            }
            (_, ElementType::Char) => {
                return Err(error!(
                    Mismatch,
                    "holds text, not numbers; give a numeric type to change that"
                ));
            }
            (Elements::Numbers(numbers), _) => self.numbers(data, element_type, numbers)?,
        };
        self.split(element_type, extents, &bytes, !matches!(data.form, Form::Exactly(_)))
    }

    /// Whether `data` is an empty list whose type is unknown, and neither the schema nor the stored
    /// value supplies a type.
    fn stays_untyped(&self, data: &Data) -> bool {
        data.is_untyped
            && data.form == Form::List
            && self.known.is_none()
            && self.old.is_none_or(|old| old.dimensions().to_vec() == UNTYPED_LIST)
    }

    /// The first of these that is known: the type that the caller asked for, the stored type, the
    /// schema's type, and the type that suits the value.
    fn element_type_for(&self, data: &Data) -> ElementType {
        // An empty list of unknown type is stored as floats, so an empty list of floats may become
        // text.
        let gets_text = matches!(&data.elements, Elements::Strings(strings) if !strings.is_empty());
        let becomes_text = |old: &Value<'_>| {
            gets_text && old.element_type() == ElementType::Float && old.bytes().is_empty()
        };
        let old_type = self.old.filter(|old| !becomes_text(old)).map(Value::element_type);
        let known_type = self.known.as_ref().map(Known::element_type);
        data.element_type.or(old_type).or(known_type).unwrap_or(data.natural_type)
    }

    /// The stored dimensions, provided that the stored value is text if `text` is true, and numbers
    /// if it is false.
    fn old_extents(&self, text: bool) -> Option<Vec<usize>> {
        let alike = |old: &&Value<'_>| (old.element_type() == ElementType::Char) == text;
        self.old.filter(alike).map(|old| old.dimensions().to_vec())
    }

    fn blank(&self, data: &Data, element_type: ElementType) -> Result<Value<'static>> {
        let is_text = element_type == ElementType::Char;
        let dimensions = match &data.form {
            Form::Exactly(extents) => Dimensions::new(extents)?,
            _ => Dimensions::new(
                &self.old_extents(is_text).unwrap_or_else(|| vec![1; is_text.into()]),
            )?,
        };
        let size = dimensions.count() * element_type.size() as u64;
        if size > u16::MAX.into() {
            return Err(error!(
                Limit,
                "a value of {size} bytes, but the format allows a record at most 65535"
            ));
        }
        let bytes = vec![if is_text { b' ' } else { 0 }; size as usize];
        Value::new(self.processor, element_type, dimensions, bytes)
    }

    /// The dimensions and the bytes for text. The stored width is kept if all strings fit in it, so
    /// that the record keeps its size.
    fn text(&self, data: &Data, strings: &[Vec<u8>]) -> Result<(Vec<usize>, Vec<u8>)> {
        let longest = strings.iter().map(Vec::len).max().unwrap_or(0);
        if longest > LARGEST_EXTENT {
            return Err(error!(
                Limit,
                "a string of {longest} bytes, but the format allows a dimension of at most 255"
            ));
        }
        let old = self.old_extents(true);
        let (width, form) = match &data.form {
            Form::Exactly(extents) => {
                Dimensions::new(extents)?;
                let (&width, rest) = extents.split_first().unwrap_or((&1, &[]));
                (width, Form::Exactly(rest.to_vec()))
            }
            form => {
                let old_width = old.as_ref().and_then(|old| old.first().copied()).unwrap_or(1);
                (old_width.max(longest), form.clone())
            }
        };
        if longest > width {
            return Err(error!(
                Limit,
                "a string of {longest} bytes does not fit a first dimension of {width}"
            ));
        }
        let old_shape = old.as_ref().map(|old| old.get(1..).unwrap_or_default());
        let mut extents = self.shape(&form, strings.len(), old_shape)?;
        // One character can be stored without any dimension. If it was, it stays that way.
        let lone_character =
            extents.is_empty() && width == 1 && old.is_some_and(|old| old.is_empty());
        if !lone_character && data.form != Form::Exactly(Vec::new()) {
            extents.insert(0, width);
        }
        let mut bytes = Vec::with_capacity(strings.len() * width);
        for string in strings {
            bytes.extend_from_slice(string);
            bytes.resize(bytes.len() + width - string.len(), b' ');
        }
        Ok((extents, bytes))
    }

    /// The dimensions for `count` elements: as close to the old ones as the count allows.
    fn shape(&self, form: &Form, count: usize, old: Option<&[usize]>) -> Result<Vec<usize>> {
        let fixed = match self.known.as_ref().map(|known| known.shape) {
            Some(Shape::Fixed(dimensions)) => dimensions,
            _ => &[],
        };
        let leading = match (form, old) {
            (Form::Exactly(extents), _) => {
                Dimensions::new(extents)?;
                if product(extents) != count {
                    return Err(error!(
                        Invalid,
                        "the dimensions take {} values, but {count} were given",
                        product(extents)
                    ));
                }
                return Ok(extents.clone());
            }
            // A list that was stored as `[n,1]` keeps that form.
            (Form::ListOf(leading), Some([_, 1]))
                if leading.is_empty() && count <= LARGEST_EXTENT =>
            {
                return Ok(vec![count, 1]);
            }
            (Form::ListOf(leading), _) => &leading[..],
            (_, Some(old)) if product(old) == count => return Ok(old.to_vec()),
            (_, Some([leading @ .., _])) if product(leading) > 0 => leading,
            (_, None) if !fixed.is_empty() && product(fixed) == count => return Ok(fixed.to_vec()),
            (Form::Single, None) if !self.known.as_ref().is_some_and(|known| known.is_list()) => {
                return Ok(Vec::new());
            }
            _ => self.known.as_ref().and_then(|known| known.item_dimensions()).unwrap_or_default(),
        };
        if !count.is_multiple_of(product(leading)) {
            return Err(error!(
                Invalid,
                "{count} values do not fill items of {leading:?}; give the dimensions"
            ));
        }
        Ok([leading, &[count / product(leading).max(1)]].concat())
    }

    /// The dimensions and the bytes for numbers.
    fn numbers(
        &self,
        data: &Data,
        element_type: ElementType,
        numbers: &[Number],
    ) -> Result<(Vec<usize>, Vec<u8>)> {
        let mut bytes = Vec::with_capacity(numbers.len() * element_type.size());
        // A `Value` holds at most 255 elements per dimension, so a longer list is encoded in
        // chunks.
        for chunk in numbers.chunks(LARGEST_EXTENT) {
            let mut values = Vec::with_capacity(chunk.len());
            for number in chunk {
                number.require_fit(element_type, self.unsigned)?;
                values.push(number.value);
            }
            let dimensions = Dimensions::new(&[values.len()])?;
            let encoded = Value::from_numbers(self.processor, element_type, dimensions, &values)?;
            bytes.extend_from_slice(encoded.bytes());
        }
        let extents = self.shape(&data.form, numbers.len(), self.old_extents(false).as_deref())?;
        Ok((extents, bytes))
    }

    /// Divides a list of more than 255 items among several values.
    fn split(
        &self,
        element_type: ElementType,
        mut extents: Vec<usize>,
        bytes: &[u8],
        is_list: bool,
    ) -> Result<Vec<Value<'static>>> {
        let value = |extents: &[usize], bytes: &[u8]| {
            Value::new(self.processor, element_type, Dimensions::new(extents)?, bytes.to_vec())
        };
        let Some(items) = extents.pop_if(|items| is_list && *items > LARGEST_EXTENT) else {
            return Ok(vec![value(&extents, bytes)?]);
        };
        if items > LARGEST_EXTENT * MOST_PARTS {
            return Err(error!(
                Limit,
                "a list of {items} items, but the format can count at most 65535"
            ));
        }
        let item_size = bytes.len() / items;
        let part = |first: usize| {
            let count = LARGEST_EXTENT.min(items - first);
            value(
                &[&extents[..], &[count]].concat(),
                &bytes[first * item_size..][..count * item_size],
            )
        };
        (0..items).step_by(LARGEST_EXTENT).map(part).collect()
    }
}

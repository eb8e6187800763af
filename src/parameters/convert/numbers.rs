//! Converts between Rust numbers and stored numbers.
//!
//! A file does not say whether a byte or an int is signed, so the Rust type decides. An unsigned
//! type reads and writes the stored bits as unsigned: `FF FF` is the `u16` 65535. Any other type
//! uses the parameter's usual sign, which is signed except for known counts such as `POINT:FRAMES`.

use std::any::type_name;
use std::fmt::Display;

use num_traits::{NumCast, ToPrimitive};

use super::traits::sealed;
use super::{FromParameter, ToParameter};
use crate::Result;
use crate::grammar::ElementType;
use crate::parameters::data::Elements;
use crate::parameters::{Data, Parameter};
use crate::report::error;

/// A number that is about to be stored in a parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Number {
    pub(crate) value: f64,
    /// Whether the number came from a Rust integer. If so, it must be stored exactly: 16777217 is
    /// refused, because a float would round it to 16777216.
    pub(crate) is_integer: bool,
    pub(crate) sign: Sign,
}

/// Which range of a byte or an int a number may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    /// Signed, unless the schema (the table of known parameters) says that the parameter is
    /// unsigned.
    Usual,
    /// The number came from an unsigned Rust type, so an int takes 0 to 65535.
    Unsigned,
    /// Either range, so an int takes -32768 to 65535. This is for copied values, where only the
    /// stored bits matter.
    Either,
}

impl Number {
    pub(crate) fn new(value: f64) -> Self {
        Self { value, is_integer: false, sign: Sign::Usual }
    }

    /// Refuses a number that would not read back the same from `element_type`. `usually_unsigned`
    /// is true for a parameter that the schema knows to be unsigned, such as `POINT:FRAMES`.
    pub(crate) fn require_fit(
        self,
        element_type: ElementType,
        usually_unsigned: bool,
    ) -> Result<()> {
        let value = self.value;
        let is_unsigned = match self.sign {
            Sign::Usual => usually_unsigned,
            Sign::Unsigned => true,
            Sign::Either => value > 0.0,
        };
        let (range, sign) = if is_unsigned {
            (element_type.unsigned_range(), "unsigned")
        } else {
            (element_type.signed_range(), "signed")
        };
        match range {
            None if self.is_integer && value as f32 as f64 != value => Err(error!(
                Limit,
                "a float cannot hold {value} exactly; it holds whole numbers up to 16777216"
            )),
            Some(_) if value.fract() != 0.0 => Err(error!(
                Mismatch,
                "the type is {element_type}, which cannot hold {value}; give the type float to \
                 change that"
            )),
            Some(range) if !range.contains(&value) => Err(error!(
                Limit,
                "{value} does not fit the type {element_type}, which holds {} to {} when {sign}",
                range.start(),
                range.end()
            )),
            _ => Ok(()),
        }
    }

    /// Whether this number equals `stored`, which was read from a parameter of type `element_type`.
    pub(crate) fn equals_stored(self, element_type: ElementType, stored: f64) -> bool {
        if element_type == ElementType::Float && !self.is_integer {
            return stored as f32 == self.value as f32 || stored.is_nan() && self.value.is_nan();
        }
        match self.sign {
            Sign::Usual => stored == self.value,
            Sign::Unsigned => element_type.as_unsigned(stored) == self.value,
            Sign::Either => {
                self.require_fit(element_type, false).is_ok()
                    && element_type.as_unsigned(stored) == element_type.as_unsigned(self.value)
            }
        }
    }
}

/// The number as the integer type `T`, if it is whole and in the range of `T`.
pub(crate) fn integer_of<T: NumCast>(number: f64) -> Option<T> {
    T::from(number).filter(|_| number.fract() == 0.0)
}

/// The number as a `bool`, if it is 0 or 1.
pub(crate) fn flag_of(number: f64) -> Result<bool> {
    match number {
        0.0 => Ok(false),
        1.0 => Ok(true),
        other => Err(error!(Mismatch, "a flag is 0 or 1, not {}", other as f32)),
    }
}

fn read_numbers<T>(parameter: &Parameter<'_>, convert: fn(f64) -> Option<T>) -> Result<Vec<T>> {
    // An empty list inside another list has no type of its own.
    let is_empty_item = parameter.list_item().is_some_and(|item| item.values.is_empty());
    if parameter.is_text() && !is_empty_item {
        return Err(parameter.mismatch("numbers"));
    }
    let mut converted = Vec::new();
    for number in parameter.all_numbers() {
        converted.push(convert(number).ok_or_else(|| {
            let stored = parameter.element_type();
            let wanted = type_name::<T>();
            error!(Mismatch, "holds the {stored} {}, which does not fit {wanted}", number as f32)
        })?);
    }
    Ok(converted)
}

fn integers_to_data<T>(integers: &[T], sign: Sign) -> Result<Data>
where
    T: ToPrimitive + NumCast + PartialEq + Display,
{
    let mut numbers = Vec::with_capacity(integers.len());
    for integer in integers {
        let value = integer.to_f64().filter(|&value| T::from(value).as_ref() == Some(integer));
        let value =
            value.ok_or_else(|| error!(Limit, "no parameter type holds {integer} exactly"))?;
        numbers.push(Number { value, is_integer: true, sign });
    }
    // Other programs read bytes and ints as signed. So a new parameter gets the smallest type whose
    // signed range holds all the numbers: the `u16` 40000 becomes a float. Only `i8` and `u8`
    // become bytes.
    let holds_all = |element_type: ElementType| {
        let range = element_type.signed_range();
        range.is_some_and(|range| numbers.iter().all(|number| range.contains(&number.value)))
    };
    let natural_type = if size_of::<T>() == 1 && holds_all(ElementType::Byte) {
        ElementType::Byte
    } else if holds_all(ElementType::Int) {
        ElementType::Int
    } else {
        ElementType::Float
    };
    Ok(Data::list(Elements::Numbers(numbers), natural_type))
}

/// Implements both traits for each number type. `read` converts all the numbers of a parameter,
/// and `write` converts a slice of numbers to `Data`.
macro_rules! number_types {
    ($($number:ty)+, read: $read:expr, write: $write:expr) => {$(
        impl sealed::Element for $number {}

        impl FromParameter for $number {
            fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
                match Self::list_from_parameter(parameter)?[..] {
                    [number] => Ok(number),
                    _ => Err(parameter.mismatch("one number")),
                }
            }

            fn list_from_parameter(parameter: &Parameter<'_>) -> Result<Vec<Self>> {
                $read(*parameter)
            }
        }

        impl ToParameter for $number {
            fn to_parameter(&self) -> Result<Data> {
                Self::list_to_parameter(&[*self]).map(Data::single)
            }

            fn list_to_parameter(items: &[Self]) -> Result<Data> {
                $write(items)
            }
        }
    )+};
}

number_types!(
    i8 i16 i32 i64 i128 isize,
    read: |parameter| read_numbers(&parameter, integer_of),
    write: |items| integers_to_data(items, Sign::Usual)
);
number_types!(
    u8 u16 u32 u64 u128 usize,
    read: |parameter: Parameter<'_>| read_numbers(&parameter.for_unsigned_type(), integer_of),
    write: |items| integers_to_data(items, Sign::Unsigned)
);
number_types!(
    f32 f64,
    read: |parameter| read_numbers(&parameter, num_traits::cast),
    write: |items: &[Self]| Ok(Data::numbers(items.iter().copied()))
);

/// Stored as 0 or 1.
impl FromParameter for bool {
    fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
        flag_of(parameter.read()?)
    }
}

impl ToParameter for bool {
    fn to_parameter(&self) -> Result<Data> {
        <i16 as From<bool>>::from(*self).to_parameter()
    }
}

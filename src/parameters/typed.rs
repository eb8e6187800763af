//! The two traits by which a Rust type becomes a parameter type, and the types that come with them.

use std::any::type_name;

use num_traits::{NumCast, ToPrimitive};

use super::data::Elements;
use super::{Data, Parameter};
use crate::Result;
use crate::grammar::ElementType;
use crate::report::error;

/// A type that can be read from a parameter. Then so can a `Vec` or an array of it, with an item
/// for each step of the last dimension, and an `Option`.
///
/// The guide's page on [adding a parameter type](crate::guide::adding_a_parameter_type) has a
/// worked example.
pub trait FromParameter: Sized {
    /// Checks what is stored and converts it; see [`Parameter::read`] and [`Parameter::mismatch`].
    fn from_parameter(parameter: &Parameter<'_>) -> Result<Self>;

    /// A list is read an item at a time. The last dimension of a list of one may be left out.
    #[doc(hidden)]
    fn list_from_parameter(parameter: &Parameter<'_>) -> Result<Vec<Self>> {
        let items = parameter.split_into_items();
        let list: Result<_> = items.iter().map(Self::from_parameter).collect();
        list.or_else(|error| {
            Self::from_parameter(parameter).map(|only| vec![only]).map_err(|_| error)
        })
    }

    #[doc(hidden)]
    fn if_missing() -> Option<Self> {
        None
    }
}

/// A type that can be stored in a parameter. Then so can a list of it, and an `Option`, whose
/// `None` removes the parameter.
pub trait ToParameter {
    /// The value to store.
    fn to_parameter(&self) -> Result<Data>;

    #[doc(hidden)]
    fn list_to_parameter(items: &[Self]) -> Result<Data>
    where
        Self: Sized,
    {
        Data::stacked(items.iter().map(Self::to_parameter).collect::<Result<_>>()?)
    }
}

/// What an [`Array`](super::Array) can hold: any Rust number, or `String`.
pub trait Element: FromParameter + ToParameter + sealed::Element {}

mod sealed {
    pub trait Element {}
}

fn numbers<T>(parameter: &Parameter<'_>, convert: fn(f64) -> Option<T>) -> Result<Vec<T>> {
    if parameter.is_text() {
        return Err(parameter.mismatch("numbers"));
    }
    let refusal = |number: f64| {
        let stored = parameter.element_type();
        let wanted = type_name::<T>();
        error!(Mismatch, "holds the {stored} {}, which does not fit {wanted}", number as f32)
    };
    parameter
        .all_numbers()
        .into_iter()
        .map(|number| convert(number).ok_or_else(|| refusal(number)))
        .collect()
}

fn whole<T: NumCast>(number: f64) -> Option<T> {
    T::from(number).filter(|_| number.fract() == 0.0)
}

pub(super) fn integer_list<T: ToPrimitive + NumCast + PartialEq + std::fmt::Display>(
    integers: &[T],
) -> Result<Data> {
    let exact = |integer: &T| {
        let number = integer.to_f64().filter(|&number| T::from(number).as_ref() == Some(integer));
        number.ok_or_else(|| error!(Limit, "no parameter type holds {integer} exactly"))
    };
    let numbers = integers.iter().map(exact).collect::<Result<Vec<_>>>()?;
    let all_fit = |fits: fn(&f64) -> bool| numbers.iter().all(fits);
    let natural_type = match size_of::<T>() {
        1 if all_fit(|number| number.to_i8().is_some()) => ElementType::Byte,
        _ if all_fit(|number| number.to_i16().is_some()) => ElementType::Int,
        _ => ElementType::Float,
    };
    Ok(Data::list(Elements::Integers(numbers), natural_type))
}

fn float_list<T: Copy + Into<f64>>(floats: &[T]) -> Result<Data> {
    Ok(Data::numbers(floats.iter().copied()))
}

macro_rules! number_types {
    ($convert:expr, $list:ident: $($number:ty)+) => {$(
        impl Element for $number {}

        impl sealed::Element for $number {}

        impl FromParameter for $number {
            fn list_from_parameter(parameter: &Parameter<'_>) -> Result<Vec<Self>> {
                numbers(parameter, $convert)
            }

            fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
                match numbers(parameter, $convert)?[..] {
                    [number] => Ok(number),
                    _ => Err(parameter.mismatch("one number")),
                }
            }
        }

        impl ToParameter for $number {
            fn list_to_parameter(items: &[Self]) -> Result<Data> {
                $list(items)
            }

            fn to_parameter(&self) -> Result<Data> {
                $list(&[*self]).map(Data::single)
            }
        }
    )+};
}

number_types!(whole, integer_list: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
number_types!(num_traits::cast, float_list: f32 f64);

impl Element for String {}

impl sealed::Element for String {}

impl FromParameter for String {
    fn list_from_parameter(parameter: &Parameter<'_>) -> Result<Vec<Self>> {
        if parameter.is_text() {
            Ok(parameter.all_strings())
        } else {
            Err(parameter.mismatch("text"))
        }
    }

    fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
        let mut strings = Vec::<String>::from_parameter(parameter)?;
        if strings.len() > 1 {
            Err(parameter.mismatch("one string"))
        } else {
            Ok(strings.pop().unwrap_or_default())
        }
    }
}

impl<T: FromParameter> FromParameter for Vec<T> {
    fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
        T::list_from_parameter(parameter)
    }
}

impl<T: FromParameter, const N: usize> FromParameter for [T; N] {
    fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
        T::list_from_parameter(parameter)?
            .try_into()
            .map_err(|_| parameter.mismatch(format_args!("{N} items")))
    }
}

impl ToParameter for Data {
    fn to_parameter(&self) -> Result<Data> {
        Ok(self.clone())
    }
}

impl ToParameter for str {
    fn to_parameter(&self) -> Result<Data> {
        Ok(Data::string(self))
    }
}

impl ToParameter for String {
    fn to_parameter(&self) -> Result<Data> {
        Ok(Data::string(self))
    }

    fn list_to_parameter(items: &[Self]) -> Result<Data> {
        Ok(Data::strings(items))
    }
}

impl<T: ToParameter> ToParameter for [T] {
    fn to_parameter(&self) -> Result<Data> {
        T::list_to_parameter(self)
    }
}

impl<T> ToParameter for Vec<T>
where
    [T]: ToParameter,
{
    fn to_parameter(&self) -> Result<Data> {
        self[..].to_parameter()
    }
}

impl<T, const N: usize> ToParameter for [T; N]
where
    [T]: ToParameter,
{
    fn to_parameter(&self) -> Result<Data> {
        self[..].to_parameter()
    }
}

impl<T: ToParameter + ?Sized> ToParameter for &T {
    fn list_to_parameter(items: &[Self]) -> Result<Data> {
        match items {
            // Lists of references are mostly of `&str`.
            [] => Ok(Data { any_kind: true, ..Data::strings([""; 0]) }),
            _ => Data::stacked(items.iter().map(Self::to_parameter).collect::<Result<_>>()?),
        }
    }

    fn to_parameter(&self) -> Result<Data> {
        (**self).to_parameter()
    }
}

//! Text, options, references and copies as parameter types.

use super::lists::{may_be_text, read_list};
use super::traits::sealed;
use super::{FromParameter, Sign, ToParameter};
use crate::Result;
use crate::geometry::{Axis, LengthUnit};
use crate::grammar::ElementType;
use crate::parameters::data::{Elements, Form};
use crate::parameters::{Data, Parameter};

impl sealed::Element for String {}

impl FromParameter for String {
    fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
        if !parameter.is_text() {
            return Err(parameter.mismatch("text"));
        }
        let mut strings = parameter.all_strings();
        match strings.len() {
            1 => Ok(strings.remove(0)),
            // A parameter with no strings equals one empty string. An empty list does not.
            0 if parameter.list_item().is_none() => Ok(String::new()),
            _ => Err(parameter.mismatch("one string")),
        }
    }

    fn list_from_parameter(parameter: &Parameter<'_>) -> Result<Vec<Self>> {
        if !may_be_text(parameter) {
            return Err(parameter.mismatch("text"));
        }
        read_list(parameter)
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

impl ToParameter for str {
    fn to_parameter(&self) -> Result<Data> {
        Ok(Data::string(self))
    }
}

impl ToParameter for Data {
    fn to_parameter(&self) -> Result<Data> {
        Ok(self.clone())
    }
}

impl<T: ToParameter + ?Sized> ToParameter for &T {
    fn to_parameter(&self) -> Result<Data> {
        (**self).to_parameter()
    }

    fn list_to_parameter(items: &[Self]) -> Result<Data> {
        match items {
            // Most lists of references hold `&str`, so an empty one makes a new parameter text.
            [] => Ok(Data { is_untyped: true, ..Data::strings([""; 0]) }),
            _ => Data::stacked(items.iter().map(Self::to_parameter).collect::<Result<_>>()?),
        }
    }
}

/// `None` for a parameter that is missing, or has no elements where `T` needs some.
impl<T: FromParameter> FromParameter for Option<T> {
    fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
        match T::from_parameter(parameter) {
            Err(_) if parameter.dimensions().count() == 0 => Ok(None),
            read => read.map(Some),
        }
    }

    fn if_missing() -> Option<Self> {
        Some(None)
    }
}

impl<T: ToParameter> ToParameter for Option<T> {
    fn to_parameter(&self) -> Result<Data> {
        self.as_ref().map_or(Ok(Data::list(Elements::Absent, ElementType::Char)), T::to_parameter)
    }
}

macro_rules! spelt_as_text {
    ($($name:ty)+) => {$(
        impl FromParameter for $name {
            fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
                parameter.read::<String>()?.parse()
            }
        }

        impl ToParameter for $name {
            fn to_parameter(&self) -> Result<Data> {
                self.to_string().to_parameter()
            }
        }
    )+};
}

spelt_as_text!(Axis LengthUnit);

/// A copy for any file and processor, with its type, dimensions and continuations. A new parameter
/// gets its description too.
impl ToParameter for Parameter<'_> {
    fn to_parameter(&self) -> Result<Data> {
        let copy = if self.is_text() {
            let strings = self.padded_strings().map(Vec::from).collect();
            Data::list(Elements::Strings(strings), ElementType::Char)
        } else {
            Data::numbers(self.all_numbers()).with_sign(Sign::Either)
        };
        let mut shape = self.shape();
        let form = match self.parts()[..] {
            [only] if only.record().value().is_whole() => Form::Exactly(self.dimensions().to_vec()),
            _ => Form::ListOf(shape.pop().map(|_| shape).unwrap_or_default()),
        };
        let description = Some(self.record().description().clone());
        let natural_type = self.element_type();
        Ok(Data { form, description, natural_type, ..copy.with_type(natural_type) })
    }
}

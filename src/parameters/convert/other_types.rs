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
            // A text parameter without any strings reads as "". For an item of a list that is an
            // error; otherwise an empty list would read as a list of empty strings.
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
            // An empty list does not show its type. Most lists of references hold `&str`, so a new
            // parameter gets the type char.
            [] => Ok(Data { is_untyped: true, ..Data::strings([""; 0]) }),
            _ => Data::stacked(items.iter().map(Self::to_parameter).collect::<Result<_>>()?),
        }
    }
}

/// Reads as `None` if the parameter is missing, or if it is empty and `T` cannot be read from it.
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

/// `None` removes the parameter.
impl<T: ToParameter> ToParameter for Option<T> {
    fn to_parameter(&self) -> Result<Data> {
        self.as_ref().map_or(Ok(Data::list(Elements::Absent, ElementType::Char)), T::to_parameter)
    }
}

/// Implements both traits for types that are stored as one string, through `FromStr` and `Display`.
macro_rules! stored_as_text {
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

stored_as_text!(Axis LengthUnit);

/// Copies a parameter, with its type, its dimensions and any continuation such as `LABELS2`, into
/// any file of any processor type. If the target parameter is new, it gets the description too.
impl ToParameter for Parameter<'_> {
    fn to_parameter(&self) -> Result<Data> {
        let copy = if self.is_text() {
            let strings = self.padded_strings().map(Vec::from).collect();
            Data::list(Elements::Strings(strings), ElementType::Char)
        } else {
            Data::numbers(self.all_numbers()).with_sign(Sign::Either)
        };
        let mut item_shape = self.shape();
        item_shape.pop();
        let form = match self.parts()[..] {
            [only] if only.record().value().is_whole() => Form::Exactly(self.dimensions().to_vec()),
            _ => Form::ListOf(item_shape),
        };
        let description = Some(self.record().description().clone());
        let natural_type = self.element_type();
        Ok(Data { form, description, natural_type, ..copy.with_type(natural_type) })
    }
}

//! The parameter types that are built on numbers and text, just as a user's own are.

use super::data::{Elements, Form};
use super::{Data, FromParameter, Parameter, ToParameter};
use crate::Result;
use crate::geometry::{Axis, LengthUnit};
use crate::grammar::ElementType;
use crate::report::error;

/// 0 or 1.
impl FromParameter for bool {
    fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
        match parameter.read::<f32>()? {
            0.0 => Ok(false),
            1.0 => Ok(true),
            other => Err(error!(Mismatch, "holds {other}, but a flag is 0 or 1")),
        }
    }
}

impl ToParameter for bool {
    fn to_parameter(&self) -> Result<Data> {
        i16::from(*self).to_parameter()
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
        let elements = match self.is_text() {
            true => Elements::Strings(self.padded_strings().map(Vec::from).collect()),
            false => Elements::Numbers(self.all_numbers()),
        };
        let mut shape = self.shape();
        let form = match self.parts()[..] {
            [only] if only.record().value().is_whole() => Form::Exactly(self.dimensions().to_vec()),
            _ => Form::ListOf(shape.pop().map(|_| shape).unwrap_or_default()),
        };
        let description = Some(self.record().description().clone());
        let copy = Data::list(elements, self.element_type()).with_type(self.element_type());
        Ok(Data { form, any_sign: true, description, ..copy })
    }
}

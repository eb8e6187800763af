//! The two traits that make a Rust type a parameter type.

use super::lists::read_list;
use crate::Result;
use crate::parameters::{Data, Parameter};

/// A type that can be read from a parameter. A `Vec`, an array and an `Option` of such a type can
/// then be read too.
///
/// The guide's page on [adding a parameter type](crate::guide::adding_a_parameter_type) has a
/// worked example.
pub trait FromParameter: Sized {
    /// Converts the stored value. Usually you call [`Parameter::read`] for a built-in type and
    /// convert that. [`Parameter::mismatch`] makes the error for a wrong type or shape.
    fn from_parameter(parameter: &Parameter<'_>) -> Result<Self>;

    /// Reads a list of this type. You need not implement this.
    ///
    /// The default tries item sizes until [`from_parameter`](Self::from_parameter) accepts every
    /// item. It first splits the value along its last dimension, then tries the whole value as one
    /// item, and then tries the other sizes that fit the dimensions, smallest first. So
    /// `float[3,4,2]` reads as 2 items of `[[f32; 3]; 4]`, as 8 of `[f32; 3]`, or as 24 of `f32`.
    fn list_from_parameter(parameter: &Parameter<'_>) -> Result<Vec<Self>> {
        read_list(parameter)
    }

    /// The value that [`Parameters::get`](crate::parameters::Parameters::get) gives if there is no
    /// such parameter. By default there is none, and a missing parameter is an error.
    fn if_missing() -> Option<Self> {
        None
    }
}

/// A type that can be stored in a parameter. A list of such a type can then be stored too, and so
/// can an `Option`, whose `None` removes the parameter.
pub trait ToParameter {
    /// The value to store.
    fn to_parameter(&self) -> Result<Data>;

    /// The value to store for a list of this type. By default the items are joined along a new last
    /// dimension, so two items of `[3,4]` make a `[3,4,2]`.
    ///
    /// The default cannot know the type of an empty list, so a new parameter for one is
    /// `float[0,0]`. That reads as an empty list of any type, and text can be stored in it later.
    /// Implement this only if the stored type of an empty list matters.
    fn list_to_parameter(items: &[Self]) -> Result<Data>
    where
        Self: Sized,
    {
        Data::stacked(items.iter().map(Self::to_parameter).collect::<Result<_>>()?)
    }
}

/// The types that correspond to exactly one stored element: every Rust number, and `String`.
pub trait Element: FromParameter + ToParameter + sealed::Element {}

impl<T: FromParameter + ToParameter + sealed::Element> Element for T {}

pub(super) mod sealed {
    pub trait Element {}
}

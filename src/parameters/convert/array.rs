//! A parameter's elements together with their shape.

use std::ops::Index;

use super::lists::read_items;
use super::{FromParameter, ToParameter};
use crate::Result;
use crate::parameters::data::{Elements, product};
use crate::parameters::{Data, Parameter};
use crate::report::error;

/// An array in FORTRAN order: the first index varies fastest. Indexes count from 0.
///
/// `T` is any parameter type that takes one number or one string. In an array of strings, the
/// length of each string is not one of the dimensions.
///
/// ```
/// use nom_c3d::parameters::Array;
///
/// let limits = Array::new(&[3, 2], vec![1, 2, 3, 4, 5, 6])?;
/// assert_eq!(limits[[0, 1]], 4);
/// assert_eq!(limits.item(1), Some(&[4, 5, 6][..]));
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Array<T> {
    dimensions: Vec<usize>,
    elements: Vec<T>,
}

impl<T> Array<T> {
    /// Makes an array from its dimensions and its elements in stored order. It is an error if the
    /// number of elements is not the product of the dimensions.
    pub fn new(dimensions: &[usize], elements: Vec<T>) -> Result<Self> {
        if product(dimensions) != elements.len() {
            return Err(error!(
                Invalid,
                "{} elements do not fill the dimensions {dimensions:?}",
                elements.len()
            ));
        }
        Ok(Self { dimensions: dimensions.to_vec(), elements })
    }

    /// The size of each dimension, the fastest-varying first.
    pub fn dimensions(&self) -> &[usize] {
        &self.dimensions
    }

    /// All elements, in stored order.
    pub fn elements(&self) -> &[T] {
        &self.elements
    }

    /// The element at `indexes`, which must have one index per dimension. `None` if they are out of
    /// range.
    pub fn get(&self, indexes: &[usize]) -> Option<&T> {
        if indexes.len() != self.dimensions.len() || self.elements.is_empty() {
            return None;
        }
        let mut position = 0;
        for (&index, &extent) in indexes.iter().zip(&self.dimensions).rev() {
            if index >= extent {
                return None;
            }
            position = position * extent + index;
        }
        self.elements.get(position)
    }

    /// The elements at one index of the last dimension, such as the 12 coordinates of one force
    /// plate in a `[3,4,2]` of corners.
    pub fn item(&self, index: usize) -> Option<&[T]> {
        let size = product(self.dimensions.split_last()?.1);
        self.elements.chunks(size.max(1)).nth(index)
    }
}

/// Panics if an index is out of range; [`Array::get`] does not.
impl<T, const N: usize> Index<[usize; N]> for Array<T> {
    type Output = T;

    fn index(&self, indexes: [usize; N]) -> &T {
        self.get(&indexes).unwrap_or_else(|| panic!("{indexes:?} is outside {:?}", self.dimensions))
    }
}

impl<T: FromParameter> FromParameter for Array<T> {
    fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
        let elements = read_items(parameter, &parameter.stored_values(), &[], None)
            .map_err(|failure| failure.error)?;
        let mut dimensions = parameter.dimensions().to_vec();
        if parameter.is_text() && !dimensions.is_empty() {
            // The first dimension of text is the length of each string.
            dimensions.remove(0);
        }
        if parameter.parts().len() > 1 {
            // The list continues in other records, such as `LABELS2`, so count their items too.
            dimensions.pop();
            dimensions.push(elements.len() / product(&dimensions).max(1));
        }
        Self::new(&dimensions, elements)
    }
}

impl<T: ToParameter> ToParameter for Array<T> {
    fn to_parameter(&self) -> Result<Data> {
        let data = T::list_to_parameter(&self.elements)?;
        let width = match &data.elements {
            Elements::Strings(strings) => {
                Some(strings.iter().map(Vec::len).max().unwrap_or(0).max(1))
            }
            _ => None,
        };
        let dimensions: Vec<_> = width.into_iter().chain(self.dimensions.iter().copied()).collect();
        Ok(data.with_dimensions(&dimensions))
    }
}

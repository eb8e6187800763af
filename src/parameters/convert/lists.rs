//! Lists: how the values of a parameter divide into items, and `Vec`s, slices and arrays as
//! parameter types.
//!
//! Values are read in stored order, and an item must span a whole number of leading dimensions. So
//! `float[3,4,2]` can have items of 1, 3, 12 or 24 values, but not of 6. A flat list such as
//! `float[24]` can have items of any size.

use super::{FromParameter, ToParameter};
use crate::grammar::ElementType;
use crate::parameters::data::product;
use crate::parameters::{Data, Parameter};
use crate::{Error, Result};

/// One string or number of a parameter.
#[derive(Clone, Copy, Debug)]
pub(crate) enum StoredValue<'a> {
    /// A string with its padding.
    Text(&'a [u8]),
    /// A number, read as signed. Each number carries its stored type, because a long list such as
    /// `ANALOG:SCALE` continues in a second parameter, `SCALE2`, which may have another type.
    Number(ElementType, f64),
}

/// The part of a parameter that is one item of a list.
#[derive(Debug)]
pub(crate) struct ListItem<'a> {
    pub(crate) values: &'a [StoredValue<'a>],
    /// The item's dimensions, without the length of a string.
    pub(crate) shape: &'a [usize],
    /// The dimensions of the whole parameter. They are needed for nested lists: if this item is
    /// itself read as a list, its own items must also have a size that [`is_list_size`] accepts.
    /// With `None`, this item can only be split along its last dimension or into single values.
    whole_shape: Option<&'a [usize]>,
}

/// Whether a parameter of this shape can be divided into lists of `size` values. `[3,4,2]` allows 1,
/// 3, 12 and 24. A flat shape, such as `[24]` or `[1,24]`, allows any size.
pub(crate) fn is_list_size(shape: &[usize], size: usize) -> bool {
    let is_flat = shape.iter().filter(|&&extent| extent != 1).count() <= 1;
    is_flat || (0..=shape.len()).any(|rank| product(&shape[..rank]) == size)
}

/// The length of the outermost list, for a shape that has no values. `[0,2]` is two empty lists, so
/// it gives 2. `[2,0]` is a list of no pairs, so it gives 0.
///
/// Empty lists take no bytes, so a tiny record could declare 255⁶ of them and exhaust the memory. A
/// shape with more than 255 empty lists in all is therefore read as having none.
pub(crate) fn count_empty_lists(shape: &[usize]) -> usize {
    let after_zero = shape.rsplit(|&extent| extent == 0).next().unwrap_or_default();
    match after_zero.last() {
        Some(&count) if product(after_zero) <= 255 => count,
        _ => 0,
    }
}

/// The dimensions that mark an empty list of unknown type. serde does not say what an empty `Vec`
/// would hold, so a new parameter for one is stored as `float[0,0]`, which can be read back as
/// either numbers or text.
pub(crate) const UNTYPED_LIST: [usize; 2] = [0, 0];

/// Whether to try reading a list of strings from the parameter. The type is checked in advance
/// because an empty `float[0]` has no item on which reading would fail. An [`UNTYPED_LIST`] is
/// allowed. An item of an outer list is allowed too, since its type is checked when its values are
/// read.
pub(super) fn may_be_text(parameter: &Parameter<'_>) -> bool {
    let is_untyped = parameter.element_type() == ElementType::Float
        && parameter.dimensions().to_vec() == UNTYPED_LIST;
    parameter.is_text() || is_untyped || parameter.list_item().is_some()
}

/// See [`FromParameter::list_from_parameter`].
pub(super) fn read_list<T: FromParameter>(parameter: &Parameter<'_>) -> Result<Vec<T>> {
    let values = parameter.stored_values();
    let shape = parameter.shape();
    let whole_shape = match parameter.list_item() {
        Some(item) => item.whole_shape,
        None => Some(&shape[..]),
    };
    let without_last = &shape[..shape.len().saturating_sub(1)];
    if values.is_empty() {
        // `[0,2]` is two empty lists if `T` is a list. For any other `T` it is no items at all.
        let empty = ListItem { values: &[], shape: without_last, whole_shape };
        let read = |_| T::from_parameter(&parameter.view_of_item(&empty)).ok();
        let lists: Option<Vec<T>> = (0..count_empty_lists(&shape)).map(read).collect();
        return Ok(lists.unwrap_or_default());
    }

    // Usually the last dimension counts the items, so `[3,4,2]` is two items of `[3,4]`.
    let attempt = |shape: &[usize], whole_shape| read_items(parameter, &values, shape, whole_shape);
    let mut failure = match attempt(without_last, whole_shape) {
        Ok(list) => return Ok(list),
        Err(failure) => failure,
    };
    // Some programs leave out a last dimension of 1, and store one force plate's corners as
    // `[3,4]`. So try the whole value as the only item.
    if let Ok(list) = attempt(&shape, None) {
        return Ok(list);
    }
    for item_shape in other_item_shapes(&shape, whole_shape) {
        match attempt(&item_shape, whole_shape) {
            Ok(list) => return Ok(list),
            // If every size fails, report the error of the attempt that read the most values. That
            // attempt probably had the right item size, and failed on a bad value.
            Err(other) if other.values_read > failure.values_read => failure = other,
            Err(_) => {}
        }
    }
    Err(failure.error)
}

/// The remaining item shapes to try, smallest first: a single value, and then each size that
/// divides the number of values and fits `whole_shape`.
fn other_item_shapes(shape: &[usize], whole_shape: Option<&[usize]>) -> Vec<Vec<usize>> {
    let count = product(shape);
    let mut shapes = vec![Vec::new()];
    let Some(whole_shape) = whole_shape else { return shapes };
    for size in 2..=count {
        if count.is_multiple_of(size) && is_list_size(whole_shape, size) {
            let mut leading = (1..=shape.len()).map(|rank| &shape[..rank]);
            let same_size = leading.find(|leading| product(leading) == size);
            shapes.push(same_size.map_or(vec![size], Vec::from));
        }
    }
    shapes
}

/// The error from one attempt to read a list, and how far that attempt got.
pub(super) struct FailedAttempt {
    pub(super) error: Error,
    /// The number of values in the items before the one that failed.
    values_read: usize,
}

/// Reads `values` as items of the given shape.
pub(super) fn read_items<T: FromParameter>(
    parameter: &Parameter<'_>,
    values: &[StoredValue<'_>],
    shape: &[usize],
    whole_shape: Option<&[usize]>,
) -> Result<Vec<T>, FailedAttempt> {
    let size = product(shape);
    let mut list = Vec::new();
    for values in values.chunks(size) {
        let item = ListItem { values, shape, whole_shape };
        match T::from_parameter(&parameter.view_of_item(&item)) {
            Ok(read) => list.push(read),
            Err(error) => return Err(FailedAttempt { error, values_read: list.len() * size }),
        }
    }
    Ok(list)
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

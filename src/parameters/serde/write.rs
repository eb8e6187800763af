//! Storing a struct in a group, or any value in a parameter.

use serde::Serialize;

use super::tree::Tree;
use crate::Result;
use crate::parameters::convert::{count_empty_lists, is_list_size};
use crate::parameters::data::{Elements, Form, product};
use crate::parameters::{Data, Editor, ToParameter};
use crate::report::error;

impl Editor<'_> {
    /// Stores a struct or a map in the group `key`, or any other value in the parameter `key`.
    /// Needs the `serde` feature.
    ///
    /// Only values that differ are changed. Each parameter keeps its stored type, string width,
    /// position and description. Parameters for which the struct has no field are left alone. A
    /// field that is `None` removes its parameter, unless that parameter is empty.
    ///
    /// # Errors
    /// [`set`](Self::set) would refuse one of the fields, or the type could not be read back, as
    /// with `#[serde(flatten)]`. Then no field is stored.
    pub fn serialize(&mut self, key: &str, value: &(impl Serialize + ?Sized)) -> Result<()> {
        let tree = self.attempt(key, |_| Tree::of(value))?;
        self.all_or_nothing(|editor| {
            if key.contains(':') {
                return editor.store_tree(key, &tree);
            }
            let (Tree::Struct(names, values) | Tree::Map(names, values)) = &tree else {
                let cause = error!(Invalid, "a group takes a struct or a map");
                return Err(editor.parameters.locate(cause.at(key)));
            };
            for (name, value) in names.iter().zip(values) {
                editor.store_tree(&format!("{key}:{name}"), value)?;
            }
            Ok(())
        })
    }

    fn store_tree(&mut self, key: &str, tree: &Tree) -> Result<()> {
        self.attempt(key, |editor| {
            let stored = editor.parameters.find(key);
            let stored_strings = stored.map(|stored| stored.all_strings()).unwrap_or_default();
            let data = data_of(tree, &mut stored_strings.into_iter())?;
            let is_list = data.form != Form::Single && data.elements != Elements::Absent;
            let Some(shape) = stored.filter(|_| is_list).map(|stored| stored.shape()) else {
                return editor.update(key, data);
            };
            // Keep the stored dimensions if the value would read back from them unchanged.
            // Otherwise give the parameter the value's own shape.
            if size_if_shape_fits(tree, &shape, 0) == Some(product(&shape)) {
                editor.update(key, Data { form: Form::List, ..data })
            } else {
                editor.update_with_shape(key, data)
            }
        })
    }
}

/// The number of values in `tree`, or `None` if storing them with the dimensions `shape` would make
/// a list read back with another length. `depth` is the number of lists that enclose `tree`.
fn size_if_shape_fits(tree: &Tree, shape: &[usize], depth: usize) -> Option<usize> {
    let items = match tree {
        Tree::Value(data) => return Some(data.elements.len()),
        Tree::Text(..) => return Some(1),
        Tree::List(items) | Tree::Tuple(items) | Tree::Struct(_, items) | Tree::Map(_, items) => {
            items
        }
    };
    let mut size = 0;
    for item in items {
        size += size_if_shape_fits(item, shape, depth + 1)?;
    }
    // A tuple knows its own length, but a `Vec` gets its length from the stored dimensions.
    let own_shape = &shape[..shape.len().saturating_sub(depth)];
    let keeps_its_length = match tree {
        Tree::List(_) if size == 0 && !items.is_empty() => {
            product(own_shape) == 0 && count_empty_lists(own_shape) == items.len()
        }
        Tree::List(_) => size == product(own_shape),
        _ => true,
    };
    (keeps_its_length && is_list_size(shape, size)).then_some(size)
}

/// The value to store for `tree`. Where a string means the same as the stored string at its
/// position, such as `+Z` and `Z` for an axis, the stored spelling is kept.
fn data_of(tree: &Tree, stored_strings: &mut impl Iterator<Item = String>) -> Result<Data> {
    match tree {
        Tree::Value(data) => Ok(data.clone()),
        Tree::Text(text, is_same) => match stored_strings.next() {
            Some(stored) if is_same(&stored, text) => stored.to_parameter(),
            _ => text.to_parameter(),
        },
        Tree::List(items) | Tree::Tuple(items) | Tree::Struct(_, items) => {
            let items = items.iter().map(|item| data_of(item, stored_strings));
            Data::stacked(items.collect::<Result<_>>()?)
        }
        Tree::Map(..) => {
            Err(error!(Unsupported, "a parameter cannot hold a map, since its keys would be lost"))
        }
    }
}

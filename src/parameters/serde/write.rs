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
    /// Only what differs changes. Stored types, widths, order and descriptions stay, as do the
    /// parameters that have no field. `None` removes a parameter that has a value.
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
            let stored_words = stored.map(|stored| stored.all_strings()).unwrap_or_default();
            let data = data_of(tree, &mut stored_words.into_iter())?;
            let is_list = data.form != Form::Single && data.elements != Elements::Absent;
            let Some(shape) = stored.filter(|_| is_list).map(|stored| stored.shape()) else {
                return editor.update(key, data);
            };
            if size_if_readable(tree, &shape, 0) == Some(product(&shape)) {
                editor.update(key, Data { form: Form::List, ..data })
            } else {
                editor.update_with_shape(key, data)
            }
        })
    }
}

/// The number of values in `tree`, if it would read back unchanged from a parameter that keeps the
/// dimensions `shape`. `depth` is the number of lists around the tree.
fn size_if_readable(tree: &Tree, shape: &[usize], depth: usize) -> Option<usize> {
    let items = match tree {
        Tree::Value(data) => return Some(data.elements.len()),
        Tree::Word(..) => return Some(1),
        Tree::List(items) | Tree::Tuple(items) | Tree::Struct(_, items) | Tree::Map(_, items) => {
            items
        }
    };
    let mut size = 0;
    for item in items {
        size += size_if_readable(item, shape, depth + 1)?;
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

/// The value to store for `tree`. A word keeps the spelling of the stored word in its place, if
/// the two mean the same.
fn data_of(tree: &Tree, stored_words: &mut impl Iterator<Item = String>) -> Result<Data> {
    match tree {
        Tree::Value(data) => Ok(data.clone()),
        Tree::Word(word, is_same) => match stored_words.next() {
            Some(stored) if is_same(&stored, word) => stored.to_parameter(),
            _ => word.to_parameter(),
        },
        Tree::List(items) | Tree::Tuple(items) | Tree::Struct(_, items) => {
            let items = items.iter().map(|item| data_of(item, stored_words));
            Data::stacked(items.collect::<Result<_>>()?)
        }
        Tree::Map(..) => {
            Err(error!(Unsupported, "a parameter cannot hold a map, since its keys would be lost"))
        }
    }
}

//! Storing a struct in a group, or any value in a parameter.

use serde::Serialize;

use super::tree::Tree;
use super::{can_hold_list, wrap_of};
use crate::Result;
use crate::parameters::data::product;
use crate::parameters::data::{Elements, Form};
use crate::parameters::{Data, Editor, Known, ToParameter};
use crate::report::error;

impl Editor<'_> {
    /// Stores a struct or a map in the group `key`, or any other value in the parameter `key`.
    /// Needs the `serde` feature.
    ///
    /// Only what differs changes. Stored types, widths, order and descriptions stay, as do the
    /// parameters that have no field. `None` removes a parameter that has a value.
    ///
    /// # Errors
    /// A field is refused as by [`set`](Self::set). Then none is stored.
    pub fn serialize(&mut self, key: &str, value: &(impl Serialize + ?Sized)) -> Result<()> {
        let tree = self.attempt(key, |_| Tree::of(value))?;
        self.all_or_nothing(|editor| {
            if key.contains(':') {
                return editor.store_tree(key, &tree);
            }
            let Tree::Fields(names, values) = &tree else {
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
            let known = editor.parameters.known(key).filter(Known::has_fixed_type);
            let element_type = stored
                .map(|stored| stored.element_type())
                .or(known.map(|known| known.element_type()));
            let mut flattener = Flattener {
                stored_words: stored
                    .map(|stored| stored.all_strings())
                    .unwrap_or_default()
                    .into_iter(),
                wrap: element_type
                    .and_then(wrap_of)
                    .filter(|_| !editor.parameters.is_unsigned(key)),
            };
            let data = flattener.data_of(tree)?;
            let Some(shape) = stored
                .map(|stored| stored.shape())
                .filter(|_| data.form != Form::Single && data.elements != Elements::Absent)
            else {
                return editor.update(key, data);
            };
            if reads_back(tree, &shape, 0) == Some(product(&shape)) {
                editor.update(key, Data { form: Form::List, ..data })
            } else {
                editor.update_with_shape(key, data)
            }
        })
    }
}

/// How many values a list has, if it would read back as it is from the dimensions `shape`. It
/// stands within `depth` others.
fn reads_back(tree: &Tree, shape: &[usize], depth: usize) -> Option<usize> {
    let (Tree::List(items) | Tree::Tuple(items) | Tree::Fields(_, items)) = tree else {
        return Some(match tree {
            Tree::Unsigned(data) => data.elements.len(),
            _ => 1,
        });
    };
    let size =
        items.iter().map(|item| reads_back(item, shape, depth + 1)).sum::<Option<usize>>()?;
    let stored_size = product(&shape[..shape.len().saturating_sub(depth)]);
    let has_its_length = !matches!(tree, Tree::List(_)) || size == stored_size;
    (has_its_length && can_hold_list(shape, size)).then_some(size)
}

struct Flattener {
    /// A word keeps the spelling that is stored in its place.
    stored_words: std::vec::IntoIter<String>,
    /// For a parameter of signed integers, in which an unsigned field keeps its bits.
    wrap: Option<f64>,
}

impl Flattener {
    fn data_of(&mut self, tree: &Tree) -> Result<Data> {
        match tree {
            Tree::Value(data) => Ok(data.clone()),
            Tree::Unsigned(data) => Ok(self.wrapped(data.clone())),
            Tree::Word(word, is_same) => match self.stored_words.next() {
                Some(stored) if is_same(&stored, word) => stored.to_parameter(),
                _ => word.to_parameter(),
            },
            Tree::List(items) | Tree::Tuple(items) | Tree::Fields(_, items) => {
                Data::stacked(items.iter().map(|item| self.data_of(item)).collect::<Result<_>>()?)
            }
        }
    }

    fn wrapped(&self, mut data: Data) -> Data {
        if let Some(wrap) = self.wrap
            && let Elements::Integers(numbers) = &mut data.elements
        {
            for number in numbers.iter_mut().filter(|number| (wrap / 2.0..wrap).contains(*number)) {
                *number -= wrap;
            }
        }
        data
    }
}

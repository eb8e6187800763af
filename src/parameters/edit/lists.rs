//! Editing a list item by item, so that the other items keep their stored bytes.

use crate::grammar::ElementType;
use crate::parameters::array::product;
use crate::parameters::data::{Elements, Form};
use crate::parameters::{Data, Editor, Items, Known, Parameters};
use crate::{Result, text};

/// One item of a list.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Item {
    /// The stored bytes, with their padding.
    Text(Vec<u8>),
    Numbers(Vec<f64>),
}

impl Item {
    pub(crate) fn text(text: &str) -> Self {
        Self::Text(text.into())
    }

    pub(crate) fn number(number: f64) -> Self {
        Self::Numbers(vec![number])
    }

    pub(crate) fn is_text(&self, wanted: &str) -> bool {
        matches!(self, Self::Text(bytes) if text::trimmed(bytes) == wanted)
    }

    /// What an item of the list `key` is when nobody gave one.
    pub(crate) fn blank(key: &str) -> Self {
        match Known::find(key) {
            Some(known) if known.element_type() != ElementType::Char => {
                Self::Numbers(vec![known.fill; product(item_dimensions(key))])
            }
            _ => Self::Text(Vec::new()),
        }
    }
}

fn item_dimensions(key: &str) -> &'static [usize] {
    Known::find(key).and_then(Known::item_dimensions).unwrap_or_default()
}

impl Parameters {
    /// The items of a list; none if it is missing, or holds text for numbers or the reverse.
    pub(crate) fn items(&self, key: &str) -> Vec<Item> {
        match (self.find(key), Item::blank(key)) {
            (Some(list), Item::Text(_)) => {
                list.padded_strings().map(|bytes| Item::Text(bytes.into())).collect()
            }
            (Some(list), Item::Numbers(one)) => list
                .all_numbers()
                .chunks_exact(one.len())
                .map(|item| Item::Numbers(item.into()))
                .collect(),
            (None, _) => Vec::new(),
        }
    }
}

impl Editor<'_> {
    /// Changes the list `key`, and writes it only if it changed.
    pub(crate) fn change_list(
        &mut self,
        key: &str,
        change: impl FnOnce(&mut Vec<Item>),
    ) -> Result<()> {
        let old = self.parameters.items(key);
        let mut items = old.clone();
        change(&mut items);
        if items == old { Ok(()) } else { self.put_list(key, items) }
    }

    pub(crate) fn put_list(&mut self, key: &str, items: Vec<Item>) -> Result<()> {
        let (mut strings, mut numbers) = (Vec::new(), Vec::new());
        for item in items {
            match item {
                Item::Text(bytes) => strings.push(bytes),
                Item::Numbers(item) => numbers.extend(item),
            }
        }
        let data = match Item::blank(key) {
            Item::Text(_) => Data::list(Elements::Strings(strings), ElementType::Char),
            Item::Numbers(_) => Data::numbers(numbers),
        };
        self.put(key, Data { form: Form::ListOf(item_dimensions(key).into()), ..data })
    }

    /// Sets item `index`, filling any items that are missing before it.
    pub(crate) fn set_item(&mut self, key: &str, index: usize, item: Item) -> Result<()> {
        self.change_list(key, |items| {
            items.resize(items.len().max(index + 1), Item::blank(key));
            items[index] = item;
        })
    }

    /// Makes room at `index` in every list over `of`. The lists in `given` get that item, and are
    /// made if they are missing; the others that exist get a blank.
    pub(crate) fn insert_item(
        &mut self,
        of: Items,
        index: usize,
        given: &[(&str, Item)],
    ) -> Result<()> {
        for key in Known::lists_of(of).map(Known::key) {
            let item = given.iter().find(|(list, _)| *list == key).map(|(_, item)| item.clone());
            if item.is_some() || self.parameters.find(key).is_some() {
                self.change_list(key, |items| {
                    items.resize(items.len().max(index), Item::blank(key));
                    items.insert(index, item.unwrap_or_else(|| Item::blank(key)));
                })?;
            }
        }
        Ok(())
    }

    /// Removes from every list over `of` the items for which `removed` is true.
    pub(crate) fn remove_items(&mut self, of: Items, removed: &[bool]) -> Result<()> {
        Known::lists_of(of).try_for_each(|list| self.remove_from_list(list.key(), removed))
    }

    pub(crate) fn remove_from_list(&mut self, key: &str, removed: &[bool]) -> Result<()> {
        let mut removed = removed.iter();
        self.change_list(key, |items| items.retain(|_| removed.next() != Some(&true)))
    }
}

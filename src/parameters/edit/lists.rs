//! Editing a list item by item, so that the other items keep their stored bytes.

use crate::Result;
use crate::grammar::ElementType;
use crate::parameters::data::{Elements, Form};
use crate::parameters::{Arrangement, Data, Editor, Item, Items, keys};
use crate::report::{error, finding};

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
        if items == old {
            return Ok(());
        }
        let holds_numbers = self.parameters.numbers(key).iter().any(|&number| number != 0.0);
        if old.is_empty() && holds_numbers && matches!(items.first(), Some(Item::Text(_))) {
            let cause = error!(
                Mismatch,
                "holds numbers where text belongs, and this edit would erase them"
            );
            return Err(cause.at(key));
        }
        self.write_list(key, items)
    }

    pub(crate) fn write_list(&mut self, key: &str, items: Vec<Item>) -> Result<()> {
        self.write_value(key, self.list_data(key, items))
    }

    fn list_data(&self, key: &str, items: Vec<Item>) -> Data {
        let mut strings = Vec::new();
        let mut numbers = Vec::new();
        for item in items {
            match item {
                Item::Text(bytes) => strings.push(bytes),
                Item::Numbers(item) => numbers.extend(item),
            }
        }
        match self.parameters.number_item_dimensions(key) {
            None => Data {
                form: Form::ListOf(Vec::new()),
                ..Data::list(Elements::Strings(strings), ElementType::Char)
            },
            Some(dimensions) => Data { form: Form::ListOf(dimensions), ..Data::numbers(numbers) },
        }
    }

    /// Sets item `index`, filling any items that are missing before it.
    pub(crate) fn write_item(&mut self, key: &str, index: usize, item: Item) -> Result<()> {
        let blank = self.parameters.blank_item(key);
        self.change_list(key, |items| {
            items.resize(items.len().max(index + 1), blank);
            items[index] = item;
        })
    }

    /// Rearranges every list that has one item per column. Warns of unknown lists that have the
    /// same length, since they are left as they are and may now be wrong.
    pub(crate) fn rearrange_lists(&mut self, arrangement: &Arrangement<'_>) -> Result<()> {
        let Arrangement { items, own_count, .. } = *arrangement;
        for key in self.parameters.following_lists(items, own_count) {
            // A file without points still has a unit.
            if key == keys::POINT_UNITS && arrangement.sources.is_empty() {
                continue;
            }
            if let Some(list) = arrangement.list(self.parameters, key) {
                self.change_list(key, |old| *old = list)?;
            }
        }
        if arrangement.moves_own() {
            for key in self.parameters.unknown_lists(items, own_count) {
                let warning = finding!(
                    ListUnchanged,
                    "has {own_count} items, as many as there were {}s, and was left as it was",
                    items.noun()
                );
                self.parameters.warn(warning.at(key));
            }
        }
        Ok(())
    }

    /// Adds a new point, channel or the like after the existing `count`. Each list in `given` gets
    /// the given item, and is created if it is missing. The other lists get a blank item.
    pub(crate) fn insert_item(
        &mut self,
        items: Items,
        count: usize,
        given: &[(&str, Item)],
    ) -> Result<()> {
        self.rearrange_lists(&Arrangement::with_one_more(items, count))?;
        self.write_items(count, given)
    }

    /// Sets item `index` of each list that is `given`.
    pub(crate) fn write_items(&mut self, index: usize, given: &[(&str, Item)]) -> Result<()> {
        for (key, item) in given {
            self.write_item(key, index, item.clone())?;
        }
        Ok(())
    }

    /// Removes the items for which `removed` is true.
    pub(crate) fn remove_from_list(&mut self, key: &str, removed: &[bool]) -> Result<()> {
        let mut removed = removed.iter();
        self.change_list(key, |items| items.retain(|_| removed.next() != Some(&true)))
    }
}

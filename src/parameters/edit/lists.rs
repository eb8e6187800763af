//! Editing a list item by item, so that the other items keep their stored bytes.

use crate::grammar::ElementType;
use crate::parameters::array::product;
use crate::parameters::data::{Elements, Form};
use crate::parameters::{Data, Editor, Items, Known, Parameters};
use crate::report::{error, finding};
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
}

impl Parameters {
    /// The dimensions of one item of numbers, or `None` for a list of text. The schema decides
    /// where it fixes the form, and otherwise what is stored does.
    fn number_item_dimensions(&self, key: &str) -> Option<Vec<usize>> {
        let (known, stored) = (self.known(key), self.find(key));
        let of_known = |known: Known| {
            let dimensions = known
                .item_dimensions()
                .map(Vec::from)
                .or(stored.map(|list| list.item_dimensions()));
            (known.element_type() != ElementType::Char).then(|| dimensions.unwrap_or_default())
        };
        match (known, stored) {
            (Some(known), _) if !known.varies => of_known(known),
            (_, Some(list)) => (!list.is_text()).then(|| list.item_dimensions()),
            (known, None) => known.and_then(of_known),
        }
    }

    /// What an item of the list `key` is when nobody gave one.
    pub(crate) fn blank_item(&self, key: &str) -> Item {
        let fill = self.known(key).map_or(0.0, |known| known.fill);
        // More than a record holds can only be a false claim.
        let numbers = |dimensions: Vec<usize>| vec![fill; product(&dimensions).clamp(1, 65535)];
        self.number_item_dimensions(key).map(numbers).map_or(Item::Text(Vec::new()), Item::Numbers)
    }

    /// The items of a list; none if it is missing, or holds text for numbers or the reverse.
    pub(crate) fn items(&self, key: &str) -> Vec<Item> {
        let Some(list) = self.find(key) else { return Vec::new() };
        match self.blank_item(key) {
            Item::Text(_) => list.padded_strings().map(|bytes| Item::Text(bytes.into())).collect(),
            Item::Numbers(one) => {
                let numbers = list.all_numbers();
                numbers.chunks_exact(one.len()).map(|item| Item::Numbers(item.into())).collect()
            }
        }
    }

    /// The keys of the lists that follow `count` of `items`. A list whose form varies among
    /// vendors does so only if it has that many.
    pub(crate) fn following_lists(&self, items: Items, count: usize) -> Vec<&'static str> {
        let follows = |known: &Known| {
            !known.varies
                || self.find(known.key()).is_some_and(|list| list.item_count() >= count.max(1))
        };
        self.lists_of(items).into_iter().filter(follows).map(|known| known.key()).collect()
    }

    /// Warns of each list that has `count` items, the number of `items` before a change, and that
    /// is unknown or `was_left`.
    pub(crate) fn warn_of_unchanged_lists(
        &mut self,
        items: Items,
        count: usize,
        was_left: fn(Known) -> bool,
    ) {
        // Short lists in other groups have the same length by chance.
        const LONG: usize = 5;
        let (noun, own_group) = items.noun_and_group();
        let label_lists = self.strings("POINT:TYPE_GROUPS");
        let suspects = self.iter().filter(|list| {
            let in_own_group =
                list.group().is_some_and(|group| group.name().eq_ignore_ascii_case(own_group));
            list.dimensions()
                .extents()
                .last()
                .is_some_and(|&last| usize::from(last) == count.min(255))
                && count >= if in_own_group { 1 } else { LONG }
                && list.known().is_none_or(|known| known.items() == Some(items) && was_left(known))
                && list.item_count() == count
                && !label_lists.iter().any(|name| name.eq_ignore_ascii_case(&list.name()))
        });
        for key in suspects.map(|list| list.key()).collect::<Vec<_>>() {
            self.warn(
                finding!(
                    ListUnchanged,
                    "has {count} items, as many as there were {noun}s, and was left as it was"
                )
                .at(key),
            );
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
        self.put_list(key, items)
    }

    pub(crate) fn put_list(&mut self, key: &str, items: Vec<Item>) -> Result<()> {
        let (mut strings, mut numbers) = (Vec::new(), Vec::new());
        for item in items {
            match item {
                Item::Text(bytes) => strings.push(bytes),
                Item::Numbers(item) => numbers.extend(item),
            }
        }
        let (data, dimensions) = match self.parameters.number_item_dimensions(key) {
            None => (Data::list(Elements::Strings(strings), ElementType::Char), Vec::new()),
            Some(dimensions) => (Data::numbers(numbers), dimensions),
        };
        self.put(key, Data { form: Form::ListOf(dimensions), ..data })
    }

    /// Sets item `index`, filling any items that are missing before it.
    pub(crate) fn put_item(&mut self, key: &str, index: usize, item: Item) -> Result<()> {
        let blank = self.parameters.blank_item(key);
        self.change_list(key, |items| {
            items.resize(items.len().max(index + 1), blank);
            items[index] = item;
        })
    }

    /// Adds an item after the `count` that every list over `of` has. The lists in `given` get
    /// that item, and are made if they are missing; the others that exist get a blank.
    pub(crate) fn insert_item(
        &mut self,
        of: Items,
        count: usize,
        given: &[(&str, Item)],
    ) -> Result<()> {
        for key in self.parameters.following_lists(of, count) {
            let item = given.iter().find(|(list, _)| *list == key).map(|(_, item)| item.clone());
            if item.is_some() || self.parameters.find(key).is_some() {
                let blank = self.parameters.blank_item(key);
                self.change_list(key, |items| {
                    items.resize(items.len().max(count), blank.clone());
                    items.insert(count, item.unwrap_or(blank));
                })?;
            }
        }
        self.parameters.warn_of_unchanged_lists(of, count, |_| false);
        Ok(())
    }

    /// Removes from every list over `of` the items for which `removed` is true.
    pub(crate) fn remove_items(&mut self, of: Items, removed: &[bool]) -> Result<()> {
        for key in self.parameters.following_lists(of, removed.len()) {
            self.remove_from_list(key, removed)?;
        }
        if removed.contains(&true) {
            self.parameters.warn_of_unchanged_lists(of, removed.len(), |_| false);
        }
        Ok(())
    }

    pub(crate) fn remove_from_list(&mut self, key: &str, removed: &[bool]) -> Result<()> {
        let mut removed = removed.iter();
        self.change_list(key, |items| items.retain(|_| removed.next() != Some(&true)))
    }
}

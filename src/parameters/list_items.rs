//! Reads a list parameter as [`Item`]s, which can be moved or replaced one by one.

use super::data::product;
use super::{Known, Parameters};
use crate::grammar::ElementType;
use crate::text;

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

    /// The number of numbers in the item, or `None` for text.
    pub(crate) fn size(&self) -> Option<usize> {
        match self {
            Self::Text(_) => None,
            Self::Numbers(numbers) => Some(numbers.len()),
        }
    }

    pub(crate) fn is_text(&self, wanted: &str) -> bool {
        matches!(self, Self::Text(bytes) if text::trimmed(bytes) == wanted)
    }
}

impl Parameters {
    /// The dimensions of one item of the list `key`, or `None` if it is a list of text. They come
    /// from the schema, or from the stored list if the schema has no row or says that vendors
    /// differ.
    pub(super) fn number_item_dimensions(&self, key: &str) -> Option<Vec<usize>> {
        let known = self.known(key);
        let stored = self.find(key);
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

    /// The default item of the list `key`: an empty string, zeros, or 1 for a scale.
    pub(crate) fn blank_item(&self, key: &str) -> Item {
        let fill = self.known(key).map_or(0.0, |known| known.fill);
        // A damaged file can declare huge dimensions, but no record holds more than 65535 values.
        let numbers = |dimensions: Vec<usize>| vec![fill; product(&dimensions).clamp(1, 65535)];
        self.number_item_dimensions(key).map(numbers).map_or(Item::Text(Vec::new()), Item::Numbers)
    }

    /// The items of a list. There are none if the list is missing, or holds text where numbers
    /// belong, or numbers where text belongs.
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
}

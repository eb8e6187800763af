//! The lists of the FORCE_PLATFORM group, for edits that add or remove whole plates.

use crate::Result;
use crate::parameters::{Data, Items, Known, Parameters, keys};

/// A list with an item of up to two dimensions for each plate.
pub(crate) struct PlateList {
    plates: usize,
    pub(crate) item: Vec<usize>,
    pub(crate) numbers: Vec<f64>,
}

impl PlateList {
    pub(crate) fn of(parameters: &Parameters, known: &Known, plates: usize) -> Self {
        let list = parameters.find(known.key()).filter(|_| plates > 0);
        let numbers = list.map(|list| list.all_numbers()).unwrap_or_default();
        let stored = list.map(|list| list.shape()).unwrap_or_default();
        let is_channels = known.key() == keys::PLATE_CHANNEL;
        let item = match (known.item_dimensions(), &stored[..]) {
            (Some(fixed), _) => fixed.into(),
            _ if numbers.is_empty() => Vec::new(),
            (_, [all]) if is_channels => vec![all / plates],
            (_, [rows, ..]) if is_channels => vec![*rows],
            (_, [rows @ ..=12, columns, ..]) => vec![*rows, *columns],
            _ => vec![6, 6],
        };
        Self { plates, item, numbers }
    }

    pub(crate) fn extent(&self, index: usize) -> usize {
        self.item.get(index).copied().unwrap_or(1)
    }

    /// The items, each filled up with zeros to these `dimensions`.
    pub(crate) fn padded(&self, dimensions: &[usize]) -> Vec<f64> {
        let extent = |index: usize| dimensions.get(index).copied().unwrap_or(1);
        let own_rows = self.extent(0);
        let own_columns = self.extent(1);
        let mut padded = Vec::new();
        for plate in 0..self.plates {
            for column in 0..extent(1) {
                for row in 0..extent(0) {
                    let stored = self.numbers.get(row + own_rows * (column + own_columns * plate));
                    let is_own = row < own_rows && column < own_columns;
                    padded.push(stored.filter(|_| is_own).copied().unwrap_or(0.0));
                }
            }
        }
        padded
    }
}

/// Takes the plates that are `removed` out of every list. Locks do not stop it.
pub(crate) fn remove_plates(parameters: &mut Parameters, removed: &[bool]) -> Result<()> {
    for known in parameters.lists_of(Items::Plates) {
        let list = PlateList::of(parameters, &known, removed.len());
        let item_size: usize = list.item.iter().product();
        if list.numbers.is_empty() || item_size == 0 {
            continue;
        }
        let mut numbers = Vec::new();
        for (item, &is_removed) in list.numbers.chunks_exact(item_size).zip(removed) {
            if !is_removed {
                numbers.extend_from_slice(item);
            }
        }
        let mut dimensions = list.item;
        dimensions.push(numbers.len() / item_size);
        let data = Data::numbers(numbers).with_dimensions(&dimensions);
        parameters.edit_unchecked().write_value(known.key(), data)?;
    }
    let left = removed.iter().filter(|&&is_removed| !is_removed).count();
    parameters.edit_unchecked().write_number(keys::PLATE_USED, left as f64)
}

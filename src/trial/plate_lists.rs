//! Splits the parameters of the `FORCE_PLATFORM` group by plate, for edits that add or remove whole
//! plates.

use crate::Result;
use crate::parameters::{Data, Items, Known, Parameters, keys};

/// A parameter that has an item for each plate. An item has up to two dimensions: it is one number
/// in `TYPE`, and 3 x 4 numbers in `CORNERS`.
pub(crate) struct PlateList {
    plates: usize,
    pub(crate) item_dimensions: Vec<usize>,
    pub(crate) numbers: Vec<f64>,
}

impl PlateList {
    pub(crate) fn of(parameters: &Parameters, known: &Known, plates: usize) -> Self {
        let list = parameters.find(known.key()).filter(|_| plates > 0);
        let numbers = list.map(|list| list.all_numbers()).unwrap_or_default();
        let stored = list.map(|list| list.shape()).unwrap_or_default();
        let is_channels = known.key() == keys::PLATE_CHANNEL;
        // The schema fixes most dimensions. The number of channels and the size of the calibration
        // matrix depend on the plates' type, so they are taken from the stored dimensions.
        let item_dimensions = match (known.item_dimensions(), &stored[..]) {
            (Some(fixed), _) => fixed.into(),
            _ if numbers.is_empty() => Vec::new(),
            (_, [all]) if is_channels => vec![all / plates],
            (_, [rows, ..]) if is_channels => vec![*rows],
            (_, [rows @ ..=12, columns, ..]) => vec![*rows, *columns],
            _ => vec![6, 6],
        };
        Self { plates, item_dimensions, numbers }
    }

    /// An item's extent in dimension `index`; 1 if it has fewer dimensions.
    pub(crate) fn extent(&self, index: usize) -> usize {
        self.item_dimensions.get(index).copied().unwrap_or(1)
    }

    /// The numbers, with each item padded with zeros to these `dimensions`. That lets a plate of 6
    /// channels share a list with a plate of 8.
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

/// Removes the plates that are marked in `removed` from every list, even from locked ones.
pub(crate) fn remove_plates(parameters: &mut Parameters, removed: &[bool]) -> Result<()> {
    for known in parameters.lists_of(Items::Plates) {
        let list = PlateList::of(parameters, &known, removed.len());
        let item_size: usize = list.item_dimensions.iter().product();
        if list.numbers.is_empty() || item_size == 0 {
            continue;
        }
        let mut numbers = Vec::new();
        for (item, &is_removed) in list.numbers.chunks_exact(item_size).zip(removed) {
            if !is_removed {
                numbers.extend_from_slice(item);
            }
        }
        let mut dimensions = list.item_dimensions;
        dimensions.push(numbers.len() / item_size);
        let data = Data::numbers(numbers).with_dimensions(&dimensions);
        parameters.edit_unchecked().write_value(known.key(), data)?;
    }
    let left = removed.iter().filter(|&&is_removed| !is_removed).count();
    parameters.edit_unchecked().write_number(keys::PLATE_USED, left as f64)
}

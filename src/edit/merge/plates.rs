//! The other file's force plates, after ours.

use crate::parameters::{Data, Items, Known, Parameters, keys};
use crate::report::error;
use crate::{C3d, Result, trial};

/// Adds the plates, with their channels numbered after ours. Gives the keys of their lists.
pub(super) fn add(c3d: &mut C3d<'_>, other: &C3d<'_>) -> Result<Vec<String>> {
    let our_count = c3d.count_of(Items::Plates);
    let their_count = other.count_of(Items::Plates);
    let count = our_count + their_count;
    if their_count == 0 {
        return Ok(Vec::new());
    } else if count > 255 {
        return Err(error!(Limit, "the format can describe at most 255 force plates"));
    }
    let mut renumbered = other.parameters().clone();
    let first = c3d.layout().channels;
    let places: Vec<_> = (first..first + other.layout().channels).map(Some).collect();
    trial::renumber_plate_channels(&mut renumbered, &places)?;

    let lists = c3d.parameters().lists_of(Items::Plates);
    for known in &lists {
        let ours = PerPlate::of(c3d.parameters(), known, our_count);
        let theirs = PerPlate::of(&renumbered, known, their_count);
        if ours.numbers.is_empty() && theirs.numbers.is_empty() {
            continue;
        }
        let rank = ours.item.len().max(theirs.item.len());
        let mut dimensions: Vec<_> =
            (0..rank).map(|index| ours.extent(index).max(theirs.extent(index))).collect();
        let numbers = [ours.padded(&dimensions), theirs.padded(&dimensions)].concat();
        dimensions.push(count);
        c3d.edit_unchecked()
            .put(known.key(), Data::numbers(numbers).with_dimensions(&dimensions))?;
    }
    if our_count == 0 {
        let frames = baseline_in_our_frames(c3d, other).unwrap_or([0, 0]);
        c3d.edit_unchecked().put(keys::PLATE_ZERO, Data::numbers(frames))?;
    }
    c3d.edit_unchecked().put_number(keys::PLATE_USED, count as f64)?;
    Ok(lists.iter().map(|row| row.key().into()).collect())
}

fn baseline_in_our_frames(c3d: &C3d<'_>, other: &C3d<'_>) -> Option<[u32; 2]> {
    let ours = c3d.layout();
    let theirs = other.layout();
    let frames = trial::baseline_within(&trial::baseline_frames(other.parameters())?, &theirs);
    if frames.is_empty() {
        return None;
    }
    let our_frame =
        |frame: u32| ours.frame_at(theirs.frame_time((frame - theirs.first_frame) as usize));
    let last = our_frame(*frames.end())?;
    (last >= ours.first_frame).then_some([our_frame(*frames.start())?, last])
}

/// A list with an item of up to two dimensions for each plate.
struct PerPlate {
    plates: usize,
    item: Vec<usize>,
    numbers: Vec<f64>,
}

impl PerPlate {
    fn of(parameters: &Parameters, known: &Known, plates: usize) -> Self {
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

    fn extent(&self, index: usize) -> usize {
        self.item.get(index).copied().unwrap_or(1)
    }

    /// The items, each filled up with zeros to these `dimensions`.
    fn padded(&self, dimensions: &[usize]) -> Vec<f64> {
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

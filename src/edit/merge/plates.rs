//! Adds the other file's force plates after ours.

use crate::parameters::{Data, Items, keys};
use crate::report::error;
use crate::trial::{self, PlateList};
use crate::{C3d, Result};

/// Adds the plates, and renumbers their channels, which will come after ours. Returns the keys of
/// the lists that were joined.
pub(super) fn add(c3d: &mut C3d<'_>, other: &C3d<'_>) -> Result<Vec<String>> {
    let our_count = c3d.count_of(Items::Plates);
    let their_count = other.count_of(Items::Plates);
    let count = our_count + their_count;
    if their_count == 0 {
        return Ok(Vec::new());
    } else if count > 255 {
        return Err(error!(Limit, "the format can describe at most 255 force plates"));
    }
    let lists = c3d.parameters().lists_of(Items::Plates);
    for known in &lists {
        let ours = PlateList::of(c3d.parameters(), known, our_count);
        let mut theirs = PlateList::of(other.parameters(), known, their_count);
        if known.key() == keys::PLATE_CHANNEL {
            // A number beyond the other file's channels moves too, or it would come to name a
            // channel. 0 means no channel.
            for number in theirs.numbers.iter_mut().filter(|number| **number >= 1.0) {
                *number += c3d.layout().channels as f64;
            }
        }
        if ours.numbers.is_empty() && theirs.numbers.is_empty() {
            continue;
        }
        let rank = ours.item_dimensions.len().max(theirs.item_dimensions.len());
        let mut dimensions: Vec<_> =
            (0..rank).map(|index| ours.extent(index).max(theirs.extent(index))).collect();
        let numbers = [ours.padded(&dimensions), theirs.padded(&dimensions)].concat();
        dimensions.push(count);
        c3d.edit_unchecked()
            .write_value(known.key(), Data::numbers(numbers).with_dimensions(&dimensions))?;
    }
    if our_count == 0 {
        let frames = baseline_in_our_frames(c3d, other).unwrap_or([0, 0]);
        c3d.edit_unchecked().write_value(keys::PLATE_ZERO, Data::numbers(frames))?;
    }
    c3d.edit_unchecked().write_number(keys::PLATE_USED, count as f64)?;
    Ok(lists.iter().map(|row| row.key().into()).collect())
}

/// The other file's `FORCE_PLATFORM:ZERO`, converted to our frame numbers by time. `None` if it has
/// no baseline, or that ends before our first frame.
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

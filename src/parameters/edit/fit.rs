//! Checks that the parameters set by `apply` fit the file: that each list has the right length, and
//! that force plates name channels that exist.

use crate::Result;
use crate::parameters::{Editor, Items, keys};
use crate::report::error;

impl Editor<'_> {
    /// Fails if the changed parameter `key` does not fit the file. Before the change it had
    /// `old_length` items.
    pub(super) fn require_fit(&self, key: &str, old_length: usize) -> Result<()> {
        let Some(link) = &self.link else { return Ok(()) };
        let Some(known) = self.parameters.known(key) else { return Ok(()) };
        match known.key() {
            keys::PLATE_USED => {
                for list in self.parameters.lists_of(Items::Plates) {
                    if list.is_required() {
                        self.require_length(list.key(), None)?;
                    }
                }
                return Ok(());
            }
            keys::PLATE_CHANNEL if self.parameters.count(keys::PLATE_USED) != Some(0) => {
                let channels = link.shape.channels;
                let numbers = self.parameters.numbers(key);
                if let Some(number) = numbers.iter().find(|&&number| number > channels as f64) {
                    return Err(error!(
                        Mismatch,
                        "names channel {number}, but the file has {channels} channels"
                    ));
                }
            }
            _ => {}
        }
        self.require_length(known.key(), Some(old_length))
    }

    fn require_length(&self, key: &str, old_length: Option<usize>) -> Result<()> {
        let Some((items, count)) = self.locks().items_of(key) else { return Ok(()) };
        let length = self.parameters.items(key).len();
        let fits = length == count || length > count && !Items::COLUMNS.contains(&items);
        // Many files have spare items, so a list may keep the length that it has.
        if fits || old_length == Some(length) {
            return Ok(());
        }
        let noun = items.noun();
        Err(error!(Mismatch, "would have {length} items, but the file has {count} {noun}s").at(key))
    }
}

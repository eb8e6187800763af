//! Replacing, removing and appending records, while every other byte of the section stays.

use std::collections::BTreeMap;

use crate::entry::{Content, PointerFit};
use crate::error::error;
use crate::{Ending, Entry, Processor, Record, Result, Section};

/// Several edits that [`Section::apply`] makes together, or not at all.
///
/// Every index refers to the section as it is before the splice, so removing one record does not
/// change the index of another. If an index is given twice, the later edit replaces the earlier.
///
/// This removes a group together with its parameters:
///
/// ```
/// use nom_c3d_grammar::{Splice, section};
///
/// let bytes = [
///     1, 0x50, 1, 84,               // section header: one block, Intel
///     1, 0xff, b'A', 3, 0, 0,       // group A
///     1, 0xfe, b'B', 3, 0, 0,       // group B
///     1, 1, b'N', 0, 0, 1, 0, 7, 0, // parameter A:N
/// ];
/// let (_, mut section) = section(&bytes)?;
///
/// let (index, group) = section.find_group("A")?;
/// let mut splice = Splice::new();
/// splice.remove(index);
/// for (index, _) in section.parameters_of(group.id()) {
///     splice.remove(index);
/// }
/// section.apply(splice)?;
/// assert!(section.records().map(|record| record.name().text()).eq(["B"]));
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Splice<'a> {
    /// The new record for each index, or `None` to remove the entry.
    changed: BTreeMap<usize, Option<Record<'a>>>,
    appended: Vec<Record<'a>>,
}

impl<'a> Splice<'a> {
    /// A splice that changes nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Plans to put `record` in the place of the entry at `index`, as [`Section::replace`] does.
    pub fn replace(&mut self, index: usize, record: impl Into<Record<'a>>) {
        self.changed.insert(index, Some(record.into()));
    }

    /// Plans to remove the entry at `index`, as [`Section::remove`] does.
    pub fn remove(&mut self, index: usize) {
        self.changed.insert(index, None);
    }

    /// Plans to add `record` after the last record, as [`Section::append`] does.
    pub fn append(&mut self, record: impl Into<Record<'a>>) {
        self.appended.push(record.into());
    }

    /// The indexes of the entries that the splice replaces or removes, in ascending order.
    pub fn indexes(&self) -> impl Iterator<Item = usize> {
        self.changed.keys().copied()
    }

    /// The records that the splice puts into the section: first the replacements, and then the
    /// appended records.
    pub fn records(&self) -> impl Iterator<Item = &Record<'a>> {
        self.changed.values().flatten().chain(&self.appended)
    }
}

/// # Editing
///
/// An edit changes the bytes of its own record, and moves the later records if the size changes.
/// The section keeps its [size](Self::size) until the records outgrow it, and then grows by whole
/// blocks. It never shrinks. [`find_section`](crate::find_section) shows how to update the rest of
/// the file when the section grows. An edit that fails changes nothing.
///
/// A record that was made for another processor is converted. The edits do not refuse a locked
/// record or a name that is already taken. Check those yourself, or use `nom-c3d`, which does.
impl<'a> Section<'a> {
    /// Puts `record` in the place of the entry at `index`.
    ///
    /// If the value and the description take as many bytes as before, the old pointer stays, even a
    /// damaged one. Otherwise the record gets a correct pointer.
    ///
    /// # Errors
    /// See [`apply`](Self::apply).
    pub fn replace(&mut self, index: usize, record: impl Into<Record<'a>>) -> Result<()> {
        let mut splice = Splice::new();
        splice.replace(index, record);
        self.apply(splice)
    }

    /// Removes the entry at `index`, and moves the later records up to close the gap. Removing a
    /// group leaves its parameters; [`Splice`] shows how to remove them too.
    ///
    /// # Errors
    /// There is no entry at `index`.
    pub fn remove(&mut self, index: usize) -> Result<()> {
        let mut splice = Splice::new();
        splice.remove(index);
        self.apply(splice)
    }

    /// Adds `record` after the last record.
    ///
    /// # Errors
    /// See [`apply`](Self::apply).
    pub fn append(&mut self, record: impl Into<Record<'a>>) -> Result<()> {
        let mut splice = Splice::new();
        splice.append(record);
        self.apply(splice)
    }

    /// Makes all the edits of `splice`.
    ///
    /// # Errors
    /// An index has no entry, the section's processor cannot hold a value, or the section would
    /// grow beyond 255 blocks.
    pub fn apply(&mut self, splice: Splice<'a>) -> Result<()> {
        // Do everything that can fail first, so that a failure leaves the section as it was.
        let mut changed = BTreeMap::new();
        let mut appended = Vec::new();
        let mut records_end = self.records_end;
        let mut records_move = false;
        for (index, record) in splice.changed {
            let old = self.entry_at(index)?;
            let new =
                record.map(|record| replacement(old, record, self.processor())).transpose()?;
            let new_size = new.as_ref().map_or(0, Entry::size);
            records_end = records_end - old.size() + new_size;
            records_move |= new_size != old.size();
            changed.insert(index, new);
        }
        for record in splice.appended {
            let new = Entry::exact(record.rebuilt(self.processor())?);
            records_end += new.size();
            records_move = true;
            appended.push(new);
        }
        if records_move {
            self.require_room(records_end)?;
        }

        let ends_with_zero_pointer = self.ending == Ending::ZeroPointer || self.entries.is_empty();
        for (index, old) in std::mem::take(&mut self.entries).into_iter().enumerate() {
            match changed.remove(&index) {
                None => self.entries.push(old),
                Some(Some(new)) => self.entries.push(new),
                Some(None) => {}
            }
        }
        if !appended.is_empty() {
            // Other programs stop reading at a pointer that is 0 or in the wrong byte order, and
            // would never reach the new records.
            self.correct_pointers(|record, fit| {
                *fit == PointerFit::Swapped || record.pointer().distance() == 0
            });
            self.entries.extend(appended);
        }
        if records_move {
            self.correct_stray_pointers();
            self.move_records_end(records_end);
        }
        if ends_with_zero_pointer {
            self.zero_last_pointer();
        }
        Ok(())
    }

    /// Corrects every [stray pointer](crate::Damage::StrayPointer).
    ///
    /// The parser ignores a pointer that leads out of the section. If the section grows, the same
    /// pointer may lead to a place inside it, and the parser would then follow it and skip records.
    /// The edits prevent that by calling this method. Call it yourself if you put more bytes between
    /// the section and the samples.
    pub fn correct_stray_pointers(&mut self) {
        self.correct_pointers(|_, fit| *fit == PointerFit::Stray);
    }

    /// Corrects the pointer of each record for which `is_wrong` is true, so that it leads to the byte
    /// after the record.
    fn correct_pointers(&mut self, is_wrong: impl Fn(&Record<'_>, &PointerFit) -> bool) {
        for Entry(content) in &mut self.entries {
            if let Content::Record(record, fit) = content
                && is_wrong(record, fit)
                && let Ok(distance) = u16::try_from(record.true_distance())
            {
                record.set_distance(distance);
                *fit = PointerFit::Exact;
            }
        }
    }

    fn entry_at(&self, index: usize) -> Result<&Entry<'a>> {
        self.entries.get(index).ok_or_else(|| {
            error!(NotFound, "no entry has index {index}; the section has {}", self.entries.len())
        })
    }
}

/// The entry that takes the place of `old`.
fn replacement<'a>(old: &Entry<'a>, new: Record<'a>, processor: Processor) -> Result<Entry<'a>> {
    match &old.0 {
        Content::Record(old, fit) if can_keep_pointer(old, fit, &new) => {
            let mut new = new.converted(processor)?;
            new.set_distance(old.pointer().distance());
            Ok(Entry(Content::Record(new, fit.clone())))
        }
        _ => Ok(Entry::exact(new.rebuilt(processor)?)),
    }
}

/// Whether `new` can reuse the pointer of `old`, even if that pointer is damaged. It can if `new`,
/// written with that pointer, would parse back unchanged.
fn can_keep_pointer(old: &Record<'_>, fit: &PointerFit, new: &Record<'_>) -> bool {
    let cut_value = |record: &Record<'_>| match record {
        Record::Parameter(parameter) if !parameter.value().is_whole() => {
            Some((parameter.value().element_type(), parameter.value().dimensions()))
        }
        _ => None,
    };
    // If a pointer leads to a place inside its own record, the record is cut short there, and the
    // description's length byte is wrong or missing. A new description needs a correct length byte,
    // and so a correct pointer.
    let is_cut = matches!(fit, PointerFit::CutValue(_) | PointerFit::CutDescription(_));
    old.true_distance() == new.true_distance()
        && cut_value(old) == cut_value(new)
        && (!is_cut || old.description() == new.description())
}

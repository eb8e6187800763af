//! Keeps lists such as `POINT:LABELS` and `ANALOG:SCALE` in step with the columns that they
//! describe.
//!
//! A column is a point, a channel or a segment. An operation that drops, reorders, merges or copies
//! columns describes the result as an [`Arrangement`]. Every list is then rearranged in the same
//! way, so that a channel keeps its own label, unit and scale.

use std::collections::{HashMap, HashSet, VecDeque};

use super::{Item, Items, Known, Parameters, keys};

/// For each of `wanted`, the index of the same column among `offered`.
///
/// Columns are matched by label. If a label occurs several times, the first is matched with the
/// first, and so on. A column that is still unmatched is paired with the unmatched column at the
/// same position, provided that at least one of the two has no label.
pub(crate) fn match_labels(wanted: &[String], offered: &[String]) -> Vec<Option<usize>> {
    let mut by_label: HashMap<&str, VecDeque<usize>> = HashMap::new();
    for (index, label) in offered.iter().enumerate() {
        by_label.entry(label).or_default().push_back(index);
    }
    let mut matches: Vec<_> =
        wanted.iter().map(|label| by_label.get_mut(label.as_str())?.pop_front()).collect();
    let taken: HashSet<usize> = matches.iter().flatten().copied().collect();
    for index in 0..wanted.len().min(offered.len()) {
        let is_unlabelled = wanted[index].is_empty() || offered[index].is_empty();
        if is_unlabelled && matches[index].is_none() && !taken.contains(&index) {
            matches[index] = Some(index);
        }
    }
    matches
}

/// Where one column of the result comes from: its old index in the file being changed, and its
/// index in the other file. If it has both, the other file's list items are used. If it has
/// neither, the column is new.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Source {
    pub(crate) own: Option<usize>,
    pub(crate) other: Option<usize>,
}

/// The columns, or the events, that a file has after a change.
#[derive(Debug)]
pub(crate) struct Arrangement<'a> {
    pub(crate) items: Items,
    /// The number of columns before the change.
    pub(crate) own_count: usize,
    /// One for each column of the result.
    pub(crate) sources: Vec<Source>,
    /// The file that columns or list items are taken from, in a merge or a copy.
    pub(crate) other: Option<&'a Parameters>,
    pub(crate) other_count: usize,
    /// Whether lists may stay longer or shorter than the number of columns. Many files have such
    /// lists, say 48 labels for 20 points, and an edit of those files should preserve them.
    keeps_spare_items: bool,
}

impl<'a> Arrangement<'a> {
    /// The file's columns at these indexes, in this order. `None` adds a new column.
    pub(crate) fn new(
        items: Items,
        own_count: usize,
        indexes: impl IntoIterator<Item = Option<usize>>,
    ) -> Self {
        let sources = indexes.into_iter().map(|own| Source { own, other: None }).collect();
        Self { items, own_count, sources, other: None, other_count: 0, keeps_spare_items: true }
    }

    /// The file's columns, except those for which `removed` is true.
    pub(crate) fn without(items: Items, removed: &[bool]) -> Self {
        let kept = (0..removed.len()).filter(|&index| !removed[index]);
        Self::new(items, removed.len(), kept.map(Some))
    }

    /// The file's `count` columns, followed by one new column.
    pub(crate) fn with_one_more(items: Items, count: usize) -> Self {
        Self::new(items, count, (0..count).map(Some).chain([None]))
    }

    /// The columns of a new file that reuses the parameters of an old file. `old` and `new` are the
    /// labels of the two, by which the columns are matched.
    pub(crate) fn rebuilt(items: Items, old: &[String], new: &[String]) -> Self {
        Self { keeps_spare_items: false, ..Self::new(items, old.len(), match_labels(new, old)) }
    }

    /// The file's `count` columns, followed by the `more` columns of the other file.
    pub(crate) fn joined(items: Items, count: usize, other: &'a Parameters, more: usize) -> Self {
        let mut joined = Self::new(items, count, (0..count).map(Some));
        joined.sources.extend((0..more).map(|index| Source { own: None, other: Some(index) }));
        Self { other: Some(other), other_count: more, keeps_spare_items: false, ..joined }
    }

    /// The file's columns unchanged, but each takes its list items from the other file's column
    /// with the same label.
    pub(crate) fn copied(
        items: Items,
        own_labels: &[String],
        other: &'a Parameters,
        other_labels: &[String],
    ) -> Self {
        let mut copied = Self::new(items, own_labels.len(), (0..own_labels.len()).map(Some));
        for (source, index) in copied.sources.iter_mut().zip(match_labels(own_labels, other_labels))
        {
            source.other = index;
        }
        Self { other: Some(other), other_count: other_labels.len(), ..copied }
    }

    /// For each column that the file had, its index in the result.
    pub(crate) fn own_places(&self) -> Vec<Option<usize>> {
        self.places(self.own_count, |source| source.own)
    }

    /// For each column of the other file, its index in the result.
    pub(crate) fn other_places(&self) -> Vec<Option<usize>> {
        self.places(self.other_count, |source| source.other)
    }

    fn places(&self, count: usize, index_in: fn(&Source) -> Option<usize>) -> Vec<Option<usize>> {
        let mut places = vec![None; count];
        for (place, source) in self.sources.iter().enumerate() {
            if let Some(index) = index_in(source) {
                places[index] = Some(place);
            }
        }
        places
    }

    /// Whether any column of the file was added, removed or moved.
    pub(crate) fn moves_own(&self) -> bool {
        !self.sources.iter().map(|source| source.own).eq((0..self.own_count).map(Some))
    }

    /// Whether the result's columns differ from the other file's, in number or in order.
    pub(crate) fn moves_others(&self) -> bool {
        !self.sources.iter().map(|source| source.other).eq((0..self.other_count).map(Some))
    }

    /// Whether items can be taken from the other file's list `key`. That list must have an item per
    /// column, of the same kind and size as the items in `own`.
    pub(crate) fn takes_others(&self, own: &Parameters, key: &str) -> bool {
        self.other.is_some_and(|other| {
            let is_alike = own.find(key).is_none()
                || own.blank_item(key).size() == other.blank_item(key).size();
            is_alike
                && other.find(key).is_some()
                && other.is_list_per(key, self.items, self.other_count)
        })
    }

    /// The list `key` of the result, or `None` if neither file has one.
    pub(crate) fn list(&self, own: &Parameters, key: &str) -> Option<Vec<Item>> {
        let other = self.other.filter(|_| self.takes_others(own, key));
        let model = if own.find(key).is_some() { own } else { other? };
        let blank = match key {
            keys::POINT_UNITS => Item::text(&model.string(key)),
            _ => model.blank_item(key),
        };
        let own_items = own.items(key);
        let other_items = other.map(|other| other.items(key)).unwrap_or_default();

        let mut list = Vec::new();
        // A list may have fewer items than there are columns. It is padded only if a column is new
        // or takes an item from the other file, or if `keeps_spare_items` is false.
        let mut length = 0;
        for source in &self.sources {
            let other_item = source.other.and_then(|index| other_items.get(index));
            let item = other_item.or_else(|| own_items.get(source.own?));
            list.push(item.unwrap_or(&blank).clone());
            if other_item.is_some() || source.own.is_none() || !self.keeps_spare_items {
                length = self.sources.len();
            } else if item.is_some() {
                length = length.max(list.len());
            }
        }
        list.truncate(length);
        if self.keeps_spare_items {
            list.extend(own_items.into_iter().skip(self.own_count));
        }
        Some(list)
    }
}

impl Parameters {
    /// Whether `POINT:UNITS` is a list with a unit for each point, as a few programs write it.
    /// Normally it is one string.
    pub(crate) fn has_unit_per_point(&self, points: usize) -> bool {
        self.strings(keys::POINT_UNITS).len() >= points.max(2)
    }

    /// Whether `key` is a list with one item for each of the file's `count` points, channels or
    /// other `items`. A vendor-specific list counts only if it has at least `count` items.
    pub(crate) fn is_list_per(&self, key: &str, items: Items, count: usize) -> bool {
        let Some(known) = self.known(key) else { return false };
        if known.key() == keys::POINT_UNITS {
            return items == Items::Points && self.has_unit_per_point(count);
        }
        let is_long_enough =
            || self.find(key).is_some_and(|list| list.item_count() >= count.max(1));
        known.items() == Some(items) && (!known.varies || is_long_enough())
    }

    /// The keys of all lists that have one item for each of `items`, including standard lists that
    /// the file lacks.
    pub(crate) fn following_lists(&self, items: Items, count: usize) -> Vec<&'static str> {
        let lists = self.lists_of(items);
        let candidates = lists.iter().map(Known::key).chain([keys::POINT_UNITS]);
        candidates.filter(|key| self.is_list_per(key, items, count)).collect()
    }

    /// The keys of lists that are not in the schema, but have exactly `count` items. Such a list
    /// may have one item per column, so the user is warned when the columns change and the list
    /// does not.
    pub(crate) fn unknown_lists(&self, items: Items, count: usize) -> Vec<String> {
        // A short list in an unrelated group can easily have the same length by chance.
        const SHORTEST_IN_OTHER_GROUP: usize = 5;
        // Lists such as POINT:ANGLES name some of the points, and do not have an item for each.
        let label_lists = self.strings(keys::POINT_TYPE_GROUPS);
        let mut found = Vec::new();
        for list in self.iter() {
            let last_extent = list.dimensions().extents().last().map(|&last| usize::from(last));
            if last_extent != Some(count.min(255)) {
                continue;
            }
            let is_in_own_group =
                list.group().is_some_and(|group| group.name().eq_ignore_ascii_case(items.group()));
            let shortest = if is_in_own_group { 1 } else { SHORTEST_IN_OTHER_GROUP };
            if count >= shortest
                && list.known().is_none()
                && list.item_count() == count
                && !label_lists.iter().any(|name| name.eq_ignore_ascii_case(&list.name()))
            {
                found.push(list.key());
            }
        }
        found
    }
}

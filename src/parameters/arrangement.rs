//! A column is its label, and carries its items in every list with it. Whatever keeps, drops,
//! reorders, merges, rebuilds or copies columns describes that as an [`Arrangement`].

use std::collections::{HashMap, HashSet, VecDeque};

use super::{Item, Items, Known, Parameters, keys};

/// For each of `wanted`, the index of the same column among `offered`.
///
/// Columns are matched by label, and namesakes in their order. One that is left over is matched
/// with the one in its position if either has no label.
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

/// Where a column of the result is in the file itself, and in the other file. The other file's
/// items win, and a column that is in neither is new.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Source {
    pub(crate) own: Option<usize>,
    pub(crate) other: Option<usize>,
}

/// The columns, or the events, that a file has after a change.
#[derive(Debug)]
pub(crate) struct Arrangement<'a> {
    pub(crate) items: Items,
    /// How many there were before.
    pub(crate) own_count: usize,
    pub(crate) sources: Vec<Source>,
    pub(crate) other: Option<&'a Parameters>,
    pub(crate) other_count: usize,
    /// Many lists have more items than the file has columns.
    keeps_spare_items: bool,
}

impl<'a> Arrangement<'a> {
    /// The columns at these indexes, in this order. `None` is a new one.
    pub(crate) fn new(
        items: Items,
        own_count: usize,
        indexes: impl IntoIterator<Item = Option<usize>>,
    ) -> Self {
        let sources = indexes.into_iter().map(|own| Source { own, other: None }).collect();
        Self { items, own_count, sources, other: None, other_count: 0, keeps_spare_items: true }
    }

    /// All but those that are `removed`.
    pub(crate) fn without(items: Items, removed: &[bool]) -> Self {
        let kept = (0..removed.len()).filter(|&index| !removed[index]);
        Self::new(items, removed.len(), kept.map(Some))
    }

    /// The `count` that there are, and then a new one.
    pub(crate) fn with_one_more(items: Items, count: usize) -> Self {
        Self::new(items, count, (0..count).map(Some).chain([None]))
    }

    /// The columns of a new file, where the parameters were those of `old` ones.
    pub(crate) fn rebuilt(items: Items, old: &[String], new: &[String]) -> Self {
        Self { keeps_spare_items: false, ..Self::new(items, old.len(), match_labels(new, old)) }
    }

    /// The `count` that there are, and then all of the other file's.
    pub(crate) fn joined(items: Items, count: usize, other: &'a Parameters, more: usize) -> Self {
        let mut joined = Self::new(items, count, (0..count).map(Some));
        joined.sources.extend((0..more).map(|index| Source { own: None, other: Some(index) }));
        Self { other: Some(other), other_count: more, keeps_spare_items: false, ..joined }
    }

    /// The same columns, each with the items of its namesake in the other file.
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

    /// Whether the file's own columns are not just as they were.
    pub(crate) fn moves_own(&self) -> bool {
        !self.sources.iter().map(|source| source.own).eq((0..self.own_count).map(Some))
    }

    /// Whether the result has other columns than the other file, or in another order.
    pub(crate) fn moves_others(&self) -> bool {
        !self.sources.iter().map(|source| source.other).eq((0..self.other_count).map(Some))
    }

    /// Whether the other file has a list `key` whose items can join those of `own`.
    pub(crate) fn takes_others(&self, own: &Parameters, key: &str) -> bool {
        self.other.is_some_and(|other| {
            let is_alike = own.find(key).is_none()
                || own.blank_item(key).size() == other.blank_item(key).size();
            is_alike
                && other.find(key).is_some()
                && other.follows(key, self.items, self.other_count)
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
        // A list that ends before its columns do may go on doing so.
        let mut needed = 0;
        for source in &self.sources {
            let others = source.other.and_then(|index| other_items.get(index));
            let item = others.or_else(|| own_items.get(source.own?));
            list.push(item.unwrap_or(&blank).clone());
            if others.is_some() || source.own.is_none() || !self.keeps_spare_items {
                needed = self.sources.len();
            } else if item.is_some() {
                needed = needed.max(list.len());
            }
        }
        list.truncate(needed);
        if self.keeps_spare_items {
            list.extend(own_items.into_iter().skip(self.own_count));
        }
        Some(list)
    }
}

impl Parameters {
    /// A few writers give every point its own unit of length.
    pub(crate) fn has_unit_per_point(&self, points: usize) -> bool {
        self.strings(keys::POINT_UNITS).len() >= points.max(2)
    }

    /// Whether the list `key` has an item for each of `count` `items`. One whose form varies among
    /// vendors does so only if it is long enough.
    pub(crate) fn follows(&self, key: &str, items: Items, count: usize) -> bool {
        let Some(known) = self.known(key) else { return false };
        if known.key() == keys::POINT_UNITS {
            return items == Items::Points && self.has_unit_per_point(count);
        }
        let is_long_enough =
            || self.find(key).is_some_and(|list| list.item_count() >= count.max(1));
        known.items() == Some(items) && (!known.varies || is_long_enough())
    }

    /// The keys of the lists that follow `count` `items`, whether or not the file has them.
    pub(crate) fn following_lists(&self, items: Items, count: usize) -> Vec<&'static str> {
        let lists = self.lists_of(items);
        let candidates = lists.iter().map(Known::key).chain([keys::POINT_UNITS]);
        candidates.filter(|key| self.follows(key, items, count)).collect()
    }

    /// The keys of the lists that nothing is known of, and that are as long as `items` are many.
    pub(crate) fn unknown_lists(&self, items: Items, count: usize) -> Vec<String> {
        // Short lists in other groups have the same length by chance.
        const LONG: usize = 5;
        let label_lists = self.strings(keys::POINT_TYPE_GROUPS);
        let mut found = Vec::new();
        for list in self.iter() {
            let last_extent = list.dimensions().extents().last().map(|&last| usize::from(last));
            if last_extent != Some(count.min(255)) {
                continue;
            }
            let is_in_own_group =
                list.group().is_some_and(|group| group.name().eq_ignore_ascii_case(items.group()));
            if count >= if is_in_own_group { 1 } else { LONG }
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

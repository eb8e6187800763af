//! What stays in an anonymised file and may yet identify someone, for a person to read.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::Anonymised;
use super::personal::{Role, may_identify, role_of};
use crate::parameters::{Known, keys};
use crate::{C3d, text};

#[derive(Clone, Debug)]
pub(super) struct KeptItem {
    place: String,
    /// A text in quotes, or a parameter's numbers.
    shown: String,
    is_text: bool,
}

pub(super) fn items_of(c3d: &C3d<'_>) -> Vec<KeptItem> {
    let parameters = c3d.parameters();
    let mut items = Vec::new();
    for parameter in parameters.iter().filter(|parameter| role_of(parameter) == Role::Other) {
        items.extend(texts(&parameter.key(), parameter.alone().all_strings()));
        let numbers: Vec<_> = parameter.own_numbers().map(|number| number as f32).collect();
        if numbers.iter().any(|&number| number != 0.0) && may_identify(&parameter) {
            items.push(KeptItem {
                place: parameter.key(),
                shown: text::listed(numbers),
                is_text: false,
            });
        }
    }
    let of_groups = Known::group_names().filter_map(Known::group_description);
    let of_rows = parameters.schema().filter(|row| !row.is_users_own).map(Known::description);
    let standard: HashSet<_> = of_rows.chain(of_groups).collect();
    let descriptions = parameters.section().records().map(|record| record.description().text());
    items.extend(texts("descriptions", descriptions.filter(|text| !standard.contains(&**text))));
    let header_events = c3d.stored_header().events().map(|event| event.label().to_owned());
    items.extend(texts("header events", header_events));
    items
}

fn texts(place: &str, texts: impl IntoIterator<Item: Into<String>>) -> Vec<KeptItem> {
    let distinct: BTreeSet<String> = texts.into_iter().map(Into::into).collect();
    let item =
        |text: &String| KeptItem { place: place.into(), shown: format!("{text:?}"), is_text: true };
    distinct.iter().filter(|text| !text.is_empty()).map(item).collect()
}

/// A line for each place.
pub(super) fn lines_of(items: &[KeptItem]) -> Vec<String> {
    let line = |alike: &[KeptItem]| {
        let shown: Vec<_> = alike.iter().map(|item| item.shown.as_str()).collect();
        format!("{}: {}", alike[0].place, shown.join(", "))
    };
    items.chunk_by(|a, b| a.place == b.place).map(line).collect()
}

/// What was kept in all the files of a study: each distinct item once, with its count.
///
/// ```
/// use nom_c3d::{Anonymiser, C3d, Kept};
///
/// let mut kept = Kept::default();
/// for _ in 0..2 {
///     kept.add(&C3d::open("tests/sample/walk.c3d")?.anonymise(&Anonymiser::new())?);
/// }
/// assert!(kept.lines().contains(&"SUBJECT:MASS: 70 (in 2 files)".into()));
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Kept(BTreeMap<String, Tally>);

#[derive(Clone, Debug)]
struct Tally {
    item: KeptItem,
    files: usize,
}

impl Kept {
    /// Counts what one file kept.
    pub fn add(&mut self, file: &Anonymised) {
        let mut counted = HashSet::new();
        for item in &file.items {
            // A text is the same wherever it stands, but a number means nothing without its place.
            let identity = if item.is_text {
                item.shown.clone()
            } else {
                format!("{}{}", item.place, item.shown)
            };
            let is_new_here = counted.insert(identity.clone());
            let tally =
                self.0.entry(identity).or_insert_with(|| Tally { item: item.clone(), files: 0 });
            tally.files += usize::from(is_new_here);
            if rank(&item.place) < rank(&tally.item.place) {
                tally.item.place.clone_from(&item.place);
            }
        }
    }

    /// A line for each place and count, with the rarest items of a place first.
    pub fn lines(&self) -> Vec<String> {
        let mut grouped: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for Tally { item, files } in self.0.values() {
            grouped.entry((&item.place, *files)).or_default().push(item.shown.as_str());
        }
        let mut lines = Vec::new();
        for ((place, files), shown) in grouped {
            lines.push(format!(
                "{place}: {} (in {})",
                shown.join(", "),
                text::counted(files, "file")
            ));
        }
        lines
    }
}

/// A text that stands in several places is listed as a label, if it is one.
fn rank(place: &str) -> (bool, &str) {
    (![keys::POINT_LABELS, keys::ANALOG_LABELS].contains(&place), place)
}

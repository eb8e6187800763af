//! The result of anonymising: what stays in a file or path and may yet identify someone, listed for
//! a person to read. [`Anonymised`] is the list of one file, and [`Kept`] is that of a study.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt;
use std::path::Path;

use super::anonymiser::Anonymiser;
use super::paths;
use super::personal::{Role, may_identify, role_of};
use super::rules::NamesToRemove;
use super::terms::LONG_NAME;
use crate::parameters::{Known, keys};
use crate::report::finding;
use crate::{C3d, Diagnostic, text};

/// What [`C3d::anonymise`](crate::C3d::anonymise) did, and what it left for a person to read.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let done = c3d.anonymise(&nom_c3d::Anonymiser::new())?;
/// for line in done.kept() {
///     println!("still there: {line}");
/// }
/// # Ok::<(), nom_c3d::Error>(())
/// ```
pub struct Anonymised {
    changes: Vec<String>,
    kept: Vec<String>,
    items: Vec<KeptItem>,
    names: NamesToRemove,
}

impl Anonymised {
    /// `c3d` has been cleaned of `names` already.
    pub(super) fn new(c3d: &C3d<'_>, names: NamesToRemove, changes: Vec<String>) -> Self {
        let items = items_of(c3d, &names);
        let line = |of_one_place: &[KeptItem]| {
            let shown: Vec<_> = of_one_place.iter().map(|item| item.shown.as_str()).collect();
            format!("{}: {}", of_one_place[0].place, shown.join(", "))
        };
        let kept = items.chunk_by(|a, b| a.place == b.place).map(line).collect();
        Self { changes, kept, items, names }
    }

    /// A line for each change.
    pub fn changes(&self) -> &[String] {
        &self.changes
    }

    /// The free text that was kept and the numbers that may identify someone, with a line for each
    /// parameter. For a study, see [`Kept`].
    pub fn kept(&self) -> &[String] {
        &self.kept
    }

    /// A warning if the file name of `path`, such as the one to save to, holds a removed name.
    pub fn check_file_name(&self, path: impl AsRef<Path>) -> Option<Diagnostic> {
        paths::name_warnings(&self.names, path.as_ref().file_name()?.as_ref()).pop()
    }

    /// A warning for each folder or file name in `path` that holds a removed name or a date.
    pub fn check_path(&self, path: impl AsRef<Path>) -> Vec<Diagnostic> {
        paths::name_and_date_warnings(&self.names, path.as_ref())
    }
}

/// Leaves out the removed names, which must not reach a log.
impl fmt::Debug for Anonymised {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Anonymised").field("kept", &self.kept).finish_non_exhaustive()
    }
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
        self.count(&file.items);
    }

    /// Counts the words of the path under which a file is published, except the pseudonyms of
    /// `study`. A folder may be named after someone whom no file declares.
    pub fn add_path(&mut self, path: impl AsRef<Path>, study: &Anonymiser) {
        let mut words = paths::words_in(path.as_ref());
        words.retain(|word| !study.study().pseudonyms.contains(word));
        let item = |word| KeptItem::listed_per_place("words in paths", format!("\"{word}\""));
        self.count(&words.into_iter().map(item).collect::<Vec<_>>());
    }

    fn count(&mut self, items_of_one_file: &[KeptItem]) {
        let mut counted = HashSet::new();
        for item in items_of_one_file {
            let identity = if item.is_listed_once {
                item.shown.clone()
            } else {
                format!("{}{}", item.place, item.shown)
            };
            let is_new_here = counted.insert(identity.clone());
            let tally =
                self.0.entry(identity).or_insert_with(|| Tally { item: item.clone(), files: 0 });
            tally.files += usize::from(is_new_here);
            if listing_order(&item.place) < listing_order(&tally.item.place) {
                tally.item.place.clone_from(&item.place);
            }
        }
    }

    /// The items as lines such as `SUBJECT:MASS: 70 (in 2 files)`. Items share a line if they have
    /// the same place, such as a parameter, and occur in the same number of files. Within each
    /// place, the rarest come first.
    pub fn lines(&self) -> Vec<String> {
        let mut grouped: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for Tally { item, files } in self.0.values() {
            grouped.entry((&item.place, *files)).or_default().push(item.shown.as_str());
        }
        let mut lines = Vec::new();
        for ((place, files), shown) in grouped {
            let files = text::counted(files, "file");
            lines.push(format!("{place}: {} (in {files})", shown.join(", ")));
        }
        lines
    }
}

/// A text that stands in several parameters is listed under the first of them in this order. The
/// labels come first, so `LHipPower` is listed under `POINT:LABELS` and not under `POINT:POWERS`.
fn listing_order(place: &str) -> (bool, &str) {
    (![keys::POINT_LABELS, keys::ANALOG_LABELS].contains(&place), place)
}

#[derive(Clone, Debug)]
struct KeptItem {
    /// A parameter's `GROUP:NAME`, or a phrase such as "descriptions".
    place: String,
    /// A text in quotes, or a parameter's numbers.
    shown: String,
    /// True for a text, which a study lists once even if several parameters hold it. A number is
    /// listed for each parameter, since it means nothing alone.
    is_listed_once: bool,
}

impl KeptItem {
    fn listed_per_place(place: &str, shown: String) -> Self {
        Self { place: place.into(), shown, is_listed_once: false }
    }
}

/// The texts and numbers of an anonymised file that a person should read.
fn items_of(c3d: &C3d<'_>, names: &NamesToRemove) -> Vec<KeptItem> {
    let parameters = c3d.parameters();
    let mut items = Vec::new();
    for parameter in parameters.iter() {
        if !matches!(role_of(&parameter), Role::EventLabels | Role::Other) {
            continue;
        }
        items.extend(texts(&parameter.key(), parameter.alone().all_strings()));
        let numbers: Vec<_> = parameter.own_numbers().map(|number| number as f32).collect();
        if numbers.iter().any(|&number| number != 0.0) && may_identify(&parameter) {
            items.push(KeptItem::listed_per_place(&parameter.key(), text::listed(numbers)));
        }
    }
    let of_groups = Known::group_names().filter_map(Known::group_description);
    let of_rows = parameters.schema().filter(|row| !row.is_users_own).map(Known::description);
    let standard: HashSet<_> = of_rows.chain(of_groups).collect();
    let descriptions = parameters.section().records().map(|record| record.description().text());
    items.extend(texts("descriptions", descriptions.filter(|text| !standard.contains(&**text))));
    let header_events = c3d.stored_header().events().map(|event| event.label().to_owned());
    items.extend(texts("header events", header_events));
    let like_a_name = record_names(c3d).filter(|name| names.longest_name_in(name).is_some());
    items.extend(texts("group and parameter names", like_a_name));
    items
}

fn record_names(c3d: &C3d<'_>) -> impl Iterator<Item = String> {
    c3d.parameters().section().records().map(|record| record.name().text().into())
}

/// Warnings of the labels and parameter names that were kept, though they share a word with a name.
pub(super) fn warnings_of_kept_names(
    c3d: &C3d<'_>,
    names: &NamesToRemove,
    labels: &[&str],
) -> Vec<Diagnostic> {
    let mut labels: BTreeSet<_> = labels.iter().map(|&label| label.to_owned()).collect();
    labels.extend(c3d.events().iter().map(|event| event.label().to_owned()));
    labels.retain(|label| names.longest_name_in(label).is_some());
    // A short word such as the `MAX` of `MAX_RESID` occurs in too many files to deserve a warning.
    // It appears only in the list of kept items.
    let parameter_names: BTreeSet<_> =
        record_names(c3d).filter(|name| names.longest_name_in(name) >= Some(LONG_NAME)).collect();

    let mut warnings = Vec::new();
    for (what, kept) in [("labels", labels), ("parameter names", parameter_names)] {
        if !kept.is_empty() {
            warnings.push(finding!(
                NameInLabel,
                "{what} that share a word with a subject's name were kept: {}",
                text::listed(kept)
            ));
        }
    }
    warnings
}

fn texts(place: &str, texts: impl IntoIterator<Item: Into<String>>) -> Vec<KeptItem> {
    let distinct: BTreeSet<String> = texts.into_iter().map(Into::into).collect();
    let item = |text: &String| KeptItem {
        place: place.into(),
        shown: format!("{text:?}"),
        is_listed_once: true,
    };
    distinct.iter().filter(|text| !text.is_empty()).map(item).collect()
}

//! What anonymising reports, for one file and for a study.

use std::collections::{BTreeMap, HashSet};
use std::fmt;
use std::path::Path;

use super::anonymiser::Anonymiser;
use super::kept::KeptItem;
use super::paths;
use super::replacing::NamesToRemove;
use crate::parameters::keys;
use crate::{Diagnostic, text};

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
    pub(super) changes: Vec<String>,
    pub(super) kept: Vec<String>,
    pub(super) items: Vec<KeptItem>,
    pub(super) names: NamesToRemove,
}

impl Anonymised {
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
        let mut warnings = paths::name_warnings(&self.names, path.as_ref());
        warnings.extend(paths::date_warnings(path.as_ref()));
        warnings
    }
}

/// Without the removed names, which must not reach a log.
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
        let mut items = Vec::new();
        for word in paths::words_in(path.as_ref()) {
            if !study.study().pseudonyms.contains(&word) {
                let shown = format!("\"{word}\"");
                items.push(KeptItem {
                    place: "words in paths".into(),
                    shown,
                    is_listed_once: false,
                });
            }
        }
        self.count(&items);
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

/// A text in several places is listed under the place of lowest rank, and labels rank lowest.
fn rank(place: &str) -> (bool, &str) {
    (![keys::POINT_LABELS, keys::ANALOG_LABELS].contains(&place), place)
}

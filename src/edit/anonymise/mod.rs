//! Making a file, or a whole study, fit to publish.

mod anonymiser;
mod cast;
mod kept;
mod names;
mod patterns;
mod people;
mod personal;
mod records;
mod secrets;
mod verify;

use std::fmt;
use std::path::Path;

pub use anonymiser::Anonymiser;
pub use kept::Kept;
use kept::KeptItem;
use names::Names;
use records::Cleaner;

use crate::parameters::Parameters;
use crate::report::finding;
use crate::trial::Intent;
use crate::{C3d, Diagnostic, Result, text};

/// What [`C3d::anonymise`] did, and what it left for a person to read.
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
    names: Names,
}

impl Anonymised {
    /// A line for each change.
    pub fn changes(&self) -> &[String] {
        &self.changes
    }

    /// A line for each parameter whose free text was kept, or whose numbers may identify someone,
    /// with those. For a study, see [`Kept`].
    pub fn kept(&self) -> &[String] {
        &self.kept
    }

    /// A warning if the file name of `path`, such as the one to save to, holds a removed name.
    pub fn check_file_name(&self, path: impl AsRef<Path>) -> Option<Diagnostic> {
        self.check_path(path.as_ref().file_name()?).pop()
    }

    /// A warning for each folder of `path` that holds a removed name, and for its file name.
    pub fn check_path(&self, path: impl AsRef<Path>) -> Vec<Diagnostic> {
        let path = path.as_ref();
        let folders = path.parent().into_iter().flatten().map(|name| ("folder", name));
        let mut warnings = Vec::new();
        for (what, name) in folders.chain(path.file_name().map(|name| ("file name", name))) {
            let name = name.to_string_lossy();
            if self.names.are_in_path(&name) {
                warnings.push(finding!(NameInPath, "the {what} {name} holds a subject's name"));
            }
        }
        warnings
    }
}

/// Without the removed names, which must not reach a log.
impl fmt::Debug for Anonymised {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Anonymised").field("kept", &self.kept).finish_non_exhaustive()
    }
}

/// # Anonymise
impl C3d<'_> {
    /// Replaces the subjects' names wherever they stand, clears the personal parameters, and zeroes
    /// the bytes that no record or sample covers. Locks do not stop it, and samples keep their
    /// bits. It cannot know a name that no file declares, so read [`Anonymised::kept`].
    ///
    /// ```
    /// use nom_c3d::{Anonymiser, C3d};
    ///
    /// let mut c3d = C3d::open("tests/sample/walk.c3d")?;
    /// c3d.edit().set("SUBJECT:NAME", "Lindgren")?;
    /// c3d.anonymise(&Anonymiser::new().name("S01"))?;
    /// assert_eq!(c3d.get::<String>("SUBJECT:NAME")?, "S01");
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The new name cannot stand in a label, or a search of the result still finds an old one.
    pub fn anonymise(&mut self, how: &Anonymiser) -> Result<Anonymised> {
        how.require_usable()?;
        self.attempt(|c3d| {
            for intent in [Intent::Labels, Intent::Subjects, Intent::EventText] {
                c3d.intend(intent);
            }
            let mut changes = Vec::new();
            if !c3d.parameters().damage().is_empty() {
                c3d.change_records(Parameters::mend_records)?;
                changes.push("damaged records were made whole, and unreadable ones dropped".into());
            }
            let names = how.names_for(c3d);
            let cleaner = Cleaner::new(c3d.parameters(), &names);
            c3d.change_records(|parameters| cleaner.clean(parameters, &mut changes))?;
            c3d.warn_all(cleaner.doubt());
            changes.extend(c3d.anonymise_header_events(&names)?);
            if let count @ 1.. = c3d.zero_unused_bytes()? {
                let bytes = text::counted(count as usize, "unused byte");
                changes.push(format!("{bytes} held something: cleared"));
            }
            verify::nothing_is_left(c3d, &names, &cleaner.new_labels())?;

            let items = kept::items_of(c3d);
            let done = Anonymised { changes, kept: kept::lines_of(&items), items, names };
            let named_paths = c3d.path().map(|path| done.check_path(path));
            c3d.warn_all(named_paths.unwrap_or_default());
            Ok(done)
        })
    }

    fn anonymise_header_events(&mut self, names: &Names) -> Result<Vec<String>> {
        let labels: Vec<String> =
            self.stored_header().events().map(|event| event.label().into()).collect();
        let mut changes = Vec::new();
        for (slot, old) in labels.iter().enumerate() {
            let new = names.replace_in_text(old);
            if new != *old {
                self.change_events().header.set_event_label(slot, &new)?;
                changes.push(format!("header event {}: a name was replaced", slot + 1));
            }
        }
        Ok(changes)
    }
}

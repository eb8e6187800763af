//! Making a file, or a whole study, fit to publish.
//!
//! An [`Anonymiser`] first meets every file, so that each person gets one pseudonym for the whole
//! study. Then each file is cleaned on its own. The file's own people are removed thoroughly, and
//! the other people of the study only where a word can hardly be anything but their name. Whatever
//! text stays is listed for a person to read.
//!
//! Start with [`C3d::anonymise`] below, and then read the rules in `replacing` and `paths`.
//!
//! | Step | Modules |
//! |---|---|
//! | Find who is in each file | `personal` tells which parameters are personal, and `people` reads the names |
//! | Give everyone a pseudonym | `participants` fills the table of `pseudonyms`, and `mixups` checks the table |
//! | Recognise a name in a text | `spelling` compares letters, `terms` has the forms of a name, and `search` finds them |
//! | Clean a file | `replacing` has the rules, which `labels` and `records` apply; `patterns` finds dates |
//! | Rename the file's path | `paths` |
//! | Check the result | `verify` searches for names, `kept` collects what stayed, and `outcome` reports it |

mod anonymiser;
mod kept;
mod labels;
mod mixups;
mod outcome;
mod participants;
mod paths;
mod patterns;
mod people;
mod personal;
mod pseudonyms;
mod records;
mod replacing;
mod search;
mod spelling;
mod terms;
mod verify;

pub use anonymiser::Anonymiser;
use labels::NewLabels;
pub use outcome::{Anonymised, Kept};
pub use paths::RenamedPath;
use records::Cleaner;
use replacing::{NamesToRemove, Place};

use crate::parameters::Parameters;
use crate::trial::Intent;
use crate::{C3d, Result, text};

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
        how.require_usable_name()?;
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
            let labels = NewLabels::new(c3d.parameters(), &names);
            let cleaner = Cleaner { names: &names, labels: &labels };
            c3d.change_records(|parameters| cleaner.clean(parameters, &mut changes))?;
            changes.extend(labels.changes());
            changes.extend(c3d.anonymise_header_events(&names)?);
            if let count @ 1.. = c3d.zero_unused_bytes()? {
                let bytes = text::counted(count as usize, "unused byte");
                changes.push(format!("{bytes} held something: cleared"));
            }
            verify::nothing_is_left(c3d, &names, &labels.all())?;

            let mut warnings = kept::warnings(c3d, &names, &labels.all());
            if let Some(path) = c3d.path() {
                warnings.extend(paths::name_warnings(&names, path));
            }
            c3d.warn_all(warnings);
            let items = kept::items_of(c3d, &names);
            Ok(Anonymised { changes, kept: kept::lines_of(&items), items, names })
        })
    }

    fn anonymise_header_events(&mut self, names: &NamesToRemove) -> Result<Vec<String>> {
        let labels: Vec<String> =
            self.stored_header().events().map(|event| event.label().into()).collect();
        let mut changes = Vec::new();
        for (slot, old) in labels.iter().enumerate() {
            let new = names.replace(old, Place::EventLabel);
            if new != *old {
                self.change_events().header.set_event_label(slot, &new)?;
                changes.push(format!("header event {}: a name was replaced", slot + 1));
            }
        }
        Ok(changes)
    }
}

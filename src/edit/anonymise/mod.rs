//! Removing names and personal details from a file, or a whole study, so that it can be published.
//!
//! Publishing takes two passes. In the first, an [`Anonymiser`] reads the names in every file, so
//! that a person gets one pseudonym for the whole study. In the second, each file is renamed and
//! cleaned on its own.
//!
//! | Pass | Step | Entry point | Files |
//! |---|---|---|---|
//! | 1 | Read who is in each file | [`Anonymiser::meet`] | `people` |
//! | 1 | Give everyone a pseudonym, and warn of doubtful ones | `Anonymiser::study` | `pseudonyms`, `mixups` |
//! | 2 | Rename the file's path | [`Anonymiser::rename_path_for`] | `paths` |
//! | 2 | Replace names and clear details | [`C3d::anonymise`] | `rules` says which name goes where; `labels` and `records` apply that |
//! | 2 | Fail if a name is still in the bytes | [`C3d::anonymise`] | `verify` |
//! | 2 | List what stayed, for a person to read | [`Anonymised`], [`Kept`] | `kept` |
//!
//! Four files serve all the steps. `personal` recognises dates, IDs and other details. The others
//! find a name in a text: `terms` lists what to search for (`Anna Quimby`, `Quimby_Anna`, `Anna`),
//! `spelling` ignores case and accents, and `search` tells `Norm_walk` from `Normal`.
//!
//! One rule runs through the second pass. The names of the file's *own* people are removed
//! thoroughly. The names of the *other* people in the study are removed only where a word can
//! hardly be anything else, so that a patient called Max does not rename everyone's
//! `SEG:MAX_RESID`.
//!
//! Read [`C3d::anonymise`] below first, and then `rules` and `paths`. The key is a private table of
//! names and their pseudonyms, which later runs reuse. It is read and saved in `import/key.rs`.

mod anonymiser;
mod kept;
mod labels;
mod mixups;
mod paths;
mod people;
mod personal;
mod pseudonyms;
mod records;
mod rules;
mod search;
mod spelling;
mod terms;
mod verify;

pub use anonymiser::Anonymiser;
pub use kept::{Anonymised, Kept};
use labels::NewLabels;
pub use paths::RenamedPath;
use records::Cleaner;
use rules::{NamesToRemove, Place};

use crate::parameters::Parameters;
use crate::trial::Intent;
use crate::{C3d, Result, text};

/// # Anonymise
impl C3d<'_> {
    /// Replaces the subjects' names wherever they occur, clears the personal parameters, and zeroes
    /// the bytes that no record or sample covers. Locked parameters are changed too, and the
    /// samples are not changed at all. Only names that a file declares, in a parameter such as
    /// `SUBJECT:NAME`, are recognised. Other names stay, so read [`Anonymised::kept`].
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
    /// The pseudonym is blank or has a colon, or a search of the result still finds a real name.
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
            let labels = labels.all();
            verify::require_no_name_left(c3d, &names, &labels)?;

            let mut warnings = kept::warnings_of_kept_names(c3d, &names, &labels);
            if let Some(path) = c3d.path() {
                warnings.extend(paths::name_warnings(&names, path));
            }
            c3d.warn_all(warnings);
            Ok(Anonymised::new(c3d, names, changes))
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

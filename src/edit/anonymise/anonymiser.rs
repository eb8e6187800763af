//! The user's choices for anonymising, and the pseudonyms that the files of a study share.

use std::borrow::Cow;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::mixups;
use super::paths::{RenamedPath, Renamer};
use super::people::people_in;
use super::pseudonyms::{Numbering, Participants, Pseudonyms};
use super::rules::{NamesToRemove, StudyNames};
use super::search::find;
use super::spelling::PlainText;
use crate::report::error;
use crate::{C3d, Diagnostic, Result};

/// How to [anonymise](C3d::anonymise) a file, or all the files of a study.
///
/// For a study, call [`meet`](Self::meet) with every file first. A person then has the same
/// pseudonym in every file, whatever the order of the files. Only the names are held in memory.
///
/// ```
/// use nom_c3d::{Anonymiser, C3d};
///
/// let mut trials = Vec::new();
/// for name in ["Tom Quimby", "Anna Quimby"] {
///     let mut c3d = C3d::open("tests/sample/walk.c3d")?;
///     c3d.edit().set("SUBJECT:NAME", name)?;
///     trials.push(c3d);
/// }
///
/// let mut study = Anonymiser::new();
/// for c3d in &trials {
///     study.meet(c3d);
/// }
/// let renamed = study.rename_path_for(&trials[0], "Quimby/walk.c3d");
/// trials[0].anonymise(&study)?;
/// assert_eq!(trials[0].get::<String>("SUBJECT:NAME")?, "Subject2");
/// assert_eq!(renamed.path(), "Subject2/walk.c3d");
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Anonymiser {
    numbering: Numbering,
    extra_words: Vec<String>,
    /// The pseudonyms that earlier runs gave.
    key: Pseudonyms,
    participants: Participants,
    /// Computed from the other fields when it is first needed, and dropped when they change.
    study: OnceLock<Arc<StudyNames>>,
}

impl Anonymiser {
    /// The default choices. A study's only subject becomes `Subject`. Several subjects become
    /// `Subject1`, `Subject2` and so on.
    pub fn new() -> Self {
        Self::default()
    }

    /// Each file's main subject, the one with the most markers, gets this name. With `S01`, the
    /// others are `S01_2`, `S01_3` and so on.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.numbering.main_name = Some(name.into());
        self.study.take();
        self
    }

    /// A word to remove besides the names that the files declare.
    pub fn also(mut self, word: impl Into<String>) -> Self {
        self.extra_words.push(word.into());
        self.study.take();
        self
    }

    /// Notes who is in a file of the study. It reads no samples.
    pub fn meet(&mut self, c3d: &C3d<'_>) {
        self.participants.add(&people_in(c3d));
        self.study.take();
    }

    /// A warning for each pseudonym that different people may share, and for each new name that
    /// resembles another name in the study or in the key.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        mixups::warnings(&self.participants, &self.key, &self.study().table)
    }

    /// `path` with the pseudonyms of the people in `c3d` in place of their names. Call it before
    /// [`C3d::anonymise`], while the file still has the real names.
    ///
    /// The name of someone else in the study becomes `X` and a number, with a warning. A file that
    /// declares nobody is taken to belong to the person whom its path names.
    pub fn rename_path_for(&self, c3d: &C3d<'_>, path: impl AsRef<Path>) -> RenamedPath {
        Renamer::rename(&self.names_for(c3d), path.as_ref(), true)
    }

    /// `path` with pseudonyms in the names of its file and folders, judged by the path alone. A
    /// word that fits several people becomes `X` and a number. For a trial, prefer
    /// [`rename_path_for`](Self::rename_path_for), which knows whose file it is.
    pub fn rename_path(&self, path: impl AsRef<Path>) -> PathBuf {
        let names = NamesToRemove::of_study(self.study().clone());
        Renamer::rename(&names, path.as_ref(), false).path().into()
    }

    /// Whether `text`, such as the contents of a Vicon `.enf` file beside a trial, holds a name
    /// from one of the files given to `meet`.
    pub fn finds_name_in(&self, text: &str) -> bool {
        let text = PlainText::new(text);
        let study = self.study();
        let matches = [find(&study.terms, &text), find(&study.extra_words, &text)].concat();
        matches
            .iter()
            .any(|found| found.term.is_uncommon_name() && found.is_likely_the_name_in_a_path())
    }

    pub(super) fn study(&self) -> &Arc<StudyNames> {
        self.study.get_or_init(|| {
            let table = self.participants.pseudonyms(&self.key, &self.numbering);
            Arc::new(StudyNames::new(table, &self.extra_words))
        })
    }

    /// The names to remove from `c3d`. If the file was never given to `meet`, its people get
    /// pseudonyms that nobody else has.
    pub(super) fn names_for(&self, c3d: &C3d<'_>) -> NamesToRemove {
        let study = self.study();
        let people = people_in(c3d);
        let mut table = Cow::Borrowed(&study.table);
        if people.iter().any(|person| table.row(&person.name).is_none()) {
            let mut not_met = Participants::default();
            not_met.add(&people);
            table = Cow::Owned(not_met.pseudonyms(&table, &self.numbering));
        }
        NamesToRemove::of_file(c3d.parameters(), &people, &table, study.clone())
    }

    pub(crate) fn require_usable_name(&self) -> Result<()> {
        self.numbering.main_name.as_deref().map_or(Ok(()), require_usable_pseudonym)
    }
}

/// The methods with which a key is read and saved.
#[cfg(feature = "import")]
impl Anonymiser {
    /// Gives `name` the pseudonym that it had in an earlier run.
    pub(crate) fn add_key_row(&mut self, name: &str, pseudonym: &str) -> Result<()> {
        require_usable_pseudonym(pseudonym)?;
        if self.key.exact_row(name).is_some_and(|earlier| earlier.pseudonym != pseudonym) {
            return Err(error!(Invalid, "an earlier row gives this name another pseudonym"));
        }
        self.key.add(name, pseudonym);
        self.study.take();
        Ok(())
    }

    /// Numbers new pseudonyms in random order. If they were numbered alphabetically, anyone with a
    /// list of the participants could tell who is who.
    pub(crate) fn number_in_random_order(&mut self) {
        self.numbering.random_order.get_or_insert_default();
        self.study.take();
    }

    /// The names and pseudonyms of this run that the key file lacks. `stored` holds the present
    /// contents of that file.
    ///
    /// # Errors
    /// The stored key contradicts this run, because it was not read or has changed since.
    pub(crate) fn rows_missing_from(&self, stored: &Self) -> Result<Vec<[&str; 2]>> {
        let table = &self.study().table;
        let mut missing: Vec<_> = table.rows().iter().collect();
        missing
            .retain(|row| !row.name.trim().is_empty() && stored.key.exact_row(&row.name).is_none());
        for old in stored.key.rows() {
            let pseudonym = old.pseudonym.as_str();
            let is_shared_on_purpose = self.numbering.main_name.as_deref() == Some(pseudonym);
            let is_contradicted = match table.pseudonym_of(&old.name) {
                Some(new) => new != pseudonym,
                None => {
                    !is_shared_on_purpose && missing.iter().any(|new| new.pseudonym == pseudonym)
                }
            };
            if is_contradicted {
                return Err(error!(
                    Mismatch,
                    "disagrees with this run on who {pseudonym} is; another run may have changed \
                     it, so read it again before saving it"
                ));
            }
        }
        Ok(missing.iter().map(|row| [row.name.as_str(), row.pseudonym.as_str()]).collect())
    }
}

/// A pseudonym becomes the prefix of labels such as `S01:LASI`, so it cannot have a colon.
fn require_usable_pseudonym(name: &str) -> Result<()> {
    if name.trim() != name || name.is_empty() || name.contains(':') {
        return Err(error!(
            Invalid,
            "the new name must not be blank, nor have a colon or blanks around it"
        ));
    }
    Ok(())
}

/// Leaves out the names, which must not reach a log.
impl fmt::Debug for Anonymiser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Anonymiser")
            .field("name", &self.numbering.main_name)
            .finish_non_exhaustive()
    }
}

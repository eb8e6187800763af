//! The choices for anonymising, and the cast that the files of a study share.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::cast::{Cast, Roster};
use super::names::{NOBODY, Names};
use super::people::people_in;
use super::secrets::{Place, Secrets, replace};
use crate::report::{error, finding};
use crate::{C3d, Diagnostic, Result};

/// How to [anonymise](C3d::anonymise) a file, or all the files of a study.
///
/// For a study, let it [`meet`](Self::meet) every file first. A name then gets the same pseudonym
/// in each, whatever their order. It holds the names, and nothing else of the files.
///
/// ```
/// use nom_c3d::{Anonymiser, C3d};
///
/// let mut trials = Vec::new();
/// for name in ["Zorvath", "Quimby"] {
///     let mut c3d = C3d::open("tests/sample/walk.c3d")?;
///     c3d.edit().set("SUBJECT:NAME", name)?;
///     trials.push(c3d);
/// }
///
/// let mut study = Anonymiser::new();
/// for c3d in &trials {
///     study.meet(c3d);
/// }
/// trials[0].anonymise(&study)?;
/// assert_eq!(trials[0].get::<String>("SUBJECT:NAME")?, "Subject2");
/// assert_eq!(study.rename_path("Zorvath/walk.c3d"), *"Subject2/walk.c3d");
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Anonymiser {
    name: Option<String>,
    words: Vec<String>,
    /// The pseudonyms that earlier runs gave.
    key: Cast,
    roster: Roster,
    /// Follows from the other fields, once it is asked for.
    study: OnceLock<Study>,
}

#[derive(Clone)]
struct Study {
    cast: Cast,
    secrets: Arc<Secrets>,
}

impl Anonymiser {
    /// One subject becomes `Subject`, and several `Subject1`, `Subject2` and so on.
    pub fn new() -> Self {
        Self::default()
    }

    /// Each file's main subject, the one with the most markers, gets this name. With `S01`, the
    /// others are `S01_2`, `S01_3` and so on.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), study: OnceLock::new(), ..self }
    }

    /// A word to remove besides the names that the files declare.
    pub fn also(mut self, word: impl Into<String>) -> Self {
        self.words.push(word.into());
        self.study.take();
        self
    }

    /// Notes who is in a file of the study. It reads no samples.
    pub fn meet(&mut self, c3d: &C3d<'_>) {
        self.roster.add(&people_in(c3d));
        self.study.take();
    }

    /// A warning for each pseudonym that several names have, who may be different people.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let shared = self.roster.shared_pseudonyms(&self.study().cast);
        let warning = |(pseudonym, count)| {
            finding!(NamesMerged, "{count} different names all become {pseudonym}")
        };
        shared.into_iter().map(warning).collect()
    }

    /// `path` with the pseudonyms in the names of its file and folders.
    pub fn rename_path(&self, path: impl AsRef<Path>) -> PathBuf {
        let path = path.as_ref();
        let mut renamed = PathBuf::new();
        for part in path.with_extension("").iter() {
            let old = part.to_string_lossy();
            let new = replace(&[&self.study().secrets], &old, Place::Path);
            if new == old {
                renamed.push(part);
            } else if new.trim_matches('.').is_empty() {
                renamed.push(NOBODY);
            } else {
                // A pseudonym must not lead to another folder.
                renamed.push(new.replace(['/', '\\'], "_"));
            }
        }
        if let Some(extension) = path.extension() {
            renamed.as_mut_os_string().push(".");
            renamed.as_mut_os_string().push(extension);
        }
        renamed
    }

    /// Whether `text`, such as a side file of a trial, holds a name that was met.
    pub fn finds_name_in(&self, text: &str) -> bool {
        replace(&[&self.study().secrets], text, Place::Path) != text
    }

    fn study(&self) -> &Study {
        self.study.get_or_init(|| {
            let cast = self.roster.cast(self.key.clone(), self.name.as_deref());
            let mut secrets = Secrets::default();
            for member in cast.members() {
                secrets.add_name(&member.name, &member.pseudonym);
            }
            for word in &self.words {
                secrets.add(word.trim(), NOBODY, Place::Label);
            }
            Study { cast, secrets: secrets.into() }
        })
    }

    /// Those in the file who were not met get pseudonyms that nobody else has.
    pub(super) fn names_for(&self, c3d: &C3d<'_>) -> Names {
        let Study { cast, secrets } = self.study();
        let people = people_in(c3d);
        let names =
            |cast: &Cast| Names::new(c3d.parameters(), &people, cast, secrets.clone(), &self.words);
        if people.iter().all(|person| cast.pseudonym_of(&person.name).is_some()) {
            return names(cast);
        }
        let mut strangers = Roster::default();
        strangers.add(&people);
        names(&strangers.cast(cast.clone(), self.name.as_deref()))
    }

    pub(crate) fn require_usable(&self) -> Result<()> {
        self.name.as_deref().map_or(Ok(()), require_usable_name)
    }
}

#[cfg(feature = "import")]
impl Anonymiser {
    /// Each name with its pseudonym.
    pub(crate) fn pseudonyms(&self) -> impl Iterator<Item = [&str; 2]> {
        self.study().cast.members().map(|member| [&*member.name, &*member.pseudonym])
    }

    /// Gives `name` the pseudonym that it had in an earlier run.
    pub(crate) fn settle(&mut self, name: &str, pseudonym: &str) -> Result<()> {
        require_usable_name(pseudonym)?;
        if self.key.pseudonym_of(name).is_some_and(|earlier| earlier != pseudonym) {
            return Err(error!(Invalid, "an earlier row gives this name another pseudonym"));
        }
        self.key.add(name, pseudonym, false);
        self.study.take();
        Ok(())
    }
}

/// A pseudonym stands in labels.
fn require_usable_name(name: &str) -> Result<()> {
    if name.trim() != name || name.is_empty() || name.contains(':') {
        return Err(error!(
            Invalid,
            "the new name must not be blank, nor have a colon or blanks around it"
        ));
    }
    Ok(())
}

/// Without the names, which must not reach a log.
impl fmt::Debug for Anonymiser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Anonymiser").field("name", &self.name).finish_non_exhaustive()
    }
}

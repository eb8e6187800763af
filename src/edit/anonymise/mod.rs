//! Making a file fit to publish.

mod names;
mod patterns;
mod personal;
mod records;
mod verify;

use std::fmt;
use std::path::Path;

use names::Names;

use crate::parameters::Parameters;
use crate::report::{error, finding};
use crate::trial::Intent;
use crate::{C3d, Diagnostic, Result, text};

/// How to [anonymise](C3d::anonymise) a file.
#[derive(Clone, Debug)]
#[must_use]
pub struct Anonymiser {
    name: String,
    words: Vec<String>,
}

impl Default for Anonymiser {
    fn default() -> Self {
        Self { name: "Subject".into(), words: Vec::new() }
    }
}

impl Anonymiser {
    /// Subjects become `Subject`, or `Subject1`, `Subject2` and so on.
    pub fn new() -> Self {
        Self::default()
    }

    /// Another name than `Subject`.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// A word to remove besides the names that the file declares.
    pub fn also(mut self, word: impl Into<String>) -> Self {
        self.words.push(word.into());
        self
    }
}

/// What [`C3d::anonymise`] did, and what it left for a person to read.
pub struct Anonymised {
    changes: Vec<String>,
    kept: Vec<String>,
    names: Names,
}

impl Anonymised {
    /// A line for each change.
    pub fn changes(&self) -> &[String] {
        &self.changes
    }

    /// A line for each parameter whose free text was kept, with that text.
    pub fn kept(&self) -> &[String] {
        &self.kept
    }

    /// A warning if the file name of `path`, such as the one to save to, holds a removed name.
    pub fn check_file_name(&self, path: impl AsRef<Path>) -> Option<Diagnostic> {
        let name = path.as_ref().file_name()?.to_string_lossy();
        let warning = || finding!(NameInPath, "the file name {name} holds a subject's name");
        self.names.are_in(&name).then(warning)
    }
}

/// Without the removed names, which must not reach a log.
impl fmt::Debug for Anonymised {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Anonymised").field("kept", &self.kept).finish_non_exhaustive()
    }
}

impl C3d<'_> {
    /// Replaces the subjects' names wherever they stand, clears the personal parameters, and zeroes
    /// the bytes that no record or sample covers. Locks do not stop it, and samples keep their
    /// bits.
    ///
    /// It then searches the result, and fails if a name is left. It cannot know a name that the
    /// file declares nowhere, so read [`Anonymised::kept`].
    pub fn anonymise(&mut self, how: &Anonymiser) -> Result<Anonymised> {
        if how.name.trim() != how.name || how.name.is_empty() || how.name.contains(':') {
            return Err(error!(
                Invalid,
                "the new name must not be blank, nor have a colon or blanks around it"
            ));
        }
        self.attempt(|c3d| {
            for intent in [Intent::Labels, Intent::Subjects, Intent::EventText] {
                c3d.intend(intent);
            }
            let mut changes = Vec::new();
            if !c3d.parameters().damage().is_empty() {
                c3d.change_records(Parameters::mend_records)?;
                changes.push("damaged records were made whole, and unreadable ones dropped".into());
            }
            let names = Names::find(c3d.parameters(), &how.name, &how.words);
            c3d.change_records(|parameters| records::clean(parameters, &names, &mut changes))?;
            let labels: Vec<String> =
                c3d.stored_header().events().map(|event| event.label().into()).collect();
            for (slot, label) in labels.iter().enumerate().filter(|(_, old)| names.are_in(old)) {
                c3d.change_events().header.set_event_label(slot, &names.replace_in(label));
                changes.push(format!("header event {}: a name was replaced", slot + 1));
            }
            match c3d.zero_unused_bytes()? {
                0 => {}
                count => changes.push(format!(
                    "{} held something: cleared",
                    text::counted(count as usize, "unused byte")
                )),
            }
            verify::nothing_is_left(c3d, &names)?;

            let done = Anonymised { changes, kept: records::free_text(c3d), names };
            if let Some(warning) = c3d.path().and_then(|path| done.check_file_name(path)) {
                c3d.warn(warning);
            }
            Ok(done)
        })
    }
}

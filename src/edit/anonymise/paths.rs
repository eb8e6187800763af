//! Names and dates in the names of files and folders.
//!
//! A name in a path becomes a pseudonym only if that person is a subject of the C3D file at the
//! path. The name of anyone else becomes `X` and a number, which keeps different folders apart and
//! names nobody. If the file declares nobody, its subjects are first inferred from the path.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::personal::{holds_date, is_calendar_date};
use super::pseudonyms::NOBODY;
use super::rules::NamesToRemove;
use super::search::{Match, Replacements, find, fits_one_person, is_trial_word, longest_first};
use super::spelling::{PlainText, is_letter, is_separator};
use super::terms::{Kind, is_common_word};
use crate::report::finding;
use crate::{Diagnostic, text};

/// A path with pseudonyms, from [`Anonymiser::rename_path_for`](crate::Anonymiser::rename_path_for).
#[derive(Clone, Debug)]
pub struct RenamedPath {
    path: PathBuf,
    warnings: Vec<Diagnostic>,
}

impl RenamedPath {
    /// The new path.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A warning for each name that could not be traced to a subject of the file, and for each
    /// date, ID or name that is still in the path.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// The name of one folder or file.
struct PathPart<'a> {
    stored: &'a OsStr,
    /// The decoded name, without a file's extension.
    text: String,
    /// Such as "the folder Quimby", for a message.
    description: String,
}

fn parts_of(path: &Path) -> Vec<PathPart<'_>> {
    let decoded = |name: &OsStr| text::decode(name.as_encoded_bytes()).into_owned();
    let mut parts = Vec::new();
    let folders = if path.file_name().is_some() { path.parent() } else { Some(path) };
    for name in folders.into_iter().flatten() {
        let description = format!("the folder {}", decoded(name));
        parts.push(PathPart { stored: name, text: decoded(name), description });
    }
    if let (Some(name), Some(stem)) = (path.file_name(), path.file_stem()) {
        let description = format!("the file name {}", decoded(name));
        parts.push(PathPart { stored: stem, text: decoded(stem), description });
    }
    parts
}

/// The runs of letters and digits in `path`, without the file's extension.
pub(super) fn words_in(path: &Path) -> Vec<String> {
    let mut words = Vec::new();
    for part in parts_of(path) {
        words.extend(part.text.split(is_separator).map(String::from));
    }
    words.retain(|word| !word.is_empty());
    words
}

/// Renames the parts of one path.
pub(super) struct Renamer<'a> {
    names: &'a NamesToRemove,
    /// Whether the caller gave the file as well as its path. A path alone may have been renamed
    /// before, so the pseudonyms in it stay.
    knows_the_file: bool,
    /// The pseudonyms of the file's subjects, which are the only ones that the path may get.
    subjects: Vec<String>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Renamer<'a> {
    pub(super) fn rename(
        names: &'a NamesToRemove,
        path: &Path,
        knows_the_file: bool,
    ) -> RenamedPath {
        let subjects = names.pseudonyms().map(String::from).collect();
        let mut renamer = Self { names, knows_the_file, subjects, warnings: Vec::new() };
        let parts = parts_of(path);
        if renamer.subjects.is_empty() {
            renamer.infer_from_whole_names(&parts);
        }
        if renamer.subjects.is_empty() {
            renamer.infer_from_part_of_name(&parts);
        }
        let mut renamed = PathBuf::new();
        for part in &parts {
            let new = renamer.rename_part(part);
            if new == part.text {
                renamed.push(part.stored);
            } else if new.trim_matches('.').is_empty() {
                renamed.push(NOBODY);
            } else {
                // A key may give a pseudonym such as `2024/17`, which must not become a subfolder.
                renamed.push(new.replace(['/', '\\'], "_"));
            }
        }
        if let Some(extension) = path.extension() {
            renamed.as_mut_os_string().push(".");
            renamed.as_mut_os_string().push(extension);
        }
        renamer.warnings.extend(name_and_date_warnings(names, &renamed));
        RenamedPath { path: renamed, warnings: renamer.warnings }
    }

    /// For a file that declares nobody: its subjects are those whose whole name is in its path.
    fn infer_from_whole_names(&mut self, parts: &[PathPart<'_>]) {
        for part in parts {
            let text = PlainText::new(&part.text);
            let names = self.people_named_in(&text);
            for found in &names {
                let term = found.term;
                if matches!(term.kind, Kind::PartOfName | Kind::CommonName)
                    || !fits_one_person(found, &names)
                    || self.subjects.contains(&term.replacement)
                {
                    continue;
                }
                self.subjects.push(term.replacement.clone());
                // `Eva_Miller` may or may not be the subject whom other files call just Eva.
                let is_one_word = !term.has_several_words() && !term.has_digits();
                if is_one_word && is_beside_unknown_word(found) || found.is_in_technical_term() {
                    self.warn_of_guess(part, &term.replacement);
                }
            }
        }
    }

    /// If the path has no whole name, guesses the subject from the first part of a name in it, such
    /// as `Zorvath` for Eva Zorvath, or from a number such as `02`. There is no guess if that fits
    /// several people, or stands beside what may be another name, as `Eva` does in `Eva_Miller`.
    fn infer_from_part_of_name(&mut self, parts: &[PathPart<'_>]) {
        for part in parts {
            let text = PlainText::new(&part.text);
            let names = self.people_named_in(&text);
            let Some(first) = names.first() else { continue };
            if fits_one_person(first, &names) && !is_beside_unknown_word(first) {
                self.subjects.push(first.term.replacement.clone());
                self.warn_of_guess(part, &first.term.replacement);
            }
            return;
        }
    }

    /// The real names in `text`, without those that are part of a longer name there.
    fn people_named_in<'t>(&self, text: &'t PlainText<'t>) -> Vec<Match<'t>>
    where
        'a: 't,
    {
        let all = self.study_names_in(text);
        let mut names = all.clone();
        names.retain(|found| found.term.kind != Kind::Pseudonym);
        names.retain(|found| !all.iter().any(|other| found.is_inside(other)));
        names
    }

    fn warn_of_guess(&mut self, part: &PathPart<'_>, pseudonym: &str) {
        self.warnings.push(finding!(
            NameUnclear,
            "the file declares no subject, and {} is taken to mean {pseudonym}",
            part.description
        ));
    }

    /// The names of the whole study that stand alone in `text`.
    fn study_names_in<'t>(&self, text: &'t PlainText<'t>) -> Vec<Match<'t>>
    where
        'a: 't,
    {
        let declares_nobody = self.names.declares_nobody();
        let mut matches = find(&self.names.study.terms, text);
        matches.retain(|found| match found.term.kind {
            // Subjects called `Static` and `02` must not rename everyone's `Static_02.c3d`.
            Kind::CommonName => declares_nobody && found.term.has_digits() && found.is_whole_text(),
            Kind::Pseudonym => self.knows_the_file && found.stands_alone(),
            _ => found.stands_alone() && (declares_nobody || !found.is_in_technical_term()),
        });
        matches
    }

    fn rename_part(&mut self, part: &PathPart<'_>) -> String {
        let text = PlainText::new(&part.text);
        let is_subject = |found: &Match<'_>| self.subjects.contains(&found.term.replacement);
        // Other files may know the subjects by more names than this file does.
        let mut own = find(&self.names.subject_terms, &text);
        own.extend(find(&self.names.study.terms, &text).into_iter().filter(is_subject));
        own.retain(Match::is_likely_the_name_in_a_path);
        let mut others = self.study_names_in(&text);
        others.retain(|found| !is_subject(found));
        // If the study has both a Martin and a Martinez, the word `Martinez` is not treated as
        // Martin's name, even in the path of Martin's file.
        own.retain(|found| {
            found.stands_alone() || !others.iter().any(|other| found.is_inside(other))
        });

        let mut replacements = Replacements::default();
        for found in longest_first(own) {
            self.add_pseudonym(found, &mut replacements);
        }
        let mut is_unclear = false;
        for found in longest_first(others.clone()) {
            // The number after the X is the term's index. Terms are made from the key's rows in
            // order, so a later run with the same key gives the same number.
            let at_same_place = others.iter().filter(|other| other.letters == found.letters);
            let number = at_same_place.map(|other| other.term.index + 1).min().unwrap_or_default();
            is_unclear |= replacements.add(&found, &format!("{NOBODY}{number}"));
        }
        let new = replacements.apply_to(&text);
        if is_unclear {
            self.warnings.push(finding!(
                NameUnclear,
                "{} holds a name that may not be that of a subject in the file, so it becomes {new}",
                part.description
            ));
        }
        new
    }

    /// Replaces `found` with its pseudonym. If Quimby is `S01`, then `Quimby2` normally becomes
    /// `S01_2`. If that is someone else's pseudonym, it becomes `S01-2` instead.
    fn add_pseudonym<'t>(&self, mut found: Match<'t>, replacements: &mut Replacements<'t>) {
        let mut pseudonym = found.term.replacement.clone();
        let rest = found.text.plain(found.letters.end..found.text.len());
        let digits = rest.strip_prefix('_').unwrap_or(&rest).chars();
        let number: String = digits.take_while(char::is_ascii_digit).collect();
        if self.names.study.pseudonyms.contains(&format!("{pseudonym}_{number}")) {
            found.letters.end += usize::from(rest.starts_with('_'));
            pseudonym.push('-');
        }
        replacements.add(&found, &pseudonym);
    }
}

/// Whether the word before or after the match could be another part of a person's name.
fn is_beside_unknown_word(found: &Match<'_>) -> bool {
    let words = found.text.words();
    let before = words.iter().rev().find(|word| word.end <= found.letters.start);
    let after = words.iter().find(|word| word.start >= found.letters.end);
    before.into_iter().chain(after).any(|word| {
        let word = found.text.plain(word.clone());
        word.starts_with(is_letter) && !is_trial_word(&word) && !is_common_word(&word)
    })
}

pub(super) fn name_and_date_warnings(names: &NamesToRemove, path: &Path) -> Vec<Diagnostic> {
    [name_warnings(names, path), date_warnings(path)].concat()
}

/// A warning for each part of `path` that holds a name or an ID.
pub(super) fn name_warnings(names: &NamesToRemove, path: &Path) -> Vec<Diagnostic> {
    // If a lab calls its patients `Subject1` and `Subject2`, our pseudonyms look like the patients'
    // real names, and must not cause a warning.
    let is_pseudonym = |found: &Match<'_>| {
        let word = found.text.original(found.letters.clone());
        names.pseudonyms().any(|pseudonym| pseudonym == word)
            || names.declares_nobody() && names.study.pseudonyms.contains(word)
    };
    let mut warnings = Vec::new();
    for part in parts_of(path) {
        let text = PlainText::new(&part.text);
        let mut own = find(&names.own_terms, &text);
        own.retain(Match::is_likely_the_name_in_a_path);
        let mut others = find(&names.study.terms, &text);
        others.retain(|found| found.term.is_uncommon_name() && found.is_likely_the_name());
        if own.iter().chain(&others).any(|found| !is_pseudonym(found)) {
            warnings.push(finding!(NameInPath, "{} holds a subject's name", part.description));
        }
    }
    warnings
}

/// A warning for each part of `path` that holds a date, and for folders such as `1961/04/23`.
fn date_warnings(path: &Path) -> Vec<Diagnostic> {
    let parts = parts_of(path);
    let mut warnings = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        if holds_date(&part.text) {
            warnings.push(finding!(DateInPath, "{} holds a date", part.description));
        } else if let [year, month, day, ..] = &parts[index..]
            && year.text.len() == 4
            && is_calendar_date(&year.text, &month.text.to_lowercase(), &day.text)
        {
            let date = format!("{}/{}/{}", year.text, month.text, day.text);
            warnings.push(finding!(DateInPath, "the path holds the date {date}"));
        }
    }
    warnings
}

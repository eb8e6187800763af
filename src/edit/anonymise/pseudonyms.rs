//! Giving everyone in a study a pseudonym. [`Participants`] collects the people of all the files,
//! in any order, and extends a table of [`Pseudonyms`], which is what a key stores.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};

use super::people::Person;
use super::spelling::{is_letter, lower_case, plain_name};

/// The pseudonym of a study's only subject, and the start of the numbered pseudonyms.
pub(super) const SUBJECT: &str = "Subject";
/// Replaces an ID, and a name that gets no pseudonym, such as the operator's.
pub(super) const NOBODY: &str = "X";

/// Whether `name` is `Subject` and a number.
pub(super) fn is_numbered_subject(name: &str) -> bool {
    let Some((word, number)) = name.split_at_checked(SUBJECT.len()) else { return false };
    word.eq_ignore_ascii_case(SUBJECT)
        && !number.is_empty()
        && number.bytes().all(|byte| byte.is_ascii_digit())
}

#[derive(Clone)]
pub(super) struct Row {
    pub(super) name: String,
    pub(super) pseudonym: String,
    /// Whether this is a second name of someone who has another row.
    pub(super) is_alias: bool,
}

/// A table of real names and their pseudonyms, in the order in which they were added. White space
/// around a name is ignored, since reading a key drops it.
#[derive(Clone, Default)]
pub(super) struct Pseudonyms {
    rows: Vec<Row>,
    by_lower_case: HashMap<String, usize>,
    /// The first row of each [`plain_name`].
    by_plain_name: HashMap<String, usize>,
}

impl Pseudonyms {
    pub(super) fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The row with exactly this spelling, in any letter case.
    pub(super) fn exact_row(&self, name: &str) -> Option<&Row> {
        self.by_lower_case.get(&lower_case(name.trim())).map(|&index| &self.rows[index])
    }

    /// The row of any spelling of `name`. The exact spelling comes first, so that a key can give
    /// Müller and Mueller different pseudonyms.
    pub(super) fn row(&self, name: &str) -> Option<&Row> {
        let other_spelling =
            || Some(&self.rows[*self.by_plain_name.get(&plain_name(name.trim()))?]);
        self.exact_row(name).or_else(other_spelling)
    }

    pub(super) fn pseudonym_of(&self, name: &str) -> Option<&str> {
        self.row(name).map(|row| row.pseudonym.as_str())
    }

    /// Adds a row, unless this spelling has one already.
    pub(super) fn add(&mut self, name: &str, pseudonym: &str) {
        self.push(Row { name: name.into(), pseudonym: pseudonym.into(), is_alias: false });
    }

    /// Adds a second name for someone, unless a spelling of it has a row already.
    pub(super) fn add_alias(&mut self, name: &str, pseudonym: &str) {
        if self.row(name).is_none() {
            self.push(Row { name: name.into(), pseudonym: pseudonym.into(), is_alias: true });
        }
    }

    fn push(&mut self, row: Row) {
        if self.exact_row(&row.name).is_some() {
            return;
        }
        // A key may have several rows whose names were erased. Their pseudonyms stay taken.
        let name = row.name.trim();
        if !name.is_empty() {
            self.by_lower_case.insert(lower_case(name), self.rows.len());
            self.by_plain_name.entry(plain_name(name)).or_insert(self.rows.len());
        }
        self.rows.push(row);
    }
}

/// Everyone whom the files of a study declare.
#[derive(Clone, Default)]
pub(super) struct Participants(BTreeMap<Id, Participant>);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Id {
    /// All spellings of a name are one participant.
    PlainName(String),
    /// One file declares two spellings, such as Michael and Michal, so they are two people.
    ExactName(String),
}

impl Id {
    fn of(person: &Person, people_in_file: &[Person]) -> Self {
        let (plain, exact) = (plain_name(&person.name), lower_case(&person.name));
        let is_namesake =
            |other: &Person| plain_name(&other.name) == plain && lower_case(&other.name) != exact;
        if people_in_file.iter().any(is_namesake) {
            Self::ExactName(exact)
        } else {
            Self::PlainName(plain)
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Participant {
    spellings: BTreeSet<String>,
    /// Other names, such as the prefix `TQ` of the marker label `TQ:LASI`, by their [`plain_name`].
    aliases: BTreeMap<String, String>,
    /// The positions that the participant has in the files' lists of subjects.
    positions: BTreeSet<usize>,
    files_as_main_subject: usize,
    files_as_other_subject: usize,
    /// The plain names of everyone who shares a file with the participant.
    companions: BTreeSet<String>,
}

impl Participant {
    /// The spelling for the key. One with accents is preferred, as the likely original.
    fn name(&self) -> &str {
        let preferred = self.spellings.iter().min_by_key(|spelling| spelling.is_ascii());
        preferred.map_or("", String::as_str)
    }
}

/// How new pseudonyms are made.
#[derive(Clone, Default)]
pub(super) struct Numbering {
    /// The pseudonym of every file's main subject, if the user chose one.
    pub(super) main_name: Option<String>,
    /// If present, names are numbered in the order of their hashes, and not alphabetically.
    pub(super) random_order: Option<RandomState>,
}

impl Participants {
    pub(super) fn add(&mut self, people_in_file: &[Person]) {
        for (position, person) in people_in_file.iter().enumerate() {
            let participant = self.0.entry(Id::of(person, people_in_file)).or_default();
            participant.spellings.insert(person.name.clone());
            participant.positions.insert(position);
            participant.files_as_main_subject += usize::from(person.is_main);
            participant.files_as_other_subject += usize::from(!person.is_main);
            for alias in &person.aliases {
                participant.aliases.insert(plain_name(alias), alias.clone());
            }
            participant
                .companions
                .extend(people_in_file.iter().map(|other| plain_name(&other.name)));
        }
    }

    /// Every spelling of every participant's name.
    pub(super) fn spellings(&self) -> impl Iterator<Item = &str> {
        self.0.values().flat_map(|participant| &participant.spellings).map(String::as_str)
    }

    /// The owner of each alias, by the alias's [`plain_name`]. An alias that several participants
    /// have, such as a prefix `P1` that the lab gives to everyone, is left out.
    pub(super) fn alias_owners(&self) -> BTreeMap<&str, &Participant> {
        let mut owners: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for participant in self.0.values() {
            for alias in participant.aliases.keys() {
                if !participant.companions.contains(alias) {
                    owners.entry(alias.as_str()).or_default().push(participant);
                }
            }
        }
        owners.retain(|_, owners| owners.len() == 1);
        owners.into_iter().map(|(alias, owners)| (alias, owners[0])).collect()
    }

    /// The rows of `key`, followed by a row for each participant and alias that it lacks.
    pub(super) fn pseudonyms(&self, key: &Pseudonyms, numbering: &Numbering) -> Pseudonyms {
        let mut table = key.clone();
        let alias_owners = self.alias_owners();
        // The key may know a participant under an alias only.
        for (alias, owner) in &alias_owners {
            if let Some(pseudonym) = pseudonym_by_alias(key, &owner.aliases[*alias]) {
                table.add_alias(owner.name(), pseudonym);
            }
        }

        // One file may declare `Tom Quimby` with the prefix `TQ`, and another just `TQ`. Then `TQ`
        // is no new person, and gets Tom's pseudonym at the end.
        let is_only_an_alias = |name: &str| {
            let owner = alias_owners.get(name);
            owner.is_some_and(|owner| !alias_owners.contains_key(&*plain_name(owner.name())))
        };
        let mut new = Vec::new();
        for (id, participant) in &self.0 {
            let needs_a_row = match id {
                Id::PlainName(name) => {
                    table.row(participant.name()).is_none() && !is_only_an_alias(name)
                }
                Id::ExactName(name) => table.exact_row(name).is_none(),
            };
            if needs_a_row {
                new.push(participant);
            }
        }
        numbering.add_rows(&mut table, new);

        for (alias, owner) in alias_owners {
            if let Some(pseudonym) = table.pseudonym_of(owner.name()).map(String::from) {
                table.add_alias(&owner.aliases[alias], &pseudonym);
            }
        }
        table
    }
}

/// The pseudonym that an earlier run gave to the owner of `alias`.
///
/// Suppose that the key gives both `Quimby` and his label prefix `P1` the pseudonym `Subject1`. A
/// new patient with the prefix `P1` is not Quimby. So an alias that shares its pseudonym with
/// another row counts only if it is a full name.
fn pseudonym_by_alias<'a>(key: &'a Pseudonyms, alias: &str) -> Option<&'a str> {
    let pseudonym = key.pseudonym_of(alias)?;
    let is_only_name = key.rows().iter().filter(|row| row.pseudonym == pseudonym).count() == 1;
    let is_full_name =
        alias.contains(' ') && alias.split(' ').all(|word| word.starts_with(is_letter));
    (is_only_name || is_full_name).then_some(pseudonym)
}

impl Numbering {
    fn add_rows(&self, table: &mut Pseudonyms, new: Vec<&Participant>) {
        if let Some(main_name) = &self.main_name {
            let others = add_main_subjects(table, new, main_name);
            self.add_numbered(table, others, &format!("{main_name}_"), 2);
        } else if let ([only], []) = (&new[..], table.rows()) {
            table.add(only.name(), SUBJECT);
        } else {
            // A plain `Subject` from an earlier run counts as the first.
            let has_first = table.rows().iter().any(|row| row.pseudonym == SUBJECT);
            self.add_numbered(table, new, SUBJECT, if has_first { 2 } else { 1 });
        }
    }

    fn add_numbered(
        &self,
        table: &mut Pseudonyms,
        mut new: Vec<&Participant>,
        stem: &str,
        first_number: usize,
    ) {
        // Subjects are numbered by their positions in the files, and only ties are shuffled. That
        // gives nothing away, since the published files show those positions too.
        match &self.random_order {
            Some(hasher) => {
                new.sort_by_cached_key(|new| (&new.positions, hasher.hash_one(new.name())));
            }
            None => new.sort_by_cached_key(|new| (new.positions.first(), lower_case(new.name()))),
        }
        let taken: HashSet<_> = table.rows().iter().map(|row| lower_case(&row.pseudonym)).collect();
        let mut free = (first_number..)
            .map(|number| format!("{stem}{number}"))
            .filter(|pseudonym| !taken.contains(&lower_case(pseudonym)));
        for participant in new {
            if table.exact_row(participant.name()).is_none() {
                table.add(participant.name(), &free.next().unwrap_or_default());
            }
        }
    }
}

/// Gives `main_name` to the main subjects among `new`, and returns the other participants.
fn add_main_subjects<'a>(
    table: &mut Pseudonyms,
    mut new: Vec<&'a Participant>,
    main_name: &str,
) -> Vec<&'a Participant> {
    // A crutch is the main subject of its own calibration trial, but it is a second subject in the
    // patient's trials. So participants who are never a second subject get `main_name` first, and
    // the crutch is then numbered with the others.
    new.sort_by_key(|new| (new.files_as_other_subject, Reverse(new.files_as_main_subject)));
    let mut others = Vec::new();
    for participant in new {
        let is_taken =
            participant.companions.iter().any(|name| table.pseudonym_of(name) == Some(main_name));
        if participant.files_as_main_subject > 0 && !is_taken {
            table.add(participant.name(), main_name);
        } else {
            others.push(participant);
        }
    }
    others
}

//! Everyone whom the files of a study declare, and giving each of them a pseudonym. The order of
//! the files makes no difference.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::hash::{BuildHasher, RandomState};

use super::people::Person;
use super::pseudonyms::{Pseudonyms, SUBJECT};
use super::spelling::{is_letter, lower_case, plain_name};

/// The participants, by [`Id`].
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
struct Participant {
    spellings: BTreeSet<String>,
    /// Other names, such as a label prefix, by their [`plain_name`].
    aliases: BTreeMap<String, String>,
    /// The earliest position that the participant has in a file's list of subjects.
    position: usize,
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
            let participant = self
                .0
                .entry(Id::of(person, people_in_file))
                .or_insert_with(|| Participant { position, ..Participant::default() });
            participant.spellings.insert(person.name.clone());
            participant.position = participant.position.min(position);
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

    /// The plain names of the aliases that belong to one participant only.
    pub(super) fn unique_aliases(&self) -> HashSet<&str> {
        self.alias_owners().into_keys().collect()
    }

    /// The owner of each alias that only one participant has. A prefix such as `P1` may be shared.
    fn alias_owners(&self) -> BTreeMap<&str, &Participant> {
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
        for (alias, owner) in &alias_owners {
            if let Some(pseudonym) = pseudonym_by_alias(key, &owner.aliases[*alias]) {
                table.add_alias(owner.name(), pseudonym);
            }
        }

        // A file may know someone only by the alias that another file gives them.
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
            if let Some(pseudonym) = table.of(owner.name()).map(String::from) {
                table.add_alias(&owner.aliases[alias], &pseudonym);
            }
        }
        table
    }
}

/// The pseudonym that an earlier run gave to the owner of `alias`. If the key has another name for
/// that pseudonym, the alias may be a prefix such as `P1` that the lab gives to every patient, so
/// only a full name counts then.
fn pseudonym_by_alias<'a>(key: &'a Pseudonyms, alias: &str) -> Option<&'a str> {
    let pseudonym = key.of(alias)?;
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
        // A published file shows the order of its own subjects anyway, so only ties are shuffled.
        match &self.random_order {
            Some(hasher) => {
                new.sort_by_cached_key(|new| (new.position, hasher.hash_one(new.name())));
            }
            None => new.sort_by_cached_key(|new| (new.position, lower_case(new.name()))),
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
    // A prop is the main subject of its own calibration, so the patient must be named before it.
    new.sort_by_key(|new| (new.files_as_other_subject, Reverse(new.files_as_main_subject)));
    let mut others = Vec::new();
    for participant in new {
        let is_taken = participant.companions.iter().any(|name| table.of(name) == Some(main_name));
        if participant.files_as_main_subject > 0 && !is_taken {
            table.add(participant.name(), main_name);
        } else {
            others.push(participant);
        }
    }
    others
}

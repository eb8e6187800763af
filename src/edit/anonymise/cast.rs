//! Everyone in a study, and the pseudonym of each. Neither depends on the order of the files.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::people::Person;
use super::secrets::lower;

pub(super) const DEFAULT_NAME: &str = "Subject";

/// Everyone who has been met, by their name in lower case.
#[derive(Clone, Default)]
pub(super) struct Roster(BTreeMap<String, Entry>);

#[derive(Clone, Default)]
struct Entry {
    spelling: String,
    /// By their lower case.
    aliases: BTreeMap<String, String>,
    /// The earliest place that they have among the subjects of a file.
    place: usize,
    times_main: usize,
    times_beside_main: usize,
    /// Those who are in a file with them, and so must have other pseudonyms.
    company: BTreeSet<String>,
}

/// Names and their pseudonyms, by the name in lower case.
#[derive(Clone, Default)]
pub(super) struct Cast(BTreeMap<String, Member>);

#[derive(Clone)]
pub(super) struct Member {
    pub(super) name: String,
    pub(super) pseudonym: String,
    /// It is a second spelling, not someone of their own.
    is_alias: bool,
}

impl Roster {
    pub(super) fn add(&mut self, people: &[Person]) {
        for (place, person) in people.iter().enumerate() {
            let entry = self.0.entry(lower(&person.name)).or_insert_with(|| Entry {
                spelling: person.name.clone(),
                place,
                ..Entry::default()
            });
            if person.name < entry.spelling {
                entry.spelling.clone_from(&person.name);
            }
            entry.place = entry.place.min(place);
            entry.times_main += usize::from(person.is_main);
            entry.times_beside_main += usize::from(!person.is_main);
            entry.aliases.extend(person.aliases.iter().map(|alias| (lower(alias), alias.clone())));
            entry.company.extend(people.iter().map(|other| lower(&other.name)));
        }
    }

    /// For each alias that only one person has, that person. A prefix such as `P1` may be anyone's.
    fn owners_of_aliases(&self) -> BTreeMap<&String, &String> {
        let mut owners: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (name, entry) in &self.0 {
            for alias in entry.aliases.keys().filter(|alias| !entry.company.contains(*alias)) {
                owners.entry(alias).or_default().push(name);
            }
        }
        owners
            .into_iter()
            .filter(|(_, names)| names.len() == 1)
            .map(|(alias, names)| (alias, names[0]))
            .collect()
    }

    /// The `settled` cast, with a pseudonym for everyone else too.
    pub(super) fn cast(&self, mut settled: Cast, main_name: Option<&str>) -> Cast {
        let owners = self.owners_of_aliases();
        for (alias, name) in &owners {
            if let Some(pseudonym) = settled.pseudonym_of(alias).map(String::from) {
                settled.add(&self.0[*name].spelling, &pseudonym, true);
            }
        }
        // Someone whom one file knows only by another's alias is that other.
        let is_own_person =
            |name: &String| owners.get(name).is_none_or(|owner| owners.contains_key(*owner));
        let new =
            self.0.iter().filter(|(name, _)| !settled.0.contains_key(*name) && is_own_person(name));
        let new: Vec<_> = new.map(|(_, entry)| entry).collect();
        match main_name {
            Some(main_name) => settled.name_after(main_name, new),
            None => settled.number(new),
        }
        for (alias, name) in owners {
            if let Some(pseudonym) = settled.pseudonym_of(name).map(String::from) {
                settled.add(&self.0[name].aliases[alias], &pseudonym, true);
            }
        }
        settled
    }

    /// The pseudonyms that someone who was met has, and someone else too; each with how many have
    /// it.
    pub(super) fn shared_pseudonyms<'a>(&self, cast: &'a Cast) -> BTreeMap<&'a str, usize> {
        let mut counts = BTreeMap::new();
        for name in self.0.keys() {
            counts.extend(cast.pseudonym_of(name).map(|pseudonym| (pseudonym, 0)));
        }
        let owners = self.owners_of_aliases();
        for (name, member) in &cast.0 {
            if let Some(count) = counts.get_mut(member.pseudonym.as_str()) {
                *count += usize::from(!member.is_alias && !owners.contains_key(name));
            }
        }
        counts.retain(|_, count| *count > 1);
        counts
    }
}

impl Cast {
    pub(super) fn pseudonym_of(&self, name: &str) -> Option<&str> {
        self.0.get(&lower(name)).map(|member| member.pseudonym.as_str())
    }

    pub(super) fn members(&self) -> impl Iterator<Item = &Member> {
        self.0.values()
    }

    /// A name that is there already keeps its pseudonym.
    pub(super) fn add(&mut self, name: &str, pseudonym: &str, is_alias: bool) {
        let member = Member { name: name.into(), pseudonym: pseudonym.into(), is_alias };
        self.0.entry(lower(name)).or_insert(member);
    }

    /// Main subjects are `main_name`, and the others are numbered after it from 2.
    fn name_after(&mut self, main_name: &str, mut new: Vec<&Entry>) {
        // A prop is the main subject of its own calibration, but never beside the patient.
        new.sort_by_key(|entry| (entry.times_beside_main, Reverse(entry.times_main)));
        let mut others = Vec::new();
        for entry in new {
            let is_taken =
                entry.company.iter().any(|other| self.pseudonym_of(other) == Some(main_name));
            if entry.times_main > 0 && !is_taken {
                self.add(&entry.spelling, main_name, false);
            } else {
                others.push(entry);
            }
        }
        self.add_numbered(&format!("{main_name}_"), 2, others);
    }

    fn number(&mut self, new: Vec<&Entry>) {
        match new[..] {
            [only] if self.0.is_empty() => self.add(&only.spelling, DEFAULT_NAME, false),
            _ => {
                let has_first = self.members().any(|member| member.pseudonym == DEFAULT_NAME);
                self.add_numbered(DEFAULT_NAME, if has_first { 2 } else { 1 }, new);
            }
        }
    }

    fn add_numbered(&mut self, stem: &str, first: usize, mut new: Vec<&Entry>) {
        new.sort_by_key(|entry| (entry.place, lower(&entry.spelling)));
        let taken: HashSet<_> = self.members().map(|member| lower(&member.pseudonym)).collect();
        let free = (first..)
            .map(|number| format!("{stem}{number}"))
            .filter(|name| !taken.contains(&lower(name)));
        for (entry, pseudonym) in new.into_iter().zip(free) {
            self.add(&entry.spelling, &pseudonym, false);
        }
    }
}

//! Any sequence of edits agrees with a plain map, and leaves other records' bytes alone.

use std::collections::BTreeMap;

use nom_c3d::grammar::{ElementType, Writer, section};
use nom_c3d::parameters::{Parameter, Parameters};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::config;
use super::grammar::sections;
use crate::support::record_bytes;

#[derive(Clone, Debug, PartialEq)]
enum Content {
    Numbers(Vec<i16>),
    Strings(Vec<String>),
}

#[derive(Clone, Debug, PartialEq)]
struct Entry {
    content: Content,
    description: String,
    locked: bool,
}

#[derive(Clone, Debug)]
enum Edit {
    Set(Content),
    Remove,
    RemoveGroup,
    Rename(&'static str),
    Describe(String),
    Lock(bool),
}

// Longer than any name that `sections` makes, so that its records are never the ones edited.
const GROUPS: &[&str] = &["THE_FIRST_MODEL_GROUP", "THE_SECOND_MODEL_GROUP"];
const NAMES: &[&str] = &["A", "BB", "CCC"];

fn edits() -> impl Strategy<Value = Edit> {
    let lengths = || prop_oneof![8 => 0..4usize, 1 => 253..258usize, 1 => 509..513usize];
    let numbers = lengths().prop_flat_map(|length| vec(any::<i16>(), length));
    let strings = (lengths(), "[a-zå左]{0,9}")
        .prop_map(|(length, text)| (0..length).map(|index| format!("{text}{index}")).collect());
    prop_oneof![
        3 => numbers.prop_map(|numbers| Edit::Set(Content::Numbers(numbers))),
        3 => strings.prop_map(|strings| Edit::Set(Content::Strings(strings))),
        1 => Just(Edit::Remove),
        1 => Just(Edit::RemoveGroup),
        1 => select(NAMES).prop_map(Edit::Rename),
        1 => "[a-zé]{0,30}".prop_map(Edit::Describe),
        2 => any::<bool>().prop_map(Edit::Lock),
    ]
}

#[derive(Default)]
struct Model {
    entries: BTreeMap<String, Entry>,
    groups: Vec<&'static str>,
}

impl Model {
    /// Makes the edit, or returns `None` if it must be refused.
    fn apply(&mut self, group: &'static str, key: &str, edit: &Edit, force: bool) -> Option<()> {
        let may_change = |entry: &Entry| force || !entry.locked;
        let changeable = self.entries.get(key).is_none_or(may_change);
        match edit {
            Edit::Set(content) => {
                let blank =
                    Entry { content: content.clone(), description: String::new(), locked: false };
                let entry = changeable.then(|| self.entries.entry(key.into()).or_insert(blank))?;
                (std::mem::discriminant(&entry.content) == std::mem::discriminant(content))
                    .then(|| entry.content = content.clone())?;
                self.groups.push(group);
            }
            Edit::Remove => drop(changeable.then(|| self.entries.remove(key))??),
            Edit::RemoveGroup => {
                let all_may_go = self
                    .entries
                    .iter()
                    .all(|(key, entry)| !key.starts_with(group) || may_change(entry));
                (all_may_go && self.groups.contains(&group))
                    .then(|| self.entries.retain(|key, _| !key.starts_with(group)))?;
                self.groups.retain(|other| *other != group);
            }
            Edit::Rename(name) => {
                let new = format!("{group}:{name}");
                let entry = (changeable && (new == key || !self.entries.contains_key(&new)))
                    .then(|| self.entries.remove(key))??;
                self.entries.insert(new, entry);
            }
            Edit::Describe(text) => {
                self.entries.get_mut(key).filter(|_| changeable)?.description = text.clone()
            }
            Edit::Lock(locked) => self.entries.get_mut(key)?.locked = *locked,
        }
        Some(())
    }
}

fn apply(
    parameters: &mut Parameters,
    group: &str,
    key: &str,
    edit: &Edit,
    force: bool,
) -> nom_c3d::Result<()> {
    let mut editor = if force { parameters.edit().force() } else { parameters.edit() };
    match edit {
        Edit::Set(Content::Numbers(numbers)) => editor.set(key, numbers),
        Edit::Set(Content::Strings(strings)) => editor.set(key, strings),
        Edit::Remove => editor.remove(key),
        Edit::RemoveGroup => editor.remove(group),
        Edit::Rename(name) => editor.rename(key, name),
        Edit::Describe(text) => editor.describe(key, text),
        Edit::Lock(true) => editor.lock(key),
        Edit::Lock(false) => editor.unlock(key),
    }
}

fn entry(parameter: Parameter<'_>) -> Entry {
    let content = match parameter.element_type() {
        ElementType::Char => Content::Strings(parameter.read().unwrap()),
        _ => Content::Numbers(parameter.read().unwrap()),
    };
    Entry { content, description: parameter.description().into(), locked: parameter.is_locked() }
}

fn reparsed(parameters: &Parameters) -> Parameters {
    let mut out = Writer::new();
    parameters.section().write(&mut out);
    assert_eq!(out.bytes().len(), 512 * usize::from(parameters.section().header().blocks()));
    section(out.bytes()).unwrap().1.into()
}

proptest! {
    #![proptest_config(config("proptest-regressions/edits.txt"))]

    #[test]
    fn edits_agree_with_a_map(
        start in sections(),
        steps in vec((select(GROUPS), select(NAMES), edits(), any::<bool>()), 1..16),
    ) {
        let (mut parameters, mut model) = (Parameters::from(start), Model::default());
        for (group, name, edit, force) in steps {
            let (before, key) = (parameters.clone(), format!("{group}:{name}"));
            let outcome = apply(&mut parameters, group, &key.to_lowercase(), &edit, force);
            prop_assert_eq!(
                outcome.is_ok(),
                model.apply(group, &key, &edit, force).is_some(),
                "{:?}",
                outcome
            );
            prop_assert!(outcome.is_ok() || parameters.section() == before.section());

            let saved = reparsed(&parameters);
            let is_listed = |key: &String| {
                GROUPS.iter().any(|group| key.starts_with(group))
                    && !key.ends_with(char::is_numeric)
            };
            let found: BTreeMap<_, _> = saved
                .iter()
                .filter(|parameter| is_listed(&parameter.key()))
                .map(|parameter| (parameter.key(), entry(parameter)))
                .collect();
            prop_assert_eq!(&found, &model.entries);

            let touched = if matches!(edit, Edit::RemoveGroup) { group } else { &key };
            let mut kept = saved.iter().map(|parameter| {
                record_bytes(&nom_c3d::grammar::Record::Parameter(parameter.record().clone()))
            });
            for untouched in before.iter().filter(|parameter| !parameter.key().starts_with(touched))
            {
                let bytes =
                    record_bytes(&nom_c3d::grammar::Record::Parameter(untouched.record().clone()));
                prop_assert!(
                    kept.any(|other| other == bytes),
                    "{} changed or moved",
                    untouched.key()
                );
            }
        }
    }
}

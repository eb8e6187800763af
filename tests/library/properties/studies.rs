//! A generated study is published in two runs with one key, and then judged by who really is in
//! each file:
//!
//! 1. Each pseudonym in a path belongs to someone in that file.
//! 2. Each person has one pseudonym over both runs, and no two people share one.
//! 3. Each word of an input's path is gone from the output, or is listed.
//! 4. A file's parameter names and labels do not depend on who else is in the study, unless they
//!    hold that person's whole name.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use nom_c3d::data::PointInfo;
use nom_c3d::trial::Event;
use nom_c3d::{Anonymiser, Arrays, Builder, C3d, Code, Kept};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::config;
use crate::support::reopened;

/// Each name in the spellings that files and folders have for it.
type Spellings = &'static [&'static str];

const FIRST_NAMES: &[Spellings] = &[
    &["Anna", "ANNA"],
    &["Tom"],
    &["Eva"],
    &["Max"],
    &["Norm"],
    &["Jörg", "Joerg", "Jorg", "Jo\u{308}rg"],
    &["Renée", "Renee"],
];
const SURNAMES: &[Spellings] = &[
    &["Quimby", "QUIMBY"],
    &["Zorvath", "zorvath"],
    &["Brühlwick", "Bruehlwick", "Bruhlwick", "Bru\u{308}hlwick"],
    &["Hand"],
    &["Power"],
    &["Woltring"],
];
/// What labs use in place of a name.
const CODES: &[&str] =
    &["AQ", "TZ", "P017", "0071234", "05", "Subject1", "Subject2", "Subject10", "Left"];

/// Each file has these, whoever is in it. They share words with the names above.
const LABELS: &[&str] = &["LHEE", "Normal_X", "MaxForce", "Hand_L", "Tomography", "Woltring_Fit"];
const PARAMETERS: &[&str] = &["SEG:MAX_RESID", "LAB:NORM", "LAB:WOLTRING_MSE", "EVA:NORMAL"];
const EVENT: &str = "Max Knee Flexion";

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Person {
    FullName(Spellings, Spellings),
    OneName(Spellings),
    Code(&'static str),
}

impl Person {
    fn words(&self, spelling: Index) -> Vec<&'static str> {
        match self {
            Self::FullName(first, last) => vec![*spelling.get(first), *spelling.get(last)],
            Self::OneName(name) => vec![*spelling.get(name)],
            Self::Code(code) => vec![code],
        }
    }

    fn every_word(&self) -> Vec<&'static str> {
        match self {
            Self::FullName(first, last) => [*first, *last].concat(),
            Self::OneName(name) => name.to_vec(),
            Self::Code(code) => vec![code],
        }
    }
}

/// `{all}` is the whole name, `{reversed}` has the surname first, and `{last}` is the surname.
const LAYOUTS: &[&str] = &[
    "{all}/walk.c3d",
    "{last}/Normal_walk.c3d",
    "{reversed}/{last}01.c3d",
    "{all} 1961-04-23/static.c3d",
    "Leeds/{reversed}_barefoot.c3d",
    "{last}/visit2/{last}Gait05.c3d",
    "Subject1/{all}.c3d",
    "Subject3/walk.c3d",
];

#[derive(Clone, Debug)]
struct Trial {
    person: Person,
    /// The name in the file, if it declares one.
    declared: Option<String>,
    path: String,
    run: usize,
}

fn people() -> impl Strategy<Value = Person> {
    prop_oneof![
        4 => (select(FIRST_NAMES), select(SURNAMES)).prop_map(|(first, last)| Person::FullName(first, last)),
        1 => select([FIRST_NAMES, SURNAMES].concat()).prop_map(Person::OneName),
        2 => select(CODES).prop_map(Person::Code),
    ]
}

fn trials_of(people: Vec<Person>) -> impl Strategy<Value = Trial> {
    let choices = (
        select(people),
        any::<[Index; 2]>(),
        prop::bool::weighted(0.75),
        select(LAYOUTS),
        0..2usize,
    );
    choices.prop_map(|(person, [in_file, in_path], is_declared, layout, run)| {
        let mut words = person.words(in_path);
        let path = layout.replace("{all}", &words.join(" "));
        words.reverse();
        let path = path.replace("{reversed}", &words.join("_")).replace("{last}", words[0]);
        let declared = is_declared.then(|| person.words(in_file).join(" "));
        Trial { person, declared, path, run }
    })
}

fn studies() -> impl Strategy<Value = Vec<Trial>> {
    prop::collection::vec(people(), 2..7)
        .prop_flat_map(|people| prop::collection::vec(trials_of(people), 4..14))
}

impl Trial {
    fn open(&self) -> C3d<'static> {
        let prefix = self.declared.as_ref().map_or(String::new(), |name| format!("{name}:"));
        let points = LABELS.iter().map(|label| PointInfo::new(format!("{prefix}{label}")));
        let positions = [[1.0; 3]; LABELS.len()];
        let builder = Builder::new(100.0).points(points).events([Event::new(0.0, EVENT)]);
        let mut c3d = builder.build(Arrays::new().points(&positions)).unwrap();
        for key in PARAMETERS {
            c3d.edit().set(key, 1.0).unwrap();
        }
        if let Some(name) = &self.declared {
            c3d.edit().set("SUBJECTS:NAMES", name.as_str()).unwrap();
        }
        reopened(&c3d)
    }
}

struct Published<'a> {
    trial: &'a Trial,
    original: C3d<'static>,
    c3d: C3d<'static>,
    path: String,
    is_called_a_guess: bool,
    /// What the run listed as kept.
    kept: String,
    /// The pseudonyms that the key had after the run.
    pseudonyms: BTreeSet<String>,
}

impl Published<'_> {
    fn pseudonym(&self) -> Option<String> {
        self.c3d.get("SUBJECTS:NAMES").ok()
    }
}

fn publish<'a>(trials: &[&'a Trial], key: &Path) -> Vec<Published<'a>> {
    let mut study = Anonymiser::new();
    let originals: Vec<_> = trials.iter().map(|trial| trial.open()).collect();
    for c3d in &originals {
        study.meet(c3d);
    }
    study.update_key(key).unwrap();
    let rows = std::fs::read_to_string(key).unwrap();
    let pseudonyms: BTreeSet<_> =
        rows.lines().skip(1).map(|row| row.split_once(',').unwrap().1.to_owned()).collect();

    let mut kept = Kept::default();
    let mut published = Vec::new();
    for (trial, original) in trials.iter().zip(originals) {
        let mut c3d = original.clone();
        let renamed = study.rename_path_for(&c3d, &trial.path);
        kept.add(&c3d.anonymise(&study).unwrap());
        kept.add_path(renamed.path(), &study);
        published.push(Published {
            trial,
            original,
            c3d,
            path: renamed.path().to_str().unwrap().into(),
            is_called_a_guess: renamed
                .warnings()
                .iter()
                .any(|said| said.code() == Code::NameUnclear),
            kept: String::new(),
            pseudonyms: pseudonyms.clone(),
        });
    }
    let mut lines = kept.lines();
    lines.retain(|line| line.starts_with("words in paths"));
    for file in &mut published {
        file.kept = lines.join("\n");
    }
    published
}

fn words_of(path: &str) -> Vec<&str> {
    let stem = path.trim_end_matches(".c3d");
    stem.split(['/', '\\', ' ', '_', '-']).collect()
}

/// `Subject12` of `Subject12Gait05`, and so on.
fn pseudonyms_in(file: &Published<'_>) -> Vec<String> {
    let mut found = Vec::new();
    for rest in file.path.split("Subject").skip(1) {
        let number: String = rest.chars().take_while(char::is_ascii_digit).collect();
        found.push(format!("Subject{number}"));
    }
    found.retain(|word| file.pseudonyms.contains(word));
    found
}

/// Assertion 2. Gives each declared person's pseudonym.
fn one_pseudonym_each<'a>(files: &'a [Published<'_>]) -> BTreeMap<&'a Person, String> {
    let mut pseudonyms = BTreeMap::new();
    for file in files {
        if let Some(pseudonym) = file.pseudonym() {
            let first = pseudonyms.entry(&file.trial.person).or_insert(pseudonym.clone());
            assert_eq!(*first, pseudonym, "{:?} has two pseudonyms", file.trial.person);
        }
    }
    let distinct: BTreeSet<_> = pseudonyms.values().collect();
    assert_eq!(distinct.len(), pseudonyms.len(), "a pseudonym is shared: {pseudonyms:?}");
    pseudonyms
}

/// Assertion 1. A file that declares nobody can only be judged by its path. If the path shares a
/// word with someone else's name, the file may be taken for theirs: with a warning, or because that
/// word is all of their name and is no short number.
fn assert_own_pseudonyms(file: &Published<'_>, pseudonyms: &BTreeMap<&Person, String>) {
    let Trial { person, declared, path, .. } = file.trial;
    for pseudonym in pseudonyms_in(file) {
        let (owner, _) = pseudonyms.iter().find(|(_, own)| **own == pseudonym).unwrap();
        let is_in_path = owner.every_word().iter().any(|word| path.contains(word));
        let is_one_word = !matches!(owner, Person::FullName(..) | Person::Code("05"));
        let is_excused =
            declared.is_none() && is_in_path && (file.is_called_a_guess || is_one_word);
        assert!(*owner == person || is_excused, "{path} became {}, as if of {owner:?}", file.path);
    }
}

/// Assertion 3, and that a declared name is gone unless it is a common word.
fn assert_words_are_gone_or_listed(file: &Published<'_>) {
    // Judged on the new path, so that `Gait05` must be listed even if it is joined to a pseudonym.
    for word in words_of(&file.path) {
        let is_listed = file.kept.contains(&format!("\"{word}\""));
        assert!(is_listed || file.pseudonyms.contains(word), "{word} is not in {}", file.kept);
    }
    if file.trial.declared.is_some() {
        let path = file.path.replace("Normal", "");
        for word in file.trial.person.every_word() {
            let is_common =
                ["Hand", "Power", "Left", "05"].contains(&word) || word.starts_with("Subject");
            assert!(is_common || !path.contains(word), "{word} is in {}", file.path);
        }
    }
}

fn names_and_labels(c3d: &C3d<'_>) -> Vec<String> {
    let mut texts: Vec<_> = c3d.parameters().iter().map(|parameter| parameter.key()).collect();
    texts.extend(c3d.points().iter().map(|point| point.label().to_owned()));
    texts.extend(c3d.events().iter().map(|event| event.label().to_owned()));
    texts
}

/// Assertion 4. No parameter name here holds a full name, so none may differ.
fn assert_independent_of_others(file: &Published<'_>, everyone: &BTreeMap<&Person, String>) {
    let mut alone = file.original.clone();
    let same_pseudonym = Anonymiser::new().name(file.pseudonym().unwrap_or("Subject".into()));
    alone.anonymise(&same_pseudonym).unwrap();
    let parameter_count = alone.parameters().iter().count();
    let (alone, in_study) = (names_and_labels(&alone), names_and_labels(&file.c3d));
    assert_eq!(alone.len(), in_study.len());
    for (index, (alone, in_study)) in alone.into_iter().zip(in_study).enumerate() {
        let holds_whole_name = everyone.keys().any(|person| match person {
            Person::OneName(name) => alone.contains(name[0]),
            _ => false,
        });
        let may_differ = index >= parameter_count && holds_whole_name;
        assert!(alone == in_study || may_differ, "{alone} became {in_study}");
    }
    for (point, old) in file.c3d.points().iter().zip(LABELS) {
        let has_name_inside_a_word = ["Normal_X", "Tomography"].contains(old);
        assert!(!has_name_inside_a_word || point.label().ends_with(old), "{}", point.label());
    }
}

proptest! {
    #![proptest_config(config("proptest-regressions/studies.txt"))]

    #[test]
    fn a_published_study_names_nobody_and_confuses_nobody(trials in studies()) {
        let folder = tempfile::tempdir().unwrap();
        let mut files = Vec::new();
        for run in 0..2 {
            let of_run: Vec<_> = trials.iter().filter(|trial| trial.run == run).collect();
            files.extend(publish(&of_run, &folder.path().join("key.csv")));
        }
        let pseudonyms = one_pseudonym_each(&files);
        for file in &files {
            assert_own_pseudonyms(file, &pseudonyms);
            assert_words_are_gone_or_listed(file);
            assert_independent_of_others(file, &pseudonyms);
        }
    }
}

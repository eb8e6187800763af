//! Who is in one file: its subjects, which may be people or props, with all of their names.

use super::personal::{Role, role_of};
use super::spelling::{lower_case, plain_name};
use crate::C3d;
use crate::data::PointKind;
use crate::parameters::{Parameters, keys};

#[derive(Clone, Debug, Default)]
pub(super) struct Person {
    /// The name by which the study knows the person.
    pub(super) name: String,
    /// Other names in the file: a label prefix, or the full name of a subject who is declared by a
    /// code such as `P017`.
    pub(super) aliases: Vec<String>,
    /// The values of parameters such as `FIRST_NAME` and `LAST_NAME`.
    pub(super) name_parts: Vec<String>,
    /// Whether this is the subject with the most markers in the file.
    pub(super) is_main: bool,
}

impl Person {
    fn called(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &String> {
        [&self.name].into_iter().chain(&self.aliases)
    }

    fn is_called(&self, name: &str) -> bool {
        self.names().any(|own| plain_name(own) == plain_name(name))
    }
}

/// The subjects of a file, in the order in which it declares them.
pub(super) fn people_in(c3d: &C3d<'_>) -> Vec<Person> {
    let parameters = c3d.parameters();
    let mut people = declared(parameters);
    let labels =
        [keys::POINT_LABELS, keys::ROTATION_LABELS].map(|key| parameters.strings(key)).concat();
    let of_labels = labels.iter().filter_map(|label| Some(label.split_once(':')?.0.to_owned()));
    for name in of_labels.chain(texts_with_role(parameters, Role::SubjectList)) {
        if !name.is_empty() && !people.iter().any(|person| person.is_called(&name)) {
            people.push(Person::called(&name));
        }
    }

    // A parameter such as `LAST_NAME` does not say whom it describes, so it goes to the main
    // subject.
    let mut name_parts = texts_with_role(parameters, Role::SubjectName);
    name_parts.retain(|part| !people.iter().any(|person| person.is_called(part)));
    let own_name = name_parts.join(" ");
    if people.is_empty() && !own_name.is_empty() {
        people.push(Person::called(&own_name));
    }
    if let Some(main) = main_among(&people, c3d) {
        let main = &mut people[main];
        main.is_main = true;
        if !own_name.is_empty() && !main.is_called(&own_name) {
            main.aliases.push(own_name);
        }
        main.name_parts = name_parts;
    }
    people
}

/// The subjects in the `SUBJECTS` group. A subject's label prefix may differ from the name.
fn declared(parameters: &Parameters) -> Vec<Person> {
    let names = parameters.strings(keys::SUBJECTS_NAMES);
    let prefixes = parameters.strings(keys::SUBJECTS_LABEL_PREFIXES);
    let mut people = Vec::new();
    for index in 0..names.len().max(prefixes.len()) {
        let name = names.get(index).map_or("", |name| before_nul(name));
        let prefix = prefixes.get(index).map_or("", |prefix| name_in_prefix(before_nul(prefix)));
        let mut person = Person::called(if name.is_empty() { prefix } else { name });
        if !prefix.is_empty() && lower_case(prefix) != lower_case(&person.name) {
            person.aliases.push(prefix.into());
        }
        if !person.name.is_empty() {
            people.push(person);
        }
    }
    people
}

/// The index of the first subject with the most markers.
fn main_among(people: &[Person], c3d: &C3d<'_>) -> Option<usize> {
    let mut names = Vec::new();
    for (index, person) in people.iter().enumerate() {
        names.extend(person.names().map(|name| (lower_case(name), index)));
    }
    let mut markers = vec![0; people.len()];
    let mut unowned = 0;
    for point in c3d.points().iter().filter(|point| point.kind() == PointKind::Marker) {
        let label = lower_case(point.label());
        // `Tom_2:LASI` starts with both `Tom` and `Tom_2`, and the longer name owns it.
        let is_prefix =
            |name: &str| label.strip_prefix(name).is_some_and(|rest| rest.starts_with(PREFIX_ENDS));
        match names.iter().filter(|(name, _)| is_prefix(name)).max_by_key(|(name, _)| name.len()) {
            Some(&(_, owner)) => markers[owner] += 1,
            None => unowned += 1,
        }
    }
    // Markers without a prefix are counted for the first subject who has no markers so far.
    if let Some(count) = markers.iter_mut().find(|count| **count == 0) {
        *count = unowned;
    }
    (0..people.len()).rev().max_by_key(|&index| markers[index])
}

/// The strings of all parameters that have this role.
pub(super) fn texts_with_role(parameters: &Parameters, role: Role) -> Vec<String> {
    let found = parameters.iter().filter(|parameter| role_of(parameter) == role);
    let texts = found.flat_map(|parameter| parameter.alone().all_strings());
    texts.map(|text| before_nul(&text).to_owned()).filter(|text| !text.is_empty()).collect()
}

/// The text up to its first NUL, which is all that a program in C reads of it.
pub(super) fn before_nul(text: &str) -> &str {
    text.split('\0').next().unwrap_or_default().trim_matches(' ')
}

const PREFIX_ENDS: [char; 4] = [':', '_', '.', '-'];

/// The `Quimby` of the label prefix `Quimby:`.
pub(super) fn name_in_prefix(prefix: &str) -> &str {
    prefix.trim_end_matches(PREFIX_ENDS)
}

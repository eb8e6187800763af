//! Which parameters are about a person: by the schema, or by the words of a vendor's own name.

use crate::parameters::{Parameter, keys};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// It lists subjects by name.
    Subjects,
    /// It holds one of a subject's names, such as the last.
    OwnName,
    /// It names someone else, such as the operator.
    OtherPerson,
    /// A date, an ID, a comment or a path.
    Detail,
    /// It holds fixed words, such as units, in which no name is looked for.
    Vocabulary,
    Other,
}

const SUBJECT_LISTS: &[&str] =
    &[keys::SUBJECTS_NAMES, keys::EVENT_SUBJECTS, keys::ANALYSIS_SUBJECTS];
const SUBJECTS: &[&str] = &["SUBJECT", "PATIENT", "PARTICIPANT", "ATHLETE", "PLAYER", "ACTOR"];
const NAME_PARTS: &[&str] =
    &["FIRST", "LAST", "MIDDLE", "FAMILY", "GIVEN", "SUR", "FULL", "MAIDEN", "NICK", "FORE"];
const OTHER_PEOPLE: &[&str] = &[
    "OPERATOR",
    "DOCTOR",
    "DOC",
    "PHYSICIAN",
    "CLINICIAN",
    "THERAPIST",
    "EXAMINER",
    "TECHNICIAN",
    "AUTHOR",
    "USER",
    "USERNAME",
];
/// These are personal as numbers too.
const IDENTIFIERS: &[&str] = &[
    "DATE",
    "BIRTH",
    "BIRTHDAY",
    "BIRTHDATE",
    "DOB",
    "BORN",
    "TIMESTAMP",
    "DATETIME",
    "UID",
    "UUID",
    "GUID",
    "MRN",
    "SSN",
    "PHONE",
];
const DETAILS: &[&str] = &[
    "ID",
    "TIME",
    "COMMENT",
    "COMMENTS",
    "NOTE",
    "NOTES",
    "REMARK",
    "REMARKS",
    "ADDRESS",
    "EMAIL",
    "CONTACT",
    "PATH",
    "FILE",
    "FILENAME",
    "FILEPATH",
    "FOLDER",
    "DIRECTORY",
    "LOCATION",
    "HOSPITAL",
    "INITIALS",
];

pub(super) fn role_of(parameter: &Parameter<'_>) -> Role {
    let known = parameter.known();
    let group = words(&parameter.group().map(|group| group.name()).unwrap_or_default());
    let name = words(&parameter.name());
    let has =
        |words: &[String], among: &[&str]| words.iter().any(|word| among.contains(&word.as_str()));
    let ends_with = |among: &[&str]| has(&name[name.len().saturating_sub(1)..], among);

    let is_of_subject =
        has(&group, SUBJECTS) || has(&group, &["SUBJECTS", "PROCESSING"]) || has(&name, SUBJECTS);
    let joined = name.concat();
    let is_name = joined.strip_suffix("NAME").is_some_and(|part| {
        NAME_PARTS.contains(&part) || SUBJECTS.contains(&part) || part.is_empty() && is_of_subject
    }) || ends_with(&["NAME"]) && has(&name, NAME_PARTS)
        || SUBJECTS.contains(&joined.as_str());
    let is_subject_id = is_of_subject
        && ends_with(&["ID", "NUMBER", "CODE", "NO"])
        && (name.len() == 1 || has(&name, SUBJECTS));
    let is_time_of_day = ends_with(&["TIME"])
        && (name.len() == 1 && has(&group, &["TRIAL", "SUBJECT", "SESSION"])
            || has(&name, &["CREATION", "CAPTURE", "RECORDING"]));
    let is_text = parameter.is_text();
    match known {
        Some(known) if SUBJECT_LISTS.contains(&known.key()) => Role::Subjects,
        _ if is_text && is_name => Role::OwnName,
        Some(known) if known.is_personal() => Role::Detail,
        _ if ends_with(&["UNITS", "UNIT", "SCREEN", "FORMAT"]) || joined == "TYPEGROUPS" => {
            Role::Vocabulary
        }
        Some(known) if !known.is_users_own => Role::Other,
        _ if is_text && has(&name, OTHER_PEOPLE) => Role::OtherPerson,
        _ if has(&name, IDENTIFIERS)
            || is_subject_id
            || is_time_of_day
            || is_text && ends_with(DETAILS) =>
        {
            Role::Detail
        }
        _ => Role::Other,
    }
}

/// The words of `Last name`, `LAST_NAME2` or `LastName`, in upper case.
fn words(name: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut previous = ' ';
    for letter in name.chars() {
        if !letter.is_alphabetic() || letter.is_uppercase() && previous.is_lowercase() {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| letter.is_alphabetic()) {
            word.extend(letter.to_uppercase());
        }
        previous = letter;
    }
    words.retain(|word| !word.is_empty());
    words
}

//! Which parameters are about a person: by the schema, or by the words of a vendor's own name.

use super::spelling::is_in;
use crate::parameters::{Parameter, keys};
use crate::text;

/// What a parameter holds, which decides how it is cleaned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// A list of subjects' names.
    Subjects,
    /// One of a subject's names, such as the surname.
    OwnName,
    /// The name of someone else, such as the operator.
    OtherPerson,
    /// A date, an ID, a diagnosis, a comment or a path.
    Detail,
    /// Fixed words, such as units, in which no name is looked for.
    Vocabulary,
    /// The labels or contexts of events.
    EventLabels,
    Other,
}

const SUBJECT_LISTS: &[&str] =
    &[keys::SUBJECTS_NAMES, keys::EVENT_SUBJECTS, keys::ANALYSIS_SUBJECTS];
const EVENT_LABELS: &[&str] =
    &[keys::EVENT_LABELS, keys::EVENT_CONTEXTS, keys::EVENT_CONTEXT_LABELS];

// Words that vendors use in the names of their own groups and parameters.
const SUBJECTS: &str = "SUBJECT PATIENT PARTICIPANT ATHLETE PLAYER ACTOR";
const NAME_PARTS: &str = "FIRST LAST MIDDLE FAMILY GIVEN SUR FULL MAIDEN NICK FORE";
const OTHER_PEOPLE: &str = "OPERATOR DOCTOR DOC PHYSICIAN CLINICIAN THERAPIST EXAMINER TECHNICIAN \
    AUTHOR USER USERNAME";
/// Parameters with these words are cleared even if they hold numbers.
const IDENTIFIERS: &str = "DATE BIRTH BIRTHDAY BIRTHDATE DOB BORN TIMESTAMP DATETIME UID UUID \
    GUID MRN SSN PHONE";
const HEALTH: &str = "DIAGNOSIS DIAGNOSES DIAGNOSTIC DIAGNOSE DIAGNOSI DIAGNOSTICO PATHOLOGY \
    PATHOLOGIE DISEASE DISORDER ICD MEDICATION SURGERY INJURY";
/// Analyses need these, so they stay, though they narrow down who it is.
const TRAITS: &str = "AGE YEAR YEARS SEX GENDER HEIGHT STATURE WEIGHT MASS BODYMASS BMI";
/// A text parameter is cleared if its name ends with one of these.
const DETAILS: &str = "ID TIME COMMENT COMMENTS NOTE NOTES REMARK REMARKS ADDRESS EMAIL CONTACT \
    PATH FILE FILENAME FILEPATH FOLDER DIRECTORY LOCATION HOSPITAL INITIALS";

/// The words of a parameter's `GROUP:NAME`, in upper case.
struct KeyWords {
    group: Vec<String>,
    name: Vec<String>,
}

pub(super) fn role_of(parameter: &Parameter<'_>) -> Role {
    let known = parameter.known();
    let key = KeyWords::of(parameter);
    let is_text = parameter.is_text();
    match known {
        Some(known) if SUBJECT_LISTS.contains(&known.key()) => Role::Subjects,
        _ if is_text && key.is_of_a_name() => Role::OwnName,
        Some(known) if known.is_personal() => Role::Detail,
        _ if key.is_of_vocabulary() => Role::Vocabulary,
        Some(known) if EVENT_LABELS.contains(&known.key()) => Role::EventLabels,
        // A row that a user declared can make a parameter personal, but never the reverse.
        Some(known) if !known.is_users_own => Role::Other,
        _ if is_text && has(&key.name, OTHER_PEOPLE) => Role::OtherPerson,
        _ if key.is_of_an_identifier() || has(&key.name, HEALTH) => Role::Detail,
        _ if is_text && key.ends_with(DETAILS) => Role::Detail,
        _ => Role::Other,
    }
}

/// Whether the parameter's numbers tell something about the person, such as the age.
pub(super) fn may_identify(parameter: &Parameter<'_>) -> bool {
    let key = KeyWords::of(parameter);
    has(&key.name, TRAITS)
        || has(&key.group, SUBJECTS)
        || has(&key.name, SUBJECTS)
        || key.ends_with("ID")
}

impl KeyWords {
    fn of(parameter: &Parameter<'_>) -> Self {
        let group = parameter.group().map(|group| group.name()).unwrap_or_default();
        Self { group: words(&group), name: words(&parameter.name()) }
    }

    fn ends_with(&self, list: &str) -> bool {
        self.name.last().is_some_and(|last| is_in(list, last))
    }

    fn is_of_the_subject(&self) -> bool {
        has(&self.group, SUBJECTS)
            || has(&self.group, "SUBJECTS PROCESSING")
            || has(&self.name, SUBJECTS)
    }

    fn is_of_a_name(&self) -> bool {
        let joined = self.name.concat();
        match joined.strip_suffix("NAME") {
            Some("") => self.is_of_the_subject(),
            Some(part) => {
                is_in(NAME_PARTS, part)
                    || is_in(SUBJECTS, part)
                    || self.ends_with("NAME") && has(&self.name, NAME_PARTS)
            }
            None => is_in(SUBJECTS, &joined),
        }
    }

    fn is_of_vocabulary(&self) -> bool {
        self.ends_with("UNITS UNIT SCREEN FORMAT") || self.name.concat() == "TYPEGROUPS"
    }

    fn is_of_an_identifier(&self) -> bool {
        let is_one_word = self.name.len() == 1;
        let is_subject_id = self.is_of_the_subject()
            && self.ends_with("ID NUMBER CODE NO")
            && (is_one_word || has(&self.name, SUBJECTS));
        let is_id_of_subject =
            self.name.first().is_some_and(|first| first == "ID") && self.ends_with(SUBJECTS);
        let is_time_of_day = self.ends_with("TIME")
            && (is_one_word && has(&self.group, "TRIAL SUBJECT SESSION")
                || has(&self.name, "CREATION CAPTURE RECORDING"));
        has(&self.name, IDENTIFIERS) || is_subject_id || is_id_of_subject || is_time_of_day
    }
}

fn has(words: &[String], list: &str) -> bool {
    words.iter().any(|word| is_in(list, word))
}

/// The words of `Last name`, `LAST_NAME2` or `LastName`, in upper case.
fn words(name: &str) -> Vec<String> {
    text::words(name).iter().map(|word| word.to_uppercase()).collect()
}

//! Recognising personal details other than the subjects' names. A parameter is recognised by the
//! schema or by the words of its name. A date, path or e-mail address is recognised by its form.

use super::spelling::{PlainText, is_in};
use crate::parameters::{Parameter, keys};
use crate::text;

/// What a parameter holds, which decides how it is cleaned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// A list of subjects' names.
    SubjectList,
    /// One of a subject's names, such as the surname.
    SubjectName,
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
/// Parameters with these words, or with those of [`HEALTH`], are cleared even if they hold numbers.
const IDENTIFIERS: &str = "DATE BIRTH BIRTHDAY BIRTHDATE DOB BORN TIMESTAMP DATETIME UID UUID \
    GUID MRN SSN PHONE";
const HEALTH: &str = "DIAGNOSIS DIAGNOSES DIAGNOSTIC DIAGNOSE DIAGNOSI DIAGNOSTICO PATHOLOGY \
    PATHOLOGIE DISEASE DISORDER ICD MEDICATION SURGERY INJURY";
/// These narrow down who the subject is, but analyses need them. They are kept, and are listed for
/// the user to review.
const TRAITS: &str = "AGE YEAR YEARS SEX GENDER HEIGHT STATURE WEIGHT MASS BODYMASS BMI";
/// A text parameter is cleared if its name ends with one of these.
const DETAILS: &str = "ID TIME COMMENT COMMENTS NOTE NOTES REMARK REMARKS ADDRESS EMAIL CONTACT \
    PATH FILE FILENAME FILEPATH FOLDER DIRECTORY LOCATION HOSPITAL INITIALS";

/// The words of a parameter's `GROUP:NAME`, in upper case.
struct ParameterName {
    group: Vec<String>,
    name: Vec<String>,
}

pub(super) fn role_of(parameter: &Parameter<'_>) -> Role {
    let known = parameter.known();
    let key = ParameterName::of(parameter);
    let is_text = parameter.is_text();
    match known {
        Some(known) if SUBJECT_LISTS.contains(&known.key()) => Role::SubjectList,
        _ if is_text && key.means_a_name() => Role::SubjectName,
        Some(known) if known.is_personal() => Role::Detail,
        _ if key.means_vocabulary() => Role::Vocabulary,
        Some(known) if EVENT_LABELS.contains(&known.key()) => Role::EventLabels,
        // Only a built-in row of the schema exempts a parameter from the tests below. A row that a
        // user added can mark a parameter as personal, but cannot mark it as harmless.
        Some(known) if !known.is_users_own => Role::Other,
        _ if is_text && has(&key.name, OTHER_PEOPLE) => Role::OtherPerson,
        _ if key.means_an_identifier() || has(&key.name, HEALTH) => Role::Detail,
        _ if is_text && key.ends_with(DETAILS) => Role::Detail,
        _ => Role::Other,
    }
}

/// Whether the parameter's numbers tell something about the person, such as the age.
pub(super) fn may_identify(parameter: &Parameter<'_>) -> bool {
    let key = ParameterName::of(parameter);
    has(&key.name, TRAITS)
        || has(&key.group, SUBJECTS)
        || has(&key.name, SUBJECTS)
        || key.ends_with("ID")
}

impl ParameterName {
    fn of(parameter: &Parameter<'_>) -> Self {
        let group = parameter.group().map(|group| group.name()).unwrap_or_default();
        Self { group: words(&group), name: words(&parameter.name()) }
    }

    fn ends_with(&self, list: &str) -> bool {
        self.name.last().is_some_and(|last| is_in(list, last))
    }

    fn is_about_the_subject(&self) -> bool {
        has(&self.group, SUBJECTS)
            || has(&self.group, "SUBJECTS PROCESSING")
            || has(&self.name, SUBJECTS)
    }

    /// `SUBJECT:NAME`, `LAB:LastName`, `LAB:PATIENT_NAME` or `LAB:PATIENT`.
    fn means_a_name(&self) -> bool {
        let joined = self.name.concat();
        match joined.strip_suffix("NAME") {
            Some("") => self.is_about_the_subject(),
            Some(part) => {
                is_in(NAME_PARTS, part)
                    || is_in(SUBJECTS, part)
                    || self.ends_with("NAME") && has(&self.name, NAME_PARTS)
            }
            None => is_in(SUBJECTS, &joined),
        }
    }

    fn means_vocabulary(&self) -> bool {
        self.ends_with("UNITS UNIT SCREEN FORMAT") || self.name.concat() == "TYPEGROUPS"
    }

    /// `LAB:DATE_OF_BIRTH`, `SUBJECT:NUMBER`, `LAB:ID_PATIENT` or `TRIAL:TIME`.
    fn means_an_identifier(&self) -> bool {
        let is_one_word = self.name.len() == 1;
        let is_subject_id = self.is_about_the_subject()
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

/// `text` without paths, dates and addresses. A path may hold blanks, so all that follows the start
/// of a path is removed too.
pub(super) fn without_details(text: &str) -> String {
    let mut kept = Vec::new();
    for word in text.split(' ') {
        if is_path(word) {
            break;
        } else if !is_date_in_text(word) && !is_email_address(word) {
            kept.push(word);
        }
    }
    kept.join(" ")
}

fn is_path(word: &str) -> bool {
    let has_drive = word
        .as_bytes()
        .windows(3)
        .any(|start| matches!(start, [b'A'..=b'Z' | b'a'..=b'z', b':', b'\\' | b'/']));
    let word = word.trim_start_matches(['"', '\'', '(']);
    has_drive
        || word.matches('\\').count() >= 2
        || word.starts_with(['/', '~']) && word.matches('/').count() >= 2
}

/// Whether a word of free text is a date, such as `1961-04-23T10:15`, `23-Apr-61` or `4/23/61`. A
/// date is deleted from the text, so the test is cautious: `1.2.10` may be a version number, and
/// does not count.
fn is_date_in_text(word: &str) -> bool {
    let time = word.match_indices('T').find(|&(at, _)| word[..at].ends_with(char::is_numeric));
    let word = time.map_or(word, |(at, _)| &word[..at]);
    let word = word.trim_matches(|letter: char| !letter.is_alphanumeric()).to_lowercase();
    ['-', '/', '.'].into_iter().any(|separator| {
        let parts: Vec<_> = word.split(separator).collect();
        let [first, second, third] = parts[..] else { return false };
        let has_year_or_month_name = parts.iter().any(|part| part.len() > 2);
        (has_year_or_month_name || separator == '/') && is_calendar_date(first, second, third)
    })
}

fn is_email_address(word: &str) -> bool {
    word.split_once('@').is_some_and(|(person, host)| {
        !person.is_empty()
            && host.contains('.')
            && host.ends_with(char::is_alphabetic)
            && host.starts_with(char::is_alphabetic)
    })
}

const MONTHS: &str =
    "january february march april may june july august september october november december";

/// Whether the name of a file or folder holds a date, such as `1961-04-23`, `23.04.61`, `610423` or
/// `23Apr1961`. This only leads to a warning, so it accepts more forms than [`is_date_in_text`].
pub(super) fn holds_date(name: &str) -> bool {
    let text = PlainText::new(name);
    let places = text.words();
    let words: Vec<_> = places.iter().map(|letters| text.plain(letters.clone())).collect();
    let starts_a_date = |index: usize| {
        let [first, second, third, ..] = &words[index..] else {
            return is_date_in_digits(&words[index]);
        };
        // `walk_1_2_10` is more likely a numbered trial.
        let lengths = [first.len(), second.len(), third.len()];
        let is_trial_number = lengths.contains(&1)
            && lengths.iter().all(|&length| length <= 2)
            && text.plain(places[index].start..places[index + 2].end).contains(['_', ' ']);
        is_date_in_digits(first) || !is_trial_number && is_calendar_date(first, second, third)
    };
    (0..words.len()).any(starts_a_date)
}

/// `610423`, `19610423`, `23041961`, or a date followed by a time of day.
fn is_date_in_digits(word: &str) -> bool {
    if !word.bytes().all(|byte| byte.is_ascii_digit()) {
        return false;
    }
    match word.len() {
        6 => is_calendar_date(&word[..2], &word[2..4], &word[4..]),
        8 | 12 | 14 => {
            is_calendar_date(&word[..4], &word[4..6], &word[6..8])
                || is_calendar_date(&word[..2], &word[2..4], &word[4..8])
        }
        _ => false,
    }
}

/// Whether three words in lower case are a date: year-month-day, day-month-year or month-day-year.
pub(super) fn is_calendar_date(first: &str, second: &str, third: &str) -> bool {
    let is_year = |word: &str| match word.parse::<u32>() {
        Ok(year) => word.len() == 2 || (1900..=2100).contains(&year),
        Err(_) => false,
    };
    let is_up_to = |most: u32, word: &str| {
        word.len() <= 2 && word.parse().is_ok_and(|number| (1..=most).contains(&number))
    };
    let is_month = |word: &str| {
        is_up_to(12, word)
            || word.len() >= 3 && MONTHS.split(' ').any(|month| month.starts_with(word))
    };
    let orders = [[first, second, third], [third, second, first], [third, first, second]];
    orders.iter().any(|[year, month, day]| is_year(year) && is_month(month) && is_up_to(31, day))
}

//! Paths, dates and e-mail addresses, which can be recognised in any text by their form.

use super::spelling::PlainText;

/// `text` without paths, dates and addresses. A path may hold blanks, so all that follows the start
/// of a path is removed too.
pub(super) fn without_details(text: &str) -> String {
    let mut kept = Vec::new();
    for word in text.split(' ') {
        if is_path(word) {
            break;
        } else if !is_date(word) && !is_address(word) {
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

/// Whether a word of free text is a date, such as `1961-04-23T10:15`, `23-Apr-61` or `4/23/61`.
/// It is removed unseen, so `1.2.10`, which may be a version, does not count.
fn is_date(word: &str) -> bool {
    let time = word.match_indices('T').find(|&(at, _)| word[..at].ends_with(char::is_numeric));
    let word = time.map_or(word, |(at, _)| &word[..at]);
    let word = word.trim_matches(|letter: char| !letter.is_alphanumeric()).to_lowercase();
    ['-', '/', '.'].into_iter().any(|separator| {
        let parts: Vec<_> = word.split(separator).collect();
        let [first, second, third] = parts[..] else { return false };
        let has_year_or_month_name = parts.iter().any(|part| part.len() > 2);
        (has_year_or_month_name || separator == '/') && is_day(first, second, third)
    })
}

fn is_address(word: &str) -> bool {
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
/// `23Apr1961`. This only leads to a warning, so it accepts more forms than [`is_date`].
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
        is_date_in_digits(first) || !is_trial_number && is_day(first, second, third)
    };
    (0..words.len()).any(starts_a_date)
}

/// `610423`, `19610423`, `23041961`, or a date followed by a time of day.
fn is_date_in_digits(word: &str) -> bool {
    if !word.bytes().all(|byte| byte.is_ascii_digit()) {
        return false;
    }
    match word.len() {
        6 => is_day(&word[..2], &word[2..4], &word[4..]),
        8 | 12 | 14 => {
            is_day(&word[..4], &word[4..6], &word[6..8])
                || is_day(&word[..2], &word[2..4], &word[4..8])
        }
        _ => false,
    }
}

/// Whether the three are a year, month and day, in one of the usual orders.
pub(super) fn is_day(first: &str, second: &str, third: &str) -> bool {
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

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

/// Three numbers with a year of four digits first or last, or three with slashes.
fn is_date(word: &str) -> bool {
    let word = word
        .split('T')
        .next()
        .unwrap_or_default()
        .trim_matches(|letter: char| !letter.is_alphanumeric());
    ['-', '/', '.'].into_iter().any(|separator| {
        let numbers: Option<Vec<u32>> =
            word.split(separator).map(|digits| digits.parse().ok()).collect();
        match numbers.as_deref() {
            Some([1900..=2100, 1..=12, 1..=31] | [1..=31, 1..=31, 1900..=2100]) => true,
            Some([1..=31, 1..=31, 0..=99]) => separator == '/' && word.len() >= 6,
            _ => false,
        }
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
    let words: Vec<_> = text.words().into_iter().map(|letters| text.plain(letters)).collect();
    let is_in_three_words = |three: &[String]| {
        let [first, second, third] = three else { return false };
        // `walk_1_2_10` is more likely a numbered trial.
        let is_short = first.len() < 2 || second.len() < 2 || third.len() < 2;
        let has_full_year = first.len() == 4 || third.len() == 4;
        (has_full_year || !is_short || second.len() > 2) && is_day(first, second, third)
    };
    words.windows(3).any(is_in_three_words) || words.iter().any(|word| is_date_in_digits(word))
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
fn is_day(first: &str, second: &str, third: &str) -> bool {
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

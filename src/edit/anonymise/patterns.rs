//! What is personal by its form, in any text: paths, dates and e-mail addresses.

/// `text` without them. A path may hold blanks, so it takes the rest of the text along.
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

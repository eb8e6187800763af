//! What is known of each parameter: the built-in rows, and those that a user declares.

mod declared;
pub(crate) mod keys;
mod known;
pub(crate) mod plate_type;

pub(super) use declared::Declared;
use keys::{GROUPS, PARAMETERS};
pub use known::Known;
pub(crate) use known::{Items, Lock, Need, Shape};

use crate::text;

impl Known {
    /// Every built-in row. A file may have more; see
    /// [`Parameters::known`](super::Parameters::known).
    pub fn all() -> &'static [Self] {
        PARAMETERS
    }

    /// The built-in row for a key, in any letter case. `POINT:LABELS2` finds the row of
    /// `POINT:LABELS`.
    pub fn find(key: &str) -> Option<&'static Self> {
        Self::find_among(PARAMETERS, key)
    }

    pub(super) fn find_among<'a>(rows: &'a [Self], key: &str) -> Option<&'a Self> {
        let named = |key: &str| rows.iter().find(|known| known.key().eq_ignore_ascii_case(key));
        let continued = |key: &str| {
            let stem = key.trim_end_matches(|letter: char| letter.is_ascii_digit());
            (stem != key).then(|| named(stem))?.filter(|known| known.is_list())
        };
        named(key).or_else(|| continued(key)).or_else(|| {
            let plain = without_punctuation(key)?;
            named(&plain).or_else(|| continued(&plain))
        })
    }

    pub(crate) fn group_description(name: &str) -> Option<&'static str> {
        GROUPS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, text)| *text)
    }

    pub(crate) fn group_names() -> impl Iterator<Item = &'static str> {
        GROUPS.iter().map(|(name, _)| *name)
    }
}

/// `None` if the key has no punctuation but its colon.
fn without_punctuation(key: &str) -> Option<String> {
    let (group, name) = key.split_once(':')?;
    let plain = |part: &str| text::significant(part.as_bytes()).map(char::from).collect::<String>();
    let has_any =
        [group, name].iter().any(|part| text::significant(part.as_bytes()).count() < part.len());
    has_any.then(|| format!("{}:{}", plain(group), plain(name)))
}

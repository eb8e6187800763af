//! The schema: a table with a row for each parameter that the crate knows. A row gives the usual
//! type and shape, and says whether the parameter is required, locked or personal.
//!
//! Read `known.rs` first, which defines a row. `keys.rs` has the built-in rows. `declared.rs` adds
//! the rows that a user declares for one file, and `plate_type.rs` lets a user declare a type of
//! force plate.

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
    /// Every built-in row. To include the rows that were declared for a file, ask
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
        // For a continuation such as POINT:LABELS2, the row of the list that it continues.
        let continued = |key: &str| {
            let stem = key.trim_end_matches(|letter: char| letter.is_ascii_digit());
            if stem == key { None } else { named(stem).filter(|known| known.is_list()) }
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

/// The key without punctuation in its two names, or `None` if they have no punctuation to remove.
fn without_punctuation(key: &str) -> Option<String> {
    let (group, name) = key.split_once(':')?;
    let plain = |part: &str| text::significant(part.as_bytes()).map(char::from).collect::<String>();
    let has_any =
        [group, name].iter().any(|part| text::significant(part.as_bytes()).count() < part.len());
    has_any.then(|| format!("{}:{}", plain(group), plain(name)))
}

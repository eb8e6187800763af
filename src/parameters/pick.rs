//! Choosing a point, channel or segment.

use crate::report::error;
use crate::{Result, text};

/// A point, channel or segment, by label or by index from 0. Make one from a `&str` or a `usize`.
///
/// A label is first matched exactly, then in any letter case, and then with any subject prefix, so
/// that `RKNE` finds `A22:RKNE`. It is an error if several columns match; use the index then.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// use nom_c3d::data::Pick;
///
/// let two = c3d.select().points([Pick::from("LHEE"), Pick::from(0)]).read()?;
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pick(By);

#[derive(Clone, Debug, PartialEq, Eq)]
enum By {
    Index(usize),
    Label(String),
}

impl From<usize> for Pick {
    fn from(index: usize) -> Self {
        Self(By::Index(index))
    }
}

impl From<&str> for Pick {
    fn from(label: &str) -> Self {
        Self(By::Label(label.into()))
    }
}

impl From<String> for Pick {
    fn from(label: String) -> Self {
        Self(By::Label(label))
    }
}

impl From<&String> for Pick {
    fn from(label: &String) -> Self {
        label.as_str().into()
    }
}

impl Pick {
    /// Finds the index of this pick in `labels`. `noun`, such as "point", is for error messages.
    pub(crate) fn among<'a>(
        &self,
        noun: &str,
        labels: impl ExactSizeIterator<Item = &'a str> + Clone,
    ) -> Result<usize> {
        let wanted = match &self.0 {
            By::Index(index) if *index < labels.len() => return Ok(*index),
            By::Index(index) => {
                return Err(error!(
                    NotFound,
                    "no {noun} has index {index}; there are {}",
                    labels.len()
                ));
            }
            By::Label(label) => label,
        };
        let indexes_where = |matches: &dyn Fn(&str) -> bool| -> Vec<usize> {
            let matching = labels.clone().enumerate().filter(|(_, label)| matches(label));
            matching.map(|(index, _)| index).collect()
        };
        let mut found = indexes_where(&|label| label == wanted);
        if found.is_empty() {
            found = indexes_where(&|label| label.to_lowercase() == wanted.to_lowercase());
        }
        if found.is_empty() && !wanted.is_empty() {
            let with_any_prefix = format!(":{}", wanted.to_lowercase());
            found = indexes_where(&|label| label.to_lowercase().ends_with(&with_any_prefix));
        }
        match found[..] {
            [index] => Ok(index),
            [] => Err(error!(
                NotFound,
                "no {noun} is labelled {wanted:?}{}",
                text::suggestion(wanted, labels)
            )),
            [first, second, ..] => Err(error!(
                Ambiguous,
                "{} {noun}s are labelled {wanted:?}; choose one by its index, such as #{first} or \
                 #{second}",
                found.len()
            )),
        }
    }
}

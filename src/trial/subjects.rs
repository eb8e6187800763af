//! The subjects of a trial, and the prefixes that tie labels to them.

use crate::parameters::{Parameters, keys};
use crate::report::error;
use crate::{Result, text};

#[derive(Clone, Debug)]
pub(crate) struct Subject {
    pub(crate) name: String,
    /// With its colon; blank if no label has one for this subject.
    pub(crate) prefix: String,
}

/// Those of the SUBJECTS group in its order, and then those that only labels show.
pub(crate) fn all(parameters: &Parameters) -> Vec<Subject> {
    let labels =
        [parameters.strings(keys::POINT_LABELS), parameters.strings(keys::ROTATION_LABELS)]
            .concat();
    let mut prefixes = parameters.strings(keys::SUBJECTS_LABEL_PREFIXES).into_iter();
    let is_used = |prefix: &String| {
        !prefix.is_empty() && labels.iter().any(|label| label.starts_with(prefix))
    };
    let declared = parameters.strings(keys::SUBJECTS_NAMES).into_iter().map(|name| {
        let candidates = prefixes
            .next()
            .into_iter()
            .flat_map(|stated| [format!("{stated}:"), stated])
            .chain([format!("{name}:")]);
        Subject { prefix: candidates.into_iter().find(is_used).unwrap_or_default(), name }
    });
    let mut subjects: Vec<_> = declared.collect();
    for label in &labels {
        if let Some((name, _)) = label.split_once(':').filter(|_| owner(&subjects, label).is_none())
        {
            subjects.push(Subject { name: name.into(), prefix: format!("{name}:") });
        }
    }
    subjects
}

/// The index of the subject whose prefix `label` has.
pub(crate) fn owner(subjects: &[Subject], label: &str) -> Option<usize> {
    let has_prefix = |(_, subject): &(usize, &Subject)| {
        !subject.prefix.is_empty() && label.starts_with(&subject.prefix)
    };
    subjects
        .iter()
        .enumerate()
        .filter(has_prefix)
        .max_by_key(|(_, subject)| subject.prefix.len())
        .map(|(index, _)| index)
}

/// The index of the subject with this name or prefix.
pub(crate) fn find(subjects: &[Subject], name: &str) -> Result<usize> {
    let wanted = name.trim_end_matches(':').to_lowercase();
    let by_prefix = || {
        subjects
            .iter()
            .position(|subject| subject.prefix.trim_end_matches(':').to_lowercase() == wanted)
    };
    subjects
        .iter()
        .position(|subject| subject.name.to_lowercase() == wanted)
        .or_else(by_prefix)
        .ok_or_else(|| match subjects {
            [] => error!(NotFound, "no subject is called {name:?}; the file names none"),
            _ => error!(
                NotFound,
                "no subject is called {name:?}; there are {}",
                text::listed(subjects.iter().map(|subject| &subject.name))
            ),
        })
}

//! The subjects of a trial. In a trial of several people, a prefix of each label says whose point
//! it is, as in `Ann:LHEE`.

use crate::parameters::{Parameters, keys};
use crate::report::error;
use crate::{Result, text};

#[derive(Clone, Debug)]
pub(crate) struct Subject {
    pub(crate) name: String,
    /// The prefix of this subject's labels, including any colon. It is empty if no label has one.
    pub(crate) prefix: String,
}

/// The subjects that the `SUBJECTS` group names, in its order, and then those that appear only as a
/// prefix of a label.
pub(crate) fn all(parameters: &Parameters) -> Vec<Subject> {
    let labels =
        [parameters.strings(keys::POINT_LABELS), parameters.strings(keys::ROTATION_LABELS)]
            .concat();
    let stated_prefixes = parameters.strings(keys::SUBJECTS_LABEL_PREFIXES);
    let is_used = |prefix: &String| {
        !prefix.is_empty() && labels.iter().any(|label| label.starts_with(prefix))
    };
    let mut subjects = Vec::new();
    for (index, name) in parameters.strings(keys::SUBJECTS_NAMES).into_iter().enumerate() {
        // Writers state a prefix with its colon, without it, or not at all.
        let stated = stated_prefixes.get(index);
        let mut candidates =
            stated.map_or(Vec::new(), |stated| vec![format!("{stated}:"), stated.clone()]);
        candidates.push(format!("{name}:"));
        let prefix = candidates.into_iter().find(is_used).unwrap_or_default();
        subjects.push(Subject { name, prefix });
    }
    for label in &labels {
        if let Some((name, _)) = label.split_once(':')
            && owner(&subjects, label).is_none()
        {
            subjects.push(Subject { name: name.into(), prefix: format!("{name}:") });
        }
    }
    subjects
}

/// The index of the subject whose prefix `label` starts with. If several match, the longest wins.
pub(crate) fn owner(subjects: &[Subject], label: &str) -> Option<usize> {
    let prefix = |index: usize| &subjects[index].prefix;
    (0..subjects.len())
        .filter(|&index| !prefix(index).is_empty() && label.starts_with(prefix(index)))
        .max_by_key(|&index| prefix(index).len())
}

/// The index of the subject with this name, or else with this prefix. Letter case is ignored.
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

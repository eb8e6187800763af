//! What stays in an anonymised file and may yet identify someone, for a person to read.

use std::collections::{BTreeSet, HashSet};

use super::personal::{Role, may_identify, role_of};
use super::replacing::NamesToRemove;
use super::terms::LONG_NAME;
use crate::parameters::Known;
use crate::report::finding;
use crate::{C3d, Diagnostic, text};

#[derive(Clone, Debug)]
pub(super) struct KeptItem {
    pub(super) place: String,
    /// A text in quotes, or a parameter's numbers.
    pub(super) shown: String,
    /// True for a text, which a study lists once even if several parameters hold it. A number is
    /// listed for each parameter, since it means nothing alone.
    pub(super) is_listed_once: bool,
}

/// The texts and numbers of an anonymised file that a person should read.
pub(super) fn items_of(c3d: &C3d<'_>, names: &NamesToRemove) -> Vec<KeptItem> {
    let parameters = c3d.parameters();
    let mut items = Vec::new();
    for parameter in parameters.iter() {
        if !matches!(role_of(&parameter), Role::EventLabels | Role::Other) {
            continue;
        }
        items.extend(texts(&parameter.key(), parameter.alone().all_strings()));
        let numbers: Vec<_> = parameter.own_numbers().map(|number| number as f32).collect();
        if numbers.iter().any(|&number| number != 0.0) && may_identify(&parameter) {
            items.push(KeptItem {
                place: parameter.key(),
                shown: text::listed(numbers),
                is_listed_once: false,
            });
        }
    }
    let of_groups = Known::group_names().filter_map(Known::group_description);
    let of_rows = parameters.schema().filter(|row| !row.is_users_own).map(Known::description);
    let standard: HashSet<_> = of_rows.chain(of_groups).collect();
    let descriptions = parameters.section().records().map(|record| record.description().text());
    items.extend(texts("descriptions", descriptions.filter(|text| !standard.contains(&**text))));
    let header_events = c3d.stored_header().events().map(|event| event.label().to_owned());
    items.extend(texts("header events", header_events));
    let like_a_name = record_names(c3d).filter(|name| names.longest_name_in(name).is_some());
    items.extend(texts("group and parameter names", like_a_name));
    items
}

fn record_names(c3d: &C3d<'_>) -> impl Iterator<Item = String> {
    c3d.parameters().section().records().map(|record| record.name().text().into())
}

/// Warnings of the labels and parameter names that were kept, though they share a word with a name.
pub(super) fn warnings(c3d: &C3d<'_>, names: &NamesToRemove, labels: &[&str]) -> Vec<Diagnostic> {
    let mut labels: BTreeSet<_> = labels.iter().map(|&label| label.to_owned()).collect();
    labels.extend(c3d.events().iter().map(|event| event.label().to_owned()));
    labels.retain(|label| names.longest_name_in(label).is_some());
    // A short word such as the `MAX` of `MAX_RESID` is in too many files to warn of. It is listed.
    let parameter_names: BTreeSet<_> =
        record_names(c3d).filter(|name| names.longest_name_in(name) >= Some(LONG_NAME)).collect();

    let mut warnings = Vec::new();
    for (what, kept) in [("labels", labels), ("parameter names", parameter_names)] {
        if !kept.is_empty() {
            warnings.push(finding!(
                NameInLabel,
                "{what} that share a word with a subject's name were kept: {}",
                text::listed(kept)
            ));
        }
    }
    warnings
}

fn texts(place: &str, texts: impl IntoIterator<Item: Into<String>>) -> Vec<KeptItem> {
    let distinct: BTreeSet<String> = texts.into_iter().map(Into::into).collect();
    let item = |text: &String| KeptItem {
        place: place.into(),
        shown: format!("{text:?}"),
        is_listed_once: true,
    };
    distinct.iter().filter(|text| !text.is_empty()).map(item).collect()
}

/// A line for each place, such as `LAB:PROTOCOL: "barefoot", "shod"`.
pub(super) fn lines_of(items: &[KeptItem]) -> Vec<String> {
    let line = |alike: &[KeptItem]| {
        let shown: Vec<_> = alike.iter().map(|item| item.shown.as_str()).collect();
        format!("{}: {}", alike[0].place, shown.join(", "))
    };
    items.chunk_by(|a, b| a.place == b.place).map(line).collect()
}

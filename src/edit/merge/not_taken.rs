//! Warns of the other file's parameters that the result does not have.

use super::common_format::name_of;
use crate::parameters::{Parameter, keys};
use crate::report::finding;
use crate::{C3d, text};

/// The groups that describe the samples or the writing program. The result has its own version of
/// their standard parameters, so losing the other file's needs no warning.
const WRITTEN_ANEW: [&str; 9] = [
    keys::POINT,
    keys::ANALOG,
    keys::ROTATION,
    keys::FORCE_PLATFORM,
    keys::EVENT,
    keys::EVENT_CONTEXT,
    keys::SUBJECTS,
    keys::TRIAL,
    keys::MANUFACTURER,
];

/// Lists each parameter of `other` whose value is not in `c3d`. `taken` has the keys of the lists
/// whose items were added to ours, which are therefore not lost.
pub(super) fn warn_of_lost_parameters(c3d: &mut C3d<'_>, other: &C3d<'_>, taken: &[String]) {
    let is_lost = |member: &Parameter<'_>| {
        let known = member.known();
        let key = known.as_ref().map_or(member.key(), |row| row.key().into());
        let is_written_anew = known.is_some_and(|row| {
            let is_vendors_list =
                row.items().is_some() && row.varies && row.key() != keys::ANALOG_OFFSETS;
            WRITTEN_ANEW.contains(&row.group()) && !row.is_users_own && !is_vendors_list
        });
        let is_same_in_ours = c3d.parameters().find(&member.key()).is_some_and(|own| {
            own.all_strings() == member.all_strings() && own.all_numbers() == member.all_numbers()
        });
        !is_written_anew
            && !is_same_in_ours
            && !taken.iter().any(|list| text::is_same_name(list, &key))
    };
    let mut lost = Vec::new();
    for group in other.parameters().groups() {
        let members: Vec<_> =
            group.parameters().filter(is_lost).map(|member| member.key()).collect();
        if members.len() > 1 && members.len() == group.parameters().count() {
            lost.push(format!("all of {}", group.name()));
        } else {
            lost.extend(members);
        }
    }
    lost.extend(other.parameters().orphans().filter(is_lost).map(|member| member.key()));
    if !lost.is_empty() {
        let name = name_of(other);
        c3d.warn(finding!(
            PartRemoved,
            "these parameters of {name} are not taken: {}",
            lost.join(", ")
        ));
    }
}

//! Saying which of the other file's parameters are not in the result.

use super::alike::name_of;
use crate::parameters::{Parameter, keys};
use crate::report::finding;
use crate::{C3d, text};

/// The groups whose standard parameters describe the samples or the writer, and so are the
/// result's own.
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

/// `taken` has the keys of the lists that were joined.
pub(super) fn warn_of_the_rest(c3d: &mut C3d<'_>, other: &C3d<'_>, taken: &[String]) {
    let is_left = |member: &Parameter<'_>| {
        let known = member.known();
        let key = known.as_ref().map_or(member.key(), |row| row.key().into());
        let is_written_anew = known.is_some_and(|row| {
            let is_vendors_list =
                row.items().is_some() && row.varies && row.key() != keys::ANALOG_OFFSETS;
            WRITTEN_ANEW.contains(&row.group()) && !row.is_users_own && !is_vendors_list
        });
        let is_held = c3d.parameters().find(&member.key()).is_some_and(|own| {
            own.all_strings() == member.all_strings() && own.all_numbers() == member.all_numbers()
        });
        !is_written_anew && !is_held && !taken.iter().any(|list| text::is_same_name(list, &key))
    };
    let mut left = Vec::new();
    for group in other.parameters().groups() {
        let members: Vec<_> =
            group.parameters().filter(is_left).map(|member| member.key()).collect();
        if members.len() > 1 && members.len() == group.parameters().count() {
            left.push(format!("all of {}", group.name()));
        } else {
            left.extend(members);
        }
    }
    left.extend(other.parameters().orphans().filter(is_left).map(|member| member.key()));
    if !left.is_empty() {
        let name = name_of(other);
        c3d.warn(finding!(
            PartRemoved,
            "these parameters of {name} are not taken: {}",
            left.join(", ")
        ));
    }
}

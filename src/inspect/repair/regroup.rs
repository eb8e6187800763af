//! Resolves duplicates, so that every group has a name and an ID of its own, and every parameter
//! has a group and a key of its own.

use std::collections::{HashMap, HashSet};

use crate::Result;
use crate::grammar::{Description, GroupRecord, Name, Record, Splice};
use crate::inspect::check::records::{Repeat, repeats};
use crate::parameters::Parameters;

pub(super) fn regroup(parameters: &mut Parameters, changes: &mut Vec<String>) -> Result<()> {
    for step in [separate_ids, adopt_orphans, separate_repeats, merge_groups_of_one_name] {
        let splice = step(parameters, changes)?;
        parameters.apply(splice)?;
    }
    Ok(())
}

/// Where several groups have the same ID, the group that owns the parameters keeps it, and the
/// others get unused IDs.
fn separate_ids(parameters: &Parameters, changes: &mut Vec<String>) -> Result<Splice<'static>> {
    let mut free = parameters.section().unused_ids();
    let mut splice = Splice::default();
    for group in parameters.groups().filter(|group| !group.owns_its_id()) {
        if let Some(id) = free.next() {
            splice.replace(group.index(), Record::from(group.record().clone()).with_id(id));
            changes.push(format!(
                "{}: given ID {}, since another group has {}",
                group.name(),
                id.get(),
                group.id()
            ));
        } else {
            splice.remove(group.index());
            changes.push(format!(
                "{}: removed, since another group has its ID and none is free",
                group.name()
            ));
        }
    }
    Ok(splice)
}

/// Adds a group for each ID that parameters refer to and that no group has.
fn adopt_orphans(parameters: &Parameters, changes: &mut Vec<String>) -> Result<Splice<'static>> {
    let mut splice = Splice::default();
    let mut adopted = HashSet::new();
    for orphan in parameters.orphans() {
        let id = orphan.record().id();
        if !adopted.insert(id) {
            continue;
        }
        let name = format!("UNNAMED_{}", id.get());
        let description = Description::new("Parameters that had no group")?;
        splice.append(GroupRecord::new(parameters.processor(), id, Name::new(&name)?, description));
        changes.push(format!("{name}: added as the group of the parameters with ID {}", id.get()));
    }
    Ok(splice)
}

/// Where a key occurs twice, removes the hidden copy if its value is the same. Otherwise the copy
/// is renamed, from `RATE` to `RATE_2` for example.
fn separate_repeats(parameters: &Parameters, changes: &mut Vec<String>) -> Result<Splice<'static>> {
    let taken: HashSet<_> =
        parameters.iter().map(|parameter| parameter.name().to_ascii_uppercase()).collect();
    let mut splice = Splice::default();
    let mut copies = HashMap::new();
    for Repeat { used, unused } in repeats(parameters) {
        if used.record().value() == unused.record().value() {
            splice.remove(unused.index());
            changes.push(format!("{}: an equal copy was removed", unused.key()));
            continue;
        }
        let standard = |letter: char| {
            if letter.is_ascii_alphanumeric() { letter.to_ascii_uppercase() } else { '_' }
        };
        let mut stem: String = unused.name().chars().map(standard).take(100).collect();
        if !stem.starts_with(|letter: char| letter.is_ascii_uppercase()) {
            stem.insert(0, 'X');
        }
        let copy = copies.entry(stem.clone()).or_insert(1u32);
        let name = loop {
            *copy += 1;
            let name = format!("{stem}_{copy}");
            if !taken.contains(&name) {
                break name;
            }
        };
        splice.replace(unused.index(), unused.record().clone().with_name(Name::new(&name)?));
        changes.push(format!("{}: a copy with another value was renamed {name}", unused.key()));
    }
    Ok(splice)
}

/// Where several groups have the same name, moves all their parameters into one of them: the first
/// whose name is spelt in the standard way, or else the first.
fn merge_groups_of_one_name(
    parameters: &Parameters,
    changes: &mut Vec<String>,
) -> Result<Splice<'static>> {
    let mut groups: Vec<_> = parameters.groups().collect();
    groups.sort_by_key(|group| !group.record().name().is_standard());
    let mut splice = Splice::default();
    let mut id_by_name = HashMap::new();
    for group in groups {
        let id =
            *id_by_name.entry(group.name().to_ascii_uppercase()).or_insert(group.record().id());
        if id == group.record().id() {
            continue;
        }
        for member in group.parameters() {
            splice.replace(member.index(), Record::from(member.record().clone()).with_id(id));
        }
        splice.remove(group.index());
        changes.push(format!("{}: merged into the other group of that name", group.name()));
    }
    Ok(splice)
}

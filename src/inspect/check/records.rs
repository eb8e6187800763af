//! Checks the structure of the parameter section and its records, without regard to what any
//! parameter means.

use std::collections::{HashMap, HashSet};

use crate::grammar::{BLOCK, ElementType, Ending, Record};
use crate::parameters::{Parameter, Parameters};
use crate::report::finding;
use crate::{C3d, Diagnostic};

pub(super) fn findings(c3d: &C3d<'_>) -> Vec<Diagnostic> {
    let parameters = c3d.parameters();
    let section = parameters.section();
    let offsets: Vec<_> = parameters.offsets().collect();
    let mut found = section_findings(c3d);
    let mut report = |index: usize, finding: Diagnostic| {
        found.push(finding.at(parameters.key_at(index)).at_byte(offsets[index]))
    };
    for (index, entry) in section.entries().iter().enumerate() {
        for finding in entry.record().into_iter().flat_map(record_findings) {
            report(index, finding);
        }
    }

    let mut names = HashSet::new();
    for group in parameters.groups() {
        if !group.owns_its_id() {
            report(
                group.index(),
                finding!(
                    GroupIdRepeated,
                    "another group also has ID {}, and the parameters with that ID belong to it",
                    group.id()
                ),
            );
        } else if !names.insert(group.name().to_ascii_uppercase()) {
            report(
                group.index(),
                finding!(GroupRepeated, "an earlier group has this name; lookup searches both"),
            );
        }
        if group.is_locked() {
            report(group.index(), finding!(GroupLocked, "the group is locked"));
        }
    }
    for orphan in parameters.orphans() {
        report(orphan.index(), finding!(Orphan, "no group has ID {}", orphan.record().id().get()));
    }
    for Repeat { used, unused } in repeats(parameters) {
        let conflicts = used.known().is_some_and(|known| known.critical)
            && used.record().value() != unused.record().value();
        let finding = if conflicts {
            finding!(ParameterConflict, "occurs twice, with different values; this one is not used")
        } else {
            finding!(ParameterRepeated, "occurs twice; this one is not used")
        };
        report(unused.index(), finding);
    }
    found
}

/// Two parameters with the same `GROUP:NAME`. A lookup always finds `used`.
pub(crate) struct Repeat<'a> {
    pub(crate) used: Parameter<'a>,
    pub(crate) unused: Parameter<'a>,
}

/// Finds, in file order, the parameters that no lookup reaches because another has the same key.
pub(crate) fn repeats(parameters: &Parameters) -> Vec<Repeat<'_>> {
    let mut by_key: HashMap<String, Vec<Parameter<'_>>> = HashMap::new();
    for parameter in parameters.iter() {
        by_key.entry(parameter.key().to_ascii_uppercase()).or_default().push(parameter)
    }
    let has_lower_case = |name: &str| name.bytes().any(|byte| byte.is_ascii_lowercase());
    let mut repeats = Vec::new();
    for mut same_key in by_key.into_values().filter(|same_key| same_key.len() > 1) {
        // As in a lookup, a name in upper case wins, and then the earlier record.
        same_key.sort_by_key(|parameter| {
            (
                has_lower_case(&parameter.name()),
                parameter.group().is_some_and(|group| has_lower_case(&group.name())),
            )
        });
        repeats.extend(same_key[1..].iter().map(|&unused| Repeat { used: same_key[0], unused }));
    }
    repeats.sort_by_key(|repeat| repeat.unused.index());
    repeats
}

fn record_findings(record: &Record<'_>) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    if !record.name().is_standard() {
        found.push(finding!(
            NameCharacters,
            "the name should start with A-Z and hold only A-Z, 0-9 and _"
        ));
    }
    if record.description().text().is_empty() {
        found.push(finding!(Undescribed, "has no description"));
    }
    if record.description().bytes().len() > 127 {
        found.push(finding!(
            Portability,
            "has a description of more than 127 bytes, whose length ezc3d reads as signed"
        ));
    }
    // A record's pointer is the distance from the pointer itself to the next record. So it does not
    // count the name length, the ID and the name, which come before it.
    let before_pointer = 2 + record.name().bytes().len();
    if record.size() - before_pointer > 32767 {
        found.push(finding!(
            Portability,
            "takes more than 32767 bytes, and py-c3d reads its pointer as signed"
        ));
    }
    let is_utf8 = |bytes: &[u8]| std::str::from_utf8(bytes).is_ok();
    let value_is_utf8 = match record {
        Record::Parameter(parameter) if parameter.value().element_type() == ElementType::Char => {
            parameter.value().strings().all(is_utf8)
        }
        _ => true,
    };
    if !(value_is_utf8 && is_utf8(record.description().bytes())) {
        found
            .push(finding!(TextEncoding, "has text that is not UTF-8; it is read as Windows-1252"));
    }
    found
}

/// Whether the number of blocks that the section declares is enough for its records, and does not
/// reach into the data.
pub(crate) fn has_correct_block_count(c3d: &C3d<'_>) -> bool {
    let section = c3d.parameters().section();
    let declared = usize::from(section.header().blocks());
    declared >= section.records_end().div_ceil(BLOCK)
        && (declared <= section.size().div_ceil(BLOCK) || c3d.is_template())
}

fn section_findings(c3d: &C3d<'_>) -> Vec<Diagnostic> {
    let section = c3d.parameters().section();
    let start = c3d.parameters().start();
    let end = start + section.records_end() as u64;
    let mut found = Vec::new();
    let [before, after] = c3d.around_section();
    if !has_correct_block_count(c3d) {
        let declared = section.header().blocks();
        let used = section.records_end().div_ceil(BLOCK);
        let room = (section.size() as u64 + after.len()) / BLOCK as u64;
        found.push(
            finding!(
                BlockCount,
                "the section declares {declared} blocks; its records take {used}, and the data \
                 starts after {room}"
            )
            .at_byte(start + 2),
        );
    }
    if *section.ending() == Ending::ZeroNameLength && section.records().next().is_some() {
        found.push(finding!(LastPointer, "the last record's pointer is not 0").at_byte(end));
    }
    if section.ending().is_marked()
        && let Some(nonzero) = section.tail().iter().position(|&byte| byte != 0)
    {
        found.push(
            finding!(DirtyPadding, "the padding after the records is not all zeros")
                .at_byte(end + nonzero as u64),
        );
    }
    for (gap, side) in [(before, "before"), (after, "after")] {
        if gap.len() >= BLOCK as u64 {
            found.push(
                finding!(
                    SectionPlace,
                    "{} unused bytes lie {side} the parameter section",
                    gap.len()
                )
                .at_byte(gap.start()),
            );
        }
    }
    found
}

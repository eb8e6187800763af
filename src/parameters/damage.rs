//! Diagnostics for the damage that the grammar worked around while it parsed the parameter section.

use super::Parameters;
use super::lookup::bytes_of;
use crate::Diagnostic;
use crate::grammar::{Damage, Ending, Entry};
use crate::report::finding;

impl Parameters {
    pub(crate) fn damage(&self) -> Vec<Diagnostic> {
        let section = self.section();
        let start = self.start();
        let mut found = Vec::new();
        if !section.header().has_standard_code() {
            let finding = finding!(
                ProcessorCode,
                "the processor code is not 84, 85 or 86; read as {}",
                self.processor()
            );
            found.push(finding.at_byte(start + 3));
        }
        for (index, (entry, offset)) in section.entries().iter().zip(self.offsets()).enumerate() {
            if let Some((finding, within)) = entry_damage(entry) {
                found.push(finding.at(self.key_at(index)).at_byte(offset + within as u64));
            }
        }
        let end = start + section.records_end() as u64;
        let tail = section.tail();
        match section.ending() {
            Ending::Unmarked => found.push(
                finding!(Unterminated, "the records run to the end of the section").at_byte(end),
            ),
            Ending::Broken(fault) => {
                let finding = finding!(RecordOverrun, "{fault}; the records before it are read");
                found.push(
                    finding
                        .at(self.key_of_damaged(tail))
                        .at_byte(end + fault.offset_in(tail) as u64),
                );
            }
            _ => {}
        }
        found
    }
}

/// Describes an entry's damage, if it has any, and gives the offset of the faulty byte within the
/// entry.
fn entry_damage(entry: &Entry<'_>) -> Option<(Diagnostic, usize)> {
    let damage = entry.damage()?;
    if let Damage::Unreadable(fault) = &damage {
        let finding = finding!(RecordUnreadable, "{fault}; the record is skipped");
        return Some((finding, fault.offset_in(&bytes_of(entry))));
    }
    let record = entry.record()?;
    let distance = record.pointer().distance();
    let finding = match damage {
        Damage::SwappedPointer => finding!(
            PointerSwapped,
            "the pointer reads {distance}; its bytes swapped, {}, fit the record",
            distance.swap_bytes()
        ),
        Damage::StrayPointer => finding!(
            PointerStray,
            "the pointer, {distance}, leads to no record; reading goes on after this one"
        ),
        Damage::LongPointer => {
            let skipped = entry.size() - record.size();
            finding!(PointerLong, "the pointer skips {skipped} bytes after the record")
        }
        Damage::ShortPointer => {
            finding!(
                PointerShort,
                "the pointer, {distance}, ends the record early; what lies within it is read"
            )
        }
        other => finding!(RecordUnreadable, "the record is damaged: {other:?}"),
    };
    // The pointer follows the name's length, the ID and the name.
    let pointer_offset = 2 + record.name().bytes().len();
    Some((finding, pointer_offset))
}

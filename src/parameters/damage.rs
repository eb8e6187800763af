//! The diagnostics for what the walk through the section had to work around.

use super::Parameters;
use crate::Diagnostic;
use crate::grammar::{Ending, Entry, Fit};
use crate::report::finding;

impl Parameters {
    pub(crate) fn damage(&self) -> Vec<Diagnostic> {
        let section = self.section();
        let start = self.start();
        let mut found = Vec::new();
        if !section.header().has_standard_code() {
            let finding = finding!(
                ProcessorCode,
                "the processor code lacks its 83; read as {}",
                self.processor()
            );
            found.push(finding.at_byte(start + 3));
        }
        for (index, (entry, offset)) in section.entries().iter().zip(section.offsets()).enumerate()
        {
            if let Some((finding, within)) = entry_damage(entry) {
                found
                    .push(finding.at(self.key_at(index)).at_byte(start + (offset + within) as u64));
            }
        }
        let end = start + section.used() as u64;
        let tail = section.tail();
        match section.ending() {
            Ending::ZeroPointer | Ending::ZeroNameLength => {}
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
        }
        found
    }
}

/// What is wrong with an entry, and at which of its bytes.
fn entry_damage(entry: &Entry<'_>) -> Option<(Diagnostic, usize)> {
    let (record, fit) = match entry {
        Entry::Record(record, fit) => (record, fit),
        Entry::Unreadable(bytes, fault) => {
            return Some((
                finding!(RecordUnreadable, "{fault}; the record is skipped"),
                fault.offset_in(bytes),
            ));
        }
    };
    let distance = record.pointer().distance();
    let finding = match fit {
        Fit::Exact => return None,
        Fit::Swapped => finding!(
            PointerSwapped,
            "the pointer reads {distance}; its bytes swapped, {}, fit the record",
            distance.swap_bytes()
        ),
        Fit::Stray => finding!(
            PointerStray,
            "the pointer, {distance}, leads to no record; reading goes on after this one"
        ),
        Fit::Padded(padding) => {
            finding!(PointerLong, "the pointer skips {} bytes after the record", padding.len())
        }
        Fit::CutDescription(_) | Fit::CutValue(_) => {
            finding!(
                PointerShort,
                "the pointer, {distance}, ends the record early; what lies within it is read"
            )
        }
    };
    Some((finding, 2 + record.name().bytes().len()))
}

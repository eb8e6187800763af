//! The warnings about loads that cannot be trusted.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::data::{Frame, Layout, PointInfo, PointKind};
use crate::report::finding;
use crate::trial::{Contact, Feet, Foot, ForcePlate, LoadCheck, implausible_size};
use crate::{C3d, Diagnostic, Result, text};

pub(super) fn of_contacts(
    c3d: &C3d<'_>,
    contacts: &[Contact],
    feet: &Feet,
) -> Result<Vec<Diagnostic>> {
    let has_wrong_size = implausible_size(c3d.parameters(), c3d.select())?.is_some();
    let knows_feet = feet.left.has_both_ends() && feet.right.has_both_ends();
    let mut doubts = Vec::new();
    for contact in contacts {
        if let Some(Range { start, end }) = contact.off_plate() {
            doubts.push(finding!(FootOffPlate, "{contact}; from {start:.3} to {end:.3} s a heel or toe is planted beside it, so the load is not the foot's whole"));
        }
        if let Some(Range { start, end }) = contact.second_foot() {
            doubts.push(finding!(FootUnknown, "{contact}; from {start:.3} to {end:.3} s the load that is written is that of both feet"));
        }
        let in_no_load = |cause| finding!(FootUnknown, "{contact}; {cause}, so it is in no load");
        doubts.push(match contact.foot() {
            Foot::Left | Foot::Right => continue,
            _ if has_wrong_size => {
                in_no_load("the markers or the plates are in another unit than the file says")
            }
            _ if !knows_feet => in_no_load("the labels of a foot's heel or toe are not known")
                .with_remedy(crate::Remedy::FootMarkers),
            Foot::Both => in_no_load("one plate cannot tell their loads apart"),
            Foot::Unknown => in_no_load("its centre of pressure is at no foot's markers"),
        });
    }
    Ok(doubts)
}

pub(super) fn of_offsets(contacts: &[Contact]) -> Option<Diagnostic> {
    let plates: BTreeSet<_> =
        contacts.iter().filter(|contact| contact.has_offset).map(Contact::plate).collect();
    let names = text::listed(plates.iter().map(|plate| format!("plate {plate}")));
    (!plates.is_empty()).then(|| finding!(PlateBaseline, "{names}: the load at rest is above the threshold, so contacts start early or end late; give --remove-baseline, or a higher --threshold"))
}

/// Watches for gaps in the markers, and for loads that physics rules out.
pub(super) struct SampleDoubts {
    checks: Vec<LoadCheck>,
    /// For each point, the frames that lack it.
    missing: Vec<usize>,
    channels: usize,
    not_numbers: usize,
}

impl SampleDoubts {
    pub(super) fn new(layout: &Layout, plates: &[ForcePlate]) -> Self {
        let checks = plates.iter().cloned().map(LoadCheck::new).collect();
        Self { checks, missing: vec![0; layout.points], channels: layout.channels, not_numbers: 0 }
    }

    pub(super) fn see(&mut self, frame: &Frame<'_>) {
        for (count, position) in self.missing.iter_mut().zip(frame.positions()) {
            *count += usize::from(position[0].is_nan());
        }
        for check in &mut self.checks {
            for sample in frame.analog().chunks_exact(self.channels) {
                let reaction = check.plate().reaction(sample);
                check.see(&reaction, frame.positions());
                self.not_numbers +=
                    usize::from(!reaction.force().iter().all(|part| part.is_finite()));
            }
        }
    }

    pub(super) fn finish(self, points: &[PointInfo]) -> Vec<Diagnostic> {
        let mut doubts: Vec<_> = self.checks.iter().filter_map(LoadCheck::verdict).collect();
        let mut gaps = Vec::new();
        for (point, count) in points.iter().zip(self.missing) {
            if point.kind() == PointKind::Marker && count > 0 {
                gaps.push(format!("{} ({})", point.label(), text::counted(count, "frame")));
            }
        }
        if !gaps.is_empty() {
            doubts.push(finding!(MarkerGaps, "markers have gaps: {}", text::listed(gaps)));
        }
        if self.not_numbers > 0 {
            let samples = text::counted(self.not_numbers, "sample");
            doubts.push(finding!(
                SamplesMissing,
                "no load is written where a plate's force is not a number: {samples}"
            ));
        }
        doubts
    }
}

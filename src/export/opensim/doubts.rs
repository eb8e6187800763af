//! The warnings about loads that cannot be trusted.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::data::{PointKind, Selection};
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
        let cause = match contact.foot() {
            Foot::Left | Foot::Right => continue,
            _ if has_wrong_size => {
                "the markers or the plates are in another unit than the file says"
            }
            _ if !knows_feet => {
                "the labels of a foot's heel or toe are not known (give --left and --right)"
            }
            Foot::Both => "one plate cannot tell their loads apart",
            Foot::Unknown => "its centre of pressure is at no foot's markers",
        };
        doubts.push(finding!(FootUnknown, "{contact}; {cause}, so it is in no load"));
    }
    Ok(doubts)
}

pub(super) fn of_offsets(contacts: &[Contact]) -> Option<Diagnostic> {
    let plates: BTreeSet<_> =
        contacts.iter().filter(|contact| contact.has_offset).map(Contact::plate).collect();
    let names = text::listed(plates.iter().map(|plate| format!("plate {plate}")));
    (!plates.is_empty()).then(|| finding!(PlateBaseline, "{names}: the load at rest is above the threshold, so contacts start early or end late; give --remove-baseline, or a higher --threshold"))
}

/// Of gaps in the markers, and of loads that physics rules out.
pub(super) fn of_samples(file: Selection<'_>, plates: &[ForcePlate]) -> Result<Vec<Diagnostic>> {
    let mut stream = file.without_rotations().stream()?;
    let channels = stream.layout().channels.max(1);
    let mut missing = vec![0; stream.layout().points];
    let mut checks = vec![LoadCheck::default(); plates.len()];
    let mut not_numbers = 0;
    while let Some(frame) = stream.next_frame()? {
        for (count, position) in missing.iter_mut().zip(frame.positions()) {
            *count += usize::from(position[0].is_nan());
        }
        for (plate, check) in plates.iter().zip(&mut checks) {
            for sample in frame.analog().chunks_exact(channels) {
                let reaction = plate.reaction(sample);
                check.see(plate, &reaction, frame.positions());
                not_numbers += usize::from(!reaction.force().iter().all(|part| part.is_finite()));
            }
        }
    }
    let mut doubts: Vec<_> =
        plates.iter().zip(checks).filter_map(|(plate, check)| check.verdict(plate)).collect();
    let mut gaps = Vec::new();
    for (point, count) in stream.columns().points().info().iter().zip(missing) {
        if point.kind() == PointKind::Marker && count > 0 {
            gaps.push(format!("{} ({})", point.label(), text::counted(count, "frame")));
        }
    }
    if !gaps.is_empty() {
        doubts.push(finding!(MarkerGaps, "markers have gaps: {}", text::listed(gaps)));
    }
    if not_numbers > 0 {
        let samples = text::counted(not_numbers, "sample");
        doubts.push(finding!(
            SamplesMissing,
            "no load is written where a plate's force is not a number: {samples}"
        ));
    }
    Ok(doubts)
}

//! The warnings about loads and markers that cannot be trusted.

use std::ops::Range;

use crate::data::{PointInfo, PointKind};
use crate::export::contact_options::{ContactOptions, PlatesAndFeet};
use crate::parameters::keys;
use crate::report::finding;
use crate::trial::{Contact, Feet, Foot, Survey, implausible_size, overlapping_plates};
use crate::{C3d, Diagnostic, Remedy, Result, text};

/// Every warning and note about the plates and their contacts.
pub(super) fn of_loads(
    c3d: &C3d<'_>,
    options: &ContactOptions,
    setup: &PlatesAndFeet,
    survey: &Survey,
) -> Result<Vec<Diagnostic>> {
    let mut warnings = setup.unusable.clone();
    for found in setup.plates.iter().flat_map(|plate| plate.diagnostics()) {
        if !warnings.contains(found) {
            warnings.push(found.clone());
        }
    }
    warnings.extend(of_overlaps(options, setup, survey));
    warnings.extend(of_contacts(c3d, &survey.contacts, &setup.feet)?);
    warnings.extend(of_offsets(c3d, options, survey)?);
    warnings.extend_from_slice(&survey.plate_faults);
    if survey.missing_forces > 0 {
        let samples = text::counted(survey.missing_forces, "sample");
        warnings.push(finding!(
            SamplesMissing,
            "no load is written where a plate's force is not a number: {samples}"
        ));
    }
    Ok(warnings)
}

fn of_overlaps(
    options: &ContactOptions,
    setup: &PlatesAndFeet,
    survey: &Survey,
) -> Option<Diagnostic> {
    if survey.repeating_plates.is_empty() {
        // Some treadmills declare a plate for each foot in the same place. A user who has chosen
        // the plates needs no warning about that.
        let warning = overlapping_plates(&setup.plates, "but no load is on two of them");
        return warning.filter(|_| options.chosen_plates.is_none());
    }
    let consequence = format!(
        "so a load counts only on the first plate that has it, and is left out for {}",
        text::listed(survey.repeating_plates.iter().map(|plate| format!("plate {plate}")))
    );
    overlapping_plates(&setup.plates, &consequence)
}

fn of_contacts(c3d: &C3d<'_>, contacts: &[Contact], feet: &Feet) -> Result<Vec<Diagnostic>> {
    let has_wrong_size = implausible_size(c3d.parameters(), c3d.select())?.is_some();
    let knows_feet = feet.left.has_both_ends() && feet.right.has_both_ends();
    let mut warnings = Vec::new();
    for contact in contacts {
        if let Some(Range { start, end }) = contact.off_plate() {
            warnings.push(finding!(
                FootOffPlate,
                "{contact}; from {start:.3} to {end:.3} s a part of the foot is beside the plate, \
                 so the load is too small"
            ));
        }
        if let Some(Range { start, end }) = contact.second_foot() {
            warnings.push(finding!(
                FootUnknown,
                "{contact}; from {start:.3} to {end:.3} s both feet are on the plate, so the \
                 load is too large"
            ));
        }
        let left_out =
            |cause| finding!(FootUnknown, "{contact}; {cause}, so it is left out of the loads");
        warnings.push(match contact.foot() {
            Foot::Left | Foot::Right => continue,
            _ if has_wrong_size => {
                left_out("the markers or the plates are in another unit than the file says")
            }
            Foot::Unknown if !knows_feet => {
                left_out("the labels of a foot's heel or toe are not known")
                    .with_remedy(Remedy::FootMarkers)
            }
            Foot::Both => left_out("one plate cannot tell their loads apart"),
            Foot::Unknown => finding!(
                FootUnknown,
                "{contact}; its centre of pressure is far from both feet, so it is left out of the \
                 loads; if a foot was on the plate, {} or {} is wrong",
                keys::PLATE_ORIGIN,
                keys::PLATE_CORNERS
            ),
        });
    }
    Ok(warnings)
}

/// The warnings for plates that do not read zero at rest. The search for contacts is first repeated
/// with the baseline removed, to see whether that helps. It often does not, because
/// `FORCE_PLATFORM:ZERO` names no frames in which the plates are unloaded.
fn of_offsets(c3d: &C3d<'_>, options: &ContactOptions, survey: &Survey) -> Result<Vec<Diagnostic>> {
    let mut warnings = Vec::new();
    if survey.offsets.is_empty() && survey.negative_offsets.is_empty() {
        return Ok(warnings);
    }
    let mut baseline_options = options.clone();
    baseline_options.plates.remove_baseline = true;
    let without_baseline = if options.plates.remove_baseline {
        survey
    } else {
        &baseline_options.prepare(c3d)?.survey(c3d, true, |_| {})?
    };
    let remove_baseline = |fault: &str| {
        finding!(PlateBaseline, "{fault}; remove the baseline").with_remedy(Remedy::RemoveBaseline)
    };

    if let Some(offset) = survey.offsets.values().copied().reduce(f64::max) {
        let plates = text::listed(survey.offsets.keys().map(|plate| format!("plate {plate}")));
        let fault = format!(
            "{plates}: the load at rest is above the threshold, so contacts start early or end late"
        );
        // The next round number that leaves some room for noise.
        let threshold = ((offset + 5.0) / 10.0).ceil() * 10.0;
        warnings.push(if without_baseline.offsets.is_empty() {
            remove_baseline(&fault)
        } else {
            finding!(
                PlateBaseline,
                "{fault}; {} names no frames that show this load, so raise the threshold to \
                 {threshold} N",
                keys::PLATE_ZERO
            )
            .with_remedy(Remedy::ForceThreshold)
        });
    }
    if !survey.negative_offsets.is_empty() {
        let offsets = survey.negative_offsets.iter();
        let plates =
            text::listed(offsets.map(|(plate, pull)| format!("plate {plate} (-{pull:.0} N)")));
        let fault = format!("{plates}: the load at rest is below zero, so each load is too small");
        warnings.push(if without_baseline.negative_offsets.is_empty() {
            remove_baseline(&fault)
        } else {
            finding!(
                PlateBaseline,
                "{fault}; set {} to frames in which the plates are unloaded, and then remove the \
                 baseline",
                keys::PLATE_ZERO
            )
            .with_remedy(Remedy::RemoveBaseline)
        });
    }
    Ok(warnings)
}

/// A warning that lists the markers with gaps. `missing` has, for each point, the number of frames
/// in which it was not seen.
pub(super) fn of_gaps(points: &[PointInfo], missing: &[usize]) -> Option<Diagnostic> {
    let mut gaps = Vec::new();
    for (point, &count) in points.iter().zip(missing) {
        if point.kind() == PointKind::Marker && count > 0 {
            gaps.push(format!("{} ({})", point.label(), text::counted(count, "frame")));
        }
    }
    (!gaps.is_empty()).then(|| finding!(MarkerGaps, "markers have gaps: {}", text::listed(gaps)))
}

//! Reads a trial's unit of length, and checks that it is plausible.

use super::force_plate::plate_corners;
use super::poses::Pose;
use super::thresholds::{MARKER_SPANS, PLATE_DIAGONALS};
use crate::data::Selection;
use crate::geometry::{LengthUnit, length, sub};
use crate::parameters::{Parameters, keys};
use crate::report::finding;
use crate::{Diagnostic, Result};

/// The file's unit of length, with a diagnostic if it had to be assumed.
pub(crate) fn length_unit(parameters: &Parameters) -> (LengthUnit, Option<Diagnostic>) {
    let stated = parameters.string(keys::POINT_UNITS);
    if let Ok(unit) = stated.parse() {
        return (unit, None);
    }
    // If the first plate's diagonal is between 0.1 and 5 in the file's unit, that unit must be
    // metres: no plate is so small in millimetres or centimetres.
    let (unit, reason) = match plate_diagonal(parameters) {
        Some(0.1..5.0) => (LengthUnit::Metres, "from the size of the first force plate"),
        _ => (LengthUnit::Millimetres, "as the format's default"),
    };
    let finding =
        finding!(LengthUnit, "{stated:?} is not a unit of length; {unit} is assumed, {reason}");
    (unit, Some(finding.at(keys::POINT_UNITS)))
}

/// The diagonal of the first force plate, in the file's unit.
pub(super) fn plate_diagonal(parameters: &Parameters) -> Option<f64> {
    plate_corners(parameters).first().map(|corners| length(sub(corners[0], corners[2])))
}

/// A warning if the markers or the plates are implausibly large or small. That usually means that
/// `POINT:UNITS` is wrong.
pub(crate) fn implausible_size(
    parameters: &Parameters,
    file: Selection<'_>,
) -> Result<Option<Diagnostic>> {
    let unit = length_unit(parameters).0;
    // A few frames are enough to see that the size is normal, as it nearly always is.
    let mut size = Pose::usual_span(&Pose::sample_up_to(5, file.clone(), unit)?);
    if !MARKER_SPANS.contains(&size) {
        size = Pose::usual_span(&Pose::sample(file, unit)?);
    }
    let plate = plate_diagonal(parameters).map(|diagonal| diagonal * unit.metres());
    let finding = match plate {
        _ if size > 0.0 && !MARKER_SPANS.contains(&size) => finding!(
            MarkerSize,
            "in {unit}, the markers of a frame span {size:.4} m; they are likely in another unit"
        ),
        Some(plate) if size > 0.0 && !PLATE_DIAGONALS.contains(&plate) => finding!(
            MarkerSize,
            "in {unit}, the markers span {size:.2} m and a force plate {plate:.4} m; they are \
             likely in different units"
        ),
        _ => return Ok(None),
    };
    Ok(Some(finding.at(keys::POINT_UNITS)))
}

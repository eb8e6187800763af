//! The unit of length of a trial.

use super::force_plate::parameters::Corners;
use crate::Diagnostic;
use crate::geometry::{LengthUnit, length, sub};
use crate::parameters::Parameters;
use crate::report::finding;

/// The file's unit of length, with a diagnostic if it had to be assumed.
pub(crate) fn length_unit(parameters: &Parameters) -> (LengthUnit, Option<Diagnostic>) {
    let stated = parameters.string("POINT:UNITS");
    if let Ok(unit) = stated.parse() {
        return (unit, None);
    }
    let diagonal = parameters
        .get::<Corners>("FORCE_PLATFORM:CORNERS")
        .ok()
        .and_then(|corners| corners.of(0))
        .map(|c| length(sub(c[0], c[2])));
    let (unit, reason) = match diagonal {
        Some(0.1..5.0) => (LengthUnit::Metres, "from the size of the first force plate"),
        _ => (LengthUnit::Millimetres, "as the format's default"),
    };
    (
        unit,
        Some(
            finding!(LengthUnit, "{stated:?} is no unit of length; {unit} is assumed, {reason}")
                .at("POINT:UNITS"),
        ),
    )
}

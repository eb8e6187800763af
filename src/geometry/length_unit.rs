//! Units of length.

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::report::error;

/// A unit that `POINT:UNITS` can name. It parses from, and prints as, `mm` and the like.
///
/// ```
/// assert_eq!("mm".parse::<nom_c3d::LengthUnit>()?.metres(), 0.001);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LengthUnit {
    /// `mm`, the format's default.
    Millimetres,
    /// `cm`
    Centimetres,
    /// `m`
    Metres,
    /// `in`
    Inches,
    /// `dm`
    Decimetres,
    /// `ft`
    Feet,
    /// `yd`
    Yards,
    /// `pole`
    Poles,
}

/// One row per unit: the variant, its symbol, the prefixes by which its spelt-out name is
/// recognised, and its length in metres. The rows are in the order of the enum, which indexes them.
const UNITS: [(LengthUnit, &str, &[&str], f64); 8] = [
    (LengthUnit::Millimetres, "mm", &["mill"], 0.001),
    (LengthUnit::Centimetres, "cm", &["cent"], 0.01),
    (LengthUnit::Metres, "m", &["met"], 1.0),
    (LengthUnit::Inches, "in", &["inch"], 0.0254),
    (LengthUnit::Decimetres, "dm", &["deci"], 0.1),
    (LengthUnit::Feet, "ft", &["feet", "foot"], 0.3048),
    (LengthUnit::Yards, "yd", &["yard", "yds"], 0.9144),
    (LengthUnit::Poles, "pole", &["pole"], 5.0292),
];

impl LengthUnit {
    /// The unit's length in metres.
    pub fn metres(self) -> f64 {
        UNITS[self as usize].3
    }
}

impl FromStr for LengthUnit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        // Some programs spell the unit out and cut it to a fixed width, so "millimeters" may be
        // stored as "mill".
        let lower = text.trim().to_lowercase();
        let found = UNITS.iter().find(|(_, symbol, stems, _)| {
            lower == *symbol || stems.iter().any(|stem| lower.starts_with(stem))
        });
        found.map(|row| row.0).ok_or_else(|| {
            let symbols = UNITS.map(|row| row.1).join(", ");
            error!(Invalid, "{text:?} is no known unit of length ({symbols})")
        })
    }
}

impl fmt::Display for LengthUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(UNITS[*self as usize].1)
    }
}

//! Units of length.

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::report::error;

/// A unit that `POINT:UNITS` can name. It parses from, and prints as, `mm` and the like.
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
}

impl LengthUnit {
    /// The unit's length in metres.
    pub fn metres(self) -> f64 {
        match self {
            Self::Millimetres => 0.001,
            Self::Centimetres => 0.01,
            Self::Metres => 1.0,
            Self::Inches => 0.0254,
        }
    }
}

impl FromStr for LengthUnit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        // Writers spell the word out, and cut it to the width of their field.
        let lower = text.trim().to_lowercase();
        let is = |symbol: &str, stem: &str| lower == symbol || lower.starts_with(stem);
        [
            (Self::Millimetres, "mm", "mill"),
            (Self::Centimetres, "cm", "cent"),
            (Self::Metres, "m", "met"),
            (Self::Inches, "in", "inch"),
        ]
        .into_iter()
        .find_map(|(unit, symbol, stem)| is(symbol, stem).then_some(unit))
        .ok_or_else(|| error!(Invalid, "{text:?} is no known unit of length (mm, cm, m, in)"))
    }
}

impl fmt::Display for LengthUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Millimetres => "mm",
            Self::Centimetres => "cm",
            Self::Metres => "m",
            Self::Inches => "in",
        })
    }
}

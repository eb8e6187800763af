//! What each point, channel and segment is called and measured in.

use std::collections::HashMap;
use std::fmt;

use crate::geometry::LengthUnit;
use crate::parameters::Parameters;

/// What the three numbers of a point mean. Only markers are positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PointKind {
    /// A position, in `POINT:UNITS`.
    #[default]
    Marker,
    /// Listed in `POINT:ANGLES`.
    Angle,
    /// Listed in `POINT:FORCES`.
    Force,
    /// Listed in `POINT:MOMENTS`.
    Moment,
    /// Listed in `POINT:POWERS`.
    Power,
    /// Listed in `POINT:SCALARS`.
    Scalar,
}

impl PointKind {
    /// Each kind but the marker, with the parameters that list its points and give its unit.
    pub(crate) const LISTED: [(Self, &str, &str); 5] = [
        (Self::Angle, "POINT:ANGLES", "POINT:ANGLE_UNITS"),
        (Self::Force, "POINT:FORCES", "POINT:FORCE_UNITS"),
        (Self::Moment, "POINT:MOMENTS", "POINT:MOMENT_UNITS"),
        (Self::Power, "POINT:POWERS", "POINT:POWER_UNITS"),
        (Self::Scalar, "POINT:SCALARS", "POINT:SCALAR_UNITS"),
    ];
}

impl fmt::Display for PointKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// Gives a column of the data its label, description and unit.
macro_rules! described_column {
    ($name:ident) => {
        impl $name {
            /// A new one with this label.
            pub fn new(label: impl Into<String>) -> Self {
                Self { label: label.into(), ..Self::default() }
            }

            /// The same with a description.
            #[must_use]
            pub fn with_description(self, description: impl Into<String>) -> Self {
                Self { description: description.into(), ..self }
            }

            /// The same with a unit.
            #[must_use]
            pub fn with_unit(self, unit: impl Into<String>) -> Self {
                Self { unit: unit.into(), ..self }
            }

            /// The label, without its padding. In real files it can be blank or repeated.
            pub fn label(&self) -> &str {
                &self.label
            }

            /// The description; blank if the file has none.
            pub fn description(&self) -> &str {
                &self.description
            }

            /// The unit; blank if the file does not say.
            pub fn unit(&self) -> &str {
                &self.unit
            }
        }

        impl From<&str> for $name {
            fn from(label: &str) -> Self {
                Self::new(label)
            }
        }

        impl From<String> for $name {
            fn from(label: String) -> Self {
                Self::new(label)
            }
        }
    };
}

/// A point's label, description, unit and kind.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PointInfo {
    label: String,
    description: String,
    unit: String,
    kind: PointKind,
}

described_column!(PointInfo);

impl PointInfo {
    /// The same as another kind than a marker.
    #[must_use]
    pub fn with_kind(self, kind: PointKind) -> Self {
        Self { kind, ..self }
    }

    /// Whether it is a marker, or an angle or the like that is stored as a point.
    pub fn kind(&self) -> PointKind {
        self.kind
    }

    /// A marker's own unit, or else the file's; `None` for a point that is no position.
    pub(crate) fn length_unit(&self, of_file: LengthUnit) -> Option<LengthUnit> {
        (self.kind == PointKind::Marker).then(|| self.unit.parse().unwrap_or(of_file))
    }

    pub(crate) fn all(parameters: &Parameters, count: usize) -> Vec<Self> {
        let mut listed = HashMap::new();
        let mut units = Vec::new();
        for (kind, list, unit) in PointKind::LISTED {
            let labels = parameters.strings(list).into_iter().filter(|label| !label.is_empty());
            listed.extend(labels.map(|label| (label, units.len())));
            units.push((kind, parameters.string(unit)));
        }
        // A few writers give every point its own length unit.
        let lengths = parameters.strings("POINT:UNITS");
        let texts =
            padded(parameters, "POINT:LABELS").zip(padded(parameters, "POINT:DESCRIPTIONS"));
        let describe = |(index, (label, description))| {
            let length =
                || lengths.get(index).filter(|_| lengths.len() >= count).or(lengths.first());
            let (kind, unit) = match listed.get(&label) {
                Some(&list) => units[list].clone(),
                None => (PointKind::Marker, length().cloned().unwrap_or_default()),
            };
            Self { label, description, unit, kind }
        };
        texts.take(count).enumerate().map(describe).collect()
    }
}

/// An analog channel's label, description and unit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ChannelInfo {
    label: String,
    description: String,
    unit: String,
}

described_column!(ChannelInfo);

impl ChannelInfo {
    pub(crate) fn all(parameters: &Parameters, count: usize) -> Vec<Self> {
        let texts =
            padded(parameters, "ANALOG:LABELS").zip(padded(parameters, "ANALOG:DESCRIPTIONS"));
        let describe = |((label, description), unit)| Self { label, description, unit };
        texts.zip(padded(parameters, "ANALOG:UNITS")).take(count).map(describe).collect()
    }
}

pub(crate) fn rotation_labels(parameters: &Parameters, count: usize) -> Vec<String> {
    padded(parameters, "ROTATION:LABELS").take(count).collect()
}

/// A list of strings, then blanks without end.
fn padded(parameters: &Parameters, key: &str) -> impl Iterator<Item = String> + use<> {
    parameters.strings(key).into_iter().chain(std::iter::repeat(String::new()))
}

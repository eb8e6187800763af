//! What each point, channel and segment is called and measured in.

use std::collections::{HashMap, HashSet};
use std::fmt;

use crate::geometry::LengthUnit;
use crate::parameters::{Items, Parameters, keys};
use crate::report::finding;
use crate::{Diagnostic, text};

/// What the three numbers of a point mean. Only markers are positions.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// assert_eq!(c3d.points()[0].kind(), nom_c3d::data::PointKind::Marker);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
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

/// A kind of point that is no marker, with the parameters that list its points and give its unit.
pub(crate) struct ListedKind {
    pub(crate) kind: PointKind,
    pub(crate) list: &'static str,
    pub(crate) unit: &'static str,
}

impl PointKind {
    pub(crate) const LISTED: [ListedKind; 5] = [
        ListedKind { kind: Self::Angle, list: keys::POINT_ANGLES, unit: keys::POINT_ANGLE_UNITS },
        ListedKind { kind: Self::Force, list: keys::POINT_FORCES, unit: keys::POINT_FORCE_UNITS },
        ListedKind {
            kind: Self::Moment,
            list: keys::POINT_MOMENTS,
            unit: keys::POINT_MOMENT_UNITS,
        },
        ListedKind { kind: Self::Power, list: keys::POINT_POWERS, unit: keys::POINT_POWER_UNITS },
        ListedKind {
            kind: Self::Scalar,
            list: keys::POINT_SCALARS,
            unit: keys::POINT_SCALAR_UNITS,
        },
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
///
/// ```
/// use nom_c3d::data::{PointInfo, PointKind};
///
/// let knee = PointInfo::new("LKneeAngles").with_kind(PointKind::Angle).with_unit("deg");
/// ```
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
        for ListedKind { kind, list, unit } in PointKind::LISTED {
            let labels = parameters.strings(list).into_iter().filter(|label| !label.is_empty());
            listed.extend(labels.map(|label| (label, units.len())));
            units.push((kind, parameters.string(unit)));
        }
        // A few writers give every point its own length unit.
        let lengths = parameters.strings(keys::POINT_UNITS);
        let texts = padded(parameters, keys::POINT_LABELS)
            .zip(padded(parameters, keys::POINT_DESCRIPTIONS));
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
///
/// ```
/// let emg = nom_c3d::ChannelInfo::new("EMG").with_unit("mV").with_description("Soleus");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ChannelInfo {
    label: String,
    description: String,
    unit: String,
}

described_column!(ChannelInfo);

impl ChannelInfo {
    pub(crate) fn all(parameters: &Parameters, count: usize) -> Vec<Self> {
        let texts = padded(parameters, keys::ANALOG_LABELS)
            .zip(padded(parameters, keys::ANALOG_DESCRIPTIONS));
        let describe = |((label, description), unit)| Self { label, description, unit };
        texts.zip(padded(parameters, keys::ANALOG_UNITS)).take(count).map(describe).collect()
    }
}

pub(crate) fn rotation_labels(parameters: &Parameters, count: usize) -> Vec<String> {
    parameters.labels(Items::Rotations, count)
}

/// A list of strings, then blanks without end.
fn padded(parameters: &Parameters, key: &str) -> impl Iterator<Item = String> + use<> {
    parameters.strings(key).into_iter().chain(std::iter::repeat(String::new()))
}

/// A warning for each list such as POINT:ANGLES that seems to mean some of the markers among
/// `points`. Some writers cut the labels short, and leave the lists whole.
pub(crate) fn unmatched_kinds(parameters: &Parameters, points: &[PointInfo]) -> Vec<Diagnostic> {
    let labels: HashSet<_> = parameters.strings(keys::POINT_LABELS).into_iter().collect();
    let mut warnings = Vec::new();
    for ListedKind { kind, list, .. } in PointKind::LISTED {
        let mut unmatched = parameters.strings(list);
        unmatched.retain(|listed| !listed.is_empty() && !labels.contains(listed));
        let is_cut = |point: &&PointInfo| {
            point.kind == PointKind::Marker
                && !point.label.is_empty()
                && unmatched.iter().any(|listed| listed.starts_with(&point.label))
        };
        let suspects = text::listed(points.iter().filter(is_cut).map(PointInfo::label));
        if !suspects.is_empty() {
            let warning = finding!(
                LabelUnmatched,
                "matches no label with {}, so {suspects} are converted as markers, though they may be {kind}s",
                text::listed(&unmatched)
            );
            warnings.push(warning.at(list));
        }
    }
    warnings
}

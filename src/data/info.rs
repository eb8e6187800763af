//! The label, description and unit of each point, channel and segment.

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

/// A kind of point other than a marker, and the two parameters that describe such points.
pub(crate) struct ListedKind {
    pub(crate) kind: PointKind,
    /// The key of the list of their labels, such as `POINT:ANGLES`.
    pub(crate) list: &'static str,
    /// The key of their unit, such as `POINT:ANGLE_UNITS`.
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

/// Implements the methods that `PointInfo` and `ChannelInfo` have in common.
macro_rules! impl_column_info {
    ($name:ident) => {
        impl $name {
            /// A column with this label, and no description or unit.
            pub fn new(label: impl Into<String>) -> Self {
                Self { label: label.into(), ..Self::default() }
            }

            /// Sets the description.
            #[must_use]
            pub fn with_description(self, description: impl Into<String>) -> Self {
                Self { description: description.into(), ..self }
            }

            /// Sets the unit.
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

impl_column_info!(PointInfo);

impl PointInfo {
    /// Sets the kind. The default is a marker.
    #[must_use]
    pub fn with_kind(self, kind: PointKind) -> Self {
        Self { kind, ..self }
    }

    /// Whether the point is a marker, or a model output such as a joint angle.
    pub fn kind(&self) -> PointKind {
        self.kind
    }

    /// A marker's unit of length, or `file_unit` if its own is blank or unknown. `None` for other
    /// kinds of point, which are not positions.
    pub(crate) fn length_unit(&self, file_unit: LengthUnit) -> Option<LengthUnit> {
        (self.kind == PointKind::Marker).then(|| self.unit.parse().unwrap_or(file_unit))
    }

    /// The first `count` points that the parameters describe. Missing texts are blank.
    pub(crate) fn all(parameters: &Parameters, count: usize) -> Vec<Self> {
        let kind_units = PointKind::LISTED.map(|listed| parameters.string(listed.unit));
        let mut kind_and_unit_of = HashMap::new();
        for (listed, unit) in PointKind::LISTED.iter().zip(&kind_units) {
            for label in parameters.strings(listed.list) {
                if !label.is_empty() {
                    kind_and_unit_of.insert(label, (listed.kind, unit));
                }
            }
        }
        // POINT:UNITS is usually one string, but a few writers give every point its own unit.
        let length_units = parameters.strings(keys::POINT_UNITS);
        let has_unit_per_point = length_units.len() >= count;
        let mut labels = parameters.strings(keys::POINT_LABELS).into_iter();
        let mut descriptions = parameters.strings(keys::POINT_DESCRIPTIONS).into_iter();

        let mut points = Vec::with_capacity(count);
        for index in 0..count {
            let label = labels.next().unwrap_or_default();
            let description = descriptions.next().unwrap_or_default();
            let length_unit = length_units.get(if has_unit_per_point { index } else { 0 });
            let (kind, unit) = match kind_and_unit_of.get(&label) {
                Some(&(kind, unit)) => (kind, unit.clone()),
                None => (PointKind::Marker, length_unit.cloned().unwrap_or_default()),
            };
            points.push(Self { label, description, unit, kind });
        }
        points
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

impl_column_info!(ChannelInfo);

impl ChannelInfo {
    /// The first `count` channels that the parameters describe. Missing texts are blank.
    pub(crate) fn all(parameters: &Parameters, count: usize) -> Vec<Self> {
        let mut labels = parameters.strings(keys::ANALOG_LABELS).into_iter();
        let mut descriptions = parameters.strings(keys::ANALOG_DESCRIPTIONS).into_iter();
        let mut units = parameters.strings(keys::ANALOG_UNITS).into_iter();
        let next_channel = || Self {
            label: labels.next().unwrap_or_default(),
            description: descriptions.next().unwrap_or_default(),
            unit: units.next().unwrap_or_default(),
        };
        std::iter::repeat_with(next_channel).take(count).collect()
    }
}

pub(crate) fn rotation_labels(parameters: &Parameters, count: usize) -> Vec<String> {
    parameters.labels(Items::Rotations, count)
}

/// Warns of points that are read as markers but may be model outputs.
///
/// Some writers truncate POINT:LABELS but not lists such as POINT:ANGLES. The list then has
/// "LKneeAngles" while the point is labelled "LKneeAng", so the point counts as a marker and would
/// be converted as a position. There is one warning for each such list.
pub(crate) fn unmatched_kinds(parameters: &Parameters, points: &[PointInfo]) -> Vec<Diagnostic> {
    let labels: HashSet<_> = parameters.strings(keys::POINT_LABELS).into_iter().collect();
    let mut warnings = Vec::new();
    for ListedKind { kind, list, .. } in PointKind::LISTED {
        let mut unmatched = parameters.strings(list);
        unmatched.retain(|listed| !listed.is_empty() && !labels.contains(listed));
        let is_truncated = |point: &&PointInfo| {
            point.kind == PointKind::Marker
                && !point.label.is_empty()
                && unmatched.iter().any(|listed| listed.starts_with(&point.label))
        };
        let suspects = text::listed(points.iter().filter(is_truncated).map(PointInfo::label));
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

//! Records the role of each column of a table: the time, a counter, a coordinate of a point, or a
//! channel. A column without a role is left out of the C3D file.

use std::collections::HashSet;

use super::counters::{Counter, CounterKind};
use super::headings::Heading;
use crate::data::{ChannelInfo, PointInfo, PointKind, codec};
use crate::geometry::LengthUnit;
use crate::report::{error, finding};
use crate::{Diagnostic, Remedy, Result};

#[derive(Default)]
pub(super) struct Columns {
    /// A name for each column, to use in messages.
    pub(super) names: Vec<String>,
    pub(super) time: Option<Time>,
    /// Further columns of times. Each must have the same values as `time`.
    pub(super) other_times: Vec<usize>,
    /// The column of frame numbers.
    pub(super) frame: Option<usize>,
    /// The column that counts packets or samples. It is also kept as a channel.
    pub(super) packets: Option<Counter>,
    /// The column of a sensor's clock, `SampleTimeFine`. It is also kept as a channel.
    pub(super) ticks: Option<usize>,
    pub(super) triples: Vec<Triple>,
    pub(super) channels: Vec<Channel>,
    /// Vicon's model outputs that cannot be points because of their unit, such as a force in N
    /// beside forces in N/kg. Each is stored as three of the `channels`. A section with such
    /// outputs has no other channels.
    pub(super) triples_as_channels: Vec<Triple>,
}

#[derive(Clone, Copy)]
pub(super) struct Time {
    pub(super) column: usize,
    /// The length of the column's unit in seconds, if the table states a unit.
    pub(super) seconds: Option<f64>,
}

/// Three columns that hold the X, Y and Z of a point.
pub(super) struct Triple {
    pub(super) label: String,
    pub(super) kind: PointKind,
    pub(super) unit: String,
    pub(super) columns: [usize; 3],
    /// The factor that converts the table's unit to the C3D file's.
    pub(super) factor: f64,
}

pub(super) struct Channel {
    pub(super) column: usize,
    pub(super) info: ChannelInfo,
    /// True if the column's first rows are blank, so that it may turn out to hold text, such as the
    /// names of events.
    pub(super) may_be_text: bool,
}

impl Time {
    pub(super) fn in_seconds(column: usize) -> Self {
        Self { column, seconds: Some(1.0) }
    }
}

impl Triple {
    /// A marker whose X is in the column `first`.
    pub(super) fn marker(label: &str, unit: &str, first: usize) -> Self {
        let columns = [first, first + 1, first + 2];
        Self {
            label: label.into(),
            kind: PointKind::Marker,
            unit: unit.into(),
            columns,
            factor: 1.0,
        }
    }

    pub(super) fn is_called(&self, name: &str) -> bool {
        self.label.to_lowercase() == name.to_lowercase()
    }

    pub(super) fn info(&self) -> PointInfo {
        let point = PointInfo::new(&self.label).with_kind(self.kind);
        match self.kind {
            // Each scalar has its own unit, but a C3D file stores one unit for all scalars.
            PointKind::Scalar => point.with_description(format!("In {}", self.unit)),
            _ => point.with_unit(&self.unit),
        }
    }

    /// Whether this triple has the same unit as the `others` of its kind. A C3D file stores one
    /// unit for all forces, one for all angles, and so on. Always true of markers, which are
    /// converted.
    pub(super) fn has_unit_of_its_kind(&self, others: &[Self]) -> bool {
        let same_kind = others.iter().find(|other| other.kind == self.kind);
        self.kind == PointKind::Marker || same_kind.is_none_or(|other| other.unit == self.unit)
    }
}

impl Columns {
    pub(super) fn add_channel(&mut self, column: usize, info: ChannelInfo) {
        self.channels.push(Channel { column, info, may_be_text: false });
    }

    /// Adds a point, and names its columns after it.
    pub(super) fn add_triple(&mut self, triple: Triple) {
        self.names.resize(self.names.len().max(triple.columns[2] + 1), String::new());
        for (column, axis) in triple.columns.into_iter().zip(["X", "Y", "Z"]) {
            self.names[column] = format!("{} {axis}", triple.label);
        }
        self.triples.push(triple);
    }

    /// Adds the three channels of a triple that cannot be a point.
    pub(super) fn add_triple_as_channels(&mut self, triple: Triple) {
        for (column, axis) in triple.columns.into_iter().zip(["X", "Y", "Z"]) {
            let label = format!("{}_{axis}", triple.label);
            self.add_channel(column, ChannelInfo::new(&label).with_unit(&triple.unit));
            self.names[column] = label;
        }
        self.triples_as_channels.push(triple);
    }

    /// Whether the table has true analog channels, as opposed to model outputs that could also be
    /// stored as scalar points.
    pub(super) fn has_measured_channels(&self) -> bool {
        !self.channels.is_empty() && self.triples_as_channels.is_empty()
    }

    /// The columns that can show lost rows, the most trusted first.
    pub(super) fn counters(&self) -> Vec<Counter> {
        let frames = self.frame.map(|column| Counter { column, kind: CounterKind::Frames });
        let ticks = self.ticks.map(|column| Counter { column, kind: CounterKind::Ticks });
        [frames, self.packets, ticks].into_iter().flatten().collect()
    }

    /// The bytes of a row in which every point and channel is a gap.
    pub(super) fn gap_row(&self) -> Vec<u8> {
        let mut floats = codec::float_point([f32::NAN; 3], 0).repeat(self.triples.len());
        floats.resize(floats.len() + self.channels.len(), f32::NAN);
        floats.into_iter().flat_map(f32::to_le_bytes).collect()
    }

    pub(super) fn not_in_triples(&self, mut headings: Vec<Heading>) -> Vec<Heading> {
        let taken: HashSet<_> = self.triples.iter().flat_map(|triple| triple.columns).collect();
        headings.retain(|heading| !taken.contains(&heading.column));
        headings
    }

    /// Converts all markers to one unit: the unit that the user gave, or else the first marker's
    /// unit.
    pub(super) fn unify_length_units(
        &mut self,
        given: Option<LengthUnit>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let mut common = given;
        let mut warn = |warning| {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        };
        for marker in self.triples.iter_mut().filter(|triple| triple.kind == PointKind::Marker) {
            let own = match (marker.unit.parse::<LengthUnit>(), given) {
                (Ok(own), _) => own,
                (Err(_), Some(given)) if marker.unit.is_empty() => given,
                (Err(_), Some(given)) => {
                    warn(finding!(
                        TableAssumed,
                        "the unknown unit {:?} is read as {given}",
                        marker.unit
                    ));
                    given
                }
                (Err(error), None) => {
                    let cause = match marker.unit.as_str() {
                        "" => format!("the marker {} has no unit", marker.label),
                        _ => error.message().into(),
                    };
                    return Err(error!(Ambiguous, "{cause}; give the unit of length")
                        .with_remedy(Remedy::LengthUnit));
                }
            };
            let common = *common.get_or_insert(own);
            if own != common {
                warn(finding!(TableAssumed, "markers in {own} are converted to {common}"));
            }
            marker.unit = common.to_string();
            marker.factor = own.metres() / common.metres();
        }
        Ok(())
    }
}

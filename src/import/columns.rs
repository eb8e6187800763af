//! What each column of a table is: the time, a coordinate of a point, or a channel. Any other is
//! left out.

use std::collections::HashSet;

use super::counters::{Counter, CounterKind};
use super::headings::Heading;
use crate::data::{ChannelInfo, PointInfo, PointKind, codec};
use crate::geometry::LengthUnit;
use crate::report::{error, finding};
use crate::{Diagnostic, Remedy, Result};

#[derive(Default)]
pub(super) struct Columns {
    /// A name for each, for messages.
    pub(super) names: Vec<String>,
    pub(super) time: Option<Time>,
    /// Further columns of times, which must be the same ones.
    pub(super) other_times: Vec<usize>,
    /// The column of frame numbers.
    pub(super) frame: Option<usize>,
    /// A count of packets or samples. Unlike the frame numbers, it is a channel too.
    pub(super) packets: Option<Counter>,
    /// The column of a sensor's clock, which is a channel too.
    pub(super) ticks: Option<usize>,
    pub(super) triples: Vec<Triple>,
    pub(super) channels: Vec<Channel>,
    /// Vicon's triples whose unit no kind of point in the file has. Each is three of the
    /// `channels`, and a section that has such triples has no other channels.
    pub(super) triples_as_channels: Vec<Triple>,
}

#[derive(Clone, Copy)]
pub(super) struct Time {
    pub(super) column: usize,
    /// The seconds in one of its units, if it states one.
    pub(super) seconds: Option<f64>,
}

/// Three columns that are a point.
pub(super) struct Triple {
    pub(super) label: String,
    pub(super) kind: PointKind,
    pub(super) unit: String,
    pub(super) columns: [usize; 3],
    /// From the table's unit to the file's.
    pub(super) factor: f64,
}

pub(super) struct Channel {
    pub(super) column: usize,
    pub(super) info: ChannelInfo,
    /// Its first rows are blank, so that it may yet turn out to be one of text.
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
            // The scalars' units differ, and a file has room for only one.
            PointKind::Scalar => point.with_description(format!("In {}", self.unit)),
            _ => point.with_unit(&self.unit),
        }
    }

    /// A file has one unit for each kind of point, and only lengths can be converted.
    pub(super) fn suits(&self, others: &[Self]) -> bool {
        let model = others.iter().find(|other| other.kind == self.kind);
        self.kind == PointKind::Marker || model.is_none_or(|model| model.unit == self.unit)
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

    /// Whether it has channels that can be nothing else.
    pub(super) fn has_measured_channels(&self) -> bool {
        !self.channels.is_empty() && self.triples_as_channels.is_empty()
    }

    /// The columns that can show lost rows, the most trusted first.
    pub(super) fn counters(&self) -> Vec<Counter> {
        let frames = self.frame.map(|column| Counter { column, kind: CounterKind::Frames });
        let ticks = self.ticks.map(|column| Counter { column, kind: CounterKind::Ticks });
        [frames, self.packets, ticks].into_iter().flatten().collect()
    }

    /// A stored row in which everything is a gap.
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

    /// Gives all markers one unit: the `given` one, or else the first that is stated.
    pub(super) fn settle_units(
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
                    warn(finding!(TableAssumed, "the unit {:?} is taken for {given}", marker.unit));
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

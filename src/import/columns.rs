//! What each column of a table is: the time, a coordinate of a point, or a channel.

use std::collections::HashMap;

use super::header::{Format, Header};
use crate::data::{ChannelInfo, PointInfo, PointKind};
use crate::geometry::LengthUnit;

use crate::report::{error, finding};
use crate::{Diagnostic, Result};

#[derive(Default)]
pub(super) struct Columns {
    /// A name for each, for messages.
    pub(super) names: Vec<String>,
    /// The column of the times, and the seconds in one of its units.
    pub(super) time: Option<(usize, f64)>,
    pub(super) frame: Option<usize>,
    pub(super) points: Vec<PointInfo>,
    /// For each point its three columns, and the factor to the file's unit.
    pub(super) coordinates: Vec<([usize; 3], f64)>,
    pub(super) channels: Vec<ChannelInfo>,
    pub(super) channel_columns: Vec<usize>,
}

/// Three columns that may be a point.
struct Triple {
    label: String,
    unit: String,
    columns: [usize; 3],
}

impl Columns {
    pub(super) fn of(
        header: &Header,
        given: Option<LengthUnit>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let mut columns = Self { names: header.headings.clone(), ..Self::default() };
        let triples = match header.format {
            Format::Trc => columns.of_trc(header),
            Format::Mot => columns.of_mot(header).map(|()| Vec::new()),
            Format::Csv => Ok(columns.of_csv(header, given.is_some(), warnings)),
        };
        let outcome = triples
            .and_then(|triples| columns.add_points(triples, given, warnings))
            .and_then(|()| match columns.points.len() + columns.channels.len() {
                0 => Err(error!(Invalid, "no column is a marker or a channel")),
                _ => Ok(()),
            });
        outcome.map(|()| columns).map_err(|error| error.at(format_args!("line {}", header.line)))
    }

    fn of_trc(&mut self, header: &Header) -> Result<Vec<Triple>> {
        if header.headings.is_empty() {
            return Err(error!(
                Invalid,
                "no marker has a name, as in an export of untracked markers"
            ));
        }
        let coordinates = header
            .headings
            .iter()
            .flat_map(|name| ["X", "Y", "Z"].map(|axis| format!("{name} {axis}")));
        self.names = ["Frame#".into(), "Time".into()].into_iter().chain(coordinates).collect();
        self.time = Some((1, 1.0));
        let triple = |(index, label): (usize, &String)| Triple {
            label: label.clone(),
            unit: header.units.concat(),
            columns: [2, 3, 4].map(|first| first + 3 * index),
        };
        Ok(header.headings.iter().enumerate().map(triple).collect())
    }

    fn of_mot(&mut self, header: &Header) -> Result<()> {
        let time = header
            .headings
            .iter()
            .position(|name| name.eq_ignore_ascii_case("time"))
            .ok_or_else(|| error!(Invalid, "no column is called time"))?;
        self.time = Some((time, 1.0));
        for (column, name) in
            header.headings.iter().enumerate().filter(|(column, _)| *column != time)
        {
            let unit =
                header.units.get(self.channels.len()).map_or(unit_in_opensim(name), String::as_str);
            self.add_channel(column, name, unit);
        }
        Ok(())
    }

    fn of_csv(
        &mut self,
        header: &Header,
        unit_is_given: bool,
        warnings: &mut Vec<Diagnostic>,
    ) -> Vec<Triple> {
        let mut left = Vec::new();
        for (column, heading) in header.headings.iter().enumerate() {
            let (name, unit) = name_and_unit(heading);
            let word = name.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "");
            let seconds = match (word.as_str(), unit.to_lowercase().as_str()) {
                (
                    "time" | "t" | "timestamp" | "zeit" | "temps" | "tiempo",
                    "" | "s" | "sec" | "seconds",
                )
                | ("times" | "timesec" | "timeseconds" | "seconds", "") => Some(1.0),
                ("time" | "t" | "timestamp", "ms") | ("timems", "") => Some(0.001),
                _ => None,
            };
            let is_frame = matches!(
                word.as_str(),
                "frame"
                    | "frames"
                    | "framenumber"
                    | "frameno"
                    | "framenum"
                    | "frameindex"
                    | "frameid"
            );
            match seconds {
                Some(seconds) if self.time.is_none() => self.time = Some((column, seconds)),
                _ if is_frame && self.frame.is_none() => self.frame = Some(column),
                // pandas and R write their row numbers under no heading.
                _ if column == 0 && name.is_empty() => {}
                _ => left.push((column, name, unit)),
            }
        }
        let has_analog_rows = self.frame == Some(0) && header.first_cells_repeat;
        let mut triples = if has_analog_rows { Vec::new() } else { triples_among(&left) };
        // A word that merely ends in x is a marker only if some unit of length says so.
        let is_doubtful = |triple: &Triple| {
            triple.unit.is_empty()
                && !unit_is_given
                && header.headings[triple.columns[0]] == format!("{}x", triple.label)
        };
        if let Some(first) = triples.iter().find(|triple| is_doubtful(triple)) {
            warnings.push(finding!(
                TableAssumed,
                "{}x and the like have no unit of length, so they are channels",
                first.label
            ));
        }
        triples.retain(|triple| !is_doubtful(triple));
        // Forces and the like are points only in a table of points, as a gait model writes it.
        let is_all_triples = 3 * triples.len() == left.len();
        let has_points = triples.iter().any(|triple| {
            matches!(kind_of(&triple.unit), Some(PointKind::Marker | PointKind::Angle))
        });
        let has_plates = triples.iter().any(|triple| triple.label.ends_with("_cop"));
        triples.retain(|triple| match kind_of(&triple.unit) {
            Some(PointKind::Marker | PointKind::Angle) => !has_plates,
            kind => kind.is_some() && is_all_triples && has_points && !has_plates,
        });
        let mut is_taken = vec![false; header.headings.len()];
        triples.iter().flat_map(|triple| triple.columns).for_each(|column| is_taken[column] = true);
        left.iter()
            .filter(|(column, ..)| !is_taken[*column])
            .for_each(|(column, name, unit)| self.add_channel(*column, name, unit));
        triples
    }

    fn add_channel(&mut self, column: usize, label: &str, unit: &str) {
        self.channels.push(ChannelInfo::new(label).with_unit(unit));
        self.channel_columns.push(column);
    }

    fn add_points(
        &mut self,
        triples: Vec<Triple>,
        given: Option<LengthUnit>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let mut common = given;
        for Triple { label, unit, columns } in triples {
            let kind = kind_of(&unit).unwrap_or(PointKind::Marker);
            let (unit, factor) =
                match (kind, unit.parse::<LengthUnit>().or_else(|error| given.ok_or(error))) {
                    (PointKind::Marker, Ok(own)) => {
                        let common = *common.get_or_insert(own);
                        let warning =
                            finding!(TableAssumed, "markers in {own} are converted to {common}");
                        warnings.extend(
                            (own != common && !warnings.contains(&warning)).then_some(warning),
                        );
                        (common.to_string(), own.metres() / common.metres())
                    }
                    (PointKind::Marker, Err(_)) if unit.is_empty() => {
                        return Err(error!(
                            Ambiguous,
                            "the marker {label} has no unit; give the unit of length"
                        ));
                    }
                    (PointKind::Marker, Err(error)) => {
                        return Err(error!(
                            Ambiguous,
                            "{}; give the unit of length",
                            error.message()
                        ));
                    }
                    _ => (unit, 1.0),
                };
            self.points.push(PointInfo::new(label).with_kind(kind).with_unit(unit));
            self.coordinates.push((columns, factor));
        }
        Ok(())
    }
}

/// The kind of point that has this unit; `None` for the unit of a sensor, such as `m/s2`.
fn kind_of(unit: &str) -> Option<PointKind> {
    let lower = unit.to_lowercase();
    match lower.as_str() {
        "deg" | "degrees" | "rad" | "°" => Some(PointKind::Angle),
        "n" | "n/kg" => Some(PointKind::Force),
        "nmm" | "nm" | "nmm/kg" | "nm/kg" | "n.m" | "n.mm" => Some(PointKind::Moment),
        "w" | "w/kg" => Some(PointKind::Power),
        "v" | "mv" | "uv" | "µv" | "g" | "mg" | "t" | "mt" | "ut" | "µt" | "gauss" | "volt"
        | "volts" | "a.u." => None,
        _ if lower.contains(['/', '^', '²', '*']) => None,
        // An unknown word is likely a length, and asking is better than making it a channel.
        _ => Some(PointKind::Marker),
    }
}

/// Ground reactions in a MOT are in newtons and metres.
fn unit_in_opensim(name: &str) -> &'static str {
    let stem = name.strip_suffix(['x', 'y', 'z']).unwrap_or_default();
    match (name.contains("force"), name.contains("torque")) {
        (true, _) if stem.ends_with("_v") => "N",
        (true, _) if stem.ends_with("_p") => "m",
        (_, true) if stem.ends_with('_') => "Nm",
        _ => "",
    }
}

/// `LHEE_X (mm)`, `LHEE_X [mm]` or `LHEE_X_mm` as a name and a unit.
fn name_and_unit(heading: &str) -> (String, String) {
    let heading = heading
        .strip_prefix('\'')
        .filter(|rest| rest.starts_with(['=', '+', '-', '@', '\t', '\r', '\n']))
        .unwrap_or(heading);
    let bracketed = [('(', ')'), ('[', ']'), ('（', '）'), ('［', '］')].into_iter().find_map(
        |(open, close)| {
            let inside = heading.strip_suffix(close)?;
            inside.rsplit_once(&format!(" {open}")).or_else(|| {
                inside
                    .rsplit_once(open)
                    .filter(|(_, unit)| !unit.contains(char::is_numeric) || unit.contains('/'))
            })
        },
    );
    let suffixed = || {
        heading
            .rsplit_once(['_', ' '])
            .filter(|(name, unit)| matches!(*unit, "mm" | "cm" | "m") && !readings(name).is_empty())
    };
    let (name, unit) =
        bracketed.or_else(suffixed).filter(|(name, _)| !name.is_empty()).unwrap_or((heading, ""));
    (name.trim().into(), unit.trim().into())
}

/// The ways to read a name as a label and an axis, and whether anything stands between the two.
fn readings(name: &str) -> Vec<(&str, usize, bool)> {
    const SEPARATORS: [char; 5] = ['_', '.', ' ', ':', '-'];
    let mut readings = Vec::new();
    for (axis, letters) in [['X', 'x'], ['Y', 'y'], ['Z', 'z']].into_iter().enumerate() {
        readings.extend(name.strip_suffix(letters).map(|stem| {
            (stem.strip_suffix(SEPARATORS).unwrap_or(stem), axis, stem.ends_with(SEPARATORS))
        }));
        readings.extend(
            name.strip_prefix(letters)
                .and_then(|stem| stem.strip_prefix(SEPARATORS))
                .map(|stem| (stem, axis, true)),
        );
    }
    readings
}

/// The names that stand once with each axis, in any order.
fn triples_among(columns: &[(usize, String, String)]) -> Vec<Triple> {
    let (mut open, mut triples): (HashMap<_, [Option<usize>; 3]>, _) = (HashMap::new(), Vec::new());
    let mut is_taken = vec![false; columns.last().map_or(0, |(last, ..)| last + 1)];
    for (column, name, unit) in columns {
        for (label, axis, is_apart) in readings(name) {
            // Fx, Fy, Fz and Mx, My, Mz are a plate's channels.
            let is_load =
                !is_apart && label.chars().count() == 1 && unit.parse::<LengthUnit>().is_err();
            let slots = open.entry((label, unit)).or_default();
            slots[axis] = Some(*column);
            if let [Some(x), Some(y), Some(z)] = *slots
                && !is_load
                && [x, y, z].iter().all(|&own| !is_taken[own])
            {
                *slots = [None; 3];
                [x, y, z].into_iter().for_each(|own| is_taken[own] = true);
                triples.push(Triple {
                    label: if label.is_empty() { "POINT" } else { label }.into(),
                    unit: unit.clone(),
                    columns: [x, y, z],
                });
            }
        }
    }
    triples.sort_by_key(|triple| triple.columns.into_iter().min());
    triples
}

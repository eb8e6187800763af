//! Takes one table from its text to a C3D file: first the header, then the rows, and then the rate.

use std::path::{Path, PathBuf};

use super::columns::{Columns, Triple};
use super::header::{Header, Options};
use super::rows::Rows;
use super::sections::{self, DeviceRate};
use super::source::Source;
use super::timing::Timing;
use super::{labels, layouts, lost, spool};
use crate::data::{PointKind, codec};
use crate::report::{error, finding};
use crate::{Builder, C3d, Diagnostic, Result, text};

/// Limits the open files, since each table keeps two temporary files open.
const MOST_TABLES_IN_A_FILE: usize = 16;

/// A table that has been read, with its samples in a temporary file.
pub(super) struct Table {
    pub(super) path: PathBuf,
    pub(super) header: Header,
    rows: Rows,
}

/// A table whose rate and start time are known.
pub(super) struct TimedTable {
    pub(super) table: Table,
    pub(super) timing: Timing,
}

impl Table {
    /// Reads the tables in a file. A file has one table, except that Vicon's export has one for
    /// each section, such as `Devices` and `Trajectories`.
    pub(super) fn read_all(path: &Path, options: Options<'_>) -> Result<Vec<Self>> {
        let mut source = Source::open(path)?;
        let mut tables: Vec<Self> = Vec::new();
        let mut next = Some(layouts::first_header(&mut source, options)?);
        while let Some(mut header) = next {
            if tables.len() == MOST_TABLES_IN_A_FILE {
                return Err(header.error(error!(
                    Limit,
                    "a file may have at most {MOST_TABLES_IN_A_FILE} tables"
                )));
            }
            let unified =
                header.columns.unify_length_units(options.length_unit, &mut header.warnings);
            unified.map_err(|error| header.error(error))?;
            let rows = spool::read_rows(&mut source, &mut header)?;
            let rows = lost::with_gaps(rows, &mut header)?;
            next = layouts::next_header(&mut source, options, &mut header)?;
            tables.push(Self { path: path.into(), header, rows });
        }
        if tables.iter().all(Self::is_empty) {
            return Err(tables[0]
                .header
                .error(error!(Invalid, "no column is a marker or a channel")));
        }
        if tables[0].header.row_format.has_sections {
            Self::fit_sections(tables)
        } else {
            Ok(tables)
        }
    }

    /// Keeps the sections that fit into one C3D file, and makes their labels distinct. The warnings
    /// and events of the other sections move to the first section that is kept. At least one
    /// section must have a point or a channel.
    fn fit_sections(sections: Vec<Self>) -> Result<Vec<Self>> {
        let headers = || sections.iter().map(|section| &section.header);
        let mut device_rate = DeviceRate::new(headers());
        let mut warnings = Vec::from_iter(sections::left_out(headers()));
        let mut events = Vec::new();
        let mut kept = Vec::new();
        for section in sections {
            if section.is_empty() {
                warnings.extend(section.header.warnings);
                events.extend(section.header.events);
            } else if let Some(warning) =
                device_rate.warning_if_left_out(&section.header, &section.rows)?
            {
                warnings.push(warning);
                events.extend(section.header.events);
            } else {
                kept.push(section);
            }
        }
        let columns = kept.iter_mut().map(|section| &mut section.header.columns);
        warnings.extend(labels::number_repeats(columns.collect()));
        kept[0].header.warnings.extend(warnings);
        kept[0].header.events.extend(events);
        Ok(kept)
    }

    fn is_empty(&self) -> bool {
        self.header.columns.triples.is_empty() && self.header.columns.channels.is_empty()
    }

    /// Finds the table's rate and start time. The user's `rate` overrides the table's own if this
    /// is the only table. Otherwise it is used only if the table's own rate cannot be determined.
    pub(super) fn timed(mut self, rate: Option<f64>, is_alone: bool) -> Result<TimedTable> {
        let Self { rows, header, .. } = &mut self;
        let timing = match rate {
            Some(rate) if is_alone => Timing::at_rate(rows, header, rate),
            Some(rate) => {
                Timing::infer(rows, header).or_else(|_| Timing::at_rate(rows, header, rate))
            }
            None => Timing::infer(rows, header),
        };
        let timing = timing.map_err(|error| error.in_file(&self.path))?;
        Ok(TimedTable { table: self, timing })
    }
}

impl TimedTable {
    /// A key that sorts tables with markers first, those with other points, then the rest.
    pub(super) fn merge_order(&self) -> u8 {
        let triples = &self.table.header.columns.triples;
        if triples.iter().any(|triple| triple.kind == PointKind::Marker) {
            0
        } else if !triples.is_empty() {
            1
        } else {
            2
        }
    }

    /// Stores the table's `triples_as_channels` as points of the kind `Scalar`. This is needed when
    /// another table has channels at a different rate, since a C3D file has one analog rate.
    pub(super) fn turn_channels_into_scalars(&mut self) -> Result<()> {
        let Table { header, rows, .. } = &mut self.table;
        let columns = &mut header.columns;
        let triples = std::mem::take(&mut columns.triples_as_channels);
        if triples.is_empty() {
            return Ok(());
        }
        header.warnings.push(finding!(
            TableNote,
            "these outputs become scalar points, with their units in their descriptions, since \
             they have neither the unit of the other points nor the rate of the channels: {}",
            text::listed(triples.iter().map(|triple| &triple.label))
        ));
        let point_bytes = rows.row_bytes - columns.channels.len() * size_of::<f32>();
        columns.channels.clear();
        let scalars =
            triples.into_iter().map(|triple| Triple { kind: PointKind::Scalar, ..triple });
        columns.triples.extend(scalars);
        rows.convert_samples(columns.gap_row().len(), |row| {
            let (points, channels) = row.split_at(point_bytes);
            let mut converted = points.to_vec();
            let (values, _) = channels.as_chunks();
            for triple in values.as_chunks::<3>().0 {
                let point = codec::float_point(triple.map(f32::from_le_bytes), 0);
                converted.extend(point.map(f32::to_le_bytes).as_flattened());
            }
            converted
        })
    }

    /// Builds a C3D file from the table. `origin`, in seconds, is subtracted from the table's
    /// times. It is 0 unless the times cannot be stored as frame numbers, as Unix times cannot.
    pub(super) fn into_file(self, origin: f64) -> Result<C3d<'static>> {
        let Timing { rate, start, rows_per_frame } = self.timing;
        let Table { path, header, rows } = self.table;
        let Header { columns, events, mut warnings, .. } = header;
        let frame_rate = rate / rows_per_frame as f64;
        let frames_before = (start - origin) * frame_rate;
        let moved = (frames_before.round() - frames_before) / frame_rate - origin;
        if moved.abs() * rate > 0.1 {
            warnings.push(finding!(
                TableAssumed,
                "no frame can start at the first row's time, {start} s, so all times move by \
                 {moved:.6} s"
            ));
        }
        warnings.extend(notes_on(&columns));
        let Some(first_frame) = num_traits::cast(frames_before.round() + 1.0) else {
            return Err(
                error!(Limit, "starts at {start} s, far from the other tables").in_file(path)
            );
        };
        let builder = Builder::new(frame_rate as f32)
            .first_frame(first_frame)
            .points(columns.triples.iter().map(|triple| triple.info()))
            .channels(rate as f32, columns.channels.into_iter().map(|channel| channel.info))
            .events(events);
        let mut c3d = builder.build_from(rows.samples).map_err(|error| error.in_file(&path))?;
        c3d.name_after(&path);
        for warning in warnings {
            let place = match warning.place() {
                Some(line) => format!("{}, {line}", path.display()),
                None => path.display().to_string(),
            };
            c3d.warn(warning.at(place));
        }
        Ok(c3d)
    }
}

/// Reports results that may surprise the user: repeated labels, and triples or forces that became
/// plain channels.
fn notes_on(columns: &Columns) -> Vec<Diagnostic> {
    let mut notes = Vec::from_iter(labels::repeats(columns));
    if !columns.triples_as_channels.is_empty() {
        notes.push(finding!(
            TableNote,
            "a C3D file has one unit for each kind of point, and these outputs have a different \
             unit, so each becomes three channels: {}",
            text::listed(columns.triples_as_channels.iter().map(|triple| &triple.label))
        ));
    } else if columns.channels.iter().filter(|channel| channel.info.unit() == "N").count() >= 3 {
        notes.push(finding!(
            TableNote,
            "the forces become plain channels; no force plate is defined for them"
        ));
    }
    notes
}

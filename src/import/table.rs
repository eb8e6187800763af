//! One table on its way from text to a file of its own.

use std::path::{Path, PathBuf};

use super::clock::Clock;
use super::columns::{Columns, Triple};
use super::header::{Given, Header};
use super::rows::Rows;
use super::sections::{self, DeviceRate};
use super::source::Source;
use super::{labels, layouts, lost, spool};
use crate::data::{PointKind, codec};
use crate::report::{error, finding};
use crate::{Builder, C3d, Diagnostic, Result, text};

/// Each holds two temporary files open.
const MOST_TABLES_IN_A_FILE: usize = 16;

/// A table that has been read, with its samples in a temporary file.
pub(super) struct Table {
    pub(super) path: PathBuf,
    pub(super) header: Header,
    rows: Rows,
}

pub(super) struct Timed {
    pub(super) table: Table,
    pub(super) clock: Clock,
}

impl Table {
    /// One, unless the layout has sections.
    pub(super) fn all_in(path: &Path, given: Given<'_>) -> Result<Vec<Self>> {
        let mut source = Source::open(path)?;
        let mut tables: Vec<Self> = Vec::new();
        let mut next = Some(layouts::first_header(&mut source, given)?);
        while let Some(mut header) = next {
            if tables.len() == MOST_TABLES_IN_A_FILE {
                return Err(header.error(error!(
                    Limit,
                    "a file may have at most {MOST_TABLES_IN_A_FILE} tables"
                )));
            }
            let settled = header.columns.settle_units(given.length_unit, &mut header.warnings);
            settled.map_err(|error| header.error(error))?;
            let rows = spool::read_rows(&mut source, &mut header)?;
            let rows = lost::with_gaps(rows, &mut header)?;
            next = layouts::next_header(&mut source, given, &mut header)?;
            tables.push(Self { path: path.into(), header, rows });
        }
        if tables.iter().all(Self::is_empty) {
            return Err(tables[0]
                .header
                .error(error!(Invalid, "no column is a marker or a channel")));
        }
        if tables[0].header.habits.has_sections { Self::fit_together(tables) } else { Ok(tables) }
    }

    /// Keeps the `sections` that one file can hold, of which there must be at least one.
    fn fit_together(sections: Vec<Self>) -> Result<Vec<Self>> {
        let headers = || sections.iter().map(|section| &section.header);
        let mut device_rate = DeviceRate::new(headers());
        let mut warnings = Vec::from_iter(sections::left_out(headers()));
        let mut events = Vec::new();
        let mut kept = Vec::new();
        for section in sections {
            if section.is_empty() {
                warnings.extend(section.header.warnings);
                events.extend(section.header.events);
            } else if let Some(refusal) = device_rate.refusal(&section.header, &section.rows)? {
                warnings.push(refusal);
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

    /// A given `rate` overrules a table that is alone, and helps any that shows none.
    pub(super) fn timed(mut self, rate: Option<f64>, is_alone: bool) -> Result<Timed> {
        let Self { rows, header, .. } = &mut self;
        let clock = match rate {
            Some(rate) if is_alone => Clock::at_rate(rows, header, rate),
            Some(rate) => Clock::of(rows, header).or_else(|_| Clock::at_rate(rows, header, rate)),
            None => Clock::of(rows, header),
        };
        let clock = clock.map_err(|error| error.in_file(&self.path))?;
        Ok(Timed { table: self, clock })
    }
}

impl Timed {
    /// Markers come first, then other points, and then channels.
    pub(super) fn rank(&self) -> u8 {
        match &self.table.header.columns.triples[..] {
            [] => 2,
            triples => u8::from(triples.iter().all(|triple| triple.kind != PointKind::Marker)),
        }
    }

    /// Keeps the triples that are channels as points of the kind `Scalar` instead, for a file
    /// whose channels have another rate.
    pub(super) fn make_scalars(&mut self) -> Result<()> {
        let Table { header, rows, .. } = &mut self.table;
        let columns = &mut header.columns;
        let triples = std::mem::take(&mut columns.triples_as_channels);
        if triples.is_empty() {
            return Ok(());
        }
        header.warnings.push(finding!(
            TableNote,
            "these cannot share the unit of a kind of point, or the rate of the channels, so they \
             are scalar points with their units in their descriptions: {}",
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

    /// `origin` is the time that becomes 0.
    pub(super) fn into_file(self, origin: f64) -> Result<C3d<'static>> {
        let Clock { rate, start, rows_per_frame } = self.clock;
        let Table { path, header, rows } = self.table;
        let Header { columns, events, mut warnings, .. } = header;
        let frame_rate = rate / rows_per_frame as f64;
        let frames_before = (start - origin) * frame_rate;
        let moved = (frames_before.round() - frames_before) / frame_rate - origin;
        if moved.abs() * rate > 0.1 {
            warnings.push(finding!(
                TableAssumed,
                "no frame lies at the first time, {start} s, so all times move by {moved:.6} s"
            ));
        }
        warnings.extend(remarks_on(&columns));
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

/// What the user may not expect of the points and channels.
fn remarks_on(columns: &Columns) -> Vec<Diagnostic> {
    let mut remarks = Vec::from_iter(labels::repeats(columns));
    if !columns.triples_as_channels.is_empty() {
        remarks.push(finding!(
            TableNote,
            "a file has one unit for each kind of point, and these have another, so each is three \
             channels: {}",
            text::listed(columns.triples_as_channels.iter().map(|triple| &triple.label))
        ));
    } else if columns.channels.iter().filter(|channel| channel.info.unit() == "N").count() >= 3 {
        remarks.push(finding!(
            TableNote,
            "the loads are plain channels; no force plate is made of them"
        ));
    }
    remarks
}

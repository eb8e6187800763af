//! One table on its way from text to a file of its own.

use std::path::{Path, PathBuf};

use super::clock::Clock;
use super::header::{Given, Header};
use super::layouts;
use super::rows::Rows;
use super::source::Source;
use crate::data::PointKind;
use crate::report::{error, finding};
use crate::{Builder, C3d, Result};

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
            let rows = Rows::read(&mut source, &mut header)?;
            next = layouts::next_header(&mut source, given, &mut header)?;
            tables.push(Self { path: path.into(), header, rows });
        }
        if tables.iter().all(Self::is_empty) {
            return Err(tables[0]
                .header
                .error(error!(Invalid, "no column is a marker or a channel")));
        }
        // What is said of an empty section must not go with it.
        let (mut kept, empty): (Vec<_>, Vec<_>) =
            tables.into_iter().partition(|table| !table.is_empty());
        for table in empty {
            kept[0].header.warnings.extend(table.header.warnings);
            kept[0].header.events.extend(table.header.events);
        }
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
        if columns.channels.iter().filter(|channel| channel.info.unit() == "N").count() >= 3 {
            warnings.push(finding!(
                TableNote,
                "the loads are plain channels; no force plate is made of them"
            ));
        }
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

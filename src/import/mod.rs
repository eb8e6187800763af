//! New files from tables: TRC, MOT, STO and CSV. Needs the `import` feature.
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("ball.csv");
//! std::fs::write(&path, "time;BALL_X (m);BALL_Y (m);BALL_Z (m)\n0,5;0;0;1,25\n0,52;0;0;1,2\n")?;
//! let c3d = nom_c3d::import::Import::new().read([&path])?;
//! assert_eq!((c3d.layout().point_rate(), c3d.layout().first_frame()), (50.0, 26));
//! # Ok::<(), nom_c3d::Error>(())
//! ```

mod cells;
mod clock;
mod columns;
mod header;
mod key;
mod lines;
mod pairs;
mod rows;
mod source;

use std::path::Path;

use clock::Clock;
use columns::Columns;
use header::Header;
use rows::Rows;
use source::Source;

use crate::geometry::LengthUnit;
use crate::report::{error, finding};
use crate::{Builder, C3d, Diagnostic, Result};

/// An import that is being set up. It streams, so the size of a table does not matter.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Import {
    rate: Option<f64>,
    length_unit: Option<LengthUnit>,
}

/// A table that has been read, with its samples in a temporary file.
struct Table {
    columns: Columns,
    rows: Rows,
    clock: Clock,
    warnings: Vec<Diagnostic>,
}

impl Import {
    /// With the rates and units that the tables state.
    pub fn new() -> Self {
        Self::default()
    }

    /// Rows a second. With one table it holds whatever that says; with several, it goes for those
    /// whose own times and header do not settle it.
    pub fn rate(self, hertz: f64) -> Self {
        Self { rate: Some(hertz), ..self }
    }

    /// The unit of markers that state none. Those that state another are converted to it.
    pub fn length_unit(self, unit: LengthUnit) -> Self {
        Self { length_unit: Some(unit), ..self }
    }

    /// One file from these tables, lined up by time as [`C3d::merge`] does it. The format of each
    /// is told by its contents. [`C3d::take_warnings`] says what was assumed or cut.
    pub fn read(&self, paths: impl IntoIterator<Item: AsRef<Path>>) -> Result<C3d<'static>> {
        if self.rate.is_some_and(|rate| !((rate as f32).is_normal() && rate > 0.0)) {
            return Err(error!(Invalid, "the rate must be above 0"));
        }
        let paths: Vec<_> = paths.into_iter().collect();
        let read =
            |path: &Path| self.table(path, paths.len() == 1).map_err(|error| error.in_file(path));
        let mut tables = paths
            .iter()
            .map(|path| Ok((path.as_ref(), read(path.as_ref())?)))
            .collect::<Result<Vec<_>>>()?;
        // Markers set the frames; without them, the slowest table does.
        tables.sort_by(|(_, a), (_, b)| {
            let order = |table: &Table| (table.columns.points.is_empty(), table.clock.rate);
            order(a).partial_cmp(&order(b)).unwrap_or(std::cmp::Ordering::Equal)
        });
        let earliest =
            tables.iter().map(|(_, table)| table.clock.start).fold(f64::INFINITY, f64::min);
        let is_numbered = tables.iter().all(|(_, table)| table.clock.can_number_frames());
        let origin = if is_numbered { 0.0 } else { earliest };

        let mut files = tables.into_iter().map(|(path, table)| {
            table.into_file(path, origin).map_err(|error| error.in_file(path))
        });
        let mut c3d =
            files.next().ok_or_else(|| error!(Invalid, "there is no table to import"))??;
        for mut other in files.collect::<Result<Vec<_>>>()? {
            other.take_warnings().into_iter().for_each(|warning| c3d.warn(warning));
            c3d.merge(&other)?;
        }
        Ok(c3d)
    }

    fn table(&self, path: &Path, rate_overrules: bool) -> Result<Table> {
        let mut source = Source::open(path)?;
        let (header, mut warnings) = Header::read(&mut source)?;
        let columns = Columns::of(&header, self.length_unit, &mut warnings)?;
        let rows = Rows::read(&mut source, &header, &columns, &mut warnings)?;
        let clock = match self.rate {
            Some(rate) if rate_overrules => Clock::at_rate(&rows, &columns, rate, &mut warnings)?,
            Some(rate) => Clock::of(&rows, &columns, header.rate)
                .or_else(|_| Clock::at_rate(&rows, &columns, rate, &mut warnings))?,
            None => Clock::of(&rows, &columns, header.rate)?,
        };
        Ok(Table { columns, rows, clock, warnings })
    }
}

impl Table {
    /// `origin` is the time that becomes 0.
    fn into_file(mut self, path: &Path, origin: f64) -> Result<C3d<'static>> {
        let Clock { rate, start, rows_per_frame } = self.clock;
        let frame_rate = rate / rows_per_frame as f64;
        let frames_before = (start - origin) * frame_rate;
        let moved = (frames_before.round() - frames_before) / frame_rate - origin;
        if moved.abs() * rate > 0.1 {
            self.warnings.push(finding!(
                TableAssumed,
                "no frame lies at the first time, {start} s, so all times move by {moved:.6} s"
            ));
        }
        let first_frame = num_traits::cast(frames_before.round() + 1.0)
            .ok_or_else(|| error!(Limit, "starts at {start} s, far from the other tables"))?;
        let builder = Builder::new(frame_rate as f32)
            .first_frame(first_frame)
            .points(self.columns.points)
            .channels(rate as f32, self.columns.channels);
        let mut c3d = builder.build_from(self.rows.samples)?;
        c3d.name_after(path);
        for warning in self.warnings {
            let place = [Some(path.display().to_string()), warning.place().map(Into::into)];
            c3d.warn(warning.at(place.into_iter().flatten().collect::<Vec<String>>().join(", ")));
        }
        Ok(c3d)
    }
}

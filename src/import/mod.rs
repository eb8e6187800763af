//! Makes C3D files from text tables: TRC, MOT, STO, CSV, and the exports of Nexus, Motive, QTM,
//! Cortex and Xsens. Start with [`Import`]. Needs the `import` feature.
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("ball.csv");
//! std::fs::write(&path, "time;BALL_X (m);BALL_Y (m);BALL_Z (m)\n0,5;0;0;1,25\n0,52;0;0;1,2\n")?;
//! let c3d = nom_c3d::import::Import::new().read([&path])?;
//! assert_eq!((c3d.layout().point_rate(), c3d.layout().first_frame()), (50.0, 26));
//! # Ok::<(), nom_c3d::Error>(())
//! ```

// Read `table.rs` first: it takes one file through these stages.
// 1. `layouts/` recognises the first lines, and describes the table as a `Header`. It uses
//    `headings.rs`, `title.rs` and `triples.rs` to work out what each column is.
// 2. `spool.rs` and `parser.rs` parse the rows into temporary files, which `rows.rs` holds.
// 3. `lost.rs` inserts gaps where a counter shows that rows were lost.
// 4. `timing.rs` finds the rate and the start time.
// 5. Each table becomes a C3D file, and this module merges those files.
//
// `pairs.rs` and `key.rs` use the same reader of lines for small tables of names.

mod cells;
mod columns;
mod counters;
mod header;
mod headings;
mod key;
mod labels;
mod layouts;
mod lines;
mod lost;
mod pairs;
mod parser;
mod rows;
mod sections;
mod source;
mod spool;
mod steps;
mod table;
mod time_column;
mod timing;
mod title;
mod triples;

use std::path::Path;

use header::Options;
use table::{Table, TimedTable};

use crate::geometry::LengthUnit;
use crate::parameters::keys;
use crate::report::{error, finding};
use crate::{C3d, Result};

/// The options for importing tables. The rows are kept in temporary files, so a table may be larger
/// than memory.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("ball.csv");
/// # std::fs::write(&path, "BALL_X,BALL_Y,BALL_Z\n0,0,1.25\n")?;
/// let import = nom_c3d::import::Import::new().rate(50.0).length_unit(nom_c3d::LengthUnit::Metres);
/// let c3d = import.read([path])?;
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Import {
    rate: Option<f64>,
    length_unit: Option<LengthUnit>,
}

impl Import {
    /// Creates an import that uses the rates and units which the tables state.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the rate, in rows a second. If there is one table, this rate overrides its header and
    /// its times. If there are several, it applies only to the tables whose rate cannot be
    /// determined.
    pub fn rate(self, hertz: f64) -> Self {
        Self { rate: Some(hertz), ..self }
    }

    /// Sets the unit of length. Markers without a unit are taken to have this one, and markers in
    /// another unit are converted to it.
    pub fn length_unit(self, unit: LengthUnit) -> Self {
        Self { length_unit: Some(unit), ..self }
    }

    /// Reads the tables, and lines them up by time in one file, as [`C3d::merge`] does. Each
    /// table's layout is recognised by its contents. Where a counter shows that rows were lost,
    /// they become gaps. Call [`C3d::take_warnings`] on the result to learn what was assumed or
    /// cut.
    ///
    /// # Errors
    /// A table is damaged, or does not show its rate or unit of length. If an option would help,
    /// [`Error::remedy`](crate::Error::remedy) names it.
    pub fn read(&self, paths: impl IntoIterator<Item: AsRef<Path>>) -> Result<C3d<'static>> {
        self.read_tables(paths, None)
    }

    /// Like [`read`](Self::read), but only the triples of columns named in `markers` become
    /// markers: `"HEEL"` names `HEEL_X`, `HEEL_Y` and `HEEL_Z`. The other columns become channels.
    /// A TRC file or a vendor's export declares its markers, and keeps all of them.
    ///
    /// # Errors
    /// As for `read`, and also if one of the `markers` is in none of the tables.
    pub fn read_with_markers(
        &self,
        paths: impl IntoIterator<Item: AsRef<Path>>,
        markers: &[impl AsRef<str>],
    ) -> Result<C3d<'static>> {
        let markers: Vec<_> = markers.iter().map(AsRef::as_ref).collect();
        self.read_tables(paths, Some(&markers))
    }

    fn read_tables(
        &self,
        paths: impl IntoIterator<Item: AsRef<Path>>,
        markers: Option<&[&str]>,
    ) -> Result<C3d<'static>> {
        if self.rate.is_some_and(|rate| !((rate as f32).is_normal() && rate > 0.0)) {
            return Err(error!(Invalid, "the rate must be above 0"));
        }
        let options = Options { length_unit: self.length_unit, markers };
        let mut tables = Vec::new();
        for path in paths {
            let path = path.as_ref();
            tables.extend(Table::read_all(path, options).map_err(|error| error.in_file(path))?);
        }
        require_markers(&tables, markers.unwrap_or_default())?;
        let is_alone = tables.len() == 1;
        let timed = tables.into_iter().map(|table| table.timed(self.rate, is_alone));
        merge_tables(timed.collect::<Result<_>>()?)
    }
}

/// Fails if a marker that the user named is in none of the tables.
fn require_markers(tables: &[Table], markers: &[&str]) -> Result<()> {
    let triples = || tables.iter().flat_map(|table| &table.header.columns.triples);
    for marker in markers {
        if let Some(first) = tables.first()
            && !triples().any(|triple| triple.is_called(marker))
        {
            let cause = error!(NotFound, "no three columns are the X, Y and Z of {marker}");
            return Err(cause.in_file(&first.path));
        }
    }
    Ok(())
}

/// Makes a C3D file of each table, and merges the files side by side.
fn merge_tables(mut tables: Vec<TimedTable>) -> Result<C3d<'static>> {
    // A C3D file has one analog rate. A Vicon export may have measured channels (its devices) at
    // one rate, and computed channels (its model outputs) at another. Then the measured ones stay
    // analog channels, and the computed ones are stored as scalar points.
    let measured = tables.iter().find(|timed| timed.table.header.columns.has_measured_channels());
    if let Some(analog_rate) = measured.map(|timed| timed.timing.rate) {
        for timed in tables.iter_mut().filter(|timed| timed.timing.rate != analog_rate) {
            timed.turn_channels_into_scalars()?;
        }
    }
    // The first table gives the frame rate: a table of markers, or else the slowest table.
    tables.sort_by(|a, b| {
        a.merge_order().cmp(&b.merge_order()).then(a.timing.rate.total_cmp(&b.timing.rate))
    });
    let earliest = tables.iter().map(|timed| timed.timing.start).fold(f64::INFINITY, f64::min);
    let is_numbered = tables.iter().all(|timed| timed.timing.can_number_frames());
    // Times that cannot be frame numbers, such as Unix times, count from the earliest row.
    let origin = if is_numbered { 0.0 } else { earliest };
    let has_angles =
        |in_degrees| tables.iter().any(|timed| timed.table.header.in_degrees == Some(in_degrees));
    let has_degrees = has_angles(true);
    let has_radians = has_angles(false);

    let mut files = tables.into_iter().map(|timed| timed.into_file(origin));
    let mut c3d = files.next().ok_or_else(|| error!(Invalid, "there is no table to import"))??;
    for other in files {
        let mut other = other?;
        c3d.warn_all(other.take_warnings());
        c3d.merge(&other)?;
    }
    if has_degrees && has_radians {
        c3d.warn(finding!(
            TableAssumed,
            "only some of the tables say inDegrees=yes, so the file states no unit of angles"
        ));
    } else if has_degrees {
        c3d.edit().set(keys::ANALOG_ANGLE_UNITS, "deg")?;
    }
    Ok(c3d)
}

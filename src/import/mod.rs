//! New files from tables: TRC, MOT, STO, CSV, and the exports of Nexus, Motive, QTM, Cortex and
//! Xsens. Needs the `import` feature.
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
mod times;
mod title;
mod triples;

use std::path::Path;

use header::Given;
use table::{Table, Timed};

use crate::geometry::LengthUnit;
use crate::parameters::keys;
use crate::report::{error, finding};
use crate::{C3d, Result};

/// An import that is being set up. It streams, so the size of a table does not matter.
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

    /// One file from these tables, lined up by time as [`C3d::merge`] does it. The layout of each
    /// is told by its contents. Rows that a counter shows to be lost become gaps.
    /// [`C3d::take_warnings`] says what was assumed or cut.
    ///
    /// # Errors
    /// A table is damaged, or does not show its rate or unit; see
    /// [`Error::remedy`](crate::Error::remedy).
    pub fn read(&self, paths: impl IntoIterator<Item: AsRef<Path>>) -> Result<C3d<'static>> {
        self.read_given(paths, None)
    }

    /// As [`read`](Self::read), where only these triples of columns are markers. A TRC or a
    /// vendor's export shows its markers itself, and keeps them.
    ///
    /// # Errors
    /// Also, no table has one of the `markers`.
    pub fn read_with_markers(
        &self,
        paths: impl IntoIterator<Item: AsRef<Path>>,
        markers: &[impl AsRef<str>],
    ) -> Result<C3d<'static>> {
        let markers: Vec<_> = markers.iter().map(AsRef::as_ref).collect();
        self.read_given(paths, Some(&markers))
    }

    fn read_given(
        &self,
        paths: impl IntoIterator<Item: AsRef<Path>>,
        markers: Option<&[&str]>,
    ) -> Result<C3d<'static>> {
        if self.rate.is_some_and(|rate| !((rate as f32).is_normal() && rate > 0.0)) {
            return Err(error!(Invalid, "the rate must be above 0"));
        }
        let given = Given { length_unit: self.length_unit, markers };
        let mut tables = Vec::new();
        for path in paths {
            let path = path.as_ref();
            tables.extend(Table::all_in(path, given).map_err(|error| error.in_file(path))?);
        }
        require_markers(&tables, markers.unwrap_or_default())?;
        let is_alone = tables.len() == 1;
        let timed = tables.into_iter().map(|table| table.timed(self.rate, is_alone));
        lined_up(timed.collect::<Result<_>>()?)
    }
}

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

fn lined_up(mut tables: Vec<Timed>) -> Result<C3d<'static>> {
    let measured = tables.iter().find(|timed| timed.table.header.columns.has_measured_channels());
    if let Some(analog_rate) = measured.map(|timed| timed.clock.rate) {
        for timed in tables.iter_mut().filter(|timed| timed.clock.rate != analog_rate) {
            timed.make_scalars()?;
        }
    }
    // Markers set the frames; without them, the slowest table does.
    tables.sort_by(|a, b| a.rank().cmp(&b.rank()).then(a.clock.rate.total_cmp(&b.clock.rate)));
    let earliest = tables.iter().map(|timed| timed.clock.start).fold(f64::INFINITY, f64::min);
    let is_numbered = tables.iter().all(|timed| timed.clock.can_number_frames());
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

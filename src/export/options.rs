//! The options of an export: its content, its format, and what to select or convert.

use std::fmt;
use std::ops::{Bound, RangeBounds};
use std::path::Path;

use super::plate_options::PlateOptions;
use crate::data::Pick;
use crate::geometry::{Axis, LengthUnit, Turn};
use crate::trial::ForcePlate;
use crate::{C3d, Result};

/// The part of a file to export.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Content {
    /// The points, for CSV or for NPY as `(frames, points, 3)`. TRC takes only the markers.
    Points,
    /// The analog channels, for CSV, MOT, or NPY as `(samples, channels)`.
    Analog,
    /// The segments' 4x4 matrices, for CSV or for NPY as `(samples, segments, 4, 4)`.
    Rotations,
    /// The events, for CSV.
    Events,
    /// Each force plate's ground reaction, for CSV, MOT, or NPY as `(samples, plates, 9)`. The nine
    /// values are the X, Y and Z of the force, the centre of pressure and the free moment.
    Forces,
    /// The header, the parameters, all samples and the force plates, for MAT. They become the
    /// variables `c3d` and `platforms` that ezc3d's MATLAB function `ezc3dRead` returns.
    Trial,
}

/// The format of an export.
///
/// ```
/// use nom_c3d::export::Format;
///
/// assert_eq!(Format::of_path("walk.trc"), Some(Format::Trc));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Comma-separated values, with empty cells for gaps. Needs the `csv` feature.
    Csv,
    /// A NumPy array of little-endian `float32`, with NaN for gaps.
    Npy,
    /// OpenSim's marker file.
    Trc,
    /// OpenSim's motion file.
    Mot,
    /// MATLAB's MAT-file of level 5, which holds at most 2 GB in a variable. Needs the `mat`
    /// feature.
    Mat,
}

impl Format {
    /// Returns the format for the extension of `path`, in any letter case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_str()?.to_lowercase().as_str() {
            "csv" => Some(Self::Csv),
            "npy" => Some(Self::Npy),
            "trc" => Some(Self::Trc),
            "mot" => Some(Self::Mot),
            "mat" => Some(Self::Mat),
            _ => None,
        }
    }
}

/// Exports part of a file. Choose the options, and then call [`save`](Self::save).
///
/// CSV, NPY, TRC and MOT are written a block of frames at a time, so the trial may be larger than
/// memory. A MAT-file needs all the samples in memory.
///
/// ```
/// use nom_c3d::export::{Axis, Content, Export};
///
/// # let c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("walk.mot");
/// let warnings = Export::new(&c3d, Content::Forces).y_up(Axis::Z).save(&path)?;
/// assert!(warnings.is_empty());
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[must_use]
pub struct Export<'a> {
    pub(super) c3d: &'a C3d<'a>,
    pub(super) content: Content,
    pub(super) labels: Option<Vec<Pick>>,
    pub(super) frames: (Bound<u32>, Bound<u32>),
    pub(super) length_unit: Option<LengthUnit>,
    pub(super) vertical: Option<Axis>,
    pub(super) forward: Option<(Axis, Axis)>,
    pub(super) plates: PlateOptions,
    pub(super) zeros_as_gaps: bool,
    pub(super) byte_order_mark: bool,
    pub(super) progress: Box<dyn Fn(usize, usize) + 'a>,
}

impl<'a> Export<'a> {
    /// Starts an export of all of `content`, in the file's units and axes.
    pub fn new(c3d: &'a C3d<'a>, content: Content) -> Self {
        // ezc3d gives a centre of pressure however small the load is.
        let threshold = if content == Content::Trial { 0.0 } else { ForcePlate::DEFAULT_THRESHOLD };
        Self {
            c3d,
            content,
            labels: None,
            frames: (Bound::Unbounded, Bound::Unbounded),
            length_unit: None,
            vertical: None,
            forward: None,
            plates: PlateOptions::with_threshold(threshold),
            zeros_as_gaps: false,
            byte_order_mark: false,
            progress: Box::new(|_, _| {}),
        }
    }

    /// Exports only the points, channels, segments or events with these labels. A force plate's
    /// label is its number, such as `"1"`. With [`Content::Trial`], labels are an error.
    pub fn labels(self, labels: impl IntoIterator<Item: Into<Pick>>) -> Self {
        Self { labels: Some(labels.into_iter().map(Into::into).collect()), ..self }
    }

    /// Exports only the frames with these numbers. Each keeps its time, so the first row may not be
    /// at time 0.
    pub fn frames(self, numbers: impl RangeBounds<u32>) -> Self {
        Self { frames: (numbers.start_bound().cloned(), numbers.end_bound().cloned()), ..self }
    }

    /// Converts markers, the positions of segments, centres of pressure and plate moments to this
    /// unit. A MOT file of forces always has its lengths in metres.
    pub fn length_unit(self, unit: LengthUnit) -> Self {
        Self { length_unit: Some(unit), ..self }
    }

    /// Turns markers, segments and plates so that the lab's `vertical` axis becomes +Y, as OpenSim
    /// has it. [`C3d::vertical`] finds that axis.
    pub fn y_up(self, vertical: Axis) -> Self {
        Self { vertical: Some(vertical), ..self }
    }

    /// Turns markers, segments and plates about the lab's `vertical` axis, so that `forward`
    /// becomes +X. [`C3d::forward`] finds the direction of travel.
    pub fn forward(self, vertical: Axis, forward: Axis) -> Self {
        Self { forward: Some((vertical, forward)), ..self }
    }

    pub(super) fn turn(&self) -> Result<Turn> {
        Turn::new(self.vertical, self.forward)
    }

    /// Sets the least load at which a plate has a centre of pressure; see
    /// [`ForcePlate::with_threshold`]. For [`Content::Trial`] the default is 0, as in ezc3d.
    pub fn force_threshold(self, newtons: f64) -> Self {
        Self { plates: PlateOptions { threshold: newtons, ..self.plates }, ..self }
    }

    /// Subtracts what each plate reads when it is unloaded; see [`ForcePlate::without_baseline`].
    pub fn remove_baseline(self) -> Self {
        Self { plates: PlateOptions { remove_baseline: true, ..self.plates }, ..self }
    }

    /// Reverses the loads, for a file that has the force on the plate, not on the subject; see
    /// [`ForcePlate::reversed`].
    pub fn reverse_forces(self) -> Self {
        Self { plates: PlateOptions { reverse_forces: true, ..self.plates }, ..self }
    }

    /// Exports a marker at exactly 0, 0, 0 as a gap; see
    /// [`Selection::zeros_as_gaps`](crate::data::Selection::zeros_as_gaps).
    pub fn zeros_as_gaps(self) -> Self {
        Self { zeros_as_gaps: true, ..self }
    }

    /// Starts a CSV with a byte-order mark, without which Excel does not read it as UTF-8.
    pub fn byte_order_mark(self) -> Self {
        Self { byte_order_mark: true, ..self }
    }

    /// Calls `report` during the export, with the number of frames written so far and the total.
    pub fn on_progress(self, report: impl Fn(usize, usize) + 'a) -> Self {
        Self { progress: Box::new(report), ..self }
    }
}

impl fmt::Debug for Export<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Export").field("content", &self.content).finish_non_exhaustive()
    }
}

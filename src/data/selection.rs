//! Choosing what to read, and reading it whole.

use std::ops::{Bound, Range, RangeBounds};

use super::decode::{ColumnIndexes, Decoder};
use super::lazy_list::LazyList;
use super::reader::Reader;
use super::{
    Body, Calibration, ChannelInfo, Layout, Pick, PointInfo, Samples, Stream, rotation_labels,
};
use crate::Result;
use crate::parameters::Parameters;

/// The frames and columns to read. A new selection has all of them, and each method narrows it.
///
/// ```
/// # let c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let heels = c3d.select().frames(10..=20).points(["LHEE", "RHEE"]).without_analog().read()?;
/// assert_eq!(heels.points().positions().len(), 11 * 2);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Selection<'a> {
    layout: Layout,
    parameters: &'a Parameters,
    body: &'a Body<'a>,
    frames: (Bound<u32>, Bound<u32>),
    points: Option<Vec<Pick>>,
    channels: Option<Vec<Pick>>,
    segments: Option<Vec<Pick>>,
    stored_analog: bool,
    zeros_as_gaps: bool,
    threads: Option<usize>,
}

impl<'a> Selection<'a> {
    pub(crate) fn new(layout: Layout, parameters: &'a Parameters, body: &'a Body<'a>) -> Self {
        let frames = (Bound::Unbounded, Bound::Unbounded);
        Self {
            layout,
            parameters,
            body,
            frames,
            points: None,
            channels: None,
            segments: None,
            stored_analog: false,
            zeros_as_gaps: false,
            threads: None,
        }
    }

    /// Only the frames with these numbers, which must all be in the file.
    pub fn frames(self, numbers: impl RangeBounds<u32>) -> Self {
        Self { frames: (numbers.start_bound().cloned(), numbers.end_bound().cloned()), ..self }
    }

    /// Only these points, in this order.
    pub fn points(self, points: impl IntoIterator<Item: Into<Pick>>) -> Self {
        Self { points: Some(points.into_iter().map(Into::into).collect()), ..self }
    }

    /// Only these analog channels, in this order.
    pub fn channels(self, channels: impl IntoIterator<Item: Into<Pick>>) -> Self {
        Self { channels: Some(channels.into_iter().map(Into::into).collect()), ..self }
    }

    /// Only the rotations of these segments, in this order.
    pub fn rotations(self, segments: impl IntoIterator<Item: Into<Pick>>) -> Self {
        Self { segments: Some(segments.into_iter().map(Into::into).collect()), ..self }
    }

    /// No points.
    pub fn without_points(self) -> Self {
        self.points(0..0)
    }

    /// No analog channels.
    pub fn without_analog(self) -> Self {
        self.channels(0..0)
    }

    /// No rotations.
    pub fn without_rotations(self) -> Self {
        self.rotations(0..0)
    }

    /// Analog values as stored, before their offset and scale.
    pub fn stored_analog(self) -> Self {
        Self { stored_analog: true, ..self }
    }

    /// Reads a marker at exactly 0, 0, 0 as a gap, which is what some writers mean by it.
    pub fn zeros_as_gaps(self) -> Self {
        Self { zeros_as_gaps: true, ..self }
    }

    /// Undoes [`stored_analog`](Self::stored_analog).
    pub(crate) fn physical_analog(self) -> Self {
        Self { stored_analog: false, ..self }
    }

    /// The layout of the whole file, whatever is selected.
    pub(crate) fn file_layout(&self) -> Layout {
        self.layout
    }

    /// Limits the threads that [`read`](Self::read) uses; 1 turns threading off. By default it uses
    /// two threads for 8 MB of data or more, and one for less.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Reads the selection whole.
    ///
    /// # Errors
    /// The file lacks a chosen frame or column, or cannot be read.
    pub fn read(&self) -> Result<Samples> {
        let Plan { reader, mut samples, range } = self.plan()?;
        reader.fill(&range, &mut samples, self.threads)?;
        Ok(samples)
    }

    /// Reads the selection a block or a frame at a time, in constant memory.
    ///
    /// # Errors
    /// The file lacks a chosen frame or column.
    pub fn stream(&self) -> Result<Stream<'a>> {
        let Plan { reader, samples, range } = self.plan()?;
        Ok(Stream::new(reader, samples, range))
    }

    /// Calls `visit` for each block of frames, with both its stored bytes (converted to Intel's
    /// number format) and its decoded points and channels.
    pub(crate) fn for_each_block(self, visit: impl FnMut(&[u8], &Samples)) -> Result<()> {
        let Plan { reader, mut samples, range } = self.without_rotations().plan()?;
        reader.for_each_block(&range, &mut samples, visit)
    }

    /// Looks up the chosen frames and columns. An error names the file.
    fn plan(&self) -> Result<Plan<'a>> {
        self.plan_without_path().map_err(|error| self.parameters.locate(error))
    }

    fn plan_without_path(&self) -> Result<Plan<'a>> {
        let Self { parameters, layout, body, zeros_as_gaps, .. } = *self;
        let range = layout.indexes_of(&self.frames)?;
        let all_points = LazyList::new(parameters, layout.points, PointInfo::all);
        let all_channels = LazyList::new(parameters, layout.channels, ChannelInfo::all);
        let all_segments = LazyList::new(parameters, layout.rotations, rotation_labels);
        let points = choose("point", &self.points, all_points, PointInfo::label)?;
        let channels = choose("channel", &self.channels, all_channels, ChannelInfo::label)?;
        let segments = choose("segment", &self.segments, all_segments, String::as_str)?;

        let mut samples = Samples::default();
        samples.points.scale = layout.scale;
        samples.points.info = points.info;
        samples.analog.info = channels.info;
        samples.rotations.labels = segments.info;
        let mut calibration = Calibration::of(parameters, &layout);
        if self.stored_analog {
            calibration.offsets.fill(0.0);
            calibration.scales.fill(1.0);
            calibration.general_scale = 1.0;
        }
        let columns = ColumnIndexes {
            points: points.indexes,
            channels: channels.indexes,
            segments: segments.indexes,
        };
        let decoder = Decoder::new(layout, &calibration, columns);
        Ok(Plan { reader: Reader { decoder, body, parameters, zeros_as_gaps }, samples, range })
    }
}

/// A selection, ready to be read.
struct Plan<'a> {
    reader: Reader<'a>,
    /// The result so far: it has the columns' labels, but no frames yet.
    samples: Samples,
    /// The indexes of the frames.
    range: Range<usize>,
}

/// The chosen points, channels or segments.
struct Chosen<T> {
    /// Their indexes in the file; `None` if all are chosen.
    indexes: Option<Vec<usize>>,
    info: LazyList<T>,
}

/// Finds each of `picks` among `all`. `noun` names the kind of column in an error.
fn choose<T: Clone>(
    noun: &str,
    picks: &Option<Vec<Pick>>,
    all: LazyList<T>,
    label: fn(&T) -> &str,
) -> Result<Chosen<T>> {
    let Some(picks) = picks else { return Ok(Chosen { indexes: None, info: all }) };
    let indexes = picks
        .iter()
        .map(|pick| pick.among(noun, all.iter().map(label)))
        .collect::<Result<Vec<_>>>()?;
    let chosen = indexes.iter().map(|&index| all[index].clone()).collect();
    Ok(Chosen { indexes: Some(indexes), info: LazyList::Ready(chosen) })
}

//! The settings for a new file.

use crate::data::{ChannelInfo, Layout, PointInfo, Storage, stated};
use crate::parameters::{Items, Parameters, keys};
use crate::trial::{Event, header_events};
use crate::{C3d, Processor};

/// Makes a new file. Set its rates and columns first. Then give all its samples at once to
/// [`build`](Self::build), or call [`create`](Self::create) to append them a few frames at a time.
///
/// Every parameter that the C3D user guide requires is written, with its description and its lock.
///
/// ```
/// use nom_c3d::data::ChannelInfo;
/// use nom_c3d::{Arrays, Builder};
///
/// let positions = [[0.0, 0.0, 900.0], [f32::NAN; 3]];
/// let volts = [0.1, 0.2, 0.3, 0.4];
/// let c3d = Builder::new(100.0)
///     .points(["SACR"])
///     .channels(200.0, [ChannelInfo::new("EMG").with_unit("V")])
///     .build(Arrays::new().points(&positions).analog(&volts))?;
/// assert_eq!(c3d.layout().frames(), 2);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    /// The parameters to start from, if they come from a template or another file.
    pub(super) parameters: Option<Parameters>,
    /// The layout of the trial that was given to [`like`](Self::like).
    pub(super) model: Option<Layout>,
    pub(super) processor: Processor,
    pub(super) storage: Storage,
    pub(super) rate: f32,
    pub(super) first_frame: Option<u32>,
    pub(super) residual_step: Option<f32>,
    pub(super) points: Vec<PointInfo>,
    pub(super) channels: Vec<ChannelInfo>,
    pub(super) analog_rate: f32,
    pub(super) segments: Vec<String>,
    pub(super) rotation_rate: f32,
    pub(super) events: Vec<Event>,
    pub(super) leaves_out_plates: bool,
}

impl Builder {
    /// An Intel float file with `rate` frames a second.
    pub fn new(rate: f32) -> Self {
        Self {
            parameters: None,
            model: None,
            processor: Processor::Intel,
            storage: Storage::Float,
            rate,
            first_frame: None,
            residual_step: None,
            points: Vec::new(),
            channels: Vec::new(),
            analog_rate: 0.0,
            segments: Vec::new(),
            rotation_rate: 0.0,
            events: Vec::new(),
            leaves_out_plates: false,
        }
    }

    /// Starts from a template's or another file's parameters.
    ///
    /// Every parameter is kept, including the events in the `EVENT` group. The processor, rates,
    /// points, channels and segments that the parameters declare apply until other calls replace
    /// them.
    ///
    /// Columns are matched by label. If the new file has a point `LHEE` and the parameters do too,
    /// the point keeps its item in every list, wherever it now stands. It also keeps its kind, unit
    /// and description, unless you give others. Force plates follow their channels in the same way.
    /// The counts and the calibration are written anew.
    pub fn from_parameters(parameters: &Parameters) -> Self {
        let rate = |key| stated::rate_parameter(parameters, key).unwrap_or(0.0);
        let count = |items| stated::column_count(parameters, items);
        let step = parameters.number(keys::POINT_SCALE).map(|scale| scale.abs() as f32);
        Self {
            processor: parameters.processor(),
            residual_step: step.filter(|step| step.is_normal()),
            points: PointInfo::all(parameters, count(Items::Points)),
            channels: ChannelInfo::all(parameters, count(Items::Channels)),
            analog_rate: rate(keys::ANALOG_RATE),
            segments: parameters.labels(Items::Rotations, count(Items::Rotations)),
            rotation_rate: rate(keys::ROTATION_RATE),
            parameters: Some(parameters.clone()),
            ..Self::new(rate(keys::POINT_RATE))
        }
    }

    /// As [`from_parameters`](Self::from_parameters), but also takes what the parameters may lack
    /// or have wrong: the trial's start time, its true counts and rates, and the events in its
    /// header.
    ///
    /// If you set another [`rate`](Self::rate), the new file starts at the frame nearest to the
    /// trial's start time, so resampled arrays stay aligned with the events.
    ///
    /// ```
    /// use nom_c3d::{Arrays, Builder, C3d};
    ///
    /// let walk = C3d::open("tests/sample/walk.c3d")?;
    /// let samples = walk.select().points(["LHEE"]).read()?;
    /// let heel = Builder::like(&walk).points(["LHEE"]).build(&samples)?;
    /// assert_eq!(heel.points()[0].description(), "Left heel");
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    pub fn like(c3d: &C3d<'_>) -> Self {
        let builder = Self::from_parameters(c3d.parameters());
        let Some(header) = c3d.header() else { return builder };
        let layout = c3d.layout();
        Self {
            model: Some(layout),
            rate: layout.rate,
            residual_step: Some(layout.scale),
            points: c3d.points(),
            channels: c3d.channels(),
            analog_rate: layout.analog_rate(),
            segments: c3d.rotation_labels(),
            rotation_rate: layout.rotation_rate(),
            events: header_events(header, &layout),
            ..builder
        }
    }

    /// The frame rate, in hertz.
    pub fn rate(self, rate: f32) -> Self {
        Self { rate, ..self }
    }

    /// The number format and the storage. Integer scales are chosen from the samples.
    pub fn format(self, processor: Processor, storage: Storage) -> Self {
        Self { processor, storage, ..self }
    }

    /// The number of the first frame. Events keep their times.
    ///
    /// By default, a file that is built from [`Samples`](crate::data::Samples) starts at the time
    /// that those had in their own file. Otherwise it starts when the trial given to
    /// [`like`](Self::like) does, or else at frame 1.
    pub fn first_frame(self, first_frame: u32) -> Self {
        Self { first_frame: Some(first_frame), ..self }
    }

    /// The resolution of the residuals in a float file, in the unit of length. A residual is stored
    /// as 0 to 255 of these steps. The default is 0.1 mm.
    pub fn residual_step(self, step: f32) -> Self {
        Self { residual_step: Some(step), ..self }
    }

    /// The points, as labels or [`PointInfo`]. Markers are in millimetres unless a `PointInfo` or
    /// the starting parameters give another unit.
    pub fn points(self, points: impl IntoIterator<Item: Into<PointInfo>>) -> Self {
        Self { points: points.into_iter().map(Into::into).collect(), ..self }
    }

    /// The analog channels, as labels or [`ChannelInfo`]. `rate` must be a whole multiple of the
    /// frame rate.
    pub fn channels(self, rate: f32, channels: impl IntoIterator<Item: Into<ChannelInfo>>) -> Self {
        Self { channels: channels.into_iter().map(Into::into).collect(), analog_rate: rate, ..self }
    }

    /// The labels of the segments that have rotations. `rate` must be a whole multiple of the
    /// frame rate.
    pub fn rotations(self, rate: f32, labels: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { segments: labels.into_iter().map(Into::into).collect(), rotation_rate: rate, ..self }
    }

    /// Adds events.
    pub fn events(mut self, events: impl IntoIterator<Item = Event>) -> Self {
        self.events.extend(events);
        self
    }

    /// Leaves out, with a warning, each force plate whose channels the new file lacks. Without
    /// this, such a plate is an error.
    ///
    /// ```
    /// use nom_c3d::{Builder, C3d};
    ///
    /// let walk = C3d::open("tests/sample/walk.c3d")?;
    /// let samples = walk.select().channels(["EMG"]).read()?;
    /// let builder = Builder::like(&walk).channels(500.0, ["EMG"]).leave_out_incomplete_plates();
    /// assert!(builder.build(&samples)?.force_plates().is_empty());
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    pub fn leave_out_incomplete_plates(self) -> Self {
        Self { leaves_out_plates: true, ..self }
    }
}

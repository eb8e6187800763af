//! Making a new file.

use super::Arrays;
use crate::data::{ChannelInfo, Layout, PointInfo, Span, Storage, rotation_labels, stated};
use crate::parameters::Parameters;
use crate::trial::Event;
use crate::{C3d, Processor, Result};

/// Describes a new file; then [`build`](Self::build) takes its samples at once, or
/// [`create`](Self::create) a few frames at a time.
///
/// Every required parameter is written, described and locked as the user guide asks.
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
    pub(super) parameters: Option<Parameters>,
    processor: Processor,
    storage: Storage,
    pub(super) rate: f32,
    pub(super) first_frame: Option<u32>,
    pub(super) residual_step: Option<f32>,
    pub(super) points: Vec<PointInfo>,
    pub(super) channels: (f32, Vec<ChannelInfo>),
    pub(super) segments: (f32, Vec<String>),
    pub(super) events: Vec<Event>,
}

impl Builder {
    /// An Intel float file with `rate` frames a second.
    pub fn new(rate: f32) -> Self {
        Self {
            parameters: None,
            processor: Processor::Intel,
            storage: Storage::Float,
            rate,
            first_frame: None,
            residual_step: None,
            points: Vec::new(),
            channels: (0.0, Vec::new()),
            segments: (0.0, Vec::new()),
            events: Vec::new(),
        }
    }

    /// Starts from a template's or another file's parameters.
    ///
    /// All of them are kept, its events too. The processor, rates, points, channels and segments
    /// that they declare hold until other calls replace them. Whatever describes the stored
    /// samples, such as counts and calibration, is written anew.
    pub fn from_parameters(parameters: &Parameters) -> Self {
        let rate = |key| stated::rate_parameter(parameters, key).unwrap_or(0.0);
        let count = |key| stated::small_count(parameters, key).unwrap_or(0);
        Self {
            processor: parameters.processor(),
            residual_step: parameters
                .number("POINT:SCALE")
                .map(|scale| scale.abs() as f32)
                .filter(|step| step.is_normal()),
            points: PointInfo::all(parameters, count("POINT:USED")),
            channels: (rate("ANALOG:RATE"), ChannelInfo::all(parameters, count("ANALOG:USED"))),
            segments: (rate("ROTATION:RATE"), rotation_labels(parameters, count("ROTATION:USED"))),
            parameters: Some(parameters.clone()),
            ..Self::new(rate("POINT:RATE"))
        }
    }

    /// Frames a second.
    pub fn rate(self, rate: f32) -> Self {
        Self { rate, ..self }
    }

    /// The number format and the storage. Integer scales are chosen from the samples.
    pub fn format(self, processor: Processor, storage: Storage) -> Self {
        Self { processor, storage, ..self }
    }

    /// The number of the first frame. The default is that of samples that were read, or else 1.
    pub fn first_frame(self, first_frame: u32) -> Self {
        Self { first_frame: Some(first_frame), ..self }
    }

    /// The step in which a float file stores residuals, of which it holds 255. The default is
    /// 0.1 mm.
    pub fn residual_step(self, step: f32) -> Self {
        Self { residual_step: Some(step), ..self }
    }

    /// The points, as labels or [`PointInfo`]. Markers are in millimetres unless they say
    /// otherwise.
    pub fn points(self, points: impl IntoIterator<Item: Into<PointInfo>>) -> Self {
        Self { points: points.into_iter().map(Into::into).collect(), ..self }
    }

    /// The analog channels, as labels or [`ChannelInfo`]. `rate` must be a whole multiple of the
    /// frame rate.
    pub fn channels(self, rate: f32, channels: impl IntoIterator<Item: Into<ChannelInfo>>) -> Self {
        Self { channels: (rate, channels.into_iter().map(Into::into).collect()), ..self }
    }

    /// The labels of the segments that have rotations. `rate` must be a whole multiple of the
    /// frame rate.
    pub fn rotations(self, rate: f32, labels: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { segments: (rate, labels.into_iter().map(Into::into).collect()), ..self }
    }

    /// Adds events.
    pub fn events(mut self, events: impl IntoIterator<Item = Event>) -> Self {
        self.events.extend(events);
        self
    }

    /// The file, ready to be edited and saved. It borrows the arrays and does not copy them.
    pub fn build<'a>(&self, arrays: impl Into<Arrays<'a>>) -> Result<C3d<'a>> {
        let (arrays, described) = (arrays.into(), self.described()?);
        let layout = self.started(described.layout(), arrays.source);
        let layout = Layout { frames: arrays.frames(&layout)?, ..layout };
        self.finish(described, layout, arrays.frame_span(layout), arrays.rotation_span(layout))
    }

    /// The file, from Intel float frames that are not in memory.
    #[cfg(feature = "import")]
    pub(crate) fn build_from(&self, frames: Span<'static>) -> Result<C3d<'static>> {
        let described = self.described()?;
        let layout = self.started(described.layout(), None);
        let count = frames.len() as usize / layout.frame_bytes();
        self.finish(
            described,
            Layout { frames: count, ..layout },
            frames.frames(&(0..count), layout.frame_bytes()),
            Span::zeros(0),
        )
    }

    /// `layout` from the first frame that was given, or else from that of `source`, on its clock.
    pub(super) fn started(&self, mut layout: Layout, source: Option<&Layout>) -> Layout {
        layout.start_at(self.first_frame.unwrap_or(1));
        match source.filter(|_| self.first_frame.is_none()) {
            Some(&Layout { first_frame, frame_at_zero, .. }) => {
                Layout { first_frame, frame_at_zero, ..layout }
            }
            None => layout,
        }
    }

    /// Gives a described file its Intel float frames, and then the form that was asked for.
    pub(super) fn finish<'a>(
        &self,
        mut c3d: C3d<'a>,
        mut layout: Layout,
        frames: Span<'a>,
        rotations: Span<'a>,
    ) -> Result<C3d<'a>> {
        layout.require_frame_numbers()?;
        let source = layout;
        layout.start_at(source.first_frame);
        if layout.frame_at_zero != source.frame_at_zero {
            let warning = c3d.change_events().drop_frame_zero(&layout)?;
            c3d.warn(warning);
        }
        let own_numbers = self
            .parameters
            .as_ref()
            .filter(|_| self.first_frame.is_none())
            .and_then(|given| stated::trial_offset(given, &layout));
        c3d.reshape(|c3d| {
            c3d.replace_data(layout, frames, rotations)?;
            c3d.number_trial(own_numbers.unwrap_or(0))
        })?;
        c3d.change_format(self.processor, self.storage)?;
        Ok(c3d)
    }
}

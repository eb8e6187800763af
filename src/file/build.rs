//! Making a new file.

use std::path::Path;

use super::{Arrays, C3d, FrameWriter};
use crate::data::{ChannelInfo, Layout, PointInfo, Span, Storage, rotation_labels, witness};
use crate::error::error;
use crate::grammar::ElementType;
use crate::parameters::{Data, Item, Items, Known, Need, Parameters, Shape};
use crate::trial::{self, Event, LengthUnit};
use crate::{Processor, Result};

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
    parameters: Option<Parameters>,
    processor: Processor,
    storage: Storage,
    rate: f32,
    first_frame: u32,
    residual_step: Option<f32>,
    points: Vec<PointInfo>,
    channels: (f32, Vec<ChannelInfo>),
    segments: (f32, Vec<String>),
    events: Vec<Event>,
}

impl Builder {
    /// An Intel float file with `rate` frames a second, which starts at frame 1.
    pub fn new(rate: f32) -> Self {
        Self {
            parameters: None,
            processor: Processor::Intel,
            storage: Storage::Float,
            rate,
            first_frame: 1,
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
        let rate = |key| witness::rate_parameter(parameters, key).unwrap_or(0.0);
        let count = |key| witness::small_count(parameters, key).unwrap_or(0);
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

    /// The number of the first frame.
    pub fn first_frame(self, first_frame: u32) -> Self {
        Self { first_frame, ..self }
    }

    /// The step in which a float file stores residuals, of which it holds 255. The default is
    /// 0.1 mm.
    pub fn residual_step(self, step: f32) -> Self {
        Self { residual_step: Some(step), ..self }
    }

    /// The points, as labels or [`PointInfo`]. Markers are in millimetres unless they say otherwise.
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
        let layout = described.layout();
        let layout = Layout { frames: arrays.frames(&layout)?, ..layout };
        self.finish(
            described,
            layout.frames,
            arrays.frame_span(layout),
            arrays.rotation_span(layout),
        )
    }

    /// Starts a file at `path` to which any number of frames can be appended.
    pub fn create(&self, path: impl AsRef<Path>) -> Result<FrameWriter> {
        let path = path.as_ref();
        self.described()
            .and_then(|described| FrameWriter::new(self.clone(), described, path))
            .map_err(|error| error.in_file(path))
    }

    /// Gives a described file its Intel float frames, and then the form that was asked for.
    pub(super) fn finish<'a>(
        &self,
        mut c3d: C3d<'a>,
        count: usize,
        frames: Span<'a>,
        rotations: Span<'a>,
    ) -> Result<C3d<'a>> {
        if u32::try_from(count)
            .ok()
            .and_then(|count| count.checked_add(self.first_frame.max(65535)))
            .is_none()
        {
            return Err(error!(
                Limit,
                "{count} frames from frame {}, but frame numbers end at {}",
                self.first_frame,
                u32::MAX
            ));
        }
        c3d.placement.layout.frames = count;
        c3d.placement.layout.start_at(self.first_frame);
        c3d.replace_data(frames, rotations)?;
        c3d.describe_data()?;
        c3d.convert(self.processor, self.storage)?;
        Ok(c3d)
    }

    fn layout(&self) -> Result<Layout> {
        if !(self.rate.is_normal() && self.rate > 0.0) {
            return Err(error!(Invalid, "the frame rate is {}, but must be above 0", self.rate));
        }
        let per_frame = |what: &str, rate: f32, columns: usize| {
            let ratio = f64::from(rate) / f64::from(self.rate);
            match ratio.round() {
                _ if columns == 0 => Ok(0),
                whole @ 1.0..=65535.0 if (ratio / whole - 1.0).abs() < 1e-4 => Ok(whole as usize),
                _ => Err(error!(
                    Invalid,
                    "the {what} rate, {rate}, is not a whole multiple (1 to 65535) of the frame rate, {}",
                    self.rate
                )),
            }
        };
        let mut layout = Layout {
            points: self.points.len(),
            channels: self.channels.1.len(),
            analog_per_frame: per_frame("analog", self.channels.0, self.channels.1.len())?,
            rotations: self.segments.1.len(),
            rotations_per_frame: per_frame("rotation", self.segments.0, self.segments.1.len())?,
            ..Layout::default()
        };
        layout.start_at(self.first_frame);
        Ok(layout)
    }

    /// An Intel float file with all its parameters and no frames.
    fn described(&self) -> Result<C3d<'static>> {
        let mut parameters =
            self.parameters.clone().unwrap_or_else(|| Parameters::new(Processor::Intel));
        parameters.rebuild(Processor::Intel)?;
        parameters.change_section(|section| section.standardise())?;
        parameters.place_in_file(None, crate::grammar::BLOCK as u64);
        let mut c3d = C3d::empty(parameters, self.layout()?);
        c3d.add_required()?;
        self.describe_points(&mut c3d)?;
        self.describe_channels(&mut c3d)?;
        self.describe_segments(&mut c3d)?;
        describe_no_plates(&mut c3d)?;
        c3d.describe_rates(self.rate)?;
        for event in &self.events {
            trial::add_event(&mut c3d.parameters, event)?;
        }
        if self.parameters.is_none() {
            c3d.parameters
                .maintain()
                .put("MANUFACTURER:SOFTWARE", Data::string(env!("CARGO_PKG_NAME")))?;
        }
        c3d.describe_data()?;
        c3d.lock_critical()?;
        Ok(c3d)
    }

    fn describe_points(&self, c3d: &mut C3d<'_>) -> Result<()> {
        let labels: std::collections::HashSet<_> =
            self.points.iter().map(PointInfo::label).collect();
        for list in c3d.label_lists() {
            // The standard lists are written anew from the kinds; the others lose absent points.
            let is_standard = Known::find(&list).is_some();
            let stale: Vec<_> = c3d
                .parameters
                .strings(&list)
                .iter()
                .map(|label| is_standard || !labels.contains(label.as_str()))
                .collect();
            c3d.parameters.maintain().remove_from_list(&list, &stale)?;
        }
        put_texts(c3d, "POINT:LABELS", self.points.iter().map(PointInfo::label))?;
        put_texts(c3d, "POINT:DESCRIPTIONS", self.points.iter().map(PointInfo::description))?;
        let unit = c3d.parameters.string("POINT:UNITS");
        c3d.parameters
            .maintain()
            .put("POINT:UNITS", Data::string(&unit).with_dimensions(&[unit.len().max(1)]))?;
        c3d.describe_kinds(&self.points)?;
        if c3d.parameters.string("POINT:UNITS").is_empty() {
            c3d.parameters.maintain().put("POINT:UNITS", Data::string("mm"))?;
        }
        let unit = c3d.parameters.string("POINT:UNITS").parse().unwrap_or(LengthUnit::Millimetres);
        match self.residual_step.unwrap_or((1e-4 / unit.metres()) as f32) {
            step if step.is_normal() && step > 0.0 => c3d.describe_scale(-step),
            step => Err(error!(Invalid, "the residual step is {step}, but must be above 0")),
        }
    }

    fn describe_channels(&self, c3d: &mut C3d<'_>) -> Result<()> {
        let channels = &self.channels.1;
        if let Some((plate, channel)) = trial::plate_channels(&c3d.parameters)
            .into_iter()
            .find(|(_, channel)| *channel >= channels.len())
        {
            let cause = error!(
                Invalid,
                "force plate {plate} uses channel {}, but there are {} channels",
                channel + 1,
                channels.len()
            );
            return Err(cause.at("FORCE_PLATFORM:CHANNEL"));
        }
        for list in
            Known::lists_of(Items::Channels).filter(|list| list.element_type() != ElementType::Char)
        {
            let is_calibration = list.is_required();
            if is_calibration || c3d.parameters.find(list.key()).is_some() {
                let mut items =
                    if is_calibration { Vec::new() } else { c3d.parameters.items(list.key()) };
                items.resize(channels.len(), Item::blank(list.key()));
                c3d.parameters.maintain().put_list(list.key(), items)?;
            }
        }
        put_texts(c3d, "ANALOG:LABELS", channels.iter().map(ChannelInfo::label))?;
        put_texts(c3d, "ANALOG:DESCRIPTIONS", channels.iter().map(ChannelInfo::description))?;
        put_texts(c3d, "ANALOG:UNITS", channels.iter().map(ChannelInfo::unit))?;
        c3d.parameters.maintain().put_number("ANALOG:GEN_SCALE", 1.0)?;
        c3d.parameters.maintain().put_number("ANALOG:RATE", self.rate.into())?;
        c3d.parameters.maintain().put("ANALOG:FORMAT", Data::string("SIGNED"))?;
        c3d.parameters.maintain().put_number("ANALOG:BITS", 16.0)
    }

    fn describe_segments(&self, c3d: &mut C3d<'_>) -> Result<()> {
        let layout = c3d.placement.layout;
        if layout.rotations == 0 && c3d.parameters.find("ROTATION:USED").is_none() {
            return Ok(());
        }
        c3d.parameters.maintain().put_number("ROTATION:USED", layout.rotations as f64)?;
        c3d.parameters
            .maintain()
            .put_number("ROTATION:RATIO", layout.rotations_per_frame as f64)?;
        if c3d.rotation_labels() != self.segments.1 {
            put_texts(c3d, "ROTATION:DESCRIPTIONS", self.segments.1.iter().map(|_| ""))?;
        }
        put_texts(c3d, "ROTATION:LABELS", self.segments.1.iter().map(String::as_str))
    }
}

/// The user guide wants the plates' parameters even in a file that has none.
fn describe_no_plates(c3d: &mut C3d<'_>) -> Result<()> {
    for known in Known::all().iter().filter(|known| known.need == Need::With(Items::Plates)) {
        let dimensions: Vec<_> = match known.shape {
            // Six channels are what most types of plate have.
            Shape::Per(_, leading) => leading
                .iter()
                .map(|&extent| if extent == 0 { 6 } else { extent })
                .chain([0])
                .collect(),
            Shape::Fixed(dimensions) => dimensions.into(),
            Shape::One | Shape::List => Vec::new(),
        };
        if !c3d.requires(known) && c3d.parameters.find(known.key()).is_none() {
            c3d.parameters
                .maintain()
                .put(known.key(), Data::blank().with_dimensions(&dimensions))?;
        }
    }
    Ok(())
}

fn put_texts<'t>(c3d: &mut C3d<'_>, key: &str, texts: impl Iterator<Item = &'t str>) -> Result<()> {
    c3d.parameters.maintain().put_list(key, texts.map(Item::text).collect())
}

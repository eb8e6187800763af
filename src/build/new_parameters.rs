//! The parameters of a new file.

use super::{Builder, plates};
use crate::data::{ChannelInfo, Layout, PointInfo, PointKind, stated};
use crate::grammar::{BLOCK, Section};
use crate::parameters::{Arrangement, Data, Item, Items, Parameters, keys};
use crate::report::{error, finding};
use crate::trial::{Intent, length_unit};
use crate::{C3d, Processor, Result, text};

/// The default step of residuals, in metres.
const DEFAULT_RESIDUAL_STEP: f64 = 1e-4;

impl Builder {
    fn layout(&self) -> Result<Layout> {
        if !(self.rate.is_normal() && self.rate > 0.0) {
            return Err(error!(Invalid, "the frame rate is {}, but must be above 0", self.rate));
        }
        let mut layout = Layout {
            points: self.points.len(),
            channels: self.channels.len(),
            rotations: self.segments.len(),
            ..Layout::default()
        };
        if layout.channels > 0 {
            layout.analog_per_frame = self.samples_per_frame("analog", self.analog_rate)?;
        }
        if layout.rotations > 0 {
            layout.rotations_per_frame = self.samples_per_frame("rotation", self.rotation_rate)?;
        }
        layout.start_at(1);
        Ok(layout)
    }

    fn samples_per_frame(&self, what: &str, rate: f32) -> Result<usize> {
        let ratio = f64::from(rate) / f64::from(self.rate);
        match ratio.round() {
            whole @ 1.0..=65535.0 if (ratio / whole - 1.0).abs() < 1e-4 => Ok(whole as usize),
            _ => Err(error!(
                Invalid,
                "the {what} rate, {rate}, is not a whole multiple (1 to 65535) of the frame rate, {}",
                self.rate
            )),
        }
    }

    /// An Intel float file with all its parameters and no frames.
    ///
    /// The file starts out with the columns that the starting parameters describe, and is then
    /// changed to the new columns like any edited file. That lets the guard warn if, say, a plate
    /// ends up reading a different channel.
    pub(super) fn file_without_frames(&self) -> Result<C3d<'static>> {
        let layout = self.layout()?;
        let mut parameters =
            self.parameters.clone().unwrap_or_else(|| Parameters::new(Processor::Intel));
        parameters.rebuild(Processor::Intel)?;
        // A new file gets the usual reserved bytes, and none of the old file's padding.
        let fresh = Section::new(Processor::Intel, parameters.section().records().cloned())?;
        parameters.change_section(|section| *section = fresh);
        parameters.place_in_file(None, BLOCK as u64);
        let old = Layout {
            points: stated::column_count(&parameters, Items::Points),
            channels: stated::column_count(&parameters, Items::Channels),
            rotations: stated::column_count(&parameters, Items::Rotations),
            ..layout
        };
        let mut c3d = C3d::empty(parameters, old);
        c3d.attempt(|c3d| {
            for intent in [Intent::Calibration, Intent::Rate, Intent::AddingEvents] {
                c3d.intend(intent);
            }
            self.warn_of_header_events(c3d);
            let is_old_point = self.arrange_columns(c3d)?;
            c3d.set_empty_layout(layout);
            c3d.add_required()?;
            self.write_points(c3d, &is_old_point)?;
            self.write_channels(c3d)?;
            self.write_segments(c3d)?;
            plates::write_empty_group(c3d)?;
            c3d.write_rates(self.rate)?;
            for event in &self.events {
                c3d.change_events().forced().add(event)?;
            }
            if self.parameters.is_none() {
                let software = Data::string(env!("CARGO_PKG_NAME"));
                c3d.edit_unchecked().write_value(keys::MANUFACTURER_SOFTWARE, software)?;
            }
            c3d.write_counts()?;
            c3d.lock_critical()
        })?;
        Ok(c3d)
    }

    /// `from_parameters` cannot keep the events that the original file had in its header.
    fn warn_of_header_events(&self, c3d: &mut C3d<'_>) {
        let count = c3d.parameters().trial().map_or(0, |trial| trial.header_events);
        if count > 0 && self.model.is_none() {
            c3d.warn(finding!(
                EventsRemoved,
                "{} in the original file's header cannot be kept, because only its parameters were given; `Builder::like` keeps header events",
                text::counted(count, "event")
            ));
        }
    }

    /// Rearranges the per-column lists of the starting parameters for the new columns, matched by
    /// label. Returns, for each new point, whether the starting parameters had it.
    fn arrange_columns(&self, c3d: &mut C3d<'_>) -> Result<Vec<bool>> {
        let rebuilt =
            |items, labels: &[String]| Arrangement::rebuilt(items, &c3d.labels(items), labels);
        let point_labels: Vec<_> = self.points.iter().map(|point| point.label().into()).collect();
        let channel_labels: Vec<_> =
            self.channels.iter().map(|channel| channel.label().into()).collect();
        let points = rebuilt(Items::Points, &point_labels);
        let channels = rebuilt(Items::Channels, &channel_labels);
        let segments = rebuilt(Items::Rotations, &self.segments);
        if self.leaves_out_plates {
            plates::leave_out_incomplete(c3d, &channels)?;
        } else {
            plates::require_channels(c3d.parameters(), &channels)?;
        }
        for arrangement in [&points, &channels, &segments] {
            c3d.arrange(arrangement)?;
        }
        Ok(points.sources.iter().map(|source| source.own.is_some()).collect())
    }

    fn write_points(&self, c3d: &mut C3d<'_>, is_old: &[bool]) -> Result<()> {
        write_texts(c3d, keys::POINT_LABELS, self.points.iter().map(PointInfo::label))?;
        write_texts(c3d, keys::POINT_DESCRIPTIONS, self.points.iter().map(PointInfo::description))?;
        let mut points = self.points.clone();
        for ((point, carried), &is_old) in points.iter_mut().zip(c3d.points()).zip(is_old) {
            // A point that was given only as a label keeps its old kind and unit.
            if is_old && point.kind() == PointKind::Marker && point.unit().is_empty() {
                *point = carried;
            }
        }
        let unit = c3d.parameters().string(keys::POINT_UNITS);
        // If the starting parameters had a unit for each point, keep only the first.
        let one_unit = Data::string(&unit).with_dimensions(&[unit.len().max(1)]);
        c3d.edit_unchecked().write_value(keys::POINT_UNITS, one_unit)?;
        c3d.write_kinds(&points)?;

        let unit = length_unit(c3d.parameters()).0;
        if c3d.parameters().string(keys::POINT_UNITS).is_empty() {
            c3d.edit_unchecked().write_value(keys::POINT_UNITS, Data::string(&unit.to_string()))?;
        }
        match self.residual_step.unwrap_or((DEFAULT_RESIDUAL_STEP / unit.metres()) as f32) {
            step if step.is_normal() && step > 0.0 => c3d.write_scale(-step),
            step => Err(error!(Invalid, "the residual step is {step}, but must be above 0")),
        }
    }

    fn write_channels(&self, c3d: &mut C3d<'_>) -> Result<()> {
        // The caller's values are physical ones, so every scale is 1 and every offset 0.
        for key in [keys::ANALOG_SCALE, keys::ANALOG_OFFSET] {
            let neutral = vec![c3d.parameters().blank_item(key); self.channels.len()];
            c3d.edit_unchecked().write_list(key, neutral)?;
        }
        write_texts(c3d, keys::ANALOG_LABELS, self.channels.iter().map(ChannelInfo::label))?;
        write_texts(
            c3d,
            keys::ANALOG_DESCRIPTIONS,
            self.channels.iter().map(ChannelInfo::description),
        )?;
        write_texts(c3d, keys::ANALOG_UNITS, self.channels.iter().map(ChannelInfo::unit))?;
        let mut editor = c3d.edit_unchecked();
        editor.write_number(keys::ANALOG_GEN_SCALE, 1.0)?;
        editor.write_number(keys::ANALOG_RATE, self.rate.into())?;
        editor.write_value(keys::ANALOG_FORMAT, Data::string("SIGNED"))?;
        editor.write_number(keys::ANALOG_BITS, 16.0)
    }

    fn write_segments(&self, c3d: &mut C3d<'_>) -> Result<()> {
        let layout = c3d.layout();
        if layout.rotations == 0 && c3d.parameters().group(keys::ROTATION).is_err() {
            return Ok(());
        }
        c3d.edit_unchecked().write_number(keys::ROTATION_USED, layout.rotations as f64)?;
        c3d.edit_unchecked()
            .write_number(keys::ROTATION_RATIO, layout.rotations_per_frame as f64)?;
        // ezc3d refuses a ROTATION group without DATA_START, even if it has no segments.
        if c3d.parameters().find(keys::ROTATION_DATA_START).is_none() {
            c3d.edit_unchecked().write_number(keys::ROTATION_DATA_START, 1.0)?;
        }
        write_texts(c3d, keys::ROTATION_DESCRIPTIONS, self.segments.iter().map(|_| ""))?;
        write_texts(c3d, keys::ROTATION_LABELS, self.segments.iter().map(String::as_str))
    }
}

/// Writes a list with a text for each column. A blank text keeps what the list already has for that
/// column.
fn write_texts<'t>(
    c3d: &mut C3d<'_>,
    key: &str,
    texts: impl Iterator<Item = &'t str>,
) -> Result<()> {
    let carried = c3d.parameters().strings(key);
    let item = |(index, text): (usize, &str)| match carried.get(index) {
        Some(carried) if text.is_empty() => Item::text(carried),
        _ => Item::text(text),
    };
    c3d.edit_unchecked().write_list(key, texts.enumerate().map(item).collect())
}

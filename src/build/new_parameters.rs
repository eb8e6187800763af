//! The parameters of a new file.

use std::collections::HashSet;

use super::Builder;
use crate::data::{ChannelInfo, Layout, PointInfo};
use crate::grammar::{BLOCK, ElementType};
use crate::parameters::{Data, Item, Items, Known, Need, Parameters, Shape};
use crate::report::error;
use crate::trial::{self, LengthUnit};
use crate::{C3d, Processor, Result};

impl Builder {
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
                    "the {what} rate, {rate}, is not a whole multiple (1 to 65535) of the frame \
                     rate, {}",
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
        layout.start_at(1);
        Ok(layout)
    }

    /// An Intel float file with all its parameters and no frames.
    pub(super) fn described(&self) -> Result<C3d<'static>> {
        let mut parameters =
            self.parameters.clone().unwrap_or_else(|| Parameters::new(Processor::Intel));
        parameters.rebuild(Processor::Intel)?;
        parameters.change_section(|section| section.standardise())?;
        parameters.place_in_file(None, BLOCK as u64);
        let mut c3d = C3d::empty(parameters, self.layout()?);
        self.warn_of_stale_lists(&mut c3d);
        c3d.add_required()?;
        self.write_points(&mut c3d)?;
        self.write_channels(&mut c3d)?;
        self.write_segments(&mut c3d)?;
        write_empty_plate_group(&mut c3d)?;
        c3d.write_rates(self.rate)?;
        for event in &self.events {
            c3d.change_events().forced().add(event)?;
        }
        if self.parameters.is_none() {
            c3d.edit_unchecked()
                .put("MANUFACTURER:SOFTWARE", Data::string(env!("CARGO_PKG_NAME")))?;
        }
        c3d.write_counts()?;
        c3d.lock_critical()?;
        Ok(c3d)
    }

    /// The builder cannot tell which items of a vendor's list belong to the new columns.
    fn warn_of_stale_lists(&self, c3d: &mut C3d<'_>) {
        for (items, key) in [(Items::Points, "POINT:USED"), (Items::Channels, "ANALOG:USED")] {
            let old = c3d.parameters().count(key).map(|old| old as usize);
            if let Some(old) = old.filter(|&old| old != c3d.count_of(items)) {
                c3d.change_records(|parameters| {
                    parameters.warn_of_unchanged_lists(items, old, |row| row.varies)
                });
            }
        }
    }

    fn write_points(&self, c3d: &mut C3d<'_>) -> Result<()> {
        let labels: HashSet<_> = self.points.iter().map(PointInfo::label).collect();
        for list in c3d.label_lists() {
            // The standard lists are written anew from the kinds; the others lose absent points.
            let is_standard = Known::find(&list).is_some();
            let stale: Vec<_> = c3d
                .parameters()
                .strings(&list)
                .iter()
                .map(|label| is_standard || !labels.contains(label.as_str()))
                .collect();
            c3d.edit_unchecked().remove_from_list(&list, &stale)?;
        }
        put_texts(c3d, "POINT:LABELS", self.points.iter().map(PointInfo::label))?;
        put_texts(c3d, "POINT:DESCRIPTIONS", self.points.iter().map(PointInfo::description))?;
        let unit = c3d.parameters().string("POINT:UNITS");
        c3d.edit_unchecked()
            .put("POINT:UNITS", Data::string(&unit).with_dimensions(&[unit.len().max(1)]))?;
        c3d.write_kinds(&self.points)?;
        if c3d.parameters().string("POINT:UNITS").is_empty() {
            c3d.edit_unchecked().put("POINT:UNITS", Data::string("mm"))?;
        }
        let unit =
            c3d.parameters().string("POINT:UNITS").parse().unwrap_or(LengthUnit::Millimetres);
        match self.residual_step.unwrap_or((1e-4 / unit.metres()) as f32) {
            step if step.is_normal() && step > 0.0 => c3d.write_scale(-step),
            step => Err(error!(Invalid, "the residual step is {step}, but must be above 0")),
        }
    }

    fn write_channels(&self, c3d: &mut C3d<'_>) -> Result<()> {
        let channels = &self.channels.1;
        if let Some((plate, channel)) = trial::plate_channels(c3d.parameters(), &[])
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
        let is_numbers = |list: &Known| list.element_type() != ElementType::Char && !list.varies;
        for list in c3d.parameters().lists_of(Items::Channels).into_iter().filter(is_numbers) {
            let is_calibration = list.is_required();
            if is_calibration || c3d.parameters().find(list.key()).is_some() {
                let mut items =
                    if is_calibration { Vec::new() } else { c3d.parameters().items(list.key()) };
                items.resize(channels.len(), c3d.parameters().blank_item(list.key()));
                c3d.edit_unchecked().put_list(list.key(), items)?;
            }
        }
        put_texts(c3d, "ANALOG:LABELS", channels.iter().map(ChannelInfo::label))?;
        put_texts(c3d, "ANALOG:DESCRIPTIONS", channels.iter().map(ChannelInfo::description))?;
        put_texts(c3d, "ANALOG:UNITS", channels.iter().map(ChannelInfo::unit))?;
        c3d.edit_unchecked().put_number("ANALOG:GEN_SCALE", 1.0)?;
        c3d.edit_unchecked().put_number("ANALOG:RATE", self.rate.into())?;
        c3d.edit_unchecked().put("ANALOG:FORMAT", Data::string("SIGNED"))?;
        c3d.edit_unchecked().put_number("ANALOG:BITS", 16.0)
    }

    fn write_segments(&self, c3d: &mut C3d<'_>) -> Result<()> {
        let layout = c3d.layout();
        if layout.rotations == 0 && c3d.parameters().find("ROTATION:USED").is_none() {
            return Ok(());
        }
        c3d.edit_unchecked().put_number("ROTATION:USED", layout.rotations as f64)?;
        c3d.edit_unchecked().put_number("ROTATION:RATIO", layout.rotations_per_frame as f64)?;
        if c3d.rotation_labels() != self.segments.1 {
            put_texts(c3d, "ROTATION:DESCRIPTIONS", self.segments.1.iter().map(|_| ""))?;
        }
        put_texts(c3d, "ROTATION:LABELS", self.segments.1.iter().map(String::as_str))
    }
}

/// The user guide wants the plates' parameters even in a file that has none.
fn write_empty_plate_group(c3d: &mut C3d<'_>) -> Result<()> {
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
        if !c3d.requires(known) && c3d.parameters().find(known.key()).is_none() {
            c3d.edit_unchecked().put(known.key(), Data::blank().with_dimensions(&dimensions))?;
        }
    }
    Ok(())
}

fn put_texts<'t>(c3d: &mut C3d<'_>, key: &str, texts: impl Iterator<Item = &'t str>) -> Result<()> {
    c3d.edit_unchecked().put_list(key, texts.map(Item::text).collect())
}

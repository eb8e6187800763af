//! Adding, overwriting, renaming and removing analog channels.

use super::labels::{picked, remove_picked, require_distinct};
use crate::data::{Calibration, ChannelInfo, Layout, Pick, Storage};
use crate::file::{Column, FULL_SCALE};
use crate::parameters::{Data, Item, Items, multiple_of_rate};
use crate::report::error;
use crate::{C3d, Result, Rounding, trial};

impl C3d<'_> {
    /// Adds an analog channel after the others, with a physical value for each analog sample. In a
    /// file without channels, any whole number of values a frame sets the analog rate.
    ///
    /// In integer storage the channel gets a scale at which its values fit, and the result says
    /// how much they were rounded.
    pub fn add_channel(
        &mut self,
        channel: impl Into<ChannelInfo>,
        values: &[f32],
    ) -> Result<Rounding> {
        let channel = channel.into();
        self.reshape(|c3d| {
            let (layout, mut calibration) = (c3d.layout(), c3d.calibration());
            let index = layout.channels;
            require_distinct("channel", channel.label(), &c3d.channel_labels(), index)?;
            c3d.write_calibration(&calibration)?;
            let samples = match index {
                0 => (values.len() / layout.frames.max(1)).max(1),
                _ => layout.analog_per_frame,
            };
            if index == 0 {
                let mut editor = c3d.edit_unchecked();
                editor.put_number("ANALOG:RATE", multiple_of_rate(layout.rate, samples).into())?;
                editor.put_number("ANALOG:GEN_SCALE", 1.0)?;
                editor.put_number("ANALOG:USED", 0.0)?;
                calibration.unsigned =
                    c3d.parameters().string("ANALOG:FORMAT").eq_ignore_ascii_case("UNSIGNED");
            }
            calibration.offsets.push(0.0);
            calibration.scales.push(f64::from((1.0 / calibration.general_scale) as f32));
            let (column, rounding) = channel_column(
                Layout { analog_per_frame: samples, ..layout },
                &mut calibration,
                index,
                channel.label(),
                values,
                false,
            )?;
            let texts = [
                ("ANALOG:LABELS", channel.label()),
                ("ANALOG:DESCRIPTIONS", channel.description()),
                ("ANALOG:UNITS", channel.unit()),
            ];
            c3d.edit_unchecked().insert_item(
                Items::Channels,
                index,
                &texts.map(|(list, text)| (list, Item::text(text))),
            )?;
            c3d.write_calibration(&calibration)?;
            c3d.change_columns(|columns| {
                columns.analog_per_frame = samples;
                columns.channels.push(column);
            })?;
            Ok(rounding)
        })
    }

    /// Replaces a channel's physical values. Its calibration stays if that can hold them.
    pub fn overwrite_channel(
        &mut self,
        channel: impl Into<Pick>,
        values: &[f32],
    ) -> Result<Rounding> {
        self.reshape(|c3d| {
            let (labels, mut calibration) = (c3d.channel_labels(), c3d.calibration());
            let index = channel.into().among("channel", labels.iter().map(String::as_str))?;
            let (column, rounding) = channel_column(
                c3d.layout(),
                &mut calibration,
                index,
                &labels[index],
                values,
                true,
            )?;
            c3d.write_calibration(&calibration)?;
            c3d.change_columns(|columns| columns.channels[index] = column)?;
            Ok(rounding)
        })
    }

    /// Relabels a channel. Refuses a label that is taken.
    pub fn rename_channel(&mut self, channel: impl Into<Pick>, label: &str) -> Result<()> {
        self.attempt(|c3d| {
            let labels = c3d.channel_labels();
            let index = channel.into().among("channel", labels.iter().map(String::as_str))?;
            require_distinct("channel", label, &labels, index)?;
            c3d.edit_unchecked().set_item("ANALOG:LABELS", index, Item::text(label))
        })
    }

    /// Removes channels, with their items in every list, and renumbers `FORCE_PLATFORM:CHANNEL`.
    /// Refuses a channel that a force plate uses.
    pub fn remove_channels(&mut self, channels: impl IntoIterator<Item: Into<Pick>>) -> Result<()> {
        self.reshape(|c3d| {
            let (labels, mut calibration) = (c3d.channel_labels(), c3d.calibration());
            let removed = picked("channel", channels, &labels)?;
            c3d.renumber_plate_channels(&removed, &labels)?;
            for list in [&mut calibration.offsets, &mut calibration.scales] {
                let mut removed = removed.iter();
                list.retain(|_| removed.next() != Some(&true));
            }
            c3d.edit_unchecked().remove_items(Items::Channels, &removed)?;
            c3d.change_columns(|columns| remove_picked(&mut columns.channels, &removed))?;
            // Offsets that were misspelt, or that alone showed the samples to be unsigned.
            let left = c3d.calibration();
            if (left.unsigned, &left.offsets) != (calibration.unsigned, &calibration.offsets) {
                c3d.write_calibration(&calibration)?;
            }
            Ok(())
        })
    }

    pub(crate) fn channel_labels(&self) -> Vec<String> {
        self.channels().iter().map(|channel| channel.label().into()).collect()
    }

    fn renumber_plate_channels(&mut self, removed: &[bool], labels: &[String]) -> Result<()> {
        const KEY: &str = "FORCE_PLATFORM:CHANNEL";
        for (plate, channel) in trial::plate_channels(self.parameters()) {
            if removed.get(channel) == Some(&true) {
                let label = &labels[channel];
                return Err(error!(
                    Structural,
                    "force plate {plate} uses channel #{channel} {label}, so it cannot be removed"
                )
                .at(KEY));
            }
        }
        let gone: Vec<f64> = (1..)
            .zip(removed)
            .filter(|(_, removed)| **removed)
            .map(|(number, _)| number.into())
            .collect();
        let renumber = |number: &f64| match gone.binary_search_by(|gone| gone.total_cmp(number)) {
            Ok(_) => 0.0,
            Err(before) => number - before as f64,
        };
        let old = self.parameters().numbers(KEY);
        let new: Vec<_> = old.iter().map(renumber).collect();
        if new == old { Ok(()) } else { self.edit_unchecked().put(KEY, Data::numbers(new)) }
    }
}

/// Encodes physical values for the channel at `index`, recalibrating it if they need that.
fn channel_column(
    layout: Layout,
    calibration: &mut Calibration,
    index: usize,
    label: &str,
    values: &[f32],
    keep: bool,
) -> Result<(Column, Rounding)> {
    if values.len() != layout.frames * layout.analog_per_frame {
        let cause = error!(
            Invalid,
            "{} values were given for {} frames of {} samples",
            values.len(),
            layout.frames,
            layout.analog_per_frame
        );
        return Err(cause.at(format_args!("channel {label}")));
    }
    let stored = |calibration: &Calibration, value: f32| {
        f64::from(value) / calibration.gain(index) + calibration.offsets[index]
    };
    let range = if calibration.unsigned { 0.0..=65535.0 } else { -32768.0..=32767.0 };
    let is_float = layout.storage == Storage::Float;
    let holds = calibration.gain(index).is_normal()
        && (is_float
            || keep
                && values.iter().all(|&value| range.contains(&stored(calibration, value).round())));
    if !holds {
        let reach = values
            .iter()
            .filter(|value| value.is_finite())
            .fold(0f32, |reach, value| reach.max(value.abs()));
        let gain = if is_float || reach == 0.0 { 1.0 } else { f64::from(reach) / FULL_SCALE };
        calibration.scales[index] = ((gain / calibration.general_scale) as f32).into();
        calibration.offsets[index] = if calibration.unsigned && !is_float { 32768.0 } else { 0.0 };
    }

    let (mut bytes, mut largest_error) = (Vec::new(), 0f64);
    for (sample, &value) in values.iter().enumerate() {
        let number = layout.first_frame as usize + sample / layout.analog_per_frame;
        let place = |error: crate::Error| error.at(format_args!("frame {number}, channel {label}"));
        let stored = stored(calibration, value);
        if is_float {
            bytes.extend(layout.processor.encode_float(stored as f32).map_err(place)?);
        } else if range.contains(&stored.round()) {
            largest_error =
                largest_error.max(((stored - stored.round()) * calibration.gain(index)).abs());
            bytes.extend(layout.processor.encode_word(stored.round() as i32 as u16));
        } else {
            return Err(place(error!(Limit, "integer storage cannot hold {value}")));
        }
    }
    let mut channels = vec![0.0; if is_float { 0 } else { calibration.offsets.len() }];
    channels.iter_mut().skip(index).take(1).for_each(|error| *error = largest_error as f32);
    Ok((Column::Given(bytes.into()), Rounding { channels, ..Rounding::default() }))
}

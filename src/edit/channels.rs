//! Adding, renaming and removing analog channels.

use super::encode::NewChannel;
use super::labels::{picked, remove_picked, require_distinct};
use crate::data::{ChannelInfo, Layout, Pick, Storage};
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
            let (new, mut rounding) = (
                NewChannel { index, label: channel.label(), values, old: None },
                Rounding::default(),
            );
            let column = new.encode(
                &Layout { analog_per_frame: samples, ..layout },
                &mut calibration,
                &mut rounding,
            )?;
            if layout.storage == Storage::Integer {
                c3d.write_full_resolution()?;
            }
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

    /// Relabels a channel. Refuses a label that is taken. A locked list needs
    /// [`with_force`](Self::with_force).
    pub fn rename_channel(&mut self, channel: impl Into<Pick>, label: &str) -> Result<()> {
        self.attempt(|c3d| {
            let labels = c3d.channel_labels();
            let index = channel.into().among("channel", labels.iter().map(String::as_str))?;
            require_distinct("channel", label, &labels, index)?;
            c3d.edit_as_asked().put_item("ANALOG:LABELS", index, Item::text(label))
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
        for (plate, channel) in trial::plate_channels(self.parameters(), self.plate_types()) {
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

//! Adding, renaming and removing analog channels.

use super::encode::NewChannel;
use super::labels::{picked, remove_picked, require_distinct};
use crate::build::Precision;
use crate::data::{ChannelInfo, Layout, Pick, Storage};
use crate::parameters::{Arrangement, Item, Items, keys, multiple_of_rate};
use crate::trial::Intent;
use crate::{C3d, Result, Rounding};

/// # Add, rename and remove channels
impl C3d<'_> {
    /// Adds an analog channel after the others, with a physical value for each analog sample. If
    /// the file has no channels yet, the number of values sets the analog rate: 10 for each frame
    /// at 100 Hz gives 1000 Hz. The result says how much the values were [rounded](Rounding).
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.add_channel(nom_c3d::ChannelInfo::new("Sync").with_unit("V"), &[5.0; 1000])?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The label is blank or already in use, or there is not one value for each analog sample.
    pub fn add_channel(
        &mut self,
        channel: impl Into<ChannelInfo>,
        values: &[f32],
    ) -> Result<Rounding> {
        let channel = channel.into();
        self.reshape(|c3d| {
            let index = c3d.layout().channels;
            require_distinct("channel", channel.label(), &c3d.labels(Items::Channels), index)?;
            let new = NewChannel {
                index,
                label: channel.label(),
                values,
                old_values: &[],
                precision: Precision::Close,
            };
            c3d.make_float_if_needed(new.why_not_integers(&c3d.layout(), &c3d.calibration()))?;

            let mut layout = c3d.layout();
            let mut calibration = c3d.calibration();
            c3d.write_calibration(&calibration)?;
            if index == 0 {
                layout.analog_per_frame = (values.len() / layout.frames.max(1)).max(1);
                calibration.unsigned = c3d.parameters().is_unsigned(keys::ANALOG_OFFSET);
                c3d.describe_first_channel(&layout)?;
            }
            calibration.offsets.push(0.0);
            calibration.scales.push(f64::from((1.0 / calibration.general_scale) as f32));
            let mut rounding = Rounding::default();
            let column = new.encode(&layout, &[], &mut calibration, &mut rounding)?;
            if layout.storage == Storage::Integer {
                c3d.write_full_resolution()?;
            }

            c3d.arrange(&Arrangement::with_one_more(Items::Channels, index))?;
            let texts = [
                (keys::ANALOG_LABELS, Item::text(channel.label())),
                (keys::ANALOG_DESCRIPTIONS, Item::text(channel.description())),
                (keys::ANALOG_UNITS, Item::text(channel.unit())),
            ];
            c3d.edit_unchecked().write_items(index, &texts)?;
            c3d.write_calibration(&calibration)?;
            c3d.change_columns(|columns| {
                columns.analog_per_frame = layout.analog_per_frame;
                columns.channels.push(column);
            })?;
            Ok(rounding)
        })
    }

    /// Sets up the `ANALOG` group of a file that is about to get its first channel.
    fn describe_first_channel(&mut self, layout: &Layout) -> Result<()> {
        self.intend(Intent::Calibration);
        self.prepare_for_first_channel()?;
        let rate = multiple_of_rate(layout.rate, layout.analog_per_frame);
        let mut editor = self.edit_unchecked();
        editor.write_number(keys::ANALOG_RATE, rate.into())?;
        editor.write_number(keys::ANALOG_GEN_SCALE, 1.0)?;
        editor.write_number(keys::ANALOG_USED, 0.0)
    }

    /// Gives a channel a new label.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.rename_channel("EMG", "Soleus")?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// There is no such channel, the label is already in use, or `ANALOG:LABELS` is locked; see
    /// [`with_force`](Self::with_force).
    pub fn rename_channel(&mut self, channel: impl Into<Pick>, label: &str) -> Result<()> {
        self.attempt(|c3d| {
            let labels = c3d.labels(Items::Channels);
            let index = c3d.index_of(Items::Channels, channel)?;
            require_distinct("channel", label, &labels, index)?;
            c3d.intend(Intent::Labels);
            c3d.edit_as_asked().write_item(keys::ANALOG_LABELS, index, Item::text(label))
        })
    }

    /// Removes channels, with their items in every list, and renumbers `FORCE_PLATFORM:CHANNEL`.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.remove_channels(["EMG"])?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// A channel does not exist, its label is ambiguous, or a force plate uses it.
    pub fn remove_channels(&mut self, channels: impl IntoIterator<Item: Into<Pick>>) -> Result<()> {
        self.reshape(|c3d| {
            let removed = picked(Items::Channels, channels, &c3d.labels(Items::Channels))?;
            let mut calibration = c3d.calibration();
            remove_picked(&mut calibration.offsets, &removed);
            remove_picked(&mut calibration.scales, &removed);
            c3d.arrange(&Arrangement::without(Items::Channels, &removed))?;
            c3d.change_columns(|columns| remove_picked(&mut columns.channels, &removed))?;
            // The remaining channels must read as before. They may not if the offsets came from the
            // misspelt `ANALOG:OFFSETS`, or if only the removed channels' offsets showed that the
            // samples are unsigned.
            let remaining = c3d.calibration();
            if remaining.unsigned != calibration.unsigned
                || remaining.offsets != calibration.offsets
            {
                c3d.write_calibration(&calibration)?;
            }
            Ok(())
        })
    }
}

//! Keeping the header and the parameters true to the data.

use super::C3d;
use crate::Result;
use crate::data::stated::{self, SATURATED};
use crate::data::{Body, Calibration, Layout, Span, Storage};
use crate::grammar::{BLOCK, ElementType, Header, Section, Writer};
use crate::parameters::{Data, Item, keys, multiple_of_rate};
use crate::report::error;

const BLOCK_BYTES: u64 = BLOCK as u64;

fn padding_after(length: u64) -> u64 {
    length.next_multiple_of(BLOCK_BYTES) - length
}

fn word(what: &str, count: usize) -> Result<u16> {
    u16::try_from(count)
        .map_err(|_| error!(Limit, "{count} {what}, but the format allows at most 65535"))
}

impl<'a> C3d<'a> {
    /// Gives a file that has no frames yet other columns.
    pub(crate) fn start_afresh(&mut self, layout: Layout) {
        self.placement.layout = layout;
    }

    /// Replaces the frames with as many bytes of others.
    pub(crate) fn replace_frames(&mut self, frames: Span<'a>) {
        self.body.frames = frames;
        self.columns = None;
    }

    /// Replaces the frames and the rotations with as many bytes of others.
    pub(crate) fn replace_samples(&mut self, frames: Span<'a>, rotations: Span<'a>) -> Result<()> {
        self.replace_frames(frames);
        self.body.rotations = rotations;
        // Such a file's last frames were told from padding by their bytes, which now change.
        if self.placement.uncounted { self.write_counts() } else { Ok(()) }
    }

    /// Replaces the data with data of another size. What followed the old padding still follows.
    pub(crate) fn replace_data(
        &mut self,
        layout: Layout,
        frames: Span<'a>,
        rotations: Span<'a>,
    ) -> Result<()> {
        self.placement.layout = layout;
        let old = &self.body;
        let old_padding =
            padding_after(old.frames.len() + old.before_rotations.len() + old.rotations.len());
        // After a count of 0 or 65535, which can mean "not known", they would be read as frames.
        let would_mislead =
            self.placement.cut_short || matches!(self.placement.layout.frames, 0 | 65535);
        let kept = old.trailer.slice(if would_mislead { 0..0 } else { old_padding..u64::MAX });
        let before_rotations = Span::zeros(if self.placement.layout.rotations > 0 {
            padding_after(frames.len())
        } else {
            0
        });
        let padding = padding_after(frames.len() + before_rotations.len() + rotations.len());
        self.move_unused_rotation_start(
            frames.len().div_ceil(BLOCK_BYTES) as f64
                - old.frames.len().div_ceil(BLOCK_BYTES) as f64,
        )?;
        self.body =
            Body { frames, before_rotations, rotations, trailer: kept.after_zeros(padding) };
        self.placement.declared_frames = self.placement.layout.frames as u32;
        self.placement.cut_short = false;
        self.columns = None;
        Ok(())
    }

    /// Zeroes every byte that no record or sample covers, and gives how many were not zero. What
    /// follows the last frame's padding is dropped, since zeros there could be read as frames.
    pub(crate) fn zero_unused_bytes(&mut self) -> Result<u64> {
        let header_bytes = |header: &Header| {
            let mut out = Writer::new();
            header.write(&mut out);
            out.into_bytes()
        };
        let old = header_bytes(&self.header);
        self.header.clear_unused();
        let mut dirty =
            old.iter().zip(header_bytes(&self.header)).filter(|(old, new)| **old != *new).count()
                as u64;

        let count = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte != 0).count() as u64;
        let tail = self.parameters.section().tail();
        dirty += count(tail);
        let zeros = vec![0; tail.len()];
        self.parameters.change_section(|section| section.set_tail(zeros))?;

        let Body { frames, before_rotations, rotations, trailer } = &mut self.body;
        let padding = padding_after(frames.len() + before_rotations.len() + rotations.len());
        for (span, most) in [
            (&mut self.before_section, u64::MAX),
            (&mut self.after_section, u64::MAX),
            (before_rotations, u64::MAX),
            (trailer, padding),
        ] {
            let before = dirty;
            span.for_each_block(1, |_, block| {
                dirty += count(block);
                Ok(())
            })?;
            if dirty > before {
                *span = Span::zeros(span.len().min(most));
            }
        }
        Ok(dirty)
    }

    /// Writes the counts and the pointers into every field that the file has for them.
    pub(crate) fn write_counts(&mut self) -> Result<()> {
        self.write_trial_fields()?;
        self.write_shape()
    }

    /// Makes the TRIAL group count the frames. If it does already, it keeps its own first number,
    /// except where the header is too small for that number and readers rely on the group.
    pub(super) fn write_trial_fields(&mut self) -> Result<()> {
        self.start_at_1_if_empty();
        let layout = self.placement.layout;
        let offset = stated::trial_offset(&self.parameters, &layout).filter(|_| !layout.is_long());
        self.number_trial(offset.unwrap_or(0))
    }

    /// Writes the first and last frame into the TRIAL group, each plus `offset`.
    pub(crate) fn number_trial(&mut self, offset: i64) -> Result<()> {
        let layout = self.placement.layout;
        let numbers = layout.frame_numbers();
        for (key, frame) in [
            (keys::TRIAL_ACTUAL_START_FIELD, numbers.start()),
            (keys::TRIAL_ACTUAL_END_FIELD, numbers.end()),
        ] {
            let frame = u32::try_from(i64::from(*frame) + offset).unwrap_or(*frame);
            let wanted = layout.is_long() || self.parameters.find(key).is_some();
            if wanted && stated::trial_field(&self.parameters, key) != Some(frame) {
                let words = Data::numbers([frame & SATURATED, frame >> 16]);
                let is_a_pair = self.parameters.numbers(key).len() == 2;
                self.edit_unchecked().write_value(
                    key,
                    if is_a_pair { words } else { words.with_dimensions(&[2]) },
                )?;
            }
        }
        Ok(())
    }

    /// Only from frame 1 can every field say that there are no frames.
    fn start_at_1_if_empty(&mut self) {
        if self.placement.layout.frames == 0 {
            self.placement.layout.start_at(1);
        }
    }

    /// As `write_counts`, without the first and last frame in the TRIAL group.
    pub(super) fn write_shape(&mut self) -> Result<()> {
        self.start_at_1_if_empty();
        let layout = self.placement.layout;
        let last_frame = *layout.frame_numbers().end();
        let header = &mut self.header;
        header.set_points(word("points", layout.points)?);
        word("channels", layout.channels)?;
        word("segments", layout.rotations)?;
        word("rotation samples a frame", layout.rotations_per_frame)?;
        // Some writers and readers let word 3 overflow; ANALOG:USED and word 10 still say it all.
        header.set_analog_values(layout.analog_values().try_into().unwrap_or(u16::MAX));
        if layout.channels > 0 {
            header.set_analog_per_frame(word("analog samples a frame", layout.analog_per_frame)?);
        }
        header
            .set_frames(layout.first_frame.min(SATURATED) as u16, last_frame.min(SATURATED) as u16);

        let is_float = |key| {
            self.parameters
                .find(key)
                .is_some_and(|count| count.element_type() == ElementType::Float)
        };
        let frames = if is_float(keys::POINT_FRAMES) {
            layout.frames
        } else {
            layout.frames.min(SATURATED as usize)
        };
        for (key, count) in [
            (keys::POINT_USED, layout.points),
            (keys::ANALOG_USED, layout.channels),
            (keys::ROTATION_USED, layout.rotations),
            (keys::POINT_FRAMES, frames),
        ] {
            self.update(key, count as f64)?;
        }
        if layout.is_long() || self.parameters.find(keys::POINT_LONG_FRAMES).is_some() {
            self.edit_unchecked()
                .write_number(keys::POINT_LONG_FRAMES, f64::from(layout.frames as f32))?;
        }
        // With the old length gone, nothing else would tell which of two storages holds.
        if !stated::agree_on_storage(&self.header, &self.parameters, layout.storage) {
            self.write_scale(self.layout().signed_scale())?;
        }
        self.placement.uncounted = false;
        self.write_data_start()
    }

    /// Writes the frame rate, and the rates that are multiples of it.
    pub(crate) fn write_rates(&mut self, rate: f32) -> Result<()> {
        let layout = self.placement.layout;
        self.header.set_rate(rate)?;
        self.edit_unchecked().write_number(keys::POINT_RATE, rate.into())?;
        if layout.rotations > 0 {
            self.edit_unchecked().write_number(
                keys::ROTATION_RATE,
                multiple_of_rate(rate, layout.rotations_per_frame).into(),
            )?;
        }
        if layout.channels == 0 {
            // Without channels the two fields mean nothing, but some readers still compare them.
            // A ratio of 1 is safer than 0, which one of those misreads in a DEC file.
            let stated = self.parameters.number(keys::ANALOG_RATE).unwrap_or(0.0) as f32;
            if stated / rate == f32::from(self.header.analog_per_frame()) {
                return Ok(());
            }
            self.header.set_analog_per_frame(1);
        }
        let analog_rate = multiple_of_rate(rate, layout.analog_per_frame.max(1));
        if !analog_rate.is_finite() {
            return Err(error!(
                Limit,
                "{} samples a frame at {rate:e} Hz is beyond what a float holds",
                layout.analog_per_frame
            )
            .at(keys::ANALOG_RATE));
        }
        self.edit_unchecked().write_number(keys::ANALOG_RATE, analog_rate.into())
    }

    pub(crate) fn write_scale(&mut self, signed_scale: f32) -> Result<()> {
        self.header.set_scale(signed_scale)?;
        self.edit_unchecked().write_number(keys::POINT_SCALE, signed_scale.into())
    }

    /// Makes FORMAT, OFFSET and SCALE say what `calibration` does, where they do not yet.
    pub(crate) fn write_calibration(&mut self, calibration: &Calibration) -> Result<()> {
        if calibration.offsets.is_empty() {
            return Ok(());
        }
        let format = if calibration.unsigned { "UNSIGNED" } else { "SIGNED" };
        let stated = self.parameters.string(keys::ANALOG_FORMAT);
        let needs_format = calibration.unsigned
            || self.calibration().unsigned
            || stated.eq_ignore_ascii_case("UNSIGNED")
            || calibration.offsets.iter().any(|offset| offset.abs() > 16384.0);
        if needs_format && !stated.eq_ignore_ascii_case(format) {
            self.edit_unchecked().write_value(keys::ANALOG_FORMAT, Data::string(format))?;
        }
        let offsets = self.offsets_as_stored(calibration);
        for (key, numbers) in
            [(keys::ANALOG_OFFSET, &offsets), (keys::ANALOG_SCALE, &calibration.scales)]
        {
            if self.may_stay_missing(key)
                && numbers
                    .iter()
                    .all(|&number| Item::number(number) == self.parameters.blank_item(key))
            {
                continue;
            }
            self.edit_unchecked().change_list(key, |items| {
                items.splice(
                    ..numbers.len().min(items.len()),
                    numbers.iter().map(|&number| Item::number(number)),
                );
            })?;
        }
        Ok(())
    }

    /// In a signed float file, an int offset of -32768 is read as +32768. It must be written back
    /// as -32768, since +32768 would turn the whole list into floats.
    fn offsets_as_stored(&self, calibration: &Calibration) -> Vec<f64> {
        let list = self.parameters.find(keys::ANALOG_OFFSET);
        let wraps = self.placement.layout.storage == Storage::Float
            && !calibration.unsigned
            && list.is_none_or(|list| list.element_type() == ElementType::Int);
        let as_stored = |&offset: &f64| if wraps && offset == 32768.0 { -offset } else { offset };
        calibration.offsets.iter().map(as_stored).collect()
    }

    /// For a channel whose samples were scaled to the whole range of a word.
    pub(crate) fn write_full_resolution(&mut self) -> Result<()> {
        self.update(keys::ANALOG_BITS, 16.0)
    }

    /// Sets header word 9 and both DATA_STARTs to where the data now is.
    pub(crate) fn write_data_start(&mut self) -> Result<()> {
        // Writing a pointer can widen its type, which can move the data again.
        loop {
            let section_size = self.parameters.section().size();
            let before = BLOCK_BYTES
                + self.before_section.len()
                + section_size as u64
                + self.after_section.len();
            let padding = padding_after(before);
            if padding > 0 {
                self.after_section = self.after_section.after_zeros(padding);
                self.parameters.change_section(Section::correct_stray_pointers);
            }
            let block = word("blocks before the data", before.div_ceil(BLOCK_BYTES) as usize + 1)?;
            self.header.set_data_block(block);
            self.update(keys::POINT_DATA_START, block.into())?;
            self.move_unused_rotation_start(
                f64::from(block) - f64::from(self.placement.data_block),
            )?;
            if self.placement.layout.rotations > 0 {
                let blocks =
                    (self.body.frames.len() + self.body.before_rotations.len()) / BLOCK_BYTES;
                let start = u64::from(block) + blocks;
                self.edit_unchecked().write_number(keys::ROTATION_DATA_START, start as f64)?;
                self.placement.rotation_block = start.try_into().ok();
            }
            self.placement.data_block = block.into();
            self.placed_section_size = section_size;
            if self.parameters.section().size() == section_size {
                return Ok(());
            }
        }
    }

    /// Files without rotations still point at where those would start.
    fn move_unused_rotation_start(&mut self, blocks: f64) -> Result<()> {
        let idle = stated::nonzero_count(&self.parameters, keys::ROTATION_DATA_START)
            .filter(|_| self.placement.layout.rotations == 0);
        idle.map_or(Ok(()), |block| {
            self.update(
                keys::ROTATION_DATA_START,
                (f64::from(block) + blocks).clamp(0.0, SATURATED.into()),
            )
        })
    }

    fn update(&mut self, key: &str, number: f64) -> Result<()> {
        if self.parameters.find(key).is_some() {
            self.edit_unchecked().write_number(key, number)
        } else {
            Ok(())
        }
    }
}

//! Replacing the data, and writing the counts, rates, scales and pointers that describe it into the
//! header and the parameters.

use super::C3d;
use crate::Result;
use crate::data::stated::{self, SATURATED};
use crate::data::{BLOCK_BYTES, Body, Calibration, Layout, Span, Storage};
use crate::grammar::{ElementType, Header, Section, Writer};
use crate::parameters::{Data, Item, keys, multiple_of_rate};
use crate::report::error;

/// The bytes from `length` to the end of its 512-byte block.
fn padding_after(length: u64) -> u64 {
    length.next_multiple_of(BLOCK_BYTES) - length
}

/// `count` as a 16-bit field, or an error that names `what` if it is too large.
fn as_word(what: &str, count: usize) -> Result<u16> {
    u16::try_from(count)
        .map_err(|_| error!(Limit, "{count} {what}, but the format allows at most 65535"))
}

impl<'a> C3d<'a> {
    /// Replaces the layout of a file that has no frames yet.
    pub(crate) fn set_empty_layout(&mut self, layout: Layout) {
        self.placement.layout = layout;
    }

    /// Replaces the frames with others of the same total size.
    pub(crate) fn replace_frames(&mut self, frames: Span<'a>) {
        self.body.frames = frames;
        self.column_plan = None;
    }

    /// Replaces the frames and the rotations with others of the same total size.
    pub(crate) fn replace_samples(&mut self, frames: Span<'a>, rotations: Span<'a>) -> Result<()> {
        self.replace_frames(frames);
        self.body.rotations = rotations;
        // In a file without a frame count, only their nonzero bytes tell the last frames from
        // padding. The new bytes may be zeros, so the count must be written.
        if self.placement.uncounted { self.write_counts() } else { Ok(()) }
    }

    /// Replaces the data with data of another size, and pads it to a whole block. Bytes that a
    /// writer appended after the old padding are kept.
    pub(crate) fn replace_data(
        &mut self,
        layout: Layout,
        frames: Span<'a>,
        rotations: Span<'a>,
    ) -> Result<()> {
        self.placement.layout = layout;
        let old = &self.body;
        let old_padding = padding_after(old.len_without_trailer());
        // The appended bytes are dropped if they are part of a cut-off frame. They are also dropped
        // if the new count is 0 or 65535: that can mean "unknown", so they would be read as frames.
        let would_mislead = self.placement.cut_short || matches!(layout.frames, 0 | 65535);
        let kept = old.trailer.slice(if would_mislead { 0..0 } else { old_padding..u64::MAX });
        let before_rotations =
            Span::zeros(if layout.rotations > 0 { padding_after(frames.len()) } else { 0 });
        let padding = padding_after(frames.len() + before_rotations.len() + rotations.len());
        let blocks = |frames: &Span<'_>| frames.len().div_ceil(BLOCK_BYTES) as f64;
        self.move_unused_rotation_start(blocks(&frames) - blocks(&old.frames))?;
        self.body =
            Body { frames, before_rotations, rotations, trailer: kept.after_zeros(padding) };
        self.placement.declared_frames = self.placement.layout.frames as u32;
        self.placement.cut_short = false;
        self.column_plan = None;
        Ok(())
    }

    /// Zeroes every byte that is not part of a record or a sample, and returns how many of them
    /// were not zero. If anything but zeros follows the last frame, the file is also cut after that
    /// frame's padding, since a run of zeros there could be read as more frames.
    pub(crate) fn zero_unused_bytes(&mut self) -> Result<u64> {
        let header_bytes = |header: &Header| {
            let mut out = Writer::new();
            header.write(&mut out);
            out.into_bytes()
        };
        let old = header_bytes(&self.header);
        self.header.clear_unused();
        let mut nonzero =
            old.iter().zip(header_bytes(&self.header)).filter(|(old, new)| **old != *new).count()
                as u64;

        let count = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte != 0).count() as u64;
        let tail = self.parameters.section().tail();
        nonzero += count(tail);
        let zeros = vec![0; tail.len()];
        self.parameters.change_section(|section| section.set_tail(zeros))?;

        let padding = padding_after(self.body.len_without_trailer());
        let Body { before_rotations, trailer, .. } = &mut self.body;
        for (span, longest) in [
            (&mut self.before_section, u64::MAX),
            (&mut self.after_section, u64::MAX),
            (before_rotations, u64::MAX),
            (trailer, padding),
        ] {
            let before = nonzero;
            span.for_each_block(1, |_, block| {
                nonzero += count(block);
                Ok(())
            })?;
            if nonzero > before {
                *span = Span::zeros(span.len().min(longest));
            }
        }
        Ok(nonzero)
    }

    /// Writes the counts and the pointers into every field that the file has for them.
    pub(crate) fn write_counts(&mut self) -> Result<()> {
        self.write_trial_fields()?;
        self.write_counts_except_trial()
    }

    /// Updates the first and the last frame in the TRIAL group.
    ///
    /// Some writers number the frames differently in TRIAL than in the header. If TRIAL already has
    /// the right number of frames, its numbering is kept. The exception is a trial whose numbers do
    /// not fit the header, because readers then rely on TRIAL.
    pub(super) fn write_trial_fields(&mut self) -> Result<()> {
        self.start_at_1_if_empty();
        let layout = self.placement.layout;
        let offset = stated::trial_offset(&self.parameters, &layout).filter(|_| !layout.is_long());
        self.number_trial(offset.unwrap_or(0))
    }

    /// Writes the first and the last frame number, each plus `offset`, into the TRIAL group. A
    /// missing field is added only if the numbers do not fit the header.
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

    /// A trial without frames is written as frames 1 to 0, the only empty range that every field
    /// can express.
    fn start_at_1_if_empty(&mut self) {
        if self.placement.layout.frames == 0 {
            self.placement.layout.start_at(1);
        }
    }

    /// As `write_counts`, without the first and last frame in the TRIAL group.
    pub(super) fn write_counts_except_trial(&mut self) -> Result<()> {
        self.start_at_1_if_empty();
        let layout = self.placement.layout;
        let last_frame = *layout.frame_numbers().end();
        let header = &mut self.header;
        header.set_points(as_word("points", layout.points)?);
        as_word("channels", layout.channels)?;
        as_word("segments", layout.rotations)?;
        as_word("rotation samples a frame", layout.rotations_per_frame)?;
        // Header word 3 may be too small for the analog values of a frame. Other writers and
        // readers tolerate that, since ANALOG:USED and word 10 give the same information.
        header.set_analog_values(layout.analog_values().try_into().unwrap_or(u16::MAX));
        if layout.channels > 0 {
            header
                .set_analog_per_frame(as_word("analog samples a frame", layout.analog_per_frame)?);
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
            self.update_if_present(key, count as f64)?;
        }
        if layout.is_long() || self.parameters.find(keys::POINT_LONG_FRAMES).is_some() {
            self.edit_unchecked()
                .write_number(keys::POINT_LONG_FRAMES, f64::from(layout.frames as f32))?;
        }
        // If the signs of the two scales disagree, only the length of the data showed whether it is
        // integer or float. The length may have changed, so the scales must now agree.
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
            // Without channels, ANALOG:RATE and header word 10 mean nothing, but some readers still
            // require them to agree. If they do not, both are set for one sample a frame. That is
            // safer than 0, which one of those readers misreads in a DEC file.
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

    /// Writes `calibration` into ANALOG:OFFSET and ANALOG:SCALE. ANALOG:FORMAT is written only
    /// where a reader could otherwise get the signedness wrong.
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

    /// Sets ANALOG:BITS to 16, after a channel's samples were scaled to use all 16 bits.
    pub(crate) fn write_full_resolution(&mut self) -> Result<()> {
        self.update_if_present(keys::ANALOG_BITS, 16.0)
    }

    /// Points header word 9, POINT:DATA_START and ROTATION:DATA_START at where the data now starts.
    pub(crate) fn write_data_start(&mut self) -> Result<()> {
        // A large block number can need a wider type. That grows the parameter section and can move
        // the data again, so this repeats until the size is stable.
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
            let block =
                as_word("blocks before the data", before.div_ceil(BLOCK_BYTES) as usize + 1)?;
            self.header.set_data_block(block);
            self.update_if_present(keys::POINT_DATA_START, block.into())?;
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

    /// Some files without rotations have a ROTATION:DATA_START that points at where they would
    /// start. This moves that pointer by `blocks`.
    fn move_unused_rotation_start(&mut self, blocks: f64) -> Result<()> {
        if self.placement.layout.rotations == 0
            && let Some(block) = stated::nonzero_count(&self.parameters, keys::ROTATION_DATA_START)
        {
            let moved = (f64::from(block) + blocks).clamp(0.0, SATURATED.into());
            self.update_if_present(keys::ROTATION_DATA_START, moved)?;
        }
        Ok(())
    }

    fn update_if_present(&mut self, key: &str, number: f64) -> Result<()> {
        if self.parameters.find(key).is_some() {
            self.edit_unchecked().write_number(key, number)
        } else {
            Ok(())
        }
    }
}

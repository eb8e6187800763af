//! Making and changing the file header.

use crate::header::{HeaderWords, RESERVED_SIZE, UNUSED_SIZE};
use crate::header_events::EventTable;
use crate::{Float, Header, Processor, Result};

/// # Editing
///
/// Each method changes only the header's fields that it names. Where a parameter repeats such a
/// field, as `POINT:DATA_START` repeats [`data_block`](Self::data_block), the caller must change it
/// too.
impl Header {
    /// The header of a file without points, channels or frames, whose section is at block 2.
    pub fn new(processor: Processor) -> Self {
        let words = HeaderWords {
            parameter_block: 2,
            key: Self::KEY,
            points: 0,
            analog_values: 0,
            first_frame: 1,
            last_frame: 0,
            largest_gap: 0,
            scale: Float::zero(processor),
            data_block: 0,
            analog_per_frame: 0,
            rate: Float::zero(processor),
            reserved: vec![0; RESERVED_SIZE],
            range_key: 0,
            range_block: 0,
            events: EventTable::empty(processor),
            unused: vec![0; UNUSED_SIZE],
        };
        Self { processor, words }
    }

    /// The same header for another processor.
    ///
    /// # Errors
    /// `processor` cannot hold the scale, the rate or the time of an event.
    pub fn converted(&self, processor: Processor) -> Result<Self> {
        let mut header = Self { processor, words: self.words.clone() };
        header.set_scale(self.scale())?;
        header.set_rate(self.rate())?;
        header.words.events.convert(processor)?;
        Ok(header)
    }

    /// Sets [`points`](Self::points).
    pub fn set_points(&mut self, points: u16) {
        self.words.points = points;
    }

    /// Sets [`analog_values`](Self::analog_values).
    pub fn set_analog_values(&mut self, values: u16) {
        self.words.analog_values = values;
    }

    /// Sets [`first_frame`](Self::first_frame) and [`last_frame`](Self::last_frame).
    pub fn set_frames(&mut self, first: u16, last: u16) {
        self.words.first_frame = first;
        self.words.last_frame = last;
    }

    /// Sets [`data_block`](Self::data_block).
    pub fn set_data_block(&mut self, block: u16) {
        self.words.data_block = block;
    }

    /// Sets [`analog_per_frame`](Self::analog_per_frame).
    pub fn set_analog_per_frame(&mut self, samples: u16) {
        self.words.analog_per_frame = samples;
    }

    /// Sets [`scale`](Self::scale).
    ///
    /// # Errors
    /// The header's processor cannot hold the number.
    pub fn set_scale(&mut self, scale: f32) -> Result<()> {
        self.words.scale =
            Float::new(self.processor, scale).map_err(|error| error.at("header scale"))?;
        Ok(())
    }

    /// Sets [`rate`](Self::rate).
    ///
    /// # Errors
    /// The header's processor cannot hold the number.
    pub fn set_rate(&mut self, rate: f32) -> Result<()> {
        self.words.rate =
            Float::new(self.processor, rate).map_err(|error| error.at("header rate"))?;
        Ok(())
    }

    /// Sets the time of an event. `slot` is the event's position in [`events`](Self::events).
    ///
    /// # Errors
    /// There is no such event, or the header's processor cannot hold the number.
    pub fn set_event_time(&mut self, slot: usize, seconds: f32) -> Result<()> {
        self.words.events.set_time(slot, Float::new(self.processor, seconds)?)
    }

    /// Sets the label of an event. The table has room for four characters, or two in old files. A
    /// longer label is cut to that length, and characters that are not ASCII are left out.
    ///
    /// # Errors
    /// There is no such event.
    pub fn set_event_label(&mut self, slot: usize, label: &str) -> Result<()> {
        self.words.events.set_label(slot, label)
    }

    /// Removes an event. The later events move down by one slot.
    ///
    /// # Errors
    /// There is no such event.
    pub fn remove_event(&mut self, slot: usize) -> Result<()> {
        self.words.events.remove(self.processor, slot)
    }

    /// Zeroes the reserved words, the "label and range" words 148 and 149, and the event slots that
    /// are not in use. Some programs leave old contents of their memory there, which can include a
    /// patient's name.
    pub fn clear_unused(&mut self) {
        let words = &mut self.words;
        words.reserved.fill(0);
        words.unused.fill(0);
        words.range_key = 0;
        words.range_block = 0;
        words.events.clear_unused(self.processor);
    }
}

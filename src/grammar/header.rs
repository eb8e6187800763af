//! The 512 bytes that open a file.

use nom::bytes::complete::take;
use nom::combinator::map;
use nom_derive::{Nom, Parse};

use super::fault::field;
use super::float::generic_float;
use super::header_events::EventTable;
use super::{Float, HeaderEvent, Parsed, Writer};
use crate::{Processor, Result};

/// The second byte of every C3D file.
pub(crate) const KEY: u8 = 0x50;

/// `header = word{256}`. The processor comes from the parameter section, which the first byte
/// locates.
///
/// ```
/// use nom_c3d::Processor;
/// use nom_c3d::grammar::{BLOCK, Writer, header};
///
/// let mut bytes = vec![
///     2, 0x50,          // the section is at block 2; the key
///     26, 0,            // points
///     64, 0,            // analog values a frame
///     1, 0, 200, 0,     // frames 1 to 200
///     0, 0,             // the longest gap that may be filled
///     0, 0, 0x80, 0xbf, // scale: -1, so floats
///     11, 0,            // the data is at block 11
///     4, 0,             // samples of each channel a frame
///     0, 0, 0x48, 0x42, // 50 frames a second
/// ];
/// bytes.resize(BLOCK, 0);
/// let (_, parsed) = header(Processor::Intel)(&bytes)?;
/// assert_eq!((parsed.points(), parsed.last_frame()), (26, 200));
///
/// let mut out = Writer::new();
/// parsed.write(&mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
pub fn header<'a>(processor: Processor) -> impl FnMut(&'a [u8]) -> Parsed<'a, Header> {
    let words = move |input| Words::parse(input, processor);
    field("header", map(words, move |words| Header { processor, words }))
}

/// The header in stored order.
#[derive(Clone, Debug, PartialEq, Eq, Nom)]
#[nom(GenericErrors, Complete, ExtraArgs(processor: Processor), SetEndian(processor.endianness()))]
pub(crate) struct Words {
    pub(crate) parameter_block: u8,
    key: u8,
    pub(crate) points: u16,
    pub(crate) analog_values: u16,
    pub(crate) first_frame: u16,
    pub(crate) last_frame: u16,
    largest_gap: u16,
    #[nom(Parse = "generic_float(processor)")]
    scale: Float,
    pub(crate) data_block: u16,
    pub(crate) analog_per_frame: u16,
    #[nom(Parse = "generic_float(processor)")]
    rate: Float,
    #[nom(Parse = "map(take(270_usize), <[u8]>::to_vec)")]
    reserved: Vec<u8>,
    range_key: u16,
    range_block: u16,
    #[nom(Parse = "(|input| EventTable::parse(input, processor))")]
    events: EventTable,
    #[nom(Parse = "map(take(44_usize), <[u8]>::to_vec)")]
    unused: Vec<u8>,
}

/// The file header, as stored. Where it disagrees with the parameters,
/// [`Layout`](crate::data::Layout) has the values that hold.
///
/// Its parser, [`header()`], has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    processor: Processor,
    pub(crate) words: Words,
}

impl Header {
    /// Writes the 512 bytes.
    pub fn write(&self, out: &mut Writer) {
        let Self { processor, words } = self;
        let word =
            |out: &mut Writer, label, word| out.field(label, &processor.encode_word(word), word);
        out.field("parameter block", &[words.parameter_block], words.parameter_block);
        out.field("key", &[words.key], format_args!("{:#04x}", words.key));
        word(out, "points", words.points);
        word(out, "analog values a frame", words.analog_values);
        word(out, "first frame", words.first_frame);
        word(out, "last frame", words.last_frame);
        word(out, "largest gap to fill", words.largest_gap);
        words.scale.write("scale", out);
        word(out, "data block", words.data_block);
        word(out, "analog samples a frame", words.analog_per_frame);
        words.rate.write("frame rate", out);
        out.filler("reserved", &words.reserved);
        word(out, "label and range key", words.range_key);
        word(out, "label and range block", words.range_block);
        words.events.write(*processor, out);
        out.filler("reserved", &words.unused);
    }

    /// Word 1: the block at which the parameter section starts.
    pub fn parameter_block(&self) -> u8 {
        self.words.parameter_block
    }

    /// Word 2: the number of points in a frame.
    pub fn points(&self) -> u16 {
        self.words.points
    }

    /// Word 3: the number of analog values in a frame, over all channels.
    pub fn analog_values(&self) -> u16 {
        self.words.analog_values
    }

    /// Word 4: the number of the first frame.
    pub fn first_frame(&self) -> u16 {
        self.words.first_frame
    }

    /// Word 5: the number of the last frame.
    pub fn last_frame(&self) -> u16 {
        self.words.last_frame
    }

    /// Word 6: the longest gap, in frames, that programs should fill by interpolation.
    pub fn largest_gap(&self) -> u16 {
        self.words.largest_gap
    }

    /// Words 7 and 8: the scale of the points, negative if the samples are floats.
    pub fn scale(&self) -> f32 {
        self.words.scale.get()
    }

    /// Word 9: the block at which the data starts.
    pub fn data_block(&self) -> u16 {
        self.words.data_block
    }

    /// Word 10: the number of samples of each analog channel in a frame.
    pub fn analog_per_frame(&self) -> u16 {
        self.words.analog_per_frame
    }

    /// Words 11 and 12: frames a second.
    pub fn rate(&self) -> f32 {
        self.words.rate.get()
    }

    /// The events in the header's table.
    pub fn events(&self) -> impl Iterator<Item = HeaderEvent<'_>> {
        self.words.events.events()
    }

    /// The time and the label bytes in each of the table's 18 places, in use or not.
    pub fn event_slots(&self) -> impl Iterator<Item = (f32, [u8; 4])> {
        self.words.events.slots()
    }
}

impl Header {
    pub(crate) fn new(processor: Processor) -> Self {
        let words = Words {
            parameter_block: 2,
            key: KEY,
            points: 0,
            analog_values: 0,
            first_frame: 1,
            last_frame: 0,
            largest_gap: 0,
            scale: Float::zero(processor),
            data_block: 0,
            analog_per_frame: 0,
            rate: Float::zero(processor),
            reserved: vec![0; 270],
            range_key: 0,
            range_block: 0,
            events: EventTable::empty(processor),
            unused: vec![0; 44],
        };
        Self { processor, words }
    }

    pub(crate) fn set_scale(&mut self, scale: f32) -> Result<()> {
        self.words.scale =
            Float::new(self.processor, scale).map_err(|error| error.at("header scale"))?;
        Ok(())
    }

    pub(crate) fn set_rate(&mut self, rate: f32) -> Result<()> {
        self.words.rate =
            Float::new(self.processor, rate).map_err(|error| error.at("header rate"))?;
        Ok(())
    }

    pub(crate) fn has_too_many_events(&self) -> bool {
        self.words.events.is_overfull()
    }

    pub(crate) fn remove_event(&mut self, slot: usize) {
        self.words.events.remove(self.processor, slot);
    }

    pub(crate) fn set_event_label(&mut self, slot: usize, label: &str) {
        self.words.events.set_label(slot, label);
    }

    /// Zeroes the reserved words and the empty event slots.
    pub(crate) fn clear_unused(&mut self) {
        let words = &mut self.words;
        words.reserved.fill(0);
        words.unused.fill(0);
        words.range_key = 0;
        words.range_block = 0;
        words.events.clear_unused(self.processor);
    }

    pub(crate) fn set_event_times(&mut self, seconds: &[f64]) -> Result<()> {
        self.words.events.set_times(self.processor, seconds)
    }

    pub(crate) fn converted(&self, processor: Processor) -> Result<Self> {
        let mut header = Self { processor, words: self.words.clone() };
        header.set_scale(self.scale())?;
        header.set_rate(self.rate())?;
        header.words.events.convert(processor)?;
        Ok(header)
    }
}

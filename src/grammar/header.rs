//! The 512 bytes that open a file.

use nom::bytes::complete::take;
use nom::combinator::map;
use nom_derive::{Nom, Parse};

use crate::fault::field;
use crate::float::generic_float;
use crate::header_events::EventTable;
use crate::{Float, HeaderEvent, Parsed, Processor, Writer};

/// `header = word{256}`, where a word is 16 bits.
///
/// The header does not say which processor the file has. So parse the parameter section first, and
/// pass its [`processor`](crate::Section::processor). [`find_section`](crate::find_section) has an
/// example.
///
/// ```
/// use nom_c3d_grammar::{BLOCK, Processor, Writer, header};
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
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
pub fn header<'a>(processor: Processor) -> impl FnMut(&'a [u8]) -> Parsed<'a, Header> {
    let words = move |input| HeaderWords::parse(input, processor);
    field("header", map(words, move |words| Header { processor, words }))
}

/// The bytes of words 13 to 147.
pub(crate) const RESERVED_SIZE: usize = 270;
/// The bytes of words 235 to 256.
pub(crate) const UNUSED_SIZE: usize = 44;

/// The fields of the header, in stored order.
#[derive(Clone, Debug, PartialEq, Eq, Nom)]
#[nom(GenericErrors, Complete, ExtraArgs(processor: Processor), SetEndian(processor.endianness()))]
pub(crate) struct HeaderWords {
    pub(crate) parameter_block: u8,
    pub(crate) key: u8,
    pub(crate) points: u16,
    pub(crate) analog_values: u16,
    pub(crate) first_frame: u16,
    pub(crate) last_frame: u16,
    pub(crate) largest_gap: u16,
    #[nom(Parse = "generic_float(processor)")]
    pub(crate) scale: Float,
    pub(crate) data_block: u16,
    pub(crate) analog_per_frame: u16,
    #[nom(Parse = "generic_float(processor)")]
    pub(crate) rate: Float,
    #[nom(Parse = "map(take(RESERVED_SIZE), <[u8]>::to_vec)")]
    pub(crate) reserved: Vec<u8>,
    /// Words 148 and 149 can point to a "label and range" section, which this crate does not read.
    pub(crate) range_key: u16,
    pub(crate) range_block: u16,
    #[nom(Parse = "(|input| EventTable::parse(input, processor))")]
    pub(crate) events: EventTable,
    #[nom(Parse = "map(take(UNUSED_SIZE), <[u8]>::to_vec)")]
    pub(crate) unused: Vec<u8>,
}

/// The file header, as stored. Most of its words repeat a parameter, and in real files the two can
/// disagree. The crate nom-c3d works out which is right.
///
/// Its parser, [`header()`], has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    pub(crate) processor: Processor,
    pub(crate) words: HeaderWords,
}

impl Header {
    /// The second byte of every C3D file.
    pub const KEY: u8 = 0x50;

    /// Writes the 512 bytes.
    pub fn write(&self, out: &mut Writer) {
        let (processor, words) = (self.processor, &self.words);
        out.field("parameter block", &[words.parameter_block], words.parameter_block);
        out.field("key", &[words.key], format_args!("{:#04x}", words.key));
        out.word("points", processor, words.points);
        out.word("analog values a frame", processor, words.analog_values);
        out.word("first frame", processor, words.first_frame);
        out.word("last frame", processor, words.last_frame);
        out.word("largest gap to fill", processor, words.largest_gap);
        words.scale.write("scale", out);
        out.word("data block", processor, words.data_block);
        out.word("analog samples a frame", processor, words.analog_per_frame);
        words.rate.write("frame rate", out);
        out.filler("reserved", &words.reserved);
        out.word("label and range key", processor, words.range_key);
        out.word("label and range block", processor, words.range_block);
        words.events.write(processor, out);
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

    /// Whether word 151 counts more events than the table has slots. The table then holds something
    /// other than events, and [`events`](Self::events) gives none.
    pub fn has_too_many_events(&self) -> bool {
        self.words.events.is_overfull()
    }

    /// The time and the label bytes in each of the table's 18 slots, whether it is in use or not.
    pub fn event_slots(&self) -> impl Iterator<Item = (f32, [u8; 4])> {
        self.words.events.slots()
    }
}

//! The word that leads from one record to the next.

use nom::combinator::map;
use nom::number::complete::u8;
use nom::sequence::pair;

use crate::error::error;
use crate::fault::field;
use crate::{Parsed, Processor, Result, Writer};

/// `pointer = u16`: the distance from its own first byte to the next record, or 0 in the last.
///
/// ```
/// use nom_c3d_grammar::{Processor, Writer, pointer};
///
/// let bytes = [
///     0, 14, // 14 bytes to the next record, with the high byte first
/// ];
/// let (_, next) = pointer(Processor::Mips)(&bytes)?;
/// assert_eq!(next.distance(), 14);
///
/// let mut out = Writer::new();
/// next.write(&mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
pub fn pointer<'a>(processor: Processor) -> impl FnMut(&'a [u8]) -> Parsed<'a, Pointer> {
    let word = map(pair(u8, u8), move |bytes| processor.decode_word(bytes.into()));
    field("pointer", map(word, move |distance| Pointer::new(processor, distance)))
}

/// A record's pointer as stored. In a damaged file it may not lead to the next record.
///
/// Its parser, [`pointer()`], has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pointer {
    processor: Processor,
    distance: u16,
}

impl Pointer {
    pub(crate) const SIZE: usize = 2;

    /// A pointer to be written in the byte order of `processor`.
    pub fn new(processor: Processor, distance: u16) -> Self {
        Self { processor, distance }
    }

    /// The pointer of a record that has `body` bytes after its pointer.
    pub(crate) fn for_body(processor: Processor, body: usize) -> Result<Self> {
        let distance = Self::SIZE + body;
        match u16::try_from(distance) {
            Ok(distance) => Ok(Self::new(processor, distance)),
            Err(_) => Err(error!(
                Limit,
                "a record of {distance} bytes, but the format allows at most 65535"
            )),
        }
    }

    /// The stored distance; 0 marks the last record.
    pub fn distance(self) -> u16 {
        self.distance
    }

    pub(crate) fn processor(self) -> Processor {
        self.processor
    }

    /// Writes the word.
    pub fn write(self, out: &mut Writer) {
        let bytes = self.processor.encode_word(self.distance);
        match self.distance {
            0 => out.field("pointer", &bytes, "0: the last record"),
            distance => {
                out.field("pointer", &bytes, format_args!("{distance} bytes to the next record"))
            }
        }
    }
}

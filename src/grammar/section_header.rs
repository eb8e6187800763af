//! The four bytes that open the parameter section.

use nom::bytes::complete::take;
use nom::combinator::{map, map_res, peek};
use nom::number::complete::{be_u16, u8};
use nom::sequence::preceded;
use nom_derive::{Nom, Parse};

use crate::error::error;
use crate::fault::field;
use crate::{Header, Parsed, Processor, Result, Writer};

/// `section-header = reserved:u8{2} blocks:u8 processor:u8`
///
/// ```
/// use nom_c3d_grammar::{Processor, Writer, section_header};
///
/// let bytes = [
///     1, 0x50, // reserved
///     9,       // the section takes 9 blocks
///     85,      // processor: DEC
/// ];
/// let (_, start) = section_header(&bytes)?;
/// assert_eq!((start.blocks(), start.processor()), (9, Processor::Dec));
///
/// let mut out = Writer::new();
/// start.write(&mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
pub fn section_header(input: &[u8]) -> Parsed<'_, SectionHeader> {
    // The derived parser would refuse a bad processor code without saying why, so check that first.
    let known_processor = peek(preceded(take(3usize), map_res(u8, processor_of)));
    field("section header", preceded(known_processor, SectionHeader::parse))(input)
}

/// The header of the parameter section.
///
/// Its parser, [`section_header()`], has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Nom)]
#[nom(GenericErrors, Complete)]
pub struct SectionHeader {
    #[nom(Parse = "map(be_u16, u16::to_be_bytes)")]
    reserved: [u8; 2],
    pub(crate) blocks: u8,
    #[nom(Verify = "processor_of(*processor_code).is_ok()")]
    processor_code: u8,
}

/// The standard code is 83 plus 1 for Intel, 2 for DEC or 3 for MIPS. Some programs do not add
/// the 83.
fn processor_of(code: u8) -> Result<Processor> {
    match code {
        84 | 1 => Ok(Processor::Intel),
        85 | 2 => Ok(Processor::Dec),
        86 | 3 => Ok(Processor::Mips),
        _ => Err(error!(
            Damaged,
            "processor code {code}, but the format knows 84 (Intel), 85 (DEC) and 86 (MIPS)"
        )),
    }
}

impl SectionHeader {
    pub(crate) const SIZE: usize = 4;

    /// A header whose reserved bytes are `01 50`. Some readers insist on those values.
    pub fn new(processor: Processor, blocks: u8) -> Self {
        Self { reserved: [1, Header::KEY], blocks, processor_code: 84 + processor as u8 }
    }

    /// The first two bytes. They mean nothing in a C3D file, but the user guide advises keeping them.
    pub fn reserved(self) -> [u8; 2] {
        self.reserved
    }

    /// The declared size of the section in blocks. Real files get it wrong, so it is only a hint.
    pub fn blocks(self) -> u8 {
        self.blocks
    }

    /// The number format of the whole file.
    pub fn processor(self) -> Processor {
        processor_of(self.processor_code).unwrap_or_default()
    }

    /// Writes the four bytes.
    pub fn write(self, out: &mut Writer) {
        out.field("reserved", &self.reserved, "ignored, and kept");
        out.field("block count", &[self.blocks], self.blocks);
        out.field(
            "processor",
            &[self.processor_code],
            format_args!("{}: {}", self.processor_code, self.processor()),
        );
    }

    /// Whether the processor is stored as 84, 85 or 86. Some programs write 1, 2 or 3 instead.
    pub fn has_standard_code(self) -> bool {
        matches!(self.processor_code, 84..=86)
    }

    pub(crate) fn with_processor(self, processor: Processor) -> Self {
        Self { reserved: self.reserved, ..Self::new(processor, self.blocks) }
    }
}

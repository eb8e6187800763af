//! The four bytes that open the parameter section.

use nom::combinator::{map, map_res};
use nom::error::context;
use nom::number::complete::u8;
use nom_derive::{Nom, Parse};

use super::{Parsed, Writer};
use crate::report::error;
use crate::{Processor, Result};

/// `section-header = reserved:u8{2} blocks:u8 processor:u8`
pub fn section_header(input: &[u8]) -> Parsed<'_, SectionHeader> {
    let (input, Start { first, second, blocks }) = context("section header", Start::parse)(input)?;
    let processor = map_res(u8, |code| processor_of(code).map(|processor| (processor, code)));
    let assemble =
        |(processor, code)| SectionHeader { reserved: [first, second], blocks, processor, code };
    context("section header", map(processor, assemble))(input)
}

#[derive(Nom)]
#[nom(GenericErrors, Complete)]
struct Start {
    first: u8,
    second: u8,
    blocks: u8,
}

/// The code is 83 plus the processor's number; some writers leave out the 83.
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

/// The header of the parameter section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SectionHeader {
    reserved: [u8; 2],
    pub(crate) blocks: u8,
    processor: Processor,
    code: u8,
}

impl SectionHeader {
    /// A header that starts with `01 50`, which templates need and some readers insist on.
    pub fn new(processor: Processor, blocks: u8) -> Self {
        Self { reserved: [1, super::KEY], blocks, processor, code: 84 + processor as u8 }
    }

    /// The two bytes that mean something only in a template.
    pub fn reserved(self) -> [u8; 2] {
        self.reserved
    }

    /// The declared size of the section in blocks. Real files get it wrong, so it is only a hint.
    pub fn blocks(self) -> u8 {
        self.blocks
    }

    /// The number format of the whole file.
    pub fn processor(self) -> Processor {
        self.processor
    }

    /// Writes the four bytes.
    pub fn write(self, out: &mut Writer) {
        out.field("reserved", &self.reserved, "ignored, and kept");
        out.field("block count", &[self.blocks], self.blocks);
        out.field("processor", &[self.code], format_args!("{}: {}", self.code, self.processor));
    }

    pub(crate) fn has_standard_code(self) -> bool {
        self.code > 83
    }

    pub(crate) fn with_processor(self, processor: Processor) -> Self {
        Self { reserved: self.reserved, ..Self::new(processor, self.blocks) }
    }
}

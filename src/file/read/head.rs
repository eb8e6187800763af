//! Reading the header and the parameter section, and none of the data.

use super::sniff::{self, Start};
use crate::data::{Span, block_offset, stated};
use crate::grammar::{BLOCK, Header, header, section, section_header};
use crate::nom::Finish;
use crate::parameters::{Parameters, keys};
use crate::report::error;
use crate::{Error, Result};

/// How far to look for the end of the records when nothing says where the data starts.
const LONGEST_SECTION: u64 = 256 * BLOCK as u64;

/// The header and the block after it, where the parameters usually start. Fetching both in one read
/// saves a system call.
const FIRST_READ: u64 = 2 * BLOCK as u64;

/// Everything in a file before its data.
pub(crate) struct Head {
    /// The header's byte offset, which is 0 unless the file starts with zero bytes.
    pub(crate) header_at: u64,
    /// `None` for a template.
    pub(crate) header: Option<Header>,
    pub(crate) parameters: Parameters,
}

pub(crate) fn read(file: &Span<'_>) -> Result<Head> {
    let file = &file.read_ahead(FIRST_READ)?;
    let (header_at, bytes) = match sniff::start(file)? {
        Start::Header(at, bytes) => (at, bytes),
        Start::Template { has_key } => return template(file, has_key),
    };
    if bytes.len() < BLOCK {
        return Err(cut_short(file, "inside its 512-byte header"));
    }
    let offset_of = |block: u32| header_at + block_offset(block);
    let start = offset_of(bytes[0].into());
    let processor = match section_header(&file.slice(start..start + 4).to_vec()?) {
        Ok((_, section_header)) => section_header.processor(),
        // Parsing the section fails too, and with a better message.
        Err(_) => parse_section(file, start, start + 4)?.processor(),
    };
    let header = header(processor)(&bytes).map_err(|_| cut_short(file, "inside its header"))?.1;

    // The records are parsed up to the start of the data. The header and POINT:DATA_START both say
    // where that is, and either can be wrong.
    let offset_if_possible =
        |block: u32| Some(offset_of(block)).filter(|&end| start < end && end <= file.len());
    let stated_end = |parameters: &Parameters| {
        stated::nonzero_count(parameters, keys::POINT_DATA_START).and_then(offset_if_possible)
    };
    let has_end_mark = |parameters: &Parameters| parameters.section().ending().is_marked();
    let header_end = offset_if_possible(header.data_block().into());
    let mut parameters = parse_section(file, start, header_end.unwrap_or(start + LONGEST_SECTION))?;
    if !has_end_mark(&parameters) && header_end.is_some() {
        // The records did not end before the header's data start, so the header may be wrong. Parse
        // further, and accept the result if the records then end properly, before the data start
        // that they give themselves.
        let longer = parse_section(file, start, start + LONGEST_SECTION)?;
        if has_end_mark(&longer)
            && stated_end(&longer)
                .is_some_and(|end| end >= start + longer.section().records_end() as u64)
        {
            parameters = longer;
        }
    } else if !has_end_mark(&parameters)
        && let Some(end) = stated_end(&parameters)
    {
        // The header's data start is unusable, so stop at POINT:DATA_START.
        parameters = parse_section(file, start, end)?;
    }
    Ok(Head { header_at, header: Some(header), parameters })
}

fn template(file: &Span<'_>, has_key: bool) -> Result<Head> {
    let parameters = parse_section(file, 0, LONGEST_SECTION)?;
    let section = parameters.section();
    if !has_key && (section.records().next().is_none() || !parameters.damage().is_empty()) {
        return Err(sniff::no_key(0));
    }
    Ok(Head { header_at: 0, header: None, parameters })
}

/// Parses the parameter section that lies between two byte offsets.
pub(crate) fn parse_section(file: &Span<'_>, start: u64, end: u64) -> Result<Parameters> {
    let bytes = file.slice(start..end).to_vec()?;
    let mut parameters = match section(&bytes).finish() {
        Ok((_, section)) => Parameters::from(section),
        Err(fault) if fault.is_cut_short() => {
            let place = format!("before its parameters, which start at byte {start:#x}");
            return Err(cut_short(file, &place));
        }
        Err(fault) => {
            return Err(error!(Damaged, "{fault}").at_byte(start + fault.offset_in(&bytes) as u64));
        }
    };
    parameters.place_in_file(None, start);
    Ok(parameters)
}

pub(crate) fn cut_short(file: &Span<'_>, where_it_ends: &str) -> Error {
    error!(Damaged, "the file is cut short: it ends {where_it_ends}").at_byte(file.len())
}

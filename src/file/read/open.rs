//! Opening a file. Every byte is assigned to the header, the parameter section, the data or a gap
//! between them, so that saving can write all of them back.

use std::io::{Read, Seek};
use std::path::Path;

use super::head::{self, Head, cut_short};
use super::input;
use super::open_file::OpenFile;
use crate::data::{BLOCK_BYTES, Body, Layout, Placement, Span, block_offset, resolve, stated};
use crate::grammar::{BLOCK, Ending, Header};
use crate::parameters::{Parameters, keys};
use crate::report::error;
use crate::{C3d, Result};

/// # Open
impl<'a> C3d<'a> {
    /// Opens a file or a template, and reads its header and parameters. The samples are read only
    /// when you ask for them, so the file stays open. If another program writes to the file in the
    /// meantime, reading and saving fail.
    ///
    /// ```
    /// let c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// assert_eq!(c3d.layout().frames(), 200);
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The file cannot be read, is not a C3D file, or ends before its data begins.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let opened = OpenFile::at(path).and_then(|file| {
            Ok(Self { sources: vec![file.clone()], ..Self::from_span(file.span())? })
        });
        let mut c3d = opened.map_err(|error| error.in_file(path))?;
        c3d.parameters.place_in_file(Some(path.into()), c3d.parameters.start());
        Ok(c3d)
    }

    /// As [`open`](Self::open), for a file in memory.
    ///
    /// ```
    /// let bytes = std::fs::read("tests/sample/walk.c3d")?;
    /// let c3d = nom_c3d::C3d::from_bytes(&bytes)?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The bytes are not a C3D file, or end before its data begins.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self> {
        Self::from_span(Span::in_memory(bytes))
    }

    /// As [`open`](Self::open), for a file that runs from the reader's position to its end.
    ///
    /// # Errors
    /// The reader fails, or its bytes are not a C3D file.
    pub fn from_reader(mut reader: impl Read + Seek + Send + 'a) -> Result<Self> {
        let start = reader.stream_position()?;
        Self::from_span(input::reader(reader, start)?)
    }

    /// Reads the file into memory and closes it, unless it is larger than `most_bytes`. This value
    /// and its clones then keep working even if the file is overwritten or deleted.
    ///
    /// # Errors
    /// The file cannot be read, or has changed since it was opened.
    pub fn hold_in_memory(&self, most_bytes: u64) -> Result<()> {
        for source in self.sources.iter().filter(|source| source.len() <= most_bytes) {
            source.hold_in_memory().map_err(|error| self.parameters.locate(error))?;
        }
        Ok(())
    }

    pub(crate) fn from_span(file: Span<'a>) -> Result<Self> {
        let Head { header_at, header, mut parameters } = head::read(&file)?;
        let start = parameters.start();
        let section = parameters.section();
        let records_are_unfinished = match section.ending() {
            Ending::Broken(fault) => fault.is_cut_short(),
            ending => {
                *ending == Ending::Unmarked
                    && section.size() < usize::from(section.header().blocks()) * BLOCK
            }
        };
        // A file without frames may end right after its parameters, and is then complete.
        let data_starts_at_end = header.as_ref().is_some_and(|header| {
            header_at + block_offset(header.data_block().into()) == file.len()
        });
        if records_are_unfinished
            && !data_starts_at_end
            && start + section.size() as u64 == file.len()
        {
            return Err(cut_short(&file, "inside its parameters"));
        }
        let Some(header) = header else { return Ok(Self::template(parameters, &file)) };

        let from_header = file.slice(header_at..file.len());
        let data_blocks = data_blocks(&header, &parameters, header_at, &file)?;
        let placement = resolve(&header, &parameters, &from_header, &data_blocks)?;
        let data_at = header_at + block_offset(placement.data_block);
        if data_at > file.len() && placement.cut_short {
            let place = format!("before its data, which starts at byte {data_at:#x}");
            return Err(cut_short(&file, &place));
        }

        set_section_end(&mut parameters, &file, data_at)?;
        let section_end = start + parameters.section().size() as u64;
        let mut c3d = Self {
            leading_zeros: header_at,
            header,
            is_template: false,
            before_section: file.slice(header_at + BLOCK_BYTES..start),
            placed_section_size: parameters.section().size(),
            parameters,
            after_section: file.slice(section_end..data_at),
            body: divide_data(&placement, &from_header),
            placement,
            column_plan: None,
            sources: Vec::new(),
            is_forced: false,
            guard: None,
        };
        c3d.store_trial_shape();
        Ok(c3d)
    }

    /// A template with these parameters and no other bytes.
    pub(crate) fn template_of(parameters: Parameters) -> Self {
        Self::template(parameters, &Span::zeros(0))
    }

    fn template(parameters: Parameters, file: &Span<'a>) -> Self {
        let layout = Layout { processor: parameters.processor(), ..Layout::default() };
        let trailer = file.slice(parameters.section().size() as u64..file.len());
        let mut template = Self::empty(parameters, layout);
        template.is_template = true;
        template.body.trailer = trailer;
        template
    }
}

/// The blocks at which the data could start, the likeliest first. These are the header's pointer
/// and POINT:DATA_START, unless they point into the records. A pointer beyond the end of the file
/// is used only if there is no other.
fn data_blocks(
    header: &Header,
    parameters: &Parameters,
    header_at: u64,
    file: &Span<'_>,
) -> Result<Vec<u32>> {
    let section = parameters.section();
    let section_block = u32::from(header.parameter_block());
    let stated = [
        Some(header.data_block().into()),
        stated::nonzero_count(parameters, keys::POINT_DATA_START),
    ];
    if stated[0] == stated[1] && (2..section_block).contains(&header.data_block().into()) {
        let cause = error!(
            Unsupported,
            "the data stands before the parameters, where the format has it after them"
        );
        return Err(cause.at_byte(header_at + 16));
    }
    let first_free = section_block + section.records_end().div_ceil(BLOCK) as u32;
    let mut blocks: Vec<_> = stated.into_iter().flatten().collect();
    blocks.retain(|&block| block >= first_free);
    let is_in_file = |block: &u32| header_at + block_offset(*block) <= file.len();
    if blocks.iter().any(is_in_file) {
        blocks.retain(is_in_file);
    }
    if blocks.is_empty() {
        let after_section = section_block + u32::from(section.header().blocks());
        blocks.push(first_free.max(after_section));
    }
    Ok(blocks)
}

/// Settles where the parameter section ends, now that the start of the data is known.
///
/// A section whose records end properly keeps the blocks that it declares, or those that its
/// records use if they are more. Any further blocks before the data are not part of it. A section
/// without an end mark runs up to the data.
fn set_section_end(parameters: &mut Parameters, file: &Span<'_>, data_at: u64) -> Result<()> {
    let start = parameters.start();
    let section = parameters.section();
    let blocks = (section.records_end() + 1).div_ceil(BLOCK).max(section.header().blocks().into());
    let parsed_end = start + section.size() as u64;
    let records_end = start + section.records_end() as u64;
    let own_end = data_at.min(start + (blocks * BLOCK) as u64);
    if !section.ending().is_marked() || own_end == records_end {
        if parsed_end != data_at {
            *parameters = head::parse_section(file, start, data_at)?;
        }
    } else if parsed_end != own_end {
        let tail = file.slice(records_end..own_end).to_vec()?;
        parameters.set_tail(tail)?;
    }
    Ok(())
}

fn divide_data<'a>(placement: &Placement, from_header: &Span<'a>) -> Body<'a> {
    let layout = &placement.layout;
    let start = block_offset(placement.data_block);
    let frames_end = start + layout.frames as u64 * layout.frame_bytes() as u64;
    let rotations_start = placement.rotation_block.map_or(frames_end, block_offset);
    let rotations_end = rotations_start + layout.frames as u64 * layout.rotation_bytes() as u64;
    Body {
        frames: from_header.slice(start..frames_end),
        before_rotations: from_header.slice(frames_end..rotations_start),
        rotations: from_header.slice(rotations_start..rotations_end),
        trailer: from_header.slice(rotations_end..from_header.len()),
    }
}

//! Finding the section in a file, and a group or parameter in the section.

use std::ops::Range;

use crate::error::error;
use crate::{
    BLOCK, GroupId, GroupRecord, Header, ParameterRecord, Record, Result, Section, header,
    section_header,
};

/// Finds the parameter section in the bytes of a C3D file. Give that range to [`section()`].
///
/// The section ends where the header says that the samples start. If the header gives no usable
/// block for the samples, the section's own block count decides.
///
/// [`section()`]: crate::section()
///
/// # Errors
/// The bytes are not a C3D file, or end before the section starts.
///
/// # Writing a section back
///
/// If the edited section has the same size, copy it into the same range. If it has grown, the
/// samples move, and the file states their block in up to three places. This function handles both
/// cases:
///
/// ```
/// use nom_c3d_grammar::{BLOCK, Result, Section, Value, Writer, find_section, header, section};
///
/// fn edited(file: &[u8], edit: impl FnOnce(&mut Section) -> Result<()>) -> Result<Vec<u8>> {
///     let range = find_section(file)?;
///     let (_, mut section) = section(&file[range.clone()])?;
///     edit(&mut section)?;
///
///     // Some programs write zeros before the header.
///     let header_start = file.iter().take_while(|&&byte| byte == 0).count();
///     let (_, mut header) = header(section.processor())(&file[header_start..])?;
///
///     let added_blocks = ((section.size() - range.len()) / BLOCK) as u16;
///     if added_blocks > 0 {
///         header.set_data_block(header.data_block() + added_blocks);
///         for group in ["POINT", "ROTATION"] {
///             let Ok((index, start)) = section.find_parameter(group, "DATA_START") else { continue };
///             let old = start.value();
///             let kind = old.element_type();
///             let moved = |block| kind.as_unsigned(block) + f64::from(added_blocks);
///             let blocks: Vec<f64> = old.numbers().map(moved).collect();
///             let new = Value::from_numbers(old.processor(), kind, old.dimensions(), &blocks)?;
///             section.replace(index, start.clone().with_value(new)?)?;
///         }
///     }
///
///     let mut out = Writer::new();
///     section.write(&mut out);
///     let mut new_file = [&file[..range.start], out.bytes(), &file[range.end..]].concat();
///     let mut out = Writer::new();
///     header.write(&mut out);
///     new_file[header_start..][..BLOCK].copy_from_slice(out.bytes());
///     Ok(new_file)
/// }
/// # use nom_c3d_grammar::*;
/// # let mut file = vec![0; 2 * BLOCK];
/// # file[..2].copy_from_slice(&[2, 0x50]);
/// # file[16] = 3;
/// # let records = b"\x01\x50\x01\x54\x05\xffPOINT\x03\0\0\x0a\x01DATA_START\0\0\x02\0\x03\0\0";
/// # file[BLOCK..][..records.len()].copy_from_slice(records);
/// # file.extend(b"samples");
/// # let grown = edited(&file, |section| {
/// #     let text = Value::from_strings(Processor::Intel, Dimensions::new(&[250, 2])?, &["a", "b"])?;
/// #     let name = Name::new("NOTES")?;
/// #     section.append(ParameterRecord::new(GroupId::new(1)?, name, text, Description::new("")?)?)
/// # })?;
/// # let range = find_section(&grown)?;
/// # assert_eq!(&grown[range.end..], b"samples");
/// # let (_, grown) = section(&grown[range])?;
/// # assert!(grown.find_parameter("POINT", "DATA_START")?.1.value().numbers().eq([4.0]));
/// # Ok::<(), Error>(())
/// ```
///
/// It assumes that the file's own block numbers are right. `nom-c3d` also handles files in which
/// they are wrong.
pub fn find_section(file: &[u8]) -> Result<Range<usize>> {
    // Some programs write zeros before the header. Blocks are counted from the header.
    let header_start = file.iter().take_while(|&&byte| byte == 0).count();
    let start_of = |block: usize| header_start + block.saturating_sub(1) * BLOCK;

    let [section_block @ 2..=255, Header::KEY, ..] = file[header_start..] else {
        let error = error!(NotC3d, "this is not the header of a C3D file");
        return Err(error.at_byte(header_start as u64));
    };
    let start = start_of(section_block.into());
    let (_, section_header) = section_header(file.get(start..).unwrap_or_default())
        .map_err(|fault| crate::Error::from(fault).at_byte(start as u64))?;
    let (_, header) = header(section_header.processor())(&file[header_start..])?;

    let samples_start = start_of(header.data_block().into());
    if start < samples_start && samples_start <= file.len() {
        return Ok(start..samples_start);
    }
    let blocks = usize::from(section_header.blocks()).max(1);
    Ok(start..file.len().min(start + blocks * BLOCK))
}

/// # Finding records
///
/// Letter case and punctuation are ignored, so `"bodymass"` finds `BODYMASS`. If several records
/// [match](crate::Name::matches), the closest match wins, and after that the first in the file.
///
/// Each record comes with its index, which you pass to the [edits](#editing). Removing a record
/// changes the indexes of the records after it.
impl<'a> Section<'a> {
    /// Finds a group by its name, and gives its index and its record.
    ///
    /// # Errors
    /// No group has that name.
    pub fn find_group(&self, name: &str) -> Result<(usize, &GroupRecord<'a>)> {
        self.groups()
            .filter(|(_, group)| group.name().matches(name).is_some())
            .min_by_key(|(_, group)| group.name().matches(name))
            .ok_or_else(|| error!(NotFound, "no such group").at(name))
    }

    /// Finds the parameter `group:name`, and gives its index and its record. Some files have two
    /// groups with the same name; both are searched.
    ///
    /// # Errors
    /// No group of that name has such a parameter.
    pub fn find_parameter(&self, group: &str, name: &str) -> Result<(usize, &ParameterRecord<'a>)> {
        let mut candidates = Vec::new();
        for (_, owner) in self.groups() {
            let Some(group_match) = owner.name().matches(group) else { continue };
            for (index, parameter) in self.parameters_of(owner.id()) {
                if let Some(name_match) = parameter.name().matches(name) {
                    let rank = (name_match, group_match, index);
                    candidates.push((rank, (index, parameter)));
                }
            }
        }
        match candidates.into_iter().min_by_key(|(rank, _)| *rank) {
            Some((_, found)) => Ok(found),
            None => Err(error!(NotFound, "no such parameter").at(format_args!("{group}:{name}"))),
        }
    }

    /// The parameters of the group `id`, in file order, each with its index.
    pub fn parameters_of(
        &self,
        id: GroupId,
    ) -> impl Iterator<Item = (usize, &ParameterRecord<'a>)> {
        self.entries.iter().enumerate().filter_map(move |(index, entry)| match entry.record()? {
            Record::Parameter(parameter) if parameter.id() == id => Some((index, parameter)),
            _ => None,
        })
    }

    /// The IDs that a new group can take, the lowest first. An ID counts as used even if only a
    /// parameter has it, because that parameter would become a member of the new group.
    pub fn unused_ids(&self) -> impl Iterator<Item = GroupId> {
        let all = (1..=GroupId::MAX).map(GroupId);
        all.filter(|&id| self.records().all(|record| record.id() != id))
    }

    /// Names a record in an error: `GROUP`, `GROUP:NAME`, or `#ID:NAME` if the group has no record.
    pub(crate) fn key_of(&self, record: &Record<'_>) -> String {
        let name = record.name();
        if let Record::Group(_) = record {
            return name.to_string();
        }
        match self.groups().find(|(_, group)| group.id() == record.id()) {
            Some((_, group)) => format!("{}:{name}", group.name()),
            None => format!("#{}:{name}", record.id().get()),
        }
    }

    fn groups(&self) -> impl Iterator<Item = (usize, &GroupRecord<'a>)> {
        self.entries.iter().enumerate().filter_map(|(index, entry)| match entry.record()? {
            Record::Group(group) => Some((index, group)),
            Record::Parameter(_) => None,
        })
    }
}

//! The `.forces` file of Motion Analysis Cortex. After lines of `KEY=value`, each row has the
//! sample's number and seven columns for each force plate.

use super::{find, row_at, value_of};
use crate::Result;
use crate::data::ChannelInfo;
use crate::import::header::{Header, Options, rate_in};
use crate::import::lines::Line;

pub(super) fn read(lines: &[Line<'_>], _: Options<'_>) -> Result<Option<Header>> {
    let Some(headings_index) = find(lines, "[Force Data]").and(find(lines, "#Sample")) else {
        return Ok(None);
    };
    let mut header = Header::new(lines, headings_index, row_at(lines, headings_index + 1)?);
    header.stated_rate = value_of(lines, "SampleRate").and_then(|rate| rate_in(&rate));
    header.stated_rows = value_of(lines, "NumberOfSamples").and_then(|rows| rows.parse().ok());
    let names = header.cells(&lines[headings_index])?;
    for (column, name) in names.iter().enumerate().skip(1) {
        header.columns.add_channel(column, ChannelInfo::new(name));
    }
    header.columns.frame = Some(0);
    header.columns.names = names;
    Ok(Some(header))
}

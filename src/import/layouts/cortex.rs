//! Cortex's `.forces`: `KEY=value` lines, and then the sample's number and seven columns a plate.

use super::{find, row_at, value_of};
use crate::Result;
use crate::data::ChannelInfo;
use crate::import::header::{Given, Header, rate_in};
use crate::import::lines::Line;

pub(super) fn read(lines: &[Line<'_>], _: Given<'_>) -> Result<Option<Header>> {
    let Some(named) = find(lines, "[Force Data]").and(find(lines, "#Sample")) else {
        return Ok(None);
    };
    let mut header = Header::new(lines, named, row_at(lines, named + 1)?);
    header.stated_rate = value_of(lines, "SampleRate").and_then(|rate| rate_in(&rate));
    header.stated_rows = value_of(lines, "NumberOfSamples").and_then(|rows| rows.parse().ok());
    let names = header.cells(&lines[named])?;
    for (column, name) in names.iter().enumerate().skip(1) {
        header.columns.add_channel(column, ChannelInfo::new(name));
    }
    header.columns.frame = Some(0);
    header.columns.names = names;
    Ok(Some(header))
}

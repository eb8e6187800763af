//! Xsens MT Manager: a plain table under `//` lines, of which one may have the rate.

use super::plain;
use crate::import::columns::Frame;
use crate::import::header::{Given, Header, rate_in};
use crate::import::lines::Line;
use crate::{Result, text};

pub(super) fn read(lines: &[Line<'_>], given: Given<'_>) -> Result<Option<Header>> {
    let comments = lines.iter().take_while(|line| line.starts_with("//"));
    if comments.clone().next().is_none() {
        return Ok(None);
    }
    let Some(mut header) = plain::read(lines, given)? else { return Ok(None) };
    header.stated_rate = comments.clone().find_map(rate_of);
    let columns = &mut header.columns;
    let counter =
        columns.names.iter().position(|name| name == "PacketCounter" || name == "Counter");
    if columns.time.is_none() && columns.frame.is_none() {
        columns.frame = counter.map(|column| Frame { column, counts_packets: true });
    }
    Ok(Some(header))
}

/// From `// Update Rate: 100.0Hz`.
fn rate_of(line: &Line<'_>) -> Option<f64> {
    let comment = text::decode(line.bytes).to_lowercase();
    let (_, rest) = comment.split_once("update rate:").or(comment.split_once("sample rate:"))?;
    rate_in(rest.split_once("hz")?.0)
}

//! The export of Xsens MT Manager: a plain table under lines that start with `//`. One of those
//! lines may state the rate.

use super::plain;
use crate::import::counters::CounterKind;
use crate::import::header::{Header, Options, rate_in};
use crate::import::lines::Line;
use crate::{Result, text};

pub(super) fn read(lines: &[Line<'_>], options: Options<'_>) -> Result<Option<Header>> {
    let comments = lines.iter().take_while(|line| line.starts_with("//"));
    if comments.clone().next().is_none() {
        return Ok(None);
    }
    let Some(mut header) = plain::read(lines, options)? else { return Ok(None) };
    header.stated_rate = comments.clone().find_map(rate_of).or(header.stated_rate);
    // Older versions call the count of packets just `Counter`.
    if let Some(counter) = &mut header.columns.packets
        && header.columns.names[counter.column] == "Counter"
    {
        counter.kind = CounterKind::Packets;
    }
    Ok(Some(header))
}

/// Reads the rate from a line such as `// Update Rate: 100.0Hz`.
fn rate_of(line: &Line<'_>) -> Option<f64> {
    let comment = text::decode(line.bytes).to_lowercase();
    let (_, rest) = comment.split_once("update rate:").or(comment.split_once("sample rate:"))?;
    rate_in(rest.split_once("hz")?.0)
}

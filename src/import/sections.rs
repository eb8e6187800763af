//! A Vicon export is several tables in one file, called sections, each with its own rate. This
//! module decides which of them fit into one C3D file, and builds the warnings for what is left
//! out.

use std::collections::HashSet;

use super::header::Header;
use super::rows::Rows;
use crate::report::finding;
use crate::{Diagnostic, Result, text};

/// Chooses among the `Devices` sections. A C3D file has one analog rate, so only the sections at
/// the rate of the first are kept.
pub(super) struct DeviceRate {
    /// The rate of the first section that has points.
    frame_rate: Option<f64>,
    /// The rate of the first section of devices that was kept.
    analog_rate: Option<f64>,
}

impl DeviceRate {
    pub(super) fn new<'a>(mut sections: impl Iterator<Item = &'a Header>) -> Self {
        let with_points = sections.find(|header| !header.columns.triples.is_empty());
        Self { frame_rate: with_points.and_then(|header| header.stated_rate), analog_rate: None }
    }

    /// Returns a warning if this section must be left out. Call it for each section in the order of
    /// the file.
    pub(super) fn warning_if_left_out(
        &mut self,
        header: &Header,
        rows: &Rows,
    ) -> Result<Option<Diagnostic>> {
        let Some(rate) = header.stated_rate.filter(|_| header.columns.has_measured_channels())
        else {
            return Ok(None);
        };
        // A device that never delivered a sample has one blank row for each frame. Its rows would
        // be mistaken for samples at the frame rate.
        let has_subframes = self.frame_rate.is_some_and(|frame_rate| frame_rate != rate);
        let reason = if has_subframes && has_one_blank_row_a_frame(rows)? {
            "it has no samples".into()
        } else if *self.analog_rate.get_or_insert(rate) != rate {
            let kept = self.analog_rate.unwrap_or(rate);
            format!("a C3D file has one analog rate, and the devices above it have {kept} Hz")
        } else {
            return Ok(None);
        };
        let labels = header.columns.channels.iter().map(|channel| channel.info.label());
        let warning = finding!(
            TableAssumed,
            "this section of devices at {rate} Hz is left out, since {reason}. Its channels are {}",
            text::listed(labels)
        );
        Ok(Some(warning.at(format!("line {}", header.first_line))))
    }
}

fn has_one_blank_row_a_frame(rows: &Rows) -> Result<bool> {
    for row in 0..rows.count {
        if !rows.is_blank(row)? {
            return Ok(false);
        }
    }
    let (first, last) = rows.ends()?;
    Ok(rows.count as f64 == last.frame - first.frame + 1.0)
}

/// One warning for the columns that any of the sections leave out.
pub(super) fn left_out<'a>(sections: impl Iterator<Item = &'a Header>) -> Option<Diagnostic> {
    let mut seen = HashSet::new();
    let mut names: Vec<_> =
        sections.flat_map(|header| &header.left_out).map(String::as_str).collect();
    names.retain(|name| seen.insert(*name));
    (!names.is_empty()).then(|| {
        finding!(
            TableAssumed,
            "these outputs do not have the three columns X, Y and Z, and are left out: {}",
            names.join(", ")
        )
    })
}

//! Writes OpenSim's two tab-separated formats: TRC for markers, and MOT for forces and channels.

use std::io::Write;
use std::path::Path;

use super::table::Table;
use super::text_rows::RowStyle;
use super::{Content, names};
use crate::data::Layout;
use crate::{Diagnostic, Result};

pub(super) const MOT_ROW: RowStyle = RowStyle { separator: b'\t', gap: "NaN", frame_shift: None };

pub(super) fn trc(
    table: Table<'_>,
    source: Option<&Path>,
    out: &mut impl Write,
) -> Result<Vec<Diagnostic>> {
    let markers = &table.columns.headings;
    let layout @ Layout { rate, frames, .. } = table.layout;
    let source = source
        .and_then(Path::file_name)
        .map_or_else(|| "markers".into(), |name| names::for_opensim(&name.to_string_lossy()));
    let unit = markers.first().map_or("", |marker| &marker.unit);
    // OpenSim numbers frames from 1, so a file that starts at frame 0 is shifted by one.
    let shift = 1 - layout.frame_at_zero;
    writeln!(out, "PathFileType\t4\t(X/Y/Z)\t{source}")?;
    write!(out, "DataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits\t")?;
    writeln!(out, "OrigDataRate\tOrigDataStartFrame\tOrigNumFrames")?;
    writeln!(
        out,
        "{rate}\t{rate}\t{frames}\t{}\t{unit}\t{rate}\t{}\t{frames}",
        markers.len(),
        u64::from(layout.first_frame) + u64::from(shift)
    )?;
    write!(out, "Frame#\tTime")?;
    for marker in markers {
        write!(out, "\t{}\t\t", marker.name)?;
    }
    write!(out, "\n\t")?;
    for number in 1..=markers.len() {
        write!(out, "\tX{number}\tY{number}\tZ{number}")?;
    }
    write!(out, "\n\n")?;
    RowStyle { frame_shift: Some(shift), ..MOT_ROW }.write(table, out)
}

pub(super) fn mot(
    table: Table<'_>,
    content: Content,
    in_degrees: bool,
    out: &mut impl Write,
) -> Result<Vec<Diagnostic>> {
    let headings = &table.columns.headings;
    let title = match content {
        Content::Forces => "ground_reactions".into(),
        // MOT has no field for units, so the title lists them, as `analog [N] [mV]`. The import
        // reads them back from there.
        _ if headings.iter().any(|heading| !heading.unit.is_empty()) => {
            let breaks_title = |letter: char| letter.is_control() || "=[]".contains(letter);
            let mut title = String::from("analog");
            for heading in headings {
                title += &format!(" [{}]", heading.unit.replace(breaks_title, "_"));
            }
            title
        }
        _ => "analog".into(),
    };
    let names = headings.iter().map(|heading| heading.name.as_str());
    mot_header(&title, table.row_count(), in_degrees, names, out)?;
    MOT_ROW.write(table, out)
}

pub(super) fn mot_header<'a>(
    title: &str,
    rows: usize,
    in_degrees: bool,
    names: impl ExactSizeIterator<Item = &'a str>,
    out: &mut impl Write,
) -> Result<()> {
    writeln!(out, "{title}\nversion=1\nnRows={rows}\nnColumns={}", names.len() + 1)?;
    write!(out, "inDegrees={}\nendheader\ntime", if in_degrees { "yes" } else { "no" })?;
    for name in names {
        write!(out, "\t{name}")?;
    }
    Ok(writeln!(out)?)
}

//! OpenSim's two tab-separated formats.

use std::io::Write;
use std::path::Path;

use super::digits::Style;
use super::rows::Heading;
use super::table::Table;
use super::{Content, names};
use crate::{Diagnostic, Result};

pub(super) const MOT_ROW: Style = Style { separator: b'\t', gap: "NaN", frame_shift: None };

pub(super) fn trc(
    table: Table<'_>,
    source: Option<&Path>,
    out: &mut impl Write,
) -> Result<Vec<Diagnostic>> {
    let (markers, layout) = (&table.columns.headings, table.layout);
    let source = source
        .and_then(Path::file_name)
        .map_or_else(|| "markers".into(), |name| names::for_opensim(&name.to_string_lossy()));
    let (rate, frames, unit) =
        (layout.rate, layout.frames, markers.first().map_or("", |marker| &marker.unit));
    // OpenSim numbers frames from 1.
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
    markers.iter().try_for_each(|marker| write!(out, "\t{}\t\t", marker.name))?;
    write!(out, "\n\t")?;
    (1..=markers.len()).try_for_each(|number| write!(out, "\tX{number}\tY{number}\tZ{number}"))?;
    write!(out, "\n\n")?;
    Style { frame_shift: Some(shift), ..MOT_ROW }.write(table, out)
}

pub(super) fn mot(
    table: Table<'_>,
    content: Content,
    out: &mut impl Write,
) -> Result<Vec<Diagnostic>> {
    let headings = &table.columns.headings;
    let title = match content {
        Content::Forces => "ground_reactions".into(),
        // The format has no place for units, so they stand in its free title.
        _ if headings.iter().any(|heading| !heading.unit.is_empty()) => {
            let bracketed = |heading: &Heading| {
                format!(
                    " [{}]",
                    heading
                        .unit
                        .replace(|letter: char| letter.is_control() || "=[]".contains(letter), "_")
                )
            };
            format!("analog{}", headings.iter().map(bracketed).collect::<String>())
        }
        _ => "analog".into(),
    };
    mot_header(
        &title,
        table.row_count(),
        headings.iter().map(|heading| heading.name.as_str()),
        out,
    )?;
    MOT_ROW.write(table, out)
}

pub(super) fn mot_header<'a>(
    title: &str,
    rows: usize,
    names: impl ExactSizeIterator<Item = &'a str>,
    out: &mut impl Write,
) -> Result<()> {
    writeln!(out, "{title}\nversion=1\nnRows={rows}\nnColumns={}", names.len() + 1)?;
    write!(out, "inDegrees=no\nendheader\ntime")?;
    names.into_iter().try_for_each(|name| write!(out, "\t{name}"))?;
    Ok(writeln!(out)?)
}

//! Writes CSV, for spreadsheets and data frames.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::ops::{Bound, RangeBounds};

use super::Export;
use super::table::Table;
use super::text_rows::RowStyle;
use crate::trial::Event;
use crate::{Diagnostic, Error, Result};

pub(super) fn write(table: Table<'_>, mut out: impl Write) -> Result<Vec<Diagnostic>> {
    // Only the headings can need quotes. The numbers are printed by faster code of our own.
    let mut sheet = csv::Writer::from_writer(Vec::new());
    let headings = table.columns.headings.iter().map(|heading| match heading.unit.as_str() {
        "" => escape_formula(&heading.name).into_owned(),
        unit => format!("{} ({unit})", escape_formula(&heading.name)),
    });
    sheet
        .write_record(["frame".into(), "time (s)".into()].into_iter().chain(headings))
        .map_err(from_csv_error)?;
    out.write_all(&sheet.into_inner().map_err(|error| error.into_error())?)?;
    RowStyle { separator: b',', gap: "", frame_shift: Some(0) }.write(table, &mut out)
}

pub(super) fn events(export: &Export<'_>, out: impl Write) -> Result<()> {
    let mut sheet = csv::Writer::from_writer(out);
    let events = chosen_events(export).map_err(|error| export.c3d.parameters().locate(error))?;
    sheet
        .write_record(["frame", "time (s)", "label", "context", "subject", "description"])
        .map_err(from_csv_error)?;
    for event in events {
        let numbers = [
            event.frame().map(|frame| frame.to_string()).unwrap_or_default(),
            event.time().to_string(),
        ];
        let texts = [event.label(), event.context(), event.subject(), event.description()]
            .map(|text| escape_formula(text).into_owned());
        sheet.write_record(numbers.into_iter().chain(texts)).map_err(from_csv_error)?;
    }
    Ok(sheet.flush()?)
}

fn chosen_events(export: &Export<'_>) -> Result<Vec<Event>> {
    let mut events = export.c3d.events();
    if let Some(picks) = &export.labels {
        let labels: BTreeSet<_> = events.iter().map(|event| event.label().to_owned()).collect();
        let labels: Vec<_> = labels.iter().map(String::as_str).collect();
        let chosen = picks
            .iter()
            .map(|pick| Ok(labels[pick.among("event", labels.iter().copied())?]))
            .collect::<Result<Vec<_>>>()?;
        events.retain(|event| chosen.contains(&event.label()));
    }
    if export.frames != (Bound::Unbounded, Bound::Unbounded) {
        // Frames outside the trial are an error, as in the other exports.
        export.c3d.layout().indexes_of(&export.frames)?;
        events.retain(|event| event.frame().is_some_and(|frame| export.frames.contains(&frame)));
    }
    Ok(events)
}

/// Puts an apostrophe before text such as `=A1`, which a spreadsheet would run as a formula.
fn escape_formula(cell: &str) -> Cow<'_, str> {
    if cell.starts_with(['=', '+', '-', '@', '\t', '\r', '\n']) {
        format!("'{cell}").into()
    } else {
        cell.into()
    }
}

fn from_csv_error(error: csv::Error) -> Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error.into(),
        other => io::Error::other(format!("{other:?}")).into(),
    }
}

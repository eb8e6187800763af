//! A whole trial as a MAT-file, with the variables `c3d` and `platforms` that ezc3d's MATLAB
//! function `ezc3dRead` returns.
//!
//! Read `write` first. `header`, `parameters` and `data` each make the field of `c3d` that has
//! their name, and `platforms` makes the second variable. `level5` is the file format, and knows
//! nothing of C3D.
//!
//! The `matrw` crate is not used, for two reasons. It saves only to a path, so it can write neither
//! atomically nor to standard output. And it needs every array in memory, as doubles, before it
//! writes.

mod data;
mod header;
mod level5;
mod parameters;
mod platforms;

use std::io::{self, Write};

use super::Export;
use crate::data::{Layout, zero_positions};
use crate::report::{error, finding};
use crate::{C3d, Diagnostic, Remedy, Result, Transform, text};
use level5::{Array, LARGEST_SIZE};
use platforms::Platforms;

pub(super) fn write(export: &Export<'_>, out: &mut dyn Write) -> Result<Vec<Diagnostic>> {
    let locate = |error| export.c3d.parameters().locate(error);
    if export.labels.is_some() {
        return Err(error!(
            Invalid,
            "a whole trial has all its columns, so labels cannot be chosen"
        ));
    }
    // The exported parameters must match the exported samples, so options such as the unit are
    // applied as edits of a copy. Warnings from the original's earlier edits are dropped.
    let mut c3d = export.c3d.clone();
    c3d.take_warnings();
    change_units_and_axes(&mut c3d, export)?;
    // The plates are set up before the crop, which may remove the frames of their baseline.
    let platforms = Platforms::of(&c3d, export.plates)?;
    let chosen_frames = c3d.layout().indexes_of(&export.frames).map_err(locate)?;
    if chosen_frames.len() < c3d.layout().frames {
        c3d.with_force(|c3d| c3d.crop(export.frames))?;
    }
    let mut diagnostics = c3d.take_warnings();

    let layout = header::layout_as_in_ezc3d(&c3d);
    let parameters = parameters::structure(c3d.parameters(), &layout, &mut diagnostics);
    require_size_within_limit(&layout, &parameters, &platforms).map_err(locate)?;

    let selection = if export.zeros_as_gaps { c3d.select().zeros_as_gaps() } else { c3d.select() };
    let samples = selection.read()?;
    let trial = Array::structure([
        ("header", header::structure(&c3d, &layout)),
        ("parameters", parameters),
        ("data", data::structure(&samples, &layout)),
    ]);
    diagnostics.extend(replaced_characters(&trial));
    diagnostics.extend(zero_positions(samples.points().zero_positions()));
    diagnostics.extend(platforms.diagnostics(&samples));

    let variables = vec![("c3d", trial), ("platforms", platforms.structures(&samples))];
    let total = variables.iter().map(|(name, array)| array.size(name)).sum();
    let mut out = WithProgress { out, export, frames: layout.frames, written: 0, total };
    level5::write_file(variables, &mut out)?;
    Ok(diagnostics)
}

fn change_units_and_axes(c3d: &mut C3d<'_>, export: &Export<'_>) -> Result<()> {
    if export.length_unit.is_none() && export.vertical.is_none() && export.forward.is_none() {
        return Ok(());
    }
    let mut transform = Transform::new();
    if let Some(unit) = export.length_unit {
        transform = transform.length_unit(unit);
    }
    if let Some(vertical) = export.vertical {
        transform = transform.y_up(vertical);
    }
    if let Some((vertical, forward)) = export.forward {
        transform = transform.forward(vertical, forward);
    }
    c3d.with_force(|c3d| c3d.transform(&transform))
}

/// Refuses a trial that is too large for the format, before any sample is read.
fn require_size_within_limit(
    layout: &Layout,
    parameters: &Array<'_>,
    platforms: &Platforms,
) -> Result<()> {
    /// An upper bound in bytes for `c3d.header`, the field names and the geometry of 255 plates.
    const OTHER_FIELDS_SIZE: u64 = 1 << 20;

    let room = LARGEST_SIZE.saturating_sub(parameters.size("") + OTHER_FIELDS_SIZE);
    // The limit applies to `c3d` and `platforms` separately, so the larger of them decides.
    let numbers_per_frame =
        data::numbers_per_frame(layout).max(platforms.numbers_per_frame(layout));
    let most_frames = room / (8 * numbers_per_frame.max(1));
    if layout.frames as u64 <= most_frames {
        return Ok(());
    }
    let too_large = error!(
        Limit,
        "a MAT-file holds at most 2 GB in a variable, which is {most_frames} frames of this trial, \
         but there are {}; export it in parts",
        layout.frames
    );
    Err(too_large.with_remedy(Remedy::Frames))
}

fn replaced_characters(trial: &Array<'_>) -> Option<Diagnostic> {
    let count = trial.replaced_characters();
    (count > 0).then(|| {
        finding!(
            LabelChanged,
            "a MAT-file cannot hold emoji and other characters beyond U+FFFF, so U+FFFD is written \
             for {}",
            text::counted(count, "character")
        )
    })
}

/// Reports progress while writing. The callback counts frames, but a MAT-file is written array by
/// array, so half of the bytes are reported as half of the frames.
struct WithProgress<'a> {
    out: &'a mut dyn Write,
    export: &'a Export<'a>,
    frames: usize,
    written: u64,
    total: u64,
}

impl Write for WithProgress<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.out.write(bytes)?;
        self.written = self.total.min(self.written + count as u64);
        let done = self.frames as u64 * self.written / self.total;
        (self.export.progress)(done as usize, self.frames);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

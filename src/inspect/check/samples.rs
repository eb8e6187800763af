//! Checks the sample values. These are the only checks that read the data section.

use std::collections::BTreeMap;

use crate::data::codec::{self, GAP};
use crate::data::{Layout, Samples, Storage, zero_positions};
use crate::report::finding;
use crate::trial::{
    ContactFinder, Feet, ForcePlate, implausible_size, overlapping_plates, unusable_plate,
};
use crate::{C3d, Code, Diagnostic, Result, text};

/// How a point in a float file departs from the standard encoding, if it does.
///
/// A point is stored as x, y, z and a fourth word. In the standard encoding that word is negative
/// for a gap, and otherwise holds the cameras and the residual in 15 bits.
pub(crate) fn nonstandard_form(point: [f32; 4]) -> Option<Code> {
    match (codec::fourth_word(point), point[3]) {
        (GAP, -32768.0..=-1.0) => None,
        (GAP, 32768.0..65536.0) => Some(Code::GapUnsigned),
        (GAP, _) => Some(Code::GapUnmarked),
        (_, 65536.0..) => Some(Code::ResidualUnknown),
        _ => None,
    }
}

/// Counts the points for which [`nonstandard_form`] finds a departure, by its code.
#[derive(Default)]
struct NonstandardPoints {
    frames_scanned: usize,
    tallies: BTreeMap<Code, Tally>,
}

struct Tally {
    count: u64,
    first_frame: usize,
    first_point: usize,
}

impl NonstandardPoints {
    /// Scans the next `block` of stored frames, whose numbers have been converted to Intel's
    /// format. `decoded` holds the same frames.
    fn scan(&mut self, block: &[u8], decoded: &Samples, layout: &Layout) {
        if layout.storage != Storage::Float {
            return;
        }
        let words = decoded.points().words.chunks(layout.points.max(1));
        for (frame, words) in block.chunks_exact(layout.frame_bytes()).zip(words) {
            let points = frame[..layout.point_bytes()].as_chunks().0;
            if !codec::are_standard(points, words) {
                self.count_in_frame(points);
            }
            self.frames_scanned += 1;
        }
    }

    fn count_in_frame(&mut self, points: &[[u8; 16]]) {
        for (index, point) in points.iter().enumerate() {
            if let Some(code) = nonstandard_form(codec::floats(point)) {
                let first =
                    Tally { count: 0, first_frame: self.frames_scanned, first_point: index };
                self.tallies.entry(code).or_insert(first).count += 1;
            }
        }
    }

    fn findings(self, c3d: &C3d<'_>) -> Vec<Diagnostic> {
        let layout = c3d.layout();
        let mut found = Vec::new();
        for (code, Tally { count, first_frame, first_point }) in self.tallies {
            let reading = match code {
                Code::GapUnsigned => {
                    "have a fourth word of 32768 or more, which is negative as a word; they are \
                     read as gaps"
                }
                Code::GapUnmarked => {
                    "are NaN or 9999999, or lack a standard fourth word; they are read as gaps"
                }
                _ => {
                    "have a fourth word beyond 16 bits; they are read as valid, with residual \
                     and cameras unknown"
                }
            };
            let offset = first_frame * layout.frame_bytes() + 16 * first_point;
            let place = format!(
                "frame {}, point #{first_point}",
                layout.first_frame as usize + first_frame
            );
            let finding = Diagnostic::new(code, format!("{count} point samples {reading}"));
            found.push(finding.at_byte(c3d.body().frames.start() + offset as u64).at(place));
        }
        found
    }
}

/// Only the findings about nonstandard points, for `repair`.
pub(crate) fn nonstandard_points(c3d: &C3d<'_>) -> Result<Vec<Diagnostic>> {
    let layout = c3d.layout();
    let mut nonstandard = NonstandardPoints::default();
    if layout.storage == Storage::Float {
        c3d.select()
            .without_analog()
            .for_each_block(|stored, samples| nonstandard.scan(stored, samples, &layout))?;
    }
    Ok(nonstandard.findings(c3d))
}

/// Checks the encoding of points, markers at (0, 0, 0), analog values that are not finite, and the
/// force plates. All of that shares one pass over the data.
pub(super) fn findings(c3d: &C3d<'_>) -> Result<Vec<Diagnostic>> {
    let layout = c3d.layout();
    let mut found = Vec::new();
    let mut plates = Vec::new();
    for plate in c3d.force_plates() {
        match plate {
            Ok(plate) => plates.push(plate),
            Err(error) => found.push(unusable_plate(&error)),
        }
    }
    let feet = if plates.is_empty() { Feet::default() } else { Feet::by_name(&c3d.points()) };
    let mut finder = ContactFinder::new(layout, &plates, &feet, ContactFinder::DEFAULT_THRESHOLD);
    let mut nonstandard = NonstandardPoints::default();
    let mut zeros = 0;
    let mut non_finite = vec![0; layout.channels];
    // Integers cannot be NaN, so an integer file's channels are only needed for its plates.
    let needs_analog = !plates.is_empty() || layout.storage == Storage::Float;
    let selection = if needs_analog { c3d.select() } else { c3d.select().without_analog() };
    selection.for_each_block(|stored, samples| {
        nonstandard.scan(stored, samples, &layout);
        zeros += samples.points().zero_positions();
        count_non_finite(samples.analog().values(), &mut non_finite);
        for frame in samples.frames() {
            finder.see(&frame);
        }
    })?;
    found.extend(nonstandard.findings(c3d));
    found.extend(zero_positions(zeros));
    found.extend(non_finite_finding(c3d, &non_finite));
    found.extend(implausible_size(c3d.parameters(), c3d.select())?);
    found.extend(plates.iter().flat_map(ForcePlate::diagnostics).cloned());
    found.extend(overlapping_plates(&plates, "so they may measure the same load"));
    found.extend(finder.finish().plate_faults);
    Ok(found)
}

/// Adds the number of NaN or infinite `values` of each channel to its entry in `counts`.
fn count_non_finite(values: &[f32], counts: &mut [usize]) {
    // Nearly all blocks have none, and a loop without a branch finds that out fastest.
    if values.iter().fold(true, |all, value| all & value.is_finite()) {
        return;
    }
    for sample in values.chunks_exact(counts.len().max(1)) {
        for (count, value) in counts.iter_mut().zip(sample) {
            *count += usize::from(!value.is_finite());
        }
    }
}

fn non_finite_finding(c3d: &C3d<'_>, counts: &[usize]) -> Option<Diagnostic> {
    if counts.iter().all(|&count| count == 0) {
        return None;
    }
    let samples = c3d.layout().frames * c3d.layout().analog_per_frame;
    let mut named = Vec::new();
    for (index, (channel, &count)) in c3d.channels().iter().zip(counts).enumerate() {
        match channel.label() {
            _ if count == 0 => {}
            "" => named.push(format!("#{index} ({count} of {samples})")),
            label => named.push(format!("{label} ({count} of {samples})")),
        }
    }
    let named = text::listed(named);
    Some(finding!(SamplesMissing, "channels have samples that are not a number: {named}"))
}

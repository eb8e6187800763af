//! The rules that only the samples can break.

use std::collections::BTreeMap;

use crate::data::codec::{self, GAP};
use crate::data::{Layout, Storage, zero_positions};
use crate::report::finding;
use crate::trial::{
    ContactFinder, Feet, ForcePlate, implausible_size, overlapping_plates, unusable_plate,
};
use crate::{C3d, Code, Diagnostic, Result, text};

/// How a stored float point departs from the standard forms of a position and a gap.
pub(crate) fn nonstandard_form(point: [f32; 4]) -> Option<Code> {
    match (codec::fourth_word(point), point[3]) {
        (GAP, -32768.0..=-1.0) => None,
        (GAP, 32768.0..65536.0) => Some(Code::GapUnsigned),
        (GAP, _) => Some(Code::GapUnmarked),
        (_, 65536.0..) => Some(Code::ResidualUnknown),
        _ => None,
    }
}

/// The float points that are in no standard form, by the kind of their departure.
#[derive(Default)]
struct Nonstandard {
    frames: usize,
    seen: BTreeMap<Code, Tally>,
}

struct Tally {
    count: u64,
    first_frame: usize,
    first_point: usize,
}

impl Nonstandard {
    /// Takes the next stored frames, in Intel's form.
    fn see(&mut self, block: &[u8], layout: &Layout) {
        if layout.storage != Storage::Float {
            return;
        }
        for frame in block.chunks_exact(layout.frame_bytes()) {
            let points = frame[..layout.point_bytes()].as_chunks().0;
            if !codec::are_standard(points) {
                self.see_each(points);
            }
            self.frames += 1;
        }
    }

    fn see_each(&mut self, points: &[[u8; 16]]) {
        for (index, point) in points.iter().enumerate() {
            if let Some(code) = nonstandard_form(codec::floats(point)) {
                let first = Tally { count: 0, first_frame: self.frames, first_point: index };
                self.seen.entry(code).or_insert(first).count += 1;
            }
        }
    }

    fn findings(self, c3d: &C3d<'_>) -> Vec<Diagnostic> {
        let layout = c3d.layout();
        let mut found = Vec::new();
        for (code, Tally { count, first_frame, first_point }) in self.seen {
            let reading = match code {
                Code::GapUnsigned => {
                    "have a fourth word of 32768 or more, which is negative as a word; they are read \
                 as gaps"
                }
                Code::GapUnmarked => {
                    "are NaN or 9999999, or lack a standard fourth word; they are read as gaps"
                }
                _ => {
                    "have a fourth word beyond 16 bits; they are read as valid, with residual and \
                 cameras unknown"
                }
            };
            let within = first_frame * layout.frame_bytes() + 16 * first_point;
            let place = format!(
                "frame {}, point #{first_point}",
                layout.first_frame as usize + first_frame
            );
            let finding = Diagnostic::new(code, format!("{count} point samples {reading}"));
            found.push(finding.at_byte(c3d.body().frames.start() + within as u64).at(place));
        }
        found
    }
}

pub(crate) fn nonstandard_points(c3d: &C3d<'_>) -> Result<Vec<Diagnostic>> {
    let layout = c3d.layout();
    let mut nonstandard = Nonstandard::default();
    if layout.storage == Storage::Float {
        c3d.select()
            .without_points()
            .without_analog()
            .for_each_block(|stored, _| nonstandard.see(stored, &layout))?;
    }
    Ok(nonstandard.findings(c3d))
}

/// Of the points' form, of markers at the origin, of the channels and of the force plates, from one
/// reading.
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
    let mut nonstandard = Nonstandard::default();
    let mut zeros = 0;
    let mut not_numbers = vec![0; layout.channels];
    // An integer is always a number.
    let needs_analog = !plates.is_empty() || layout.storage == Storage::Float;
    let selection = if needs_analog { c3d.select() } else { c3d.select().without_analog() };
    selection.for_each_block(|stored, samples| {
        nonstandard.see(stored, &layout);
        zeros += samples.points().zero_positions();
        count_not_numbers(samples.analog().values(), &mut not_numbers);
        for frame in samples.frames() {
            finder.see(&frame);
        }
    })?;
    found.extend(nonstandard.findings(c3d));
    found.extend(zero_positions(zeros));
    found.extend(channels_without_numbers(c3d, &not_numbers));
    found.extend(implausible_size(c3d.parameters(), c3d.select())?);
    found.extend(plates.iter().flat_map(ForcePlate::diagnostics).cloned());
    found.extend(overlapping_plates(&plates, "so they may measure the same load"));
    found.extend(finder.finish().plate_faults);
    Ok(found)
}

/// Adds to the count of each channel its `values` that are NaN or infinite.
fn count_not_numbers(values: &[f32], counts: &mut [usize]) {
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

fn channels_without_numbers(c3d: &C3d<'_>, counts: &[usize]) -> Option<Diagnostic> {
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

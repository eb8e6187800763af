//! The rules that only the samples can break.

use std::collections::BTreeMap;

use crate::data::codec::{self, GAP};
use crate::data::{Storage, zero_positions};
use crate::trial::{LoadCheck, implausible_size, unusable_plate};
use crate::{C3d, Code, Diagnostic, Result};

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

pub(crate) fn nonstandard_points(c3d: &C3d<'_>) -> Result<Vec<Diagnostic>> {
    let layout = c3d.layout();
    if layout.storage != Storage::Float || layout.points == 0 {
        return Ok(Vec::new());
    }
    let mut seen = BTreeMap::new();
    c3d.body().frames.for_each_block(layout.frame_bytes(), |first, block| {
        codec::to_intel(layout.processor, layout.storage, block);
        for (frame, bytes) in (first..).zip(block.chunks_exact(layout.frame_bytes())) {
            for (point, bytes) in bytes[..layout.point_bytes()].as_chunks().0.iter().enumerate() {
                if let Some(code) = nonstandard_form(codec::floats(bytes)) {
                    seen.entry(code).or_insert((0u64, frame, point)).0 += 1;
                }
            }
        }
        Ok(())
    })?;
    let describe = |(code, (count, frame, point)): (Code, (u64, usize, usize))| {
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
        let offset = c3d.body().frames.start() + (frame * layout.frame_bytes() + 16 * point) as u64;
        let place = format!("frame {}, point #{point}", layout.first_frame as usize + frame);
        Diagnostic::new(code, format!("{count} point samples {reading}")).at_byte(offset).at(place)
    };
    Ok(seen.into_iter().map(describe).collect())
}

/// The findings about markers at the origin and about the force plates.
pub(super) fn physical_findings(c3d: &C3d<'_>) -> Result<Vec<Diagnostic>> {
    let mut found = Vec::new();
    let mut plates = Vec::new();
    for plate in c3d.force_plates() {
        match plate {
            Ok(plate) => plates.push((plate, LoadCheck::default())),
            Err(error) => found.push(unusable_plate(&error)),
        }
    }
    let all = c3d.select().without_rotations();
    let mut stream = if plates.is_empty() { all.without_analog() } else { all }.stream()?;
    let channels = stream.layout().channels.max(1);
    let mut zeros = 0;
    while let Some(block) = stream.next_block()? {
        zeros += block.points().zero_positions();
        for (plate, check) in &mut plates {
            for frame in block.frames() {
                for sample in frame.analog().chunks_exact(channels) {
                    check.see(plate, &plate.reaction(sample), frame.positions())
                }
            }
        }
    }
    found.extend(zero_positions(zeros));
    found.extend(implausible_size(c3d.parameters(), c3d.select())?);
    for (plate, check) in plates {
        found.extend(plate.diagnostics().iter().cloned().chain(check.verdict(&plate)));
    }
    Ok(found)
}

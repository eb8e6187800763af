//! Reports each field of the header or the parameters that differs from the resolved layout.

use super::stated::{self, SATURATED};
use super::{Layout, Placement};
use crate::grammar::Header;
use crate::parameters::{Parameters, keys};
use crate::report::finding;
use crate::{Code, Diagnostic};

/// Compares every field with `placement`. `header_at` is the header's byte offset in the file.
pub(crate) fn disagreements(
    header: &Header,
    header_at: u64,
    parameters: &Parameters,
    placement: &Placement,
) -> Vec<Diagnostic> {
    let Placement { ref layout, declared_frames, data_block, .. } = *placement;
    let mut compare = Comparison { header_at, parameters, found: Vec::new() };
    compare.word(Code::PointCount, 2, "points", header.points().into(), layout.points as f64);
    compare.parameter(Code::PointCount, keys::POINT_USED, layout.points as f64);

    let stated = header.analog_values().into();
    let resolved = layout.analog_values().min(65535) as f64;
    compare.word(Code::AnalogCount, 3, "analog values a frame", stated, resolved);
    compare.parameter(Code::AnalogCount, keys::ANALOG_USED, layout.channels as f64);
    if layout.channels > 0 {
        let stated = header.analog_per_frame().into();
        let resolved = layout.analog_per_frame as f64;
        compare.word(Code::AnalogCount, 10, "samples of each channel a frame", stated, resolved);
        compare.parameter(Code::AnalogRate, keys::ANALOG_RATE, layout.analog_rate().into());
    }

    compare.frames(header, layout, declared_frames);
    let stated = header.data_block().into();
    compare.word(Code::DataStart, 9, "as the data's block", stated, data_block.into());
    compare.parameter(Code::DataStart, keys::POINT_DATA_START, data_block.into());
    compare.word(Code::Scale, 7, "as the scale", header.scale(), layout.signed_scale().into());
    compare.parameter(Code::Scale, keys::POINT_SCALE, layout.signed_scale().into());
    compare.word(Code::PointRate, 11, "frames a second", header.rate(), layout.rate.into());
    compare.parameter(Code::PointRate, keys::POINT_RATE, layout.rate.into());

    compare.found.extend(rotation_disagreements(parameters, placement));
    compare.found
}

struct Comparison<'a> {
    header_at: u64,
    parameters: &'a Parameters,
    found: Vec<Diagnostic>,
}

/// Counts must be equal. Rates and scales may differ by 0.01%, because writers round them.
fn agrees(code: Code, stated: f64, resolved: f64) -> bool {
    let tolerance =
        if matches!(code, Code::Scale | Code::PointRate | Code::AnalogRate) { 1e-4 } else { 0.0 };
    (stated - resolved).abs() <= tolerance * resolved.abs()
}

impl Comparison<'_> {
    /// Compares a field of the header. The format numbers the header's 16-bit words from 1.
    fn word(&mut self, code: Code, word: u64, what: &str, stated: f32, resolved: f64) {
        if !agrees(code, stated.into(), resolved) {
            let message =
                format!("header word {word} says {stated} {what}; {} is used", resolved as f32);
            self.found
                .push(Diagnostic::new(code, message).at_byte(self.header_at + 2 * (word - 1)));
        }
    }

    fn parameter(&mut self, code: Code, key: &str, resolved: f64) {
        if let Some(stated) =
            self.parameters.number(key).filter(|&stated| !agrees(code, stated, resolved))
        {
            let message = format!("says {}; {} is used", stated as f32, resolved as f32);
            self.found.push(Diagnostic::new(code, message).at(key));
        }
    }

    /// Compares every field that holds the frame count or a frame number.
    fn frames(&mut self, header: &Header, layout: &Layout, frames: u32) {
        let first = layout.first_frame;
        let last = (u64::from(first) + u64::from(frames)).saturating_sub(1);
        let resolved = last.min(SATURATED.into()) as f64;
        self.word(Code::FrameCount, 5, "as the last frame", header.last_frame().into(), resolved);
        // POINT:FRAMES may stop at 65535, or be a float, which rounds a very large count.
        let as_float = f64::from(frames as f32);
        if self.parameters.number(keys::POINT_FRAMES) != Some(frames.min(SATURATED).into()) {
            self.parameter(Code::FrameCount, keys::POINT_FRAMES, as_float);
        }
        self.parameter(Code::FrameCount, keys::POINT_LONG_FRAMES, as_float);
        if let Some(offset) =
            stated::trial_offset(self.parameters, layout).filter(|&offset| offset != 0)
        {
            let own = i64::from(first) + offset;
            let finding = finding!(
                TrialNumbers,
                "numbers the frames from {own}; the header's {first} is used"
            );
            return self.found.push(finding.at(keys::TRIAL_ACTUAL_START_FIELD));
        }
        for (key, resolved) in
            [(keys::TRIAL_ACTUAL_START_FIELD, first.into()), (keys::TRIAL_ACTUAL_END_FIELD, last)]
        {
            if let Some(stated) = stated::trial_field(self.parameters, key)
                .filter(|&stated| u64::from(stated) != resolved)
            {
                self.found
                    .push(finding!(FrameCount, "says frame {stated}; {resolved} is used").at(key));
            }
        }
    }
}

fn rotation_disagreements(parameters: &Parameters, placement: &Placement) -> Vec<Diagnostic> {
    let layout = &placement.layout;
    let mut found = Vec::new();
    if let Some(used) =
        parameters.number(keys::ROTATION_USED).filter(|&used| used != layout.rotations as f64)
    {
        let finding = finding!(
            RotationLayout,
            "says {used}, but DATA_START and RATIO lead to no rotations; none are read"
        );
        found.push(finding.at(keys::ROTATION_USED));
    }
    let stated_block = stated::nonzero_count(parameters, keys::ROTATION_DATA_START);
    if let Some(block) = placement
        .rotation_block
        .filter(|block| stated_block.is_none_or(|stated| stated & SATURATED != block & SATURATED))
    {
        let finding = finding!(
            RotationLayout,
            "does not lead to the rotations; they are read from block {block}, after the frames"
        );
        found.push(finding.at(keys::ROTATION_DATA_START));
    }
    found
}

//! Reads the single fields of the header and the parameters that describe the layout. `None` means
//! that a field is missing, was left at 0, or has an impossible value.

use super::{Layout, Storage};
use crate::grammar::Header;
use crate::parameters::{Items, Parameters, keys};

/// The largest number that a 16-bit field holds. As a frame count it means "65535 or more".
pub(crate) const SATURATED: u32 = u16::MAX as u32;

/// The count in the parameter `key`, if it fits 16 bits.
pub(crate) fn small_count(parameters: &Parameters, key: &str) -> Option<usize> {
    parameters.count(key).filter(|&count| count <= SATURATED).map(|count| count as usize)
}

/// The number of points, channels or segments, for parameters that are used without their file. If
/// the USED parameter is missing or impossible, this is the true count of the trial that they came
/// from.
pub(crate) fn column_count(parameters: &Parameters, items: Items) -> usize {
    let of_trial = || parameters.trial().map(|trial| trial.count(items));
    small_count(parameters, items.count_key()).or_else(of_trial).unwrap_or(0)
}

pub(crate) fn nonzero_count(parameters: &Parameters, key: &str) -> Option<u32> {
    parameters.count(key).filter(|&count| count > 0)
}

/// The number of frames from the header's first frame to its last.
pub(crate) fn header_frames(header: &Header) -> Option<u32> {
    let first = u32::from(header.first_frame());
    let last = u32::from(header.last_frame());
    (last + 1).checked_sub(first).filter(|&count| count > 0)
}

/// The frame number in TRIAL:ACTUAL_START_FIELD or ACTUAL_END_FIELD. Each holds a 32-bit number as
/// two 16-bit words, the low word first.
pub(crate) fn trial_field(parameters: &Parameters, key: &str) -> Option<u32> {
    let mut words = parameters.find(key)?.own_numbers();
    num_traits::cast(words.next()? + words.next().unwrap_or(0.0) * 65536.0)
}

/// The number of frames from the TRIAL group's first frame to its last.
pub(crate) fn trial_frames(parameters: &Parameters) -> Option<u32> {
    let first = trial_field(parameters, keys::TRIAL_ACTUAL_START_FIELD)?;
    let last = trial_field(parameters, keys::TRIAL_ACTUAL_END_FIELD).filter(|&last| last > 0)?;
    last.checked_sub(first)?.checked_add(1)
}

/// The number of the first frame, for a file that has `frames` frames.
///
/// The header's 16-bit field is used, unless it was too small for the trial. Then the TRIAL group
/// has the true number.
pub(crate) fn first_frame(header: &Header, parameters: &Parameters, frames: usize) -> u32 {
    let in_header = u32::from(header.first_frame());
    let Some(in_trial) = trial_field(parameters, keys::TRIAL_ACTUAL_START_FIELD) else {
        return in_header;
    };
    let is_true_count = |count: Option<u32>| count.is_some_and(|count| count as usize == frames);
    // A writer either stops the header's field at 65535, or stores the number's low 16 bits.
    let first_overflowed =
        in_trial > SATURATED && (in_header == SATURATED || in_header == in_trial & SATURATED);
    let last_overflowed = u32::from(header.last_frame()) == SATURATED
        && (frames >= SATURATED as usize || !is_true_count(header_frames(header)));
    if first_overflowed || last_overflowed && is_true_count(trial_frames(parameters)) {
        in_trial
    } else {
        in_header
    }
}

/// The TRIAL group's first frame minus the layout's. For example, this is 100 if the header has
/// frames 1 to 50 and TRIAL has 101 to 150. `None` if TRIAL has a different number of frames.
pub(crate) fn trial_offset(parameters: &Parameters, layout: &Layout) -> Option<i64> {
    let first = trial_field(parameters, keys::TRIAL_ACTUAL_START_FIELD)?;
    let counts_alike = trial_frames(parameters)? as usize == layout.frames;
    counts_alike.then(|| i64::from(first) - i64::from(layout.first_frame))
}

fn usable_rate(rate: f32) -> Option<f32> {
    (rate.is_normal() && rate > 0.0).then_some(rate)
}

pub(crate) fn rate_parameter(parameters: &Parameters, key: &str) -> Option<f32> {
    usable_rate(parameters.number(key)? as f32)
}

/// POINT:RATE, or the header's rate if that parameter is unusable.
pub(crate) fn frame_rate(header: &Header, parameters: &Parameters) -> Option<f32> {
    rate_parameter(parameters, keys::POINT_RATE).or(usable_rate(header.rate()))
}

/// The rate in the parameter `key` divided by the frame rate, if that is within 0.1% of a whole
/// number.
pub(crate) fn whole_ratio(header: &Header, parameters: &Parameters, key: &str) -> Option<usize> {
    let ratio = rate_parameter(parameters, key)? / frame_rate(header, parameters)?;
    let whole = ratio.round();
    ((1.0..=65535.0).contains(&whole) && (ratio / whole - 1.0).abs() < 1e-3)
        .then_some(whole as usize)
}

/// The usable scales, with their signs: first the header's, then POINT:SCALE.
pub(crate) fn scales(
    header: &Header,
    parameters: &Parameters,
) -> impl Iterator<Item = f32> + use<> {
    let stated =
        [Some(header.scale()), parameters.number(keys::POINT_SCALE).map(|scale| scale as f32)];
    stated.into_iter().flatten().filter(|scale| scale.is_normal())
}

/// The format marks a float file by a negative scale.
pub(crate) fn storage_of(scale: f32) -> Storage {
    if scale < 0.0 { Storage::Float } else { Storage::Integer }
}

/// Whether there is a usable scale, and the sign of every usable scale means `storage`.
pub(crate) fn agree_on_storage(header: &Header, parameters: &Parameters, storage: Storage) -> bool {
    let mut stated = scales(header, parameters).map(storage_of);
    stated.next() == Some(storage) && stated.all(|other| other == storage)
}

impl Layout {
    /// This layout with the rate and the scale that the header and the parameters have now. Unlike
    /// the counts, these two can be changed by editing a parameter, so they are read afresh.
    pub(crate) fn with_rate_and_scale(self, header: &Header, parameters: &Parameters) -> Self {
        let from_analog = || {
            usable_rate(
                rate_parameter(parameters, keys::ANALOG_RATE)? / self.analog_per_frame as f32,
            )
        };
        let scale = scales(header, parameters).find(|&scale| storage_of(scale) == self.storage);
        let rate = frame_rate(header, parameters).or_else(from_analog).unwrap_or(1.0);
        Self { rate, scale: scale.map_or(1.0, f32::abs), ..self }
    }
}

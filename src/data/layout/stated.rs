//! What the header and the parameters each say about the layout. `None` means that a field is
//! missing, not filled in, or beyond belief.

use super::{Layout, Storage};
use crate::grammar::Header;
use crate::parameters::{Items, Parameters, keys};

/// The largest count that a word holds; in a frame count it means "this many or more".
pub(crate) const SATURATED: u32 = u16::MAX as u32;

pub(crate) fn small_count(parameters: &Parameters, key: &str) -> Option<usize> {
    parameters.count(key).filter(|&count| count <= SATURATED).map(|count| count as usize)
}

/// The points, channels or segments that parameters apart from their file describe.
pub(crate) fn column_count(parameters: &Parameters, items: Items) -> usize {
    let of_trial = || parameters.trial().map(|trial| trial.count(items));
    small_count(parameters, items.count_key()).or_else(of_trial).unwrap_or(0)
}

pub(crate) fn nonzero_count(parameters: &Parameters, key: &str) -> Option<u32> {
    parameters.count(key).filter(|&count| count > 0)
}

pub(crate) fn header_frames(header: &Header) -> Option<u32> {
    let first = u32::from(header.first_frame());
    let last = u32::from(header.last_frame());
    (last + 1).checked_sub(first).filter(|&count| count > 0)
}

/// A TRIAL field: two words, the low one first.
pub(crate) fn trial_field(parameters: &Parameters, key: &str) -> Option<u32> {
    let mut words = parameters.find(key)?.own_numbers();
    num_traits::cast(words.next()? + words.next().unwrap_or(0.0) * 65536.0)
}

pub(crate) fn trial_frames(parameters: &Parameters) -> Option<u32> {
    let first = trial_field(parameters, keys::TRIAL_ACTUAL_START_FIELD)?;
    let last = trial_field(parameters, keys::TRIAL_ACTUAL_END_FIELD).filter(|&last| last > 0)?;
    last.checked_sub(first)?.checked_add(1)
}

/// The header's word, unless TRIAL has a number that the word could not hold, or the header is
/// saturated and TRIAL spans the `frames` present.
pub(crate) fn first_frame(header: &Header, parameters: &Parameters, frames: usize) -> u32 {
    let word = u32::from(header.first_frame());
    let overflowed =
        |first: u32| first > SATURATED && (word == SATURATED || word == first & SATURATED);
    let spans_the_frames = |count: Option<u32>| count.is_some_and(|count| count as usize == frames);
    let is_saturated = u32::from(header.last_frame()) == SATURATED
        && (frames >= SATURATED as usize || !spans_the_frames(header_frames(header)));
    let trial_decides = |&first: &u32| {
        overflowed(first) || is_saturated && spans_the_frames(trial_frames(parameters))
    };
    trial_field(parameters, keys::TRIAL_ACTUAL_START_FIELD).filter(trial_decides).unwrap_or(word)
}

/// How far TRIAL's numbers are from those of the layout, if it counts the same frames.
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

pub(crate) fn frame_rate(header: &Header, parameters: &Parameters) -> Option<f32> {
    rate_parameter(parameters, keys::POINT_RATE).or(usable_rate(header.rate()))
}

/// The rate `key` over the frame rate, if that is a whole number.
pub(crate) fn whole_ratio(header: &Header, parameters: &Parameters, key: &str) -> Option<usize> {
    let ratio = rate_parameter(parameters, key)? / frame_rate(header, parameters)?;
    let whole = ratio.round();
    ((1.0..=65535.0).contains(&whole) && (ratio / whole - 1.0).abs() < 1e-3)
        .then_some(whole as usize)
}

/// The header's scale, then the parameter's.
pub(crate) fn scales(
    header: &Header,
    parameters: &Parameters,
) -> impl Iterator<Item = f32> + use<> {
    let stated =
        [Some(header.scale()), parameters.number(keys::POINT_SCALE).map(|scale| scale as f32)];
    stated.into_iter().flatten().filter(|scale| scale.is_normal())
}

pub(crate) fn storage_of(scale: f32) -> Storage {
    if scale < 0.0 { Storage::Float } else { Storage::Integer }
}

pub(crate) fn agree_on_storage(header: &Header, parameters: &Parameters, storage: Storage) -> bool {
    let mut stated = scales(header, parameters).map(storage_of);
    stated.next() == Some(storage) && stated.all(|other| other == storage)
}

impl Layout {
    /// Takes the rate and the scale, which edits can change, from where they are stored.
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

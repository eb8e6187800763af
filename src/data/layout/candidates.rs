//! The values that the header and the parameters suggest for each part of the layout, the most
//! trusted first.

use super::stated::{self, SATURATED, nonzero_count, small_count};
use super::{Layout, Storage};
use crate::grammar::Header;
use crate::parameters::{Parameters, keys};

#[derive(Clone, Copy)]
pub(super) struct Candidate<T> {
    pub(super) value: T,
    /// Whether the value was worked out from other fields, instead of read from the field that is
    /// meant for it.
    pub(super) inferred: bool,
}

/// Distinct candidates, in the order in which they were added.
struct Candidates<T>(Vec<Candidate<T>>);

impl<T: PartialEq> Candidates<T> {
    fn add_stated(&mut self, value: Option<T>) {
        self.add(value, false);
    }

    fn add_inferred(&mut self, value: Option<T>) {
        self.add(value, true);
    }

    /// Adds values that count as stated if there is no candidate yet, and otherwise as inferred.
    fn add_fallbacks(&mut self, values: [Option<T>; 2]) {
        let inferred = !self.0.is_empty();
        for value in values {
            self.add(value, inferred);
        }
    }

    fn add(&mut self, value: Option<T>, inferred: bool) {
        if let Some(value) = value
            && self.0.iter().all(|other| other.value != value)
        {
            self.0.push(Candidate { value, inferred });
        }
    }
}

/// Every combination of a storage, a point count and an analog shape. These layouts have no frames
/// or rotations yet.
pub(super) fn shapes(header: &Header, parameters: &Parameters) -> Vec<Candidate<Layout>> {
    let mut storages = Candidates(Vec::new());
    let mut counts = Candidates(Vec::new());
    for scale in stated::scales(header, parameters) {
        storages.add_stated(Some(stated::storage_of(scale)));
    }
    if storages.0.is_empty() {
        storages.add_fallbacks([Some(Storage::Integer), Some(Storage::Float)]);
    }
    counts.add_stated(small_count(parameters, keys::POINT_USED));
    counts.add_stated(Some(header.points().into()));

    let processor = parameters.processor();
    let analog = analog_shapes(header, parameters);
    let mut shapes = Vec::new();
    for &Candidate { value: storage, .. } in &storages.0 {
        for &Candidate { value: points, .. } in &counts.0 {
            for &Candidate { value: (channels, analog_per_frame), inferred } in &analog {
                let value = Layout {
                    processor,
                    storage,
                    points,
                    channels,
                    analog_per_frame,
                    ..Layout::default()
                };
                shapes.push(Candidate { value, inferred });
            }
        }
    }
    shapes
}

/// The candidates for the pair (channels, samples of each channel in a frame).
///
/// Four fields bear on it. Header word 3 should be the product of the two, header word 10 the
/// samples, ANALOG:USED the channels, and ANALOG:RATE divided by POINT:RATE the samples again.
fn analog_shapes(header: &Header, parameters: &Parameters) -> Vec<Candidate<(usize, usize)>> {
    let header_values = usize::from(header.analog_values());
    let header_samples = usize::from(header.analog_per_frame());
    let used = small_count(parameters, keys::ANALOG_USED);
    let ratio = stated::whole_ratio(header, parameters, keys::ANALOG_RATE);
    let divide =
        |by: usize| (by > 0 && header_values.is_multiple_of(by)).then(|| header_values / by);
    let pair = |channels: Option<usize>, samples: Option<usize>| match (channels?, samples) {
        (0, _) => Some((0, 0)),
        (channels, samples) => Some((channels, samples.filter(|&samples| samples > 0)?)),
    };
    // If both header words agree with ANALOG:USED, then a different ratio of the rates is the field
    // that is wrong.
    let three_agree =
        header_samples > 0 && used.is_some_and(|used| used * header_samples == header_values);

    let mut shapes = Candidates(Vec::new());
    shapes.add_stated(pair(used, ratio).filter(|_| !three_agree));
    shapes.add_stated(pair(used, Some(header_samples)));
    shapes.add_stated(pair(divide(header_samples.max(1)), Some(header_samples.max(1))));
    shapes.add_inferred(pair(used, ratio));
    shapes.add_inferred(pair(used, used.and_then(divide)));
    shapes.add_inferred(pair(ratio.and_then(divide), ratio));
    shapes.add_inferred(pair(Some(header_values), Some(1)));
    shapes.0
}

/// The candidates for the number of frames. POINT:FRAMES and the header hold only 16 bits, so a
/// long trial has its count in the TRIAL group or in POINT:LONG_FRAMES.
pub(super) fn frame_counts(header: &Header, parameters: &Parameters) -> Vec<Candidate<u32>> {
    let from_point = nonzero_count(parameters, keys::POINT_FRAMES);
    let from_header = stated::header_frames(header);
    let long_counts =
        [stated::trial_frames(parameters), nonzero_count(parameters, keys::POINT_LONG_FRAMES)];
    // In a long trial, some writers store 65535 in the 16-bit fields and others store the count's
    // low 16 bits. A long count that matches those bits is the best candidate of all.
    let is_wrapped = |&count: &u32| {
        let in_header =
            u32::from(header.last_frame().wrapping_sub(header.first_frame()).wrapping_add(1));
        count > SATURATED && [from_point, Some(in_header)].contains(&Some(count & SATURATED))
    };

    let mut counts = Candidates(Vec::new());
    for count in long_counts {
        counts.add_stated(count.filter(is_wrapped));
    }
    counts.add_stated(from_point.filter(|&count| count != SATURATED));
    counts.add_stated(from_header.filter(|_| u32::from(header.last_frame()) != SATURATED));
    counts.add_fallbacks(long_counts);
    counts.add_fallbacks([from_point, from_header]);
    if counts.0.is_empty() {
        counts.add_stated(Some(0));
    }
    counts.0
}

/// What the ROTATION group declares.
#[derive(Clone, Copy)]
pub(super) struct RotationShape {
    segments: usize,
    per_frame: usize,
    /// ROTATION:DATA_START.
    pub(super) block: Option<u32>,
}

impl RotationShape {
    pub(super) fn added_to(self, layout: Layout) -> Layout {
        Layout { rotations: self.segments, rotations_per_frame: self.per_frame, ..layout }
    }
}

pub(super) fn rotation_shape(header: &Header, parameters: &Parameters) -> Option<RotationShape> {
    let segments = small_count(parameters, keys::ROTATION_USED).filter(|&used| used > 0)?;
    let ratio = small_count(parameters, keys::ROTATION_RATIO)
        .or_else(|| stated::whole_ratio(header, parameters, keys::ROTATION_RATE));
    let block = nonzero_count(parameters, keys::ROTATION_DATA_START);
    Some(RotationShape { segments, per_frame: ratio.filter(|&ratio| ratio > 0)?, block })
}

//! The values that the header and the parameters suggest for each part of the layout, the most
//! trusted first.

use super::stated::{self, SATURATED, nonzero_count, small_count};
use super::{Layout, Storage};
use crate::grammar::Header;
use crate::parameters::{Parameters, keys};

#[derive(Clone, Copy)]
pub(super) struct Candidate<T> {
    pub(super) value: T,
    /// It was worked out from other fields, and is not stated in the one meant for it.
    pub(super) inferred: bool,
}

struct Candidates<T>(Vec<Candidate<T>>);

impl<T: PartialEq> Candidates<T> {
    fn stated(&mut self, value: Option<T>) {
        self.add(value.map(|value| Candidate { value, inferred: false }));
    }

    fn inferred(&mut self, value: Option<T>) {
        self.add(value.map(|value| Candidate { value, inferred: true }));
    }

    /// Counts as stated only if there is nothing better.
    fn fallbacks(&mut self, values: [Option<T>; 2]) {
        let inferred = !self.0.is_empty();
        for value in values {
            self.add(value.map(|value| Candidate { value, inferred }));
        }
    }

    fn add(&mut self, candidate: Option<Candidate<T>>) {
        let is_new = |new: &Candidate<T>| self.0.iter().all(|other| other.value != new.value);
        self.0.extend(candidate.filter(is_new));
    }
}

/// Layouts without frames or rotations.
pub(super) fn shapes(header: &Header, parameters: &Parameters) -> Vec<Candidate<Layout>> {
    let mut storages = Candidates(Vec::new());
    let mut counts = Candidates(Vec::new());
    for scale in stated::scales(header, parameters) {
        storages.stated(Some(stated::storage_of(scale)));
    }
    if storages.0.is_empty() {
        storages.fallbacks([Some(Storage::Integer), Some(Storage::Float)]);
    }
    counts.stated(small_count(parameters, keys::POINT_USED));
    counts.stated(Some(header.points().into()));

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

/// Channels, and samples of each in a frame.
fn analog_shapes(header: &Header, parameters: &Parameters) -> Vec<Candidate<(usize, usize)>> {
    let values = usize::from(header.analog_values());
    let word_10 = usize::from(header.analog_per_frame());
    let used = small_count(parameters, keys::ANALOG_USED);
    let ratio = stated::whole_ratio(header, parameters, keys::ANALOG_RATE);
    let divide = |by: usize| (by > 0 && values.is_multiple_of(by)).then(|| values / by);
    let pair = |channels: Option<usize>, samples: Option<usize>| match (channels?, samples) {
        (0, _) => Some((0, 0)),
        (channels, samples) => Some((channels, samples.filter(|&samples| samples > 0)?)),
    };
    // Where three fields agree, it is the ratio of the rates that is wrong.
    let three_agree = word_10 > 0 && used.is_some_and(|used| used * word_10 == values);

    let mut shapes = Candidates(Vec::new());
    shapes.stated(pair(used, ratio).filter(|_| !three_agree));
    shapes.stated(pair(used, Some(word_10)));
    shapes.stated(pair(divide(word_10.max(1)), Some(word_10.max(1))));
    shapes.inferred(pair(used, ratio));
    shapes.inferred(pair(used, used.and_then(divide)));
    shapes.inferred(pair(ratio.and_then(divide), ratio));
    shapes.inferred(pair(Some(values), Some(1)));
    shapes.0
}

pub(super) fn frame_counts(header: &Header, parameters: &Parameters) -> Vec<Candidate<u32>> {
    let from_point = nonzero_count(parameters, keys::POINT_FRAMES);
    let from_header = stated::header_frames(header);
    let long =
        [stated::trial_frames(parameters), nonzero_count(parameters, keys::POINT_LONG_FRAMES)];
    // Some writers let the 16-bit fields wrap, where others saturate them.
    let is_wrapped = |&count: &u32| {
        let in_header =
            u32::from(header.last_frame().wrapping_sub(header.first_frame()).wrapping_add(1));
        count > SATURATED && [from_point, Some(in_header)].contains(&Some(count & SATURATED))
    };

    let mut counts = Candidates(Vec::new());
    for count in long {
        counts.stated(count.filter(is_wrapped));
    }
    counts.stated(from_point.filter(|&count| count != SATURATED));
    counts.stated(from_header.filter(|_| u32::from(header.last_frame()) != SATURATED));
    counts.fallbacks(long);
    counts.fallbacks([from_point, from_header]);
    if counts.0.is_empty() {
        counts.stated(Some(0));
    }
    counts.0
}

/// What the ROTATION group declares.
#[derive(Clone, Copy)]
pub(super) struct RotationShape {
    segments: usize,
    per_frame: usize,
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

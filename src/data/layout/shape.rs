//! The counts and rates of the data, and the conversion between frame numbers and times.

use std::fmt;
use std::ops::{Bound, Range, RangeBounds, RangeInclusive};

use crate::parameters::Items;
use crate::report::error;
use crate::{Processor, Result};

/// The floats in one stored rotation: a 4x4 matrix, then its reliability.
pub(crate) const ROTATION_FLOATS: usize = 17;

/// How points and analog samples are stored. Rotations are always floats.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// assert_eq!(c3d.layout().storage(), nom_c3d::Storage::Float);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Storage {
    /// 16-bit integers, to be multiplied by a scale.
    Integer,
    /// 32-bit floats.
    #[default]
    Float,
}

impl Storage {
    /// The bytes of one stored number.
    pub(crate) fn size(self) -> usize {
        match self {
            Self::Integer => 2,
            Self::Float => 4,
        }
    }
}

impl fmt::Display for Storage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Integer => "int",
            Self::Float => "float",
        })
    }
}

/// The counts, rates and number format of a file's data. Where the header and the parameters
/// disagree, these are the values that fit the length of the file.
///
/// A frame has a *number*, which is its place in the recording, and an *index*, which counts from
/// 0. In a trial that was cropped to frames 101 to 200, the frame with number 101 has index 0.
///
/// Frame number n is at (n - 1) / rate seconds, on the same clock as the events. In a file that
/// starts at frame 0, it is at n / rate.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let layout = c3d.layout();
/// assert_eq!((layout.frame_numbers(), layout.duration()), (1..=200, 2.0));
/// assert_eq!(layout.analog_rate(), 500.0);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Layout {
    pub(crate) processor: Processor,
    pub(crate) storage: Storage,
    pub(crate) frames: usize,
    pub(crate) first_frame: u32,
    /// The number of the frame at time 0. It is 1, except in a file that starts at frame 0.
    pub(crate) frame_at_zero: u32,
    pub(crate) rate: f32,
    /// Always positive here; see `signed_scale`.
    pub(crate) scale: f32,
    pub(crate) points: usize,
    pub(crate) channels: usize,
    pub(crate) analog_per_frame: usize,
    /// The number of segments.
    pub(crate) rotations: usize,
    pub(crate) rotations_per_frame: usize,
}

impl Layout {
    /// The processor type, which gives the byte order and the format of floats.
    pub fn processor(&self) -> Processor {
        self.processor
    }

    /// Whether samples are stored as integers or floats.
    pub fn storage(&self) -> Storage {
        self.storage
    }

    /// The number of whole frames present.
    pub fn frames(&self) -> usize {
        self.frames
    }

    /// The number of the first frame.
    pub fn first_frame(&self) -> u32 {
        self.first_frame
    }

    /// The numbers of the first and the last frame; empty if there are no frames.
    pub fn frame_numbers(&self) -> RangeInclusive<u32> {
        match self.frames.checked_sub(1) {
            Some(last) => self.first_frame..=self.first_frame + last as u32,
            None => self.first_frame.max(1)..=self.first_frame.saturating_sub(1),
        }
    }

    /// The frame rate, in hertz.
    pub fn point_rate(&self) -> f32 {
        self.rate
    }

    /// The length that one step of a stored integer coordinate stands for. Residuals are counted in
    /// the same steps, also in a float file.
    pub fn point_scale(&self) -> f32 {
        self.scale
    }

    /// The number of points in a frame.
    pub fn points(&self) -> usize {
        self.points
    }

    /// The number of analog channels.
    pub fn analog_channels(&self) -> usize {
        self.channels
    }

    /// The samples of each channel in a frame; 0 in a file without channels.
    pub fn analog_per_frame(&self) -> usize {
        self.analog_per_frame
    }

    /// The analog sample rate, in hertz.
    pub fn analog_rate(&self) -> f32 {
        self.rate * self.analog_per_frame as f32
    }

    /// The number of segments that have rotations.
    pub fn rotations(&self) -> usize {
        self.rotations
    }

    /// The rotation samples of each segment in a frame; 0 in a file without rotations.
    pub fn rotations_per_frame(&self) -> usize {
        self.rotations_per_frame
    }

    /// The duration of all the frames, in seconds.
    pub fn duration(&self) -> f64 {
        self.frames as f64 / f64::from(self.rate)
    }

    /// The time in seconds of the frame at `index`.
    pub fn frame_time(&self, index: usize) -> f64 {
        self.sample_time(index, 1)
    }

    /// The time in seconds of the analog sample at `index`.
    pub fn analog_time(&self, index: usize) -> f64 {
        self.sample_time(index, self.analog_per_frame)
    }

    /// The time in seconds of the rotation sample at `index`.
    pub fn rotation_time(&self, index: usize) -> f64 {
        self.sample_time(index, self.rotations_per_frame)
    }

    /// The number of the frame nearest to `time`, whether or not the file has that frame.
    pub fn frame_at(&self, time: f64) -> Option<u32> {
        num_traits::cast((time * f64::from(self.rate)).round() + f64::from(self.frame_at_zero))
    }

    /// The time in seconds of the sample at `index`, for data with `per_frame` samples in a frame.
    pub(crate) fn sample_time(&self, index: usize, per_frame: usize) -> f64 {
        let per_frame = per_frame.max(1) as f64;
        (f64::from(self.first_frame - self.frame_at_zero) * per_frame + index as f64)
            / (f64::from(self.rate) * per_frame)
    }

    /// Whether the frame nearest to `time` is among this layout's frames.
    pub(crate) fn has_frame_at(&self, time: f64) -> bool {
        self.frame_at(time).is_some_and(|frame| self.frame_numbers().contains(&frame))
    }

    /// Fails if the frame numbers would not fit 32 bits. The first frame is taken to be at least
    /// 65535, so that the numbers also fit with any first frame that the header can state.
    pub(crate) fn require_frame_numbers(&self) -> Result<()> {
        let Self { frames, first_frame, .. } = *self;
        let end = u32::try_from(frames).ok().and_then(|n| n.checked_add(first_frame.max(65535)));
        if end.is_none() {
            return Err(error!(
                Limit,
                "{frames} frames from frame {first_frame}, but frame numbers end at {}",
                u32::MAX
            ));
        }
        Ok(())
    }

    /// Sets the number of the first frame, and with it the frame that is at time 0.
    pub(crate) fn start_at(&mut self, first_frame: u32) {
        self.first_frame = first_frame;
        self.frame_at_zero = first_frame.min(1);
    }

    /// The layout of `count` of these frames, starting at `index`. The frames keep their times.
    pub(crate) fn window(&self, index: usize, count: usize) -> Self {
        Self { first_frame: self.first_frame.saturating_add(index as u32), frames: count, ..*self }
    }

    /// Whether the frame numbers are too large for the header's 16-bit fields, so that the TRIAL
    /// group and POINT:LONG_FRAMES must hold them.
    pub(crate) fn is_long(&self) -> bool {
        self.frames >= usize::from(u16::MAX) || *self.frame_numbers().end() >= u16::MAX.into()
    }

    /// The number of points, channels or segments.
    pub(crate) fn count(&self, items: Items) -> usize {
        match items {
            Items::Points => self.points,
            Items::Channels => self.channels,
            _ => self.rotations,
        }
    }

    pub(crate) fn rotation_rate(&self) -> f32 {
        self.rate * self.rotations_per_frame as f32
    }

    /// The analog values in one frame, over all channels.
    pub(crate) fn analog_values(&self) -> usize {
        self.channels * self.analog_per_frame
    }

    /// Repeats a list with an item for each channel, to get one for each analog value of a frame.
    ///
    /// The result is empty if there are no frames. Nothing has then checked `analog_per_frame`
    /// against the length of the file, so it must not size an allocation.
    pub(crate) fn repeat_per_sample<T: Copy>(&self, per_channel: &[T]) -> Vec<T> {
        per_channel.repeat(if self.frames == 0 { 0 } else { self.analog_per_frame })
    }

    /// The rotation matrices in one frame, over all segments.
    pub(crate) fn matrices(&self) -> usize {
        self.rotations * self.rotations_per_frame
    }

    /// The bytes of one frame's points.
    pub(crate) fn point_bytes(&self) -> usize {
        4 * self.points * self.storage.size()
    }

    /// The bytes of one frame's points and analog samples.
    pub(crate) fn frame_bytes(&self) -> usize {
        self.point_bytes().saturating_add(self.analog_values().saturating_mul(self.storage.size()))
    }

    /// The bytes of one frame's rotations.
    pub(crate) fn rotation_bytes(&self) -> usize {
        self.matrices().saturating_mul(ROTATION_FLOATS * 4)
    }

    /// The scale as the header and POINT:SCALE store it. A negative sign marks a float file.
    pub(crate) fn signed_scale(&self) -> f32 {
        if self.storage == Storage::Float { -self.scale } else { self.scale }
    }

    /// The indexes of the frames with these numbers. It is an error if any of them is missing.
    pub(crate) fn indexes_of(&self, numbers: &impl RangeBounds<u32>) -> Result<Range<usize>> {
        let own_first = i64::from(self.first_frame);
        let own_last = i64::from(self.first_frame) + self.frames as i64 - 1;
        let number = |bound: Bound<&u32>, inwards: i64, own: i64| match bound {
            Bound::Included(&number) => i64::from(number),
            Bound::Excluded(&number) => i64::from(number) + inwards,
            Bound::Unbounded => own,
        };
        let first = number(numbers.start_bound(), 1, own_first);
        let last = number(numbers.end_bound(), -1, own_last);
        if (first, last) != (own_first, own_last) {
            let outside = |number| !(own_first..=own_last).contains(&number);
            if outside(first) || outside(last) {
                return Err(error!(
                    NotFound,
                    "frames {first} to {last} were asked for, but the file has frames {own_first} \
                     to {own_last}"
                ));
            } else if first > last {
                return Err(error!(
                    Invalid,
                    "the first frame asked for, {first}, is after the last, {last}"
                ));
            }
        }
        Ok((first - own_first) as usize..(last + 1 - own_first) as usize)
    }
}

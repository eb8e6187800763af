//! The caller's samples, and their encoding as Intel float frames.

use crate::Result;
use crate::data::{Layout, ROTATION_FLOATS, Samples, Span, codec};
use crate::file::TOLERABLE_SHARE;
use crate::report::error;

/// The samples to put into a file, as flat arrays that hold one frame after another.
///
/// The order of the values is the same as in [`Samples`].
///
/// ```
/// // Two frames of one point, and two samples a frame of one channel.
/// let positions = [[0.0, 0.0, 900.0], [f32::NAN; 3]];
/// let arrays = nom_c3d::Arrays::new().points(&positions).analog(&[0.1, 0.2, 0.3, 0.4]);
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Arrays<'a> {
    pub(crate) positions: &'a [[f32; 3]],
    residuals: &'a [f32],
    cameras: &'a [u8],
    /// If the arrays came from `Samples`: the fourth words, which hold the residuals and the
    /// cameras. `residuals` and `cameras` take precedence over them.
    words: &'a [i16],
    /// The size of one step of the residuals in `words`.
    word_step: f32,
    pub(crate) analog: &'a [f32],
    pub(crate) rotations: &'a [[[f32; 4]; 4]],
    reliabilities: &'a [f32],
    /// If the arrays came from `Samples`: their layout, which has their start time and rate.
    pub(super) source: Option<&'a Layout>,
    pub(crate) precision: Precision,
}

/// How much rounding is acceptable when a new value is stored in an integer file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Precision {
    /// Within 0.1% of the largest value of its column.
    #[default]
    Close,
    /// No more than a float's own rounding error.
    Exact,
}

impl Precision {
    /// Whether `error` is acceptable for `value`, in a column whose largest value is `largest`.
    pub(crate) fn allows(self, error: f64, value: f64, largest: f64) -> bool {
        match self {
            Self::Close => error.abs() <= TOLERABLE_SHARE * largest,
            Self::Exact => error.abs() <= 2.0 * f64::from(f32::EPSILON) * value.abs(),
        }
    }
}

/// The length of one of the arrays, and how many of its items make a frame.
pub(crate) struct ArrayLength {
    pub(crate) what: &'static str,
    pub(crate) given: usize,
    pub(crate) per_frame: usize,
}

impl<'a> Arrays<'a> {
    /// No samples yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The positions, frame after frame, with NaN in gaps.
    pub fn points(self, positions: &'a [[f32; 3]]) -> Self {
        Self { positions, ..self }
    }

    /// A residual for each position. By default all are 0, which marks a point as computed, not
    /// measured.
    pub fn residuals(self, residuals: &'a [f32]) -> Self {
        Self { residuals, ..self }
    }

    /// For each position, a mask of the cameras that saw it. There are seven bits, and the lowest
    /// is camera 1.
    pub fn cameras(self, cameras: &'a [u8]) -> Self {
        Self { cameras, ..self }
    }

    /// The analog values in their physical units: all channels of the first sample, then of the
    /// second, and so on.
    pub fn analog(self, analog: &'a [f32]) -> Self {
        Self { analog, ..self }
    }

    /// The matrices by row and column, sample after sample, with NaN in gaps.
    pub fn rotations(self, rotations: &'a [[[f32; 4]; 4]]) -> Self {
        Self { rotations, reliabilities: &[], ..self }
    }

    /// Forbids rounding in [`C3d::overwrite`](crate::C3d::overwrite). If an integer file cannot
    /// store a value exactly, it becomes a float file.
    pub fn exact(self) -> Self {
        Self { precision: Precision::Exact, ..self }
    }

    pub(crate) fn lengths(&self, layout: &Layout) -> [ArrayLength; 3] {
        let length = |what, given, per_frame| ArrayLength { what, given, per_frame };
        [
            length("positions", self.positions.len(), layout.points),
            length("analog values", self.analog.len(), layout.analog_values()),
            length("rotations", self.rotations.len(), layout.matrices()),
        ]
    }

    /// The number of frames in the arrays. It is an error if they disagree or end within a frame.
    pub(super) fn frames(&self, layout: &Layout) -> Result<usize> {
        let mut agreed: Option<(usize, &str)> = None;
        for ArrayLength { what, given, per_frame } in self.lengths(layout) {
            if !given.is_multiple_of(per_frame) {
                return Err(error!(
                    Invalid,
                    "{given} {what} are no whole number of frames: with these labels and rates, a \
                     frame has {per_frame}"
                ));
            }
            match (agreed, given.checked_div(per_frame)) {
                (Some((frames, other)), Some(own)) if own != frames => {
                    return Err(error!(
                        Invalid,
                        "the {other} make {frames} frames, but the {what} make {own}"
                    ));
                }
                (None, Some(own)) => agreed = Some((own, what)),
                _ => {}
            }
        }
        self.check_fourth_words(layout)?;
        Ok(agreed.map_or(0, |(frames, _)| frames))
    }

    fn residual(&self, index: usize) -> f32 {
        let as_read =
            || self.words.get(index).map(|&word| codec::residual_in(word, self.word_step));
        self.residuals.get(index).copied().or_else(as_read).unwrap_or(0.0)
    }

    fn camera_mask(&self, index: usize) -> u8 {
        let as_read = || self.words.get(index).map(|&word| codec::cameras_in(word));
        self.cameras.get(index).copied().or_else(as_read).unwrap_or(0)
    }

    /// The fourth word of the position at `index`, for a file whose residuals are in units of
    /// `step`.
    pub(crate) fn fourth_word(&self, index: usize, step: f32) -> i16 {
        codec::pack_word(self.camera_mask(index), (self.residual(index) / step).into())
    }

    pub(crate) fn has_fourth_words(&self) -> bool {
        !(self.residuals.is_empty() && self.cameras.is_empty() && self.words.is_empty())
    }

    /// Checks that there is a residual and a camera mask for each position, or none at all, and
    /// that each fits the fourth word.
    pub(crate) fn check_fourth_words(&self, layout: &Layout) -> Result<()> {
        let positions = self.positions.len();
        for (what, given) in [
            ("residuals", self.residuals.len()),
            ("camera masks", self.cameras.len()),
            ("residuals", self.words.len()),
        ] {
            if given != 0 && given != positions {
                return Err(error!(Invalid, "{given} {what} were given for {positions} positions"));
            }
        }
        let count = if self.has_fourth_words() { positions } else { 0 };
        for index in (0..count).filter(|&index| codec::is_seen(self.positions[index])) {
            let residual = self.residual(index);
            let cameras = self.camera_mask(index);
            let cause = if !(0.0..255.5 * layout.scale).contains(&residual) {
                error!(
                    Limit,
                    "a residual of {residual} is not within 255 steps of {}, the file's \
                     residual_step",
                    layout.scale
                )
            } else if cameras > 127 {
                error!(
                    Limit,
                    "the camera mask {cameras:#x} has an eighth camera, but the format allows at \
                     most 7"
                )
            } else {
                continue;
            };
            let frame = layout.first_frame as usize + index / layout.points;
            return Err(cause.at(format_args!("frame {frame}, point #{}", index % layout.points)));
        }
        Ok(())
    }

    /// The points and analog samples as Intel float frames.
    pub(super) fn frame_span(self, layout: Layout) -> Span<'a> {
        Span::computed(layout.frames, layout.frame_bytes(), move |first, out| {
            for (frame, out) in (first..).zip(out.chunks_exact_mut(layout.frame_bytes())) {
                let (points, analog) = out.split_at_mut(layout.point_bytes());
                self.encode_points(frame * layout.points, layout.scale, points.as_chunks_mut().0);
                for (value, out) in self.analog[frame * layout.analog_values()..]
                    .iter()
                    .zip(analog.as_chunks_mut().0)
                {
                    *out = value.to_le_bytes();
                }
            }
            Ok(())
        })
    }

    /// Fills `out` with the positions from the index `start` on, and their fourth words.
    fn encode_points(&self, start: usize, residual_step: f32, out: &mut [[u8; 16]]) {
        let pairs = self.positions[start..].iter().zip(out);
        if self.has_fourth_words() {
            for (index, (&position, out)) in (start..).zip(pairs) {
                let word = self.fourth_word(index, residual_step);
                codec::store_floats(codec::float_point(position, word), out);
            }
        } else {
            for (&position, out) in pairs {
                codec::store_floats(codec::float_point(position, 0), out);
            }
        }
    }

    /// The rotations as Intel floats: each matrix column by column, followed by its reliability.
    pub(super) fn rotation_span(self, layout: Layout) -> Span<'a> {
        Span::computed(layout.frames, layout.rotation_bytes(), move |first, out| {
            for (index, record) in
                (first * layout.matrices()..).zip(out.as_chunks_mut::<{ 4 * ROTATION_FLOATS }>().0)
            {
                let matrix = &self.rotations[index];
                let floats = record.as_chunks_mut::<4>().0;
                for cell in 0..16 {
                    floats[cell] = matrix[cell % 4][cell / 4].to_le_bytes();
                }
                let is_gap = matrix.as_flattened().iter().any(|cell| cell.is_nan());
                let given = self.reliabilities.get(index).copied();
                let reliability = given.unwrap_or(if is_gap { -1.0 } else { 0.0 });
                floats[16] = reliability.to_le_bytes();
            }
            Ok(())
        })
    }
}

/// Takes everything that was read, including the residuals, cameras, reliabilities and start time.
impl<'a> From<&'a Samples> for Arrays<'a> {
    fn from(samples: &'a Samples) -> Self {
        Self {
            positions: samples.points().positions(),
            words: &samples.points().words,
            word_step: samples.layout().scale,
            analog: samples.analog().values(),
            rotations: samples.rotations().matrices(),
            reliabilities: samples.rotations().reliabilities(),
            source: Some(samples.layout()),
            ..Self::default()
        }
    }
}

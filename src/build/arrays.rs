//! Samples that are on their way into a file.

use crate::Result;
use crate::data::{Layout, ROTATION_FLOATS, Samples, Span, codec};
use crate::file::TOLERABLE_SHARE;
use crate::report::error;

/// Flat arrays for some whole frames, in the order in which [`Samples`] gives them.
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
    /// Residuals and cameras as they were read, and the size of such a residual's step.
    words: &'a [i16],
    word_step: f32,
    pub(crate) analog: &'a [f32],
    pub(crate) rotations: &'a [[[f32; 4]; 4]],
    reliabilities: &'a [f32],
    /// The frames that the samples were read from.
    pub(super) source: Option<&'a Layout>,
    pub(crate) precision: Precision,
}

/// How near an integer must come to a value that it stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Precision {
    /// Within 0.1% of the largest value of its column.
    #[default]
    Close,
    /// As near as a float comes.
    Exact,
}

impl Precision {
    pub(crate) fn allows(self, error: f64, value: f64, largest: f64) -> bool {
        match self {
            Self::Close => error.abs() <= TOLERABLE_SHARE * largest,
            Self::Exact => error.abs() <= 2.0 * f64::from(f32::EPSILON) * value.abs(),
        }
    }
}

/// How long one of the arrays is, and how much of it a frame takes.
pub(crate) struct Length {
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

    /// A residual for each position. Without them all are 0, which marks computed points.
    pub fn residuals(self, residuals: &'a [f32]) -> Self {
        Self { residuals, ..self }
    }

    /// For each position the cameras that saw it, camera 1 in the lowest of seven bits.
    pub fn cameras(self, cameras: &'a [u8]) -> Self {
        Self { cameras, ..self }
    }

    /// The physical analog values, sample after sample; the channel varies fastest.
    pub fn analog(self, analog: &'a [f32]) -> Self {
        Self { analog, ..self }
    }

    /// The matrices by row and column, sample after sample, with NaN in gaps.
    pub fn rotations(self, rotations: &'a [[[f32; 4]; 4]]) -> Self {
        Self { rotations, reliabilities: &[], ..self }
    }

    /// For [`C3d::overwrite`](crate::C3d::overwrite): an integer file becomes a float file, rather
    /// than round any value.
    pub fn exact(self) -> Self {
        Self { precision: Precision::Exact, ..self }
    }

    pub(crate) fn lengths(&self, layout: &Layout) -> [Length; 3] {
        [
            Length { what: "positions", given: self.positions.len(), per_frame: layout.points },
            Length {
                what: "analog values",
                given: self.analog.len(),
                per_frame: layout.analog_values(),
            },
            Length { what: "rotations", given: self.rotations.len(), per_frame: layout.matrices() },
        ]
    }

    /// The number of frames that the arrays agree on.
    pub(super) fn frames(&self, layout: &Layout) -> Result<usize> {
        let mut agreed: Option<(usize, &str)> = None;
        for Length { what, given, per_frame } in self.lengths(layout) {
            if !given.is_multiple_of(per_frame) {
                return Err(error!(
                    Invalid,
                    "{given} {what} are no whole number of frames: the labels and rates make \
                     {per_frame} a frame"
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
            || self.words.get(index).map(|&word| f32::from(word.max(0) & 0xff) * self.word_step);
        self.residuals.get(index).copied().or_else(as_read).unwrap_or(0.0)
    }

    fn camera_mask(&self, index: usize) -> u8 {
        let as_read = || self.words.get(index).map(|&word| word.max(0).to_be_bytes()[0]);
        self.cameras.get(index).copied().or_else(as_read).unwrap_or(0)
    }

    /// The cameras and the residual at `index`, for a file that counts residuals in `step`s.
    pub(crate) fn fourth_word(&self, index: usize, step: f32) -> i16 {
        codec::pack_word(self.camera_mask(index), (self.residual(index) / step).into())
    }

    pub(crate) fn has_fourth_words(&self) -> bool {
        !(self.residuals.is_empty() && self.cameras.is_empty() && self.words.is_empty())
    }

    pub(crate) fn check_fourth_words(&self, layout: &Layout) -> Result<()> {
        for (what, given) in [
            ("residuals", self.residuals.len()),
            ("camera masks", self.cameras.len()),
            ("residuals", self.words.len()),
        ] {
            if given != 0 && given != self.positions.len() {
                return Err(error!(
                    Invalid,
                    "{given} {what} were given for {} positions",
                    self.positions.len()
                ));
            }
        }
        let count = if self.has_fourth_words() { self.positions.len() } else { 0 };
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
            return Err(cause.at(format_args!(
                "frame {}, point #{}",
                layout.first_frame as usize + index / layout.points,
                index % layout.points
            )));
        }
        Ok(())
    }

    /// The points and analog samples as Intel float frames.
    pub(super) fn frame_span(self, layout: Layout) -> Span<'a> {
        Span::computed(layout.frames, layout.frame_bytes(), move |first, out| {
            for (frame, out) in (first..).zip(out.chunks_exact_mut(layout.frame_bytes())) {
                let (points, analog) = out.split_at_mut(layout.point_bytes());
                let start = frame * layout.points;
                for ((index, &position), out) in
                    (start..).zip(&self.positions[start..]).zip(points.as_chunks_mut().0)
                {
                    let word = if self.has_fourth_words() {
                        self.fourth_word(index, layout.scale)
                    } else {
                        0
                    };
                    codec::store_floats(codec::float_point(position, word), out);
                }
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

    /// The rotations as Intel records.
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
                floats[16] = self
                    .reliabilities
                    .get(index)
                    .copied()
                    .unwrap_or(if is_gap { -1.0 } else { 0.0 })
                    .to_le_bytes();
            }
            Ok(())
        })
    }
}

/// Everything that was read, with residuals, cameras, reliabilities and the first frame's number.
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

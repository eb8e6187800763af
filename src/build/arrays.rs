//! Samples that are on their way into a file.

use crate::Result;
use crate::data::{Layout, ROTATION_FLOATS, Samples, Span, codec};
use crate::report::error;

/// Flat arrays for some whole frames, in the order in which [`Samples`] gives them.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Arrays<'a> {
    pub(crate) positions: &'a [[f32; 3]],
    residuals: &'a [f32],
    cameras: &'a [u8],
    /// Residuals and cameras as they were read, with the size of a residual's step.
    words: (&'a [i16], f32),
    pub(crate) analog: &'a [f32],
    pub(crate) rotations: &'a [[[f32; 4]; 4]],
    reliabilities: &'a [f32],
    /// The frames that the samples were read from.
    pub(super) source: Option<&'a Layout>,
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

    /// The number of frames that the arrays agree on.
    pub(super) fn frames(&self, layout: &Layout) -> Result<usize> {
        let mut agreed: Option<(usize, &str)> = None;
        for (what, given, per_frame) in [
            ("positions", self.positions.len(), layout.points),
            ("analog values", self.analog.len(), layout.analog_values()),
            ("rotations", self.rotations.len(), layout.matrices()),
        ] {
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

    pub(crate) fn residual(&self, index: usize) -> f32 {
        let as_read =
            || self.words.0.get(index).map(|&word| f32::from(word.max(0) & 0xff) * self.words.1);
        self.residuals.get(index).copied().or_else(as_read).unwrap_or(0.0)
    }

    pub(crate) fn camera_mask(&self, index: usize) -> u8 {
        let as_read = || self.words.0.get(index).map(|&word| word.max(0).to_be_bytes()[0]);
        self.cameras.get(index).copied().or_else(as_read).unwrap_or(0)
    }

    pub(crate) fn has_fourth_words(&self) -> bool {
        !(self.residuals.is_empty() && self.cameras.is_empty() && self.words.0.is_empty())
    }

    pub(crate) fn check_fourth_words(&self, layout: &Layout) -> Result<()> {
        for (what, given) in [
            ("residuals", self.residuals.len()),
            ("camera masks", self.cameras.len()),
            ("residuals", self.words.0.len()),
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
        for index in (0..count)
            .filter(|&index| self.positions[index].iter().all(|coordinate| coordinate.is_finite()))
        {
            let (residual, cameras) = (self.residual(index), self.camera_mask(index));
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
                    let word = match self.has_fourth_words() {
                        true => codec::pack_word(
                            self.camera_mask(index),
                            (self.residual(index) / layout.scale).into(),
                        ),
                        false => 0,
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
                let (matrix, floats) = (&self.rotations[index], record.as_chunks_mut::<4>().0);
                (0..16).for_each(|cell| floats[cell] = matrix[cell % 4][cell / 4].to_le_bytes());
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
            words: (&samples.points().words, samples.layout().scale),
            analog: samples.analog().values(),
            rotations: samples.rotations().matrices(),
            reliabilities: samples.rotations().reliabilities(),
            source: Some(samples.layout()),
            ..Self::default()
        }
    }
}

//! Changing a file's processor and storage.

use super::Rounding;
use super::quantise::Quantiser;
use crate::data::{Layout, Span, Storage, codec};
use crate::trial::Intent;
use crate::{C3d, Processor, Result};

impl<'a> C3d<'a> {
    /// Converts the header, the parameters and the samples. A template has no samples, so only its
    /// processor changes.
    pub(crate) fn change_format(
        &mut self,
        processor: Processor,
        storage: Storage,
    ) -> Result<Rounding> {
        let from = self.layout();
        let to = Layout {
            processor,
            storage: if self.is_template { from.storage } else { storage },
            ..from
        };
        if to == from {
            return Ok(Rounding::default());
        }
        self.attempt(|c3d| {
            let rotations = c3d.transcoded_rotations(processor);
            let (frames, scale, rounding) = match (from.storage, to.storage) {
                (Storage::Float, Storage::Integer) => c3d.frames_as_integers(to)?,
                (Storage::Integer, Storage::Float) => {
                    (c3d.frames_as_floats(to)?, -from.scale, Rounding::default())
                }
                _ => (
                    c3d.transcoded(to, None::<fn(&[u8], &mut [u8])>),
                    from.signed_scale(),
                    Rounding::default(),
                ),
            };
            if processor != from.processor {
                c3d.parameters.rebuild(processor)?;
                c3d.header = c3d.header.converted(processor)?;
            }
            c3d.placement.layout = to;
            if to.storage == from.storage {
                c3d.replace_frames(frames);
                c3d.body.rotations = rotations;
                if c3d.placement.uncounted && storage == Storage::Float {
                    // In a file without a frame count, trailing zeros are taken for padding.
                    // Converting to DEC can turn tiny floats into zeros, and the last frames would
                    // then be lost. So write the count.
                    c3d.write_counts()?;
                }
            } else {
                c3d.intend(Intent::Calibration);
                c3d.write_scale(scale)?;
                c3d.reshape(|c3d| c3d.replace_data(to, frames, rotations))?;
            }
            Ok(rounding)
        })
    }

    /// Returns the integer frames, their point scale, and the rounding errors. The channels' new
    /// calibration is written to the parameters.
    fn frames_as_integers(&mut self, to: Layout) -> Result<(Span<'a>, f32, Rounding)> {
        let quantiser = Quantiser::fit(self)?;
        let (rounding, warnings) = quantiser.loss(self)?;
        self.write_calibration(&quantiser.calibration)?;
        if quantiser.rescales_channels() {
            self.write_full_resolution()?;
        }
        self.warn_all(warnings);
        let scale = quantiser.scale;
        let quantise = move |old: &[u8], new: &mut [u8]| quantiser.frame(old, new);
        Ok((self.transcoded(to, Some(quantise)), scale, rounding))
    }

    fn frames_as_floats(&mut self, to: Layout) -> Result<Span<'a>> {
        let from = self.layout();
        let mut calibration = self.calibration();
        let unsigned = calibration.unsigned;
        // In a float file an offset of -32768 would be read as +32768. For such a channel, 32768 is
        // added to the offset and to every sample, which keeps the physical values.
        let shifts: Vec<f32> = calibration
            .offsets
            .iter()
            .map(|&offset| if offset == -32768.0 { 32768.0 } else { 0.0 })
            .collect();
        if shifts.iter().any(|&shift| shift != 0.0) {
            for (offset, &shift) in calibration.offsets.iter_mut().zip(&shifts) {
                *offset += f64::from(shift);
            }
            self.write_calibration(&calibration)?;
        }
        let shifts = from.repeat_per_sample(&shifts);
        let widen = move |old: &[u8], new: &mut [u8]| {
            let (old_points, old_analog) = old.split_at(from.point_bytes());
            let (new_points, new_analog) = new.split_at_mut(to.point_bytes());
            for (old, new) in old_points.as_chunks().0.iter().zip(new_points.as_chunks_mut().0) {
                let [x, y, z, word] = codec::words(old).map(f32::from);
                codec::store_floats(
                    [x * from.scale, y * from.scale, z * from.scale, word.max(-1.0)],
                    new,
                );
            }
            for ((&old, new), shift) in
                old_analog.as_chunks().0.iter().zip(new_analog.as_chunks_mut().0).zip(&shifts)
            {
                let stored = if unsigned {
                    f32::from(u16::from_le_bytes(old))
                } else {
                    i16::from_le_bytes(old).into()
                };
                *new = (stored + shift).to_le_bytes();
            }
        };
        Ok(self.transcoded(to, Some(widen)))
    }
}

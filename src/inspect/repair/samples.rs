//! The repairs that rewrite stored samples. Every physical value stays the same.

use crate::data::{Calibration, Storage, codec};
use crate::grammar::ElementType;
use crate::inspect::check::samples::{nonstandard_form, nonstandard_points};
use crate::parameters::{Data, keys};
use crate::trial::Intent;
use crate::{C3d, Result};

impl C3d<'_> {
    /// Gives nonstandard points the standard encoding, makes the analog samples signed with offsets
    /// that fit a 16-bit word, and drops an incomplete last frame.
    pub(super) fn repair_samples(
        &mut self,
        mut calibration: Calibration,
        changes: &mut Vec<String>,
    ) -> Result<()> {
        self.make_float_if_offsets_need_it(&mut calibration, changes)?;
        let is_float = self.layout().storage == Storage::Float;
        let nonstandard = nonstandard_points(self)?;
        for finding in &nonstandard {
            changes.push(format!("rewritten in the standard form: {}", finding.message()));
        }
        let shifts = shifts_to_signed(&calibration, is_float);
        let is_shifted = shifts.iter().any(|&shift| shift != 0.0);
        if is_shifted || calibration.unsigned {
            self.intend(Intent::Calibration);
        }
        if is_shifted {
            changes.push(
                "the analog samples were shifted to signed values, and their offsets with them"
                    .into(),
            );
            for (offset, &shift) in calibration.offsets.iter_mut().zip(&shifts) {
                *offset = if is_float && shift != 0.0 { 0.0 } else { *offset - f64::from(shift) }
            }
        }
        calibration.unsigned = false;
        self.write_calibration(&calibration)?;
        if !calibration.offsets.is_empty() {
            self.edit_unchecked()
                .write_number(keys::ANALOG_GEN_SCALE, calibration.general_scale)?;
        }

        let layout = self.layout();
        if is_shifted || !nonstandard.is_empty() {
            let mend = move |old: &[u8], new: &mut [u8]| {
                new.copy_from_slice(old);
                let (points, analog) = new.split_at_mut(layout.point_bytes());
                if is_float {
                    mend_float_frame(points, analog, &shifts)
                } else {
                    make_signed(analog)
                }
            };
            self.replace_frames(self.transcoded(layout, Some(mend)));
        }
        if self.placement().cut_short || self.placement().uncounted && layout.frames == 0 {
            changes.push(format!(
                "the counts now end at the last whole frame; {} bytes after it were dropped",
                self.body().trailer.len()
            ));
            self.replace_data(layout, self.body().frames.clone(), self.body().rotations.clone())?;
        }
        Ok(())
    }

    /// Converts an integer file to floats if an analog offset has a fraction or exceeds 16 bits.
    /// Such an offset can be neither stored as an int nor subtracted from integer samples.
    fn make_float_if_offsets_need_it(
        &mut self,
        calibration: &mut Calibration,
        changes: &mut Vec<String>,
    ) -> Result<()> {
        if self.layout().storage == Storage::Integer && !calibration.offsets_fit_words() {
            changes
                .push("the samples are now floats, since their offsets do not fit integers".into());
            self.write_calibration(calibration)?;
            self.change_format(self.parameters().processor(), Storage::Float)?;
            *calibration =
                Calibration { general_scale: calibration.general_scale, ..self.calibration() };
            let no_offsets = Data::blank().with_dimensions(&[0]).with_type(ElementType::Int);
            self.edit_unchecked().write_value(keys::ANALOG_OFFSET, no_offsets)?;
        }
        Ok(())
    }
}

/// The amount to subtract from each channel's stored samples and from its offset, so that the
/// offset fits a signed 16-bit word.
fn shifts_to_signed(calibration: &Calibration, is_float: bool) -> Vec<f32> {
    let shift = |&offset: &f64| {
        let fits = !calibration.unsigned && offset.fract() == 0.0 && offset.abs() <= 32767.0;
        if is_float && !fits {
            offset as f32
        } else if calibration.unsigned {
            32768.0
        } else {
            0.0
        }
    };
    calibration.offsets.iter().map(shift).collect()
}

/// Gives a float frame's points the standard encoding, and subtracts `shifts` from its channels.
fn mend_float_frame(points: &mut [u8], analog: &mut [u8], shifts: &[f32]) {
    for bytes in points.as_chunks_mut().0 {
        let point @ [x, y, z, _] = codec::floats(bytes);
        if nonstandard_form(point).is_some() {
            codec::store_floats(codec::float_point([x, y, z], codec::fourth_word(point)), bytes);
        }
    }
    for (value, &shift) in analog.as_chunks_mut().0.iter_mut().zip(shifts.iter().cycle()) {
        if shift != 0.0 {
            *value = (f32::from_le_bytes(*value) - shift).to_le_bytes();
        }
    }
}

/// Subtracts 32768 from every analog sample of an unsigned integer frame.
fn make_signed(analog: &mut [u8]) {
    for word in analog.as_chunks_mut().0 {
        *word = u16::from_le_bytes(*word).wrapping_sub(32768).to_le_bytes();
    }
}

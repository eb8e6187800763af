//! Converts the samples to another unit of length and to other axes. `trial/lengths.rs` does the
//! same for the parameters.

use crate::data::{Storage, codec, outputs_not_converted, unmatched_kinds};
use crate::geometry::{LengthUnit, Turn};
use crate::parameters::keys;
use crate::report::finding;
use crate::trial::{self, Intent, vendor_label_lists};
use crate::{C3d, Result};

impl C3d<'_> {
    /// Converts the whole trial to `unit`, if there is one, and turns its axes by `turn`.
    pub(in crate::edit) fn change_space(
        &mut self,
        unit: Option<LengthUnit>,
        turn: Turn,
    ) -> Result<()> {
        if unit.is_none() && turn == Turn::NONE {
            return Ok(());
        }
        self.intend(Intent::Space);
        let (old_unit, assumption) = trial::length_unit(self.parameters());
        let factor_from = |old: LengthUnit| unit.map_or(1.0, |new| old.metres() / new.metres());
        let factor = factor_from(old_unit);
        let outputs = self.model_outputs();
        // A point may have a unit of its own, and so its own factor. Points that are not positions,
        // such as angles, get `None`.
        let mut factors = Vec::new();
        for point in self.points() {
            let is_output = outputs.iter().any(|label| label == point.label());
            factors.push(if is_output {
                None
            } else {
                point.length_unit(old_unit).map(factor_from)
            });
        }
        if unit.is_some() {
            self.warn_all(assumption);
        }
        let layout = self.layout();
        trial::convert_parameters(&mut self.edit_as_asked(), &layout, unit, turn)?;
        if turn == Turn::NONE && factor == 1.0 && factors.iter().flatten().all(|&own| own == 1.0) {
            return Ok(());
        }
        self.warn_all(outputs_not_converted(factors.iter().filter(|own| own.is_none()).count()));
        self.warn_all(unmatched_kinds(self.parameters(), &self.points()));
        self.move_samples(factors, factor, turn)
    }

    /// The labels of the points that `POINT:REACTIONS` or a vendor's own list marks as model
    /// outputs. Lists with `MARKER` in their name hold positions, and are skipped.
    fn model_outputs(&self) -> Vec<String> {
        let mut lists = vendor_label_lists(self.parameters());
        lists.retain(|key| !key.contains("MARKER"));
        lists.push(keys::POINT_REACTIONS.into());
        lists.iter().flat_map(|key| self.parameters().strings(key)).collect()
    }

    /// Scales and turns the points and the segments. `factors` has an entry for each point, with
    /// `None` for a point to leave alone. `factor` applies to the segments and to `POINT:SCALE`.
    fn move_samples(&mut self, factors: Vec<Option<f64>>, factor: f64, turn: Turn) -> Result<()> {
        // An integer file is converted by changing `POINT:SCALE`, which all points share. That only
        // works if every point needs the same factor.
        if self.layout().storage == Storage::Integer
            && factors.iter().any(|own| own.unwrap_or(1.0) != factor)
        {
            self.change_format(self.layout().processor, Storage::Float)?;
            self.warn(finding!(
                NowFloat,
                "the points no longer share one scale, so the samples are now floats"
            ));
        }
        let layout = self.layout();
        let move_frame = move |old: &[u8], new: &mut [u8]| {
            new.copy_from_slice(old);
            let points = new[..layout.point_bytes()].chunks_exact_mut(4 * layout.storage.size());
            for (point, factor) in points.zip(&factors) {
                if let Some(factor) = *factor {
                    move_point(point, factor, turn);
                }
            }
        };
        let rotations = self.changed_rotations(layout.processor, move |pose| {
            // The first three columns are directions, and the last is a position.
            for (column, size) in
                pose.as_chunks_mut::<4>().0.iter_mut().zip([1.0, 1.0, 1.0, factor])
            {
                let [x, y, z, last] = *column;
                let [x, y, z] = turn.apply([x, y, z]).map(|part| (f64::from(part) * size) as f32);
                *column = [x, y, z, last];
            }
        });
        self.replace_samples(self.transcoded(layout, Some(move_frame)), rotations)?;
        if factor != 1.0 {
            self.write_scale((f64::from(layout.signed_scale()) * factor) as f32)?;
        }
        Ok(())
    }
}

/// Scales and turns one stored point, which is in Intel's number format. A float gap keeps its
/// bytes. An integer point is only turned, since its factor goes into `POINT:SCALE`.
fn move_point(point: &mut [u8], factor: f64, turn: Turn) {
    if let Ok(point) = <&mut [u8; 16]>::try_from(&mut *point) {
        let old @ [x, y, z, word] = codec::floats(point);
        if codec::fourth_word(old) != codec::GAP {
            let [x, y, z] = turn.apply([x, y, z]).map(|part| (f64::from(part) * factor) as f32);
            codec::store_floats([x, y, z, word], point);
        }
    } else if let Ok(point) = <&mut [u8; 8]>::try_from(point) {
        let [x, y, z, word] = codec::words(point);
        let [x, y, z] =
            turn.apply([x, y, z].map(i32::from)).map(|steps| steps.min(i16::MAX.into()) as i16);
        codec::store_words([x, y, z, word], point);
    }
}

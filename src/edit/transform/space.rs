//! Another unit of length and other axes, for the samples and for every parameter that has them.

use crate::data::{Storage, codec, outputs_not_converted};
use crate::geometry::{Axis, LengthUnit, Turn};
use crate::parameters::{Data, Item, Known};
use crate::report::finding;
use crate::trial::{self, PlateLengths};
use crate::{C3d, Result, text};

/// The parameters that are plain lengths.
const LENGTHS: &[&str] = &[
    "FORCE_PLATFORM:ORIGIN",
    "SEG:MARKER_DIAMETER",
    "SEG:ACC_FACTOR",
    "SEG:NOISE_FACTOR",
    "SEG:INTERSECTION_LIMIT",
];
/// The power of a length that each of FPCOPPOLY's six terms has.
const POLYNOMIAL_POWERS: [i32; 6] = [-6, -4, -2, -4, -2, 0];

impl C3d<'_> {
    pub(in crate::edit) fn change_space(
        &mut self,
        unit: Option<LengthUnit>,
        turn: Turn,
    ) -> Result<()> {
        let (own, assumption) = trial::length_unit(self.parameters());
        let factor_from = |old: LengthUnit| unit.map_or(1.0, |new| old.metres() / new.metres());
        let outputs = self.model_outputs();
        let factors: Vec<_> = (self.points().iter())
            .map(|point| {
                let is_output = outputs.iter().any(|label| label == point.label());
                point.length_unit(own).filter(|_| !is_output).map(factor_from)
            })
            .collect();
        let factor = factor_from(own);
        if let Some(unit) = unit {
            self.write_unit(unit, factor)?;
            assumption.into_iter().for_each(|assumption| self.warn(assumption));
        }
        if turn == Turn::NONE
            && factors.iter().flatten().chain([&factor]).all(|&factor| factor == 1.0)
        {
            return Ok(());
        }
        let outputs = factors.iter().filter(|factor| factor.is_none()).count();
        outputs_not_converted(outputs).into_iter().for_each(|warning| self.warn(warning));
        self.move_samples(factors, factor, turn)?;
        self.move_parameters(factor, turn)
    }

    /// The labels in a vendor's own lists of points that are no positions.
    fn model_outputs(&self) -> Vec<String> {
        let lists = self.label_lists().into_iter().chain(["POINT:REACTIONS".into()]);
        lists
            .filter(|key| Known::find(key).is_none() && !key.contains("MARKER"))
            .flat_map(|key| self.parameters().strings(&key))
            .collect()
    }

    /// `factors` has the factor of each point that is a position.
    fn move_samples(&mut self, factors: Vec<Option<f64>>, factor: f64, turn: Turn) -> Result<()> {
        // Integers take the factor in their scale, which all points share.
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
            points.zip(&factors).for_each(|(point, factor)| {
                factor.iter().for_each(|&factor| move_point(point, factor, turn))
            });
        };
        let rotations = self.changed_rotations(layout.processor, move |pose| {
            for (column, size) in
                pose.as_chunks_mut::<4>().0.iter_mut().zip([1.0, 1.0, 1.0, factor])
            {
                let [x, y, z, last] = *column;
                let [x, y, z] = turn.apply([x, y, z]).map(|part| (f64::from(part) * size) as f32);
                *column = [x, y, z, last];
            }
        });
        self.replace_samples(self.transcoded(layout, Some(move_frame)), rotations)?;
        if factor == 1.0 {
            Ok(())
        } else {
            self.write_scale((f64::from(layout.signed_scale()) * factor) as f32)
        }
    }

    fn move_parameters(&mut self, factor: f64, turn: Turn) -> Result<()> {
        let move_all =
            |numbers: &mut Vec<f64>| {
                numbers.as_chunks_mut().0.iter_mut().for_each(|position| {
                    *position = turn.apply(*position).map(|part| part * factor)
                })
            };
        self.change_numbers("FORCE_PLATFORM:CORNERS", move_all)?;
        self.change_numbers("SEG:DATA_LIMITS", |limits| {
            move_all(limits);
            (0..3)
                .filter(|axis| limits.len() == 6 && limits[*axis] > limits[axis + 3])
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|axis| limits.swap(axis, axis + 3));
        })?;
        for key in ["POINT:X_SCREEN", "POINT:Y_SCREEN"] {
            if let Some(old) = self
                .parameters()
                .string(key)
                .parse::<Axis>()
                .ok()
                .filter(|&old| turn.axis(old) != old)
            {
                self.edit_as_asked().put(key, Data::string(&turn.axis(old).to_string()))?;
            }
        }
        if factor == 1.0 {
            return Ok(());
        }
        for key in LENGTHS {
            self.change_numbers(key, |lengths| {
                lengths.iter_mut().for_each(|length| *length *= factor)
            })?;
        }
        self.change_numbers("FORCE_PLATFORM:FPCOPPOLY", |terms| {
            terms
                .iter_mut()
                .zip(POLYNOMIAL_POWERS.iter().cycle())
                .for_each(|(term, &power)| *term *= factor.powi(power))
        })?;
        for group in ["PROCESSING", "ANALYSIS", "SUBJECT"] {
            if self.parameters().group(group).is_ok_and(|group| {
                group.parameters().filter(|member| !member.is_text()).count() > 1
            }) {
                self.warn(
                    finding!(NotConverted, "any lengths among its measurements keep their unit")
                        .at(group),
                );
            }
        }
        Ok(())
    }

    /// Names the new unit, and gives the plates' moments the same.
    fn write_unit(&mut self, unit: LengthUnit, factor: f64) -> Result<()> {
        let name = unit.to_string();
        for key in ["POINT:UNITS", "POINT:MODELED_MARKER_UNITS"] {
            match self.parameters().strings(key).len() {
                0 if key != "POINT:UNITS" => {}
                _ if self.parameters().strings(key).iter().all(|old| *old == name)
                    && self.parameters().string(key) == name => {}
                0 | 1 => self.edit_as_asked().put(key, Data::string(&name))?,
                _ => {
                    self.edit_as_asked().change_list(key, |units| units.fill(Item::text(&name)))?
                }
            }
        }
        if factor == 1.0 {
            return Ok(());
        }
        let PlateLengths { channels, matrix_cells, unknown } =
            PlateLengths::of(self.parameters(), self.plate_types());
        self.change_numbers("FORCE_PLATFORM:CAL_MATRIX", |cells| {
            matrix_cells.iter().for_each(|&cell| cells[cell] *= factor)
        })?;
        let (scales, info) = (self.calibration().scales, self.channels());
        for channel in channels.into_iter().filter(|&channel| channel < scales.len()) {
            self.edit_as_asked().put_item(
                "ANALOG:SCALE",
                channel,
                Item::number(scales[channel] * factor),
            )?;
            let named = match info[channel].unit() {
                moment if moment.starts_with(['N', 'n']) => format!("N{name}"),
                position if position.parse::<LengthUnit>().is_ok() => name.clone(),
                _ => continue,
            };
            self.edit_as_asked().put_item("ANALOG:UNITS", channel, Item::text(&named))?;
        }
        if !unknown.is_empty() {
            self.warn(finding!(
                NotConverted,
                "it is not known which channels of force plate {} hold moments, so they keep \
                 their unit",
                text::listed(unknown)
            ));
        }
        Ok(())
    }

    fn change_numbers(&mut self, key: &str, change: impl FnOnce(&mut Vec<f64>)) -> Result<()> {
        let old = self.parameters().numbers(key);
        let mut new = old.clone();
        change(&mut new);
        // What would round to 0 as a float is 0.
        new.iter_mut().for_each(|number| *number = (*number as f32).into());
        if new.iter().map(|number| number.to_bits()).eq(old.iter().map(|number| number.to_bits())) {
            Ok(())
        } else {
            self.edit_as_asked().put(key, Data::numbers(new))
        }
    }
}

/// Moves one stored Intel point. A gap keeps its bytes.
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

//! How stored analog values become physical ones: (stored - OFFSET) x SCALE x GEN_SCALE.
//!
//! ANALOG:OFFSET and ANALOG:SCALE have an item for each channel, and ANALOG:GEN_SCALE applies to
//! all. The hard part is whether 16-bit samples and offsets are signed or unsigned. ANALOG:FORMAT
//! should say so, but many files lack it, and then it is inferred from the offsets.

use std::ops::RangeInclusive;

use super::{Layout, Storage};
use crate::Diagnostic;
use crate::grammar::ElementType;
use crate::parameters::{Parameters, keys};
use crate::report::finding;

/// The stored value that an unsigned 16-bit analog-to-digital converter gives for zero volts.
const MIDPOINT: f64 = 32768.0;
/// An offset within this distance of `MIDPOINT` is taken for the zero of an unsigned converter.
const NEAR_MIDPOINT: f64 = 4096.0;

/// The calibration of a file's channels, with defaults in place of whatever is missing.
#[derive(Clone, Debug)]
pub(crate) struct Calibration {
    pub(crate) offsets: Vec<f64>,
    pub(crate) scales: Vec<f64>,
    pub(crate) general_scale: f64,
    /// Whether integer samples and offsets run from 0 to 65535, instead of from -32768 to 32767.
    pub(crate) unsigned: bool,
    /// What had to be assumed.
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Calibration {
    pub(crate) fn of(parameters: &Parameters, layout: &Layout) -> Self {
        let mut calibration = Self {
            offsets: Vec::new(),
            scales: Vec::new(),
            general_scale: 1.0,
            unsigned: false,
            diagnostics: Vec::new(),
        };
        if layout.channels > 0 {
            calibration.read_scales(parameters, layout.channels);
            calibration.read_offsets(parameters, layout);
        }
        calibration
    }

    /// The size of one stored step of a channel, in its physical unit.
    pub(crate) fn gain(&self, channel: usize) -> f64 {
        self.scales[channel] * self.general_scale
    }

    /// The numbers that a stored integer can stand for.
    pub(crate) fn word_range(&self) -> RangeInclusive<f64> {
        if self.unsigned { 0.0..=65535.0 } else { -32768.0..=32767.0 }
    }

    /// Whether every offset is a whole number that an integer file can store.
    pub(crate) fn offsets_fit_words(&self) -> bool {
        self.offsets
            .iter()
            .all(|offset| offset.fract() == 0.0 && self.word_range().contains(offset))
    }

    fn read_scales(&mut self, parameters: &Parameters, channels: usize) {
        let stored = parameters.find(keys::ANALOG_SCALE).map(|list| list.all_numbers());
        self.scales = self.one_per_channel(keys::ANALOG_SCALE, stored, channels, 1.0);
        match parameters.number(keys::ANALOG_GEN_SCALE) {
            Some(scale) if scale.is_normal() => self.general_scale = scale,
            Some(scale) => self
                .diagnostics
                .push(finding!(GeneralScale, "is {scale}; 1 is used").at(keys::ANALOG_GEN_SCALE)),
            None => {}
        }
    }

    fn read_offsets(&mut self, parameters: &Parameters, layout: &Layout) {
        let mut list = parameters.find(keys::ANALOG_OFFSET);
        if list.is_none()
            && let Some(misspelt) = parameters.find(keys::ANALOG_OFFSETS)
        {
            self.diagnostics.push(
                finding!(MissingCritical, "is missing; ANALOG:OFFSETS is used")
                    .at(keys::ANALOG_OFFSET),
            );
            list = Some(misspelt);
        }
        let mut offsets = list.map(|list| list.signed().all_numbers()).unwrap_or_default();
        offsets.truncate(layout.channels);
        let offset_type = list.map(|list| list.element_type());
        if offset_type == Some(ElementType::Float) {
            self.diagnostics.push(
                finding!(CriticalType, "is stored as float, not int; it is used as it is")
                    .at(keys::ANALOG_OFFSET),
            );
        }

        let format = parameters.string(keys::ANALOG_FORMAT).to_ascii_uppercase();
        self.unsigned = match format.as_str() {
            "UNSIGNED" => true,
            "SIGNED" => false,
            _ => offsets_look_unsigned(&offsets, layout.storage),
        };
        let mut is_inferred = self.unsigned && format != "UNSIGNED";
        for offset in &mut offsets {
            // No signed converter has its zero at -32768. In a float file that offset therefore
            // means +32768, whatever FORMAT says.
            let is_float_midpoint = *offset == -MIDPOINT && layout.storage == Storage::Float;
            match offset_type {
                Some(ElementType::Byte) if self.unsigned => *offset = offset.rem_euclid(256.0),
                Some(ElementType::Int) if *offset < 0.0 && (self.unsigned || is_float_midpoint) => {
                    *offset += 65536.0;
                    is_inferred |= !self.unsigned;
                }
                _ => {}
            }
        }
        if is_inferred {
            let finding = finding!(
                UnsignedImplied,
                "offsets near 32768 are read as unsigned, though ANALOG:FORMAT does not say so"
            );
            self.diagnostics.push(finding.at(keys::ANALOG_OFFSET));
        }
        self.offsets =
            self.one_per_channel(keys::ANALOG_OFFSET, list.map(|_| offsets), layout.channels, 0.0);
    }

    /// Cuts or pads the list `key` to one number for each channel, and reports any padding.
    fn one_per_channel(
        &mut self,
        key: &str,
        stored: Option<Vec<f64>>,
        channels: usize,
        default: f64,
    ) -> Vec<f64> {
        let finding = match stored.as_ref().map(Vec::len) {
            None => Some(finding!(MissingRequired, "is missing; {default} is used")),
            Some(count) if count < channels => Some(finding!(
                CalibrationShort,
                "has {count} numbers for {channels} channels; {default} is used for the rest"
            )),
            Some(_) => None,
        };
        self.diagnostics.extend(finding.map(|finding| finding.at(key)));
        let mut numbers = stored.unwrap_or_default();
        numbers.resize(channels, default);
        numbers
    }
}

/// Whether the offsets are those of an unsigned converter. They were read as signed, so an offset
/// just above 32768 appears here as one just above -32768.
fn offsets_look_unsigned(offsets: &[f64], storage: Storage) -> bool {
    let is_near_midpoint = |offset: f64| (offset.abs() - MIDPOINT).abs() <= NEAR_MIDPOINT;
    let near_midpoint = offsets.iter().filter(|&&offset| is_near_midpoint(offset)).count();
    let nonzero = offsets.iter().filter(|&&offset| offset != 0.0).count();
    if 2 * near_midpoint > nonzero {
        return true;
    }
    // An integer file can mix converters, such as 12-bit ones with their zero at 2048 and a 16-bit
    // one at 32768. One offset near the midpoint is then enough, unless another is negative.
    let none_negative =
        offsets.iter().all(|&offset| offset >= 0.0 || offset <= NEAR_MIDPOINT - MIDPOINT);
    near_midpoint > 0 && none_negative && storage == Storage::Integer
}

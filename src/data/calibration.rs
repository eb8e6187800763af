//! From stored analog values to physical ones: (stored - OFFSET) x SCALE x GEN_SCALE.

use std::ops::RangeInclusive;

use super::{Layout, Storage};
use crate::Diagnostic;
use crate::grammar::ElementType;
use crate::parameters::{Parameters, keys};
use crate::report::finding;

/// The stored value that means zero volts to an unsigned 16-bit converter.
const MIDPOINT: f64 = 32768.0;

#[derive(Clone, Debug)]
pub(crate) struct Calibration {
    pub(crate) offsets: Vec<f64>,
    pub(crate) scales: Vec<f64>,
    pub(crate) general_scale: f64,
    /// Integer samples and offsets run from 0 to 65535.
    pub(crate) unsigned: bool,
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

    fn read_scales(&mut self, parameters: &Parameters, channels: usize) {
        self.scales = self.one_each(
            keys::ANALOG_SCALE,
            parameters.find(keys::ANALOG_SCALE).map(|list| list.all_numbers()),
            channels,
            1.0,
        );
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
        let wraps = list.is_some_and(|list| list.element_type() == ElementType::Int);
        if list.is_some_and(|list| list.element_type() == ElementType::Float) {
            self.diagnostics.push(
                finding!(CriticalType, "is stored as float, not int; it is used as it is")
                    .at(keys::ANALOG_OFFSET),
            );
        }

        let format = parameters.string(keys::ANALOG_FORMAT).to_ascii_uppercase();
        let near_midpoint =
            offsets.iter().filter(|offset| (offset.abs() - MIDPOINT).abs() <= 4096.0).count();
        let mostly_near =
            2 * near_midpoint > offsets.iter().filter(|&&offset| offset != 0.0).count();
        // Converters of several ranges can share a file, but a signed one has no zero near 32768.
        let none_signed =
            offsets.iter().all(|&offset| offset >= 0.0 || offset <= 4096.0 - MIDPOINT);
        let some_near = near_midpoint > 0 && none_signed && layout.storage == Storage::Integer;
        self.unsigned = format == "UNSIGNED" || format != "SIGNED" && (mostly_near || some_near);
        if self.unsigned && list.is_some_and(|list| list.element_type() == ElementType::Byte) {
            for offset in offsets.iter_mut() {
                *offset = offset.rem_euclid(256.0);
            }
        }
        let mut implied = self.unsigned && format != "UNSIGNED";
        for offset in offsets.iter_mut().filter(|offset| wraps && **offset < 0.0) {
            // No signed converter has its zero at -32768, whatever FORMAT says about a float file.
            let midpoint_in_float_file = *offset == -MIDPOINT && layout.storage == Storage::Float;
            implied |= midpoint_in_float_file && !self.unsigned;
            if self.unsigned || midpoint_in_float_file {
                *offset += 2.0 * MIDPOINT;
            }
        }
        if implied {
            let finding = finding!(
                UnsignedImplied,
                "offsets near 32768 are read as unsigned, though ANALOG:FORMAT does not say so"
            );
            self.diagnostics.push(finding.at(keys::ANALOG_OFFSET));
        }
        self.offsets =
            self.one_each(keys::ANALOG_OFFSET, list.map(|_| offsets), layout.channels, 0.0);
    }

    fn one_each(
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

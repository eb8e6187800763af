//! Making a file say, in the standard way, what reading found it to hold.

mod regroup;

use super::check::{contents, known, records, samples};
use super::diff::parameters::differences;
use crate::data::{Calibration, Storage, codec};
use crate::grammar::{ElementType, Header, Section, Writer};
use crate::parameters::{Data, Known, Parameter, Shape, keys};
use crate::report::error;
use crate::trial::Intent;
use crate::{C3d, Code, Result, Severity};

/// # Repair
impl C3d<'_> {
    /// Mends every error that [`check`](Self::check) finds, and the warnings that need no guess,
    /// and lists what it changed.
    ///
    /// The samples keep their values, and every parameter that can be read is kept. A second run
    /// changes nothing.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// for change in c3d.repair()? {
    ///     println!("{change}");
    /// }
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The file cannot be read, or the mended one would not fit the format.
    pub fn repair(&mut self) -> Result<Vec<String>> {
        self.attempt(|c3d| {
            let mut changes = Vec::new();
            // Taken first: from here on, the fields that they come from change.
            let layout = c3d.layout();
            let calibration = c3d.calibration();
            c3d.repair_records(&mut changes)?;
            if !c3d.is_template() {
                let header = c3d.stored_header().clone();
                let parameters = c3d.parameters().clone();
                c3d.repair_types()?;
                c3d.add_required()?;
                c3d.write_scale(layout.signed_scale())?;
                c3d.write_rates(layout.rate)?;
                c3d.repair_samples(calibration, &mut changes)?;
                c3d.repair_forms()?;
                c3d.repair_lists()?;
                c3d.lock_critical()?;
                c3d.write_counts()?;
                changes.extend(header_changes(&header, c3d.stored_header()));
                changes.extend(
                    differences(&parameters, c3d.parameters(), true)
                        .iter()
                        .map(ToString::to_string),
                );
            }
            if !records::has_true_block_count(c3d) {
                c3d.change_records(|parameters| {
                    parameters.change_section(Section::correct_block_count)
                })?;
                changes.push(format!(
                    "the section's block count is now {}",
                    c3d.parameters().section().header().blocks()
                ));
            }
            match c3d.check()?.into_iter().find(|finding| finding.severity() == Severity::Error) {
                Some(finding) => Err(error!(Damaged, "cannot be repaired: {finding}")),
                None => Ok(changes),
            }
        })
    }

    fn repair_records(&mut self, changes: &mut Vec<String>) -> Result<()> {
        if self.leading_zeros() > 0 {
            changes.push(format!(
                "the {} zero bytes before the header were removed",
                self.leading_zeros()
            ));
            self.drop_leading_zeros();
        }
        let damage = self.parameters().damage();
        for finding in &damage {
            let action = match finding.code() {
                Code::RecordUnreadable | Code::RecordOverrun => "the unreadable record was dropped",
                Code::ProcessorCode => "the processor code was corrected",
                Code::Unterminated => "the end of the records was marked",
                _ => "the record was written whole, with a true pointer",
            };
            changes.push(
                finding.place().map_or_else(|| action.into(), |key| format!("{key}: {action}")),
            );
        }
        self.change_records(|parameters| {
            if !damage.is_empty() {
                parameters.mend_records()?;
            }
            regroup::regroup(parameters, changes)
        })
    }

    /// Gives the critical parameters their standard types. Their values are written afterwards.
    fn repair_types(&mut self) -> Result<()> {
        for row in &self.parameters().rows(|row| row.critical || row.key() == keys::ROTATION_RATIO)
        {
            if self.requires(row)
                && self
                    .parameters()
                    .find(row.key())
                    .is_some_and(|stored| known::has_wrong_type(row, &stored))
            {
                let empty = if row.shape == Shape::One {
                    Data::number(row.fill).with_dimensions(&[])
                } else {
                    Data::blank().with_dimensions(&[0])
                };
                self.edit_unchecked()
                    .write_value(row.key(), empty.with_type(row.element_type()))?;
            }
        }
        Ok(())
    }

    /// Gives the standard type and dimensions to numbers that are all there, in another form.
    fn repair_forms(&mut self) -> Result<()> {
        for row in self.parameters().rows(Known::has_fixed_type) {
            let stored = self.parameters().find(row.key()).filter(|stored| !stored.is_text());
            if let Some(data) = stored.and_then(|stored| standard_form(&row, &stored)) {
                self.edit_unchecked().write_value(row.key(), data)?;
            }
        }
        // The user guide allows a float here, but more programs read a full word with LONG_FRAMES.
        let frames = self.parameters().find(keys::POINT_FRAMES);
        if frames.is_some_and(|frames| frames.element_type() == ElementType::Float) {
            self.edit_unchecked()
                .write_value(keys::POINT_FRAMES, Data::number(0).with_type(ElementType::Int))?;
        }
        Ok(())
    }

    fn repair_lists(&mut self) -> Result<()> {
        let in_bytes = self.parameters().iter().filter(Parameter::is_text_in_bytes);
        for key in in_bytes.map(|list| list.key()).collect::<Vec<_>>() {
            let items = self.parameters().items(&key);
            self.edit_unchecked().write_list(&key, items)?;
        }
        for (list, _, count) in contents::short_lists(self) {
            let blank = self.parameters().blank_item(list.key());
            self.edit_unchecked().change_list(list.key(), |items| items.resize(count, blank))?;
        }
        let layout = self.layout();

        if layout.rotations > 0 {
            self.edit_unchecked()
                .write_number(keys::ROTATION_RATIO, layout.rotations_per_frame as f64)?;
        }
        Ok(())
    }

    fn make_float_for_odd_offsets(
        &mut self,
        calibration: &mut Calibration,
        changes: &mut Vec<String>,
    ) -> Result<()> {
        let word = calibration.word_range();
        let fits_a_word = |offset: &f64| offset.fract() == 0.0 && word.contains(offset);
        if self.layout().storage == Storage::Integer && !calibration.offsets.iter().all(fits_a_word)
        {
            changes.push(
                "the samples are now floats, since no integer can stand for their offsets".into(),
            );
            self.write_calibration(calibration)?;
            self.change_format(self.parameters().processor(), Storage::Float)?;
            *calibration =
                Calibration { general_scale: calibration.general_scale, ..self.calibration() };
            let no_offsets = Data::blank().with_dimensions(&[0]).with_type(ElementType::Int);
            self.edit_unchecked().write_value(keys::ANALOG_OFFSET, no_offsets)?;
        }
        Ok(())
    }

    /// Rewrites odd gaps, and makes the analog samples signed with offsets that a word holds.
    fn repair_samples(
        &mut self,
        mut calibration: Calibration,
        changes: &mut Vec<String>,
    ) -> Result<()> {
        self.make_float_for_odd_offsets(&mut calibration, changes)?;
        let is_float = self.layout().storage == Storage::Float;
        let nonstandard_points = samples::nonstandard_points(self)?;
        changes.extend(
            nonstandard_points
                .iter()
                .map(|odd| format!("rewritten in the standard form: {}", odd.message())),
        );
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
        if is_shifted || !nonstandard_points.is_empty() {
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
}

/// The `stored` numbers in the form of their row, if they have another and nothing is lost by it.
fn standard_form(row: &Known, stored: &Parameter<'_>) -> Option<Data> {
    let numbers = stored.all_numbers();
    let extents = stored.dimensions().to_vec();
    let dimensions = match row.shape {
        Shape::Fixed(fixed) if numbers.len() == fixed.iter().product::<usize>() => Some(fixed),
        Shape::Per(_, []) if extents.is_empty() && numbers.len() == 1 => Some(&[1][..]),
        _ => None,
    };
    let holds_all =
        |most: f64| numbers.iter().all(|number| number.fract() == 0.0 && number.abs() <= most);
    let is_retyped = stored.element_type() != row.element_type()
        && match row.element_type() {
            ElementType::Float => row.critical || row.is_users_own,
            ElementType::Int => row.is_users_own && holds_all(i16::MAX.into()),
            ElementType::Byte => row.is_users_own && holds_all(i8::MAX.into()),
            ElementType::Char => false,
        };
    if !is_retyped && dimensions.is_none_or(|dimensions| extents == dimensions) {
        return None;
    }
    let mut data = Data::numbers(numbers);
    if let Some(dimensions) = dimensions {
        data = data.with_dimensions(dimensions);
    }
    Some(if is_retyped { data.with_type(row.element_type()) } else { data })
}

fn mend_float_frame(points: &mut [u8], analog: &mut [u8], shifts: &[f32]) {
    for bytes in points.as_chunks_mut().0 {
        let point @ [x, y, z, _] = codec::floats(bytes);
        if samples::nonstandard_form(point).is_some() {
            codec::store_floats(codec::float_point([x, y, z], codec::fourth_word(point)), bytes);
        }
    }
    for (value, shift) in analog
        .as_chunks_mut()
        .0
        .iter_mut()
        .zip(shifts.iter().cycle())
        .filter(|(_, shift)| **shift != 0.0)
    {
        *value = (f32::from_le_bytes(*value) - shift).to_le_bytes();
    }
}

fn make_signed(analog: &mut [u8]) {
    for word in analog.as_chunks_mut().0 {
        *word = u16::from_le_bytes(*word).wrapping_sub(32768).to_le_bytes();
    }
}

fn header_changes(old: &Header, new: &Header) -> Vec<String> {
    let [old, new] = [old, new].map(|header| {
        let mut out = Writer::labelling();
        header.write(&mut out);
        out
    });
    let changed = old.fields().iter().zip(new.fields()).filter(|(old, new)| old != new);
    changed
        .map(|(old, new)| {
            format!("header, {}: changed from {} to {}", old.label(), old.meaning(), new.meaning())
        })
        .collect()
}

/// What to take off each channel's samples, so that its offset fits a signed word.
fn shifts_to_signed(calibration: &Calibration, is_float: bool) -> Vec<f32> {
    calibration
        .offsets
        .iter()
        .map(|&offset| match (is_float, calibration.unsigned) {
            (true, unsigned) if unsigned || offset.fract() != 0.0 || offset.abs() > 32767.0 => {
                offset as f32
            }
            (false, true) => 32768.0,
            _ => 0.0,
        })
        .collect()
}

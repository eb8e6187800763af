//! [`C3d::repair`], which rewrites a faulty file so that other programs read it as this crate does.
//!
//! When a file is opened, the reader has already worked out its true layout and calibration. Repair
//! writes those into the header and the parameters, in the standard form.
//!
//! Read `repair` in this file first: it lists the steps in order. `regroup.rs` resolves duplicate
//! names and IDs, and `samples.rs` has the repairs that rewrite stored samples.

mod regroup;
mod samples;

use super::check::{contents, known, records};
use super::diff::parameters::{Compare, differences};
use crate::grammar::{ElementType, Header, Section, Writer};
use crate::parameters::{Data, Known, Parameter, Shape, keys};
use crate::report::error;
use crate::{C3d, Code, Result, Severity};

/// # Repair
impl C3d<'_> {
    /// Corrects every error that [`check`](Self::check) finds, and those warnings that can be
    /// corrected without guessing. Returns a line for each change.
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
    /// The file cannot be read, the repaired file would exceed a limit of the format, or an error
    /// remains that cannot be repaired.
    pub fn repair(&mut self) -> Result<Vec<String>> {
        self.attempt(|c3d| {
            let mut changes = Vec::new();
            // Read these first, because the steps below change the fields that they come from.
            let layout = c3d.layout();
            let calibration = c3d.calibration();
            c3d.repair_records(&mut changes)?;
            if !c3d.is_template() {
                let header = c3d.stored_header().clone();
                let parameters = c3d.parameters().clone();
                c3d.reset_critical_types()?;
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
                    differences(&parameters, c3d.parameters(), Compare::StoredForm)
                        .iter()
                        .map(ToString::to_string),
                );
            }
            if !records::has_correct_block_count(c3d) {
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

    /// Repairs the structure: zeros before the header, damaged records, and duplicate names and
    /// IDs.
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
                _ => "the record was rewritten, with a correct pointer",
            };
            changes.push(match finding.place() {
                Some(key) => format!("{key}: {action}"),
                None => action.into(),
            });
        }
        self.change_records(|parameters| {
            if !damage.is_empty() {
                parameters.mend_records()?;
            }
            regroup::regroup(parameters, changes)
        })
    }

    /// Replaces each critical parameter that has the wrong type with a placeholder of the right
    /// type. The later steps of `repair` write its value.
    fn reset_critical_types(&mut self) -> Result<()> {
        for row in &self.parameters().rows(|row| row.critical || row.key() == keys::ROTATION_RATIO)
        {
            let stored = self.parameters().find(row.key());
            if self.requires(row)
                && stored.is_some_and(|stored| known::has_wrong_type(row, &stored))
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

    /// Gives numeric parameters their standard type and dimensions, where that keeps every number.
    fn repair_forms(&mut self) -> Result<()> {
        for row in self.parameters().rows(Known::has_fixed_type) {
            let stored = self.parameters().find(row.key()).filter(|stored| !stored.is_text());
            if let Some(data) = stored.and_then(|stored| standard_form(&row, &stored)) {
                self.edit_unchecked().write_value(row.key(), data)?;
            }
        }
        // The user guide allows `POINT:FRAMES` to be a float, but more programs understand an int
        // of 65535 with the count in `POINT:LONG_FRAMES`. `write_counts` fills both in.
        let frames = self.parameters().find(keys::POINT_FRAMES);
        if frames.is_some_and(|frames| frames.element_type() == ElementType::Float) {
            self.edit_unchecked()
                .write_value(keys::POINT_FRAMES, Data::number(0).with_type(ElementType::Int))?;
        }
        Ok(())
    }

    /// Turns text that is stored with the type byte into type char, pads short lists with blank
    /// items, and writes `ROTATION:RATIO`.
    fn repair_lists(&mut self) -> Result<()> {
        let in_bytes = self.parameters().iter().filter(Parameter::is_text_in_bytes);
        for key in in_bytes.map(|list| list.key()).collect::<Vec<_>>() {
            let items = self.parameters().items(&key);
            self.edit_unchecked().write_list(&key, items)?;
        }
        for list in contents::short_lists(self) {
            let blank = self.parameters().blank_item(list.key);
            self.edit_unchecked()
                .change_list(list.key, |items| items.resize(list.wanted, blank))?;
        }
        let layout = self.layout();
        if layout.rotations > 0 {
            self.edit_unchecked()
                .write_number(keys::ROTATION_RATIO, layout.rotations_per_frame as f64)?;
        }
        Ok(())
    }
}

/// The `stored` numbers with the type and dimensions that the schema's `row` gives them. `None` if
/// they have that form already, or if converting would lose something.
fn standard_form(row: &Known, stored: &Parameter<'_>) -> Option<Data> {
    let numbers = stored.all_numbers();
    let extents = stored.dimensions().to_vec();
    let dimensions = match row.shape {
        Shape::Fixed(fixed) if numbers.len() == fixed.iter().product::<usize>() => Some(fixed),
        Shape::Per(_, []) if extents.is_empty() && numbers.len() == 1 => Some(&[1][..]),
        _ => None,
    };
    let are_whole_up_to =
        |most: f64| numbers.iter().all(|number| number.fract() == 0.0 && number.abs() <= most);
    let is_retyped = stored.element_type() != row.element_type()
        && match row.element_type() {
            ElementType::Float => row.critical || row.is_users_own,
            ElementType::Int => row.is_users_own && are_whole_up_to(i16::MAX.into()),
            ElementType::Byte => row.is_users_own && are_whole_up_to(i8::MAX.into()),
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

/// A line for each field of the header that changed.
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

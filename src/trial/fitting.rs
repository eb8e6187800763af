//! Adapts the parameters of one trial, the source, before [`C3d::apply`](crate::C3d::apply) copies
//! them into another, the target.
//!
//! Copying them as they are could corrupt the target: its channels may be in another order, its
//! unit of length may differ, and it has its own events and subject. [`fitted`] lists the steps
//! that deal with that.

use std::collections::BTreeMap;

use super::columns::{listed_labels, renumber_plate_channels, require_plate_channels};
use super::{convert_parameters, label_lists, length_unit};
use crate::data::{Calibration, Layout};
use crate::geometry::Turn;
use crate::parameters::{
    Arrangement, Data, Items, Known, Parameters, Settings, ToParameter, TrialShape, keys,
};
use crate::report::finding;
use crate::{Code, Diagnostic, Result, Severity, text};

/// The groups that describe one recording or its subject, and not the lab.
const RECORDING_GROUPS: [&str; 8] = [
    keys::EVENT,
    keys::EVENT_CONTEXT,
    keys::SUBJECT,
    keys::SUBJECTS,
    keys::PROCESSING,
    keys::ANALYSIS,
    keys::ANTROPOMETRIA,
    keys::SPATIOTEMP,
];
/// The parameters that together turn stored analog values into physical ones.
const CALIBRATION: [&str; 4] =
    [keys::ANALOG_FORMAT, keys::ANALOG_OFFSET, keys::ANALOG_SCALE, keys::ANALOG_GEN_SCALE];
/// The groups that a change of the unit of length affects.
const GROUPS_WITH_LENGTHS: [&str; 4] = [keys::POINT, keys::ANALOG, keys::FORCE_PLATFORM, keys::SEG];

struct Fitting<'a> {
    /// What will be applied. The steps remove whatever must not be copied.
    settings: Settings,
    /// A working copy of the source's parameters, which the steps convert and reorder.
    source: Parameters,
    source_shape: TrialShape,
    target: &'a Parameters,
    warnings: Vec<Diagnostic>,
}

/// Adapts `settings` to the `target`, with a warning for whatever is left out. Settings that do not
/// come from a trial, such as those of a TOML file, are returned unchanged.
pub(super) fn fitted(
    settings: &Settings,
    target: &Parameters,
    layout: &Layout,
) -> Result<(Settings, Vec<Diagnostic>)> {
    let source = settings.trial.as_ref();
    let Some((source, source_shape)) = source.and_then(|source| Some((source, source.trial()?)))
    else {
        return Ok((settings.clone(), Vec::new()));
    };
    let mut fitting = Fitting {
        settings: settings.clone(),
        source: source.clone(),
        source_shape,
        target,
        warnings: Vec::new(),
    };
    fitting.source.take_warnings();
    fitting.source.adopt_schema(target);
    fitting.leave_out_recording();
    fitting.convert_lengths()?;
    for items in Items::COLUMNS {
        fitting.match_columns(items, layout.count(items))?;
    }
    fitting.use_standard_forms()?;
    fitting.settings.update_from(source, &fitting.source);
    fitting.leave_out_faulty_calibration(source, layout)?;
    fitting.warn_of_unknown_groups();
    Ok((fitting.settings, fitting.warnings))
}

impl Fitting<'_> {
    /// Leaves out the source's events, subjects and results, unless the user chose what to copy by
    /// name.
    fn leave_out_recording(&mut self) {
        if !self.settings.named.is_empty() {
            return;
        }
        let left = self.settings.leave_out(self.target, |group, key| {
            RECORDING_GROUPS.iter().any(|name| text::is_same_name(name, group))
                || self.source.known(key).is_some_and(|row| row.is_personal())
        });
        if !left.is_empty() {
            self.warnings.push(finding!(
                NotTaken,
                "the source's own events, subjects and results are taken only if they are named: {}",
                text::listed(left)
            ));
        }
    }

    /// A vendor's unknown group may hold a lab's settings, but also a patient's weight. It is
    /// copied, with a warning if that replaces values of the target. There is no warning if the
    /// user chose what to copy by name.
    fn warn_of_unknown_groups(&mut self) {
        if !self.settings.named.is_empty() {
            return;
        }
        // `leave_out` returns the keys whose values differ from the target's. Only that list is
        // needed here, so it is called on a copy.
        let replaced = self.settings.clone().leave_out(self.target, |group, key| {
            let is_standard = Known::group_names().any(|known| text::is_same_name(known, group));
            !is_standard && self.source.known(key).is_none() && self.target.find(key).is_some()
        });
        let mut names_by_group: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for (group, name) in replaced.iter().filter_map(|key| key.split_once(':')) {
            names_by_group.entry(group).or_default().push(name);
        }
        let mut groups = Vec::new();
        for (group, names) in names_by_group {
            groups.push(format!("{group} ({})", text::listed(names)));
        }
        if !groups.is_empty() {
            self.warnings.push(finding!(
                UnknownReplaced,
                "values were replaced in unknown groups, which may describe the source's subject: {}",
                groups.join("; ")
            ));
        }
    }

    /// The parameters that are needed to read the samples must keep their standard form in the
    /// target. So a rate that the source stores as an int is copied as a float, and a rate that
    /// holds no number is left out.
    fn use_standard_forms(&mut self) -> Result<()> {
        for row in self.source.rows(|row| row.critical) {
            let Some(stored) = self.source.find(row.key()) else { continue };
            let numbers = stored.all_numbers();
            if stored.is_text() || !row.is_list() && numbers.len() != 1 {
                let is_this = |_: &str, key: &str| text::is_same_name(key, row.key());
                for key in self.settings.leave_out(self.target, is_this) {
                    let warning = finding!(NotTaken, "has no usable value in the source");
                    self.warnings.push(warning.at(key));
                }
            } else if stored.element_type() != row.element_type() {
                let data = Data::numbers(numbers).with_type(row.element_type());
                self.source.edit_unchecked().write_value(row.key(), data)?;
            }
        }
        Ok(())
    }

    /// Leaves out the source's analog calibration if mixing it with the target's would cause an
    /// error that neither file has. For example, the source's blank `ANALOG:FORMAT` may not suit
    /// the target's unsigned offsets.
    fn leave_out_faulty_calibration(
        &mut self,
        original: &Parameters,
        layout: &Layout,
    ) -> Result<()> {
        let mut mixed = self.target.clone();
        for key in CALIBRATION.into_iter().filter(|key| self.settings.has(key)) {
            if let Some(taken) = self.source.find(key) {
                mixed.edit_unchecked().write_value(key, taken.to_parameter()?)?;
            }
        }
        let source_layout = Layout { channels: self.source_shape.channels, ..*layout };
        let mut old_faults = Calibration::of(self.target, layout).diagnostics;
        old_faults.extend(Calibration::of(original, &source_layout).diagnostics);
        let is_new_error = |fault: &Diagnostic| {
            let is_same =
                |old: &Diagnostic| old.code() == fault.code() && old.place() == fault.place();
            fault.severity() == Severity::Error && !old_faults.iter().any(is_same)
        };
        let faults = Calibration::of(&mixed, layout).diagnostics;
        if let Some(fault) = faults.into_iter().find(is_new_error) {
            let left = self.settings.leave_out(self.target, |_, key| {
                let row = Known::find(key);
                row.is_some_and(|row| CALIBRATION.contains(&row.key()))
            });
            self.warnings.push(finding!(
                NotTaken,
                "the source's calibration ({}) is not taken, since it would give this file an error: {fault}",
                text::listed(left)
            ));
        }
        Ok(())
    }

    /// Converts the source's lengths to the target's unit.
    fn convert_lengths(&mut self) -> Result<()> {
        let unit = length_unit(self.target).0;
        // A user who asks for `POINT:UNITS` by name is correcting the target's unit, so nothing is
        // converted.
        let takes_the_unit =
            self.settings.named.iter().any(|key| text::is_same_name(key, keys::POINT_UNITS));
        if takes_the_unit || unit == length_unit(&self.source).0 {
            return Ok(());
        }
        let units = [keys::POINT_UNITS, keys::POINT_MODELED_MARKER_UNITS];
        self.settings.leave_out(self.target, |_, key| {
            units.iter().any(|unit| text::is_same_name(unit, key))
        });
        if GROUPS_WITH_LENGTHS.iter().any(|group| self.settings.has(group)) {
            let layout = Layout { channels: self.source_shape.channels, ..Layout::default() };
            convert_parameters(&mut self.source.edit_unchecked(), &layout, Some(unit), Turn::NONE)?;
        }
        for warning in self.source.take_warnings() {
            let is_taken = self.settings.has(warning.place().unwrap_or(keys::ANALOG_SCALE));
            if warning.code() == Code::NotConverted && is_taken {
                self.warnings.push(warning);
            }
        }
        Ok(())
    }

    /// Reorders what the source says about its points, channels or segments, to match the target's
    /// `count` columns by label.
    fn match_columns(&mut self, items: Items, count: usize) -> Result<()> {
        let source = self.source.clone();
        let labels = self.target.labels(items, count);
        let source_labels = source.labels(items, self.source_shape.count(items));
        let arrangement = Arrangement::copied(items, &labels, &source, &source_labels);
        let takes_lists = self.reorder_lists(&arrangement, &source)?;
        if !arrangement.moves_others() {
            return Ok(());
        }
        if items == Items::Channels && self.settings.has(keys::PLATE_CHANNEL) {
            let places = arrangement.other_places();
            require_plate_channels(&source, &places, "and no channel of this file has that label")?;
            renumber_plate_channels(&mut self.source, &places)?;
        }
        if items == Items::Points {
            for key in label_lists(&source).iter().filter(|key| self.settings.has(key)) {
                let listed = listed_labels(self.target, key, &arrangement);
                self.source.edit_unchecked().change_list(key, |old| *old = listed)?;
            }
        }
        let is_unmatched = |index: &usize| arrangement.sources[*index].other.is_none();
        let unmatched = text::listed((0..count).filter(is_unmatched).map(|index| &labels[index]));
        if takes_lists && !unmatched.is_empty() {
            let noun = items.noun();
            self.warnings.push(finding!(
                NotTaken,
                "{noun}s are matched by label, and the source has nothing for {unmatched}"
            ));
        }
        Ok(())
    }

    /// Reorders each of the source's lists that has an item for each column. If the columns differ,
    /// a list that cannot be reordered is left out, with a warning. Returns whether the settings
    /// include any known list of this kind.
    fn reorder_lists(
        &mut self,
        arrangement: &Arrangement<'_>,
        source: &Parameters,
    ) -> Result<bool> {
        let Arrangement { items, other_count, .. } = *arrangement;
        let mut lists = source.following_lists(items, other_count);
        lists.retain(|key| self.settings.has(key));
        let mut target = self.target.clone();
        target.adopt_schema(source);
        let mut unfit = source.unknown_lists(items, other_count);
        for key in &lists {
            match arrangement.list(&target, key).filter(|_| arrangement.takes_others(&target, key))
            {
                Some(list) => self.source.edit_unchecked().change_list(key, |old| *old = list)?,
                None => unfit.push((*key).into()),
            }
        }
        if arrangement.moves_others() {
            let is_unfit =
                |_: &str, key: &str| unfit.iter().any(|list| text::is_same_name(list, key));
            for key in self.settings.leave_out(self.target, is_unfit) {
                let warning = finding!(
                    NotTaken,
                    "seems to have an item for each of the source's {}s, which are not this file's",
                    items.noun()
                );
                self.warnings.push(warning.at(key));
            }
        }
        Ok(!lists.is_empty())
    }
}

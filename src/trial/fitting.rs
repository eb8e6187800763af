//! Fitting one trial's parameters to another trial: to its columns, and to its unit of length.

use super::columns::{listed_labels, renumber_plate_channels, require_plate_channels};
use super::{convert_parameters, label_lists, length_unit};
use crate::data::Layout;
use crate::geometry::Turn;
use crate::parameters::{Arrangement, Items, Parameters, Settings, TrialShape, keys};
use crate::report::finding;
use crate::{Code, Diagnostic, Result, text};

/// The groups that tell of one recording and of who was in it, and not of the lab.
const OF_ONE_RECORDING: [&str; 6] = [
    keys::EVENT,
    keys::EVENT_CONTEXT,
    keys::SUBJECT,
    keys::SUBJECTS,
    keys::PROCESSING,
    keys::ANALYSIS,
];
/// The groups that have columns or lengths.
const OF_THE_LAB: [&str; 4] = [keys::POINT, keys::ANALOG, keys::FORCE_PLATFORM, keys::SEG];

struct Fitting<'a> {
    settings: Settings,
    /// The source's parameters, as they become.
    source: Parameters,
    source_shape: TrialShape,
    target: &'a Parameters,
    warnings: Vec<Diagnostic>,
}

/// The `settings` of a trial for the `target`, with a warning for whatever is left out.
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
    fitting.leave_the_recording();
    fitting.convert_lengths()?;
    for items in Items::COLUMNS {
        fitting.match_columns(items, layout.count(items))?;
    }
    fitting.settings.restate(source, &fitting.source);
    Ok((fitting.settings, fitting.warnings))
}

impl Fitting<'_> {
    /// Events, subjects and results are taken only if they are asked for by name.
    fn leave_the_recording(&mut self) {
        if !self.settings.named.is_empty() {
            return;
        }
        let left = self.settings.leave_out(self.target, |group, key| {
            OF_ONE_RECORDING.iter().any(|name| text::is_same_name(name, group))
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

    fn convert_lengths(&mut self) -> Result<()> {
        let unit = length_unit(self.target).0;
        // Whoever names the unit says that the target's is wrong.
        let takes_the_unit =
            self.settings.named.iter().any(|key| text::is_same_name(key, keys::POINT_UNITS));
        if takes_the_unit || unit == length_unit(&self.source).0 {
            return Ok(());
        }
        let units = [keys::POINT_UNITS, keys::POINT_MODELED_MARKER_UNITS];
        self.settings.leave_out(self.target, |_, key| {
            units.iter().any(|unit| text::is_same_name(unit, key))
        });
        if OF_THE_LAB.iter().any(|group| self.settings.has(group)) {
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

    fn match_columns(&mut self, items: Items, count: usize) -> Result<()> {
        let source = self.source.clone();
        let labels = self.target.labels(items, count);
        let source_labels = source.labels(items, self.source_shape.count(items));
        let arrangement = Arrangement::copied(items, &labels, &source, &source_labels);
        let takes_lists = self.carry_lists(&arrangement, &source)?;
        if !arrangement.moves_others() {
            return Ok(());
        }
        if items == Items::Channels && self.settings.has(keys::PLATE_CHANNEL) {
            let places = arrangement.other_places();
            require_plate_channels(&source, &places, "and no channel of this file has that label")?;
            renumber_plate_channels(&mut self.source, &places)?;
        }
        if items == Items::Points {
            self.carry_label_lists(&arrangement, &source)?;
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

    /// Gives the source's lists the target's columns. True if the settings have any of them.
    fn carry_lists(&mut self, arrangement: &Arrangement<'_>, source: &Parameters) -> Result<bool> {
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

    fn carry_label_lists(
        &mut self,
        arrangement: &Arrangement<'_>,
        source: &Parameters,
    ) -> Result<()> {
        for key in label_lists(source).iter().filter(|key| self.settings.has(key)) {
            let labels = listed_labels(self.target, key, arrangement);
            self.source.edit_unchecked().change_list(key, |old| *old = labels)?;
        }
        Ok(())
    }
}

//! How an editor reaches the trial that its parameters describe, and so the guard of its meaning.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use super::Editor;
use crate::grammar::{Header, Record, Splice};
use crate::parameters::{Parameters, Settings, TrialShape, keys};
use crate::{Diagnostic, Result, text};

/// The groups that a trial's meaning is read from.
const MEANINGFUL: [&str; 6] =
    [keys::POINT, keys::ANALOG, keys::ROTATION, keys::FORCE_PLATFORM, keys::EVENT, keys::SUBJECTS];

/// All of a file but its samples.
#[derive(Clone, Copy)]
pub(crate) struct Metadata<'a> {
    pub(crate) header: &'a Header,
    pub(crate) parameters: &'a Parameters,
}

/// What an editor asks of the layers that know what parameters mean.
pub(crate) trait Interpreter: Debug + Sync + RefUnwindSafe {
    /// A warning for each way in which the trial now means something else.
    fn changes(&self, before: Metadata<'_>, after: Metadata<'_>) -> Vec<Diagnostic>;

    /// Another trial's `settings` for the columns and the unit of `own`, with what that leaves out.
    fn fitted(&self, settings: &Settings, own: &Parameters) -> Result<(Settings, Vec<Diagnostic>)>;
}

#[derive(Debug)]
pub(crate) struct DataLink<'a> {
    pub(super) header: &'a mut Header,
    pub(super) shape: TrialShape,
    pub(super) trial: &'a dyn Interpreter,
    is_within_edit: bool,
    /// How things stood before the edit, from when it first touches the meaning. Other edits
    /// never pay for the copy or for the comparison.
    before: Option<Box<(Header, Parameters)>>,
}

impl<'a> DataLink<'a> {
    pub(crate) fn new(
        header: &'a mut Header,
        shape: TrialShape,
        trial: &'a dyn Interpreter,
    ) -> Self {
        Self { header, shape, trial, is_within_edit: false, before: None }
    }
}

impl Editor<'_> {
    /// Runs an edit, which may have others within it, and warns of what it did to the meaning.
    pub(super) fn guarded<T>(&mut self, edit: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        match &mut self.link {
            Some(link) if !link.is_within_edit => link.is_within_edit = true,
            _ => return edit(self),
        }
        let outcome = edit(self);
        if let Some(link) = &mut self.link {
            link.is_within_edit = false;
            if let Some(old) = link.before.take()
                && outcome.is_ok()
            {
                let before = Metadata { header: &old.0, parameters: &old.1 };
                let after = Metadata { header: link.header, parameters: self.parameters };
                let changes = link.trial.changes(before, after);
                self.warn(changes);
            }
        }
        outcome
    }

    /// The one way in which an editor changes records.
    pub(super) fn splice(&mut self, splice: Splice<'static>) -> Result<()> {
        if let Some(link) = &mut self.link
            && link.before.is_none()
            && touches_meaning(self.parameters, &splice)
        {
            link.before = Some(Box::new((link.header.clone(), self.parameters.clone())));
        }
        self.parameters.apply(splice)
    }
}

fn touches_meaning(parameters: &Parameters, splice: &Splice<'static>) -> bool {
    let entries = parameters.section().entries();
    let old_records = splice.indexes().filter_map(|index| entries.get(index)?.record());
    old_records.chain(splice.records()).any(|record| match record {
        Record::Group(group) => {
            MEANINGFUL.iter().any(|name| text::is_same_name(name, &group.name().text()))
        }
        Record::Parameter(parameter) => {
            let group = parameters.group_label(parameter.id().get());
            let known = parameters.known(&format!("{group}:{}", parameter.name().text()));
            known.is_some_and(|known| MEANINGFUL.contains(&known.group()))
        }
    })
}

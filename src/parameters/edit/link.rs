//! Connects an editor to the file whose parameters it edits.
//!
//! An edit can change what the samples mean without touching them, for example by changing
//! `POINT:UNITS`. The editor compares the trial's meaning before and after each such edit, and
//! warns of any difference.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use super::Editor;
use crate::grammar::{Header, Record, Splice};
use crate::parameters::{Parameters, Settings, TrialShape, keys};
use crate::{Diagnostic, Result, text};

/// The groups that say what the samples, plates, events and subjects are. Edits to other groups
/// skip the comparison.
const GROUPS_WITH_MEANING: [&str; 6] =
    [keys::POINT, keys::ANALOG, keys::ROTATION, keys::FORCE_PLATFORM, keys::EVENT, keys::SUBJECTS];

/// A file's header and parameters: everything except its samples.
#[derive(Clone, Copy)]
pub(crate) struct Metadata<'a> {
    pub(crate) header: &'a Header,
    pub(crate) parameters: &'a Parameters,
}

/// Work that needs to know what the parameters mean. That knowledge is in `trial/`, which builds on
/// this module, so the editor reaches it through a trait.
pub(crate) trait Interpreter: Debug + Sync + RefUnwindSafe {
    /// A warning for each way in which the trial now means something else.
    fn changes(&self, before: Metadata<'_>, after: Metadata<'_>) -> Vec<Diagnostic>;

    /// Adapts `settings` that were copied from another trial to the columns and the unit of `own`.
    /// Also returns warnings about the settings that were left out.
    fn fitted(&self, settings: &Settings, own: &Parameters) -> Result<(Settings, Vec<Diagnostic>)>;
}

/// The parts of a file that an editor needs besides the parameters.
#[derive(Debug)]
pub(crate) struct DataLink<'a> {
    pub(super) header: &'a mut Header,
    pub(super) shape: TrialShape,
    pub(super) interpreter: &'a dyn Interpreter,
    /// True while an edit runs, so that edits nested in it do not make their own comparison.
    is_within_edit: bool,
    /// The header and parameters from before the edit. They are copied only when the edit first
    /// touches a parameter that affects the meaning, so other edits stay cheap.
    before: Option<Box<(Header, Parameters)>>,
}

impl<'a> DataLink<'a> {
    pub(crate) fn new(
        header: &'a mut Header,
        shape: TrialShape,
        interpreter: &'a dyn Interpreter,
    ) -> Self {
        Self { header, shape, interpreter, is_within_edit: false, before: None }
    }
}

impl Editor<'_> {
    /// Runs an edit, and warns if it changed the trial's meaning. If edits are nested, only the
    /// outermost makes the comparison.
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
                let changes = link.interpreter.changes(before, after);
                self.warn(changes);
            }
        }
        outcome
    }

    /// Changes records. Every edit must go through here, so that the old state is saved for
    /// `guarded`.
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
            GROUPS_WITH_MEANING.iter().any(|name| text::is_same_name(name, &group.name().text()))
        }
        Record::Parameter(parameter) => {
            let group = parameters.group_label(parameter.id().get());
            let known = parameters.known(&format!("{group}:{}", parameter.name().text()));
            known.is_some_and(|known| GROUPS_WITH_MEANING.contains(&known.group()))
        }
    })
}

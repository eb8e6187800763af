//! Connects an editor to the file whose parameters it edits.
//!
//! An edit can change what the samples mean without touching them, for example by changing
//! `POINT:UNITS`. The editor compares the trial's meaning before and after each such edit, and
//! warns of any difference.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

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

    /// Marks the start of an edit. Returns false if the edit is nested in another, in which case
    /// `end_edit` must not be called.
    pub(super) fn begin_edit(&mut self) -> bool {
        !std::mem::replace(&mut self.is_within_edit, true)
    }

    /// Copies the state before `splice` is applied, if this is the edit's first splice that can
    /// change the meaning.
    pub(super) fn save_state(&mut self, parameters: &Parameters, splice: &Splice<'static>) {
        if self.before.is_none() && touches_meaning(parameters, splice) {
            self.before = Some(Box::new((self.header.clone(), parameters.clone())));
        }
    }

    /// Marks the end of an edit. If it `succeeded`, returns a warning for each change of meaning.
    pub(super) fn end_edit(&mut self, parameters: &Parameters, succeeded: bool) -> Vec<Diagnostic> {
        self.is_within_edit = false;
        let Some(old) = self.before.take().filter(|_| succeeded) else { return Vec::new() };
        let before = Metadata { header: &old.0, parameters: &old.1 };
        self.interpreter.changes(before, Metadata { header: self.header, parameters })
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

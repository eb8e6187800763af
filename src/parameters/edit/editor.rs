//! The edits that a user can make.

use super::link::DataLink;
use super::locks::{Authority, Change, Locks};
use crate::grammar::{Damage, Description, Ending, Name, Record, Section, Splice};
use crate::parameters::data::Elements;
use crate::parameters::parameter::name_of_part;
use crate::parameters::{Parameter, Parameters, ToParameter};
use crate::report::{error, finding};
use crate::{Diagnostic, Processor, Result};

/// Edits groups and parameters. An edit that fails changes nothing.
///
/// Where a method takes a `key`, `GROUP:NAME` means a parameter with its continuations, and
/// `GROUP` alone means the group.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let mut editor = c3d.edit();
/// editor.add("SUBJECT:SHOE", 42, "European size")?;
/// editor.rename("SUBJECT:SHOE", "SHOE_SIZE")?;
/// editor.lock("SUBJECT:SHOE_SIZE")?;
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Debug)]
pub struct Editor<'a> {
    pub(crate) parameters: &'a mut Parameters,
    pub(super) link: Option<DataLink<'a>>,
    pub(super) authority: Authority,
    pub(super) keeps_case: bool,
}

impl Parameters {
    /// Starts editing parameters that stand alone, such as a template. To edit the parameters of a
    /// file, use [`C3d::edit`](crate::C3d::edit).
    pub fn edit(&mut self) -> Editor<'_> {
        Editor { parameters: self, link: None, authority: Authority::User, keeps_case: false }
    }

    /// An editor that ignores lock flags. The library uses it to keep parameters such as
    /// `POINT:USED` in step with the samples.
    pub(crate) fn edit_unchecked(&mut self) -> Editor<'_> {
        Editor { authority: Authority::Unchecked, ..self.edit() }
    }

    /// An editor that obeys the lock flags unless it is `forced`.
    pub(crate) fn edit_forced_if(&mut self, forced: bool) -> Editor<'_> {
        if forced { self.edit().force() } else { self.edit() }
    }

    /// Changes the records, and warns if a damaged last record had to be dropped to do so.
    pub(crate) fn apply(&mut self, splice: Splice<'static>) -> Result<()> {
        let is_broken = |section: &Section<'_>| matches!(section.ending(), Ending::Broken(_));
        let damaged = is_broken(self.section()).then(|| self.key_of_damaged(self.section().tail()));
        self.change_section(|section| section.apply(splice))?;
        if let Some(key) = damaged.filter(|_| !is_broken(self.section())) {
            let warning = finding!(
                RecordDropped,
                "this damaged last record was dropped; the records now end before it"
            );
            self.warn(warning.at(key));
        }
        Ok(())
    }

    /// Repairs the damaged records, and drops those that cannot be read.
    pub(crate) fn mend_records(&mut self) -> Result<()> {
        let repaired = self.section().repaired().map_err(|error| self.locate(error))?;
        self.change_section(|section| *section = repaired);
        Ok(())
    }

    /// Rewrites every record in the number format of `processor`.
    pub(crate) fn rebuild(&mut self, processor: Processor) -> Result<()> {
        for (index, entry) in self.section().entries().iter().enumerate() {
            if let Some(Damage::Unreadable(fault)) = entry.damage() {
                let error = error!(Damaged, "{fault}; repair the file first");
                return Err(self.locate(error.at(self.key_at(index))));
            }
        }
        let converted = self.section().converted(processor).map_err(|error| self.locate(error))?;
        self.change_section(|section| *section = converted);
        Ok(())
    }
}

impl<'a> Editor<'a> {
    pub(crate) fn linked(parameters: &'a mut Parameters, link: DataLink<'a>) -> Self {
        Self { link: Some(link), ..parameters.edit() }
    }

    /// Lets edits change locked records, which stay locked.
    ///
    /// Forcing `POINT:RATE` or `ANALOG:RATE` also updates the other rates and the header. Forcing
    /// `POINT:SCALE` also updates the header. The stored samples stay as they are. Parameters that
    /// describe how the samples are laid out, such as `POINT:USED`, cannot be changed even by
    /// force.
    #[must_use]
    pub fn force(self) -> Self {
        Self { authority: Authority::Forced, ..self }
    }

    /// Stores new names in the letter case that they are given in, for programs that expect a name
    /// such as `PROCESSING:Bodymass`. By default they are stored in upper case, as the C3D user
    /// guide asks.
    #[must_use]
    pub fn keep_case(self) -> Self {
        Self { keeps_case: true, ..self }
    }

    /// Sets a parameter, adding it and its group if they are missing.
    ///
    /// An existing parameter keeps its type, and keeps its shape if the value fits it. To choose
    /// another type or shape, pass a [`Data`](crate::parameters::Data). A list of more than 255
    /// items continues in `NAME2`, `NAME3` and so on. Shortening a list such as `ANALOG:SCALE`, so
    /// that some points or channels lose their item, needs [`force`](Self::force).
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.edit().set("LAB:OPERATORS", ["Kim", "Sam"])?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The parameter is locked or describes the sample layout, or its type cannot hold the value.
    pub fn set(&mut self, key: &str, value: impl ToParameter) -> Result<()> {
        self.attempt(key, |editor| match value.to_parameter()? {
            data if data.elements != Elements::Absent => editor.store(key, &data, None),
            _ if editor.parameters.find(key).is_some() => editor.remove(key),
            _ => Ok(()),
        })
    }

    /// Adds a new parameter with a description.
    ///
    /// # Errors
    /// The key already exists or is not a valid name, or the value exceeds the format's limits.
    pub fn add(&mut self, key: &str, value: impl ToParameter, description: &str) -> Result<()> {
        self.attempt(key, |editor| {
            editor.require_free(key)?;
            editor.store(key, &value.to_parameter()?, Some(description))
        })
    }

    /// Adds a new group with a description.
    ///
    /// # Errors
    /// The name already exists or is not valid, or the file already has 127 groups.
    pub fn add_group(&mut self, name: &str, description: &str) -> Result<()> {
        self.attempt(name, |editor| {
            editor.require_free(name)?;
            let mut splice = Splice::default();
            editor.stage_group(name, Some(description), &mut splice)?;
            editor.splice(splice)
        })
    }

    /// Removes a parameter, or a group with all its parameters.
    ///
    /// # Errors
    /// There is no such record, or it is locked or describes the sample layout.
    pub fn remove(&mut self, key: &str) -> Result<()> {
        self.attempt(key, |editor| {
            let mut indexes = editor.editable_indexes(key, Change::Existence)?;
            for member in editor.members(key) {
                editor.locks().permit_parameter(&member, Change::Existence)?;
                indexes.push(member.index());
            }
            let mut splice = Splice::default();
            for index in indexes {
                splice.remove(index);
            }
            editor.splice(splice)
        })
    }

    /// Renames a group, or a parameter within its group. Give the new `name` without `GROUP:`.
    ///
    /// # Errors
    /// There is no such record, it is locked or describes the sample layout, or the new name
    /// already exists or is not valid.
    pub fn rename(&mut self, key: &str, name: &str) -> Result<()> {
        self.attempt(key, |editor| {
            let indexes = editor.editable_indexes(key, Change::Existence)?;
            let prefix = match editor.parameters.find(key) {
                Some(old) => format!("{}:", editor.parameters.group_label(old.record().id().get())),
                None => String::new(),
            };
            let mut names = Vec::new();
            for part in 0..indexes.len() {
                let new_name = editor.new_name(&name_of_part(name, part))?;
                let new_key = format!("{prefix}{}", new_name.text());
                if !editor.indexes(&new_key).is_ok_and(|taken| indexes.contains(&taken[0])) {
                    editor.require_free(&new_key)?;
                }
                editor.locks().permit(&new_key, false, Change::Existence)?;
                names.push(new_name);
            }
            for member in editor.members(key) {
                let new_key = format!("{name}:{}", member.name());
                editor.locks().permit(&member.key(), false, Change::Existence)?;
                editor.locks().permit(&new_key, false, Change::Existence)?;
            }
            editor.map_records(&indexes, |part, record| Ok(record.with_name(names[part].clone())))
        })
    }

    /// Sets the description of a group or parameter.
    ///
    /// # Errors
    /// There is no such record, it is locked, or the text is longer than 255 bytes.
    pub fn describe(&mut self, key: &str, description: &str) -> Result<()> {
        self.attempt(key, |editor| {
            let description = Description::new(description)?.into_owned();
            let indexes = editor.editable_indexes(key, Change::Description)?;
            editor.map_records(&indexes, |_, record| record.with_description(description.clone()))
        })
    }

    /// Sets the lock flag of a group or parameter.
    pub fn lock(&mut self, key: &str) -> Result<()> {
        self.attempt(key, |editor| {
            editor.map_records(&editor.indexes(key)?, |_, record| Ok(record.with_lock(true)))
        })
    }

    /// Clears the lock flag. `POINT:RATE`, `ANALOG:RATE` and `POINT:SCALE` are still treated as
    /// locked.
    pub fn unlock(&mut self, key: &str) -> Result<()> {
        self.attempt(key, |editor| {
            editor.map_records(&editor.indexes(key)?, |_, record| Ok(record.with_lock(false)))
        })
    }
}

impl Editor<'_> {
    pub(super) fn locks(&self) -> Locks<'_> {
        let trial = self.link.as_ref().map(|link| link.shape);
        Locks { parameters: self.parameters, trial, authority: self.authority }
    }

    /// Runs an edit, and names the file and the key in its error.
    pub(crate) fn attempt<T>(
        &mut self,
        key: &str,
        edit: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.guarded(edit).map_err(|error| self.parameters.locate(error.at(key)))
    }

    /// Runs several edits. If one fails, all of them are undone.
    pub(crate) fn all_or_nothing<T>(
        &mut self,
        edits: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let parameters = self.parameters.clone();
        let header = self.link.as_ref().map(|link| link.header.clone());
        let outcome = self.guarded(edits);
        if outcome.is_err() {
            *self.parameters = parameters;
            if let Some(link) = &mut self.link
                && let Some(header) = header
            {
                *link.header = header;
            }
        }
        outcome
    }

    /// Runs an edit, and warns if it changed the trial's meaning. If edits are nested, only the
    /// outermost makes the comparison.
    fn guarded<T>(&mut self, edit: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let is_outermost = self.link.as_mut().is_some_and(DataLink::begin_edit);
        let outcome = edit(self);
        if is_outermost && let Some(link) = &mut self.link {
            let changes = link.end_edit(self.parameters, outcome.is_ok());
            self.warn(changes);
        }
        outcome
    }

    /// Changes records. Every edit must go through here, so that the old state is saved for
    /// `guarded`.
    pub(super) fn splice(&mut self, splice: Splice<'static>) -> Result<()> {
        if let Some(link) = &mut self.link {
            link.save_state(self.parameters, &splice);
        }
        self.parameters.apply(splice)
    }

    pub(super) fn new_name(&self, name: &str) -> Result<Name<'static>> {
        let is_printable = name.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b':');
        if self.keeps_case && is_printable && !name.starts_with('#') {
            Name::from_bytes(name.as_bytes())
        } else {
            Name::new(name)
        }
    }

    pub(super) fn warn(&mut self, warnings: impl IntoIterator<Item = Diagnostic>) {
        for warning in warnings {
            self.parameters.warn(warning);
        }
    }

    /// The entries that `key` names: a parameter and its continuations, or a group's own record.
    fn indexes(&self, key: &str) -> Result<Vec<usize>> {
        match (self.parameters.find(key), self.parameters.group(key)) {
            (Some(parameter), _) => Ok(parameter.parts().iter().map(Parameter::index).collect()),
            (None, Err(_)) if key.contains(':') => Err(self.parameters.not_found(key)),
            (None, group) => Ok(vec![group?.index()]),
        }
    }

    /// Like `indexes`, but fails if the locks do not allow `change`.
    fn editable_indexes(&self, key: &str, change: Change) -> Result<Vec<usize>> {
        let indexes = self.indexes(key)?;
        match self.parameters.find(key) {
            Some(parameter) => parameter
                .parts()
                .iter()
                .try_for_each(|part| self.locks().permit_parameter(part, change))?,
            None => self.locks().permit(key, self.parameters.group(key)?.is_locked(), change)?,
        }
        Ok(indexes)
    }

    /// The parameters in the group `key`; none if `key` is a parameter.
    fn members(&self, key: &str) -> Vec<Parameter<'_>> {
        self.parameters.group(key).map(|group| group.parameters().collect()).unwrap_or_default()
    }

    fn require_free(&self, key: &str) -> Result<()> {
        match self.indexes(key) {
            Ok(_) => Err(error!(Invalid, "{} already exists", key.to_uppercase())),
            Err(_) => Ok(()),
        }
    }

    /// Replaces each record at `indexes` with the result of `change`, which is given the record's
    /// position in `indexes` and the record.
    fn map_records(
        &mut self,
        indexes: &[usize],
        change: impl Fn(usize, Record<'static>) -> Result<Record<'static>>,
    ) -> Result<()> {
        let section = self.parameters.section();
        let mut splice = Splice::default();
        for (part, &index) in indexes.iter().enumerate() {
            if let Some(record) = section.entries()[index].record() {
                splice.replace(index, change(part, record.clone())?);
            }
        }
        self.splice(splice)
    }
}

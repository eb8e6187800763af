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
    /// Starts editing parameters that describe no samples. For those of a file, see
    /// [`C3d::edit`](crate::C3d::edit).
    pub fn edit(&mut self) -> Editor<'_> {
        Editor { parameters: self, link: None, authority: Authority::User, keeps_case: false }
    }

    /// An editor that no lock stops, for the fields that must follow the data.
    pub(crate) fn edit_unchecked(&mut self) -> Editor<'_> {
        Editor { authority: Authority::Unchecked, ..self.edit() }
    }

    /// An editor that obeys the lock flags unless it is `forced`.
    pub(crate) fn edit_forced_if(&mut self, forced: bool) -> Editor<'_> {
        if forced { self.edit().force() } else { self.edit() }
    }

    pub(crate) fn apply(&mut self, splice: Splice<'static>) -> Result<()> {
        let is_broken = |section: &Section<'_>| matches!(section.ending(), Ending::Broken(_));
        let damaged = is_broken(self.section()).then(|| self.key_of_damaged(self.section().tail()));
        self.change_section(|section| section.apply(splice))?;
        if let Some(key) = damaged.filter(|_| !is_broken(self.section())) {
            self.warn(
                finding!(
                    RecordDropped,
                    "this damaged last record was dropped; the records now end before it"
                )
                .at(key),
            );
        }
        Ok(())
    }

    /// Makes damaged records whole, and drops those that cannot be read.
    pub(crate) fn mend_records(&mut self) -> Result<()> {
        let repaired = self.section().repaired().map_err(|error| self.locate(error))?;
        self.change_section(|section| *section = repaired);
        Ok(())
    }

    /// Rewrites every record whole, for `processor`.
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
    /// A forced `POINT:RATE` or `ANALOG:RATE` takes the other rates and the header with it, and a
    /// forced `POINT:SCALE` the header; the stored samples stay as they are. What fixes the shape
    /// of the data is refused even so.
    #[must_use]
    pub fn force(self) -> Self {
        Self { authority: Authority::Forced, ..self }
    }

    /// Stores new names as they are given, for programs that expect `PROCESSING:Bodymass`. The user
    /// guide wants upper case, which is the default.
    #[must_use]
    pub fn keep_case(self) -> Self {
        Self { keeps_case: true, ..self }
    }

    /// Sets a parameter, adding it and its group if they are missing.
    ///
    /// The stored type stays, and so does the shape where the value fits it;
    /// [`Data`](crate::parameters::Data) can ask for others. A list of more than 255 items
    /// continues in `NAME2`, `NAME3` and so on. Leaving some of a file's points or channels without
    /// their item takes force.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.edit().set("LAB:OPERATORS", ["Kim", "Sam"])?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The parameter is locked or fixes the data, or its type cannot hold the value.
    pub fn set(&mut self, key: &str, value: impl ToParameter) -> Result<()> {
        self.attempt(key, |editor| match value.to_parameter()? {
            data if data.elements != Elements::Absent => editor.store(key, &data, None),
            _ if editor.parameters.find(key).is_some() => editor.remove(key),
            _ => Ok(()),
        })
    }

    /// Adds a described parameter. Refuses a key that is taken.
    ///
    /// # Errors
    /// The key is taken or is no valid name, or the value does not fit the format.
    pub fn add(&mut self, key: &str, value: impl ToParameter, description: &str) -> Result<()> {
        self.attempt(key, |editor| {
            editor.require_free(key)?;
            editor.store(key, &value.to_parameter()?, Some(description))
        })
    }

    /// Adds a described group. Refuses a name that is taken.
    ///
    /// # Errors
    /// The name is taken or is not valid, or the file has 127 groups.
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
    /// There is no such record, or it is locked or fixes the data.
    pub fn remove(&mut self, key: &str) -> Result<()> {
        self.attempt(key, |editor| {
            let mut indexes = editor.permitted(key, Change::Existence)?;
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

    /// Renames a group, or a parameter within its group. `name` holds no group.
    ///
    /// # Errors
    /// There is no such record, it is locked or fixes the data, or the name is taken or not valid.
    pub fn rename(&mut self, key: &str, name: &str) -> Result<()> {
        self.attempt(key, |editor| {
            let indexes = editor.permitted(key, Change::Existence)?;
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
            editor.change(&indexes, |part, record| Ok(record.with_name(names[part].clone())))
        })
    }

    /// Sets the description of a group or parameter.
    ///
    /// # Errors
    /// There is no such record, it is locked, or the text is longer than 255 bytes.
    pub fn describe(&mut self, key: &str, description: &str) -> Result<()> {
        self.attempt(key, |editor| {
            let description = Description::new(description)?.into_owned();
            let indexes = editor.permitted(key, Change::Description)?;
            editor.change(&indexes, |_, record| record.with_description(description.clone()))
        })
    }

    /// Sets the lock flag of a group or parameter.
    ///
    /// # Errors
    /// There is no such record.
    pub fn lock(&mut self, key: &str) -> Result<()> {
        self.attempt(key, |editor| {
            editor.change(&editor.indexes(key)?, |_, record| Ok(record.with_lock(true)))
        })
    }

    /// Clears the lock flag. The rates and `POINT:SCALE` still count as locked.
    ///
    /// # Errors
    /// There is no such record.
    pub fn unlock(&mut self, key: &str) -> Result<()> {
        self.attempt(key, |editor| {
            editor.change(&editor.indexes(key)?, |_, record| Ok(record.with_lock(false)))
        })
    }
}

impl Editor<'_> {
    pub(super) fn locks(&self) -> Locks<'_> {
        let data = self.link.as_ref().map(|link| link.shape);
        Locks { parameters: self.parameters, data, authority: self.authority }
    }

    /// Runs an edit, and names the file and the key in its error.
    pub(crate) fn attempt<T>(
        &mut self,
        key: &str,
        edit: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.guarded(edit).map_err(|error| self.parameters.locate(error.at(key)))
    }

    /// Runs several edits, of which none stays if one fails.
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

    /// The entries that `key` means.
    fn indexes(&self, key: &str) -> Result<Vec<usize>> {
        match (self.parameters.find(key), self.parameters.group(key)) {
            (Some(parameter), _) => Ok(parameter.parts().iter().map(Parameter::index).collect()),
            (None, Err(_)) if key.contains(':') => {
                self.parameters.parameter(key).map(|_| Vec::new())
            }
            (None, group) => Ok(vec![group?.index()]),
        }
    }

    /// As `indexes`, if the locks allow the edit.
    fn permitted(&self, key: &str, change: Change) -> Result<Vec<usize>> {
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

    /// Replaces the records at `indexes`. `change` also gets each one's position among them.
    fn change(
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

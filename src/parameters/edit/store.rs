//! Stores a value in a parameter. This can change the parameter's record, add or remove
//! continuations, and add its group.

use super::encode::Target;
use super::locks::{Authority, Change, locked_error};
use crate::Result;
use crate::grammar::{
    Description, ElementType, GroupId, GroupRecord, Name, ParameterRecord, Splice, Value,
};
use crate::parameters::lookup::id_in;
use crate::parameters::{Data, Editor, Item, Known, Parameter};
use crate::report::error;

impl Editor<'_> {
    /// Stores a user's value, after checking the locks and the length of the list.
    pub(super) fn store(
        &mut self,
        key: &str,
        data: &Data,
        description: Option<&str>,
    ) -> Result<()> {
        let parts = self.parameters.find(key).map(|old| old.parts()).unwrap_or_default();
        let key = &parts.first().map_or_else(|| self.with_group_name(key), Parameter::key);
        self.locks().permit(key, parts.iter().any(Parameter::is_locked), Change::Value)?;
        let values = self.encode(key, data)?;
        let old: Vec<_> = parts.iter().map(|part| part.record().value().clone()).collect();
        let old_length = self.items_in(key, &old);
        let new_length = self.items_in(key, &values);
        let mut warnings = Vec::from_iter(self.locks().permit_length(key, old_length, new_length)?);
        if old.is_empty() {
            warnings.extend(self.misspelling(key));
        }

        let mut splice = Splice::default();
        let given = description.map(Description::new).transpose()?.map(Description::into_owned);
        let description = given.or(data.description.clone().filter(|_| old.is_empty()));
        self.stage(key, &values, description, &mut splice)?;
        self.commit(key, &values, splice)?;
        self.warn(warnings);
        Ok(())
    }

    /// Applies the splice that gives `key` its `values`. If `key` is a rate or the scale, the
    /// header and the other rates are updated too.
    pub(super) fn commit(
        &mut self,
        key: &str,
        values: &[Value<'static>],
        mut splice: Splice<'static>,
    ) -> Result<()> {
        let header = self.stage_rates_and_header(key, values, &mut splice)?;
        self.splice(splice)?;
        if let Some(link) = &mut self.link
            && let Some(header) = header
        {
            *link.header = header;
        }
        Ok(())
    }

    /// The number of complete items of the list `key` in `values`.
    fn items_in(&self, key: &str, values: &[Value<'_>]) -> usize {
        let elements = |value: &Value<'_>| value.strings().count() + value.numbers().count();
        let size = match self.parameters.blank_item(key) {
            Item::Numbers(blank) => blank.len(),
            Item::Text(_) => 1,
        };
        values.iter().map(elements).sum::<usize>() / size
    }

    /// The key with `#ID` replaced by the group's name. The schema knows only names, so `#1:USED`
    /// would otherwise escape the rules for `POINT:USED`.
    pub(super) fn with_group_name(&self, key: &str) -> String {
        match key.split_once(':').and_then(|(group, name)| Some((id_in(group)?, name))) {
            Some((id, name)) => format!("{}:{name}", self.parameters.group_label(id.get())),
            None => key.into(),
        }
    }

    /// Sets a parameter on behalf of the library's own operations. Unlike `set`, this changes the
    /// stored type if the value needs it, checks only the record's lock flag, and leaves the header
    /// alone.
    pub(crate) fn write_value(&mut self, key: &str, data: Data) -> Result<()> {
        self.attempt(key, |editor| {
            let parts = editor.parameters.find(key).map(|old| old.parts()).unwrap_or_default();
            if editor.authority == Authority::User && parts.iter().any(Parameter::is_locked) {
                return Err(locked_error(key));
            }
            let mut splice = Splice::default();
            editor.stage(key, &editor.encode_in_any_type(key, &data)?, None, &mut splice)?;
            editor.splice(splice)
        })
    }

    /// Like [`write_value`](Self::write_value) for one number, but does nothing if the parameter
    /// already holds that number.
    pub(crate) fn write_number(&mut self, key: &str, number: f64) -> Result<()> {
        match self.parameters.numbers(key)[..] {
            [stored, ..] if stored == number => Ok(()),
            [_] => self.write_value(key, Data::number(number)),
            _ => self.write_value(key, Data::number(number).with_dimensions(&[])),
        }
    }

    fn encode(&self, key: &str, data: &Data) -> Result<Vec<Value<'static>>> {
        let old = self.parameters.find(key).map(|old| old.record().value());
        let processor = self.parameters.processor();
        let unsigned = self.parameters.is_unsigned(key);
        let known = self.parameters.known(key).filter(|known| !known.varies);
        Target { processor, old, known, unsigned }.encode(data)
    }

    /// Like `encode`, but if the value does not fit the stored type, tries the schema's type and
    /// then float.
    pub(super) fn encode_in_any_type(&self, key: &str, data: &Data) -> Result<Vec<Value<'static>>> {
        self.encode(key, data).or_else(|error| {
            let encode_as = |element_type| self.encode(key, &data.clone().with_type(element_type));
            if let Some(known) = self.parameters.known(key)
                && let Ok(values) = encode_as(known.element_type())
            {
                return Ok(values);
            }
            encode_as(ElementType::Float).map_err(|_| error)
        })
    }

    /// Adds to `splice` the changes that store `values` under `key`, one value per record.
    pub(super) fn stage(
        &self,
        key: &str,
        values: &[Value<'static>],
        description: Option<Description<'static>>,
        splice: &mut Splice<'static>,
    ) -> Result<()> {
        let old = self.parameters.find(key).map(|old| old.parts()).unwrap_or_default();
        let first = match old.first() {
            Some(first) => first.record().clone(),
            None => self.new_record(key, values[0].clone(), splice)?,
        };
        for (index, value) in values.iter().enumerate() {
            // A new continuation takes its description and its lock from the first record.
            let template = old.get(index).map_or(&first, |part| part.record());
            let mut record = template.clone().with_value(value.clone())?;
            if let Some(description) = &description {
                record = record.with_description(description.clone())?;
            }
            if let Some(part) = old.get(index) {
                splice.replace(part.index(), record);
                continue;
            }
            if index > 0 {
                record = record.with_name(self.continuation_name(key, first.name(), index + 1)?);
            }
            splice.append(record);
        }
        for unused in old.iter().skip(values.len()) {
            splice.remove(unused.index());
        }
        Ok(())
    }

    /// The name of a list's record number `part`, from 2: `LABELS2`, `LABELS3` and so on.
    fn continuation_name(&self, key: &str, first: &Name<'_>, part: usize) -> Result<Name<'static>> {
        if self.parameters.find(&format!("{key}{part}")).is_some() {
            return Err(error!(
                Invalid,
                "the list must continue in {key}{part}, but another parameter has that name"
            ));
        }
        Name::from_bytes(&[first.bytes(), part.to_string().as_bytes()].concat())
    }

    /// The first record of a new parameter. If its group is missing, that is added to `splice`.
    fn new_record(
        &self,
        key: &str,
        value: Value<'static>,
        splice: &mut Splice<'static>,
    ) -> Result<ParameterRecord<'static>> {
        let (group, name) = key
            .rsplit_once(':')
            .ok_or_else(|| error!(Invalid, "a parameter is named as GROUP:NAME"))?;
        let name = self.new_name(name)?;
        let id = match self.parameters.group(group) {
            Ok(group) if group.owns_its_id() => group.record().id(),
            Ok(_) => {
                return Err(error!(
                    Damaged,
                    "its group has the ID of another; repair the file first"
                ));
            }
            Err(_) => self.stage_group(group, None, splice)?,
        };
        let known = self.parameters.known(key);
        let description = Description::new(known.as_ref().map_or("", |known| known.description()))?;
        Ok(ParameterRecord::new(id, name, value, description)?
            .with_lock(known.is_some_and(|known| known.is_locked())))
    }

    /// The lowest group ID that no record has, in the section or in `splice`.
    pub(crate) fn free_id(&self, splice: &Splice<'static>) -> Result<GroupId> {
        let is_free = |id: &GroupId| splice.records().all(|record| record.id() != *id);
        let free = self.parameters.section().unused_ids().find(is_free);
        free.ok_or_else(|| {
            error!(Limit, "every group ID is taken; the format allows at most 127 groups")
        })
    }

    pub(super) fn stage_group(
        &self,
        name: &str,
        description: Option<&str>,
        splice: &mut Splice<'static>,
    ) -> Result<GroupId> {
        let name = self.new_name(name)?;
        let id = self.free_id(splice)?;
        let standard = Known::group_description(&name.text());
        let description =
            Description::new(description.or(standard).unwrap_or_default())?.into_owned();
        splice.append(GroupRecord::new(self.parameters.processor(), id, name, description));
        Ok(id)
    }
}
